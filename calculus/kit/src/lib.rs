//! What the calculi share: names, source text, lexing, diagnostics, derivation trees and limits.
//!
//! A parser is a set of functions over [`Tokens`], for the words and symbols of a [`Lexicon`]:
//!
//! ```
//! use kit::{Diagnostic, Lexicon, Tokens};
//!
//! const LEXICON: Lexicon = Lexicon::new(&[], &["(", ")", ",", "-"]);
//!
//! fn sum(tokens: &mut Tokens) -> Result<i64, Diagnostic> {
//!     if !tokens.eat("(") {
//!         return tokens.integer();
//!     }
//!     Ok(tokens.nested(|tokens| tokens.list(",", ")", sum))?.iter().sum())
//! }
//!
//! assert_eq!(Tokens::parse("(1, (2, −4)) -- a comment", &LEXICON, sum)?, -1);
//! let error = Tokens::parse("(1 2)", &LEXICON, sum).unwrap_err();
//! assert_eq!(error.message(), "expected `,` or `)`, found `2`");
//! # Ok::<(), Diagnostic>(())
//! ```

mod derivation;
mod diagnostic;
mod fuel;
pub mod graph;
mod lexer;
pub mod limits;
mod name;
mod named;
pub mod print;
mod scope;
mod source;
mod span;
mod tokens;

pub use derivation::Derivation;
pub use diagnostic::{Diagnostic, ErrorKind, Label, Premise, Rejection};
pub use fuel::Fuel;
pub use lexer::{Lexicon, Token, TokenKind};
pub use limits::with_deep_stack;
pub use name::Name;
pub use named::Named;
pub use scope::Scope;
pub use source::{Folder, Place, Source, decode};
pub use span::Span;
pub use tokens::Tokens;
