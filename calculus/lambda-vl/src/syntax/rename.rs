//! α-conversion.

use std::collections::BTreeSet;

use kit::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Dialect, Form, Pattern, Term};

/// The same `pattern` and `body`, but with no binder in `avoided`, and no new one called `spared`.
///
/// Renaming all the binders in one walk keeps a long chain of them from taking quadratic time.
pub(crate) fn apart<P: Pattern, D: Dialect>(
    pattern: &P,
    body: &Term<D>,
    avoided: &BTreeSet<Name>,
    spared: Name,
) -> (P, Term<D>) {
    let used = FxHashSet::from_iter([spared]);
    let mut renaming = Renaming { avoided, used, new: FxHashMap::default(), count: 0 };
    renaming.note(body);
    renaming.under(pattern, body)
}

struct Renaming<'a> {
    avoided: &'a BTreeSet<Name>,
    /// Every name in the body, free or bound.
    used: FxHashSet<Name>,
    /// The new name of each renamed variable in scope.
    new: FxHashMap<Name, Name>,
    count: usize,
}

impl Renaming<'_> {
    fn note<D: Dialect>(&mut self, term: &Term<D>) {
        if let Form::Var(x) = term.form() {
            self.used.insert(*x);
        }
        term.form().for_each_child(|bound, child| {
            self.used.extend(bound);
            self.note(child);
        });
    }

    fn term<D: Dialect>(&mut self, term: &Term<D>) -> Term<D> {
        let form = match term.form() {
            Form::Var(x) => Form::Var(*self.new.get(x).unwrap_or(x)),
            Form::Abs(pattern, a, t) => {
                let (pattern, t) = self.under(pattern, t);
                Form::Abs(pattern, a.clone(), t)
            }
            Form::Let(x, t1, t2) => {
                let (t1, (x, t2)) = (self.term(t1), self.under(x, t2));
                Form::Let(x, t1, t2)
            }
            _ => return term.map(|t| self.term(t)),
        };
        form.at(term.span())
    }

    fn under<P: Pattern, D: Dialect>(&mut self, pattern: &P, body: &Term<D>) -> (P, Term<D>) {
        let Some(old) = pattern.variable().filter(|x| self.avoided.contains(x)) else {
            return (pattern.clone(), self.term(body));
        };
        // An inner binder can share the new name of the one that it shadows.
        if let Some(&new) = self.new.get(&old) {
            return (pattern.renamed(new), self.term(body));
        }
        let new = self.fresh(old);
        self.new.insert(old, new);
        let body = self.term(body);
        self.new.remove(&old);
        (pattern.renamed(new), body)
    }

    fn fresh(&mut self, old: Name) -> Name {
        loop {
            self.count += 1;
            let new = Name::numbered(old.stem(), self.count);
            if !self.used.contains(&new) && !self.avoided.contains(&new) {
                return new;
            }
        }
    }
}
