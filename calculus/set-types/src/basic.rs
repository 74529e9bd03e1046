//! The types on which Boolean operations are computed outright: sets of integers and of atoms.

use std::ops::{BitAnd, BitOr, Not};

use itertools::{EitherOrBoth, Itertools};

use crate::Atom;

/// A set of the four kinds of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub(crate) const NONE: Kinds = Kinds(0);
    pub(crate) const INTS: Kinds = Kinds(1);
    pub(crate) const ATOMS: Kinds = Kinds(2);
    pub(crate) const PAIRS: Kinds = Kinds(4);
    pub(crate) const FUNCTIONS: Kinds = Kinds(8);
    pub(crate) const ALL: Kinds = Kinds(15);

    /// Every set of kinds, in the order of [`Kinds::index`].
    pub(crate) fn sets() -> impl Iterator<Item = Kinds> {
        (0..=Kinds::ALL.0).map(Kinds)
    }

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    /// Each kind alone, those with the simplest values first.
    pub(crate) fn each(self) -> impl Iterator<Item = Kinds> {
        (0..4).map(|bit| Kinds(1 << bit)).filter(move |&kind| self.includes(kind))
    }

    pub(crate) fn includes(self, other: Kinds) -> bool {
        self & other == other
    }

    pub(crate) fn meets(self, other: Kinds) -> bool {
        self & other != Kinds::NONE
    }

    pub(crate) fn when(self, condition: bool) -> Kinds {
        if condition { self } else { Kinds::NONE }
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;
    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl BitOr for Kinds {
    type Output = Kinds;
    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl Not for Kinds {
    type Output = Kinds;
    fn not(self) -> Kinds {
        Kinds(self.0 ^ Kinds::ALL.0)
    }
}

/// A finite union of intervals of mathematical integers.
///
/// Bounds are written in 64 bits, but a complement can start one past them, hence `i128`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ints {
    /// The integers `n` such that just one of `n - 1` and `n` is a member, in increasing order.
    cuts: Vec<i128>,
    unbounded_below: bool,
}

impl Ints {
    fn all_if(all: bool) -> Ints {
        Ints { cuts: Vec::new(), unbounded_below: all }
    }

    pub(crate) fn interval(low: Option<i64>, high: Option<i64>) -> Ints {
        if low.zip(high).is_some_and(|(low, high)| low > high) {
            return Ints::all_if(false);
        }
        let cuts = low.map(i128::from).into_iter().chain(high.map(|high| i128::from(high) + 1));
        Ints { cuts: cuts.collect(), unbounded_below: low.is_none() }
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.cuts.is_empty() && !self.unbounded_below
    }

    /// Whether `n` is a member.
    pub fn contains(&self, n: i128) -> bool {
        self.unbounded_below ^ (self.cuts.partition_point(|&cut| cut <= n) % 2 == 1)
    }

    /// The maximal intervals in increasing order, with inclusive bounds and `None` for no bound.
    pub fn intervals(&self) -> impl Iterator<Item = (Option<i128>, Option<i128>)> + Clone {
        (usize::from(!self.unbounded_below)..=self.cuts.len()).step_by(2).map(|end| {
            let low = end.checked_sub(1).map(|start| self.cuts[start]);
            (low, self.cuts.get(end).map(|cut| cut - 1))
        })
    }

    /// The member nearest to zero.
    pub fn sample(&self) -> Option<i128> {
        self.intervals()
            .map(|(low, high)| 0.clamp(low.unwrap_or(i128::MIN), high.unwrap_or(i128::MAX)))
            .min_by_key(|&n| (n.abs(), n < 0))
    }

    /// The cuts of either set, each with the two memberships from there on.
    fn sweep<'a>(&'a self, other: &'a Ints) -> impl Iterator<Item = (i128, bool, bool)> {
        let (mut left, mut right) = (self.unbounded_below, other.unbounded_below);
        self.cuts.iter().merge_join_by(&other.cuts, |a, b| a.cmp(b)).map(move |cut| {
            left ^= cut.has_left();
            right ^= cut.has_right();
            (*cut.into_left(), left, right)
        })
    }

    fn combine(&self, other: &Ints, keep: impl Fn(bool, bool) -> bool) -> Ints {
        let mut result = Ints::all_if(keep(self.unbounded_below, other.unbounded_below));
        let mut inside = result.unbounded_below;
        for (cut, left, right) in self.sweep(other) {
            if keep(left, right) != inside {
                inside = !inside;
                result.cuts.push(cut);
            }
        }
        result
    }

    fn exists(&self, other: &Ints, such: impl Fn(bool, bool) -> bool) -> bool {
        such(self.unbounded_below, other.unbounded_below)
            || self.sweep(other).any(|(_, left, right)| such(left, right))
    }
}

/// A finite or cofinite set of atoms. There are infinitely many atoms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atoms {
    cofinite: bool,
    listed: Vec<Atom>,
}

impl Atoms {
    fn all_if(all: bool) -> Atoms {
        Atoms { cofinite: all, listed: Vec::new() }
    }

    /// The set of these atoms, which are in increasing order.
    pub(crate) fn of(sorted: &[Atom]) -> Atoms {
        Atoms { cofinite: false, listed: sorted.to_vec() }
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.listed.is_empty() && !self.cofinite
    }

    /// Whether the atom with this name is a member.
    pub fn contains(&self, name: &str) -> bool {
        self.has(Atom::new(name))
    }

