//! Derivations, and their check against the declarative rules.

use std::ops::Range;

use kit::{Derivation, Diagnostic, Named, Scope};
use properties::{Input, Stop, Verdict, ensure};

use super::syntax::{Node, Term};
use super::{Rule, typing};
use crate::Type;

/// `Γ ⊢ t : T`.
#[derive(Clone, Debug)]
pub struct Judgment {
    pub(super) context: Scope<Type>,
    /// `t` is the nodes `subterm` of this.
    pub(super) program: Term,
    pub(super) subterm: Range<usize>,
    pub(super) type_: Type,
}

pub(super) fn derive(program: &Term) -> Result<Derivation<Rule, Judgment>, Diagnostic> {
    let mut inferred = vec![(0, Type::BOOL); program.size()];
    typing::infer(program, |subterm, ty| inferred[subterm.start] = (subterm.end, ty))?;
    Ok(assemble(program, &inferred, Scope::EMPTY, 0))
}

/// The derivation for the subterm at `at`, given the end and the type of each subterm.
fn assemble(
    program: &Term,
    inferred: &[(usize, Type)],
    context: Scope<Type>,
    at: usize,
) -> Derivation<Rule, Judgment> {
    let premise = |context, at| assemble(program, inferred, context, at);
    let (node, (end, type_)) = (program.nodes[at], inferred[at]);
    let premises = match node {
        Node::Var(_) | Node::Bool(_) => vec![],
        Node::Abs(a) => vec![premise(context.with(a), at + 1)],
        Node::App => [at + 1, inferred[at + 1].0].map(|at| premise(context.clone(), at)).into(),
    };
    let judgment = Judgment { context, program: program.clone(), subterm: at..end, type_ };
    Derivation::by(typing::rule_for(node), judgment, premises)
}

/// The derivation of `program` gives it the type `ty`, by the declarative rules.
pub(super) fn validate(program: &Term, ty: Type) -> Verdict {
    let derivation = derive(program)?;
    let root = &derivation.conclusion;
    let whole = root.context.is_empty() && root.subterm == (0..program.size());
    ensure(whole && root.type_ == ty, || Stop::violated("root", "it concludes something else"))?;
    let Some(wrong) = derivation.nodes().find(|node| !follows(program, node)) else {
        return Ok(());
    };
    let stop = Stop::violated(wrong.rule.name(), "this does not follow from its premises");
    Err(stop.with("judgment", &wrong.conclusion))
}

fn follows(program: &Term, node: &Derivation<Rule, Judgment>) -> bool {
    let Judgment { context, subterm: Range { start, end }, type_, .. } = &node.conclusion;
    let premises = Vec::from_iter(node.premises().iter().map(|premise| &premise.conclusion));
    // The premises must be about the rest of the subterm, in order.
    let meet =
        |at, premise: &&Judgment| (premise.subterm.start == at).then_some(premise.subterm.end);
    premises.iter().try_fold(start + 1, meet) == Some(*end)
        && match (node.rule, program.nodes[*start], &premises[..]) {
            (Rule::Var, Node::Var(n), []) => (0..).zip(context.iter()).any(|it| it == (n, type_)),
            (Rule::Bool, Node::Bool(_), []) => *type_ == Type::BOOL,
            (Rule::Abs, Node::Abs(a), [t]) => {
                t.context == context.with(a) && *type_ == a.to(t.type_)
            }
            (Rule::App, Node::App, [t, u]) => {
                (&t.context, &u.context) == (context, context) && t.type_ == u.type_.to(*type_)
            }
            _ => false,
        }
}
