//! Every well-scoped program of a given size, well typed or not.

use kit::Name;
use properties::Choices;
use semiring::{Label, Version};

use super::types::LABELS;
use crate::context::Assumption;
use crate::syntax::{Dialect, Fields, Form, Pattern, Program, Term, Type};

pub(crate) const UNIVERSE: &str = "labels l1 and l2, with l1 first among fields; the integer 1; \
    no annotations; no assumption, or one of y : Int and y : [Int] r for any r over those labels";

const ASSUMED: Name = Name::short("y");

#[derive(Clone, Copy)]
enum Head {
    Leaf,
    Abs,
    Promote,
    Extract,
    App,
    Add,
    Let,
    Record,
    Computation,
}

/// The program of exactly `nodes` nodes that these choices stand for.
pub(crate) fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
    let grades = Version::all_over(&LABELS[..2]);
    let assumption = match choices.below(2 + grades.len()) {
        0 => None,
        1 => Some(Assumption::Linear(Type::Int)),
        n => Some(Assumption::Versioned(Type::Int, grades[n - 2].clone())),
    };
    let mut scope = Vec::from_iter(assumption.is_some().then_some(ASSUMED));
    let term = any_term(choices, nodes, &mut scope)?;
    Some(Program {
        assumptions: assumption.map(|a| (ASSUMED.into(), a)).into_iter().collect(),
        term,
    })
}

/// The term of exactly `nodes` nodes, over the variables in `scope`, that these choices stand for.
pub fn any_term<D: Dialect>(
    choices: &mut Choices,
    nodes: usize,
    scope: &mut Vec<Name>,
) -> Option<Term<D>> {
    use Head::{Abs, Add, App, Computation, Extract, Leaf, Let, Promote, Record};
    let has_patterns = D::Pattern::boxed(None).is_some();
    let heads: &[Head] = match nodes {
        0 => &[],
        1 => &[Leaf],
        2 => &[Abs, Promote, Extract, Record, Computation],
        _ if has_patterns => &[Abs, Promote, Extract, Record, Computation, App, Add],
        _ => &[Abs, Promote, Extract, Record, Computation, App, Add, Let],
    };
    let (head, rest) = (*choices.pick(heads)?, nodes - 1);
    let x = Name::numbered("x", scope.len());
    let form = match head {
        Leaf => scope.get(choices.below(scope.len() + 1)).map_or(Form::Int(1), |x| Form::Var(*x)),
        Abs => match if has_patterns { choices.below(3) } else { 0 } {
            0 => Form::Abs(x.into(), None, under(x, choices, rest, scope)?),
            1 => Form::Abs(Pattern::boxed(Some(x))?, None, under(x, choices, rest, scope)?),
            _ => Form::Abs(Pattern::boxed(None)?, None, any_term(choices, rest, scope)?),
        },
        Promote => Form::Promote(any_term(choices, rest, scope)?),
        Extract => Form::Extract(any_term(choices, rest, scope)?, label(choices)),
        App | Add => {
            let (left, right) = choices.split(rest);
            let form = if matches!(head, App) { Form::App } else { Form::Add };
            form(any_term(choices, left, scope)?, any_term(choices, right, scope)?)
        }
        Let => {
            let (left, right) = choices.split(rest);
            Form::Let(x.into(), any_term(choices, left, scope)?, under(x, choices, right, scope)?)
        }
        Record => Form::Record(fields(choices, rest, scope)?),
        Computation => Form::Computation(fields(choices, rest, scope)?),
    };
    Some(form.into())
}

fn under<D: Dialect>(
    x: Name,
    choices: &mut Choices,
    nodes: usize,
    scope: &mut Vec<Name>,
) -> Option<Term<D>> {
    scope.push(x);
    let body = any_term(choices, nodes, scope);
    scope.pop();
    body
}

fn fields<D: Dialect>(
    choices: &mut Choices,
    nodes: usize,
    scope: &mut Vec<Name>,
) -> Option<Fields<Term<D>>> {
    let default = label(choices);
    if nodes == 1 || choices.flip() {
        return Fields::new([(default, any_term(choices, nodes, scope)?)], default);
    }
    let (first, second) = choices.split(nodes);
    let entries = [
        (LABELS[0], any_term(choices, first, scope)?),
        (LABELS[1], any_term(choices, second, scope)?),
    ];
    Fields::new(entries, default)
}

fn label(choices: &mut Choices) -> Label {
    LABELS[choices.below(2)]
}
