//! Figures 2 and 3 a second time, as relations, with nothing taken from inference.
//!
//! No fault can be planted here. [`validate`] holds a derivation to these rules, and [`Search`]
//! finds by brute force everything that they derive.

mod search;
mod validate;

use smallvec::{SmallVec, smallvec};

pub(crate) use self::search::Search;
pub(crate) use self::validate::validate;
use crate::code::{Expr, Use, Var};
use crate::syntax::Callee;
use crate::types::Type;

/// Each variable of a context with the number of its aspect, in order.
type Gamma = SmallVec<[(Var, u8); 8]>;

/// What the rule for `expr` concludes from these premises, if it applies to them.
fn conclusion(expr: &Expr, premises: &[&Gamma], signatures: &[Vec<u8>]) -> Option<Gamma> {
    match (expr, premises) {
        (Expr::Var(x), []) => Some(smallvec![(x.var, 2)]),
        (Expr::Call(callee, xs), []) => {
            let aspects: &[u8] = match callee {
                Callee::True | Callee::False | Callee::Nil => &[],
                Callee::Fst | Callee::Snd => &[2],
                Callee::Tensor => &[2, 2],
                Callee::Cons => &[2, 2, 1],
                Callee::Defined(f) => &signatures[*f],
            };
            xs.iter().zip(aspects).try_fold(Gamma::new(), |gamma, (x, &i)| extended(gamma, x, i))
        }
        (Expr::Let(x, ..), [gamma1, body]) => {
            let (gamma2, i) = bound(body, &[*x])?;
            let either = common(gamma1, &gamma2).all(|(j, _)| j == 3);
            let or = i == 3 && common(gamma1, &gamma2).all(|(j, k)| j >= 2 && k >= 2);
            (either || or).then(|| meet(&power(gamma1, i), &gamma2))
        }
        (Expr::If(x, ..), [gamma1, gamma2]) => extended(meet(gamma1, gamma2), x, 3),
        (Expr::Pair(..), [gamma1, gamma2]) => {
            common(gamma1, gamma2).all(|(j, k)| j >= 2 && k >= 2).then(|| meet(gamma1, gamma2))
        }
        (Expr::Split(x, parts, _), [body]) => {
            let (gamma, i) = bound(body, parts)?;
            extended(gamma, x, i)
        }
        (Expr::Match(x, _, cell, _), [gamma1, body]) => {
            let (gamma2, i) = bound(body, cell)?;
            extended(meet(gamma1, &gamma2), x, i)
        }
        _ => None,
    }
}

/// What RAISE concludes, if it applies.
fn raised(gamma: &Gamma, ty: &Type) -> Option<Gamma> {
    ty.is_heap_free().then(|| power(gamma, 3))
}

/// What DROP concludes by lowering one aspect by one.
fn dropped(gamma: &Gamma) -> impl Iterator<Item = Gamma> {
    (0..gamma.len()).filter(|&place| gamma[place].1 > 1).map(|place| {
        let mut lower = gamma.clone();
        lower[place].1 -= 1;
        lower
    })
}

/// `Γ[x]`
fn aspect(gamma: &Gamma, x: Var) -> Option<u8> {
    gamma.binary_search_by_key(&x, |&(z, _)| z).ok().map(|place| gamma[place].1)
}

/// `Γ, x :ⁱ A`, which needs `x` to be new.
fn extended(gamma: Gamma, x: &Use, i: u8) -> Option<Gamma> {
    aspect(&gamma, x.var).is_none().then(|| meet(&gamma, &smallvec![(x.var, i)]))
}

/// Reads a context as `Γ, x₁ :ⁱ¹ A₁, …`, and gives `Γ` and `min(i₁, …)`.
fn bound(gamma: &Gamma, xs: &[Var]) -> Option<(Gamma, u8)> {
    let least = xs.iter().try_fold(3, |least, &x| Some(aspect(gamma, x)?.min(least)))?;
    Some((gamma.iter().copied().filter(|(z, _)| !xs.contains(z)).collect(), least))
}

/// `Γⁱ`
fn power(gamma: &Gamma, i: u8) -> Gamma {
    gamma.iter().map(|&(z, j)| (z, if j == 2 { i } else { j })).collect()
}

/// `Γ₁ ∧ Γ₂`
fn meet(gamma1: &Gamma, gamma2: &Gamma) -> Gamma {
    let mut gamma = Gamma::from_iter(gamma1.iter().chain(gamma2).copied());
    gamma.sort();
    gamma.dedup_by_key(|&mut (z, _)| z);
    gamma
}

/// `(Γ₁[z], Γ₂[z])` for each `z ∈ |Γ₁| ∩ |Γ₂|`.
fn common(gamma1: &Gamma, gamma2: &Gamma) -> impl Iterator<Item = (u8, u8)> {
    gamma1.iter().filter_map(|&(z, j)| Some((j, aspect(gamma2, z)?)))
}
