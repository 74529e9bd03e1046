//! Regions, and the separated representation relation of section 3.1.

use properties::RuleSet;
use rustc_hash::FxHashSet;

use super::{Heap, Location, Value};
use crate::types::{Product, Type};

/// A set of locations. Generated heaps are small, so the first few are bits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Region {
    low: u64,
    high: FxHashSet<Location>,
}

const LOW: Location = u64::BITS as Location;

impl Region {
    pub(crate) fn contains(&self, location: Location) -> bool {
        if location < LOW { self.low >> location & 1 == 1 } else { self.high.contains(&location) }
    }

    /// Adds a location, and tells whether it is new.
    pub(crate) fn insert(&mut self, location: Location) -> bool {
        if location >= LOW {
            return self.high.insert(location);
        }
        let new = !self.contains(location);
        self.low |= 1 << location;
        new
    }

    pub(crate) fn extend(&mut self, other: &Region) {
        self.low |= other.low;
        self.high.extend(&other.high);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Location> {
        let low = (0..LOW - self.low.leading_zeros() as usize).filter(|&at| self.contains(at));
        low.chain(self.high.iter().copied())
    }

    /// A location in both regions, unless they are separated.
    pub(crate) fn overlap(&self, other: &Region) -> Option<Location> {
        match self.low & other.low {
            0 => self.high.intersection(&other.high).min().copied(),
            both => Some(both.trailing_zeros() as Location),
        }
    }
}

/// Where a value lies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extent {
    /// `R_A(v, σ)`
    pub region: Region,
    /// A cell in two parts of the value that `tens` wants separated, unless `tens` holds.
    pub tangle: Option<Location>,
}

impl Extent {
    /// With one cell more, which `tens` may want `separated` from the others.
    fn with_cell(mut self, location: Location, separated: bool) -> Extent {
        if !self.region.insert(location) && separated {
            self.tangle = self.tangle.or(Some(location));
        }
        self
    }

    /// Two parts together. The smaller is added to the larger, so that a long list is cheap.
    fn join(mut self, mut other: Extent, separated: bool) -> Extent {
        if self.region.high.len() < other.region.high.len() {
            std::mem::swap(&mut self, &mut other);
        }
        let shared = || self.region.overlap(&other.region).filter(|_| separated);
        self.tangle = self.tangle.or(other.tangle).or_else(shared);
        self.region.extend(&other.region);
        self
    }
}

impl Heap {
    /// The extent of a value that represents something of type `ty`.
    pub(crate) fn extent(&self, value: &Value, ty: &Type, rules: RuleSet) -> Extent {
        match (value, ty) {
            (Value::Location(at), Type::Diamond) => Extent::default().with_cell(*at, false),
            (Value::Pair(parts, _), Type::Pair(pair)) => {
                let [left, right] = [0, 1].map(|n| self.extent(&parts[n], &pair.parts[n], rules));
                left.join(right, pair.product == Product::Tensor)
            }
            (_, Type::List(element)) => {
                self.spine(value).0.iter().rfold(Extent::default(), |tail, &location| {
                    let fields =
                        self.extent(&self.cells[location].hd, element, rules).join(tail, true);
                    // As published, the head and the tail may hold the cell's own diamond.
                    fields.with_cell(location, rules == RuleSet::Repaired)
                })
            }
            _ => Extent::default(),
        }
    }

    /// The cells that can be reached from `roots` by any path, whatever the types say.
    pub(crate) fn reachable(&self, roots: &[Value]) -> Region {
        let (mut region, mut pending) = (Region::default(), Vec::from_iter(roots));
        while let Some(value) = pending.pop() {
            value.locations(&mut |location| {
                if region.insert(location) {
                    pending.extend([&self.cells[location].hd, &self.cells[location].tl]);
                }
            });
        }
        region
    }
}
