//! Generators of programs.
//!
//! A mixin type holds a graph, and few terms have any one graph. So terms are mostly built from the
//! bottom up, and their types are worked out on the way (`terms`, `mixins`). Only where a type is
//! already fixed, as an import's is, is a term built to fit it (`goals`). Definitions are built in
//! an order in which they can be evaluated (`groups`), and a structure then shuffles them.

mod edit;
mod enumerate;
mod goals;
mod groups;
mod mixins;
mod scope;
mod terms;
mod types;
pub(crate) mod untyped;

use properties::{Choices, Context};

pub(crate) use self::enumerate::{UNIVERSE, enumerate};
use self::scope::Generator;
use self::types::Annotation;
use crate::theorems::contexts;
use crate::{Binder, Mm, Program, Term, Type};

/// The rules that the generator aims at.
const RULES: Mm = Mm::REPAIRED;

/// A term, and the type that it has unless the generator slipped.
struct Typed {
    term: Term,
    type_: Type,
}

impl Typed {
    fn new(term: impl Into<Term>, type_: Type) -> Typed {
        Typed { term: term.into(), type_ }
    }
}

pub(crate) fn program(c: &mut Choices, context: Context) -> Option<Program> {
    let mut generator = Generator::default();
    let count = if context == Context::Open { c.between(1..=2) } else { 0 };
    let assumptions = Vec::from_iter((0..count).map(|_| {
        let binder = Binder::new(scope::variable(c, |_| false), types::any(c, Annotation::Any));
        generator.bind(binder.variable, Some(binder.type_.clone()));
        binder
    }));
    let term = generator.any(c, c.size()).term;
    Some(Program::new(assumptions, term))
}

/// A program, and a term that has the type of the hole of one of its evaluation contexts.
pub(crate) fn replacement(c: &mut Choices) -> Option<(Program, Term)> {
    let context = if c.flip() { Context::Open } else { Context::Closed };
    let program = program(c, context)?;
    let holes = contexts::holes(&program.term);
    let hole = c.pick(&holes)?;
    let environment = || contexts::environment(&program);
    let type_ = RULES.infer_under(environment(), hole.filler).ok()?;
    let mut generator = Generator::default();
    let everything = c.chance(1, 4);
    for binder in environment().filter(|b| everything || hole.filler.has_free(b.variable)) {
        generator.bind(binder.variable, Some(binder.type_.clone()));
    }
    let size = c.between(1..=8);
    let term = generator.of(c, &type_, size)?;
    Some((program, term))
}
