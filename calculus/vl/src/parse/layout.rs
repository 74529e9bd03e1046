//! Blocks, with braces or with the layout rule of Haskell 2010.
//!
//! No braces or semicolons are inserted. Instead a token that starts a line at or left of the
//! innermost block's column is *offside*, and the parser cannot see it until that block moves on.
//! An item that meets a token it cannot use simply ends, which gives the `parse-error(t)` rule.

use kit::{Diagnostic, Name, Span, Token, TokenKind, Tokens};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// What can follow a block, and never starts an item of one.
const CLOSERS: [&str; 9] = ["in", "then", "else", "of", "where", ")", "]", ",", "}"];

/// A cursor that hides offside tokens.
pub(super) struct Layout<'t> {
    tokens: &'t mut Tokens,
    /// The column of the innermost block, or 0 between braces.
    indent: u32,
    /// The line of the last token taken, or of the item that is about to start.
    line: u32,
}

impl<'t> Layout<'t> {
    pub(super) fn new(tokens: &'t mut Tokens) -> Layout<'t> {
        Layout { tokens, indent: 0, line: 0 }
    }

    /// The next token, unless it is offside.
    pub(super) fn peek(&self) -> Option<Token> {
        Some(self.tokens.peek()).filter(|next| next.line == self.line || next.column > self.indent)
    }

    pub(super) fn second_is(&self, text: &str) -> bool {
        self.tokens.peek_ahead(1).is(text)
    }

    pub(super) fn advance(&mut self) -> Token {
        let token = self.tokens.advance();
        self.line = token.line;
        token
    }

    pub(super) fn at(&self, text: &str) -> bool {
        self.peek().is_some_and(|next| next.is(text))
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.at(text).then(|| self.advance()).is_some()
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// Takes `then` or `else`, which may follow a semicolon, written or implied.
    pub(super) fn expect_branch(&mut self, keyword: &str) -> Parsed<()> {
        let next = self.tokens.peek();
        if next.is(";") && self.second_is(keyword) {
            self.advance();
        } else if next.is(keyword) && next.column == self.indent {
            self.line = next.line;
        }
        self.expect(keyword)
    }

    /// Takes a word of this `shape`, if one is next.
    pub(super) fn word(&mut self, shape: fn(&str) -> bool) -> Option<Name> {
        self.peek().filter(|_| self.tokens.at_word(shape))?;
        Some(self.advance().text)
    }

    /// Takes one token in parentheses, if those are next and `read` makes something of it.
    pub(super) fn enclosed<T>(&mut self, read: fn(Name) -> Option<T>) -> Option<T> {
        let enclosed = self.at("(") && self.tokens.peek_ahead(2).is(")");
        let meaning = enclosed.then(|| read(self.tokens.peek_ahead(1).text))??;
        for _ in 0..3 {
            self.advance();
        }
        Some(meaning)
    }

    /// Whether digits are next, or a minus sign and digits.
    pub(super) fn at_integer(&self) -> bool {
        self.peek().is_some() && self.tokens.at_integer()
    }

    /// Whether an integer is next, with no space after its sign: `- 7 / 2` negates a quotient.
    pub(super) fn at_literal(&self) -> bool {
        let [first, second] = [0, 1].map(|ahead| self.tokens.peek_ahead(ahead).span.range());
        let touch = first.map(|it| it.end) == second.map(|it| it.start);
        self.at_integer() && (touch || !self.at("-"))
    }

    pub(super) fn integer(&mut self) -> Parsed<i64> {
        self.line = self.tokens.peek().line;
        self.tokens.integer()
    }

    pub(super) fn span(&self) -> Span {
        self.tokens.span()
    }

    pub(super) fn since(&self, start: Span) -> Span {
        self.tokens.since(start)
    }

    pub(super) fn unexpected(&self, what: &str) -> Diagnostic {
        if self.peek().is_some() || self.tokens.at_end() {
            return self.tokens.unexpected(what);
        }
        Diagnostic::syntax(self.span(), format!("expected {what} before this line")).note(format!(
            "to continue the line above, indent this one past column {}",
            self.indent
        ))
    }

    /// See [`Tokens::nested`].
    pub(super) fn nested<T>(&mut self, parser: impl FnOnce(&mut Layout) -> Parsed<T>) -> Parsed<T> {
        let Layout { tokens, indent, line } = self;
        tokens.nested(|tokens| {
            let mut inner = Layout { tokens, indent: *indent, line: *line };
            let parsed = parser(&mut inner);
            *line = inner.line;
            parsed
        })
    }

    /// See [`Tokens::deepen`].
    pub(super) fn deepen(&mut self) -> Parsed<()> {
        self.tokens.deepen()
    }

    /// Takes items, perhaps none, with commas between them, and then `close`.
    pub(super) fn commas<T>(
        &mut self,
        close: &str,
        item: fn(&mut Layout) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Runs `parser` on what follows an opening brace, where indentation means nothing.
    pub(super) fn braced<T>(&mut self, parser: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.indented(0, parser)
    }

    fn indented<T>(&mut self, to: u32, parser: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.indent, to);
        let parsed = parser(self);
        self.indent = outer;
        parsed
    }

    pub(super) fn block<T>(
        &mut self,
        mut item: impl FnMut(&mut Layout) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (mut items, first) = (Vec::new(), self.tokens.peek());
        if first.is("{") {
            self.advance();
            self.braced(|input| {
                while !input.eat("}") {
                    if !input.eat(";") {
                        items.push(input.nested(&mut item)?);
                        if !input.at(";") && !input.at("}") {
                            return Err(input.unexpected("`;` or `}`"));
                        }
                    }
                }
                Ok(())
            })?;
        } else if first.column > self.indent {
            self.indented(first.column, |input| {
                let mut separated = true;
                while input.start_item(separated) {
                    separated = input.eat(";");
                    if !separated {
                        items.push(input.nested(&mut item)?);
                    }
                }
                Ok(())
            })?;
        }
        Ok(items)
    }

    /// Whether the block goes on, with an item or a semicolon. If so, that becomes visible.
    fn start_item(&mut self, separated: bool) -> bool {
        let next = self.tokens.peek();
        let goes_on = match self.peek() {
            Some(_) => separated || next.is(";"),
            None => next.column == self.indent,
        };
        if !goes_on || next.kind == TokenKind::End || CLOSERS.iter().any(|word| next.is(word)) {
            return false;
        }
        self.line = next.line;
        true
    }
}
