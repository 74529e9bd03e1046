//! Judgments, and the check of a derivation against the declarative rules.

use std::fmt::{self, Display, Formatter};

use kit::Named;
use kit::print::{joined, with};
use properties::{Calculus, Claim, Property, Stop, ensure};

use crate::typing::Context;
use crate::{Atom, Term, Type};

/// `Γ ⊢ t : T`.
#[derive(Clone, Debug)]
pub struct Judgment<A: Atom> {
    pub(crate) context: Context<A>,
    pub(crate) term: Term<A>,
    pub(crate) type_: Type,
}

impl<A: Atom> Display for Judgment<A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let context: Vec<_> = self.context.iter().collect();
        let bindings = context.iter().rev().map(|(binder, ty)| {
            with(move |f| A::print_binder(*binder, f).and_then(|()| ty.fmt(f)))
        });
        let gap = if context.is_empty() { "" } else { " " };
        write!(f, "{}{gap}⊢ {} : {}", joined(bindings, ", "), self.term, self.type_)
    }
}

/// `derivation`: each node of the checker's derivation is an instance of a declarative rule.
/// `axiom` says whether `Γ ⊢ a : T` holds of an atom.
pub(crate) fn derivations_are_valid<C, A>(axiom: fn(&Context<A>, A, &Type) -> bool) -> Property<C>
where
    A: Atom,
    C: Calculus<Program = Term<A>, Typing = Type, Judgment = Judgment<A>>,
{
    let claim = Claim::new("derivation", "typing", "the checker's derivation follows the rules");
    Property::of_programs(claim, move |calculus: &C, program, typing, _| {
        let derivation = calculus.derive(program, typing)?;
        let Judgment { context, term, type_ } = &derivation.conclusion;
        ensure(context.is_empty() && term == program && type_ == typing, || {
            Stop::violated("root", "the derivation concludes something else")
        })?;
        derivation.nodes().try_for_each(|node| {
            let premises: Vec<_> = node.premises().iter().map(|node| &node.conclusion).collect();
            ensure(follows(&node.conclusion, &premises, axiom), || {
                Stop::violated(node.rule.name(), "this does not follow from its premises")
                    .with("judgment", &node.conclusion)
            })
        })
    })
}

fn follows<A: Atom>(
    Judgment { context, term, type_ }: &Judgment<A>,
    premises: &[&Judgment<A>],
    axiom: fn(&Context<A>, A, &Type) -> bool,
) -> bool {
    match (term, premises) {
        (Term::Atom(atom, _), []) => axiom(context, *atom, type_),
        (Term::Abs(abs), [body]) => {
            body.context == context.with((abs.binder, abs.domain.clone()))
                && body.term == abs.body
                && type_.arrow() == Some((&abs.domain, &body.type_))
        }
        (Term::App(app), [function, argument]) => {
            (&function.context, &argument.context) == (context, context)
                && (&function.term, &argument.term) == (&app.function, &app.argument)
                && function.type_.arrow() == Some((&argument.type_, type_))
        }
        _ => false,
    }
}
