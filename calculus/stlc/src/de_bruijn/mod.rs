//! `stlc-debruijn`: the STLC workload of ETNA, in a representation chosen for speed.

mod derivation;
mod faults;
mod generate;
mod parse;
mod print;
mod step;
mod syntax;
mod typing;

use kit::{Derivation, Diagnostic, ErrorKind};
use properties::{
    About, Calculus, Choices, Claim, Context, Input, Property, Rules, SmallStep, Stop, Strategy,
    Trial,
};

pub use derivation::Judgment;
pub use faults::{Fault, Rule};
pub use syntax::Term;

use crate::{Type, TypeError, error};

/// The simply typed λ-calculus with de Bruijn indices and parallel reduction.
#[derive(Clone, Copy, Debug)]
pub struct DeBruijn {
    rules: Rules<Fault>,
}

/// The workload's own two properties, which look at the type only after the last step.
fn preserved_by(most: usize, claim: Claim) -> Property<DeBruijn> {
    Property::of_programs(claim, move |calculus: &DeBruijn, term, ty, trial| {
        let mut reduct = term.clone();
        for _ in 0..most {
            let step = match calculus.step_in(&reduct, trial) {
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error.into()),
                Ok(None) | Err(_) => break,
                Ok(Some(step)) => step,
            };
            trial.step(step.rule)?;
            trial.bound(step.next.size())?;
            reduct = step.next;
        }
        calculus.keeps_type(&reduct, ty).map_err(|error| {
            Stop::rejected("lost", "reduction loses the type", &error)
                .with("type before", ty)
                .with("after", reduct)
        })
    })
}

impl Calculus for DeBruijn {
    const ABOUT: About = About {
        id: "stlc-debruijn",
        title: "the STLC workload of ETNA",
        extensions: &["dbi"],
        citation: "The STLC workload of ETNA, a platform for evaluating property-based testing",
        universe: "both Booleans, and annotations with at most one arrow",
    };
    const SIZE: usize = 30;

    type Program = Term;
    type Type = Type;
    type Typing = Type;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> DeBruijn {
        DeBruijn { rules }
    }

    fn parse_type(text: &str) -> Result<Type, Diagnostic> {
        parse::annotation(text)
    }

    fn check(&self, term: &Term) -> Result<Type, TypeError> {
        typing::infer(term, |_, _| ())
    }

    fn check_against(&self, term: &Term, &wanted: &Type) -> Result<Type, TypeError> {
        error::expect(self.check(term)?, wanted, term.span(0))
    }

    fn type_of(ty: &Type) -> Type {
        *ty
    }

    fn derive(&self, term: &Term, _: &Type) -> Result<Derivation<Rule, Judgment>, Diagnostic> {
        derivation::derive(term)
    }

    fn cover(&self, term: &Term, _: &Type, trial: &mut Trial) {
        trial.fired_each(term.nodes.iter().copied().map(typing::rule_for));
    }

    fn generate(choices: &mut Choices, _: Context) -> Option<Term> {
        Some(generate::program(choices))
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Term> {
        let mut out = Vec::with_capacity(nodes);
        generate::raw(choices, nodes, 0, &mut out);
        Some(Term::new(out))
    }

    fn properties() -> Vec<Property<DeBruijn>> {
        let valid =
            Claim::new("derivation", "typing", "the checker's derivation follows the rules");
        vec![
            Property::preservation("soundness"),
            Property::progress("soundness"),
            preserved_by(1, Claim::new("one-step", "ETNA", "one step keeps the type")),
            preserved_by(40, Claim::new("many-steps", "ETNA", "up to 40 steps keep the type")),
            Property::round_trip(),
            Property::of_programs(valid, |_, term, ty, _| derivation::validate(term, *ty)),
        ]
    }

    fn strategies() -> Vec<Strategy<DeBruijn>> {
        vec![Strategy::small_step()]
    }
}
