//! Testing every program up to a size.
//!
//! The programs of one size are cut into chunks by their first few choices. Chunks are numbered, so
//! threads and shards divide them as they do random batches.

use std::sync::Mutex;
use std::time::Instant;

use kit::Diagnostic;

use super::batch::Attempt;
use super::tally::Tally;
use super::{Search, Target, lock};
use crate::choices::Digit;
use crate::panics::caught;
use crate::property::{Domain, Enumerator};
use crate::report::{Counterexample, Enumeration, Report, Shard, keep_distinct};
use crate::{Choices, Stop, Subject, Trial};

/// The programs of `nodes` nodes whose choices start with `prefix`.
struct Chunk {
    nodes: usize,
    prefix: Vec<Digit>,
}

fn chunks(enumerate: Enumerator, most: usize) -> impl Iterator<Item = Chunk> {
    (1..=most).flat_map(move |nodes| {
        let depth = (nodes / 2).min(8);
        let (mut choices, mut more) = (Choices::odometer(Vec::new()), true);
        std::iter::from_fn(move || {
            // A panic is met again, and reported, when the chunk is tested.
            let _ = more.then(|| caught(|| enumerate(&mut choices, nodes)))?;
            let prefix = choices.digits().iter().copied().take(depth).collect();
            more = choices.turn(0, depth);
            Some(Chunk { nodes, prefix })
        })
    })
}

/// What some chunks of one calculus came to.
struct Harvest {
    /// For each target.
    lines: Vec<(Tally, Vec<Counterexample>)>,
    /// The well-typed programs of each size, from 1.
    by_size: Vec<u64>,
    /// The least size of which a chunk was cut short or never begun.
    unfinished: Option<usize>,
}

impl Harvest {
    fn new(targets: usize) -> Harvest {
        let lines = (0..targets).map(|_| Default::default()).collect();
        Harvest { lines, by_size: Vec::new(), unfinished: None }
    }

    fn well_typed(&mut self, nodes: usize, programs: u64) {
        self.by_size.resize(self.by_size.len().max(nodes), 0);
        self.by_size[nodes - 1] += programs;
    }

    fn absorb(&mut self, other: Harvest) {
        for (line, (tally, found)) in self.lines.iter_mut().zip(other.lines) {
            line.0.absorb(tally);
            line.1.extend(found);
            keep_distinct(&mut line.1, Counterexample::key);
        }
        (1..).zip(other.by_size).for_each(|(nodes, programs)| self.well_typed(nodes, programs));
        self.unfinished = self.unfinished.into_iter().chain(other.unfinished).min();
    }
}

impl Search {
    /// Tests the properties that take one program on every program of up to `nodes` nodes in each
    /// calculus's [universe](crate::About::universe). It ignores the seed, size and cases.
    pub fn exhaust(&self, subjects: &[Subject], nodes: usize) -> Result<Report, Diagnostic> {
        let mut report = Report::new(self.seed, self.settings(subjects, Some(nodes))?, self.shard);
        let started = Instant::now();
        for (done, &subject) in subjects.iter().enumerate() {
            let (targets, others): (Vec<_>, Vec<_>) =
                self.targets(subject).partition(|target| target.test.enumerate.is_some());
            let Some(enumerate) = targets.first().and_then(|target| target.test.enumerate) else {
                continue;
            };
            // Each calculus has an equal part of the time that is left.
            let left = self.time.map(|time| time.saturating_sub(started.elapsed()));
            let time = left.map(|left| left / (subjects.len() - done) as u32);
            let harvest = Search { time, ..self.clone() }.harvest(&targets, enumerate, nodes);
            report.enumerated.push(Enumeration {
                calculus: subject.model.about.id.to_owned(),
                universe: subject.model.about.universe.to_owned(),
                complete_to: harvest.unfinished.map_or(nodes, |nodes| nodes - 1),
                terms: harvest.by_size.iter().sum(),
                by_size: harvest.by_size,
                skipped: others.iter().map(|target| target.test.claim.name.to_owned()).collect(),
            });
            for (target, (tally, found)) in targets.into_iter().zip(harvest.lines) {
                tally.enter(target, found, &mut report);
            }
        }
        report.interrupted = self.monitor.is_stopped();
        Ok(report.concluded())
    }

