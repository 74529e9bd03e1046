//! The parser and the printer.

use std::fmt::{self, Display, Formatter};

use kit::print::{grouped, joined};
use kit::{Diagnostic, Lexicon, Tokens};

use crate::{Atom, Term, Type};

/// The lexicon of a language with these keywords.
pub(crate) const fn lexicon(keywords: &'static [&'static str]) -> Lexicon {
    Lexicon::new(keywords, &["\\", ":", ".", "(", ")", "->", "-"]).with_aliases(&[('λ', "\\")])
}

/// `t ::= operand+`
pub(crate) fn term<A: Atom>(tokens: &mut Tokens) -> Result<Term<A>, Diagnostic> {
    tokens.nested(|tokens| {
        let start = tokens.span();
        let mut term = operand(tokens)?.ok_or_else(|| tokens.unexpected("a term"))?;
        while let Some(argument) = operand(tokens)? {
            tokens.deepen()?;
            term = term.app(argument).at(tokens.since(start));
        }
        Ok(term)
    })
}

/// `operand ::= atom | (t) | \binder T. t`
fn operand<A: Atom>(tokens: &mut Tokens) -> Result<Option<Term<A>>, Diagnostic> {
    let start = tokens.span();
    let operand = if tokens.eat("(") {
        let inner = term(tokens)?;
        tokens.expect(")")?;
        return Ok(Some(inner));
    } else if tokens.eat("\\") {
        let (binder, domain) = (A::parse_binder(tokens)?, type_::<A>(tokens)?);
        tokens.expect(".")?;
        Some(Term::abs(binder, domain, term(tokens)?))
    } else {
        A::parse(tokens)?.map(Term::from)
    };
    Ok(operand.map(|operand| operand.at(tokens.since(start))))
}

/// `T ::= base | (T) | T -> T`
fn type_<A: Atom>(tokens: &mut Tokens) -> Result<Type, Diagnostic> {
    tokens.nested(|tokens| {
        let bases = A::BASES;
        let domain = if tokens.eat("(") {
            let inner = type_::<A>(tokens)?;
            tokens.expect(")")?;
            inner
        } else if let Some(base) = bases.iter().find(|b| tokens.peek().is(&b.to_string())) {
            tokens.advance();
            base.clone()
        } else {
            return Err(tokens.unexpected(&format!("a type over `{}`", joined(bases, "` and `"))));
        };
        if tokens.eat("->") { Ok(domain.to(type_::<A>(tokens)?)) } else { Ok(domain) }
    })
}

pub(crate) fn parse_type<A: Atom>(text: &str) -> Result<Type, Diagnostic> {
    Tokens::parse(text, &A::LEXICON, type_::<A>)
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => f.write_str("Int"),
            Type::List => f.write_str("List"),
            Type::Bool => f.write_str("Bool"),
            Type::Arrow(arrow) => {
                write!(f, "{} -> {}", grouped(arrow.0.arrow().is_some(), &arrow.0), arrow.1)
            }
        }
    }
}

impl<A: Atom> Display for Term<A> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Term::Atom(atom, _) => Display::fmt(atom, f),
            Term::Abs(abs) => {
                f.write_str("\\")?;
                A::print_binder(abs.binder, f)?;
                write!(f, "{}. {}", abs.domain, abs.body)
            }
            Term::App(app) => {
                let function = grouped(matches!(app.function, Term::Abs(_)), &app.function);
                let argument = grouped(!matches!(app.argument, Term::Atom(..)), &app.argument);
                write!(f, "{function} {argument}")
            }
        }
    }
}
