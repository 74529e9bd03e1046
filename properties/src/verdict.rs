//! How one case of a property ends.

use std::fmt::{self, Display};

use kit::{Diagnostic, ErrorKind, Rejection};
use serde::{Deserialize, Serialize};

/// The most bytes of one detail that a violation keeps.
const DETAIL_BYTES: usize = 2000;

/// `Ok` if the claim held of the input.
pub type Verdict = Result<(), Stop>;

/// Why a case did not show that a claim holds.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// The input does not meet the claim's premise, for this reason.
    Discard(&'static str),
    /// The fuel ran out, or a limit was reached.
    Limit(Diagnostic),
    /// The claim is false of the input.
    Violated(Box<Violation>),
}

/// How a claim failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// What sets this failure apart from others of the property, such as the rule of the step.
    pub kind: String,
    /// What went wrong, in a sentence.
    pub message: String,
    /// Labelled terms and types that show it.
    pub details: Vec<(String, String)>,
}

impl Violation {
    pub(crate) fn new(kind: impl Display, message: impl Display) -> Violation {
        Violation { kind: kind.to_string(), message: message.to_string(), details: Vec::new() }
    }
}

/// The message, then a line for each detail.
impl Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        let width = self.details.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        let indent = format!("\n  {:width$}  ", "");
        self.details.iter().try_for_each(|(label, text)| {
            write!(f, "\n  {label:width$}  {}", text.trim_end().replace('\n', &indent))
        })
    }
}

impl Stop {
    /// A violation. Failures of one `kind` count as one, so it must not mention the input.
    #[cold]
    pub fn violated(kind: impl Display, message: impl Display) -> Stop {
        Stop::Violated(Box::new(Violation::new(kind, message)))
    }

    /// The violation of a claim that something is well typed, or a limit if the checker gave up.
    #[cold]
    pub fn rejected(kind: impl Display, message: impl Display, why: &impl Rejection) -> Stop {
        match why.premise() {
            Some(premise) => Stop::violated(kind, message)
                .with("fails", premise)
                .with("because", why.explain().message()),
            None => Stop::Limit(why.explain()),
        }
    }

    /// Adds a labelled term or type to a violation.
    #[must_use]
    pub fn with(mut self, label: &str, detail: impl Display) -> Stop {
        if let Stop::Violated(violation) = &mut self {
            let text =
                kit::print::bounded(detail, DETAIL_BYTES).unwrap_or_else(|start| start + "…");
            violation.details.push((label.to_owned(), text));
        }
        self
    }
}

/// A limit is no verdict; any other error that a property meets is a violation.
impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Stop {
        match error.kind() {
            ErrorKind::Limit => Stop::Limit(error),
            kind => Stop::violated(kind.name(), error),
        }
    }
}

/// Discards the case, for `reason`, unless it meets a premise of the claim.
#[inline]
pub fn given(premise: bool, reason: &'static str) -> Verdict {
    if premise { Ok(()) } else { Err(Stop::Discard(reason)) }
}

/// Fails with `violation` unless a conclusion of the claim holds.
#[inline]
pub fn ensure(conclusion: bool, violation: impl FnOnce() -> Stop) -> Verdict {
    if conclusion { Ok(()) } else { Err(violation()) }
}
