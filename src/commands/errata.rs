//! `errata`: the published claims that are false, each refuted afresh.

use std::time::Duration;

use clap::Args;
use itertools::Itertools;
use kit::Diagnostic;
use properties::report::Refutation;
use properties::{Model, Search};
use serde_json::json;

use crate::choose::{self, Part};
use crate::options::{self, Searching, Variant};
use crate::regressions::{Regression, Saving};
use crate::reply::{Answer, Ending, Reply};
use crate::text::style::{BAD, DOUBT, FAINT, STRONG, paint};
use crate::text::{counted, counterexample, hanging};
use crate::{reproduce, watch};

/// Search afresh for each known refutation of a published claim
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck errata
  metacheck errata set-theoretic --seed 7 --save witnesses")]
pub(crate) struct Errata {
    /// The calculi [default: all]
    #[arg(value_name = "ID")]
    calculi: Vec<String>,

    /// Search only for the errata that this property refutes; may be repeated
    #[arg(long = "property", value_name = "P")]
    properties: Vec<String>,

    /// The most time for each erratum
    #[arg(long, value_name = "T", default_value = "60s", value_parser = options::duration)]
    time: Duration,

    #[command(flatten)]
    searching: Searching,

    #[command(flatten)]
    saving: Saving,
}

impl Errata {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let models = Part::Property.having(&choose::calculi(&self.calculi)?, &self.properties)?;
        self.saving.prepare()?;
        let mut search = self.searching.search();
        search.time = Some(self.time);
        let (seed, mut errata) = (search.seed, Vec::new());
        for model in models {
            let hunted = hunt(&search, model, &self.properties)?;
            hunted
                .iter()
                .for_each(|erratum| reply.say(format_args!("{}\n", details(seed, erratum))));
            errata.extend(hunted);
        }
        let found = errata.iter().filter(|erratum| erratum.found).count();
        let interrupted = search.monitor.is_stopped();
        match errata.len() {
            0 if !interrupted => reply.say("No published claim here is known to be false."),
            known => reply.say(format_args!(
                "{found} of {} found (seed {seed})",
                counted(known, "refutation")
            )),
        }
        let rows = errata.iter().map(|row| reproduce::added(row, reproduce::refutation(seed, row)));
        reply.fields(
            json!({"seed": seed, "interrupted": interrupted, "errata": Vec::from_iter(rows)}),
        );
        self.saving.save(errata.iter().filter_map(regression), reply)?;
        match found == errata.len() {
            true if interrupted => Err(watch::interruption().into()),
            all => Ok(Answer::from(all)),
        }
    }
}

/// Searches for the errata of the `chosen` properties, or of all.
/// A search that Ctrl-C cuts short has no result.
pub(super) fn hunt(
    search: &Search,
    model: &Model,
    chosen: &[String],
) -> Result<Vec<Refutation>, Diagnostic> {
    let errata = model.errata.iter().filter(|erratum| choose::admits(chosen, erratum.property));
    let errata = errata.take_while(|_| !search.monitor.is_stopped());
    let refutations = errata.map(|erratum| {
        let label = format!("refuting {} of {}", erratum.claim, model.about.id);
        watch::showing(&label, search, || search.refute(model, erratum))
    });
    refutations.filter_ok(|erratum| erratum.found || !search.monitor.is_stopped()).collect()
}

fn details(seed: u64, erratum: &Refutation) -> String {
    let Refutation { calculus, claim, property, cases, flaw, repair, .. } = erratum;
    let claim = paint(STRONG, format_args!("{claim} of {calculus}"));
    let verdict = if erratum.found { paint(BAD, "refuted") } else { paint(DOUBT, "not refuted") };
    let about = format!(
        "{claim} ({property}) {verdict} in {}\n{}\n{}",
        counted(*cases, "case"),
        hanging(&format!("  {}   ", paint(FAINT, "flaw:")), flaw),
        hanging(&format!("  {} ", paint(FAINT, "repair:")), repair),
    );
    let command = reproduce::refutation(seed, erratum);
    let found = erratum.counterexample.iter().map(|found| counterexample::render(found, &command));
    std::iter::once(about).chain(found).join("\n\n")
}

fn regression(erratum: &Refutation) -> Option<Regression<'_>> {
    Some(Regression {
        calculus: &erratum.calculus,
        variant: Variant::PUBLISHED,
        property: &erratum.property,
        found: erratum.counterexample.as_ref()?,
    })
}
