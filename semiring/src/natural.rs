//! The grades of bounded linear logic.

use crate::Semiring;

/// A bound on the number of uses. Its `⊕` is not a least upper bound: `1 ⊕ 1` is `2`.
///
/// Arithmetic saturates, so `u64::MAX` stands for every number from there up. Identifying them
/// respects `+`, `×` and `≤`, and so keeps every law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Natural(pub u64);

impl Semiring for Natural {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(1)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.saturating_mul(other.0))
    }

    fn leq(&self, other: &Self) -> bool {
        self.0 <= other.0
    }
}
