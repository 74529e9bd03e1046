//! The cursor that recursive-descent parsers move over tokens.

use std::cell::RefCell;

use crate::{Diagnostic, Lexicon, Name, Span, Token, TokenKind, limits};

/// The most alternatives that an error lists. Past that the list says less than a description.
const LISTED: usize = 5;

/// Tokens, and a position among them.
///
/// The cursor remembers what was tried at the position, so that an error can list it.
#[derive(Clone, Debug)]
pub struct Tokens {
    tokens: Vec<Token>,
    position: usize,
    tried: RefCell<Vec<&'static str>>,
    depth: usize,
    /// The greatest depth reached since the innermost open [`Tokens::nested`] began.
    deepest: usize,
}

impl Tokens {
    /// Runs `parser` on `text`, all of which it must take.
    pub fn parse<T>(
        text: &str,
        lexicon: &Lexicon,
        parser: impl FnOnce(&mut Tokens) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut tokens = Tokens::new(lexicon.lex(text, 0..text.len())?);
        let parsed = parser(&mut tokens)?;
        tokens.end()?;
        Ok(parsed)
    }

    /// A cursor at the start of what [`Lexicon::lex`] gave.
    ///
    /// # Panics
    ///
    /// If the last token is not [`TokenKind::End`].
    pub fn new(tokens: Vec<Token>) -> Tokens {
        assert_eq!(tokens.last().map(|token| token.kind), Some(TokenKind::End));
        Tokens { tokens, position: 0, tried: RefCell::default(), depth: 0, deepest: 0 }
    }

    /// The next token.
    pub fn peek(&self) -> Token {
        self.tokens[self.position]
    }

    /// The token that many after the next, or the end.
    pub fn peek_ahead(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    /// Takes the next token. The end is never passed.
    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.rewind((self.position + 1).min(self.tokens.len() - 1));
        token
    }

    /// How many tokens have been taken.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Goes back to an earlier [`Tokens::position`].
    pub fn rewind(&mut self, position: usize) {
        self.position = position;
        self.tried.get_mut().clear();
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.peek().span
    }

    /// The span from `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    /// Whether the next token is this keyword, symbol or word.
    pub fn at(&self, text: &'static str) -> bool {
        let found = self.peek().is(text);
        let mut tried = self.tried.borrow_mut();
        if !found && tried.len() <= LISTED && !tried.contains(&text) {
            tried.push(text);
        }
        found
    }

    /// Takes the next token if it is `text`.
    pub fn eat(&mut self, text: &'static str) -> bool {
        self.at(text).then(|| self.advance()).is_some()
    }

    /// Takes the next token, which must be `text`.
    pub fn expect(&mut self, text: &'static str) -> Result<Span, Diagnostic> {
        if self.at(text) {
            return Ok(self.advance().span);
        }
        let tried = self.tried.borrow();
        let others = tried.iter().filter(|&&other| other != text && tried.len() <= LISTED);
        let others = crate::print::joined(others, "`, `").to_string();
        let others = if others.is_empty() { others } else { format!("`{others}` or ") };
        Err(self.unexpected(&format!("{others}`{text}`")))
    }

    /// Whether an identifier is next: a word that starts with a letter or `_`.
    pub fn at_name(&self) -> bool {
        self.at_word(is_identifier)
    }

    /// Takes an identifier. `what` words the error, as in "a variable".
    pub fn name(&mut self, what: &str) -> Result<Name, Diagnostic> {
        self.word(what, is_identifier)
    }

    /// Whether a word of this `shape` is next.
    pub fn at_word(&self, shape: impl FnOnce(&str) -> bool) -> bool {
        let token = self.peek();
        token.kind == TokenKind::Word && shape(token.text.as_str())
    }

    /// Takes a word of this `shape`.
    pub fn word(
        &mut self,
        what: &str,
        shape: impl FnOnce(&str) -> bool,
    ) -> Result<Name, Diagnostic> {
        if self.at_word(shape) { Ok(self.advance().text) } else { Err(self.unexpected(what)) }
    }

