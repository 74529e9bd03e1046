//! Recursion that cannot overflow the caller's stack.
//!
//! Even a small recursive type can lead a search thousands of levels deep, so no advice about the
//! size of types would make an ordinary thread safe.

/// More than any walk uses between two calls of [`with_room`].
const MARGIN_BYTES: usize = 128 << 10;

const SEGMENT_BYTES: usize = 4 << 20;

/// Does `work`, on a new segment of stack if this one is nearly full.
#[inline]
pub(crate) fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(MARGIN_BYTES, SEGMENT_BYTES, work)
}
