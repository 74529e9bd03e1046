//! Derivations, and their check against the declarative rules.

use std::vec::IntoIter;

use kit::{Derivation, Diagnostic, Name, Named, Scope};
use properties::{Claim, Property, Stop, ensure};

use super::syntax::{Kind, Term};
use super::typing::{infer, signature};
use super::{Lists, Rule};
use crate::Type;

/// `Γ ⊢ t : T`.
#[derive(Clone, Debug)]
pub struct Judgment {
    pub(super) context: Scope<(Name, Type)>,
    pub(super) term: Term,
    pub(super) type_: Type,
}

type Proof = Derivation<Rule, Judgment>;

pub(super) fn derive(lists: &Lists, term: &Term) -> Result<Proof, Diagnostic> {
    let mut inferred = Vec::new();
    infer(lists.rules, term, |rule, ty| inferred.push((rule, ty)))?;
    Ok(assemble(&Scope::EMPTY, term, &mut inferred.into_iter()))
}

/// Puts the checker's conclusions, which come premises first, into the shape of `term`.
fn assemble(
    context: &Scope<(Name, Type)>,
    term: &Term,
    inferred: &mut IntoIter<(Rule, Type)>,
) -> Proof {
    let premises = match &term.kind {
        Kind::Abs(abs) => vec![assemble(&context.with((abs.0, abs.1)), &abs.2, inferred)],
        Kind::App(app) => [&app.0, &app.1].map(|part| assemble(context, part, inferred)).into(),
        _ => vec![],
    };
    let (rule, type_) = inferred.next().expect("the checker concludes about every subterm");
    Derivation::by(rule, Judgment { context: context.clone(), term: term.clone(), type_ }, premises)
}

pub(super) fn is_valid() -> Property<Lists> {
    let claim = Claim::new("derivation", "typing", "the checker's derivation follows the rules");
    Property::of_programs(claim, |lists, program, ty, _| {
        let derivation = derive(lists, program)?;
        let Judgment { context, term, type_ } = &derivation.conclusion;
        ensure(context.is_empty() && term == program && type_ == ty, || {
            Stop::violated("root", "the derivation concludes something else")
        })?;
        derivation.nodes().try_for_each(|node| {
            ensure(follows(node), || {
                Stop::violated(node.rule.name(), "this does not follow from its premises")
                    .with("judgment", &node.conclusion)
            })
        })
    })
}

fn follows(node: &Proof) -> bool {
    let Judgment { context, term, type_ } = &node.conclusion;
    let premises = Vec::from_iter(node.premises().iter().map(|premise| &premise.conclusion));
    match (node.rule, &term.kind, &premises[..]) {
        (Rule::Var, Kind::Var(x), []) => context.get(x) == Some(type_),
        (Rule::Const, Kind::Const(constant), []) => signature(*constant) == *type_,
        (Rule::Abs, Kind::Abs(abs), [body]) => {
            (&body.context, &body.term) == (&context.with((abs.0, abs.1)), &abs.2)
                && *type_ == abs.1.to(body.type_)
        }
        (Rule::App, Kind::App(app), [t, u]) => {
            (&t.context, &t.term, &u.context, &u.term) == (context, &app.0, context, &app.1)
                && t.type_ == u.type_.to(*type_)
        }
        _ => false,
    }
}
