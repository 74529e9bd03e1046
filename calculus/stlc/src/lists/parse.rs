//! The parser.

use kit::{Diagnostic, Lexicon, Tokens};

use super::syntax::{Const, Kind, Term};
use crate::{Type, types};

const LEXICON: Lexicon = Lexicon::new(
    &["nil", "cons", "hd", "tl", "plus", "error"],
    &["\\", ":", ".", "(", ")", "->", "-"],
)
.with_aliases(&[('λ', "\\")]);

const WORDS: [(&str, Kind); 6] = [
    ("nil", Kind::Const(Const::Nil)),
    ("cons", Kind::Const(Const::Cons)),
    ("hd", Kind::Const(Const::Hd)),
    ("tl", Kind::Const(Const::Tl)),
    ("plus", Kind::Const(Const::Plus)),
    ("error", Kind::Error),
];

pub(super) fn program(text: &str) -> Result<Term, Diagnostic> {
    Tokens::parse(text, &LEXICON, term)
}

pub(super) fn annotation(text: &str) -> Result<Type, Diagnostic> {
    Tokens::parse(text, &LEXICON, type_)
}

/// `t ::= operand+`
fn term(tokens: &mut Tokens) -> Result<Term, Diagnostic> {
    tokens.nested(|tokens| {
        let start = tokens.span();
        let mut term = operand(tokens)?.ok_or_else(|| tokens.unexpected("a term"))?;
        while let Some(argument) = operand(tokens)? {
            tokens.deepen()?;
            term = term.app(argument);
            term.span = tokens.since(start);
        }
        Ok(term)
    })
}

/// `operand ::= (t) | \x : T. t | n | x | word`
fn operand(tokens: &mut Tokens) -> Result<Option<Term>, Diagnostic> {
    let start = tokens.span();
    let mut operand = if tokens.eat("(") {
        let inner = term(tokens)?;
        return tokens.expect(")").map(|_| Some(inner));
    } else if tokens.eat("\\") {
        let x = tokens.name("a variable")?;
        tokens.expect(":")?;
        let domain = type_(tokens)?;
        tokens.expect(".")?;
        Term::abs(x, domain, term(tokens)?)
    } else if tokens.at_integer() {
        Term::new(Kind::Const(Const::Int(tokens.integer()?)))
    } else if tokens.at_name() {
        Term::new(Kind::Var(tokens.advance().text))
    } else if let Some((_, kind)) = WORDS.into_iter().find(|(word, _)| tokens.eat(word)) {
        Term::new(kind)
    } else {
        return Ok(None);
    };
    operand.span = tokens.since(start);
    Ok(Some(operand))
}

fn type_(tokens: &mut Tokens) -> Result<Type, Diagnostic> {
    types::parse(tokens, &[Type::INT, Type::LIST])
}
