//! Derivations, and a second statement of the type system against which they are validated.
//!
//! `rules` and `graphs` follow the figures word for word, over plain sets, with no thought for
//! speed. They share no code with the checker, and no fault is planted in them.

pub(crate) mod graphs;
mod rules;

use std::fmt;

use kit::print::joined;
use kit::{Diagnostic, Scope};
use properties::Tree;

pub(crate) use self::rules::{is_syntactically_correct, is_well_formed};
use crate::{Binder, Mm, Program, Rule, Term, Type};

/// A derivation by the rules of figure 12. The premises of a rule are the judgments of the term's
/// immediate subterms; side conditions are not shown.
pub type Derivation = kit::Derivation<Rule, Judgment>;

/// `Γ ⊢ e : T`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgment {
    /// `Γ`, innermost first.
    pub environment: Scope<Binder>,
    /// `e`
    pub term: Term,
    /// `T`
    pub type_: Type,
}

impl fmt::Display for Judgment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.environment.is_empty() {
            let innermost_first = Vec::from_iter(self.environment.iter());
            write!(f, "{} ", joined(innermost_first.iter().rev(), ", "))?;
        }
        write!(f, "⊢ {} : {}", self.term, self.type_)
    }
}

impl Mm {
    /// The derivation of a program's type.
    pub fn derivation(self, program: &Program) -> Result<Derivation, Diagnostic> {
        let mut types = self.all_types(program)?.into_iter();
        Ok(assemble(&environment(program), &program.term, &mut types))
    }

    /// The first node of a derivation that does not follow from its premises by its rule.
    pub fn invalid_step(self, derivation: &Derivation) -> Option<&Derivation> {
        derivation.nodes().find(|node| {
            let Judgment { environment, term, type_ } = &node.conclusion;
            let premises = || node.premises().iter().map(|premise| &premise.conclusion);
            let inner = extended(environment, term);
            let types = Vec::from_iter(premises().map(|premise| premise.type_.clone()));
            let concluded = rules::conclude(self.0.set, environment, term, &types);
            !(premises().map(|premise| &premise.term).eq(term.children())
                && premises().all(|premise| premise.environment == inner)
                && concluded == Some((node.rule, type_.clone())))
        })
    }

    /// The type that the declarative rules alone give a program.
    pub(crate) fn declared_type(self, program: &Program) -> Option<Type> {
        fn search(rules: Mm, environment: &Scope<Binder>, term: &Term) -> Option<Type> {
            let inner = extended(environment, term);
            let premises = term.children().into_iter().map(|child| search(rules, &inner, child));
            let premises: Vec<Type> = premises.collect::<Option<_>>()?;
            rules::conclude(rules.0.set, environment, term, &premises).map(|(_, type_)| type_)
        }
        let well_formed = program.assumptions.iter().all(|binder| is_well_formed(&binder.type_));
        well_formed.then(|| search(self, &environment(program), &program.term))?
    }
}

fn environment(program: &Program) -> Scope<Binder> {
    program.assumptions.iter().fold(Scope::EMPTY, |scope, binder| scope.with(binder.clone()))
}

/// The environment of a term's immediate subterms.
fn extended(environment: &Scope<Binder>, term: &Term) -> Scope<Binder> {
    let mut inner = environment.clone();
    term.form().each_binder(|binder| inner = inner.with(binder.clone()));
    inner
}

fn assemble(
    environment: &Scope<Binder>,
    term: &Term,
    types: &mut impl Iterator<Item = Type>,
) -> Derivation {
    let (inner, mut premises) = (extended(environment, term), Vec::new());
    term.form().each_child(|child| premises.push(assemble(&inner, child, types)));
    let type_ = types.next().expect("the checker gives every subterm a type");
    let conclusion = Judgment { environment: environment.clone(), term: term.clone(), type_ };
    Derivation::by(Rule::typing(term.form()), conclusion, premises)
}
