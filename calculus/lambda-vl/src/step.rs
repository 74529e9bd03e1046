//! The small-step semantics of figure 4.2, taken literally: each step finds the redex from the
//! root, contracts it, and rebuilds the term around the result.

use kit::print::brief;
use kit::{Diagnostic, Name, limits};
use properties::{Refocus, Step, Stepped, Tree};

use crate::syntax::{Dialect, Form, Term};
use crate::{Fault, LambdaVl, Rule};

impl LambdaVl {
    /// ```text
    ///     t ⇝ t'
    /// ───────────────
    /// E[t] ⟶ E[t']
    /// ```
    pub(crate) fn evaluate(self, term: &Term) -> Stepped<Rule, Term> {
        if self.is_value(term) {
            return Ok(None);
        }
        if let Some(step) = self.contract(term)? {
            return Ok(Some(step));
        }
        let (index, hole) = self.hole(term).ok_or_else(|| stuck(term))?;
        let step = self.evaluate(hole)?.ok_or_else(|| stuck(term))?;
        Ok(Some(step.within(|next| term.with_child(index, next))))
    }

    pub(crate) fn is_value(self, term: &Term) -> bool {
        let computation = matches!(term.form(), Form::Computation(_));
        term.is_value() || computation && self.planted(Fault::ComputationIsValue)
    }

    /// The subterm in which evaluation may go on, and its index (definition 4.6.2).
    ///
    /// `E ::= [·] | E t | E.l | let [x] = E in t | E + t | n + E`
    pub(crate) fn hole(self, term: &Term) -> Option<(usize, &Term)> {
        match term.form() {
            Form::Let(..) if self.planted(Fault::NoLetContext) => None,
            Form::App(v, t) if self.planted(Fault::ArgumentContext) && v.is_value() => Some((1, t)),

            Form::Add(n, t) if matches!(n.form(), Form::Int(_)) => Some((1, t)),
            Form::App(t, _) | Form::Extract(t, _) | Form::Let(_, t, _) | Form::Add(t, _) => {
                Some((0, t))
            }
            _ => None,
        }
    }

    /// `t ⇝ t'`, or `None` if the term is not a redex.
    pub(crate) fn contract(self, term: &Term) -> Stepped<Rule, Term> {
        let reduct = match term.form() {
            Form::App(function, argument) => self.e_abs(function, argument),
            Form::Let(x, v, body) => self.e_clet(x.name, v, body),
            _ => self.contract_versioned(term)?,
        };
        Ok(reduct.map(|(rule, next)| Step { rule, redex: term.span(), next }))
    }

    /// `(λx.t) t' ⇝ [t'/x]t`  (E-ABS), with (▷var)
    fn e_abs(self, function: &Term, argument: &Term) -> Option<(Rule, Term)> {
        let Form::Abs(x, _, body) = function.form() else { return None };
        Some((Rule::EAbs, self.substitute(argument, x.name, body)))
    }

    /// `let [x] = v in t ⇝ (v ▷ [x])t`  (E-CLET)
    fn e_clet(self, x: Name, v: &Term, body: &Term) -> Option<(Rule, Term)> {
        Some((Rule::EClet, self.substitute(&self.unbox(v)?, x, body)))
    }

    /// What `v ▷ [x]` puts in place of `x`, if `v` is a versioned value.
    ///
    /// ```text
    /// ([t'] ▷ [x])t            = [t'/x]t               (▷□)
    /// ({l = t, … | lₖ} ▷ [x])t = [<l = t, … | lₖ>/x]t  (▷ver)
    /// ```
    pub fn unbox<D: Dialect>(self, v: &Term<D>) -> Option<Term<D>> {
        match v.form() {
            Form::Promote(_) if self.planted(Fault::CletKeepsBox) => Some(v.clone()),
            Form::Record(_) if self.planted(Fault::CletKeepsRecord) => Some(v.clone()),

            Form::Promote(t) => Some(t.clone()),
            Form::Record(fields) => Some(Form::Computation(fields.clone()).at(v.span())),
            _ => None,
        }
    }

    /// The rules that bind no variable, which every dialect has.
    ///
    /// ```text
    /// [t].l              ⇝ t@l     (E-EX1)
    /// {l = t, … | lₖ}.lᵢ ⇝ tᵢ@lᵢ   (E-EX2)
    /// <l = t, … | lₖ>    ⇝ tₖ@lₖ   (E-VERI)
    /// m + n              ⇝ the sum (E-ADD)
    /// ```
    pub fn contract_versioned<D: Dialect>(
        self,
        term: &Term<D>,
    ) -> Result<Option<(Rule, Term<D>)>, Diagnostic> {
        Ok(match term.form() {
            Form::Extract(v, l) => match v.form() {
                Form::Promote(t) if self.planted(Fault::Ex1KeepsDefaults) => {
                    Some((Rule::EEx1, t.clone()))
                }
                Form::Record(fields) if self.planted(Fault::Ex2TakesDefault) => {
                    Some((Rule::EEx2, self.overwrite(&fields.default().1, *l)))
                }

                Form::Promote(t) => Some((Rule::EEx1, self.overwrite(t, *l))),
                Form::Record(fields) => fields.get(*l).map(|t| (Rule::EEx2, self.overwrite(t, *l))),
                _ => None,
            },
            Form::Computation(fields) => match fields.default() {
                (_, t) if self.planted(Fault::VeriKeepsDefaults) => Some((Rule::EVeri, t.clone())),
                (l, t) => Some((Rule::EVeri, self.overwrite(t, *l))),
            },
            Form::Add(left, right) => match (left.form(), right.form()) {
                (Form::Int(m), Form::Int(n)) => {
                    let sum =
                        m.checked_add(*n).ok_or_else(|| limits::overflow().at(term.span()))?;
                    Some((Rule::EAdd, Form::Int(sum).into()))
                }
                _ => None,
            },
            _ => None,
        })
    }
}

impl Refocus<Term> for LambdaVl {
    fn blank() -> Term {
        Form::Int(0).into()
    }

    fn size(term: &Term) -> usize {
        term.size()
    }

    fn focus<'t>(&self, term: &'t Term) -> Option<(usize, &'t Term)> {
        // A faulty `E` can put its hole inside a redex, and `evaluate` contracts first.
        self.hole(term)
            .filter(|(_, t)| !self.is_value(t) && matches!(self.contract(term), Ok(None)))
    }

    fn reduct(&self, term: &Term) -> Result<Option<Term>, Diagnostic> {
        Ok(self.evaluate(term)?.map(|step| step.next))
    }
}

/// The error for a term that is not a value, not a redex, and has nothing to evaluate inside.
#[cold]
pub fn stuck<D: Dialect>(term: &Term<D>) -> Diagnostic {
    let error = match term.form() {
        Form::Var(x) => needs(*x),
        _ => Diagnostic::stuck(format!("no rule reduces `{}`", brief(term))),
    };
    error.at(term.span())
}

/// The error for a free variable in evaluation position.
pub(crate) fn needs(x: Name) -> Diagnostic {
    Diagnostic::stuck(format!("evaluation needs the free variable `{x}`"))
}
