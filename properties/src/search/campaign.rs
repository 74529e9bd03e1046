//! Testing many properties on random inputs.

use std::sync::Mutex;
use std::time::Instant;

use kit::Diagnostic;

use super::batch::{Batch, quota};
use super::shrink::Shrinker;
use super::tally::Tally;
use super::{Search, Target, lock};
use crate::input::AnyInput;
use crate::report::{Counterexample, ENOUGH_CASES, Report, Shard};
use crate::{Subject, Violation};

/// The state of the search for one property.
struct Line<'a> {
    target: Target<'a>,
    next_batch: u64,
    tally: Tally,
}

impl Line<'_> {
    /// Lowest first: every property gets enough cases for a verdict, then its share of the time.
    fn priority(&self) -> impl Ord + use<> {
        let starved = self.tally.sizes.count() < ENOUGH_CASES && self.next_batch < 64;
        (!starved, self.tally.time / self.target.test.share(), self.next_batch)
    }
}

impl Search {
    /// Tests the properties of `subjects` on random inputs, and shrinks each kind of failure.
    pub fn test(&self, subjects: &[Subject]) -> Result<Report, Diagnostic> {
        let mut report = Report::new(self.seed, self.settings(subjects, None)?, self.shard);
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let targets = subjects.iter().flat_map(|&subject| self.targets(subject));
        let line = |target| Line { target, next_batch: shard.first(), tally: Tally::default() };
        let lines: Vec<_> = targets.map(line).collect();
        let planned = self.cases.unwrap_or(0).saturating_mul(lines.len() as u64);
        self.monitor.plan(planned / shard.count());

        let (lines, over) = (Mutex::new(lines), self.alarm());
        self.on_every_job(|| while !over() && self.run_batch(&lines, shard, &over).is_some() {});
        report.interrupted = self.monitor.is_stopped();

        let lines = std::mem::take(&mut *lock(&lines));
        let found = self.shrink_findings(&lines);
        for (line, found) in lines.into_iter().zip(found) {
            line.tally.enter(line.target, found, &mut report);
        }
        Ok(report.concluded())
    }

    /// Runs the most urgent batch, if any is left.
    fn run_batch(
        &self,
        lines: &Mutex<Vec<Line>>,
        shard: Shard,
        over: impl Fn() -> bool,
    ) -> Option<()> {
        let (index, target, number) = {
            let mut lines = lock(lines);
            let open = lines.iter_mut().enumerate();
            let open = open.filter(|(_, line)| quota(line.next_batch, self.cases) > 0);
            let (index, line) = open.min_by_key(|(_, line)| line.priority())?;
            let number = line.next_batch;
            line.next_batch += shard.count();
            (index, line.target, number)
        };
        let (started, mut tally) = (Instant::now(), Tally::default());
        let mut batch = Batch::new(target, number, quota(number, self.cases));
        while let Some(attempt) = batch.next() {
            tally.count(number, &attempt, &batch.trial);
            if over() {
                break;
            }
        }
        tally.time = started.elapsed();
        self.monitor.count(tally.sizes.count(), tally.failures);
        lock(lines)[index].tally.absorb(tally);
        Some(())
    }

    /// The counterexamples of each line.
    fn shrink_findings(&self, lines: &[Line]) -> Vec<Vec<Counterexample>> {
        let findings = lines.iter().enumerate().flat_map(|(index, line)| {
            line.tally.findings.iter().map(move |finding| (index, line.target, finding))
        });
        let (findings, found) = (Mutex::new(findings), Mutex::new(vec![Vec::new(); lines.len()]));
        let next = || lock(&findings).next();
        self.on_every_job(|| {
            while let Some((index, target, (origin, kind))) = next() {
                let same_kind =
                    |_: Target, violation: &Violation, _: &dyn AnyInput| violation.kind == *kind;
                let (_, counterexample) =
                    Shrinker::new(target, &same_kind, self.shrink).counterexample(*origin, &[]);
                lock(&found)[index].push(counterexample);
            }
        });
        std::mem::take(&mut *lock(&found))
    }
}
