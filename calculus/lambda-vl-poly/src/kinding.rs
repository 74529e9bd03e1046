//! The kinding rules of figure 4.1.
//!
//! `Version` is the only coeffect and `Int` the only constructor, so (κAPP) and (κCo) have nothing
//! to decide, and only a variable can be ill kinded.

use kit::{Name, Span};
use semiring::Expr;

use crate::syntax::{Image, Kind, Substitution, Type};
use crate::{Fault, LambdaVlPoly, Rule};

/// `Σ`
pub(crate) type Sigma = [(Name, Kind)];

/// A variable that `Σ` does not bind at the kind it needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct IllKinded {
    pub(crate) variable: Name,
    pub(crate) needed: Kind,
    pub(crate) bound: Option<Kind>,
    pub(crate) span: Span,
}

type Kinded = Result<(), IllKinded>;

/// Whether `Σ ⊢ A : Type`, with no fault planted.
pub(crate) fn is_type(sigma: &Sigma, a: &Type) -> bool {
    LambdaVlPoly::PUBLISHED.kind_type(sigma, a, &mut |_| ()).is_ok()
}

impl Substitution {
    /// Whether it takes each of `variables` to something of the same kind in `sigma`.
    pub(crate) fn is_kinded(&self, variables: &Sigma, sigma: &Sigma) -> bool {
        variables.iter().all(|&(name, kind)| match (kind, self.get(name)) {
            (Kind::Type, Some(Image::Type(a))) => is_type(sigma, a),
            (Kind::Version, Some(Image::Version(r))) => {
                LambdaVlPoly::PUBLISHED.kind_grade(sigma, r, &mut |_| ()).is_ok()
            }
            _ => false,
        })
    }
}

impl LambdaVlPoly {
    /// `Σ ⊢ A : Type`. Each rule applied is shown to `by`.
    pub(crate) fn kind_type(self, sigma: &Sigma, a: &Type, by: &mut impl FnMut(Rule)) -> Kinded {
        let rule = match a {
            Type::Int => Rule::KTypes,
            Type::Var(name) => self.k_var(sigma, *name, Kind::Type, Span::NONE)?,
            Type::Arrow(a, b) => {
                self.kind_type(sigma, a, by)?;
                self.kind_type(sigma, b, by)?;
                Rule::KArrow
            }
            Type::Box(r, a) => {
                self.kind_grade(sigma, r, by)?;
                self.kind_type(sigma, a, by)?;
                Rule::KBox
            }
        };
        by(rule);
        Ok(())
    }

    /// `Σ ⊢ r : ↑Version`
    fn kind_grade(self, sigma: &Sigma, r: &Expr, by: &mut impl FnMut(Rule)) -> Kinded {
        for node in r.nodes() {
            by(match node {
                Expr::Constant(version) if version.is_bottom() => Rule::KZero,
                Expr::Constant(version) if version.labels().is_empty() => Rule::KOne,
                Expr::Constant(_) => Rule::KLabel,
                Expr::Var(name, span) => self.k_var(sigma, *name, Kind::Version, *span)?,
                Expr::Plus(..) | Expr::Times(..) => Rule::KOp,
            });
        }
        Ok(())
    }

    /// `Σ, α : κ ⊢ α : κ`  (κVAR)
    fn k_var(
        self,
        sigma: &Sigma,
        variable: Name,
        needed: Kind,
        span: Span,
    ) -> Result<Rule, IllKinded> {
        match sigma.iter().find(|(name, _)| *name == variable).map(|(_, kind)| *kind) {
            Some(_) if self.planted(Fault::KindIgnored) => Ok(Rule::KVar),
            Some(kind) if kind == needed => Ok(Rule::KVar),
            bound => Err(IllKinded { variable, needed, bound, span }),
        }
    }
}
