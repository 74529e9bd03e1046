//! Searching for counterexamples: at random, exhaustively, or until the first is found.
//!
//! Random cases come in batches. A batch depends only on the seed, the property and its own number,
//! and what batches find is combined in a way that ignores order. That is why a report is the same
//! on any number of threads or machines.

mod batch;
mod campaign;
mod exhaustive;
mod hunt;
mod monitor;
pub(crate) mod sampler;
pub(crate) mod shrink;
mod tally;

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

pub(crate) use batch::{cases_before, owed};
pub use monitor::Monitor;
pub use sampler::Tactics;

use kit::Diagnostic;

use crate::Subject;
use crate::property::Test;
use crate::report::{Settings, Shard};

/// How to search, and for how long.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// What every random choice follows from.
    pub seed: u64,
    /// The number of threads. It changes nothing but the time taken.
    pub jobs: NonZeroUsize,
    /// The cases for each property. With neither this nor a time, only the monitor ends a search.
    pub cases: Option<u64>,
    /// The time for the whole search, shrinking aside.
    pub time: Option<Duration>,
    /// The mean size of inputs, if not the calculus's own.
    pub size: Option<usize>,
    /// The only properties to test. If there are none, all are tested.
    pub properties: Vec<String>,
    /// The part of the work to do. Hunts ignore it.
    pub shard: Option<Shard>,
    /// The ways of making inputs.
    pub tactics: Tactics,
    /// Whether to shrink counterexamples.
    pub shrink: bool,
    /// Shows another thread how far the search is, and lets it end the search.
    pub monitor: Arc<Monitor>,
}

impl Search {
    /// A search of a thousand cases for each property, on one thread.
    pub fn new(seed: u64) -> Search {
        Search {
            seed,
            jobs: NonZeroUsize::MIN,
            cases: Some(1000),
            time: None,
            size: None,
            properties: Vec::new(),
            shard: None,
            tactics: Tactics::default(),
            shrink: true,
            monitor: Arc::default(),
        }
    }

    /// The chosen properties of one calculus.
    fn targets<'a>(&'a self, subject: Subject<'a>) -> impl Iterator<Item = Target<'a>> {
        let chosen = |test: &&Test| {
            self.properties.is_empty() || self.properties.iter().any(|p| p == test.claim.name)
        };
        subject.model.tests.iter().filter(chosen).map(move |test| self.target(subject, test))
    }

    pub(crate) fn target<'a>(&self, subject: Subject<'a>, test: &'a Test) -> Target<'a> {
        let names = [subject.model.about.id, "/", test.claim.name];
        let seed = names.concat().bytes().fold(self.seed, |seed, byte| mix(seed, byte.into()));
        let size = self.size.unwrap_or(test.size).max(1);
        Target { subject, test, seed, size, tactics: self.tactics }
    }

    /// What a report must agree on with another to be merged with it.
    fn settings(
        &self,
        subjects: &[Subject],
        exhaustive: Option<usize>,
    ) -> Result<Settings, Diagnostic> {
        let known = |name: &str| subjects.iter().any(|subject| subject.model.test(name).is_ok());
        if let Some(name) = self.properties.iter().find(|name| !known(name)) {
            return Err(Diagnostic::usage(format!("there is no property `{name}` to test")));
        }
        let first =
            subjects.first().ok_or_else(|| Diagnostic::usage("there is nothing to test"))?;
        if subjects.iter().any(|s| (s.rule_set(), s.mutant()) != (first.rule_set(), first.mutant()))
        {
            return Err(Diagnostic::usage("one search takes one rule set and one planted fault"));
        }
        Ok(Settings {
            rules: first.rule_set(),
            mutant: first.mutant().map(str::to_owned),
            cases: self.cases.filter(|_| exhaustive.is_none()),
            time: self.time.map(|time| time.as_secs_f64()),
            size: self.size.filter(|_| exhaustive.is_none()),
            exhaustive,
        })
    }

    /// Whether the search is over, by the clock that starts now or by the monitor.
    fn alarm(&self) -> impl Fn() -> bool + Sync {
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        move || self.monitor.is_stopped() || deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// Runs `work` once on each thread.
    fn on_every_job(&self, work: impl Fn() + Sync) {
        thread::scope(|scope| {
            // The results do not depend on the number of threads, so one is enough to go on.
            let workers: Vec<_> = (0..self.jobs.get())
                .map_while(|_| kit::limits::deep_thread().spawn_scoped(scope, &work).ok())
                .collect();
            if workers.is_empty() {
                work();
            }
            // The end of a scope does not wait for the system to take the deep stacks back.
            for worker in workers {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
    }
}

/// One property of one variant of a calculus, and how its inputs are drawn.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub(crate) subject: Subject<'a>,
    pub(crate) test: &'a Test,
    seed: u64,
    size: usize,
    tactics: Tactics,
}

/// A size for one case, such that the sizes of many average `mean`.
pub(crate) fn spread(rng: &mut fastrand::Rng, mean: usize) -> usize {
    let mean = u32::try_from(mean).unwrap_or(u32::MAX);
    rng.u32(1..mean.saturating_mul(2).max(2)) as usize
}

/// Derives one seed from another. Saved seeds rely on it, so it is no library's hash.
fn mix(seed: u64, salt: u64) -> u64 {
    let mixed = (seed ^ salt).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mixed ^ (mixed >> 29)
}

/// A panic outside a calculus ends the search anyway, so poison adds nothing.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
