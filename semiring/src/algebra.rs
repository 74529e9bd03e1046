//! The operations that a type system needs of its grades.

/// An ordered semiring `(R, ⊕, 0, ⊗, 1, ⊑)`. Instances satisfy [`laws::ordered`](crate::laws::ordered).
pub trait Semiring: Clone + Eq {
    /// `0`: the unit of `⊕`, and the least element.
    fn zero() -> Self;

    /// `1`: the unit of `⊗`.
    fn one() -> Self;

    /// `self ⊕ other`: two uses side by side.
    #[must_use]
    fn plus(&self, other: &Self) -> Self;

    /// `self ⊗ other`: one use inside another.
    #[must_use]
    fn times(&self, other: &Self) -> Self;

    /// `self ⊑ other`.
    fn leq(&self, other: &Self) -> bool;

    /// `Σᵢ rᵢ`, which is `0` when there are no terms.
    fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().fold(Self::zero(), |total, term| total.plus(&term))
    }
}

/// A semiring whose `⊕` is the least upper bound. Instances satisfy [`laws::all`](crate::laws::all).
pub trait JoinSemiring: Semiring {}