    fn harvest(&self, targets: &[Target], enumerate: Enumerator, nodes: usize) -> Harvest {
        let (shard, over) = (self.shard.unwrap_or(Shard::WHOLE), self.alarm());
        let mine = (0..).zip(chunks(enumerate, nodes)).filter(|&(number, _)| shard.holds(number));
        let (mine, total) = (Mutex::new(mine), Mutex::new(Harvest::new(targets.len())));
        let next = || lock(&mine).next();
        self.on_every_job(|| {
            let mut harvest = Harvest::new(targets.len());
            while let Some((number, chunk)) = harvest.unfinished.is_none().then(next).flatten() {
                let reaped = reap(targets, enumerate, number, chunk, &over);
                for (tally, _) in &reaped.lines {
                    self.monitor.count(tally.sizes.count(), tally.failures);
                }
                harvest.absorb(reaped);
            }
            lock(&total).absorb(harvest);
        });
        std::mem::replace(&mut *lock(&total), Harvest::new(0))
    }
}

/// Tests the programs of one chunk.
fn reap(
    targets: &[Target],
    enumerate: Enumerator,
    batch: u64,
    chunk: Chunk,
    over: impl Fn() -> bool,
) -> Harvest {
    let (Chunk { nodes, prefix }, Subject { model, variant }) = (chunk, targets[0].subject);
    let (fixed, mut choices) = (prefix.len(), Choices::odometer(prefix));
    let (mut harvest, mut trial) =
        (Harvest::new(targets.len()), Trial::brief(targets[0].test.fuel));
    harvest.well_typed(nodes, 0);
    for number in 0.. {
        if over() {
            harvest.unfinished = Some(nodes);
            break;
        }
        match caught(|| enumerate(&mut choices, nodes)) {
            Ok(None) => {}
            Ok(Some(input)) => {
                // A checker that panics or gives up is left for the properties to report.
                let accepted = caught(|| (model.accepts)(variant, &*input)).ok().flatten();
                harvest.well_typed(nodes, u64::from(accepted == Some(true)));
                for (target, line) in targets.iter().zip(&mut harvest.lines) {
                    if accepted != Some(false) || target.test.domain != Domain::Accepted {
                        let (started, verdict) =
                            (Instant::now(), target.judge(&*input, &mut trial));
                        line.0.time += started.elapsed();
                        let input = Some(input.clone());
                        record(
                            *target,
                            line,
                            batch,
                            Attempt { number, input, nodes, near_miss: false, verdict },
                            &trial,
                        );
                    }
                }
            }
            Err(panic) => {
                trial.reset();
                let attempt =
                    Attempt { number, input: None, nodes, near_miss: false, verdict: Err(panic) };
                record(targets[0], &mut harvest.lines[0], batch, attempt, &trial);
            }
        }
        if !choices.turn(fixed, usize::MAX) {
            break;
        }
    }
    harvest
}

/// Counts an attempt, and writes it down if it is the first failure of its kind in its chunk.
/// Sizes come in order, so there is nothing to shrink.
fn record(
    target: Target,
    (tally, found): &mut (Tally, Vec<Counterexample>),
    batch: u64,
    attempt: Attempt,
    trial: &Trial,
) {
    tally.count(batch, &attempt, trial);
    let Err(Stop::Violated(violation)) = attempt.verdict else { return };
    if let Some(&(origin, _)) = tally.findings.iter().find(|(at, _)| at.attempt == attempt.number) {
        found.push(match attempt.input {
            Some(input) => target.confirm(&*input, *violation, origin),
            None => Counterexample::without_input(*violation, origin),
        });
    }
}
