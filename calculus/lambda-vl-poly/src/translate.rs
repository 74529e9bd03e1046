//! A translation to λVL and back, through which programs run on its machines and are compared with it.
//!
//! ```text
//! f : A; f = t; …     let [f] = [[(t : A)]] in …
//! f                   let [f] = f in f
//! \[x]. t             \#. let [x] = # in t
//! ```
//!
//! A definition is boxed twice so that `@l` stops at a name, as it does here, even after the
//! definition has been substituted. The machines take the definitions apart instead, so that they
//! evaluate each once, and never expand one in an answer.

use std::rc::Rc;

use kit::{Diagnostic, Fuel, Name};
use lambda_vl::shared::machine::{self, Call};
use lambda_vl::{Form as PlainForm, Term as PlainTerm};
use rustc_hash::FxHashMap;
use semiring::Version;

use crate::syntax::{Form, Pattern, Program, Term, Type};
use crate::{Fault, LambdaVlPoly};

/// No program can write these variables.
const ARGUMENT: Name = Name::short("#");
const WILDCARD: Name = Name::short("#_");

/// Goes before a defined name for the machines, so that no binder is spelt like it.
const DEFINED: char = '@';

impl LambdaVlPoly {
    /// The value of the program on λVL's machine, which is its value under the repaired rules.
    pub(crate) fn run_machine(
        self,
        call: Call,
        program: &Program,
        fuel: &mut Fuel,
    ) -> Result<Term, Diagnostic> {
        if self.planted(Fault::TranslationInlines) {
            let translated = Translation::new(Names::Inlined).program(program);
            return Ok(restored(&machine::run(self.shared, call, &translated, fuel)?));
        }
        let marked = |f: Name| (f, Name::new(&format!("{DEFINED}{f}")));
        let marks: FxHashMap<_, _> = program.definitions().map(|it| marked(it.name)).collect();
        let mut translation = Translation::new(Names::Marked(&marks));
        let definitions =
            program.definitions().map(|it| (marks[&it.name], translation.term(it.term())));
        let (definitions, main) =
            (Vec::from_iter(definitions), translation.term(&Form::Var(Program::MAIN).into()));
        Ok(restored(&machine::run_among(&definitions, self.shared, call, &main, fuel)?))
    }
}

/// The program in λVL with all its types, if none of them has a variable.
pub(crate) fn monomorphic(program: &Program) -> Option<lambda_vl::Program> {
    let mut translation = Translation { typed: true, ..Translation::new(Names::Boxed) };
    let term = translation.program(program);
    (!translation.met_a_variable).then(|| term.into())
}

/// The term in λVL, without its types or the definitions that it names.
pub(crate) fn untyped(term: &Term) -> PlainTerm {
    Translation::new(Names::Boxed).term(term)
}

/// How many binders of each variable are around.
#[derive(Default)]
struct Binders(FxHashMap<Name, usize>);

impl Binders {
    fn has(&self, x: Name) -> bool {
        self.0.get(&x).is_some_and(|&count| count > 0)
    }

    fn count(&mut self, x: Name) -> &mut usize {
        self.0.entry(x).or_default()
    }
}

/// What the name of a definition becomes.
#[derive(Clone, Copy)]
enum Names<'a> {
    Boxed,
    /// A free variable, by this map.
    Marked(&'a FxHashMap<Name, Name>),
    /// A plain versioned variable, which is a planted fault.
    Inlined,
}

struct Translation<'a> {
    names: Names<'a>,
    typed: bool,
    met_a_variable: bool,
    binders: Binders,
}

impl<'a> Translation<'a> {
    fn new(names: Names<'a>) -> Self {
        Translation { names, typed: false, met_a_variable: false, binders: Binders::default() }
    }

    fn program(&mut self, program: &Program) -> PlainTerm {
        let mut rest = self.term(&Form::Var(Program::MAIN).into());
        let definitions: Vec<_> = program.definitions().collect();
        for definition in definitions.into_iter().rev() {
            let mut term = self.term(definition.term());
            term = self.ascribed(term, &definition.scheme.body);
            if let Names::Boxed = self.names {
                term = PlainForm::Promote(term).into();
            }
            rest = PlainForm::Let(definition.name.into(), PlainForm::Promote(term).into(), rest)
                .into();
        }
        rest
    }

