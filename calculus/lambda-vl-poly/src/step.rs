//! The small-step semantics of figure 4.4, taken literally. Substitution, `@l` and the rules that
//! bind no variable are λVL's.

use kit::Diagnostic;
use lambda_vl::shared::stuck;
use properties::{Refocus, Step, Stepped, Tree};

use crate::syntax::{Form, Pattern, Program, Term};
use crate::{Fault, LambdaVlPoly, Rule};

impl LambdaVlPoly {
    /// `t ⇝ t'`, among the definitions of `program`.
    pub(crate) fn evaluate(self, program: &Program, term: &Term) -> Stepped<Rule, Term> {
        if self.is_value(term) {
            return Ok(None);
        }
        if let Some(step) = self.contract(program, term)? {
            return Ok(Some(step));
        }
        let (index, inner) = self.congruence(term).ok_or_else(|| stuck(term))?;
        let step = self.evaluate(program, inner)?.ok_or_else(|| stuck(term))?;
        Ok(Some(step.within(|next| term.with_child(index, next))))
    }

    pub(crate) fn is_value(self, term: &Term) -> bool {
        term.is_value() || matches!(term.form(), Form::Var(_)) && self.planted(Fault::NameIsValue)
    }

    /// The subterm whose step is a step of the whole, and its index.
    ///
    /// ```text
    ///    t₁ ⇝ t₁'                t ⇝ t'                       t ⇝ t'
    /// ────────────── (APP)    ──────────── (RSTR)    ──────────────────────── (the repair)
    /// t₁ t₂ ⇝ t₁' t₂           t.l ⇝ t'.l            (λ[p].u) t ⇝ (λ[p].u) t'
    /// ```
    ///
    /// Without the repair, the argument of a box pattern steps only if it is a name.
    pub(crate) fn congruence(self, term: &Term) -> Option<(usize, &Term)> {
        match term.form() {
            Form::App(function, t) if matches!(function.form(), Form::Abs(p, ..) if p.unboxes) => {
                (self.rules.repaired() || matches!(t.form(), Form::Var(_))).then_some((1, t))
            }
            Form::Add(n, t) if matches!(n.form(), Form::Int(_)) => Some((1, t)),
            Form::App(t, _) | Form::Extract(t, _) | Form::Add(t, _) => Some((0, t)),
            _ => None,
        }
    }

    /// The step of a redex, or `None` if the term is not one.
    ///
    /// ```text
    /// (λp.t) t' ⇝ (t' ▷ p)t                  (Pβ)
    /// x         ⇝ λp₁. … λpₙ.t               (UNFOLD), given x p₁ … pₙ = t
    /// ```
    pub(crate) fn contract(self, program: &Program, term: &Term) -> Stepped<Rule, Term> {
        let reduct = match term.form() {
            Form::App(function, argument) => match function.form() {
                Form::Abs(p, _, body) => self.matched(argument, *p, body),
                _ => None,
            },
            Form::Var(x) if self.planted(Fault::UnfoldKeepsAnnotations) => {
                program.unfold(*x).map(|t| (Rule::Unfold, t.clone()))
            }
            Form::Var(x) => program.unfold(*x).map(|t| (Rule::Unfold, t.erased())),
            _ => self.shared.contract_versioned(term)?.map(|(rule, t)| (Rule::of(rule), t)),
        };
        Ok(reduct.map(|(rule, next)| Step { rule, redex: term.span(), next }))
    }

    /// `(t' ▷ p)t`, where that is defined.
    ///
    /// ```text
    /// (t' ▷ _)t                = t                       (▷_)
    /// (t' ▷ x)t                = [t'/x]t                 (▷var)
    /// ([t'] ▷ [p])t            = (t' ▷ p)t               (▷□)
    /// ({l = t, … | lₖ} ▷ [p])t = (<l = t, … | lₖ> ▷ p)t  (▷ver)
    /// ```
    pub(crate) fn matched(self, argument: &Term, p: Pattern, body: &Term) -> Option<(Rule, Term)> {
        let (rule, content) = match argument.form() {
            _ if !p.unboxes => (Rule::BetaVar, argument.clone()),
            Form::Record(_) => (Rule::BetaVer, self.shared.unbox(argument)?),
            _ => (Rule::BetaBox, self.shared.unbox(argument)?),
        };
        Some(match p.variable {
            None if self.planted(Fault::WildKeepsArgument) => (Rule::BetaWild, content),
            None => (Rule::BetaWild, body.clone()),
            Some(x) => (rule, self.shared.substitute(&content, x, body)),
        })
    }
}

/// The rules, among the definitions of a program.
pub(crate) struct Among<'a> {
    pub(crate) rules: LambdaVlPoly,
    pub(crate) program: &'a Program,
}

impl Refocus<Term> for Among<'_> {
    fn blank() -> Term {
        Form::Int(0).into()
    }

    fn size(term: &Term) -> usize {
        term.size()
    }

    fn focus<'t>(&self, term: &'t Term) -> Option<(usize, &'t Term)> {
        let (index, inner) = self.rules.congruence(term)?;
        // Without the repair, an argument that is a name takes one step and no more.
        let stops =
            index == 1 && matches!(term.form(), Form::App(..)) && !self.rules.rules.repaired();
        (!stops && !self.rules.is_value(inner)).then_some((index, inner))
    }

    fn reduct(&self, term: &Term) -> Result<Option<Term>, Diagnostic> {
        Ok(self.rules.evaluate(self.program, term)?.map(|step| step.next.erased()))
    }
}
