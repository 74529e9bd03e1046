//! The same program in other words, so that a counterexample reads the same whatever the seed.

use std::rc::Rc;

use kit::Name;
use semiring::{Label, Version};

use super::types::LABELS;
use crate::context::Assumption;
use crate::syntax::{Binder, Fields, Form, Program, Term, Type};

/// The program with its labels permuted and its fields sorted: as it is, and with its variables
/// called `a`, `b`, … in order. Shrinking keeps the first in the alphabet that still fails.
pub(super) fn rewordings(program: &Program) -> impl Iterator<Item = Program> {
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    [true, false].into_iter().flat_map(move |renames| {
        orders.map(|order| Wording { order, renames, scope: vec![], binders: 0 }.program(program))
    })
}

struct Wording {
    /// Which of [`LABELS`] stands for each of them.
    order: [usize; 3],
    renames: bool,
    /// The old and the new name of each variable in scope.
    scope: Vec<(Name, Name)>,
    binders: usize,
}

impl Wording {
    fn program(mut self, program: &Program) -> Program {
        let assumptions = program.assumptions.iter().map(|(x, assumption)| {
            let assumption = match assumption {
                Assumption::Linear(a) => Assumption::Linear(self.type_(a)),
                Assumption::Versioned(a, r) => Assumption::Versioned(self.type_(a), self.grade(r)),
            };
            (self.bind(x.name), assumption)
        });
        Program { assumptions: assumptions.collect(), term: self.term(&program.term) }
    }

    fn term(&mut self, term: &Term) -> Term {
        let outside = self.scope.len();
        let form = match term.form() {
            Form::Var(x) => {
                Form::Var(self.scope.iter().rfind(|(old, _)| old == x).map_or(*x, |(_, new)| *new))
            }
            Form::Abs(x, a, t) => {
                let a = a.as_ref().map(|a| Rc::new(self.type_(a)));
                Form::Abs(self.bind(x.name), a, self.term(t))
            }
            Form::Let(x, t1, t2) => {
                let t1 = self.term(t1);
                Form::Let(self.bind(x.name), t1, self.term(t2))
            }
            Form::Record(fields) => Form::Record(self.fields(fields)),
            Form::Computation(fields) => Form::Computation(self.fields(fields)),
            Form::Extract(t, l) => Form::Extract(self.term(t), self.label(*l)),
            Form::Ascribe(t, a) => Form::Ascribe(self.term(t), Rc::new(self.type_(a))),
            _ => return term.map(|t| self.term(t)),
        };
        self.scope.truncate(outside);
        form.into()
    }

    fn bind(&mut self, old: Name) -> Binder {
        let letter = "abcdefghijk".get(self.binders..=self.binders);
        let new = letter.map_or(Name::numbered("x", self.binders), Name::new);
        let new = if self.renames { new } else { old };
        self.binders += 1;
        self.scope.push((old, new));
        new.into()
    }

    fn fields(&mut self, fields: &Fields<Term>) -> Fields<Term> {
        let mut entries = Vec::from_iter(fields.entries().iter().map(|(l, t)| (self.label(*l), t)));
        entries.sort_by_key(|(l, _)| *l);
        let entries = Vec::from_iter(entries.into_iter().map(|(l, t)| (l, self.term(t))));
        Fields::new(entries, self.label(fields.default().0)).expect("the default is a field")
    }

    fn type_(&self, type_: &Type) -> Type {
        match type_ {
            Type::Arrow(a, b) => Type::arrow(self.type_(a), self.type_(b)),
            Type::Box(r, a) => Type::boxed(self.grade(r), self.type_(a)),
            Type::Int | Type::Var(_) => type_.clone(),
        }
    }

    fn grade(&self, r: &Version) -> Version {
        if r.is_bottom() { r.clone() } else { r.labels().iter().map(|&l| self.label(l)).collect() }
    }

    fn label(&self, l: Label) -> Label {
        LABELS.iter().position(|&known| known == l).map_or(l, |index| LABELS[self.order[index]])
    }
}
