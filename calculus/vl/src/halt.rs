//! How an evaluation can end without a value.

use kit::{Diagnostic, Span};

#[derive(Debug)]
pub(crate) enum Halt {
    NoMatch(Span),
    DivisionByZero(Span),
    /// Something that the checker rules out, such as adding a list.
    Wrong(Span, String),
    Limit(Diagnostic),
}

/// The value of `main` as Haskell's `show` prints it.
pub(crate) type Outcome = Result<String, Halt>;

impl Halt {
    pub(crate) fn expected(what: &str, span: Span) -> Halt {
        Halt::Wrong(span, format!("expected {what}"))
    }

    pub(crate) fn endless() -> Halt {
        Halt::Limit(Diagnostic::limit("a value depends on itself, so evaluation would never end"))
    }

    pub(crate) fn overflow(span: Span) -> Halt {
        Halt::Limit(kit::limits::overflow().at(span))
    }

    pub(crate) fn diagnostic(self) -> Diagnostic {
        match self {
            Halt::NoMatch(span) => Diagnostic::stuck("no pattern matches").at(span),
            Halt::DivisionByZero(span) => Diagnostic::stuck("division by zero").at(span),
            Halt::Wrong(span, message) => Diagnostic::stuck(message).at(span),
            Halt::Limit(limit) => limit,
        }
    }
}

impl From<Diagnostic> for Halt {
    fn from(limit: Diagnostic) -> Halt {
        Halt::Limit(limit)
    }
}
