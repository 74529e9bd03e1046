//! Counting what attempts did, in a way that ignores their order.

use std::collections::BTreeMap;
use std::time::Duration;

use kit::Premise;

use super::Target;
use super::batch::Attempt;
use crate::report::{Counterexample, Histogram, Origin, Outcome, Report, Status, keep_distinct};
use crate::trial::Uses;
use crate::{Stop, Trial};

/// The counts for one property. Their size does not grow with the number of cases.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) sizes: Histogram,
    steps: Histogram,
    pub(super) failures: u64,
    limited: u64,
    /// By the reason, and by whether the input was a near miss.
    discards: BTreeMap<(bool, &'static str), u64>,
    rules: Uses,
    premises: BTreeMap<Premise, u64>,
    pub(super) time: Duration,
    /// Where the smallest failure of each kind was met.
    pub(super) findings: Vec<(Origin, String)>,
}

impl Tally {
    pub(super) fn count(&mut self, batch: u64, attempt: &Attempt, trial: &Trial) {
        match &attempt.verdict {
            Ok(()) => {}
            Err(Stop::Violated(violation)) => {
                self.failures += 1;
                let origin = Origin { size: attempt.nodes, batch, attempt: attempt.number };
                self.note([(origin, violation.kind.clone())]);
            }
            Err(Stop::Limit(_)) => self.limited += 1,
            Err(Stop::Discard(why)) => {
                *self.discards.entry((attempt.near_miss, why)).or_default() += 1
            }
        }
        if let Some(premise) = trial.failed_premise {
            *self.premises.entry(premise).or_default() += 1;
        }
        if attempt.is_case() {
            self.sizes.add(attempt.nodes as u64);
            self.steps.add(trial.steps());
            self.rules.absorb(&trial.rules);
        }
    }

    fn note(&mut self, findings: impl IntoIterator<Item = (Origin, String)>) {
        self.findings.extend(findings);
        keep_distinct(&mut self.findings, |(origin, kind)| (*origin, kind));
    }

    pub(super) fn absorb(&mut self, other: Tally) {
        self.sizes.absorb(&other.sizes);
        self.steps.absorb(&other.steps);
        self.failures += other.failures;
        self.limited += other.limited;
        self.time += other.time;
        other.discards.into_iter().for_each(|(why, n)| *self.discards.entry(why).or_default() += n);
        other.premises.into_iter().for_each(|(of, n)| *self.premises.entry(of).or_default() += n);
        self.rules.absorb(&other.rules);
        self.note(other.findings);
    }

    /// Adds the property's row to the report, and its counts to those of its calculus.
    pub(super) fn enter(self, target: Target, found: Vec<Counterexample>, report: &mut Report) {
        let (model, claim) = (target.subject.model, target.test.claim);
        let calculus = model.about.id.to_owned();
        let coverage = report.coverage.entry(calculus.clone()).or_default();
        for (index, rule) in model.rules.iter().enumerate() {
            *coverage.entry(rule.name.to_owned()).or_default() += self.rules.of(index);
        }
        let premises = report.failed_premises.entry(calculus.clone()).or_default();
        for (premise, times) in self.premises {
            *premises.entry(premise.to_string()).or_default() += times;
        }
        let discards = self.discards.into_iter().map(|((near_miss, why), times)| {
            (if near_miss { format!("near miss: {why}") } else { why.to_owned() }, times)
        });
        report.results.push(Outcome {
            calculus,
            property: claim.name.to_owned(),
            reference: claim.reference.to_owned(),
            statement: claim.statement.to_owned(),
            status: Status::Inconclusive,
            cases: 0,
            discarded: 0,
            limited: self.limited,
            failures: self.failures,
            mean_size: 0.0,
            mean_steps: 0.0,
            seconds: self.time.as_secs_f64(),
            counterexample: None,
            other_counterexamples: found,
            discards: discards.collect(),
            sizes: self.sizes,
            steps: self.steps,
        });
    }
}
