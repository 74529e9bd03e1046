//! `stlc-lists`: the `stlc` model of the PLT Redex benchmark.

mod faults;
mod step;
mod syntax;
mod typing;

use kit::{Derivation, Diagnostic};
use properties::{About, Calculus, Choices, Context, Property, Rules, Strategy, Trial};

pub use faults::{Fault, Rule};
pub use syntax::{Atom, Term};

use crate::judgment::derivations_are_valid;
use crate::typing::Statics;
use crate::{Judgment, Type, TypeError};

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
    type Judgment = Judgment<Atom>;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> Lists {
        Lists { rules }
    }

    fn parse_type(text: &str) -> Result<Type, Diagnostic> {
        crate::text::parse_type::<Atom>(text)
    }

    fn check(&self, term: &Term) -> Result<Type, TypeError> {
        self.type_closed(term)
    }

    fn check_against(&self, term: &Term, expected: &Type) -> Result<Type, TypeError> {
        crate::error::expect(self.check(term)?, expected, term.span())
    }

    fn type_of(ty: &Type) -> Type {
        ty.clone()
    }

    fn derive(
        &self,
        term: &Term,
        _: &Type,
    ) -> Result<Derivation<Rule, Judgment<Atom>>, Diagnostic> {
        Ok(self.derivation(term, typing::rule_for)?)
    }

    fn cover(&self, term: &Term, _: &Type, trial: &mut Trial) {
        term.walk(&mut |term| trial.fired(typing::rule_for(term)));
    }

    fn generate(choices: &mut Choices, _: Context) -> Option<Term> {
        typing::SIGNATURE.with(|constants| crate::generate::program(choices, constants))
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Term> {
        Some(Term::enumerate(choices, nodes, 0))
    }

    fn properties() -> Vec<Property<Lists>> {
        vec![
            Property::preservation("soundness"),
            Property::progress("soundness"),
            Property::round_trip(),
            derivations_are_valid(|context, atom, ty| match atom {
                Atom::Var(x) => context.get(&x) == Some(ty),
                constant => typing::signature(constant).as_ref() == Some(ty),
            }),
        ]
    }

    fn strategies() -> Vec<Strategy<Lists>> {
        vec![Strategy::small_step()]
    }
}
