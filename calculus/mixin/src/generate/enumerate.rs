//! Every small closed term, each once up to the names of its variables.

use kit::Name;
use properties::Choices;

use super::scope::NAMES;
use crate::{
    Arithmetic, Binder, Definition, Equation, Form, Import, Names, Operator, Program, Structure,
    Term, Type, Variable,
};

pub(crate) const UNIVERSE: &str = "closed terms over the names A and B, the integer 0, `add`, \
    the annotations Int and {A : Int}, imports of type Int in order, at most one fake dependency \
    for each definition, and the renamings A -> B, B -> A and both; no name is bound twice";

const A: Name = NAMES[0];
const B: Name = NAMES[1];

pub(crate) fn enumerate(c: &mut Choices, nodes: usize) -> Option<Program> {
    term(c, 0, nodes).map(Program::from)
}

/// Variables are numbered from the outside in.
fn variable(level: usize) -> Variable {
    Variable::numbered("x", level as u32 + 1)
}

fn binder(c: &mut Choices, level: usize) -> Binder {
    let record = || Type::Record([(A, Type::Int)].into_iter().collect());
    Binder::new(variable(level), if c.flip() { record() } else { Type::Int })
}

/// `count` terms with `nodes` nodes between them.
fn terms(c: &mut Choices, bound: usize, count: usize, mut nodes: usize) -> Option<Vec<Term>> {
    let mut terms = Vec::with_capacity(count);
    for later in (0..count).rev() {
        let most = nodes.checked_sub(later).filter(|&most| most > 0)?;
        let size = if later == 0 { most } else { c.between(1..=most) };
        terms.push(term(c, bound, size)?);
        nodes -= size;
    }
    (nodes == 0).then_some(terms)
}

/// A term of exactly `nodes` nodes, under `bound` variables.
fn term(c: &mut Choices, bound: usize, nodes: usize) -> Option<Term> {
    let rest = nodes.checked_sub(1)?;
    let (leaf, at_least) = (u32::from(rest == 0), |count| u32::from(rest >= count));
    let forms = [
        (leaf, 0),
        (leaf * bound.min(1) as u32, 1),
        (1, 2),
        (1, 3),
        (at_least(1), 4),
        (at_least(1), 5),
        (at_least(1), 6),
        (at_least(2), 7),
        (at_least(3), 8),
    ];
    let form = match c.weighted(&forms)? {
        0 => Form::Integer(0),
        1 => Form::Variable(variable(c.below(bound))),
        2 => {
            let count = c.between(rest.min(1)..=rest.min(2));
            let names = if count > 0 && c.flip() { [B, A] } else { [A, B] };
            Form::Record(names.into_iter().zip(terms(c, bound, count, rest)?).collect())
        }
        3 => Form::Structure(structure(c, bound, rest)?),
        4 => Form::Operator(operator(c), term(c, bound, rest)?),
        5 => {
            let count = c.below(rest);
            let mut bodies = terms(c, bound + count, count + 1, rest)?;
            let body = bodies.pop()?;
            let equations =
                (bound..).zip(bodies).map(|(level, e)| Equation::new(binder(c, level), e));
            Form::LetRec(equations.collect(), body)
        }
        6 => Form::Function(binder(c, bound), term(c, bound + 1, rest)?),
        7 => {
            let [a, b] = terms(c, bound, 2, rest)?.try_into().ok()?;
            match c.below(3) {
                0 => Form::Sum(a, b),
                1 => Form::Apply(a, b),
                _ => Form::Arithmetic(Arithmetic::Add, a, b),
            }
        }
        _ => {
            let [a, b, e] = terms(c, bound, 3, rest)?.try_into().ok()?;
            Form::IfZero(a, b, e)
        }
    };
    Some(form.into())
}

fn structure(c: &mut Choices, bound: usize, nodes: usize) -> Option<Structure> {
    let (imported, mut unused): (Vec<Name>, Vec<Name>) = [A, B].into_iter().partition(|_| c.flip());
    let count = c.between(nodes.min(1)..=nodes);
    let own = imported.len() + count;
    let import = |(level, name)| Import::new(name, Binder::new(variable(level), Type::Int));
    let imports = Vec::from_iter((bound..).zip(imported).map(import));
    let bodies = terms(c, bound + own, count, nodes)?;
    let definitions = (bound + imports.len()..).zip(bodies).map(|(level, body)| {
        let label = c.below(unused.len() + 1).checked_sub(1).map(|index| unused.remove(index));
        let after = c.chance(1, 4).then(|| variable(bound + c.below(own)));
        Definition::new(label, after, Equation::new(binder(c, level), body))
    });
    let definitions = definitions.collect();
    Some(Structure::new(imports, definitions))
}

fn operator(c: &mut Choices) -> Operator {
    let pair = |c: &mut Choices| if c.flip() { (B, A) } else { (A, B) };
    let names = |c: &mut Choices| Names::from_iter([A, B].into_iter().filter(|_| c.flip()));
    match c.below(9) {
        0 => Operator::Close,
        1 => Operator::Select(pair(c).0),
        2 => Operator::Freeze(pair(c).0),
        3 => Operator::Project(names(c)),
        4 => Operator::Delete(names(c)),
        5 => Operator::Show(names(c)),
        6 => Operator::Hide(names(c)),
        7 if c.flip() => Operator::Rename([(A, B), (B, A)].into_iter().collect()),
        7 => Operator::Rename([pair(c)].into_iter().collect()),
        _ => Operator::Split(pair(c).0, pair(c).0),
    }
}
