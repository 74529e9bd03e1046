//! Types with a sign.

use crate::Type;
use crate::basic::Kinds;
use crate::connective::Connective;
use crate::node::Shape;

/// A type that is no negation, or the complement of one.
#[derive(Clone, Copy)]
pub(crate) struct Literal<'a> {
    pub(crate) ty: &'a Type,
    pub(crate) positive: bool,
}

impl<'a> Literal<'a> {
    pub(crate) fn new(ty: &'a Type, positive: bool) -> Literal<'a> {
        match ty.shape() {
            Shape::Not(inner) => Literal { ty: inner, positive: !positive },
            _ => Literal { ty, positive },
        }
    }

    pub(crate) fn may(self) -> Kinds {
        if self.positive { self.ty.summary().may } else { !self.ty.summary().must }
    }

    pub(crate) fn must(self) -> Kinds {
        if self.positive { self.ty.summary().must } else { !self.ty.summary().may }
    }

    /// The members, if the literal joins them with `connective` once its sign is pushed inwards.
    pub(crate) fn members(self, connective: Connective) -> Option<&'a [Type]> {
        match self.ty.shape() {
            Shape::Join(own, members) if (*own == connective) == self.positive => Some(members),
            _ => None,
        }
    }

    /// One of the [`Literal::members`], with its sign.
    pub(crate) fn member(self, member: &'a Type) -> Literal<'a> {
        Literal::new(member, self.positive)
    }
}
