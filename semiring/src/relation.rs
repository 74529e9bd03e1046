//! An instance whose `⊗` does not commute, so that no law assumes it by accident.

use std::array;

use crate::{JoinSemiring, Semiring};

/// A binary relation on `N` states, as a matrix: the transitions that a use may make.
///
/// `⊕` is union, `⊗` is composition and `⊑` is inclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation<const N: usize>(pub [[bool; N]; N]);

impl<const N: usize> Relation<N> {
    /// The relation that holds of `(from, to)` when `related` does.
    pub fn from_fn(mut related: impl FnMut(usize, usize) -> bool) -> Self {
        Self(array::from_fn(|from| array::from_fn(|to| related(from, to))))
    }
}

impl<const N: usize> Semiring for Relation<N> {
    fn zero() -> Self {
        Self::from_fn(|_, _| false)
    }

    fn one() -> Self {
        Self::from_fn(|from, to| from == to)
    }

    fn plus(&self, other: &Self) -> Self {
        Self::from_fn(|from, to| self.0[from][to] || other.0[from][to])
    }

    fn times(&self, other: &Self) -> Self {
        Self::from_fn(|from, to| (0..N).any(|via| self.0[from][via] && other.0[via][to]))
    }

    fn leq(&self, other: &Self) -> bool {
        self.0.as_flattened().iter().zip(other.0.as_flattened()).all(|(here, there)| here <= there)
    }
}

impl<const N: usize> JoinSemiring for Relation<N> {}
