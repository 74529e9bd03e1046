//! Every well-scoped term over a few constants and annotations.

use kit::Name;
use properties::Choices;
use set_types::{Subst, Type, Var};

use crate::Program;
use crate::syntax::{Constant, Head, Kind, Operator, Side, Substs, Term};

pub(crate) const UNIVERSE: &str = "closed terms; the constants 0 and nil; the operator +; \
    with B = int -> int, the tested types int and B, the sets [{'a := int}] and \
    [{'a := B}, {'a := ~B}] as instances and as decorations of 'a -> 'a, and the interfaces \
    (B), (any -> any), ('a -> 'a), (B -> B; ~B -> ~B) and, recursive, (any -> empty)";

pub(crate) fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
    term(choices, nodes, 0).map(Program::closed)
}

#[derive(Clone, Copy)]
enum Form {
    Projection,
    Instance,
    Function,
    Pair,
    App,
    Add,
    Let,
    If,
    Case,
}

/// A term of exactly `nodes` nodes over the first `scope` variables.
fn term(choices: &mut Choices, nodes: usize, scope: usize) -> Option<Term> {
    use Form::*;
    if nodes <= 1 {
        return (nodes == 1).then(|| match choices.below(2 + scope) {
            0 => Term::int(0),
            1 => Kind::Const(Constant::Nil).into(),
            index => Term::name(variable(index - 2)),
        });
    }
    let forms = [Projection, Instance, Function, Pair, App, Add, Let, If, Case];
    let (form, x) = (*choices.pick(&forms[..[3, 7, 9][(nodes - 2).min(2)]])?, variable(scope));
    let kind = match form {
        Projection => Kind::Proj(*choices.pick(&Side::BOTH)?, term(choices, nodes - 1, scope)?),
        Instance => return Some(term(choices, nodes - 1, scope)?.inst(set(choices))),
        Function => {
            let head = head(choices, scope);
            let scope = scope + 1 + usize::from(head.itself.is_some());
            return Some(Term::fun(head, term(choices, nodes - 1, scope)?));
        }
        Pair | App | Add | Let => {
            let (m, n) = choices.split(nodes - 1);
            let left = term(choices, m, scope)?;
            let right = term(choices, n, scope + usize::from(matches!(form, Let)))?;
            match form {
                Pair => Kind::Pair(left, right),
                App => Kind::App(left, right),
                Add => Kind::Arith(Operator::Add, left, right),
                _ => Kind::Let(x, None, left, right),
            }
        }
        If | Case => {
            let (name, k) = (matches!(form, Case).then_some(x), choices.between(1..=nodes - 3));
            let ((m, n), inner) =
                (choices.split(nodes - 1 - k), scope + usize::from(name.is_some()));
            let test = if choices.flip() { int_to_int() } else { Type::int() };
            let tested = term(choices, k, scope)?;
            Kind::Case(name, tested, test, [term(choices, m, inner)?, term(choices, n, inner)?])
        }
    };
    Some(kind.into())
}

fn head(choices: &mut Choices, scope: usize) -> Head {
    let (a, b) = (Type::var(&Var::new("a")), int_to_int());
    let (domains, decoration) = match choices.below(6) {
        0 => (vec![Type::int()], Substs::identity()),
        1 => (vec![Type::any()], Substs::identity()),
        2 => (vec![a], Substs::identity()),
        3 => (vec![a], set(choices)),
        4 => (vec![b.clone(), !b], Substs::identity()),
        _ => {
            let (f, never) = (variable(scope + 1), [(Type::any(), Type::empty())]);
            return Head::new(Some(f), never, Substs::identity(), variable(scope));
        }
    };
    let arrows: Vec<_> = domains.into_iter().map(|ty| (ty.clone(), ty)).collect();
    Head::new(None, arrows, decoration, variable(scope))
}

fn set(choices: &mut Choices) -> Substs {
    let images = if choices.flip() { vec![int_to_int(), !int_to_int()] } else { vec![Type::int()] };
    Substs::new(images.into_iter().map(|ty| Subst::from_iter([(Var::new("a"), ty)])).collect())
}

fn int_to_int() -> Type {
    Type::arrow(&Type::int(), &Type::int())
}

fn variable(level: usize) -> Name {
    Name::numbered("x", level)
}
