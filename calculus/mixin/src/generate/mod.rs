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
use self::groups::{Plan, Shape};
use self::mixins::Interface;
use self::scope::{Generator, Slip};
use self::types::Annotation;
use crate::theorems::contexts;
use crate::{Binder, Mm, Program, Term, Type};

/// The rules that the generator aims at.
const RULES: Mm = Mm::REPAIRED;

const ATTEMPTS: usize = 12;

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
    generator.slip = Slip::choose(c);
    let mut term = generator.any(c, c.size()).term;
    // A term may hold no instance of the premise that was to be broken.
    for _ in 0..ATTEMPTS {
        if generator.slip.is_some() {
            term = generator.any(c, c.size()).term;
        }
    }
    Some(Program::new(assumptions, term))
}

/// Any program or, as often, one whose value shows what a few operators did to a structure.
pub(crate) fn observable(c: &mut Choices) -> Option<Program> {
    match c.below(4) {
        0 => program(c, Context::Closed),
        1 => program(c, Context::Open),
        _ => {
            let mut generator = Generator::default();
            let exports =
                scope::NAMES[..c.between(2..=3)].iter().map(|&name| (name, Type::Int)).collect();
            let interface = Interface { exports, ..Interface::default() };
            let mut mixin = generator.structure(c, interface, c.size() / 3)?;
            for _ in 0..c.between(1..=4) {
                mixin = generator.chain(c, mixin, 1);
            }
            Some(generator.closed(c, mixin, c.size() / 3).term.into())
        }
    }
}

/// A program after some steps, which bring forms and variables of their own.
pub(crate) fn state(c: &mut Choices) -> Option<Program> {
    let context = if c.flip() { Context::Open } else { Context::Closed };
    let program = program(c, context)?;
    let step = |term: &Term| Some(RULES.reduce_once(term).ok()??.next);
    let states = std::iter::successors(Some(program.term.clone()), step);
    states.take(1 + c.below(2) * c.below(20)).last().map(|term| program.with_term(term))
}

/// A program, and a term that has the type of the hole of one of its evaluation contexts.
pub(crate) fn replacement(c: &mut Choices) -> Option<(Program, Term)> {
    let program = match c.below(4) {
        0 => program(c, Context::Closed)?,
        1 => program(c, Context::Open)?,
        // Two of the three forms of context start with a binding.
        _ => Generator::default().let_rec(c, c.size(), |g, c, _| Some(g.any(c, 3)))?.term.into(),
    };
    let holes = contexts::holes(&program.term);
    let hole = &holes[c.below(holes.len()).max(c.below(holes.len()))];
    let environment = || contexts::environment(&program);
    let type_ = RULES.infer_under(environment(), hole.filler).ok()?;
    let mut generator = Generator::default();
    let everything = c.chance(1, 4);
    for binder in environment().filter(|b| everything || hole.filler.has_free(b.variable)) {
        generator.bind(binder.variable, Some(binder.type_.clone()));
    }
    let (size, shape) =
        (c.between(1..=8), *c.pick(&[Shape::Any, Shape::Weak, Shape::Predictable])?);
    let plan = Plan::new(Some(type_), shape);
    let term = generator.body(c, &plan, size)?.term;
    Some((program, term))
}
