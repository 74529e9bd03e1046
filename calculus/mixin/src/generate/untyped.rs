//! Inputs for the claims of section 4.2, which speak of graphs and shapes and not of types.

use kit::Name;
use properties::{Choices, Context};

use super::scope::{self, NAMES};
use crate::{
    Binder, Binding, Definition, Degree, Edge, Equation, Form, Graph, Names, Node, Operator,
    Program, Structure, Term, Type, Variable,
};

/// A concrete graph, correct or not. Its variables all have this `stem`.
pub(crate) fn graph(c: &mut Choices, stem: &str) -> Graph {
    let (names, variables) = (c.between(1..=NAMES.len()), c.below(4));
    let node = |c: &mut Choices| match c.below(names + variables) {
        n if n < names => Node::Name(NAMES[n]),
        n => Node::Variable(Variable::numbered(stem, (n - names) as u32)),
    };
    let edge = |c: &mut Choices| {
        let degree = if c.chance(1, 3) { Degree::Strict } else { Degree::Weak };
        Edge { source: node(c), target: node(c), degree }
    };
    (0..c.below(2 + c.size() / 5)).map(|_| c.part(edge)).collect()
}

/// A graph with some edges dropped, some changed in degree, and some that cut a corner.
pub(crate) fn graph_near(c: &mut Choices, graph: &Graph) -> Graph {
    let near = |&edge: &Edge| match c.below(5) {
        0 => None,
        1 => Some(Edge { degree: Degree::Weak, ..edge }),
        2 => {
            let onward = Vec::from_iter(graph.leaving(edge.target));
            c.pick(&onward).map(|&(_, last)| Edge { source: edge.source, ..last })
        }
        _ => Some(edge),
    };
    graph.edges().iter().filter_map(near).collect()
}

pub(crate) fn names(c: &mut Choices) -> Names {
    NAMES.into_iter().filter(|_| c.flip()).collect()
}

/// An operator that figure 13 gives an action on graphs.
pub(crate) fn operator(c: &mut Choices) -> Operator {
    let name = |c: &mut Choices| NAMES[c.below(NAMES.len())];
    let new = |c: &mut Choices| if c.flip() { name(c) } else { Name::short("N") };
    match c.below(7) {
        0 => Operator::Freeze(name(c)),
        1 => Operator::Project(names(c)),
        2 => Operator::Delete(names(c)),
        3 => Operator::Hide(names(c)),
        4 => Operator::Show(names(c)),
        5 => Operator::Split(name(c), new(c)),
        _ => {
            let old = Vec::from_iter(names(c).iter());
            let mut targets = [&old[..], &[new(c)]].concat();
            c.shuffle(&mut targets);
            Operator::Rename(old.into_iter().zip(targets).collect())
        }
    }
}

/// A well-typed program or, as often, a nest of bindings made with no regard for types or order.
pub(crate) fn program(c: &mut Choices) -> Option<Program> {
    let term = match c.below(4) {
        0 => let_rec(c, &[], 2),
        1 => output(c),
        2 => return super::program(c, Context::Closed),
        _ => return super::program(c, Context::Open),
    };
    Some(term.into())
}

/// Two bindings of the same variables that differ in a few bodies.
pub(crate) fn bindings(c: &mut Choices) -> (Term, Term) {
    let own = variables(c, &[]);
    let mut first: Vec<_> = (0..own.len()).map(|n| equation(c, &own, n, 0)).collect();
    let let_rec = |equations: &[Equation]| {
        Form::LetRec(equations.iter().cloned().collect(), Form::Integer(0).into()).into()
    };
    let before = let_rec(&first);
    for _ in 0..c.between(1..=2) {
        let index = c.below(own.len());
        first[index] = equation(c, &own, index, 0);
    }
    (before, let_rec(&first))
}

/// `outer`, and then some more variables.
fn variables(c: &mut Choices, outer: &[Variable]) -> Vec<Variable> {
    let mut all = outer.to_vec();
    for _ in 0..c.between(1..=4) {
        all.push(scope::variable(c, |x| all.contains(&x)));
    }
    all
}

fn let_rec(c: &mut Choices, outer: &[Variable], depth: u32) -> Term {
    let all = variables(c, outer);
    let binding: Binding = (outer.len()..all.len()).map(|n| equation(c, &all, n, depth)).collect();
    Form::LetRec(binding, body(c, &all, all.len(), depth)).into()
}

fn output(c: &mut Choices) -> Term {
    let own = variables(c, &[]);
    let definition = |n| {
        let after = c.chance(1, 5).then(|| own[c.below(own.len())]);
        Definition::new(c.flip().then_some(NAMES[n]), after, equation(c, &own, n, 1))
    };
    let mut definitions = Vec::from_iter((0..own.len()).map(definition));
    c.shuffle(&mut definitions);
    Form::Structure(Structure::new(Vec::new(), definitions)).into()
}

fn equation(c: &mut Choices, scope: &[Variable], index: usize, depth: u32) -> Equation {
    Equation::new(Binder::new(scope[index], Type::Int), c.part(|c| body(c, scope, index, depth)))
}

/// A term of any degree and shape. It mostly refers to the first `earlier` variables, and a record
/// of values to any.
fn body(c: &mut Choices, scope: &[Variable], earlier: usize, depth: u32) -> Term {
    let kind = c.weighted(&[(4, 0), (2, 1), (1, 2), (2 * depth, 3)]);
    if kind == Some(3) {
        let visible = if c.chance(1, 8) { scope } else { &scope[..earlier] };
        return let_rec(c, visible, depth - 1);
    }
    let visible = if kind == Some(0) || c.chance(1, 8) { scope } else { &scope[..earlier] };
    let field = |n| Some((NAMES[n], Term::from(Form::Variable(*c.pick(visible)?))));
    let mut fields = Vec::from_iter((0..2).filter_map(field));
    fields.truncate(c.below(3));
    if let (Some(1 | 2), Some((name, first))) = (kind, fields.first_mut()) {
        *first = first.clone().under(Operator::Select(*name));
    }
    let record = Term::from(Form::Record(fields));
    if kind == Some(1) { record.under(Operator::Select(NAMES[0])) } else { record }
}
