//! The command that finds a counterexample again.

use std::fmt::Write;

use properties::RuleSet;
use properties::report::{Counterexample, Kill, Outcome, Refutation, Report};
use serde::Serialize;
use serde_json::{Value, json};

/// The shortest run of `test` that finds what this one did. It names no time, so it is exact.
pub(crate) fn test(report: &Report, outcome: &Outcome, found: &Counterexample) -> String {
    let settings = &report.settings;
    let mut command =
        format!("metacheck test {} --property {}", outcome.calculus, outcome.property);
    let mut flag = |name: &str, value: Option<String>| {
        value.into_iter().for_each(|value| _ = write!(command, " --{name} {value}"));
    };
    flag("rules", (settings.rules != RuleSet::default()).then(|| settings.rules.to_string()));
    flag("mutant", settings.mutant.clone());
    flag("size", settings.size.map(|size| size.to_string()));
    flag("shard", report.shard.map(|shard| shard.to_string()));
    if settings.exhaustive.is_some() {
        flag("exhaustive", Some(found.origin.size.to_string()));
    } else {
        let cases = found.origin.cases().min(settings.cases.unwrap_or(u64::MAX));
        flag("seed", Some(report.seed.to_string()));
        flag("cases", Some(cases.to_string()));
    }
    command
}

pub(crate) fn kill(seed: u64, kill: &Kill) -> String {
    format!("metacheck mutants {} --mutant {} --seed {seed}", kill.calculus, kill.name)
}

pub(crate) fn refutation(seed: u64, refutation: &Refutation) -> String {
    let Refutation { calculus, property, .. } = refutation;
    format!("metacheck errata {calculus} --property {property} --seed {seed}")
}

/// The JSON of a hunt, with `reproduce` in its counterexample if it has one.
pub(crate) fn added(hunt: impl Serialize, command: String) -> Value {
    let mut json = json!(hunt);
    if let Some(found) = json["counterexample"].as_object_mut() {
        found.insert("reproduce".to_owned(), command.into());
    }
    json
}
