//! A checker for the steps of a proof, which shares nothing with the provers.
//!
//! A step is right if its two sides differ by the order and grouping of operands and by uses of the
//! step's own axiom.

use semiring::{Axiom, Expr, Semiring, Version};

/// An expression up to associativity and commutativity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Flat {
    Constant(Version),
    Var(String),
    Chain(Operator, Vec<Flat>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Plus,
    Times,
}

pub(crate) fn follows(before: &Expr, axiom: Axiom, after: &Expr) -> bool {
    let (before, after) = (flat(before, axiom), flat(after, axiom));
    before == after || axiom == Axiom::ProductBelowSum && differ_by_products(&before, &after)
}

/// The normal form under `axiom`, for those axioms that have one.
fn flat(expr: &Expr, axiom: Axiom) -> Flat {
    match expr {
        Expr::Constant(version) => Flat::Constant(version.clone()),
        Expr::Var(name, _) => Flat::Var(name.to_string()),
        Expr::Plus(a, b) => chain(Operator::Plus, vec![flat(a, axiom), flat(b, axiom)], axiom),
        Expr::Times(a, b) if axiom == Axiom::Distributive => {
            let [a, b] = [a, b].map(|side| operands(&flat(side, axiom), Operator::Plus));
            let times =
                |a: &Flat, b: &Flat| chain(Operator::Times, vec![a.clone(), b.clone()], axiom);
            chain(
                Operator::Plus,
                a.iter().flat_map(|a| b.iter().map(|b| times(a, b))).collect(),
                axiom,
            )
        }
        Expr::Times(a, b) => chain(Operator::Times, vec![flat(a, axiom), flat(b, axiom)], axiom),
    }
}

fn operands(flat: &Flat, operator: Operator) -> Vec<Flat> {
    match flat {
        Flat::Chain(own, operands) if *own == operator => operands.clone(),
        _ => vec![flat.clone()],
    }
}

fn chain(operator: Operator, parts: Vec<Flat>, axiom: Axiom) -> Flat {
    let mut parts: Vec<_> = parts.iter().flat_map(|part| operands(part, operator)).collect();
    parts.sort();
    let zero = Flat::Constant(Version::BOTTOM);
    let unit =
        if operator == Operator::Plus { zero.clone() } else { Flat::Constant(Version::EMPTY) };
    match (axiom, operator) {
        (Axiom::PlusIdentity, Operator::Plus) | (Axiom::TimesIdentity, Operator::Times) => {
            parts.retain(|part| *part != unit);
        }
        (Axiom::PlusIdempotent, Operator::Plus) | (Axiom::TimesIdempotent, Operator::Times) => {
            parts.dedup();
        }
        (Axiom::ZeroAbsorbs, Operator::Times) if parts.contains(&zero) => return zero,
        (Axiom::Union, _) => parts.dedup_by(|next, first| match (first, next) {
            (Flat::Constant(first), Flat::Constant(next)) if !first.is_bottom() => {
                *first = first.plus(next);
                true
            }
            _ => false,
        }),
        _ => {}
    }
    match parts.len() {
        0 => unit,
        1 => parts.remove(0),
        _ => Flat::Chain(operator, parts),
    }
}

/// Whether, at one place, one side has summands more that are products of the other's summands.
fn differ_by_products(a: &Flat, b: &Flat) -> bool {
    [Operator::Plus, Operator::Times].into_iter().any(|operator| {
        let (a, b) = (operands(a, operator), operands(b, operator));
        let (only_a, only_b) = (without(&a, &b), without(&b, &a));
        let sum = operator == Operator::Plus;
        match (only_a.as_slice(), only_b.as_slice()) {
            ([x], [y]) => a.len() > 1 && differ_by_products(x, y),
            ([], more) => sum && more.iter().all(|extra| is_product_of(extra, &a)),
            (more, []) => sum && more.iter().all(|extra| is_product_of(extra, &b)),
            _ => false,
        }
    })
}

fn is_product_of(product: &Flat, summands: &[Flat]) -> bool {
    fn splits(factors: &[Flat], summands: &[Flat]) -> bool {
        let Some(first) = factors.first() else { return true };
        let takes = |summand: &Flat| {
            let own = operands(summand, Operator::Times);
            own.contains(first)
                && without(&own, factors).is_empty()
                && splits(&without(factors, &own), summands)
        };
        let inner_sum =
            matches!(first, Flat::Chain(_, inner) if without(inner, summands).is_empty());
        summands.iter().any(takes) || inner_sum && splits(&factors[1..], summands)
    }

    splits(&operands(product, Operator::Times), summands)
}

/// The difference of two multisets.
fn without(all: &[Flat], some: &[Flat]) -> Vec<Flat> {
    let mut rest = all.to_vec();
    for one in some {
        if let Some(index) = rest.iter().position(|other| other == one) {
            rest.remove(index);
        }
    }
    rest
}

#[test]
fn a_step_under_the_wrong_axiom_is_refused() {
    let follows = |before: &str, axiom, after: &str| {
        follows(&before.parse().unwrap(), axiom, &after.parse().unwrap())
    };
    assert!(follows("r * (p + q + q * p)", Axiom::ProductBelowSum, "(p + q) * r"));
    assert!(!follows("p + q + p * r", Axiom::ProductBelowSum, "p + q"));
    assert!(!follows("p + p", Axiom::Rearrange, "p"));
    assert!(!follows("p * p", Axiom::PlusIdempotent, "p"));
    assert!(!follows("0 + {l1}", Axiom::Union, "{l1}"));
}
