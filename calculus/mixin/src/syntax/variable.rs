//! Variables, and a supply of fresh ones.

use std::fmt;

use kit::{Diagnostic, Name};

/// A variable. Its trailing number is kept apart from its stem, so that a number above all those
/// of a term gives a fresh variable with no search.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable {
    stem: Name,
    /// Zero stands for no number.
    number: u32,
}

impl Variable {
    /// The variable that is written as `text`.
    pub fn new(text: &str) -> Variable {
        let letters = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits = text[letters.len()..].trim_start_matches('0');
        match digits.parse() {
            Ok(number) => Variable { stem: Name::new(&text[..text.len() - digits.len()]), number },
            Err(_) => Variable { stem: Name::new(text), number: 0 },
        }
    }

    pub(crate) const fn numbered(stem: &str, number: u32) -> Variable {
        Variable { stem: Name::short(stem), number }
    }

    /// The variable that takes a name's place in a graph. No program can spell it, so it is fresh.
    pub(crate) fn standing_for(name: Name) -> Variable {
        Variable { stem: name, number: 0 }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number {
            0 => write!(f, "{}", self.stem),
            number => write!(f, "{}{number}", self.stem),
        }
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

/// What a piece of syntax knows of itself without a traversal: its size, and a bound on the
/// variables written in it, bound or free.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    pub(super) size: u32,
    highest: u32,
    stems: u64,
}

impl Summary {
    pub(super) const NODE: Summary = Summary { size: 1, highest: 0, stems: 0 };

    #[inline]
    pub(crate) fn of(x: Variable) -> Summary {
        Summary { size: 0, highest: x.number, stems: x.stem.mask() }
    }

    #[inline]
    pub(crate) fn and(self, other: Summary) -> Summary {
        Summary {
            size: self.size.saturating_add(other.size),
            highest: self.highest.max(other.highest),
            stems: self.stems | other.stems,
        }
    }

    /// False only if `x` is written nowhere.
    #[inline]
    pub(crate) fn may_mention(self, x: Variable) -> bool {
        x.number <= self.highest && self.stems & x.stem.mask() != 0
    }

    /// False only if no variable is written in both.
    #[inline]
    pub(crate) fn may_meet(self, other: Summary) -> bool {
        self.stems & other.stems != 0
    }
}

/// Variables that are written nowhere in a term. Renaming to them can capture nothing.
pub(crate) struct Fresh(u32);

impl Fresh {
    /// More than one step can ask for.
    const RESERVE: u32 = 1 << 26;

    pub(crate) fn avoiding(term: Summary) -> Result<Fresh, Diagnostic> {
        match term.highest.checked_add(Fresh::RESERVE) {
            Some(_) => Ok(Fresh(term.highest)),
            None => Err(Diagnostic::limit(format!(
                "a variable is numbered {}, which leaves too few numbers for fresh ones",
                term.highest
            ))),
        }
    }

    /// A fresh variable that looks like `x`.
    pub(crate) fn like(&mut self, x: Variable) -> Variable {
        self.0 += 1;
        Variable { stem: Name::new(x.stem.stem()), number: self.0 }
    }
}
