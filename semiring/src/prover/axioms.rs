//! The equations that proofs appeal to.

use crate::Statement;

kit::named! {
    /// The reason for a step of a proof. Each may be used in either direction.
    pub enum Axiom {
        /// Sums may be regrouped.
        PlusAssociative = "plus-associative",
        /// Summands may be swapped.
        PlusCommutative = "plus-commutative",
        /// Adding `0` changes nothing.
        PlusIdentity = "plus-identity",
        /// A repeated summand counts once.
        PlusIdempotent = "plus-idempotent",
        /// Products may be regrouped.
        TimesAssociative = "times-associative",
        /// Factors may be swapped.
        TimesCommutative = "times-commutative",
        /// Multiplying by `1` changes nothing.
        TimesIdentity = "times-identity",
        /// A repeated factor counts once.
        TimesIdempotent = "times-idempotent",
        /// A product with `0` is `0`.
        ZeroAbsorbs = "zero-absorbs",
        /// A product distributes over a sum.
        Distributive = "distributive",
        /// A sum already holds the product of its summands.
        ProductBelowSum = "product-below-sum",
        /// The sum of two sets of labels is their union, and so is their product.
        Union = "union",
        /// Several steps of associativity and commutativity, taken together.
        Rearrange = "rearrange",
        /// The two sides are written alike.
        Reflexive = "reflexive",
    }
}

impl Axiom {
    /// The equations that state the axiom. The last three axioms are not single equations.
    pub fn equations(self) -> Vec<Statement> {
        let texts: &[&str] = match self {
            Axiom::PlusAssociative => &["(p + q) + r = p + (q + r)"],
            Axiom::PlusCommutative => &["p + q = q + p"],
            Axiom::PlusIdentity => &["p + 0 = p", "0 + p = p"],
            Axiom::PlusIdempotent => &["p + p = p"],
            Axiom::TimesAssociative => &["(p * q) * r = p * (q * r)"],
            Axiom::TimesCommutative => &["p * q = q * p"],
            Axiom::TimesIdentity => &["p * 1 = p", "1 * p = p"],
            Axiom::TimesIdempotent => &["p * p = p"],
            Axiom::ZeroAbsorbs => &["p * 0 = 0", "0 * p = 0"],
            Axiom::Distributive => &["r * (p + q) = r * p + r * q", "(p + q) * r = p * r + q * r"],
            Axiom::ProductBelowSum => &["p + q + p * q = p + q"],
            Axiom::Union | Axiom::Rearrange | Axiom::Reflexive => &[],
        };
        texts.iter().map(|text| text.parse().expect("the axioms are well formed")).collect()
    }

    /// Whether the axiom only moves operands about.
    pub(super) fn rearranges(self) -> bool {
        use Axiom::*;
        matches!(
            self,
            PlusAssociative | PlusCommutative | TimesAssociative | TimesCommutative | Rearrange
        )
    }
}
