//! Joining the reports of shards.

use std::collections::BTreeMap;

use kit::Diagnostic;

use super::histogram::add_each;
use super::{Counts, Outcome, Report, Shard};

impl Report {
    /// Joins the reports of all the shards of one search into what the whole would have given.
    ///
    /// It refuses shards of different searches, and a shard that is missing, repeated or
    /// interrupted.
    pub fn merge(mut shards: Vec<Report>) -> Result<Report, Diagnostic> {
        shards.sort_by_key(Report::part);
        let Some(first) = shards.first() else {
            return Err(Diagnostic::usage("there are no reports to merge"));
        };
        shards.iter().try_for_each(|shard| first.agrees_with(shard))?;
        are_all(&Vec::from_iter(shards.iter().map(Report::part)))?;
        let mut whole = shards.remove(0);
        shards.into_iter().for_each(|shard| whole.absorb(shard));
        whole.shard = None;
        Ok(whole.concluded())
    }

    fn part(&self) -> Shard {
        self.shard.unwrap_or(Shard::WHOLE)
    }

    fn agrees_with(&self, other: &Report) -> Result<(), Diagnostic> {
        let (one, another) = (self.part(), other.part());
        if other.interrupted {
            return Err(
                Diagnostic::usage(format!("shard {another} was interrupted")).note("run it again")
            );
        }
        let (ours, theirs) = (&self.settings, &other.settings);
        let rows = |report: &Report| {
            Vec::from_iter(
                report.results.iter().map(|row| (row.calculus.clone(), row.property.clone())),
            )
        };
        let agreements = [
            ("number of shards", one.count() == another.count()),
            ("format", self.format == other.format),
            ("`--exhaustive`", ours.exhaustive == theirs.exhaustive),
            // An exhaustive search makes no random choice.
            ("seed", self.seed == other.seed || ours.exhaustive.is_some()),
            ("rule set", ours.rules == theirs.rules),
            ("mutant", ours.mutant == theirs.mutant),
            ("`--cases`", ours.cases == theirs.cases),
            ("`--time`", ours.time == theirs.time),
            ("`--size`", ours.size == theirs.size),
            ("calculi or properties", rows(self) == rows(other)),
        ];
        match agreements.into_iter().find(|(_, agreed)| !agreed) {
            Some((what, _)) => {
                Err(Diagnostic::usage(format!("shards {one} and {another} differ in their {what}")))
            }
            None => Ok(()),
        }
    }

    fn absorb(&mut self, other: Report) {
        self.results.iter_mut().zip(other.results).for_each(|(row, more)| row.absorb(more));
        add_tables(&mut self.coverage, other.coverage);
        add_tables(&mut self.failed_premises, other.failed_premises);
        for (covered, more) in self.enumerated.iter_mut().zip(other.enumerated) {
            covered.complete_to = covered.complete_to.min(more.complete_to);
            covered.terms = covered.terms.saturating_add(more.terms);
            add_each(&mut covered.by_size, &more.by_size);
        }
    }
}

/// Fails unless the sorted `parts` are those of a whole, once each.
fn are_all(parts: &[Shard]) -> Result<(), Diagnostic> {
    if let Some(pair) = parts.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Diagnostic::usage(format!("shard {} is given twice", pair[0])));
    }
    let count = parts[0].count();
    let absent =
        (0..count).filter(|&first| parts.binary_search_by_key(&first, |p| p.first()).is_err());
    let named: Vec<_> = absent.take(10).map(|first| format!("{}/{count}", first + 1)).collect();
    match count - parts.len() as u64 {
        0 => Ok(()),
        1 => Err(Diagnostic::usage(format!("shard {} is missing", named[0]))),
        missing => {
            let more = if missing > 10 { ", …" } else { "" };
            Err(Diagnostic::usage(format!(
                "{missing} shards are missing: {}{more}",
                named.join(", ")
            )))
        }
    }
}

impl Outcome {
    fn absorb(&mut self, other: Outcome) {
        self.limited = self.limited.saturating_add(other.limited);
        self.failures = self.failures.saturating_add(other.failures);
        self.seconds += other.seconds;
        self.sizes.absorb(&other.sizes);
        self.steps.absorb(&other.steps);
        self.other_counterexamples.extend(other.counterexamples().cloned());
        add_counts(&mut self.discards, other.discards);
    }
}

fn add_tables(sums: &mut BTreeMap<String, Counts>, tables: BTreeMap<String, Counts>) {
    tables.into_iter().for_each(|(name, counts)| add_counts(sums.entry(name).or_default(), counts));
}

fn add_counts(sums: &mut Counts, counts: Counts) {
    for (name, count) in counts {
        let sum = sums.entry(name).or_default();
        *sum = sum.saturating_add(count);
    }
}
