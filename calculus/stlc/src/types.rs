//! Simple types.

use std::rc::Rc;

use properties::Choices;

/// A type of either language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// `Int`, in `stlc-lists`.
    Int,
    /// `List`, of integers, in `stlc-lists`.
    List,
    /// `Bool`, in `stlc-debruijn`.
    Bool,
    /// `A -> B`.
    Arrow(Rc<(Type, Type)>),
}

impl Type {
    /// `self -> range`.
    #[must_use]
    pub fn to(self, range: Type) -> Type {
        Type::Arrow(Rc::new((self, range)))
    }

    /// The domain and range of a function type.
    pub fn arrow(&self) -> Option<(&Type, &Type)> {
        if let Type::Arrow(arrow) = self { Some((&arrow.0, &arrow.1)) } else { None }
    }

    /// How many arguments take a term of this type to `goal`, if some do.
    pub(crate) fn arguments_to(&self, goal: &Type) -> Option<usize> {
        std::iter::successors(Some(self), |ty| Some(ty.arrow()?.1)).position(|ty| ty == goal)
    }

    /// A type over `bases` whose arrows nest at most `depth` deep.
    pub(crate) fn generate(choices: &mut Choices, bases: &[Type], depth: usize) -> Type {
        if depth > 0 && choices.chance(1, 3) {
            let domain = Type::generate(choices, bases, depth - 1);
            return domain.to(Type::generate(choices, bases, depth - 1));
        }
        bases[choices.below(bases.len())].clone()
    }
}
