//! Small changes to a program, made with no regard for types: to shrink it, or to miss narrowly.

use std::rc::Rc;

use kit::Diagnostic;
use properties::{Choices, Input, Tree};
use semiring::Version;

use super::tidy::rewordings;
use super::types::{self, Vocabulary};
use crate::LambdaVl;
use crate::context::Assumption;
use crate::syntax::{Assumed, Dialect, Fields, Form, Plain, Program, Term, Type};

impl Input for Program {
    fn parse(text: &str) -> Result<Program, Diagnostic> {
        text.parse()
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.term.size()
    }

    fn shrinks(&self) -> Vec<Program> {
        let mut terms = self.term.simplifications(&|term| {
            let reduct = LambdaVl::PUBLISHED.contract(term).ok().flatten().map(|step| step.next);
            simpler_terms(term, &fewer_labels).into_iter().chain(reduct).collect()
        });
        terms.push(self.term.erased());
        let mut programs: Vec<_> = terms.into_iter().map(|term| self.with_term(term)).collect();
        for (index, (x, assumption)) in self.assumptions.iter().enumerate() {
            let without = LambdaVl::PUBLISHED.substitute(&Form::Int(0).into(), x.name, &self.term);
            programs.push(self.assuming(index, None).with_term(without));
            let simpler = simpler_assumptions(assumption).into_iter();
            programs.extend(simpler.map(|it| self.assuming(index, Some((*x, it)))));
        }
        programs.extend(rewordings(self));
        programs
    }

    fn perturb(&self, choices: &mut Choices) -> Option<Program> {
        if self.assumptions.is_empty() || choices.chance(5, 6) {
            let edit = |term: &Term, choices: &mut Choices| near_miss(&Plain, term, choices);
            return Some(self.with_term(self.term.perturbation(choices, edit)?));
        }
        let index = choices.below(self.assumptions.len());
        let (x, assumption) = &self.assumptions[index];
        let a = assumption.type_().clone();
        let assumption = match choices.chance(1, 4) {
            true => Assumption::Linear(a),
            false => Assumption::Versioned(a, types::grade(choices)),
        };
        Some(self.assuming(index, Some((*x, assumption))))
    }
}

impl Program {
    /// The program with another assumption at `index`, or with none there.
    fn assuming(&self, index: usize, assumed: Option<Assumed>) -> Program {
        let mut assumptions = self.assumptions.to_vec();
        assumptions.splice(index..=index, assumed);
        Program { assumptions: assumptions.into(), term: self.term.clone() }
    }
}

/// What may stand in place of `term`, given the grades that may stand in place of a grade.
pub fn simpler_terms<D: Dialect>(
    term: &Term<D>,
    grades: &impl Fn(&D::Grade) -> Vec<D::Grade>,
) -> Vec<Term<D>> {
    let zero = Term::from(Form::Int(0));
    let mut forms = vec![Form::Int(0), Form::Int(1), Form::Promote(zero)];
    forms.extend(term.free_variables().into_iter().map(Form::Var));
    match term.form() {
        Form::Abs(x, Some(_), t) => forms.push(Form::Abs(x.clone(), None, t.clone())),
        Form::Ascribe(t, a) => {
            let types = simpler_types(a, grades).into_iter();
            forms.extend(types.map(|a| Form::Ascribe(t.clone(), Rc::new(a))));
        }
        Form::Record(fields) => {
            forms.extend(fewer_fields(fields).chain(first_default(fields)).map(Form::Record));
            forms.extend(fields.terms().cloned().map(Form::Promote));
        }
        Form::Computation(fields) => {
            forms.extend(fewer_fields(fields).chain(first_default(fields)).map(Form::Computation));
        }
        _ => {}
    }
    forms.into_iter().map(Term::from).filter(|simpler| simpler != term).collect()
}

