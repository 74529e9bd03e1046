//! The generator's own account of usage aspects, as sets of places in its scope.

use std::ops::BitOr;

use crate::typing::Aspect::{self, Destroyed, Read, Shared};

/// The most variables in scope.
pub(super) const PLACES: usize = u64::BITS as usize;

/// An aspect for some variables: either how a term uses them, or the least that it may.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    /// Aspect 1.
    destroyed: u64,
    /// Aspect 1 or 2.
    shared: u64,
    /// Any aspect.
    read: u64,
}

impl Usage {
    pub(super) fn of(place: usize, aspect: Aspect) -> Usage {
        let bit = |level| u64::from(aspect <= level) << place;
        Usage { destroyed: bit(Destroyed), shared: bit(Shared), read: bit(Read) }
    }

    /// Whether the variable has at most this aspect, and so may be used with it.
    pub(super) fn allows(self, place: usize, aspect: Aspect) -> bool {
        self.at_most(aspect) >> place & 1 == 1
    }

    pub(super) fn aspect(self, place: usize) -> Aspect {
        Aspect::ALL.into_iter().find(|&aspect| self.allows(place, aspect)).unwrap_or(Read)
    }

    /// Only the first `count` places.
    pub(super) fn outside(self, count: usize) -> Usage {
        self.removing(u64::MAX.unbounded_shl(count as u32))
    }

    pub(super) fn without(self, place: usize) -> Usage {
        self.removing(1 << place)
    }

    /// `Γⁱ`
    pub(super) fn scaled(self, i: Aspect) -> Usage {
        match i {
            Destroyed => Usage { destroyed: self.shared, ..self },
            Shared => self,
            Read => Usage { shared: self.destroyed, ..self },
        }
    }

    /// The rights of a term whose result will be used with aspect `i`: the inverse of `Γⁱ`.
    pub(super) fn for_result(self, i: Aspect) -> Usage {
        Usage { shared: self.at_most(i), ..self }
    }

    /// The least aspect that these rights allow for the result of a term that uses `first`.
    pub(super) fn over_result(self, first: Usage) -> Aspect {
        let aliased = first.shared & !first.destroyed;
        Aspect::ALL.into_iter().find(|&i| aliased & !self.at_most(i) == 0).unwrap_or(Read)
    }

    /// The rights left after `first` by LET's first alternative.
    pub(super) fn after(self, first: Usage) -> Usage {
        self.removing(first.shared)
    }

    /// The rights left beside `first` by ×-INTRO, and by LET's second alternative.
    pub(super) fn beside(self, first: Usage) -> Usage {
        Usage { destroyed: self.destroyed & !first.read, ..self }.removing(first.destroyed)
    }

    /// The rights left by a bare argument, which the call uses after all the others.
    pub(super) fn reserving(self, place: usize) -> Usage {
        Usage { read: self.read, ..self.without(place) }
    }

    fn at_most(self, aspect: Aspect) -> u64 {
        [self.destroyed, self.shared, self.read][usize::from(aspect.number()) - 1]
    }

    fn removing(self, places: u64) -> Usage {
        let [destroyed, shared, read] = Aspect::ALL.map(|aspect| self.at_most(aspect) & !places);
        Usage { destroyed, shared, read }
    }
}

/// `∧`
impl BitOr for Usage {
    type Output = Usage;

    fn bitor(self, other: Usage) -> Usage {
        let [destroyed, shared, read] = Aspect::ALL.map(|i| self.at_most(i) | other.at_most(i));
        Usage { destroyed, shared, read }
    }
}
