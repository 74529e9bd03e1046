//! What a term asks of a versioned variable, and the repair of theorem 4.7.5.
//!
//! As published, (VERI) multiplies the context of field `l` by `{l}`, and every box around the
//! computation multiplies it again. But (E-CLET) moves a record's fields under boxes that never
//! asked anything of them, so the step can lose the type:
//!
//! ```text
//! y : [Int] {l1}  ⊢  let [x] = {l1 = y, l2 = 0} in {l2 = x}  ⇝  {l2 = <l1 = y, l2 = 0>}
//! ```
//!
//! The reduct asks for `y` in `l2`, though `y` is reached only in `l1`. The repaired (VERI)
//! multiplies by the *sealed* grade `<l>`, to which no box further out can add a label. Sealed and
//! plain grades together still satisfy lemma A.1.1, so the substitution lemmas stand as they are.

use std::fmt;

use semiring::{JoinSemiring, Label, Semiring, Version};

/// A grade in a derivation: a version resource, which under the repaired rules may be sealed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Demand {
    versions: Version,
    /// Never set on `⊥`.
    sealed: bool,
}

impl Demand {
    /// `<label>`
    pub(crate) fn sealed(label: Label) -> Demand {
        Demand { versions: Version::single(label), sealed: true }
    }

    /// The least version resource that meets this demand.
    pub fn versions(&self) -> &Version {
        &self.versions
    }
}

impl From<Version> for Demand {
    fn from(versions: Version) -> Demand {
        Demand { versions, sealed: false }
    }
}

impl Semiring for Demand {
    fn zero() -> Demand {
        Version::BOTTOM.into()
    }

    fn one() -> Demand {
        Version::EMPTY.into()
    }

    fn plus(&self, other: &Demand) -> Demand {
        if self.versions.is_bottom() {
            return other.clone();
        }
        let sealed = self.sealed && (other.sealed || other.versions.is_bottom());
        Demand { versions: self.versions.plus(&other.versions), sealed }
    }

    /// `self` is the outer factor, so the product is not commutative.
    fn times(&self, inner: &Demand) -> Demand {
        if self.versions.is_bottom() || inner.versions.is_bottom() {
            Demand::zero()
        } else if inner.sealed {
            inner.clone()
        } else {
            Demand { versions: self.versions.times(&inner.versions), sealed: self.sealed }
        }
    }

    fn leq(&self, other: &Demand) -> bool {
        self.versions.is_bottom()
            || self.versions.leq(&other.versions) && (self.sealed || !other.sealed)
    }
}

impl JoinSemiring for Demand {}

impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.sealed {
            write!(f, "<{}>", kit::print::joined(self.versions.labels(), ", "))
        } else {
            self.versions.fmt(f)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sealed_grades_keep_every_law_of_lemma_a_1_1() {
        let plain = Version::all_over(&["l1", "l2", "l3"].map(Label::new));
        let sealed = plain.iter().filter(|versions| !versions.labels().is_empty());
        let sealed = sealed.map(|versions| Demand { versions: versions.clone(), sealed: true });
        let demands: Vec<_> = plain.iter().cloned().map(Demand::from).chain(sealed).collect();
        for law in semiring::laws::all::<Demand>() {
            assert_eq!(law.counterexample(&demands), None, "{}", law.statement);
        }
    }
}
