//! Grades with unknowns.

use std::fmt::{Debug, Display};

use kit::print::with;
use semiring::{Semiring, Version};

use super::classes::Classes;

/// A grade, perhaps not yet known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GradeId(pub u32);

/// What inference needs of the grades that it makes, before they are solved and after.
pub trait GradeStore: Debug + 'static {
    /// A solved grade.
    type Value: Clone;

    /// Room for the grades of a term of `size` nodes.
    fn new(size: usize) -> Self;

    /// The grade `r`.
    fn known(&mut self, r: Version) -> GradeId;

    /// A grade to be solved for.
    fn unknown(&mut self) -> GradeId;

    /// Makes two grades equal, unless they plainly cannot be. Solving must not have begun.
    fn unify(&mut self, r: GradeId, s: GradeId) -> bool;

    /// The value that `r` has so far.
    fn value(&self, r: GradeId) -> &Self::Value;

    /// About how many nodes that value has.
    fn size(&self, r: GradeId) -> usize;

    /// The grade if it is fixed, and otherwise `_`.
    fn show(&self, r: GradeId) -> impl Display;
}

#[derive(Debug)]
enum Grade {
    /// Fixed by a record or an annotation.
    Exactly(Version),
    AtLeast(Version),
}

/// Every grade that one inference has made. An unknown starts at `⊥` and only grows.
#[derive(Debug)]
pub struct Grades(Classes<Grade>);

/// What came of asking for a lower bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bound {
    Met,
    Raised,
    /// The grade is fixed, and too small.
    Unmet,
}

impl GradeStore for Grades {
    type Value = Version;

    fn new(size: usize) -> Grades {
        Grades(Classes::with_capacity(size / 2))
    }

    fn known(&mut self, r: Version) -> GradeId {
        GradeId(self.0.add(Grade::Exactly(r)))
    }

    fn unknown(&mut self) -> GradeId {
        GradeId(self.0.add(Grade::AtLeast(Version::BOTTOM)))
    }

    fn value(&self, r: GradeId) -> &Version {
        let (Grade::Exactly(value) | Grade::AtLeast(value)) = &self.0[r.0];
        value
    }

    fn unify(&mut self, r: GradeId, s: GradeId) -> bool {
        match (&self.0[r.0], &self.0[s.0]) {
            (Grade::Exactly(r), Grade::Exactly(s)) => return r == s,
            (Grade::AtLeast(_), _) => self.0.merge(r.0, s.0),
            (_, Grade::AtLeast(_)) => self.0.merge(s.0, r.0),
        }
        true
    }

    fn size(&self, r: GradeId) -> usize {
        self.value(r).labels().len()
    }

    fn show(&self, r: GradeId) -> impl Display {
        with(move |f| match &self.0[r.0] {
            Grade::Exactly(value) => write!(f, "{value}"),
            Grade::AtLeast(_) => f.write_str("_"),
        })
    }
}

impl Grades {
    /// The number of grades made, which is above every [`Grades::class`].
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// A number that is the same for grades that were made equal.
    pub(super) fn class(&self, r: GradeId) -> usize {
        self.0.root(r.0) as usize
    }

    /// Asks for `bound ⊑ r`.
    pub(super) fn raise(&mut self, r: GradeId, bound: &Version) -> Bound {
        match &mut self.0[r.0] {
            Grade::Exactly(value) | Grade::AtLeast(value) if bound.leq(value) => Bound::Met,
            Grade::Exactly(_) => Bound::Unmet,
            Grade::AtLeast(value) => {
                *value = value.plus(bound);
                Bound::Raised
            }
        }
    }
}
