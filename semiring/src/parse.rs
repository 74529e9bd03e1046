//! Reading versions, grade expressions and statements about them.

use std::str::FromStr;

use kit::{Diagnostic, Lexicon, TokenKind, Tokens};

use crate::{Comparison, Expr, Statement, Version};

const LEXICON: Lexicon =
    Lexicon::new(&["bot"], &["(", ")", "{", "}", ",", "+", "*", "=", "<=", "∅"]).with_aliases(&[
        ('⊥', "bot"),
        ('⊕', "+"),
        ('⊗', "*"),
        ('×', "*"),
        ('⊑', "<="),
    ]);

impl Version {
    /// Reads `bot`, `∅` or `{l1, l2}`.
    pub fn parse(tokens: &mut Tokens) -> Result<Version, Diagnostic> {
        if tokens.eat("bot") {
            Ok(Version::BOTTOM)
        } else if tokens.eat("∅") {
            Ok(Version::EMPTY)
        } else if tokens.eat("{") {
            Ok(Version::from_iter(tokens.list(",", "}", |tokens| tokens.name("a label"))?))
        } else {
            Err(tokens.unexpected("a grade, such as `bot`, `{}` or `{l1, l2}`"))
        }
    }
}

impl Expr {
    /// Reads a grade as it stands after `Box`: a constant, a variable, or anything in parentheses.
    pub fn parse_operand(tokens: &mut Tokens) -> Result<Expr, Diagnostic> {
        let token = tokens.peek();
        let operand = match token.kind {
            TokenKind::Integer(0) => Expr::Constant(Version::BOTTOM),
            TokenKind::Integer(1) => Expr::Constant(Version::EMPTY),
            TokenKind::Integer(_) => return Err(tokens.unexpected("a grade, such as `0` or `1`")),
            _ if tokens.at_name() && !token.is("bot") => Expr::Var(token.text, token.span),
            _ if tokens.eat("(") => return Ok((sum(tokens)?, tokens.expect(")")?).0),
            _ => return Version::parse(tokens).map(Expr::Constant),
        };
        tokens.advance();
        Ok(operand)
    }
}

fn sum(tokens: &mut Tokens) -> Result<Expr, Diagnostic> {
    tokens.nested(|tokens| {
        let mut sum = product(tokens)?;
        while tokens.eat("+") {
            tokens.deepen()?;
            sum = sum + tokens.nested(product)?;
        }
        Ok(sum)
    })
}

fn product(tokens: &mut Tokens) -> Result<Expr, Diagnostic> {
    let mut product = Expr::parse_operand(tokens)?;
    while tokens.eat("*") {
        tokens.deepen()?;
        product = product * Expr::parse_operand(tokens)?;
    }
    Ok(product)
}

/// Reads `r * s + {l1}`: `*` binds tighter than `+`, and both associate to the left.
impl FromStr for Expr {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Expr, Diagnostic> {
        Tokens::parse(text, &LEXICON, sum)
    }
}

/// Reads `A = B` or `A <= B`.
impl FromStr for Statement {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Statement, Diagnostic> {
        Tokens::parse(text, &LEXICON, |tokens| {
            let left = sum(tokens)?;
            let comparison = match tokens.eat("=") {
                true => Comparison::Equal,
                false => tokens.expect("<=").map(|_| Comparison::Below)?,
            };
            Ok(Statement { left, comparison, right: sum(tokens)? })
        })
    }
}
