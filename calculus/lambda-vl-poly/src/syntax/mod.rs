//! The syntax of section 4.1: λVL's terms and types, with patterns, schemes and definitions.

mod program;
mod scheme;

use kit::{Name, Span};
use lambda_vl::shared::{self, Dialect};
use semiring::{Expr, Grade, Label};

pub use self::program::{Definition, Program};
pub(crate) use self::scheme::{Image, normalized, unplaced, written};
pub use self::scheme::{Kind, Scheme, Substitution};
use crate::Demand;

/// The dialect of λVL in which a grade may have variables and a λ binds a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Poly;

impl Dialect for Poly {
    type Grade = Expr;
    type Pattern = Pattern;
    type Value = Grade;
    type Demand = Demand;

    fn sealed(label: Label) -> Demand {
        Demand::sealed(label)
    }
}

/// A term. The name of a definition is a variable that no λ binds.
pub type Term = lambda_vl::Term<Poly>;

/// The outermost construct of a [`Term`]. The parser reads `let` as an application.
pub type Form = lambda_vl::Form<Poly>;

/// A type, with its grades as they were written.
pub type Type = lambda_vl::Type<Expr>;

/// A type with its grades in normal form, so that `==` respects the laws of the semiring.
pub type Normal = lambda_vl::Type<Grade>;

/// `p ::= x | _ | [x] | [_]`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// The variable, or `None` for `_`.
    pub variable: Option<Name>,
    /// Whether it stands in brackets.
    pub unboxes: bool,
    /// Where the pattern was written.
    pub span: Span,
}

impl Pattern {
    /// `_`
    pub const WILDCARD: Pattern = Pattern { variable: None, unboxes: false, span: Span::NONE };

    /// `[x]`, or `[_]`.
    pub fn boxed(variable: Option<Name>) -> Pattern {
        Pattern { variable, unboxes: true, span: Span::NONE }
    }

    /// `\p. body`
    pub fn over(self, body: Term) -> Term {
        let span = self.span.to(body.span());
        Form::Abs(self, None, body).at(span)
    }

    /// `let p = bound in body`, which is `(\p. body) bound`.
    pub fn binding(self, bound: Term, body: Term) -> Form {
        Form::App(self.over(body), bound)
    }
}

/// The pattern `x`.
impl From<Name> for Pattern {
    fn from(x: Name) -> Pattern {
        Pattern { variable: Some(x), unboxes: false, span: Span::NONE }
    }
}

impl shared::Pattern for Pattern {
    fn variable(&self) -> Option<Name> {
        self.variable
    }

    fn renamed(&self, name: Name) -> Pattern {
        Pattern { variable: Some(name), ..*self }
    }

    fn boxed(variable: Option<Name>) -> Option<Pattern> {
        Some(Pattern::boxed(variable))
    }

    fn unboxes(&self) -> bool {
        self.unboxes
    }
}
