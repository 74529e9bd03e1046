//! The one lexer, which also forgives what editors and PDF readers do to text.

use std::fmt;
use std::ops::Range;

use crate::{Diagnostic, Name, Span, limits};

/// Spellings that mean the same in every language. The ASCII need not be a symbol of a language:
/// then its other spellings are errors too.
const COMMON_ALIASES: &[(&str, &str)] = &[
    ("→", "->"),
    ("⟶", "->"),
    ("−→", "->"),
    ("−>", "->"),
    ("⇒", "=>"),
    ("⟹", "=>"),
    ("−", "-"),
    ("∗", "*"),
    ("∼", "~"),
    ("∣", "|"),
    ("∖", "\\"),
    ("≔", ":="),
    ("∷", "::"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "/="),
];

/// Characters that have two code points with one look. A lexicon lists the second.
const LOOK_ALIKES: &[(char, char)] = &[
    ('\u{2329}', '⟨'),
    ('\u{3008}', '⟨'),
    ('\u{232A}', '⟩'),
    ('\u{3009}', '⟩'),
    ('𝜆', 'λ'),
    ('◻', '□'),
    ('⟂', '⊥'),
    ('⋄', '◇'),
    ('◊', '◇'),
    ('♢', '◇'),
];

/// The words and symbols of a language.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    keywords: &'static [&'static str],
    symbols: &'static [&'static str],
    aliases: &'static [(char, &'static str)],
    sigils: &'static [char],
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Letters, digits, `_` and `'`, not starting with a digit, and not a keyword.
    Word,
    /// A keyword or a symbol.
    Fixed,
    /// Digits. A minus sign is a token of its own.
    Integer(u64),
    /// The end of the text.
    End,
}

/// A word, symbol or number, and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// The plain spelling of a word, keyword or symbol; otherwise empty.
    pub text: Name,
    /// Its bytes.
    pub span: Span,
    /// Its line in the text that was lexed, from 1.
    pub line: u32,
    /// Its column as layout rules count: from 1, with a tab stop every 8.
    pub column: u32,
}

impl Token {
    /// Whether this is the keyword, symbol or word `text`.
    #[inline]
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            TokenKind::Word | TokenKind::Fixed => write!(f, "`{}`", crate::print::brief(self.text)),
            TokenKind::Integer(n) => write!(f, "`{n}`"),
            TokenKind::End => f.write_str("the end of the text"),
        }
    }
}

impl Lexicon {
    /// A language with these reserved words and these symbols. The longest symbol wins.
    pub const fn new(keywords: &'static [&'static str], symbols: &'static [&'static str]) -> Self {
        Lexicon { keywords, symbols, aliases: &[], sigils: &[] }
    }

    /// Reads each of the paper's characters as a keyword or symbol, such as `('λ', "\\")`.
    /// Arrows, minus signs and comparisons need not be listed.
    #[must_use]
    pub const fn with_aliases(self, aliases: &'static [(char, &'static str)]) -> Self {
        Lexicon { aliases, ..self }
    }

    /// Lets these characters start a word, as `#` does in `#1`.
    #[must_use]
    pub const fn with_sigils(self, sigils: &'static [char]) -> Self {
        Lexicon { sigils, ..self }
    }

    /// The tokens of these bytes of `text`, and then a [`TokenKind::End`]. Block comments nest.
    pub fn lex(&self, text: &str, bytes: Range<usize>) -> Result<Vec<Token>, Diagnostic> {
        let text = &text[..bytes.end];
        let mut lexer = Lexer { lexicon: self, text, at: bytes.start, line: 1, column: 1 };
        let mut tokens: Vec<Token> = Vec::new();
        // The end stands just after the last token, where what is missing belongs.
        let mut last_end = bytes.start;
        loop {
            lexer.skip_blanks()?;
            let Lexer { at: start, line, column, .. } = lexer;
            let Some(first) = lexer.rest().chars().next() else {
                let (text, span) = (Name::short(""), Span::new(last_end..last_end));
                tokens.push(Token { kind: TokenKind::End, text, span, line, column });
                return Ok(tokens);
            };
            let (kind, text) = lexer.token(first)?;
            last_end = lexer.at;
            let span = Span::new(start..last_end);
            if tokens.len() == limits::TOKENS {
                let message = format!("the text has more than {} tokens", limits::TOKENS);
                return Err(Diagnostic::limit(message).at(span));
            }
            tokens.push(Token { kind, text, span, line, column });
        }
    }

    fn alias(&self, character: char) -> Option<&'static str> {
        if character.is_ascii() {
            return None;
        }
        let plain = LOOK_ALIKES.iter().find(|pair| pair.0 == character).map_or(character, |p| p.1);
        self.aliases.iter().find(|alias| alias.0 == plain).map(|alias| alias.1)
    }

    fn continues_word(&self, c: char) -> bool {
        (c.is_alphanumeric() || c == '_' || is_prime(c)) && self.alias(c).is_none()
    }

    /// The longest symbol at the start of `text`, with the bytes it takes there.
    fn symbol(&self, text: &str) -> Option<(&'static str, usize)> {
        let own = self.symbols.iter().map(|&symbol| (symbol, symbol));
        let common = COMMON_ALIASES.iter().copied().filter(|_| !text.as_bytes()[0].is_ascii());
        own.chain(common.filter(|(_, symbol)| self.symbols.contains(symbol)))
            .filter(|(spelling, _)| text.starts_with(spelling))
            .map(|(spelling, symbol)| (symbol, spelling.len()))
            .max_by_key(|&(_, length)| length)
    }
}