fn fewer_fields<T: Clone>(fields: &Fields<T>) -> impl Iterator<Item = Fields<T>> {
    (0..fields.entries().len()).filter_map(|index| {
        let mut entries = fields.entries().to_vec();
        let (dropped, _) = entries.remove(index);
        let default = Some(fields.default().0).filter(|&default| default != dropped);
        let default = default.or(entries.first().map(|(label, _)| *label))?;
        Fields::new(entries, default)
    })
}

fn first_default<T>(fields: &Fields<T>) -> Option<Fields<T>> {
    fields.with_default(fields.entries()[0].0)
}

fn simpler_assumptions(assumption: &Assumption<Type, Version>) -> Vec<Assumption<Type, Version>> {
    let types = simpler_types(assumption.type_(), &fewer_labels).into_iter();
    let Assumption::Versioned(a, r) = assumption else {
        return types.map(Assumption::Linear).collect();
    };
    let regraded = fewer_labels(r).into_iter().map(|r| Assumption::Versioned(a.clone(), r));
    types.map(|a| Assumption::Versioned(a, r.clone())).chain(regraded).collect()
}

/// Likewise for a type.
pub fn simpler_types<R: Clone>(type_: &Type<R>, grades: &impl Fn(&R) -> Vec<R>) -> Vec<Type<R>> {
    let inside = |a| simpler_types(a, grades).into_iter().map(Rc::new);
    let mut simpler = vec![Type::Int];
    match type_ {
        Type::Int | Type::Var(_) => simpler.clear(),
        Type::Arrow(a, b) => {
            simpler.extend([(**a).clone(), (**b).clone()]);
            simpler.extend(inside(a).map(|a| Type::Arrow(a, b.clone())));
            simpler.extend(inside(b).map(|b| Type::Arrow(a.clone(), b)));
        }
        Type::Box(r, a) => {
            simpler.push((**a).clone());
            simpler.extend(grades(r).into_iter().map(|r| Type::Box(r.into(), a.clone())));
            simpler.extend(inside(a).map(|a| Type::Box(r.clone(), a)));
        }
    }
    simpler
}

fn fewer_labels(r: &Version) -> Vec<Version> {
    let without = |dropped| r.labels().iter().copied().filter(|l| l != dropped).collect();
    r.labels().iter().map(without).collect()
}

/// The term with one detail of its outermost form changed, or with one more form around it.
pub fn near_miss<V: Vocabulary>(
    vocabulary: &V,
    term: &Term<V::Dialect>,
    choices: &mut Choices,
) -> Option<Term<V::Dialect>> {
    let l = types::label(choices);
    let alone = || Fields::new([(l, term.clone())], l);
    let form = match (term.form(), choices.below(6)) {
        (_, 0) => Form::Promote(term.clone()),
        (_, 1) => Form::Extract(term.clone(), l),
        (Form::Extract(t, _), _) => Form::Extract(t.clone(), l),
        (Form::Promote(t), 2) => return Some(t.clone()),
        (Form::Promote(t), _) => Form::Record(Fields::new([(l, t.clone())], l)?),
        (Form::Record(fields), 2) => Form::Computation(fields.clone()),
        (Form::Record(fields), _) => {
            Form::Record(choices.pick(&Vec::from_iter(fewer_fields(fields)))?.clone())
        }
        (Form::Computation(fields), 2) => Form::Record(fields.clone()),
        (Form::Computation(fields), _) => Form::Computation(fields.with_default(l)?),
        (Form::App(t1, t2), 2) => Form::App(t2.clone(), t1.clone()),
        (Form::Let(x, t1, t2), 2) => {
            Form::App(Form::Abs(x.name.into(), None, t2.clone()).into(), t1.clone())
        }
        (Form::Ascribe(t, _), _) => {
            Form::Ascribe(t.clone(), Rc::new(V::written(&vocabulary.type_(choices, 2))))
        }
        (Form::Var(_), 2 | 5) => Form::Add(term.clone(), term.clone()),
        (_, 3) => Form::Record(alone()?),
        (_, 4) => Form::Computation(alone()?),
        _ => Form::Int(0),
    };
    Some(form.into())
}
