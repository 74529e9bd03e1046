//! The two functions on terms of figure 4.2: substitution, and default version overwriting.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use kit::Name;
use semiring::Label;

use crate::syntax::{Dialect, Form, Pattern, Term, rename};
use crate::{Fault, LambdaVl};

impl LambdaVl {
    /// `[replacement/x]term`. Binders are renamed only where a variable would be captured.
    pub fn substitute<D: Dialect>(self, replacement: &Term<D>, x: Name, term: &Term<D>) -> Term<D> {
        Substitution { calculus: self, replacement, x, free: OnceCell::new() }.apply(term)
    }

    /// `term@l`: makes `l` the default of each computation that has it, outside all boxes.
    pub fn overwrite<D: Dialect>(self, term: &Term<D>, l: Label) -> Term<D> {
        match term.form() {
            _ if !term.has_computation() => term.clone(),
            Form::Abs(..) if self.planted(Fault::OverwriteSkipsAbs) => term.clone(),
            Form::Promote(_) if self.planted(Fault::OverwriteEntersBox) => {
                term.map(|t| self.overwrite(t, l))
            }
            Form::Extract(t, _) if self.planted(Fault::OverwriteRelabels) => {
                Form::Extract(self.overwrite(t, l), l).at(term.span())
            }

            Form::Promote(_) | Form::Record(_) => term.clone(),
            Form::Computation(fields) => match fields.with_default(l) {
                Some(fields) => Form::Computation(fields).at(term.span()),
                None => term.clone(),
            },
            _ => term.map(|t| self.overwrite(t, l)),
        }
    }
}

struct Substitution<'a, D: Dialect> {
    calculus: LambdaVl,
    replacement: &'a Term<D>,
    x: Name,
    /// The free variables of the replacement, which only an open term needs.
    free: OnceCell<BTreeSet<Name>>,
}

impl<D: Dialect> Substitution<'_, D> {
    fn apply(&self, term: &Term<D>) -> Term<D> {
        let planted = |fault| self.calculus.planted(fault);
        if !term.may_mention(self.x) && !planted(Fault::SubstIgnoresShadowing) {
            return term.clone();
        }
        match term.form() {
            Form::Computation(_) if planted(Fault::SubstSkipsComputation) => term.clone(),
            Form::Let(y, ..) if planted(Fault::SubstLetRecursive) && y.name == self.x => {
                term.clone()
            }

            Form::Var(y) if *y == self.x => self.replacement.clone(),
            Form::Abs(pattern, a, t) => {
                let (pattern, t) = self.under(pattern, t);
                Form::Abs(pattern, a.clone(), t).at(term.span())
            }
            Form::Let(y, t1, t2) => {
                let (y, t2) = self.under(y, t2);
                Form::Let(y, self.apply(t1), t2).at(term.span())
            }
            _ => term.map(|t| self.apply(t)),
        }
    }

    /// Substitutes in the `body` that `pattern` binds in.
    fn under<P: Pattern>(&self, pattern: &P, body: &Term<D>) -> (P, Term<D>) {
        let planted = |fault| self.calculus.planted(fault);
        match pattern.variable() {
            Some(y) if y == self.x && !planted(Fault::SubstIgnoresShadowing) => {
                (pattern.clone(), body.clone())
            }
            Some(y) if self.captures(y, body) && !planted(Fault::SubstCaptures) => {
                let (pattern, body) = rename::apart(pattern, body, self.free(), self.x);
                (pattern, self.apply(&body))
            }
            _ => (pattern.clone(), self.apply(body)),
        }
    }

    fn captures(&self, binder: Name, body: &Term<D>) -> bool {
        self.replacement.may_mention(binder)
            && body.may_mention(self.x)
            && self.free().contains(&binder)
    }

    fn free(&self) -> &BTreeSet<Name> {
        self.free.get_or_init(|| self.replacement.free_variables())
    }
}