    fn term(&mut self, term: &Term) -> PlainTerm {
        let var = |x| PlainForm::Var(x).at(term.span());
        let form = match term.form() {
            Form::Int(n) => PlainForm::Int(*n),
            Form::Var(x) if self.binders.has(*x) => PlainForm::Var(*x),
            Form::Var(f) => match self.names {
                Names::Boxed => PlainForm::Let((*f).into(), var(*f), var(*f)),
                Names::Marked(marks) => PlainForm::Var(*marks.get(f).unwrap_or(f)),
                Names::Inlined => PlainForm::Var(*f),
            },
            Form::Abs(p, a, t) => {
                let x = p.variable.unwrap_or(WILDCARD);
                *self.binders.count(x) += 1;
                let body = self.term(t);
                *self.binders.count(x) -= 1;
                let a = a.as_ref().and_then(|a| self.type_(a));
                match p.unboxes {
                    true => PlainForm::Abs(
                        ARGUMENT.into(),
                        a,
                        PlainForm::Let(x.into(), var(ARGUMENT), body).into(),
                    ),
                    false => PlainForm::Abs(x.into(), a, body),
                }
            }
            Form::App(t1, t2) => PlainForm::App(self.term(t1), self.term(t2)),
            Form::Add(t1, t2) => PlainForm::Add(self.term(t1), self.term(t2)),
            Form::Promote(t) => PlainForm::Promote(self.term(t)),
            Form::Let(x, t1, t2) => {
                return self
                    .term(&Pattern::boxed(Some(x.name)).binding(t1.clone(), t2.clone()).into());
            }
            Form::Record(fields) => PlainForm::Record(fields.map(|t| self.term(t))),
            Form::Extract(t, l) => PlainForm::Extract(self.term(t), *l),
            Form::Computation(fields) => PlainForm::Computation(fields.map(|t| self.term(t))),
            Form::Ascribe(t, a) => {
                let t = self.term(t);
                return self.ascribed(t, a);
            }
        };
        form.at(term.span())
    }

    fn ascribed(&mut self, term: PlainTerm, a: &Type) -> PlainTerm {
        match self.type_(a) {
            Some(a) => PlainForm::Ascribe(term, a).into(),
            None => term,
        }
    }

    fn type_(&mut self, a: &Type) -> Option<Rc<lambda_vl::Type>> {
        let plain = self.typed.then(|| constant(a))?;
        self.met_a_variable |= plain.is_none();
        plain.map(Rc::new)
    }
}

fn constant(a: &Type) -> Option<lambda_vl::Type> {
    Some(match a {
        Type::Int => lambda_vl::Type::Int,
        Type::Var(_) => return None,
        Type::Arrow(a, b) => lambda_vl::Type::arrow(constant(a)?, constant(b)?),
        Type::Box(r, _) if r.variables().next().is_some() => return None,
        Type::Box(r, a) => lambda_vl::Type::boxed(r.evaluate(&|_| Version::BOTTOM), constant(a)?),
    })
}

/// The value here of a translated program whose value in λVL is `value`.
pub(crate) fn restored(value: &PlainTerm) -> Term {
    let mut restoration = Restoration::default();
    let term = restoration.term(value);
    // Substitution renames the binders that stand in the way.
    let substitute = |term, (f, hole)| {
        lambda_vl::LambdaVl::PUBLISHED.substitute(&Form::Var(f).into(), hole, &term)
    };
    restoration.shadowed.into_iter().fold(term, substitute)
}

#[derive(Default)]
struct Restoration {
    binders: Binders,
    /// Each name that has come to lie under a binder of its own spelling, and what stands for it.
    shadowed: FxHashMap<Name, Name>,
}

impl Restoration {
    fn term(&mut self, term: &PlainTerm) -> Term {
        Term::from(match term.form() {
            PlainForm::Int(n) => Form::Int(*n),
            PlainForm::Var(x) => match x.as_str().strip_prefix(DEFINED) {
                Some(f) => self.name(Name::new(f)),
                None => Form::Var(*x),
            },
            PlainForm::Let(f, ..) => self.name(f.name),
            PlainForm::Abs(x, _, t) => match t.form() {
                PlainForm::Let(y, _, body) if x.name == ARGUMENT => self.abs(y.name, true, body),
                _ => self.abs(x.name, false, t),
            },
            PlainForm::App(t1, t2) => Form::App(self.term(t1), self.term(t2)),
            PlainForm::Add(t1, t2) => Form::Add(self.term(t1), self.term(t2)),
            PlainForm::Promote(t) => Form::Promote(self.term(t)),
            PlainForm::Record(fields) => Form::Record(fields.map(|t| self.term(t))),
            PlainForm::Extract(t, l) => Form::Extract(self.term(t), *l),
            PlainForm::Computation(fields) => Form::Computation(fields.map(|t| self.term(t))),
            PlainForm::Ascribe(t, _) => return self.term(t),
        })
    }

    fn name(&mut self, f: Name) -> Form {
        if !self.binders.has(f) {
            return Form::Var(f);
        }
        let hole = Name::numbered("#", self.shadowed.len());
        Form::Var(*self.shadowed.entry(f).or_insert(hole))
    }

    fn abs(&mut self, x: Name, unboxes: bool, body: &PlainTerm) -> Form {
        *self.binders.count(x) += 1;
        let body = self.term(body);
        *self.binders.count(x) -= 1;
        let variable = (x != WILDCARD).then_some(x);
        Form::Abs(Pattern { unboxes, ..Pattern::boxed(variable) }, None, body)
    }
}
