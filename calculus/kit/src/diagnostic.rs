//! Errors, worded and tied to places in the source.

use std::fmt;

use crate::{Named, Span};

/// The kinds of failure that scripts can tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a program.
    Syntax,
    /// The program is ill typed.
    Type,
    /// Evaluation reached a term that is no value and has no step.
    Stuck,
    /// One of the [`limits`](crate::limits) was reached, so there is no answer.
    Limit,
    /// A file could not be read or written.
    Io,
    /// The request makes no sense.
    Usage,
}

impl ErrorKind {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Type => "type",
            ErrorKind::Stuck => "stuck",
            ErrorKind::Limit => "limit",
            ErrorKind::Io => "io",
            ErrorKind::Usage => "usage",
        }
    }
}

/// A premise of a rule, in the paper's notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Premise {
    /// The rule's name, such as `EXTR`.
    pub rule: &'static str,
    /// What the rule asks for, such as `l ∈ r`.
    pub asks: &'static str,
}

impl Premise {
    /// The premise `asks` of `rule`.
    pub fn of(rule: impl Named, asks: &'static str) -> Premise {
        Premise { rule: rule.name(), asks }
    }
}

impl fmt::Display for Premise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.rule, self.asks)
    }
}

/// A type checker's reason for refusing a program.
///
/// A search meets millions of these and shows almost none, so a rejection stays a plain value
/// until [`Rejection::explain`] is called.
pub trait Rejection {
    /// The premise that failed, or `None` if the checker reached a limit and so has no verdict.
    fn premise(&self) -> Option<Premise>;

    /// The message and its places. It need not repeat the premise.
    fn explain(&self) -> Diagnostic;

    /// The explanation, with the premise that failed.
    fn diagnostic(&self) -> Diagnostic {
        let mut diagnostic = self.explain();
        diagnostic.0.premise = self.premise();
        diagnostic
    }
}

/// A remark on a piece of the source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// The piece.
    pub span: Span,
    /// The remark, which may be empty.
    pub text: String,
}

/// An error, ready to be shown.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    kind: ErrorKind,
    message: String,
    premise: Option<Premise>,
    labels: Vec<Label>,
    notes: Vec<String>,
}

impl Diagnostic {
    /// An error with no place yet.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic(Box::new(Parts { kind, message, premise: None, labels: vec![], notes: vec![] }))
    }

    /// An [`ErrorKind::Syntax`] error at `span`.
    pub fn syntax(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message).at(span)
    }

    /// An [`ErrorKind::Type`] error.
    pub fn ill_typed(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Type, message)
    }

    /// An [`ErrorKind::Stuck`] error.
    pub fn stuck(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Stuck, message)
    }

    /// An [`ErrorKind::Limit`] error.
    pub fn limit(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Limit, message)
    }

    /// An [`ErrorKind::Usage`] error.
    pub fn usage(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Usage, message)
    }

    /// Points at `span` without a remark.
    #[must_use]
    pub fn at(self, span: Span) -> Diagnostic {
        self.label(span, "")
    }

    /// Points at `span`. The first label is the error's place; [`Span::NONE`] is ignored.
    #[must_use]
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        if span.range().is_some() {
            self.0.labels.push(Label { span, text: text.into() });
        }
        self
    }

    /// Adds a line of explanation or advice.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.0.notes.push(text.into());
        self
    }

    /// Moves every label `bytes` further on, for text that was parsed apart from its file.
    #[must_use]
    pub fn shifted(mut self, bytes: usize) -> Diagnostic {
        for Label { span, .. } in &mut self.0.labels {
            *span = span.range().map_or(*span, |at| Span::new(at.start + bytes..at.end + bytes));
        }
        self
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The one-line summary.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The premise that failed, for a type error.
    pub fn failed_premise(&self) -> Option<Premise> {
        self.0.premise
    }

    /// The places, the main one first.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// The lines of explanation.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }
}

impl<R: Rejection> From<R> for Diagnostic {
    fn from(rejection: R) -> Diagnostic {
        rejection.diagnostic()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.failed_premise().map_or(Ok(()), |premise| write!(f, " ({premise})"))
    }
}

impl std::error::Error for Diagnostic {}