    /// Whether digits are next, or a minus sign and digits.
    pub fn at_integer(&self) -> bool {
        let digits = self.peek_ahead(usize::from(self.peek().is("-")));
        matches!(digits.kind, TokenKind::Integer(_))
    }

    /// Takes an integer, with its minus sign if it has one.
    pub fn integer(&mut self) -> Result<i64, Diagnostic> {
        let start = self.span();
        let negative = self.at_integer() && self.eat("-");
        let TokenKind::Integer(magnitude) = self.peek().kind else {
            return Err(self.unexpected("an integer"));
        };
        self.advance();
        let value = if negative { -i128::from(magnitude) } else { i128::from(magnitude) };
        value.try_into().map_err(|_| limits::overflow().at(self.since(start)))
    }

    /// Takes items, perhaps none, with `separator` between them, and then `close`.
    pub fn list<T>(
        &mut self,
        separator: &'static str,
        close: &'static str,
        mut item: impl FnMut(&mut Tokens) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = Vec::new();
        if !self.at(close) {
            items.push(item(self)?);
            while self.eat(separator) {
                items.push(item(self)?);
            }
        }
        self.expect(close)?;
        Ok(items)
    }

    /// Runs `parser` one level deeper. Every cycle of a grammar must pass through this, which
    /// keeps the parser, and all that recurses over its result, within [`limits::NESTING`].
    pub fn nested<T>(
        &mut self,
        parser: impl FnOnce(&mut Tokens) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        self.depth += 1;
        let parsed = self.deepen().and_then(|()| parser(self));
        self.depth -= 1;
        self.deepest = self.deepest.max(outer);
        parsed
    }

    /// Counts a level put on top of all that the innermost [`Tokens::nested`] has parsed so far.
    /// A loop that builds a chain such as `f a b` or `a + b + c` calls this for each link.
    pub fn deepen(&mut self) -> Result<(), Diagnostic> {
        self.deepest += 1;
        if self.deepest <= limits::NESTING {
            return Ok(());
        }
        let message = format!("the text nests more than {} levels deep", limits::NESTING);
        Err(Diagnostic::limit(message).at(self.span()))
    }

    /// Whether every token has been taken.
    pub fn at_end(&self) -> bool {
        self.peek().kind == TokenKind::End
    }

    /// Fails unless every token has been taken.
    pub fn end(&self) -> Result<(), Diagnostic> {
        if self.at_end() { Ok(()) } else { Err(self.unexpected("the end of the text")) }
    }

    /// The error for finding the next token in place of `what`.
    pub fn unexpected(&self, what: &str) -> Diagnostic {
        Diagnostic::syntax(self.span(), format!("expected {what}, found {}", self.peek()))
    }
}

fn is_identifier(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    const LEXICON: Lexicon = Lexicon::new(&[], &["(", ")", "+", "-"]);

    fn sum(tokens: &mut Tokens) -> Result<i64, Diagnostic> {
        let operand = |tokens: &mut Tokens| match tokens.eat("(") {
            true => Ok((sum(tokens)?, tokens.expect(")")?).0),
            false => tokens.integer(),
        };
        tokens.nested(|tokens| {
            let mut total = operand(tokens)?;
            while tokens.eat("+") {
                tokens.deepen()?;
                total += operand(tokens)?;
            }
            Ok(total)
        })
    }

    fn parse(text: &str) -> Result<i64, ErrorKind> {
        crate::with_deep_stack(|| Tokens::parse(text, &LEXICON, sum).map_err(|error| error.kind()))
    }

    #[test]
    fn integers_take_the_whole_range() {
        assert_eq!(parse("-9223372036854775808"), Ok(i64::MIN));
        assert_eq!(parse("9223372036854775808"), Err(ErrorKind::Limit));
    }

    #[test]
    fn depth_counts_brackets_and_chains_together() {
        let chain = " + 1".repeat(limits::NESTING / 2);
        assert_eq!(parse(&format!("(0{chain})")), Ok(limits::NESTING as i64 / 2));
        assert_eq!(parse(&format!("(0{chain}){chain}")), Err(ErrorKind::Limit));
        assert_eq!(parse(&"(".repeat(1_000_000)), Err(ErrorKind::Limit));
    }
}
