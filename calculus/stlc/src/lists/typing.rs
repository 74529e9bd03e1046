//! The types of variables and constants, and the bugs in the type system.

use super::{Atom, Fault, Lists, Rule, Term};
use crate::Type;
use crate::typing::{Context, Statics};

thread_local! {
    /// The constants and their types, built once. Two integers stand for all.
    pub(super) static SIGNATURE: [(Atom, Type); 7] = {
        use Type::{Int, List};
        [
            (Atom::Int(0), Int),
            (Atom::Int(-1), Int),
            (Atom::Nil, List),
            (Atom::Cons, Int.to(List.to(List))),
            (Atom::Hd, List.to(Int)),
            (Atom::Tl, List.to(List)),
            (Atom::Plus, Int.to(Int.to(Int))),
        ]
    };
}

/// The type of a constant.
#[inline]
pub(super) fn signature(constant: Atom) -> Option<Type> {
    if let Atom::Int(_) = constant {
        return Some(Type::Int);
    }
    SIGNATURE.with(|all| all.iter().find(|(atom, _)| *atom == constant).map(|(_, ty)| ty.clone()))
}

/// The one rule that can conclude something about a term.
pub(super) fn rule_for(term: &Term) -> Rule {
    match term {
        Term::Atom(Atom::Var(_), _) => Rule::Var,
        Term::Atom(..) => Rule::Const,
        Term::Abs(_) => Rule::Abs,
        Term::App(_) => Rule::App,
    }
}

impl Statics<Atom> for Lists {
    #[inline]
    fn atom(&self, context: &Context<Atom>, atom: Atom) -> Option<Type> {
        match (atom, self.rules.fault) {
            (Atom::Var(x), Some(Fault::VariableIsInt)) => context.get(&x).map(|_| Type::Int),
            (Atom::Var(_), Some(Fault::NearestBinder)) => Some(context.iter().next()?.1.clone()),
            (Atom::Cons, Some(Fault::ConsGivesInt)) => Some(Type::Int.to(Type::List.to(Type::Int))),
            (Atom::Var(x), _) => context.get(&x).cloned(),
            (constant, _) => signature(constant),
        }
    }

    #[inline]
    fn arrow<'t>(&self, a: &'t Type, b: &'t Type) -> (&'t Type, &'t Type) {
        match self.rules.fault {
            Some(Fault::ArgumentAgainstRange) => (b, b),
            Some(Fault::ArrowSwapped) => (b, a),
            _ => (a, b),
        }
    }
}
