//! Call by value, left to right.

use kit::print::brief;
use kit::{Diagnostic, Name, limits};
use properties::{SmallStep, Step, Stepped};

use super::{Atom, Fault, Lists, Rule, Term};
use crate::{Type, TypeError};

/// A term as its head and at most two arguments, if the head is an atom.
fn spine(term: &Term) -> Option<(Atom, Option<&Term>, Option<&Term>)> {
    let Term::App(last) = term else {
        return if let Term::Atom(head, _) = term { Some((*head, None, None)) } else { None };
    };
    match spine(&last.function)? {
        (head, None, _) => Some((head, Some(&last.argument), None)),
        (head, first, None) => Some((head, first, Some(&last.argument))),
        _ => None,
    }
}

/// `term` with the closed `value` for `x`, or nothing if `x` is not free in it.
fn substitute(term: &Term, x: Name, value: &Term) -> Option<Term> {
    match term {
        Term::Atom(atom, _) => (*atom == Atom::Var(x)).then(|| value.clone()),
        Term::Abs(abs) if abs.binder == x => None,
        Term::Abs(abs) => Some(abs.with_body(substitute(&abs.body, x, value)?)),
        Term::App(app) => {
            app.with_parts(substitute(&app.function, x, value), substitute(&app.argument, x, value))
        }
    }
}

impl SmallStep for Lists {
    fn step(&self, term: &Term) -> Stepped<Rule, Term> {
        let stuck =
            || Diagnostic::stuck(format!("no rule reduces `{}`", brief(term))).at(term.span());
        let app = match term {
            Term::Atom(Atom::Var(_), _) => return Err(stuck()),
            Term::Atom(..) | Term::Abs(_) => return Ok(None),
            Term::App(app) => app,
        };
        let (t, u) = (&app.function, &app.argument);
        if let Some(step) = self.step(t)? {
            return Ok(Some(within(step, |t| t.app(u.clone()))));
        }
        match self.step(u)? {
            Some(_) if self.rules.planted(Fault::ArgumentNotEvaluated) => return Err(stuck()),
            Some(step) => return Ok(Some(within(step, |u| t.clone().app(u)))),
            None => {}
        }
        let by = |rule, next| Ok(Some(Step { rule, redex: term.span(), next }));
        if let Term::Abs(abs) = t {
            let next = substitute(&abs.body, abs.binder, u);
            return by(Rule::Beta, next.unwrap_or_else(|| abs.body.clone()));
        }
        let planted = |fault| self.rules.planted(fault);
        match (spine(t).ok_or_else(stuck)?, spine(u)) {
            ((Atom::Cons, Some(_), None), _) if planted(Fault::ListIsNoValue) => Err(stuck()),
            ((Atom::Cons, _, None) | (Atom::Plus, None, _), _) => Ok(None),
            ((Atom::Hd, None, _), Some((Atom::Cons, Some(v), w)))
                if w.is_some() != planted(Fault::HdOfHalfACons) =>
            {
                by(Rule::Hd, v.clone())
            }
            ((Atom::Tl, None, _), Some((Atom::Cons, Some(v), Some(w)))) => {
                by(Rule::Tl, if planted(Fault::TlGivesHead) { v } else { w }.clone())
            }
            ((Atom::Hd | Atom::Tl, None, _), Some((Atom::Nil, None, _))) => {
                by(Rule::Error, Atom::Error.into())
            }
            (
                (Atom::Plus, Some(Term::Atom(Atom::Int(m), _)), None),
                Some((Atom::Int(n), None, _)),
            ) => by(Rule::Plus, Atom::Int(m.checked_add(n).ok_or_else(limits::overflow)?).into()),
            _ => Err(stuck()),
        }
    }

    /// The final `error` is allowed at every type.
    fn keeps_type(&self, reduct: &Term, ty: &Type) -> Result<(), TypeError> {
        match reduct {
            Term::Atom(Atom::Error, _) => Ok(()),
            _ => properties::Calculus::check_against(self, reduct, ty).map(drop),
        }
    }
}

/// A step in an evaluation context, which an error throws away.
fn within(step: Step<Rule, Term>, plug: impl FnOnce(Term) -> Term) -> Step<Rule, Term> {
    if step.rule == Rule::Error { step } else { step.within(plug) }
}
