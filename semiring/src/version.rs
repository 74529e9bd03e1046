//! The version semiring: definition 4.4.2 of the doctoral thesis, 4.2.2 of the master's thesis.

use std::fmt;

use smallvec::SmallVec;

use crate::{JoinSemiring, Semiring};

/// The name of one version.
pub type Label = kit::Name;

/// Strictly increasing, so that equal sets are equal vectors.
type Labels = SmallVec<[Label; 4]>;

/// A version resource: `⊥`, or a finite set of labels. Up to four labels need no allocation.
///
/// `⊥` is `0` and says that a value is not used. `∅` is `1` and says that it is used, in no
/// particular version. On sets, `⊕` and `⊗` are both union.
///
/// The derived [`Ord`] is only for sorting; `⊑` is [`Semiring::leq`].
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(Option<Labels>);

impl Version {
    /// `⊥`, the semiring's `0`.
    pub const BOTTOM: Self = Self(None);

    /// `∅`, the semiring's `1`.
    pub const EMPTY: Self = Self(Some(SmallVec::new_const()));

    /// `{label}`.
    pub fn single(label: Label) -> Self {
        Self(Some(SmallVec::from_slice(&[label])))
    }

    /// Whether this is `⊥`.
    pub fn is_bottom(&self) -> bool {
        self.0.is_none()
    }

    /// The labels, in increasing order. `⊥` has none.
    pub fn labels(&self) -> &[Label] {
        self.0.as_deref().unwrap_or_default()
    }

    /// `label ∈ self`, that is, `{label} ⊑ self`.
    pub fn contains(&self, label: Label) -> bool {
        self.labels().binary_search(&label).is_ok()
    }

    /// Adds a label, so that `⊥` becomes `{label}`.
    pub fn insert(&mut self, label: Label) {
        let labels = self.0.get_or_insert_default();
        if let Err(place) = labels.binary_search(&label) {
            labels.insert(place, label);
        }
    }

    /// The labels of `self` that `other` lacks.
    pub fn missing_from<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Label> + 'a {
        self.labels().iter().copied().filter(|&label| !other.contains(label))
    }

    /// The greatest lower bound.
    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        if self.is_bottom() || other.is_bottom() {
            return Self::BOTTOM;
        }
        self.labels().iter().copied().filter(|&label| other.contains(label)).collect()
    }

    /// `⊥` and every subset of `labels`: `2ⁿ + 1` grades for `n` distinct labels.
    pub fn all_over(labels: &[Label]) -> Vec<Self> {
        let mut grades = vec![Self::BOTTOM, Self::EMPTY];
        for &label in labels {
            let extended: Vec<_> =
                grades[1..].iter().map(|set| set.plus(&Self::single(label))).collect();
            grades.extend(extended);
        }
        grades
    }
}

fn union(mut left: &[Label], mut right: &[Label]) -> Labels {
    let mut merged = Labels::new();
    while let (Some(&l), Some(&r)) = (left.first(), right.first()) {
        let least = l.min(r);
        merged.push(least);
        left = &left[usize::from(l == least)..];
        right = &right[usize::from(r == least)..];
    }
    merged.extend_from_slice(left);
    merged.extend_from_slice(right);
    merged
}

impl Semiring for Version {
    fn zero() -> Self {
        Self::BOTTOM
    }

    fn one() -> Self {
        Self::EMPTY
    }

    fn plus(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (_, None) => self.clone(),
            (None, _) => other.clone(),
            (Some(left), Some(right)) => Self(Some(union(left, right))),
        }
    }

    fn times(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (None, _) | (_, None) => Self::BOTTOM,
            (Some(left), Some(right)) => Self(Some(union(left, right))),
        }
    }

    fn leq(&self, other: &Self) -> bool {
        self.is_bottom() || !other.is_bottom() && self.missing_from(other).next().is_none()
    }
}

impl JoinSemiring for Version {}

/// Collects a set, never `⊥`.
impl FromIterator<Label> for Version {
    fn from_iter<I: IntoIterator<Item = Label>>(labels: I) -> Self {
        let mut labels: Labels = labels.into_iter().collect();
        labels.sort_unstable();
        labels.dedup();
        Self(Some(labels))
    }
}

/// Writes `bot`, `{}` or `{l1, l2}`, as in source text.
impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(labels) = &self.0 else { return f.write_str("bot") };
        f.write_str("{")?;
        for (i, label) in labels.iter().enumerate() {
            write!(f, "{}{label}", if i == 0 { "" } else { ", " })?;
        }
        f.write_str("}")
    }
}

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
