//! How many cases are tested in a given time.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use properties::report::{self, Status};
use properties::{Model, RuleSet, Search};

use crate::calculi::models;
use crate::common::{Outcome, figure, median, table};
use crate::peers::{QuickCheck, Redex};

const RUNS: u64 = 3;
const TWO: NonZeroUsize = NonZeroUsize::new(2).unwrap();

/// Tests `preservation` for two seconds, and gives the cases a second with the report's row.
fn preservation(model: &Model, seed: u64, jobs: NonZeroUsize) -> Outcome<(f64, report::Outcome)> {
    let mut search = Search::new(seed);
    (search.cases, search.time, search.jobs) = (None, Some(Duration::from_secs(2)), jobs);
    search.properties = vec!["preservation".to_owned()];
    let started = Instant::now();
    let row = search.test(&[model.under(RuleSet::Repaired)])?.results.remove(0);
    if row.status != Status::Held {
        return Err(format!("preservation is {} in {}", row.status.name(), row.calculus).into());
    }
    Ok((row.cases as f64 / started.elapsed().as_secs_f64(), row))
}

/// `preservation` on one job and on two, against Redex's well-typed generator.
pub(crate) fn throughput() -> Outcome<String> {
    let mut redex = Redex::start()?;
    let runs = (1..=RUNS).map(|seed| redex.run("sound", "typed", seed, 5.0));
    let theirs =
        median(runs.collect::<Outcome<Vec<_>>>()?.iter().map(|run| run.terms / run.seconds));
    let mut rows = Vec::new();
    for model in models().iter().filter(|m| m.claims().any(|claim| claim.name == "preservation")) {
        let both = |seed| {
            Ok((preservation(model, seed, NonZeroUsize::MIN)?, preservation(model, seed, TWO)?.0))
        };
        let runs = (1..=RUNS).map(both).collect::<Outcome<Vec<_>>>()?;
        let one = median(runs.iter().map(|((one, _), _)| *one));
        let gain = median(runs.iter().map(|((one, _), two)| two / one));
        let row = &runs[0].0.1;
        let figures = [row.mean_size, row.mean_steps, one, one / theirs, gain].map(figure);
        rows.push([&[format!("`{}`", model.about.id)][..], &figures].concat());
    }
    let head = ["calculus", "nodes", "steps", "cases a second", "÷ Redex", "two jobs ÷ one"];
    Ok(format!("{}\nRedex tested {} terms a second.\n", table(1, &head, &rows), figure(theirs)))
}

/// `stlc-debruijn` against the same test in Haskell.
pub(crate) fn quickcheck() -> Outcome<String> {
    const CASES: u64 = 200_000;
    let (model, peer) = (Model::of::<stlc::DeBruijn>(), QuickCheck::build()?);
    let both = |seed| {
        let (rate, row) = preservation(&model, seed, NonZeroUsize::MIN)?;
        let [nodes, steps, seconds] = peer.run(row.mean_size, CASES)?;
        Ok([[nodes, steps, CASES as f64 / seconds], [row.mean_size, row.mean_steps, rate]])
    };
    let runs = (1..=RUNS).map(both).collect::<Outcome<Vec<_>>>()?;
    let typical = |tool: usize, column: usize| median(runs.iter().map(|run| run[tool][column]));
    let row = |(tool, name): (usize, &str)| {
        let figures = [
            typical(tool, 0),
            typical(tool, 1),
            typical(tool, 2),
            typical(tool, 2) / typical(0, 2),
        ];
        [&[name.to_owned()][..], &figures.map(figure)].concat()
    };
    let rows = Vec::from_iter(["QuickCheck", "metacheck"].into_iter().enumerate().map(row));
    Ok(table(1, &["tool", "nodes", "steps", "cases a second", "÷ QuickCheck"], &rows))
}

/// How far `--exhaustive` gets in a minute on one job.
pub(crate) fn exhaustive() -> Outcome<String> {
    let row = |model: &Model| {
        let mut search = Search::new(0);
        search.time = Some(Duration::from_secs(60));
        let report = search.exhaust(&[model.under(RuleSet::Repaired)], 64)?;
        if report.status() == Status::Refuted {
            return Err(format!("a property of {} is refuted", model.about.id).into());
        }
        let covered = &report.enumerated[0];
        let terms: u64 = covered.by_size.iter().take(covered.complete_to).sum();
        Ok(vec![
            format!("`{}`", model.about.id),
            covered.universe.clone(),
            covered.complete_to.to_string(),
            figure(terms as f64),
        ])
    };
    let rows = models().iter().map(row).collect::<Outcome<Vec<_>>>()?;
    Ok(table(2, &["calculus", "over", "N", "well-typed terms"], &rows))
}
