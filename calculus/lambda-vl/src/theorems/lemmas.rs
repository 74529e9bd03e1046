//! The lemmas of appendix A.2 about contexts, for any types and any semiring.
//!
//! The operations are partial. An equation is read as: if its left side is defined, then so is its
//! right side, and the two are equal.

use std::fmt::Display;

use properties::{Stop, Verdict, ensure};
use semiring::Semiring;

use crate::Context;

/// What a context needs of its types in order to be compared and shown.
pub trait Shown: Clone + Eq + Display {}

impl<T: Clone + Eq + Display> Shown for T {}

/// Lemma A.2.2: `Γ₁ = Γ₁|Γ₂ + Γ₁|¬Γ₂`.
pub fn collapse<A: Shown, R: Shown + Semiring>([g1, g2]: &[Context<A, R>; 2]) -> Verdict {
    equal("collapse", Some(g1.clone()), g1.within(g2).plus(&g1.outside(g2)))
}

/// Lemma A.2.3, where `x` is the one assumption `x : A`.
///
/// ```text
/// (Γ₁, x, Γ₂) + Γ₃    = (Γ₁ + Γ₃|Γ₁), x, (Γ₂ + Γ₃|¬Γ₁)                       (1)
/// Γ₁ + (Γ₃, x, Γ₄)    = (Γ₁|¬Γ₄ + Γ₃), x, (Γ₁|Γ₄ + Γ₄)                       (2)
/// (Γ₁, Γ₂) + (Γ₃, Γ₄) = (Γ₁ + Γ₃|Γ₁ + Γ₄|Γ₁), (Γ₂ + Γ₃|¬Γ₁ + Γ₄|¬Γ₁)         (3)
/// ```
pub fn shuffle<A: Shown, R: Shown + Semiring>([g1, g2, g3, g4, x]: &[Context<A, R>; 5]) -> Verdict {
    properties::given(x.entries().len() == 1 && !x.is_versioned(), "not one linear assumption")?;
    let around = |before: Option<Context<A, R>>, after: Option<_>| before?.comma(x)?.comma(&after?);
    let first = || around(Some(g1.clone()), Some(g2.clone()))?.plus(g3);
    let second = || g1.plus(&around(Some(g3.clone()), Some(g4.clone()))?);
    let third = || g1.comma(g2)?.plus(&g3.comma(g4)?);
    let shuffled = || {
        let shared = Context::sum([g1, &g3.within(g1), &g4.within(g1)])?;
        shared.comma(&Context::sum([g2, &g3.outside(g1), &g4.outside(g1)])?)
    };
    all([
        equal("(1)", first(), around(g1.plus(&g3.within(g1)), g2.plus(&g3.outside(g1)))),
        equal("(2)", second(), around(g1.outside(g4).plus(g3), g1.within(g4).plus(g4))),
        equal("(3)", third(), shuffled()),
    ])
}

/// Lemma A.2.4: for some `Γ` and `Γ'`, `⋃ᵢ (Γᵢ, Γ'ᵢ) = Γ, Γ'` and `⋃ᵢ (Γᵢ + Γ'ᵢ) = Γ + Γ'`.
///
/// The witnesses tried are `Γ`, all that concerns the variables of any `Γᵢ`, and `Γ'`, the rest.
pub fn composition<A: Shown, R: Shown + Semiring>(pairs: &[[Context<A, R>; 2]]) -> Verdict {
    let total = |join: &dyn Fn(_, _) -> Option<Context<A, R>>| {
        pairs.iter().try_fold(Context::EMPTY, |sum, [g, g_]| sum.plus(&join(g, g_)?))
    };
    let whole = total(&Context::comma).ok_or(Stop::Discard(UNDEFINED))?;
    let firsts = pairs.iter().flat_map(|[g, _]| g.entries()).cloned().collect();
    let (g, g_) = (whole.within(&firsts), whole.outside(&firsts));
    equal("comma", Some(whole), g.comma(&g_))?;
    equal("plus", g.plus(&g_), total(&Context::plus))
}

/// Lemma A.2.5: `⋃ᵢ (rᵢ · Γ) = (Σᵢ rᵢ) · Γ`, for one grade or more.
pub fn distribution<A: Shown, R: Shown + Semiring>(g: &Context<A, R>, grades: &[R]) -> Verdict {
    properties::given(!grades.is_empty(), "no grade")?;
    let each = grades.iter().try_fold(Context::EMPTY, |sum, r| sum.plus(&g.scaled(r)?));
    equal("distribution", each, g.scaled(&R::sum(grades.iter().cloned())))
}

/// Lemma A.2.6: for disjoint `Γ₁` and `Γ₂`,
/// `Γ₁ + Δ + Γ₂ = (Γ₁ + Δ|Γ₁), Δ|¬(Γ₁, Γ₂), (Γ₂ + Δ|Γ₂)`.
pub fn disjoint_collapse<A: Shown, R: Shown + Semiring>(
    [g1, d, g2]: &[Context<A, R>; 3],
) -> Verdict {
    let both = g1.comma(g2).ok_or(Stop::Discard("not disjoint"))?;
    let right =
        || g1.plus(&d.within(g1))?.comma(&d.outside(&both))?.comma(&g2.plus(&d.within(g2))?);
    equal("collapse", Context::sum([g1, d, g2]), right())
}

const UNDEFINED: &str = "the left side is not defined";

fn equal<A: Shown, R: Shown>(
    kind: &str,
    left: Option<Context<A, R>>,
    right: Option<Context<A, R>>,
) -> Verdict {
    let left = left.ok_or(Stop::Discard(UNDEFINED))?;
    ensure(right.as_ref() == Some(&left), || {
        Stop::violated(kind, "the two sides differ")
            .with("left", &left)
            .with("right", right.map_or("not defined".to_owned(), |right| right.to_string()))
    })
}

/// Several equations of one lemma. It was tested if any of them was.
fn all<const N: usize>(equations: [Verdict; N]) -> Verdict {
    let mut tested =
        equations.into_iter().filter(|it| !matches!(it, Err(Stop::Discard(_)))).peekable();
    properties::given(tested.peek().is_some(), UNDEFINED)?;
    tested.collect()
}
