//! `test`: the theorems, on generated or enumerated programs.

use std::time::Duration;

use clap::Args;
use kit::Diagnostic;
use properties::Subject;
use properties::report::{Report, Shard, Status};
use serde_json::{Value, json};

use crate::choose::{self, Part};
use crate::options::{self, Searching, Variant};
use crate::regressions::{Regression, Saving};
use crate::reply::{Answer, Ending, Reply, warn};
use crate::text::counted;
use crate::{reproduce, text, watch};

/// The cases for each property, unless they or a time are given.
const CASES: u64 = 1000;

/// The most nodes of an exhaustive search. No calculus comes near it in a lifetime.
const EXHAUSTIVE: u64 = 100;

/// Test the theorems on generated programs
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck test                                           every calculus, 1000 cases a property
  metacheck test mixin --time 1m --stats                   for a minute, with histograms
  metacheck test lambda-vl-poly --rules published --save regressions
  metacheck test stlc-lists --exhaustive 7                 every program of up to 7 nodes
  metacheck test --seed 7 --cases 1000000 --shard 2/8 --json > 2.json")]
pub(crate) struct Test {
    /// The calculi [default: all]
    #[arg(value_name = "ID")]
    calculi: Vec<String>,

    #[command(flatten)]
    plan: Plan,

    /// Do part I of N, for `merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    #[command(flatten)]
    showing: Showing,
}

impl Test {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let subjects = self.plan.subjects(&self.calculi)?;
        self.showing.saving.prepare()?;
        self.showing.show(&self.plan.carry_out(&subjects, self.shard)?, reply)
    }
}

/// What to test, and how hard.
#[derive(Args, Default, PartialEq)]
pub(super) struct Plan {
    /// Test only this property; may be repeated
    #[arg(long = "property", value_name = "P")]
    properties: Vec<String>,

    #[command(flatten)]
    variant: Variant,

    /// The cases for each property [default: 1000, or no cap with --time]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// The time for the whole run, such as 10s or 2h
    #[arg(long, value_name = "T", value_parser = options::duration)]
    time: Option<Duration>,

    /// The mean size of generated programs [default: each calculus's own]
    #[arg(long, value_name = "N", value_parser = options::sizes())]
    size: Option<usize>,

    #[command(flatten)]
    pub(super) searching: Searching,

    /// Test every program of up to N nodes, instead of random ones
    #[arg(long, value_name = "N", value_parser = options::up_to(EXHAUSTIVE))]
    exhaustive: Option<usize>,
}

impl Plan {
    /// The calculi named, or all, less those that lack the mutant or the properties asked for.
    pub(super) fn subjects(&self, ids: &[String]) -> Result<Vec<Subject<'static>>, Diagnostic> {
        let mut models = choose::calculi(ids)?;
        if ids.is_empty() {
            models = Part::Mutant.having(&models, self.variant.mutant.as_slice())?;
        }
        let models = Part::Property.having(&models, &self.properties)?;
        models.into_iter().map(|model| self.variant.of(model)).collect()
    }

    pub(super) fn carry_out(
        &self,
        subjects: &[Subject],
        shard: Option<Shard>,
    ) -> Result<Report, Diagnostic> {
        let mut search = self.searching.search();
        search.cases = self.cases.or(self.time.is_none().then_some(CASES));
        search.time = self.time;
        search.size = self.size;
        search.properties = self.properties.clone();
        search.shard = shard;
        let Some(nodes) = self.exhaustive else {
            if shard.is_some() && self.searching.seed.is_none() {
                warn("shards can be merged only if they share a `--seed`");
            }
            return watch::showing("testing", &search, || search.test(subjects));
        };
        // Nothing is random, so two runs should not differ in a seed that nobody chose.
        search.seed = self.searching.seed.unwrap_or(0);
        if self.cases.is_some() || self.size.is_some() {
            warn("`--cases` and `--size` have no effect with `--exhaustive`");
        }
        watch::showing("enumerating", &search, || search.exhaust(subjects, nodes))
    }
}

/// What to do with a report, whether it was just made or just merged.
#[derive(Args)]
pub(super) struct Showing {
    /// Show sizes, steps, discards and rule coverage as histograms
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    pub(super) saving: Saving,
}

impl Showing {
    pub(super) fn show(&self, report: &Report, reply: &mut Reply) -> Ending {
        reply.say(text::report::render(report, self.stats));
        reply.fields(to_json(report));
        self.saving.save(regressions(report), reply)?;
        let doubtful = report.results.iter().filter(|row| row.status == Status::Inconclusive);
        match (report.status(), doubtful.count()) {
            (Status::Held, _) => Ok(Answer::Yes),
            (Status::Refuted, _) => Ok(Answer::No),
            (Status::Inconclusive, 0) => Err(Diagnostic::usage("nothing was tested")
                .note("`--exhaustive` tests only the properties that take one program")
                .into()),
            (Status::Inconclusive, rows) => {
                Err(Diagnostic::limit(format!("no verdict on {}", counted(rows, "property")))
                    .into())
            }
        }
    }
}

fn regressions(report: &Report) -> impl Iterator<Item = Regression<'_>> {
    report.results.iter().flat_map(|outcome| {
        outcome.counterexamples().map(|found| Regression {
            calculus: &outcome.calculus,
            variant: Variant::from(&report.settings),
            property: &outcome.property,
            found,
        })
    })
}

/// The report, with `reproduce` in each counterexample.
fn to_json(report: &Report) -> Value {
    let mut json = json!(report);
    for (index, outcome) in report.results.iter().enumerate() {
        let row = &mut json["results"][index];
        let command = |found| json!(reproduce::test(report, outcome, found));
        if let Some(found) = &outcome.counterexample {
            row["counterexample"]["reproduce"] = command(found);
        }
        for (index, found) in outcome.other_counterexamples.iter().enumerate() {
            row["other_counterexamples"][index]["reproduce"] = command(found);
        }
    }
    json
}
