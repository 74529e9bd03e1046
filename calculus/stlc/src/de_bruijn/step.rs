//! Shifting, substitution and parallel reduction. Each gives `None` for a term that it leaves alone.

use kit::print::brief;
use kit::{Diagnostic, limits};
use properties::{Input, Rules, SmallStep, Step, Stepped};

use super::{Atom, DeBruijn, Fault, Rule, Term};

type Changed = Result<Option<Term>, Diagnostic>;

struct Reducer {
    rules: Rules<Fault>,
    /// The nodes shifted so far. One parallel step can take exponential time, so they are limited.
    shifted: usize,
}

impl Reducer {
    /// `↑ᵈ t`.
    fn shift(&mut self, d: i64, t: &Term) -> Result<Term, Diagnostic> {
        self.shifted = self.shifted.saturating_add(t.size());
        limits::nodes(t.size().max(self.shifted / 16))?;
        Ok(self.shift_from(0, d, t).unwrap_or_else(|| t.clone()))
    }

    fn shift_from(&self, cutoff: i64, d: i64, t: &Term) -> Option<Term> {
        match t {
            Term::Atom(Atom::Var(n), _) => {
                let moves = match self.rules.fault {
                    Some(Fault::ShiftVarNone) => false,
                    Some(Fault::ShiftVarAll) => true,
                    Some(Fault::ShiftVarLeq) => *n > cutoff,
                    _ => *n >= cutoff,
                };
                moves.then(|| Atom::Var(n.saturating_add(d)).into())
            }
            Term::Atom(..) => None,
            Term::Abs(abs) => {
                let cutoff = cutoff + i64::from(!self.rules.planted(Fault::ShiftAbsNoIncr));
                Some(abs.with_body(self.shift_from(cutoff, d, &abs.body)?))
            }
            Term::App(app) => app.with_parts(
                self.shift_from(cutoff, d, &app.function),
                self.shift_from(cutoff, d, &app.argument),
            ),
        }
    }

    /// `[n ↦ ↑ᵈ s] t`. The shifts that are owed to λs are made only where `s` is put.
    fn subst(&mut self, n: i64, d: i64, s: &Term, t: &Term) -> Changed {
        Ok(match t {
            Term::Atom(Atom::Var(m), _) => {
                let replaced = match self.rules.fault {
                    Some(Fault::SubstVarAll) => true,
                    Some(Fault::SubstVarNone) => false,
                    _ => *m == n,
                };
                replaced.then(|| self.shift(d, s)).transpose()?
            }
            Term::Atom(..) => None,
            Term::Abs(abs) => {
                let n = n + i64::from(!self.rules.planted(Fault::SubstAbsNoIncr));
                let d = d + i64::from(!self.rules.planted(Fault::SubstAbsNoShift));
                self.subst(n, d, s, &abs.body)?.map(|body| abs.with_body(body))
            }
            Term::App(app) => app.with_parts(
                self.subst(n, d, s, &app.function)?,
                self.subst(n, d, s, &app.argument)?,
            ),
        })
    }

    /// `↑⁻¹ ([0 ↦ ↑¹ s] t)`.
    fn subst_top(&mut self, s: &Term, t: &Term) -> Result<Term, Diagnostic> {
        let (up, down) = match self.rules.fault {
            Some(Fault::SubstTopNoShift) => (0, 0),
            Some(Fault::SubstTopNoShiftBack) => (1, 0),
            _ => (1, -1),
        };
        let substituted = self.subst(0, up, s, t)?;
        self.shift(down, substituted.as_ref().unwrap_or(t))
    }

    /// `t ⇒ t′`.
    fn step(&mut self, t: &Term) -> Changed {
        let app = match t {
            Term::Atom(..) => return Ok(None),
            Term::Abs(abs) => return Ok(self.step(&abs.body)?.map(|body| abs.with_body(body))),
            Term::App(app) => app,
        };
        let argument = self.step(&app.argument)?;
        let Term::Abs(abs) = &app.function else {
            return Ok(app.with_parts(self.step(&app.function)?, argument));
        };
        let body = self.step(&abs.body)?;
        let (s, t) =
            (argument.as_ref().unwrap_or(&app.argument), body.as_ref().unwrap_or(&abs.body));
        self.subst_top(s, t).map(Some)
    }
}

impl SmallStep for DeBruijn {
    /// A closed normal form is a value: a λ or a Boolean.
    fn step(&self, term: &Term) -> Stepped<Rule, Term> {
        let next = Reducer { rules: self.rules, shifted: 0 }.step(term)?;
        let rule = match (term, &next) {
            (Term::Abs(_) | Term::Atom(Atom::Bool(_), _), None) => return Ok(None),
            (_, None) => {
                let message = format!("`{}` is a normal form, and no value", brief(term));
                return Err(Diagnostic::stuck(message).at(term.span()));
            }
            (Term::App(app), _) if matches!(app.function, Term::Abs(_)) => Rule::Beta,
            (Term::App(_), _) => Rule::Parts,
            _ => Rule::Under,
        };
        Ok(next.map(|next| Step { rule, redex: term.span(), next }))
    }
}
