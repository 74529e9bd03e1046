//! Typing contexts and their algebra (definitions 4.5.1 to 4.5.4 and A.2.1), for any semiring.
//!
//! The thesis treats a context as a set, and its operations as partial. So here a context is kept
//! sorted by name, and an operation gives `None` where it is not defined.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use kit::Name;
use kit::print::{joined, with};
use semiring::Semiring;

/// What is assumed of one variable, with types from `A` and grades from `R`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assumption<A, R> {
    /// `x : A`: to be used exactly once.
    Linear(A),
    /// `x : [A]ᵣ`: to be used freely, in the versions `r`.
    Versioned(A, R),
}

impl<A, R> Assumption<A, R> {
    /// The `A`.
    pub fn type_(&self) -> &A {
        let (Assumption::Linear(a) | Assumption::Versioned(a, _)) = self;
        a
    }

    /// The `r`, if there is one.
    pub fn grade(&self) -> Option<&R> {
        if let Assumption::Versioned(_, r) = self { Some(r) } else { None }
    }

    /// The same assumption, with its grade changed if it has one.
    pub fn regraded<S>(&self, change: impl FnOnce(&R) -> S) -> Assumption<A, S>
    where
        A: Clone,
    {
        match self {
            Assumption::Linear(a) => Assumption::Linear(a.clone()),
            Assumption::Versioned(a, r) => Assumption::Versioned(a.clone(), change(r)),
        }
    }
}

/// `Γ ::= ∅ | Γ, x : A | Γ, x : [A]ᵣ`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Context<A, R>(Vec<(Name, Assumption<A, R>)>);

impl<A: Clone + Eq, R: Semiring> Context<A, R> {
    /// `∅`
    pub const EMPTY: Self = Context(Vec::new());

    /// The context of one assumption.
    pub fn single(x: Name, assumption: Assumption<A, R>) -> Self {
        Context(vec![(x, assumption)])
    }

    /// The assumptions, in the order of their names.
    pub fn entries(&self) -> &[(Name, Assumption<A, R>)] {
        &self.0
    }

    /// What is assumed of `x`.
    pub fn get(&self, x: Name) -> Option<&Assumption<A, R>> {
        self.0.binary_search_by_key(&x, |(name, _)| *name).ok().map(|index| &self.0[index].1)
    }

    /// Whether this is a `[Γ]`, with no linear assumption.
    pub fn is_versioned(&self) -> bool {
        self.0.iter().all(|(_, assumption)| assumption.grade().is_some())
    }

    /// `Γ, Δ`, defined if no variable is in both.
    pub fn comma(&self, other: &Self) -> Option<Self> {
        self.merge(other, |_, _| None)
    }

    /// `Γ + Δ`, defined if each variable in both is versioned in both, with one type.
    pub fn plus(&self, other: &Self) -> Option<Self> {
        self.merge(other, |left, right| match (left, right) {
            (Assumption::Versioned(a, r), Assumption::Versioned(b, s)) if a == b => {
                Some(Assumption::Versioned(a.clone(), r.plus(s)))
            }
            _ => None,
        })
    }

    /// `⋃ᵢ Γᵢ`, which is `Γ₁ + … + Γₙ`.
    pub fn sum<'a>(contexts: impl IntoIterator<Item = &'a Self>) -> Option<Self>
    where
        Self: 'a,
    {
        contexts.into_iter().try_fold(Self::EMPTY, |total, context| total.plus(context))
    }

    /// `r · Γ`, defined if `Γ` has no linear assumption.
    pub fn scaled(&self, r: &R) -> Option<Self> {
        self.is_versioned().then(|| self.regraded(|s| r.times(s)))
    }

    /// `Γ|Δ`: the assumptions about the variables of `other`.
    #[must_use]
    pub fn within(&self, other: &Self) -> Self {
        self.filter(|x| other.get(x).is_some())
    }

    /// `Γ|¬Δ`: the assumptions about all other variables.
    #[must_use]
    pub fn outside(&self, other: &Self) -> Self {
        self.filter(|x| other.get(x).is_none())
    }

    /// The context without its assumption about `x`, if it has one.
    #[must_use]
    pub fn without(&self, x: Name) -> Self {
        self.filter(|name| name != x)
    }

    /// The context with `assumption` in place of whatever it assumed of `x`.
    #[must_use]
    pub fn with(&self, x: Name, assumption: Assumption<A, R>) -> Self {
        let Context(mut entries) = self.without(x);
        entries.insert(entries.partition_point(|(name, _)| *name < x), (x, assumption));
        Context(entries)
    }

    /// The context with each grade changed.
    pub fn regraded<S>(&self, change: impl Fn(&R) -> S) -> Context<A, S> {
        Context(self.0.iter().map(|(x, assumption)| (*x, assumption.regraded(&change))).collect())
    }

    fn filter(&self, keep: impl Fn(Name) -> bool) -> Self {
        Context(self.0.iter().filter(|(x, _)| keep(*x)).cloned().collect())
    }

    fn merge(
        &self,
        other: &Self,
        combine: impl Fn(&Assumption<A, R>, &Assumption<A, R>) -> Option<Assumption<A, R>>,
    ) -> Option<Self> {
        let (mut left, mut right) = (self.entries(), other.entries());
        let mut merged = Vec::with_capacity(left.len() + right.len());
        while let (Some(l), Some(r)) = (left.first(), right.first()) {
            let order = l.0.cmp(&r.0);
            merged.push(match order {
                Ordering::Less => l.clone(),
                Ordering::Equal => (l.0, combine(&l.1, &r.1)?),
                Ordering::Greater => r.clone(),
            });
            left = &left[usize::from(order.is_le())..];
            right = &right[usize::from(order.is_ge())..];
        }
        merged.extend(left.iter().chain(right).cloned());
        Some(Context(merged))
    }
}

/// Of two assumptions about one variable, the first is kept.
impl<A, R> FromIterator<(Name, Assumption<A, R>)> for Context<A, R> {
    fn from_iter<I: IntoIterator<Item = (Name, Assumption<A, R>)>>(entries: I) -> Self {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by_key(|(x, _)| *x);
        entries.dedup_by_key(|(x, _)| *x);
        Context(entries)
    }
}

impl<A: Display, R: Display> Display for Assumption<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Assumption::Linear(a) => a.fmt(f),
            Assumption::Versioned(a, r) => write!(f, "[{a}] {r}"),
        }
    }
}

impl<A: Display, R: Display> Display for Context<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("∅");
        }
        let entries = self.0.iter().map(|(x, a)| with(move |f| write!(f, "{x} : {a}")));
        joined(entries, ", ").fmt(f)
    }
}
