//! The unit of random search: a run of attempts that depends on nothing outside itself.

use super::sampler::{Recipe, Sampler};
use super::{Target, mix};
use crate::input::Erased;
use crate::panics::caught;
use crate::report::Shard;
use crate::{Stop, Trial, Verdict};

/// The first batches are short, so that every property has some cases early in a timed run.
const SHORT_BATCHES: u64 = 8;
const SHORT: u64 = 25;
const LONG: u64 = 200;

/// A batch ends short of its cases after this many attempts for each.
const ATTEMPTS_PER_CASE: u64 = 100;

/// The cases that batch `number` owes to a search for `wanted` of them.
pub(super) fn quota(number: u64, wanted: Option<u64>) -> u64 {
    let start = |number| cases_before(number).min(wanted.unwrap_or(u64::MAX));
    start(number + 1) - start(number)
}

/// The cases of all the batches before batch `number`.
pub(crate) fn cases_before(number: u64) -> u64 {
    let short = number.min(SHORT_BATCHES);
    (number - short).saturating_mul(LONG).saturating_add(short * SHORT)
}

/// The cases that each batch of a shard owes, without end.
pub(crate) fn owed(shard: Shard, wanted: Option<u64>) -> impl Iterator<Item = u64> {
    (0..).map(move |turn| quota(shard.first() + turn * shard.count(), wanted))
}

/// One input, and what came of it.
pub(super) struct Attempt {
    /// Its position in its batch.
    pub(super) number: u64,
    /// Absent if the generator gave up or panicked.
    pub(super) input: Option<Erased>,
    pub(super) nodes: usize,
    pub(super) near_miss: bool,
    pub(super) verdict: Verdict,
}

impl Attempt {
    /// Whether the input met the claim's premise and got a verdict.
    pub(super) fn is_case(&self) -> bool {
        matches!(self.verdict, Ok(()) | Err(Stop::Violated(_)))
    }
}

pub(super) struct Batch<'a> {
    target: Target<'a>,
    sampler: Sampler<'a>,
    /// The measurements of the last attempt.
    pub(super) trial: Trial,
    attempts: std::ops::Range<u64>,
    cases_owed: u64,
}

impl<'a> Batch<'a> {
    pub(super) fn new(target: Target<'a>, number: u64, cases: u64) -> Batch<'a> {
        Batch {
            target,
            sampler: Sampler::new(target, mix(target.seed, number)),
            trial: Trial::brief(target.test.fuel),
            attempts: 0..cases.max(SHORT) * ATTEMPTS_PER_CASE,
            cases_owed: cases,
        }
    }

    /// The choices behind the last attempt.
    pub(super) fn recipe(&self) -> Option<Recipe> {
        self.sampler.recipe()
    }
}

impl Iterator for Batch<'_> {
    type Item = Attempt;

    fn next(&mut self) -> Option<Attempt> {
        let number = self.attempts.next().filter(|_| self.cases_owed > 0)?;
        let drawn = caught(|| self.sampler.draw().map(|input| (input.nodes(), input)));
        let (input, nodes, verdict) = match drawn {
            Ok(Some((nodes, input))) => {
                let verdict = self.target.judge(&*input, &mut self.trial);
                self.sampler.learn(&input, &self.trial);
                (Some(input), nodes, verdict)
            }
            Ok(None) => (None, 0, Err(Stop::Discard("the generator gave up"))),
            Err(panic) => (None, 0, Err(panic)),
        };
        if input.is_none() {
            self.trial.reset();
        }
        let near_miss = self.sampler.method().is_near_miss();
        let attempt = Attempt { number, input, nodes, near_miss, verdict };
        self.cases_owed -= u64::from(attempt.is_case());
        Some(attempt)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotas_add_up_to_what_is_wanted() {
        for wanted in [0, 1, 25, 199, 200, 201, 12_345] {
            assert_eq!((0..100).map(|number| quota(number, Some(wanted))).sum::<u64>(), wanted);
        }
    }
}
