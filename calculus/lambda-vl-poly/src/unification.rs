//! Unification as figure 4.2 prints it.
//!
//! No typing rule calls on it, and it compares grades as text, so it cannot find an instance such
//! as `r + s = {l1}`. The checker therefore has a unifier of its own, which is tested against this.

use kit::{Diagnostic, Name};
use semiring::Expr;

use crate::syntax::{Image, Substitution, Type};
use crate::{Fault, LambdaVlPoly, Rule};

/// The most rules in a derivation, and the most nodes in a type. Without an occurs check the rules
/// can go on for ever, and even with one a type can double at each variable.
const LIMIT: usize = 2_000;

/// Why there is no unifier.
pub(crate) enum Failure {
    /// No rule applies.
    Clash,
    Limit(Diagnostic),
}

fn within_limit(count: usize) -> Result<(), Failure> {
    let limit = || Diagnostic::limit(format!("unification went past {LIMIT} rules or nodes"));
    if count <= LIMIT { Ok(()) } else { Err(Failure::Limit(limit())) }
}

/// The nodes of a type, grades included.
pub(crate) fn nodes(a: &Type) -> usize {
    match a {
        Type::Arrow(a, b) => 1 + nodes(a) + nodes(b),
        Type::Box(r, a) => r.nodes().count() + nodes(a),
        Type::Int | Type::Var(_) => 1,
    }
}

/// `θ₁ ⊎ … ⊎ θₙ`: substitutions for one variable each, to be applied from left to right.
#[derive(Default)]
pub(crate) struct Unifier(pub(crate) Vec<Substitution>);

impl Unifier {
    pub(crate) fn on_type(&self, a: &Type) -> Result<Type, Failure> {
        let apply =
            |a: Type, theta: &Substitution| within_limit(nodes(&a)).map(|()| theta.on_type(&a));
        self.0.iter().try_fold(a.clone(), apply)
    }

    fn on_grade(&self, r: &Expr) -> Result<Expr, Failure> {
        let apply = |r: Expr, theta: &Substitution| {
            within_limit(r.nodes().count()).map(|()| theta.on_grade(&r))
        };
        self.0.iter().try_fold(r.clone(), apply)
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
    pub(crate) fn types(&mut self, left: &Type, right: &Type) -> Result<Unifier, Failure> {
        within_limit(self.rules.len().max(nodes(left)).max(nodes(right)))?;
        let calculus = self.calculus;
        let (rule, theta) = match (left, right) {
            (Type::Int, Type::Int) => (Rule::UCon, Unifier::default()),
            (Type::Var(a), Type::Var(b)) if a == b => (self.same(*a), Unifier::default()),
            (Type::Var(a), _) => return self.exists(*a, Image::Type(right.clone())),
            (Type::Arrow(a, b), Type::Arrow(a_, b_)) => {
                let first = self.types(a_, a)?;
                let second = match calculus.planted(Fault::UnifyForgets) {
                    true => self.types(b, b_)?,
                    false => self.types(&first.on_type(b)?, &first.on_type(b_)?)?,
                };
                (Rule::UArrow, first.then(second))
            }
            (Type::Box(_, a), Type::Box(_, a_)) if calculus.planted(Fault::UnifySkipsGrades) => {
                (Rule::UBox, self.types(a, a_)?)
            }
            (Type::Box(c, a), Type::Box(c_, a_)) => {
                let first = self.types(a, a_)?;
                let second = self.grades(&first.on_grade(c)?, &first.on_grade(c_)?)?;
                (Rule::UBox, first.then(second))
            }
            _ => return Err(Failure::Clash),
        };
        self.rules.push(rule);
        Ok(theta)
    }

    fn grades(&mut self, left: &Expr, right: &Expr) -> Result<Unifier, Failure> {
        let rule = match left {
            Expr::Var(r, _) if left == right => self.same(*r),
            Expr::Var(r, _) => return self.exists(*r, Image::Version(right.clone())),
            _ if left == right => Rule::USame,
            _ => return Err(Failure::Clash),
        };
        self.rules.push(rule);
        Ok(Unifier::default())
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
    fn exists(&mut self, variable: Name, image: Image) -> Result<Unifier, Failure> {
        let cyclic = self.calculus.rules.repaired() && image.mentions(variable);
        if !self.flexible.contains(&variable) || cyclic {
            return Err(Failure::Clash);
        }
        self.rules.push(Rule::UVarExists);
        Ok(Unifier(vec![Substitution(vec![(variable, image)])]))
    }
}
