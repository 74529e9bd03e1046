//! Indices and Booleans.

use std::fmt::{self, Display, Formatter};

use kit::{Diagnostic, Lexicon, Tokens};

use crate::{Type, text};

/// A term of `stlc-debruijn`.
pub type Term = crate::Term<Atom>;

/// A variable or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Atom {
    /// The number of λs between a variable and its own. Only a faulty shift makes it negative.
    Var(i64),
    /// `true` or `false`.
    Bool(bool),
}

impl crate::Atom for Atom {
    type Binder = ();

    const LEXICON: Lexicon = text::lexicon(&["true", "false"]);
    const BASES: &[Type] = &[Type::Bool];
    const CONSTANTS: &[Atom] = &[Atom::Bool(true), Atom::Bool(false)];

    fn binder(_: usize) {}

    fn variable((): (), index: usize) -> Atom {
        Atom::Var(index as i64)
    }

    fn parse(tokens: &mut Tokens) -> Result<Option<Atom>, Diagnostic> {
        if tokens.at_integer() {
            return Ok(Some(Atom::Var(tokens.integer()?)));
        }
        Ok(["false", "true"].iter().position(|word| tokens.eat(word)).map(|b| Atom::Bool(b == 1)))
    }

    fn parse_binder(_: &mut Tokens) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn print_binder((): (), _: &mut Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Atom::Var(index) => index.fmt(f),
            Atom::Bool(value) => value.fmt(f),
        }
    }
}