    pub(crate) fn has(&self, atom: Atom) -> bool {
        self.cofinite ^ self.listed.binary_search(&atom).is_ok()
    }

    /// Whether all but finitely many atoms are members.
    pub fn is_cofinite(&self) -> bool {
        self.cofinite
    }

    /// The members of a finite set, or the exceptions of a cofinite one, in increasing order.
    pub fn listed(&self) -> &[Atom] {
        &self.listed
    }

    /// A member: `nil`, `true` or `false` if one of those is.
    pub fn sample(&self) -> Option<Atom> {
        if self.cofinite {
            return Some(Atom::other_than(|atom| !self.has(atom)));
        }
        let mut candidates = [Atom::NIL, Atom::TRUE, Atom::FALSE].iter().chain(&self.listed);
        candidates.find(|&&atom| self.has(atom)).copied()
    }

    /// The atoms that either set lists, each with its two memberships.
    fn sweep<'a>(&'a self, other: &'a Atoms) -> impl Iterator<Item = (Atom, bool, bool)> {
        let memberships = |atom: EitherOrBoth<&Atom>| {
            let (left, right) =
                (self.cofinite ^ atom.has_left(), other.cofinite ^ atom.has_right());
            (*atom.into_left(), left, right)
        };
        self.listed.iter().merge_join_by(&other.listed, |a, b| a.cmp(b)).map(memberships)
    }

    fn combine(&self, other: &Atoms, keep: impl Fn(bool, bool) -> bool) -> Atoms {
        let cofinite = keep(self.cofinite, other.cofinite);
        let listed = self.sweep(other).filter(|&(_, left, right)| keep(left, right) != cofinite);
        Atoms { cofinite, listed: listed.map(|(atom, ..)| atom).collect() }
    }

    fn exists(&self, other: &Atoms, such: impl Fn(bool, bool) -> bool) -> bool {
        such(self.cofinite, other.cofinite)
            || self.sweep(other).any(|(_, left, right)| such(left, right))
    }
}

/// Some integers, some atoms, all pairs or none, and all functions or none.
///
/// `any`, `empty`, `1 | nil` and `~int` are basic. Equal sets have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Basic {
    /// Holds neither integers nor atoms.
    constructed: Kinds,
    atoms: Atoms,
    ints: Ints,
}

impl Basic {
    /// All values of these kinds.
    pub(crate) fn whole(kinds: Kinds) -> Basic {
        Basic {
            constructed: kinds & (Kinds::PAIRS | Kinds::FUNCTIONS),
            atoms: Atoms::all_if(kinds.includes(Kinds::ATOMS)),
            ints: Ints::all_if(kinds.includes(Kinds::INTS)),
        }
    }

    pub(crate) fn of_ints(ints: Ints) -> Basic {
        Basic { ints, ..Basic::whole(Kinds::NONE) }
    }

    pub(crate) fn of_atoms(atoms: Atoms) -> Basic {
        Basic { atoms, ..Basic::whole(Kinds::NONE) }
    }

    /// The integers in the type.
    pub fn ints(&self) -> &Ints {
        &self.ints
    }

    /// The atoms in the type.
    pub fn atoms(&self) -> &Atoms {
        &self.atoms
    }

    /// Whether the type holds every pair. If not, it holds none.
    pub fn has_pairs(&self) -> bool {
        self.constructed.includes(Kinds::PAIRS)
    }

    /// Whether the type holds every function. If not, it holds none.
    pub fn has_functions(&self) -> bool {
        self.constructed.includes(Kinds::FUNCTIONS)
    }

    /// The kinds of which the type holds some value.
    pub(crate) fn some(&self) -> Kinds {
        self.constructed
            | Kinds::INTS.when(!self.ints.is_empty())
            | Kinds::ATOMS.when(!self.atoms.is_empty())
    }

    /// The kinds of which the type holds every value.
    pub(crate) fn every(&self) -> Kinds {
        self.constructed
            | Kinds::INTS.when(self.ints.unbounded_below && self.ints.cuts.is_empty())
            | Kinds::ATOMS.when(self.atoms.cofinite && self.atoms.listed.is_empty())
    }

    /// About how many intervals and atoms it takes to write the type.
    pub(crate) fn len(&self) -> usize {
        self.ints.cuts.len().div_ceil(2) + self.atoms.listed.len()
    }

    /// The values whose memberships in the two types satisfy `keep`.
    pub(crate) fn combine(&self, other: &Basic, keep: impl Fn(bool, bool) -> bool) -> Basic {
        Basic {
            constructed: self.constructed_where(other, &keep),
            atoms: self.atoms.combine(&other.atoms, &keep),
            ints: self.ints.combine(&other.ints, &keep),
        }
    }

    /// Whether [`Basic::combine`] would give any value.
    pub(crate) fn exists(&self, other: &Basic, such: impl Fn(bool, bool) -> bool) -> bool {
        self.constructed_where(other, &such) != Kinds::NONE
            || self.ints.exists(&other.ints, &such)
            || self.atoms.exists(&other.atoms, &such)
    }

    pub(crate) fn complement(&self) -> Basic {
        self.combine(&Basic::whole(Kinds::NONE), |inside, _| !inside)
    }

    fn constructed_where(&self, other: &Basic, keep: impl Fn(bool, bool) -> bool) -> Kinds {
        Kinds::PAIRS.when(keep(self.has_pairs(), other.has_pairs()))
            | Kinds::FUNCTIONS.when(keep(self.has_functions(), other.has_functions()))
    }
}
