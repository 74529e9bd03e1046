//! The limits past which an input gets a `limit` error, and the stack that makes them safe.
//!
//! Rules read like their figures only if they may recurse over terms. So the depth of a term is
//! bounded here, and callers run on a stack that is deep enough for any term within the bounds.

use std::thread;
use std::time::Duration;

use crate::Diagnostic;

/// The bytes in a source file.
pub const SOURCE_BYTES: usize = 16 << 20;

/// The tokens in a source file.
pub const TOKENS: usize = 4_000_000;

/// The depth of a parsed term or type. Each link of a chain such as `a + b + c` is a level.
pub const NESTING: usize = 40_000;

/// The nodes in a term, type or value that evaluation or inference builds, counted as a tree.
pub const NODES: usize = 2_000_000;

/// The pending frames of an abstract machine.
pub const FRAMES: usize = 4_000_000;

/// The steps of an evaluation that names no fuel of its own.
pub const STEPS: u64 = 100_000_000;

/// The time for an evaluation that names no fuel of its own. The cost of a literal step grows with
/// its term, so a count of steps alone cannot promise a quick answer.
pub const TIME: Duration = Duration::from_secs(4);

/// Address space only: the system supplies the pages as they are touched.
const STACK_BYTES: usize = if usize::BITS >= 64 { 1 << 30 } else { 1 << 28 };

/// Refuses a term, type or value of more than [`NODES`] nodes.
#[inline]
pub fn nodes(count: usize) -> Result<(), Diagnostic> {
    if count <= NODES {
        return Ok(());
    }
    Err(Diagnostic::limit(format!("a term or type grew past {NODES} nodes")))
}

/// Refuses a machine stack of more than [`FRAMES`] frames.
#[inline]
pub fn frames(count: usize) -> Result<(), Diagnostic> {
    if count <= FRAMES {
        return Ok(());
    }
    Err(Diagnostic::limit(format!("evaluation is more than {FRAMES} frames deep")))
}

/// The error for an integer that does not fit.
pub fn overflow() -> Diagnostic {
    Diagnostic::limit("an integer does not fit in 64 bits")
}

/// A thread whose stack is deep enough for any term within the limits.
pub fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

/// Does `work` on a [`deep_thread`] and waits for it. Parse, use and drop deep terms inside it.
///
/// # Panics
///
/// If `work` does, or if the system refuses the thread.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let worker = deep_thread().spawn_scoped(scope, work).expect("the system refused a thread");
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
