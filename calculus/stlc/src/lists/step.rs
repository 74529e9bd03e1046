//! Call by value, left to right.

use kit::print::brief;
use kit::{Diagnostic, Name, limits};
use properties::{Calculus, SmallStep, Step, Stepped};

use super::syntax::Const::{self, Cons, Hd, Int, Nil, Plus, Tl};
use super::syntax::{Kind, Term};
use super::{Fault, Lists, Rule};
use crate::{Type, TypeError};

impl SmallStep for Lists {
    fn step(&self, term: &Term) -> Stepped<Rule, Term> {
        let (t, u) = match &term.kind {
            Kind::App(app) => &**app,
            Kind::Var(_) => return Err(stuck(term)),
            _ => return Ok(None),
        };
        match self.step(t)? {
            Some(step) if step.rule == Rule::Error => return Ok(Some(step)),
            Some(step) => return Ok(Some(step.within(|t| t.app(u.clone())))),
            None => {}
        }
        match self.step(u)? {
            Some(_) if self.rules.planted(Fault::ArgumentNotEvaluated) => Err(stuck(term)),
            Some(step) if step.rule == Rule::Error => Ok(Some(step)),
            Some(step) => Ok(Some(step.within(|u| t.clone().app(u)))),
            None => self.apply(term, t, u),
        }
    }

    /// The final `error` is allowed at every type.
    fn keeps_type(&self, reduct: &Term, ty: &Type) -> Result<(), TypeError> {
        if reduct.kind == Kind::Error { Ok(()) } else { self.check_against(reduct, ty).map(drop) }
    }
}

impl Lists {
    /// The step of `term`, which applies the value `t` to the value `u`.
    fn apply(&self, term: &Term, t: &Term, u: &Term) -> Stepped<Rule, Term> {
        let planted = |fault| self.rules.planted(fault);
        let by = |rule, next| Ok(Some(Step { rule, redex: term.span, next }));
        if let Kind::Abs(abs) = &t.kind {
            return by(Rule::Beta, substitute(&abs.2, abs.0, u).unwrap_or_else(|| abs.2.clone()));
        }
        match (spine(t).ok_or_else(|| stuck(term))?, spine(u)) {
            ((Cons, Some(_), None), _) if planted(Fault::ListIsNoValue) => Err(stuck(term)),
            ((Cons, _, None) | (Plus, None, _), _) => Ok(None),
            ((Hd, None, _), Some((Cons, Some(v), w)))
                if w.is_some() != planted(Fault::HdOfHalfACons) =>
            {
                by(Rule::Hd, v.clone())
            }
            ((Tl, None, _), Some((Cons, Some(v), Some(w)))) => {
                by(Rule::Tl, if planted(Fault::TlGivesHead) { v } else { w }.clone())
            }
            ((Hd | Tl, None, _), Some((Nil, None, _))) => by(Rule::Error, Term::new(Kind::Error)),
            ((Plus, Some(m), None), Some((Int(n), None, _))) => {
                let Kind::Const(Int(m)) = m.kind else { return Err(stuck(term)) };
                let sum = m.checked_add(n).ok_or_else(limits::overflow)?;
                by(Rule::Plus, Term::new(Kind::Const(Int(sum))))
            }
            _ => Err(stuck(term)),
        }
    }
}

fn stuck(term: &Term) -> Diagnostic {
    Diagnostic::stuck(format!("no rule reduces `{}`", brief(term))).at(term.span)
}

/// A term as a constant and at most two arguments, if it is that.
fn spine(term: &Term) -> Option<(Const, Option<&Term>, Option<&Term>)> {
    match &term.kind {
        Kind::Const(head) => Some((*head, None, None)),
        Kind::App(app) => match spine(&app.0)? {
            (head, None, _) => Some((head, Some(&app.1), None)),
            (head, first, None) => Some((head, first, Some(&app.1))),
            _ => None,
        },
        _ => None,
    }
}

/// `term` with the closed value `v` for `x`, or nothing if `x` is not free in it.
fn substitute(term: &Term, x: Name, v: &Term) -> Option<Term> {
    match &term.kind {
        Kind::Var(y) if *y == x => Some(v.clone()),
        Kind::Abs(abs) if abs.0 != x => {
            substitute(&abs.2, x, v).map(|body| Term::abs(abs.0, abs.1, body))
        }
        Kind::App(app) => match (substitute(&app.0, x, v), substitute(&app.1, x, v)) {
            (None, None) => None,
            (t, u) => {
                Some(t.unwrap_or_else(|| app.0.clone()).app(u.unwrap_or_else(|| app.1.clone())))
            }
        },
        _ => None,
    }
}
