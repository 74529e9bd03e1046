//! The laws of lemma A.1.1 of the doctoral thesis, as data, for any instance.
//!
//! ```
//! use semiring::{Label, Version, laws};
//!
//! let grades = Version::all_over(&[Label::new("l1"), Label::new("l2")]);
//! for law in laws::all::<Version>() {
//!     assert_eq!(law.counterexample(&grades), None, "{}", law.statement);
//! }
//! ```

use crate::{JoinSemiring, Semiring};

/// A claim about all grades `p`, `q` and `r` of the semiring `S`.
#[derive(Clone, Debug)]
pub struct Law<S> {
    /// A short name, such as `plus-associative`.
    pub name: &'static str,
    /// The claim in the thesis' notation.
    pub statement: &'static str,
    premise: Predicate<S>,
    conclusion: Predicate<S>,
}

type Predicate<S> = fn(&S, &S, &S) -> bool;

/// What a law says of three particular grades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// They meet the premise and the conclusion.
    Holds,
    /// They do not meet the premise, and so test nothing.
    Vacuous,
    /// They are a counterexample.
    Fails,
}

impl<S> Law<S> {
    fn new(name: &'static str, statement: &'static str, conclusion: Predicate<S>) -> Self {
        Self { name, statement, premise: |_, _, _| true, conclusion }
    }

    fn given(self, premise: Predicate<S>) -> Self {
        Self { premise, ..self }
    }

    /// Tests the law on three grades. It ignores those that its statement does not mention.
    pub fn check(&self, p: &S, q: &S, r: &S) -> Outcome {
        match (self.premise)(p, q, r).then(|| (self.conclusion)(p, q, r)) {
            Some(true) => Outcome::Holds,
            Some(false) => Outcome::Fails,
            None => Outcome::Vacuous,
        }
    }

    /// The first `[p, q, r]` drawn from `grades` on which the law fails.
    pub fn counterexample<'a>(&self, grades: &'a [S]) -> Option<[&'a S; 3]> {
        let pairs = grades.iter().flat_map(|p| grades.iter().map(move |q| (p, q)));
        let mut triples = pairs.flat_map(|(p, q)| grades.iter().map(move |r| [p, q, r]));
        triples.find(|[p, q, r]| self.check(p, q, r) == Outcome::Fails)
    }
}

/// The laws of every ordered semiring: all of lemma A.1.1 but that `⊕` is the least upper bound.
#[rustfmt::skip]
pub fn ordered<S: Semiring>() -> Vec<Law<S>> {
    let law = Law::<S>::new;
    vec![
        law("plus-associative", "(p ⊕ q) ⊕ r = p ⊕ (q ⊕ r)",
            |p, q, r| p.plus(q).plus(r) == p.plus(&q.plus(r))),
        law("plus-commutative", "p ⊕ q = q ⊕ p",
            |p, q, _| p.plus(q) == q.plus(p)),
        law("plus-identity", "0 ⊕ p = p ⊕ 0 = p",
            |p, _, _| S::zero().plus(p) == *p && p.plus(&S::zero()) == *p),
        law("times-associative", "(p ⊗ q) ⊗ r = p ⊗ (q ⊗ r)",
            |p, q, r| p.times(q).times(r) == p.times(&q.times(r))),
        law("times-identity", "1 ⊗ p = p ⊗ 1 = p",
            |p, _, _| S::one().times(p) == *p && p.times(&S::one()) == *p),
        law("left-distributive", "r ⊗ (p ⊕ q) = (r ⊗ p) ⊕ (r ⊗ q)",
            |p, q, r| r.times(&p.plus(q)) == r.times(p).plus(&r.times(q))),
        law("right-distributive", "(p ⊕ q) ⊗ r = (p ⊗ r) ⊕ (q ⊗ r)",
            |p, q, r| p.plus(q).times(r) == p.times(r).plus(&q.times(r))),
        law("zero-absorbs", "p ⊗ 0 = 0 ⊗ p = 0",
            |p, _, _| p.times(&S::zero()) == S::zero() && S::zero().times(p) == S::zero()),
        law("order-reflexive", "p ⊑ p",
            |p, _, _| p.leq(p)),
        law("order-antisymmetric", "p ⊑ q and p ≠ q imply q ⋢ p",
            |p, q, _| !q.leq(p)).given(|p, q, _| p.leq(q) && p != q),
        law("order-transitive", "p ⊑ q and q ⊑ r imply p ⊑ r",
            |p, _, r| p.leq(r)).given(|p, q, r| p.leq(q) && q.leq(r)),
        law("zero-least", "0 ⊑ p",
            |p, _, _| S::zero().leq(p)),
        law("plus-upper-bound", "p ⊑ p ⊕ q and q ⊑ p ⊕ q",
            |p, q, _| p.leq(&p.plus(q)) && q.leq(&p.plus(q))),
        law("plus-monotone", "p ⊑ q implies p ⊕ r ⊑ q ⊕ r",
            |p, q, r| p.plus(r).leq(&q.plus(r))).given(|p, q, _| p.leq(q)),
        law("times-monotone", "p ⊑ q implies p ⊗ r ⊑ q ⊗ r",
            |p, q, r| p.times(r).leq(&q.times(r))).given(|p, q, _| p.leq(q)),
    ]
}

/// Every law of lemma A.1.1: those of [`ordered`], and that `⊕` is the least upper bound.
pub fn all<S: JoinSemiring>() -> Vec<Law<S>> {
    let least =
        Law::<S>::new("plus-least", "p ⊑ r and q ⊑ r imply p ⊕ q ⊑ r", |p, q, r| {
            p.plus(q).leq(r)
        });
    let mut laws = ordered();
    laws.push(least.given(|p, q, r| p.leq(r) && q.leq(r)));
    laws
}
