//! A failure, written as a file.

use serde::{Deserialize, Serialize};

use crate::Violation;

/// The most kinds of failure that are kept for one property.
const KINDS: usize = 5;

/// An input of which a claim is false.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// A file that `replay` accepts.
    pub source: String,
    /// Its syntax nodes, types aside.
    pub size: usize,
    /// How the claim fails.
    #[serde(flatten)]
    pub violation: Violation,
    /// Whether `source` was parsed and failed again. If not, the printer or parser is at fault too.
    pub replayed: bool,
    /// Where the search met the input that this was shrunk from.
    pub origin: Origin,
}

/// Where a search met a failure. The least origin of a kind of failure is the one reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Origin {
    /// The nodes of the input.
    pub size: usize,
    /// The number of its batch.
    pub batch: u64,
    /// Its position in that batch.
    pub attempt: u64,
}

impl Origin {
    /// The cases that a random search with the same seed needs to meet this failure again.
    pub fn cases(self) -> u64 {
        crate::search::cases_before(self.batch.saturating_add(1))
    }
}

impl Counterexample {
    /// A failure of the generator or the printer, which left nothing to write down.
    pub(crate) fn without_input(violation: Violation, origin: Origin) -> Counterexample {
        let source = "-- No input could be written down.".to_owned();
        Counterexample { source, size: 0, violation, replayed: false, origin }
    }

    pub(crate) fn key(&self) -> (Origin, &str) {
        (self.origin, &self.violation.kind)
    }
}

/// Keeps the least failure of each kind, and of those the least few. Doing this to the parts of a
/// search and then to their union gives what doing it once to the whole would.
pub(crate) fn keep_distinct<T>(failures: &mut Vec<T>, key: impl Fn(&T) -> (Origin, &str)) {
    failures.sort_by_key(|failure| key(failure).0);
    for failure in std::mem::take(failures) {
        if failures.len() < KINDS && failures.iter().all(|kept| key(kept).1 != key(&failure).1) {
            failures.push(failure);
        }
    }
}
