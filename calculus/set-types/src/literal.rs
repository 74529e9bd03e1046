//! Types with a sign, and a quick test of disjointness that builds nothing.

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

/// A bounded look at the syntax of two types. Its "yes" is certain and its "no" says nothing.
pub(crate) struct Glance {
    steps: usize,
}

impl Glance {
    const STEPS: usize = 24;

    /// Whether `s` plainly has no value in `t`, if `positive`, or else outside it; and the steps
    /// that it took to see.
    pub(crate) fn misses(s: &Type, t: &Type, positive: bool) -> (bool, usize) {
        let mut glance = Glance { steps: 0 };
        (glance.apart(Literal::new(s, true), Literal::new(t, positive)), glance.steps)
    }

    fn apart(&mut self, s: Literal, t: Literal) -> bool {
        self.steps += 1;
        if !s.may().meets(t.may()) {
            return true;
        }
        if s.ty == t.ty {
            return s.positive != t.positive;
        }
        if let (Shape::Basic(left), Shape::Basic(right)) = (s.ty.shape(), t.ty.shape()) {
            self.steps += (left.len() + right.len()) / 4;
            return !left.exists(right, |in_s, in_t| in_s == s.positive && in_t == t.positive);
        }
        if !self.has_time() {
            return false;
        }
        if refutes(s, t) || refutes(t, s) {
            return true;
        }
        for (join, other) in [(s, t), (t, s)] {
            if let Some(members) = join.members(Connective::Or) {
                return members
                    .iter()
                    .all(|m| self.has_time() && self.apart(join.member(m), other));
            }
        }
        for (join, other) in [(s, t), (t, s)] {
            for member in join.members(Connective::And).unwrap_or_default() {
                if !self.has_time() {
                    return false;
                }
                if self.apart(join.member(member), other) {
                    return true;
                }
            }
        }
        if s.positive {
            self.constructors_apart(s.ty, t)
        } else {
            t.positive && self.constructors_apart(t.ty, s)
        }
    }

    fn constructors_apart(&mut self, s: &Type, t: Literal) -> bool {
        let mut misses =
            |s, t, positive| self.apart(Literal::new(s, true), Literal::new(t, positive));
        match (s.shape(), t.ty.shape(), t.positive) {
            (Shape::Pair(a, b), Shape::Pair(c, d), true) => {
                misses(a, c, true) || misses(b, d, true)
            }
            (Shape::Pair(a, b), Shape::Pair(c, d), false) => {
                misses(a, c, false) && misses(b, d, false)
            }
            (Shape::Arrow(a, b), Shape::Arrow(c, d), false) => {
                misses(c, a, false) && misses(b, d, false)
            }
            (Shape::List(a), Shape::List(b), false) => misses(a, b, false),
            _ => false,
        }
    }

    fn has_time(&self) -> bool {
        self.steps < Glance::STEPS
    }
}

/// Whether `join` is an intersection with the complement of `other` among its members.
fn refutes(join: Literal, other: Literal) -> bool {
    let members = join.members(Connective::And).unwrap_or_default();
    let place = members.binary_search_by_key(&other.ty.0.order, |member| member.0.order & !1);
    place.is_ok_and(|place| {
        let member = join.member(&members[place]);
        member.ty == other.ty && member.positive != other.positive
    })
}
