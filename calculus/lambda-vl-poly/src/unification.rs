//! Unification as figure 4.2 prints it.
//!
//! No typing rule calls on it, and it compares grades as text, so it cannot find an instance such
//! as `r + s = {l1}`. The checker therefore has a unifier of its own, which is tested against this.

use kit::Name;
use semiring::Expr;

use crate::syntax::{Image, Substitution, Type};
use crate::{Fault, LambdaVlPoly, Rule};

/// `θ₁ ⊎ … ⊎ θₙ`: substitutions for one variable each, to be applied from left to right.
#[derive(Default)]
pub(crate) struct Unifier(pub(crate) Vec<Substitution>);

impl Unifier {
    pub(crate) fn on_type(&self, a: &Type) -> Type {
        self.0.iter().fold(a.clone(), |a, theta| theta.on_type(&a))
    }

    fn on_grade(&self, r: &Expr) -> Expr {
        self.0.iter().fold(r.clone(), |r, theta| theta.on_grade(&r))
    }

    fn then(mut self, next: Unifier) -> Unifier {
        self.0.extend(next.0);
        self
    }
}

/// The judgment `Σ ⊢ A ∼ B ▷ θ`, on well-kinded types.
pub(crate) struct Unification<'a> {
    pub(crate) calculus: LambdaVlPoly,
    /// The variables that `Σ` marks with `∃`.
    pub(crate) flexible: &'a [Name],
    /// The rules applied so far.
    pub(crate) rules: Vec<Rule>,
}

impl Unification<'_> {
    /// ```text
    /// A' ∼ A ▷ θ₁    θ₁B ∼ θ₁B' ▷ θ₂           A ∼ A' ▷ θ₁    θ₁c ∼ θ₁c' ▷ θ₂
    /// ────────────────────────────── (U→)     ────────────────────────────── (U□)
    ///   A → B ∼ A' → B' ▷ θ₁ ⊎ θ₂               □c A ∼ □c' A' ▷ θ₁ ⊎ θ₂
    /// ```
    pub(crate) fn types(&mut self, left: &Type, right: &Type) -> Option<Unifier> {
        let calculus = self.calculus;
        let (rule, theta) = match (left, right) {
            (Type::Int, Type::Int) => (Rule::UCon, Unifier::default()),
            (Type::Var(a), Type::Var(b)) if a == b => (self.same(*a), Unifier::default()),
            (Type::Var(a), _) => return self.exists(*a, Image::Type(right.clone())),
            (Type::Arrow(a, b), Type::Arrow(a_, b_)) => {
                let first = self.types(a_, a)?;
                let second = match calculus.planted(Fault::UnifyForgets) {
                    true => self.types(b, b_)?,
                    false => self.types(&first.on_type(b), &first.on_type(b_))?,
                };
                (Rule::UArrow, first.then(second))
            }
            (Type::Box(_, a), Type::Box(_, a_)) if calculus.planted(Fault::UnifySkipsGrades) => {
                (Rule::UBox, self.types(a, a_)?)
            }
            (Type::Box(c, a), Type::Box(c_, a_)) => {
                let first = self.types(a, a_)?;
                let second = self.grades(&first.on_grade(c), &first.on_grade(c_))?;
                (Rule::UBox, first.then(second))
            }
            _ => return None,
        };
        self.rules.push(rule);
        Some(theta)
    }

    fn grades(&mut self, left: &Expr, right: &Expr) -> Option<Unifier> {
        let rule = match left {
            Expr::Var(r, _) if left == right => self.same(*r),
            Expr::Var(r, _) => return self.exists(*r, Image::Version(right.clone())),
            _ if left == right => Rule::USame,
            _ => return None,
        };
        self.rules.push(rule);
        Some(Unifier::default())
    }

    /// (UVAR=) for a rigid variable, and otherwise (U=).
    fn same(&self, variable: Name) -> Rule {
        if self.flexible.contains(&variable) { Rule::USame } else { Rule::UVarSame }
    }

    /// ```text
    /// Σ ⊢ A : κ    (α : ∃κ) ∈ Σ
    /// ───────────────────────── (UVAR∃)
    ///     Σ ⊢ α ∼ A ▷ α ↦ A
    /// ```
    ///
    /// The repair kinds `A` in `Σ` without `α`, as (EXT) of definition 4.3.2 does.
    fn exists(&mut self, variable: Name, image: Image) -> Option<Unifier> {
        let cyclic = self.calculus.rules.repaired() && image.mentions(variable);
        if !self.flexible.contains(&variable) || cyclic {
            return None;
        }
        self.rules.push(Rule::UVarExists);
        Some(Unifier(vec![Substitution(vec![(variable, image)])]))
    }
}
