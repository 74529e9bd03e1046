//! Lemma B.18: the subtyping of Barendregt, Coppo and Dezani is part of semantic subtyping.

use properties::{Choices, Claim, Property, Stop, Verdict, ensure, given};
use set_types::{Type, Var, View};

use crate::SetTheoretic;
use crate::theorems::{Written, decided};

pub(super) fn property() -> Property<SetTheoretic> {
    let claim = Claim::new("intersection-subtyping", "Lemma B.18", "s ≤ t in BCD gives s ≤ t");
    let generate = |choices: &mut Choices| {
        let middle = any_type(choices, 3);
        Some((Written(moved(choices, &middle, false)), Written(moved(choices, &middle, true))))
    };
    Property::law(claim, generate, |(Written(s), Written(t))| is_included(s, t))
}

fn is_included(s: &Type, t: &Type) -> Verdict {
    given(is_bcd(s) && is_bcd(t) && below(s, t), "not a BCD subtyping")?;
    ensure(decided(s.is_subtype(t))?, || Stop::violated("B.18", "it is not a semantic subtyping"))
}

/// `t ::= α | t → t | t ∧ t`
fn any_type(choices: &mut Choices, depth: usize) -> Type {
    match choices.below(if depth == 0 { 1 } else { 4 }) {
        0 => Type::var(&Var::new(["a", "b", "c"][choices.below(3)])),
        1 => any_type(choices, depth - 1) & any_type(choices, depth - 1),
        _ => Type::arrow(&any_type(choices, depth - 1), &any_type(choices, depth - 1)),
    }
}

/// A supertype if `up`, and otherwise a subtype.
fn moved(choices: &mut Choices, ty: &Type, up: bool) -> Type {
    match (ty.view(), choices.below(3)) {
        (View::And(all), 1) if up => all[choices.below(all.len())].clone(),
        (View::And(all), _) => Type::intersection(all.iter().map(|t| moved(choices, t, up))),
        (View::Arrow(a, b), 1) if !up => {
            Type::intersection(members(b).iter().map(|b| Type::arrow(a, &moved(choices, b, up))))
        }
        (View::Arrow(a, b), _) => Type::arrow(&moved(choices, a, !up), &moved(choices, b, up)),
        (_, 1) if !up => ty.and(&any_type(choices, 1)),
        _ => ty.clone(),
    }
}

fn members(ty: &Type) -> &[Type] {
    if let View::And(members) = ty.view() { members } else { std::slice::from_ref(ty) }
}

fn is_bcd(ty: &Type) -> bool {
    members(ty).iter().all(|member| match member.view() {
        View::Arrow(a, b) => is_bcd(a) && is_bcd(b),
        other => matches!(other, View::Var(_)),
    })
}

/// Decides the relation of Figure 5. An arrow is above `s` if its codomain is above those of the
/// arrows of `s` that accept its domain, taken together.
fn below(s: &Type, t: &Type) -> bool {
    members(t).iter().all(|goal| {
        let View::Arrow(domain, codomain) = goal.view() else { return members(s).contains(goal) };
        let results = members(s).iter().filter_map(|member| match member.view() {
            View::Arrow(a, b) if below(domain, a) => Some(b.clone()),
            _ => None,
        });
        results.reduce(|all, b| all & b).is_some_and(|result| below(&result, codomain))
    })
}
