//! `mutants`: how soon the search finds each planted fault.

use std::time::Duration;

use clap::Args;
use itertools::Itertools;
use kit::Diagnostic;
use properties::report::Kill;
use properties::{Model, Search};
use serde_json::json;

use crate::choose::{self, Part};
use crate::options::{self, Searching, Variant};
use crate::regressions::{Regression, Saving};
use crate::reply::{Answer, Ending, Reply};
use crate::text::report::heading;
use crate::text::style::{BAD, GOOD, STRONG, paint};
use crate::text::table::Align::{Left, Right};
use crate::text::table::table;
use crate::text::{count, counted, counterexample, hanging, time};
use crate::{reproduce, watch};

/// Plant each known fault in turn, and hunt it
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck mutants
  metacheck mutants stlc-lists --time 2s --jobs 1
  metacheck mutants --mutant redex-5         one fault, with its counterexample")]
pub(crate) struct Mutants {
    /// The calculi [default: all]
    #[arg(value_name = "ID")]
    calculi: Vec<String>,

    /// Hunt only this fault, and show its counterexample; may be repeated
    #[arg(long = "mutant", value_name = "NAME")]
    mutants: Vec<String>,

    /// The most time for each fault
    #[arg(long, value_name = "T", default_value = "10s", value_parser = options::duration)]
    time: Duration,

    #[command(flatten)]
    searching: Searching,

    #[command(flatten)]
    saving: Saving,
}

impl Mutants {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let models = Part::Mutant.having(&choose::calculi(&self.calculi)?, &self.mutants)?;
        self.saving.prepare()?;
        let mut search = self.searching.search();
        search.time = Some(self.time);
        let (seed, mut kills) = (search.seed, Vec::new());
        for model in models {
            let hunted = hunt(&search, model, &self.mutants)?;
            if !hunted.is_empty() {
                reply.say(format_args!("{}\n{}\n", heading(model.about.id), verdicts(&hunted)));
            }
            kills.extend(hunted);
        }
        for kill in kills.iter().filter(|kill| !kill.killed || !self.mutants.is_empty()) {
            reply.say(format_args!("{}\n", details(seed, kill)));
        }
        let killed = kills.iter().filter(|kill| kill.killed).count();
        reply.say(format_args!(
            "{killed} of {} killed (seed {seed})",
            counted(kills.len(), "mutant")
        ));
        let rows = kills.iter().map(|kill| reproduce::added(kill, reproduce::kill(seed, kill)));
        let interrupted = search.monitor.is_stopped();
        reply.fields(
            json!({"seed": seed, "interrupted": interrupted, "mutants": Vec::from_iter(rows)}),
        );
        self.saving.save(kills.iter().filter_map(regression), reply)?;
        match killed == kills.len() {
            true if interrupted => Err(watch::interruption().into()),
            true if kills.is_empty() => Err(Diagnostic::usage("there is no fault to plant").into()),
            all => Ok(Answer::from(all)),
        }
    }
}

/// Hunts the `chosen` faults, or all. A hunt that Ctrl-C cuts short has no result.
pub(super) fn hunt(
    search: &Search,
    model: &Model,
    chosen: &[String],
) -> Result<Vec<Kill>, Diagnostic> {
    let names = model.mutants.iter().map(|mutant| mutant.name);
    let names = names.filter(|name| choose::admits(chosen, name));
    let names = names.take_while(|_| !search.monitor.is_stopped());
    let kills = names.map(|name| {
        let label = format!("hunting {name} in {}", model.about.id);
        watch::showing(&label, search, || search.kill(model, name))
    });
    kills.filter_ok(|kill| kill.killed || !search.monitor.is_stopped()).collect()
}

fn verdict(kill: &Kill) -> String {
    if kill.killed { paint(GOOD, "killed") } else { paint(BAD, "survived") }
}

fn verdicts(kills: &[Kill]) -> String {
    let columns = [
        ("mutant", Left),
        ("verdict", Left),
        ("time", Right),
        ("cases", Right),
        ("size", Right),
        ("by", Left),
    ];
    let row = |kill: &Kill| {
        let size = kill.counterexample.as_ref().map(|found| found.size.to_string());
        let (size, property) =
            (size.unwrap_or_default(), kill.property.clone().unwrap_or_default());
        [kill.name.clone(), verdict(kill), time(kill.seconds), count(kill.cases), size, property]
    };
    table(columns, kills.iter().map(row))
}

fn details(seed: u64, kill: &Kill) -> String {
    let name = paint(STRONG, format_args!("{} of {}", kill.name, kill.calculus));
    let about = format!("{name} {}\n{}", verdict(kill), hanging("  ", &kill.fault));
    let found = kill.counterexample.iter();
    let found = found.map(|found| counterexample::render(found, &reproduce::kill(seed, kill)));
    std::iter::once(about).chain(found).join("\n\n")
}

fn regression(kill: &Kill) -> Option<Regression<'_>> {
    Some(Regression {
        calculus: &kill.calculus,
        variant: Variant::planting(&kill.name),
        property: kill.property.as_ref()?,
        found: kill.counterexample.as_ref()?,
    })
}
