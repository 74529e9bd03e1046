//! What searches report. These types are the JSON format, so fields are only ever added.

mod counterexample;
mod histogram;
mod hunts;
mod merge;
mod shard;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) use counterexample::keep_distinct;
pub use counterexample::{Counterexample, Origin};
pub use histogram::Histogram;
pub use hunts::{Kill, Refutation};
pub use shard::Shard;

use crate::RuleSet;

/// The version of the format that this release writes.
pub const FORMAT: u32 = 1;

/// A property that has had fewer cases than this, and than were asked for, is inconclusive.
pub const ENOUGH_CASES: u64 = 100;

/// How often each named thing happened.
pub type Counts = BTreeMap<String, u64>;

/// The result of testing properties.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The [`FORMAT`] that it was written in.
    pub format: u32,
    /// The seed of the search.
    pub seed: u64,
    /// What was asked for.
    pub settings: Settings,
    /// The part of the search that this covers, unless it covers all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// Whether the search was stopped before its end.
    pub interrupted: bool,
    /// A row for each property.
    pub results: Vec<Outcome>,
    /// For each calculus, how often the cases used each rule.
    pub coverage: BTreeMap<String, Counts>,
    /// For each calculus, how often each premise made the checker refuse an input.
    pub failed_premises: BTreeMap<String, Counts>,
    /// What an exhaustive search covered in each calculus.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub enumerated: Vec<Enumeration>,
}

/// What a search was asked for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The rule set.
    pub rules: RuleSet,
    /// The planted fault.
    pub mutant: Option<String>,
    /// The cases for each property.
    pub cases: Option<u64>,
    /// The seconds for the whole search.
    pub time: Option<f64>,
    /// The mean size of inputs.
    pub size: Option<usize>,
    /// The most nodes, in an exhaustive search.
    pub exhaustive: Option<usize>,
}

/// The verdict on a property. The later of two is the verdict on both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// No case failed, and there were enough.
    Held,
    /// No case failed, but there were too few.
    Inconclusive,
    /// Some case failed.
    Refuted,
}

impl Status {
    /// The name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Status::Held => "held",
            Status::Inconclusive => "inconclusive",
            Status::Refuted => "refuted",
        }
    }
}

/// The result of testing one property.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The calculus's id.
    pub calculus: String,
    /// The property's name.
    pub property: String,
    /// Where the claim is made.
    pub reference: String,
    /// What it says.
    pub statement: String,
    /// The verdict.
    pub status: Status,
    /// The inputs that met the premise and got a verdict.
    pub cases: u64,
    /// The other attempts: those of `discards`, and the `limited` ones.
    pub discarded: u64,
    /// The inputs that ran out of fuel or reached a limit.
    pub limited: u64,
    /// The cases that failed.
    pub failures: u64,
    /// The mean nodes of a case.
    pub mean_size: f64,
    /// The mean reduction steps of a case.
    pub mean_steps: f64,
    /// The time spent searching, summed over threads.
    pub seconds: f64,
    /// The smallest counterexample.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
    /// One for each other kind of failure, up to a few.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_counterexamples: Vec<Counterexample>,
    /// The inputs that did not meet the premise, by reason.
    pub discards: Counts,
    /// The nodes of the cases.
    pub sizes: Histogram,
    /// The reduction steps of the cases.
    pub steps: Histogram,
}

/// What an exhaustive search covered in one calculus.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Enumeration {
    /// The calculus's id.
    pub calculus: String,
    /// The finite sets that labels, constants and annotations came from.
    pub universe: String,
    /// Every program of up to this many nodes was tested.
    pub complete_to: usize,
    /// The well-typed programs tested.
    pub terms: u64,
    /// How many of them have one node, two nodes, and so on.
    pub by_size: Vec<u64>,
    /// The properties left out because they do not take one program.
    pub skipped: Vec<String>,
}

impl Report {
    pub(crate) fn new(seed: u64, settings: Settings, shard: Option<Shard>) -> Report {
        Report {
            format: FORMAT,
            seed,
            settings,
            shard,
            interrupted: false,
            results: Vec::new(),
            coverage: BTreeMap::new(),
            failed_premises: BTreeMap::new(),
            enumerated: Vec::new(),
        }
    }

    /// The verdict on all the properties. It is inconclusive if there are none.
    pub fn status(&self) -> Status {
        self.results.iter().map(|outcome| outcome.status).max().unwrap_or(Status::Inconclusive)
    }

    /// The rules of a calculus that no case used.
    pub fn unreached(&self, calculus: &str) -> impl Iterator<Item = &str> {
        let counts = self.coverage.get(calculus).into_iter().flatten();
        counts.filter(|&(_, &times)| times == 0).map(|(rule, _)| rule.as_str())
    }

    /// Fills in all that follows from the counts.
    pub(crate) fn concluded(mut self) -> Report {
        let asked = crate::search::owed(self.shard.unwrap_or(Shard::WHOLE), self.settings.cases);
        let asked = asked.take(ENOUGH_CASES as usize).sum::<u64>();
        for outcome in &mut self.results {
            let covered = self.enumerated.iter().find(|e| e.calculus == outcome.calculus);
            outcome.conclude(match covered {
                None => asked.clamp(1, ENOUGH_CASES),
                Some(covered) if Some(covered.complete_to) == self.settings.exhaustive => 1,
                Some(_) => u64::MAX,
            });
        }
        self
    }
}

impl Outcome {
    /// Every counterexample, the smallest first.
    pub fn counterexamples(&self) -> impl Iterator<Item = &Counterexample> {
        self.counterexample.iter().chain(&self.other_counterexamples)
    }

    fn conclude(&mut self, enough: u64) {
        let mut found = std::mem::take(&mut self.other_counterexamples);
        found.extend(self.counterexample.take());
        keep_distinct(&mut found, Counterexample::key);
        found.sort_by_key(|found| (!found.replayed, found.size, found.origin));
        let mut found = found.into_iter();
        (self.counterexample, self.other_counterexamples) = (found.next(), found.collect());
        self.cases = self.sizes.count();
        self.discarded = self.discards.values().fold(self.limited, |sum, n| sum.saturating_add(*n));
        (self.mean_size, self.mean_steps) = (self.sizes.mean(), self.steps.mean());
        self.status = match self.failures {
            0 if self.cases >= enough => Status::Held,
            0 => Status::Inconclusive,
            _ => Status::Refuted,
        };
    }
}
