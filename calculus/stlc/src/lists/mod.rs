//! `stlc-lists`: the `stlc` model of the PLT Redex benchmark, and the example to copy when adding
//! a calculus.

mod derivation;
mod faults;
mod generate;
mod parse;
mod print;
mod step;
mod syntax;
mod typing;

use kit::{Derivation, Diagnostic};
use properties::{About, Calculus, Choices, Context, Property, Rules, Strategy, Trial};

pub use derivation::Judgment;
pub use faults::{Fault, Rule};
pub use syntax::Term;

use crate::{Type, TypeError, error};

/// The simply typed λ-calculus with integers and lists, by value.
#[derive(Clone, Copy, Debug)]
pub struct Lists {
    rules: Rules<Fault>,
}

impl Calculus for Lists {
    const ABOUT: About = About {
        id: "stlc-lists",
        title: "the stlc model of the PLT Redex benchmark",
        extensions: &["stlc"],
        citation: "The stlc model of the redex-benchmark package of PLT Redex",
        universe: "the integer 0, and annotations with at most one arrow",
    };
    const SIZE: usize = 30;

    type Program = Term;
    type Type = Type;
    type Typing = Type;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> Lists {
        Lists { rules }
    }

    fn parse_type(text: &str) -> Result<Type, Diagnostic> {
        parse::annotation(text)
    }

    fn check(&self, term: &Term) -> Result<Type, TypeError> {
        typing::infer(self.rules, term, |_, _| ())
    }

    fn check_against(&self, term: &Term, wanted: &Type) -> Result<Type, TypeError> {
        error::expect(self.check(term)?, *wanted, term.span)
    }

    fn type_of(ty: &Type) -> Type {
        *ty
    }

    fn derive(&self, term: &Term, _: &Type) -> Result<Derivation<Rule, Judgment>, Diagnostic> {
        derivation::derive(self, term)
    }

    fn cover(&self, term: &Term, _: &Type, trial: &mut Trial) {
        typing::infer(self.rules, term, |rule, _| trial.fired(rule)).ok();
    }

    fn generate(choices: &mut Choices, _: Context) -> Option<Term> {
        generate::program(choices)
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Term> {
        Some(generate::raw(choices, nodes, 0))
    }

    fn properties() -> Vec<Property<Lists>> {
        vec![
            Property::preservation("soundness"),
            Property::progress("soundness"),
            Property::round_trip(),
            derivation::is_valid(),
        ]
    }

    fn strategies() -> Vec<Strategy<Lists>> {
        vec![Strategy::small_step()]
    }
}
