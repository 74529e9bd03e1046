//! Named variables, integers and lists.

use std::fmt::{self, Display, Formatter};

use kit::{Diagnostic, Lexicon, Name, Tokens};

use crate::{Type, text};

/// A term of `stlc-lists`.
pub type Term = crate::Term<Atom>;

/// A variable or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Atom {
    /// `x`.
    Var(Name),
    /// `n : Int`.
    Int(i64),
    /// `nil : List`.
    Nil,
    /// `cons : Int -> List -> List`.
    Cons,
    /// `hd : List -> Int`.
    Hd,
    /// `tl : List -> List`.
    Tl,
    /// `plus : Int -> Int -> Int`.
    Plus,
    /// `error`: the end of a program that took `nil` apart. No rule gives it a type.
    Error,
}

const KEYWORDS: [&str; 6] = ["nil", "cons", "hd", "tl", "plus", "error"];
const SPELT: [Atom; 6] = [Atom::Nil, Atom::Cons, Atom::Hd, Atom::Tl, Atom::Plus, Atom::Error];

impl crate::Atom for Atom {
    type Binder = Name;

    const LEXICON: Lexicon = text::lexicon(&KEYWORDS);
    const BASES: &[Type] = &[Type::Int, Type::List];
    const CONSTANTS: &[Atom] =
        &[Atom::Int(0), Atom::Nil, Atom::Cons, Atom::Hd, Atom::Tl, Atom::Plus];

    fn binder(number: usize) -> Name {
        const NAMES: [Name; 3] = [Name::short("x"), Name::short("y"), Name::short("z")];
        NAMES.get(number).copied().unwrap_or_else(|| Name::numbered("x", number))
    }

    fn variable(name: Name, _: usize) -> Atom {
        Atom::Var(name)
    }

    fn parse(tokens: &mut Tokens) -> Result<Option<Atom>, Diagnostic> {
        if tokens.at_integer() {
            return Ok(Some(Atom::Int(tokens.integer()?)));
        }
        if tokens.at_name() {
            return Ok(Some(Atom::Var(tokens.advance().text)));
        }
        Ok(KEYWORDS.iter().position(|keyword| tokens.eat(keyword)).map(|index| SPELT[index]))
    }

    fn parse_binder(tokens: &mut Tokens) -> Result<Name, Diagnostic> {
        let name = tokens.name("a variable")?;
        tokens.expect(":")?;
        Ok(name)
    }

    fn print_binder(name: Name, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{name} : ")
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Atom::Var(name) => name.fmt(f),
            Atom::Int(n) => n.fmt(f),
            _ => SPELT.iter().position(|atom| atom == self).map_or("", |at| KEYWORDS[at]).fmt(f),
        }
    }
}
