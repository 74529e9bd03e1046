//! Why a term is ill typed.

use kit::print::brief;
use kit::{Diagnostic, Premise, Rejection, Span};

use crate::Type;

/// The premise that a term fails, and where.
#[derive(Clone, Debug)]
pub struct TypeError(Box<(Span, Reason)>);

#[derive(Clone, Debug)]
pub(crate) enum Reason {
    Unbound,
    NotAFunction(Type),
    Argument { wanted: Type, found: Type },
    Result { wanted: Type, found: Type },
}

impl Reason {
    #[cold]
    pub(crate) fn at(self, span: Span) -> TypeError {
        TypeError(Box::new((span, self)))
    }
}

/// `found`, if it is the type that the user asked for.
pub(crate) fn expect(found: Type, wanted: Type, span: Span) -> Result<Type, TypeError> {
    if found == wanted {
        return Ok(found);
    }
    Err(Reason::Result { wanted, found }.at(span))
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        let (rule, asks) = match self.0.1 {
            Reason::Unbound => ("T-VAR", "x : T ∈ Γ"),
            Reason::NotAFunction(_) => ("T-APP", "Γ ⊢ t : A → B"),
            Reason::Argument { .. } => ("T-APP", "Γ ⊢ u : A"),
            Reason::Result { .. } => ("the goal", "⊢ t : T"),
        };
        Some(Premise { rule, asks })
    }

    fn explain(&self) -> Diagnostic {
        let (span, reason) = &*self.0;
        let message = match reason {
            Reason::Unbound => "nothing gives this a type".to_owned(),
            Reason::NotAFunction(ty) => format!("a term of type {} is applied", brief(ty)),
            Reason::Argument { wanted, found } => {
                format!("the function takes {}, and is given {}", brief(wanted), brief(found))
            }
            Reason::Result { wanted, found } => {
                format!("the term has type {}, not {}", brief(found), brief(wanted))
            }
        };
        Diagnostic::ill_typed(message).at(*span)
    }
}