struct Lexer<'a> {
    lexicon: &'a Lexicon,
    text: &'a str,
    at: usize,
    line: u32,
    column: u32,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        for character in taken.chars() {
            match character {
                '\n' => (self.line, self.column) = (self.line + 1, 1),
                '\t' => self.column = self.column.next_multiple_of(8) + 1,
                _ if is_invisible(character) => {}
                _ => self.column += 1,
            }
        }
        self.at += bytes;
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len()))
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(|c| c.is_whitespace() || is_invisible(c));
            if self.rest().starts_with("--") || self.rest().starts_with("−−") {
                self.take_while(|c| c != '\n');
            } else if self.rest().starts_with("{-") {
                self.skip_block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<(), Diagnostic> {
        let bytes = self.rest().as_bytes();
        let (mut depth, mut length) = (1, 2);
        while depth > 0 {
            (depth, length) = match bytes[length..] {
                [b'{', b'-', ..] => (depth + 1, length + 2),
                [b'-', b'}', ..] => (depth - 1, length + 2),
                [_, ..] => (depth, length + 1),
                [] => {
                    let opening = Span::new(self.at..self.at + 2);
                    return Err(Diagnostic::syntax(opening, "this comment is never closed")
                        .note("block comments nest, so each `{-` needs a `-}` of its own"));
                }
            };
        }
        self.take(length);
        Ok(())
    }

    fn token(&mut self, first: char) -> Result<(TokenKind, Name), Diagnostic> {
        let lexicon = self.lexicon;
        if first.is_ascii_digit() {
            return Ok((TokenKind::Integer(self.digits()?), Name::short("")));
        }
        if lexicon.continues_word(first) || lexicon.sigils.contains(&first) {
            return self.word(first);
        }
        let alias = lexicon.alias(first).map(|symbol| (symbol, first.len_utf8()));
        let Some((symbol, length)) = alias.or_else(|| lexicon.symbol(self.rest())) else {
            return Err(stray(first, Span::new(self.at..self.at + first.len_utf8())));
        };
        self.take(length);
        Ok((TokenKind::Fixed, Name::new(symbol)))
    }

    fn digits(&mut self) -> Result<u64, Diagnostic> {
        let (start, lexicon) = (self.at, self.lexicon);
        let digits = self.take_while(|c| lexicon.continues_word(c));
        let span = Span::new(start..self.at);
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Diagnostic::syntax(span, "a number runs into a word")
                .note("numbers are decimal, and a name cannot start with a digit"));
        }
        digits.parse().map_err(|_| limits::overflow().at(span))
    }

    fn word(&mut self, first: char) -> Result<(TokenKind, Name), Diagnostic> {
        let (start, lexicon) = (self.at, self.lexicon);
        self.take(first.len_utf8());
        self.take_while(|c| lexicon.continues_word(c));
        let written = &self.text[start..self.at];
        let after = self.rest().trim_start_matches(is_invisible);
        if after.len() < self.rest().len() && after.starts_with(|c| lexicon.continues_word(c)) {
            let span = Span::new(start..self.text.len() - after.len());
            return Err(Diagnostic::syntax(span, "an invisible character stands inside this word")
                .note("it could join the two halves or part them: delete it, or type a space"));
        }
        let text = if written.is_ascii() { Name::new(written) } else { plain_word(written) };
        let reserved = lexicon.keywords.iter().any(|keyword| text == *keyword);
        Ok((if reserved { TokenKind::Fixed } else { TokenKind::Word }, text))
    }
}

fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '‘' | '′' | 'ʹ' | 'ʼ' | '´' | '″')
}

/// Soft hyphens, zero-width spaces and joiners, direction marks and stray byte order marks.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// Undoes a typesetter's primes and ligatures.
fn plain_word(written: &str) -> Name {
    let mut plain = String::new();
    for character in written.chars() {
        match character {
            '″' => plain.push_str("''"),
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            _ if is_prime(character) => plain.push('\''),
            _ => plain.push(character),
        }
    }
    Name::new(&plain)
}

fn stray(character: char, span: Span) -> Diagnostic {
    let code = u32::from(character);
    match character {
        char::REPLACEMENT_CHARACTER => Diagnostic::syntax(span, "these bytes are not UTF-8")
            .note("another encoding is tolerated only in comments; save the file as UTF-8"),
        '\u{1B}' => Diagnostic::syntax(span, "this is an escape code for a terminal")
            .note("the text may have been saved with its colours: save it as plain text"),
        '\u{2010}'..='\u{2015}' => {
            Diagnostic::syntax(span, format!("`{character}` (U+{code:04X}) is a typographic dash"))
                .note("it could stand for a minus sign or for a comment: type `-` or `--`")
        }
        _ if character.is_ascii_graphic() => {
            Diagnostic::syntax(span, format!("`{character}` is not part of this language"))
        }
        _ => {
            let shown = character.escape_debug();
            Diagnostic::syntax(
                span,
                format!("`{shown}` (U+{code:04X}) is not part of this language"),
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEXICON: Lexicon = Lexicon::new(&["if"], &["\\", "-", "->", "<"])
        .with_aliases(&[('λ', "\\"), ('⟨', "<")])
        .with_sigils(&['#']);

    fn lex(text: &str) -> Result<Vec<(TokenKind, Name)>, Diagnostic> {
        Ok(LEXICON.lex(text, 0..text.len())?.iter().map(|token| (token.kind, token.text)).collect())
    }

    #[test]
    fn pasted_text_lexes_as_clean_text() {
        let pasted = "λx’\u{A0}⟶\t−1 \u{3008}ﬁx {- a {- b -} \u{FFFD} -} #1 if\u{200B} -- \u{FFFD}";
        assert_eq!(lex(pasted).unwrap(), lex("\\x' -> -1 <fix #1 if\n").unwrap());
    }

    #[test]
    fn what_is_ambiguous_is_named() {
        let causes = [
            ("a – b", "typographic dash"),
            ("a\u{AD}b", "invisible character"),
            ("a \u{FFFD}", "not UTF-8"),
            ("\u{1B}[32ma", "escape code"),
            ("0x10", "runs into a word"),
            ("{- {- -}", "never closed"),
            ("99999999999999999999", "64 bits"),
        ];
        for (text, cause) in causes {
            assert!(lex(text).unwrap_err().message().contains(cause), "{text}");
        }
    }

    #[test]
    fn a_tab_goes_to_the_next_stop() {
        let tokens = LEXICON.lex("a\n\tb\n1234567 \tc", 0..15).unwrap();
        let places: Vec<_> = tokens.iter().map(|token| (token.line, token.column)).collect();
        assert_eq!(places[..4], [(1, 1), (2, 9), (3, 1), (3, 17)]);
    }
}
