//! Byte ranges of source text.

use std::hash::{Hash, Hasher};
use std::ops::Range;

/// Where a piece of syntax was written.
///
/// All spans compare equal, so that syntax trees can derive `Eq` and `Hash` and still mean "the
/// same term, wherever it stands". Compare [`Span::range`] to tell places apart.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The span of syntax that nobody wrote: generated terms, and those that reduction builds.
    pub const NONE: Span = Span { start: u32::MAX, end: 0 };

    /// The span of these bytes.
    pub fn new(bytes: Range<usize>) -> Span {
        match (u32::try_from(bytes.start), u32::try_from(bytes.end)) {
            (Ok(start), Ok(end)) => Span { start, end },
            _ => Span::NONE,
        }
    }

    /// The smallest span that covers both.
    #[must_use]
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The bytes covered, unless this is [`Span::NONE`].
    pub fn range(self) -> Option<Range<usize>> {
        (self.start <= self.end).then_some(self.start as usize..self.end as usize)
    }

    /// Whether `next` starts just where this ends.
    pub fn touches(self, next: Span) -> bool {
        self.end == next.start
    }
}

impl Default for Span {
    fn default() -> Span {
        Span::NONE
    }
}

impl PartialEq for Span {
    fn eq(&self, _: &Span) -> bool {
        true
    }
}

impl Eq for Span {}

impl Hash for Span {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
