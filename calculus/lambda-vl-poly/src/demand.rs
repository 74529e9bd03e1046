//! What a term asks of a versioned variable: [`lambda_vl::Demand`], with version variables.
//!
//! The repaired (VERI) multiplies by a sealed grade `<l>`. A box further out adds no label to that,
//! but still makes it `⊥` if its own grade is. So `r ⊗ <l>` stays as it is, and means "`<l>`, unless
//! `r` is `⊥`".

use std::fmt;

use kit::print::joined;
use semiring::{Grade, Label, Product, Semiring, Version};

/// A grade in a derivation. Under the repaired rules some of its summands may be sealed.
///
/// `==` and `⊑` mean "for all values of the variables", as they do for a [`Grade`].
#[derive(Clone, Debug)]
pub struct Demand {
    plain: Grade,
    sealed: Vec<Sealed>,
}

/// `guard ⊗ <grade>`. Neither is `0`.
#[derive(Clone, Debug)]
struct Sealed {
    guard: Grade,
    grade: Grade,
}

impl Demand {
    /// `<label>`
    pub(crate) fn sealed(label: Label) -> Demand {
        let sealed = Sealed { guard: Grade::one(), grade: Version::single(label).into() };
        Demand { plain: Grade::zero(), sealed: vec![sealed] }
    }

    /// A grade that meets this demand: the same sum, with its seals taken off.
    pub fn unsealed(&self) -> Grade {
        self.sealed.iter().fold(self.plain.clone(), |sum, it| sum.plus(&it.guard.times(&it.grade)))
    }

    fn add(&mut self, guard: Grade, grade: Grade) {
        if guard == Grade::zero() || grade == Grade::zero() {
            return;
        }
        match self.sealed.iter_mut().find(|it| it.guard == guard) {
            Some(alike) => alike.grade = alike.grade.plus(&grade),
            None => self.sealed.push(Sealed { guard, grade }),
        }
    }

    /// The value when just the variables in `world` are not `⊥`, and whether it is sealed.
    fn at(&self, world: &Version) -> Option<(Product, bool)> {
        let plain = self.plain.given(world);
        let open = self.sealed.iter().filter(|it| it.guard.given(world).is_some());
        let parts = plain.iter().cloned().chain(open.filter_map(|it| it.grade.given(world)));
        Some((parts.reduce(|all, part| all.times(&part))?, plain.is_none()))
    }

    /// For each summand, the variables that it needs in order not to be `⊥`.
    fn worlds(&self) -> Vec<Version> {
        let mut worlds = self.plain.worlds();
        for Sealed { guard, grade } in &self.sealed {
            let inner = grade.worlds();
            worlds.extend(guard.worlds().iter().flat_map(|w| inner.iter().map(|v| w.plus(v))));
        }
        worlds
    }
}

impl From<Grade> for Demand {
    fn from(plain: Grade) -> Demand {
        Demand { plain, sealed: Vec::new() }
    }
}

impl Semiring for Demand {
    fn zero() -> Demand {
        Grade::zero().into()
    }

    fn one() -> Demand {
        Grade::one().into()
    }

    fn plus(&self, other: &Demand) -> Demand {
        let mut sum = Demand { plain: self.plain.plus(&other.plain), sealed: self.sealed.clone() };
        other.sealed.iter().for_each(|it| sum.add(it.guard.clone(), it.grade.clone()));
        sum
    }

    /// `self` is the outer factor, so the product is not commutative.
    fn times(&self, inner: &Demand) -> Demand {
        let mut product = Demand::from(self.plain.times(&inner.plain));
        for Sealed { guard, grade } in &self.sealed {
            product.add(guard.clone(), grade.times(&inner.plain));
        }
        for Sealed { guard, grade } in &inner.sealed {
            let outer = self.unsealed().times(guard);
            product.add(if Grade::one().leq(&outer) { Grade::one() } else { outer }, grade.clone());
        }
        product
    }

    /// Both sides grow with the set of variables that are not `⊥`, so it is enough to compare them
    /// at the least set for each summand on the left.
    fn leq(&self, other: &Demand) -> bool {
        if self.sealed.is_empty() && other.sealed.is_empty() {
            return self.plain.leq(&other.plain);
        }
        self.worlds().iter().all(|world| match (self.at(world), other.at(world)) {
            (Some((left, sealed)), Some((right, only_sealed))) => {
                left.is_among(&right) && (sealed || !only_sealed)
            }
            (left, _) => left.is_none(),
        })
    }
}

impl PartialEq for Demand {
    fn eq(&self, other: &Demand) -> bool {
        self.leq(other) && other.leq(self)
    }
}

impl Eq for Demand {}

impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = Some(&self.plain).filter(|r| self.sealed.is_empty() || **r != Grade::zero());
        let sealed = self.sealed.iter().map(Sealed::to_string);
        match &plain.map(Grade::to_string).into_iter().chain(sealed).collect::<Vec<_>>()[..] {
            [only] if !only.contains("* <") => f.write_str(only),
            summands => write!(f, "({})", joined(summands, " + ")),
        }
    }
}

impl fmt::Display for Sealed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.guard != Grade::one() {
            write!(f, "{} * ", self.guard)?;
        }
        match self.grade.as_constant() {
            Some(version) => write!(f, "<{}>", joined(version.labels(), ", ")),
            None => write!(f, "<{:#}>", self.grade),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(text: &str) -> Demand {
        text.parse::<semiring::Expr>().and_then(|r| r.normalize()).unwrap().into()
    }

    #[test]
    fn a_box_adds_no_label_to_a_seal_but_may_make_it_bottom() {
        let guarded = plain("r * {l2}").times(&Demand::sealed(Label::new("l1")));
        assert!(guarded.leq(&plain("{l1}")) && guarded.leq(&plain("r * {l1}")));
        assert!(!guarded.leq(&plain("s * {l1}")) && !guarded.leq(&plain("r")));
    }

    #[test]
    fn sealed_grades_are_an_ordered_semiring() {
        let mut demands = Vec::from(["0", "1", "r", "s + {l2}"].map(plain));
        let seal = Demand::sealed(Label::new("l1"));
        let (r, s) = (plain("r"), plain("s"));
        demands.extend([r.times(&seal), seal.times(&s), r.times(&seal).plus(&s), seal]);
        for law in semiring::laws::ordered::<Demand>() {
            assert_eq!(law.counterexample(&demands), None, "{}", law.statement);
        }
    }
}
