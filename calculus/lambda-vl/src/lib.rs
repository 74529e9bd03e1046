//! λVL.
#![allow(dead_code)]

mod context;
mod demand;
mod faults;
mod parse;
mod print;
mod rule;
mod step;
mod substitute;
mod syntax;

pub use context::{Assumption, Context};
pub use demand::Demand;
pub use faults::Fault;
pub use rule::Rule;
pub use syntax::{Assumed, Binder, Fields, Form, Program, Term, Type};

/// What a calculus that extends λVL builds on.
pub mod shared {
    pub use crate::parse::{Grammar, term, type_};
    pub use crate::step::stuck;
    pub use crate::syntax::{Dialect, Pattern, Plain};
}

/// The rules of λVL: as published or repaired, and perhaps with a planted fault.
#[derive(Clone, Copy, Debug)]
pub struct LambdaVl(properties::Rules<Fault>);

impl LambdaVl {
    /// This variant of the rules.
    pub fn new(rules: properties::Rules<Fault>) -> Self {
        LambdaVl(rules)
    }

    #[inline]
    fn planted(self, fault: Fault) -> bool {
        self.0.planted(fault)
    }
}
