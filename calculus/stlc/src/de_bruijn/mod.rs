//! `stlc-debruijn`: the STLC workload of ETNA.

mod faults;
mod step;
mod syntax;

use kit::{Derivation, Diagnostic, ErrorKind};
use properties::{
    About, Calculus, Choices, Claim, Context, Input, Property, Rules, SmallStep, Stop, Strategy,
    Trial,
};

pub use faults::{Fault, Rule};
pub use syntax::{Atom, Term};

use crate::judgment::derivations_are_valid;
use crate::typing::{self, Statics};
use crate::{Judgment, Type, TypeError};

/// The simply typed λ-calculus with de Bruijn indices and parallel reduction.
#[derive(Clone, Copy, Debug)]
pub struct DeBruijn {
    rules: Rules<Fault>,
}

impl Statics<Atom> for DeBruijn {
    #[inline]
    fn atom(&self, context: &typing::Context<Atom>, atom: Atom) -> Option<Type> {
        match atom {
            Atom::Var(index) => Some(context.iter().nth(index.try_into().ok()?)?.1.clone()),
            Atom::Bool(_) => Some(Type::Bool),
        }
    }
}

fn rule_for(term: &Term) -> Rule {
    match term {
        Term::Atom(Atom::Var(_), _) => Rule::Var,
        Term::Atom(Atom::Bool(_), _) => Rule::Bool,
        Term::Abs(_) => Rule::Abs,
        Term::App(_) => Rule::App,
    }
}

/// The workload's own two properties, which look at the type only after the last step.
fn preserved_by(most: usize, claim: Claim) -> Property<DeBruijn> {
    Property::of_programs(claim, move |calculus: &DeBruijn, term, ty, trial| {
        let mut reduct = term.clone();
        for _ in 0..most {
            let step = match calculus.step(&reduct) {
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
    type Judgment = Judgment<Atom>;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> DeBruijn {
        DeBruijn { rules }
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
        Ok(self.derivation(term, rule_for)?)
    }

    fn cover(&self, term: &Term, _: &Type, trial: &mut Trial) {
        term.walk(&mut |term| trial.fired(rule_for(term)));
    }

    fn generate(choices: &mut Choices, _: Context) -> Option<Term> {
        crate::generate::program(choices, &[true, false].map(|b| (Atom::Bool(b), Type::Bool)))
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Term> {
        Some(Term::enumerate(choices, nodes, 0))
    }

    fn properties() -> Vec<Property<DeBruijn>> {
        vec![
            Property::preservation("soundness"),
            Property::progress("soundness"),
            preserved_by(1, Claim::new("one-step", "ETNA", "one step keeps the type")),
            preserved_by(40, Claim::new("many-steps", "ETNA", "up to 40 steps keep the type")),
            Property::round_trip(),
            derivations_are_valid(|context, atom, ty| match atom {
                Atom::Var(index) => {
                    (0..).zip(context.iter()).any(|(i, (_, a))| (i, a) == (index, ty))
                }
                Atom::Bool(_) => *ty == Type::Bool,
            }),
        ]
    }

    fn strategies() -> Vec<Strategy<DeBruijn>> {
        vec![Strategy::small_step()]
    }
}
