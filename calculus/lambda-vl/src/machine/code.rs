//! Programs with their variables resolved, as the machine and the e-graph take them.

use std::collections::BTreeSet;

use kit::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use semiring::Label;

use crate::syntax::{Fields, Form, Term};

/// The number of binders around a variable's own binder.
pub(crate) type Level = u32;

/// A term without annotations. No binder has the name of a free variable of the whole program, so
/// substituting one part of the program into another can capture nothing.
pub(crate) enum Code {
    Int(i64),
    Bound(Name, Level),
    Free(Name, Span),
    Abs(Name, Box<Code>),
    App(Box<[Code; 2]>),
    Add(Box<[Code; 2]>),
    Promote(Box<Code>),
    Let(Name, Box<[Code; 2]>),
    Record(Fields<Code>),
    Extract(Box<Code>, Label),
    Computation(Fields<Code>),
}

impl From<&Term> for Code {
    fn from(term: &Term) -> Code {
        let mut resolver = Resolver { renamed: renaming(term), ..Resolver::default() };
        resolver.resolve(term)
    }
}

/// For each free variable of the term, a name that the term does not bind or use.
fn renaming(term: &Term) -> FxHashMap<Name, Name> {
    fn binders(term: &Term, names: &mut FxHashSet<Name>) {
        term.form().for_each_child(|bound, child| {
            names.extend(bound);
            binders(child, names);
        });
    }

    let free: BTreeSet<Name> = term.free_variables();
    let mut taken: FxHashSet<Name> = free.iter().copied().collect();
    if !free.is_empty() {
        binders(term, &mut taken);
    }
    let unused = (1..).map(|number| Name::numbered("v", number)).filter(|v| !taken.contains(v));
    free.into_iter().zip(unused).collect()
}

#[derive(Default)]
struct Resolver {
    renamed: FxHashMap<Name, Name>,
    levels: FxHashMap<Name, Level>,
    depth: Level,
}

impl Resolver {
    fn resolve(&mut self, term: &Term) -> Code {
        match term.form() {
            Form::Int(n) => Code::Int(*n),
            Form::Var(x) => match self.levels.get(x) {
                Some(&level) => Code::Bound(self.rename(*x), level),
                None => Code::Free(*x, term.span()),
            },
            Form::Abs(x, _, t) => Code::Abs(self.rename(x.name), Box::new(self.under(x.name, t))),
            Form::App(t1, t2) => Code::App(Box::new([self.resolve(t1), self.resolve(t2)])),
            Form::Add(t1, t2) => Code::Add(Box::new([self.resolve(t1), self.resolve(t2)])),
            Form::Promote(t) => Code::Promote(Box::new(self.resolve(t))),
            Form::Let(x, t1, t2) => {
                Code::Let(self.rename(x.name), Box::new([self.resolve(t1), self.under(x.name, t2)]))
            }
            Form::Record(fields) => Code::Record(fields.map(|t| self.resolve(t))),
            Form::Extract(t, l) => Code::Extract(Box::new(self.resolve(t)), *l),
            Form::Computation(fields) => Code::Computation(fields.map(|t| self.resolve(t))),
            Form::Ascribe(t, _) => self.resolve(t),
        }
    }

    fn under(&mut self, x: Name, body: &Term) -> Code {
        let shadowed = self.levels.insert(x, self.depth);
        self.depth += 1;
        let body = self.resolve(body);
        self.depth -= 1;
        match shadowed {
            Some(level) => self.levels.insert(x, level),
            None => self.levels.remove(&x),
        };
        body
    }

    fn rename(&self, binder: Name) -> Name {
        self.renamed.get(&binder).copied().unwrap_or(binder)
    }
}
