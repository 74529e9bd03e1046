//! Watching and ending a search from another thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// The progress of the searches that share it, and the means to end them.
#[derive(Debug, Default)]
pub struct Monitor {
    stopped: AtomicBool,
    cases: AtomicU64,
    planned: AtomicU64,
    failures: AtomicU64,
}

impl Monitor {
    /// Ends the search after the present cases. It still shrinks and reports what it has found.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// Whether [`Monitor::stop`] was called.
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// The cases tested so far.
    pub fn cases(&self) -> u64 {
        self.cases.load(Relaxed)
    }

    /// The cases that will be tested in all, if that is known.
    pub fn planned(&self) -> Option<u64> {
        Some(self.planned.load(Relaxed)).filter(|&planned| planned > 0)
    }

    /// The cases that have failed so far.
    pub fn failures(&self) -> u64 {
        self.failures.load(Relaxed)
    }

    pub(super) fn plan(&self, cases: u64) {
        self.planned.fetch_add(cases, Relaxed);
    }

    pub(super) fn count(&self, cases: u64, failures: u64) {
        self.cases.fetch_add(cases, Relaxed);
        self.failures.fetch_add(failures, Relaxed);
    }
}
