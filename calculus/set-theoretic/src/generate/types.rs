//! Random types.

use properties::Choices;
use set_types::{Subst, Type, Var, View};

use crate::syntax::Side;

/// The names that type variables take. They are few, so that binders often clash.
pub(super) fn variables() -> [Var; 4] {
    ["a", "b", "c", "d"].map(Var::new)
}

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Pair,
    Arrow,
    Or,
    And,
    Minus,
    Not,
    List,
    Recursive,
}

/// A type at most `depth` connectives deep, whose leaves may be among `extra`.
pub(crate) fn any_type(choices: &mut Choices, depth: usize, extra: &[Type]) -> Type {
    use Form::*;
    let forms = [
        (14, Leaf),
        (3, Pair),
        (5, Arrow),
        (4, Or),
        (1, And),
        (1, Minus),
        (2, Not),
        (2, List),
        (1, Recursive),
    ];
    let form = if depth == 0 { Leaf } else { choices.weighted(&forms).unwrap_or(Leaf) };
    let part = |choices: &mut Choices| any_type(choices, depth - 1, extra);
    match form {
        Leaf => leaf(choices, extra),
        Pair => Type::pair(&part(choices), &part(choices)),
        Arrow => Type::arrow(&part(choices), &part(choices)),
        Or => part(choices) | part(choices),
        And => part(choices) & part(choices),
        Minus => part(choices) - part(choices),
        Not => !part(choices),
        List => Type::list(&part(choices)),
        Recursive => recursive(part(choices), choices),
    }
}

fn leaf(choices: &mut Choices, extra: &[Type]) -> Type {
    if !extra.is_empty() && choices.chance(2, 5) {
        return extra[choices.below(extra.len())].clone();
    }
    match choices.below(20) {
        0..6 => Type::int(),
        6..9 => Type::bool(),
        9..11 => Type::nil(),
        11..14 => Type::any(),
        14 => Type::integer(choices.below(3) as i64),
        15 => Type::boolean(choices.flip()),
        16 => Type::interval(Some(choices.below(2) as i64), None),
        17 => Type::interval(None, Some(choices.below(2) as i64)),
        18 => Type::any_pair(),
        _ => choices
            .weighted(&[(3, Type::any_function as fn() -> Type), (1, Type::empty)])
            .map_or_else(Type::any, |ty| ty()),
    }
}

/// A tree, or a function that returns or takes its own kind, with `base` at the leaves.
fn recursive(base: Type, choices: &mut Choices) -> Type {
    let unknown = Var::new("self");
    let x = Type::var(&unknown);
    let step = match choices.below(4) {
        0 => Type::pair(&x, &x),
        1 => Type::pair(&x, &!&x),
        2 => Type::arrow(&Type::int(), &x),
        _ => Type::arrow(&x, &base),
    };
    Type::recursive(&unknown, &(base | step)).expect("the unknown is under a constructor")
}

/// A supertype, often a proper one.
pub(crate) fn widened(choices: &mut Choices, ty: &Type) -> Type {
    match (choices.below(8), ty.view()) {
        (0..3, _) => ty.clone(),
        (3..6, View::Pair(l, r)) => Type::pair(&widened(choices, l), &widened(choices, r)),
        (3..6, View::Arrow(a, b)) => Type::arrow(a, &widened(choices, b)),
        (3..6, View::And(members)) => members[choices.below(members.len())].clone(),
        (3..6, _) => {
            let mut kinds = [Type::int(), Type::bool()].into_iter();
            kinds.find(|kind| ty.is_subtype(kind) == Ok(true)).unwrap_or_else(|| ty.clone())
        }
        _ => ty | &any_type(choices, 1, &[]),
    }
}

/// A closed type that is likely to cut `ty`, or to just hold or miss it.
pub(crate) fn test_of(choices: &mut Choices, ty: &Type) -> Type {
    if choices.slip() {
        return Type::var(&ty.vars().first().copied().unwrap_or(variables()[0]));
    }
    let near = match (choices.below(4), ty.view()) {
        (0, _) => any_type(choices, 2, &[]),
        (_, View::Or(members) | View::And(members)) if choices.chance(3, 4) => {
            members[choices.below(members.len())].clone()
        }
        (1 | 2, View::Pair(l, r)) => {
            let side =
                if (l.size() < r.size()) == choices.chance(3, 4) { Side::Snd } else { Side::Fst };
            let tested = side.pairs_with(&test_of(choices, side.of(l, r)));
            tested & if choices.flip() { Type::any() } else { widened(choices, ty) }
        }
        (1, View::Arrow(a, b)) => Type::arrow(&(a | &any_type(choices, 1, &[])), b),
        (_, View::Var(_) | View::Recursive(_)) => any_type(choices, 1, &[]),
        (1, View::Basic(_)) => any_type(choices, 1, &[]),
        _ => widened(choices, ty),
    };
    let closing: Subst = near.vars().iter().map(|var| (*var, leaf(choices, &[]))).collect();
    let test = near.substitute(&closing);
    if choices.chance(1, 4) { !test } else { test }
}

/// The type with a variable in place of each part that is its image in `aliases`.
pub(super) fn disguised(ty: &Type, aliases: &[(Var, Type)]) -> Type {
    if let Some((var, _)) = aliases.iter().rev().find(|(_, image)| image == ty) {
        return Type::var(var);
    }
    match ty.view() {
        _ if aliases.is_empty() => ty.clone(),
        View::Pair(l, r) => Type::pair(&disguised(l, aliases), &disguised(r, aliases)),
        View::Arrow(a, b) => Type::arrow(&disguised(a, aliases), &disguised(b, aliases)),
        _ => ty.clone(),
    }
}
