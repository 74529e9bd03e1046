//! The constraints of one recursive group (definition 5.2.6), as inference leaves them.
//!
//! A *label* is a partial map from modules to versions. `α ⪯ β` holds if `α` agrees with `β`
//! wherever `β` is defined, so needs flow from a part to the whole and never back.

use std::ops::Range;

use kit::Span;
use smallvec::SmallVec;

use crate::mini::{Global, Graded, Need, Pin, Resource};

#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    /// The number of resources.
    pub(crate) resources: usize,
    /// `α ⪯ β`
    pub(crate) flows: Vec<(Resource, Resource)>,
    /// `α ⪯ ⟨M ↦ V⟩`
    pub(crate) pins: Vec<(Resource, Pin)>,
    /// In source order.
    pub(crate) occurrences: Vec<Occurrence>,
    /// The `□s A` of each definition.
    pub(crate) types: Vec<Graded>,
    pub(crate) has_unversion: bool,
    pub(crate) has_let: bool,
}

/// A use of a top-level name outside its own group. It stands for a disjunction over the
/// alternatives of the name's [`Bundle`](crate::bundle::Bundle).
#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub(crate) global: Global,
    pub(crate) span: Span,
    /// Its own resource `s`, and then that of each box in its type, left to right.
    pub(crate) resources: SmallVec<[Resource; 4]>,
    pub(crate) region: Region,
    /// Which of the group's pins are on `s`.
    pub(crate) pins: Range<usize>,
}

/// The body of a definition or of an `unversion`, without the `unversion`s inside it. What the
/// occurrences of a region need meets in one promotion, so they agree on every module.
///
/// The definitions of a group come first. Without an `unversion` they all have region 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Region(pub(crate) u32);

/// `r ⪯ bound`, for a resource of the group in hand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Atom(pub(crate) Resource, pub(crate) Bound);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Bound {
    Need(Need),
    /// A group, and one of its resources.
    Resource(usize, Resource),
}

impl Constraints {
    /// Applies the final substitution, and drops what it makes trivial.
    pub(crate) fn normalise(&mut self, mut theta: impl FnMut(Resource) -> Resource) {
        self.flows.iter_mut().for_each(|flow| *flow = (theta(flow.0), theta(flow.1)));
        self.flows.retain(|(whole, part)| whole != part);
        self.flows.sort_unstable();
        self.flows.dedup();
        self.pins.iter_mut().for_each(|(r, _)| *r = theta(*r));
        self.occurrences.sort_unstable_by_key(|occurrence| occurrence.global.position);
        for occurrence in &mut self.occurrences {
            occurrence.resources.iter_mut().for_each(|r| *r = theta(*r));
            if !self.has_unversion {
                occurrence.region = Region(0);
            }
        }
    }

    /// The region of the group's definition number `member`.
    pub(crate) fn region(&self, member: usize) -> Region {
        Region(if self.has_unversion { member as u32 } else { 0 })
    }

    /// Which of the occurrences this is, unless it is a recursive use.
    pub(crate) fn occurrence(&self, global: Global) -> Option<usize> {
        self.occurrences.binary_search_by_key(&global.position, |it| it.global.position).ok()
    }
}
