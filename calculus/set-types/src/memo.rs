//! What one search knows about the emptiness of types, and on which assumptions.
//!
//! Values are finite, so a type met again while it is being decided is assumed empty. "Inhabited"
//! is then always final, as it comes with a value. "Empty" is provisional while it leans on an
//! assumption that is still open: it is forgotten if a type around it proves inhabited,
//! and becomes final when the oldest assumption it leans on is confirmed.

use rustc_hash::FxHashMap;

use crate::Type;

#[derive(Clone, Copy)]
enum Status {
    Inhabited,
    Empty,
    /// Assumed or provisionally found empty, and at this place in [`Memo::unsettled`].
    Unsettled(usize),
}

/// A type that is being decided.
pub(crate) struct Assumption {
    place: usize,
    /// What the type around it had leaned on before.
    outer: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Memo {
    statuses: FxHashMap<Type, Status>,
    /// The types being decided and those provisionally empty, in the order they were met.
    unsettled: Vec<Type>,
    /// The first place in `unsettled` that the type being decided has leaned on.
    leaned_on: Option<usize>,
}

impl Memo {
    /// Whether the type is inhabited, if that is known or assumed.
    pub(crate) fn recall(&mut self, ty: &Type) -> Option<bool> {
        let status = *self.statuses.get(ty)?;
        if let Status::Unsettled(place) = status {
            self.lean_on(place);
        }
        Some(matches!(status, Status::Inhabited))
    }

    /// Assumes the type empty, until [`Memo::conclude`].
    pub(crate) fn assume(&mut self, ty: &Type) -> Assumption {
        let place = self.unsettled.len();
        self.unsettled.push(ty.clone());
        self.statuses.insert(ty.clone(), Status::Unsettled(place));
        Assumption { place, outer: self.leaned_on.take() }
    }

    pub(crate) fn conclude(&mut self, Assumption { place, outer }: Assumption, inhabited: bool) {
        let leaned_on = std::mem::replace(&mut self.leaned_on, outer);
        if inhabited {
            let ty = self.unsettled[place].clone();
            self.forget_from(place);
            self.statuses.insert(ty, Status::Inhabited);
        } else if let Some(older) = leaned_on.filter(|&older| older < place) {
            self.lean_on(older);
        } else {
            self.statuses.extend(self.unsettled.drain(place..).map(|ty| (ty, Status::Empty)));
        }
    }

    /// Gives up every open assumption. What is final stays.
    pub(crate) fn abandon(&mut self) {
        self.forget_from(0);
        self.leaned_on = None;
    }

    fn lean_on(&mut self, place: usize) {
        self.leaned_on = Some(self.leaned_on.map_or(place, |other| other.min(place)));
    }

    fn forget_from(&mut self, place: usize) {
        for doubtful in self.unsettled.drain(place..) {
            self.statuses.remove(&doubtful);
        }
    }
}
