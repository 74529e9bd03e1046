//! Random labels, grades and types.

use properties::Choices;
use semiring::{Label, Version};

use crate::syntax::Type;

pub(crate) const LABELS: [Label; 3] = [Label::short("l1"), Label::short("l2"), Label::short("l3")];

pub(crate) fn label(choices: &mut Choices) -> Label {
    LABELS[choices.below(LABELS.len())]
}

/// Mostly two labels or three, since a variable with few versions can be used in few places.
pub(crate) fn grade(choices: &mut Choices) -> Version {
    let subsets = [
        (3, 0b001),
        (6, 0b011),
        (6, 0b111),
        (2, 0b010),
        (2, 0b110),
        (1, 0b101),
        (1, 0b100),
        (2, 0),
    ];
    let subset: u8 = choices.weighted(&subsets).unwrap_or_default();
    if subset == 0 && choices.flip() {
        return Version::BOTTOM;
    }
    (0..LABELS.len()).filter(|bit| subset >> bit & 1 == 1).map(|bit| LABELS[bit]).collect()
}

/// A type with constructors nested `depth` deep at most, and almost always with closed terms.
pub(crate) fn type_(choices: &mut Choices, depth: usize) -> Type {
    let compound = u32::from(depth > 0);
    match choices.weighted(&[(5, 0), (2 * compound, 1), (2 * compound, 2)]) {
        Some(1) => Type::boxed(grade(choices), type_(choices, depth - 1)),
        Some(2) => {
            let range = type_(choices, depth - 1);
            Type::arrow(domain(choices, &range, depth - 1), range)
        }
        _ => Type::Int,
    }
}

/// A type of argument for a function to `range`. Once in a while it is one that no function can
/// spend unaided, as in `Int -> Box r Int`, which only an assumption can inhabit.
pub(super) fn domain(choices: &mut Choices, range: &Type, depth: usize) -> Type {
    let a = type_(choices, depth);
    if can_spend(&a, range) || choices.chance(1, 50) { a } else { Type::boxed(grade(choices), a) }
}

/// Whether a term of type `goal` can use up a linear variable of type `a`.
///
/// Given all its arguments, the variable yields a box or an integer. A box can be unboxed and
/// dropped anywhere. An integer can only be added to another, which must end up in the result.
pub(super) fn can_spend(a: &Type, goal: &Type) -> bool {
    ends_in_box(a) || !ends_in_box(goal)
}

pub(super) fn ends_in_box(a: &Type) -> bool {
    match a {
        Type::Arrow(_, b) => ends_in_box(b),
        _ => matches!(a, Type::Box(..)),
    }
}

/// Whether `a` is `goal`, or a function that gives it.
pub(super) fn yields(a: &Type, goal: &Type) -> bool {
    a == goal || matches!(a, Type::Arrow(_, b) if yields(b, goal))
}
