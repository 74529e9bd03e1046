//! Random labels, grades and types.

use kit::Name;
use properties::Choices;
use semiring::{Label, Version};

use crate::syntax::{Dialect, Plain, Type};

/// The labels of generated programs.
pub const LABELS: [Label; 3] = [Label::short("l1"), Label::short("l2"), Label::short("l3")];

/// One of [`LABELS`].
pub fn label(choices: &mut Choices) -> Label {
    LABELS[choices.below(LABELS.len())]
}

/// Mostly two labels or three, since a variable with few versions can be used in few places.
pub fn grade(choices: &mut Choices) -> Version {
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

/// A grade of the dialect of `V`, as a value.
pub type Value<V> = <<V as Vocabulary>::Dialect as Dialect>::Value;

/// What a generator draws on in one dialect, besides the variables that it binds.
pub trait Vocabulary {
    /// The dialect.
    type Dialect: Dialect;

    /// A random grade.
    fn grade(&self, choices: &mut Choices) -> Value<Self>;

    /// The labels that `r` is sure to have.
    fn versions(r: &Value<Self>) -> Version;

    /// The type as an annotation.
    fn written(a: &Type<Value<Self>>) -> Type<<Self::Dialect as Dialect>::Grade>;

    /// `Int`, or a type variable.
    fn base(&self, _choices: &mut Choices) -> Type<Value<Self>> {
        Type::Int
    }

    /// Whether there are top-level names.
    fn has_names(&self) -> bool {
        false
    }

    /// A top-level name, and one of its types that may serve for `goal`.
    fn name(
        &self,
        _: &mut Choices,
        _goal: &Type<Value<Self>>,
    ) -> Option<(Name, Type<Value<Self>>)> {
        None
    }

    /// A type with constructors nested `depth` deep at most, and almost always with closed terms.
    fn type_(&self, choices: &mut Choices, depth: usize) -> Type<Value<Self>> {
        let compound = u32::from(depth > 0);
        match choices.weighted(&[(5, 0), (2 * compound, 1), (2 * compound, 2)]) {
            Some(1) => Type::boxed(self.grade(choices), self.type_(choices, depth - 1)),
            Some(2) => {
                let range = self.type_(choices, depth - 1);
                Type::arrow(self.domain(choices, &range, depth - 1), range)
            }
            _ => self.base(choices),
        }
    }

    /// A type of argument for a function to `range`. Once in a while it is one that no function can
    /// spend unaided, as in `Int -> Box r Int`, which only an assumption can inhabit.
    fn domain(
        &self,
        choices: &mut Choices,
        range: &Type<Value<Self>>,
        depth: usize,
    ) -> Type<Value<Self>> {
        let a = self.type_(choices, depth);
        if can_spend(&a, range) || choices.chance(1, 50) {
            a
        } else {
            Type::boxed(self.grade(choices), a)
        }
    }
}

impl Vocabulary for Plain {
    type Dialect = Plain;

    fn grade(&self, choices: &mut Choices) -> Version {
        grade(choices)
    }

    fn versions(r: &Version) -> Version {
        r.clone()
    }

    fn written(a: &Type) -> Type {
        a.clone()
    }
}

/// A type of λVL: see [`Vocabulary::type_`].
pub(crate) fn type_(choices: &mut Choices, depth: usize) -> Type {
    Plain.type_(choices, depth)
}

/// Whether a term of type `goal` can use up a linear variable of type `a`.
///
/// Given all its arguments, the variable yields a box or a base type. A box can be unboxed and
/// dropped anywhere. Anything else must end up in the result.
pub fn can_spend<R: PartialEq>(a: &Type<R>, goal: &Type<R>) -> bool {
    ends_in_box(a) || end(a) == end(goal)
}

pub(super) fn ends_in_box<R>(a: &Type<R>) -> bool {
    matches!(end(a), Type::Box(..))
}

/// What a function of type `a` gives when it has all its arguments.
fn end<R>(a: &Type<R>) -> &Type<R> {
    if let Type::Arrow(_, b) = a { end(b) } else { a }
}

/// Whether eliminating a term of type `a` can end in the `goal`. If other variables are still owed,
/// it must end in a place that can spend them.
pub(super) fn leads_to<R: PartialEq>(a: &Type<R>, goal: &Type<R>, unburdened: bool) -> bool {
    match goal {
        Type::Int => can_spend(a, goal),
        Type::Var(_) if matches!(a, Type::Arrow(..)) => can_spend(a, goal),
        _ => ends_in_box(a) || unburdened && yields(a, goal),
    }
}

/// Whether `a` is `goal`, or a function that gives it.
fn yields<R: PartialEq>(a: &Type<R>, goal: &Type<R>) -> bool {
    a == goal || matches!(a, Type::Arrow(_, b) if yields(b, goal))
}
