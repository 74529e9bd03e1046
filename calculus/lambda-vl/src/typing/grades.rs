//! Grades with unknowns.

use std::fmt::Display;

use kit::print::with;
use semiring::{Semiring, Version};

use super::classes::Classes;

/// A grade, perhaps not yet known.
#[derive(Clone, Copy, Debug)]
pub(super) struct GradeId(u32);

#[derive(Debug)]
enum Grade {
    /// Fixed by a record or an annotation.
    Exactly(Version),
    AtLeast(Version),
}

/// Every grade that one inference has made. An unknown starts at `⊥` and only grows.
#[derive(Debug)]
pub(super) struct Grades(Classes<Grade>);

/// What came of asking for a lower bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bound {
    Met,
    Raised,
    /// The grade is fixed, and too small.
    Unmet,
}

impl Grades {
    /// Room for the grades of a term of `size` nodes.
    pub(super) fn new(size: usize) -> Grades {
        Grades(Classes::with_capacity(size / 2))
    }

    pub(super) fn known(&mut self, r: Version) -> GradeId {
        GradeId(self.0.add(Grade::Exactly(r)))
    }

    pub(super) fn unknown(&mut self) -> GradeId {
        GradeId(self.0.add(Grade::AtLeast(Version::BOTTOM)))
    }

    /// The number of grades made, which is above every [`Grades::class`].
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// A number that is the same for grades that were made equal.
    pub(super) fn class(&self, r: GradeId) -> usize {
        self.0.root(r.0) as usize
    }

    /// The least value that `r` can still take.
    pub(super) fn value(&self, r: GradeId) -> &Version {
        let (Grade::Exactly(value) | Grade::AtLeast(value)) = &self.0[r.0];
        value
    }

    /// Makes two grades equal, if they can be. No unknown may have been raised yet.
    pub(super) fn unify(&mut self, r: GradeId, s: GradeId) -> bool {
        match (&self.0[r.0], &self.0[s.0]) {
            (Grade::Exactly(r), Grade::Exactly(s)) => return r == s,
            (Grade::AtLeast(_), _) => self.0.merge(r.0, s.0),
            (_, Grade::AtLeast(_)) => self.0.merge(s.0, r.0),
        }
        true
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

    /// The grade if it is fixed, and otherwise `_`.
    pub(super) fn show(&self, r: GradeId) -> impl Display {
        with(move |f| match &self.0[r.0] {
            Grade::Exactly(value) => value.fmt(f),
            Grade::AtLeast(_) => f.write_str("_"),
        })
    }
}
