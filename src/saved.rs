//! Reading back the JSON of `test`, `mutants` and `errata`.

use std::path::Path;

use kit::{Diagnostic, ErrorKind, Span};
use properties::report::{FORMAT, Kill, Refutation, Report};
use serde::Deserialize;
use serde_json::Value;

use crate::failure::{Failure, Within};
use crate::files;

/// What `mutants` found.
#[derive(Deserialize)]
pub(crate) struct Kills {
    pub(crate) seed: u64,
    pub(crate) interrupted: bool,
    pub(crate) mutants: Vec<Kill>,
}

/// What `errata` found.
#[derive(Deserialize)]
pub(crate) struct Refutations {
    pub(crate) seed: u64,
    pub(crate) interrupted: bool,
    pub(crate) errata: Vec<Refutation>,
}

/// What any number of searches found.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) tests: Vec<Report>,
    pub(crate) kills: Vec<Kills>,
    pub(crate) refutations: Vec<Refutations>,
}

impl Findings {
    /// Reads reports of any kind. Shards must be all those of one search, and are merged.
    pub(crate) fn read(paths: &[impl AsRef<Path>]) -> Result<Findings, Failure> {
        let (mut findings, mut shards) = (Findings::default(), Vec::new());
        for path in paths {
            match Saved::read(path.as_ref())? {
                Saved::Test(report) if report.shard.is_some() => shards.push(*report),
                Saved::Test(report) => findings.tests.push(*report),
                Saved::Mutants(kills) => findings.kills.push(kills),
                Saved::Errata(refutations) => findings.refutations.push(refutations),
            }
        }
        if !shards.is_empty() {
            findings.tests.push(Report::merge(shards)?);
        }
        Ok(findings)
    }

    /// Whether any of the searches was stopped before its end.
    pub(crate) fn interrupted(&self) -> bool {
        self.tests.iter().any(|report| report.interrupted)
            || self.kills.iter().any(|kills| kills.interrupted)
            || self.refutations.iter().any(|refutations| refutations.interrupted)
    }
}

pub(crate) enum Saved {
    Test(Box<Report>),
    Mutants(Kills),
    Errata(Refutations),
}

impl Saved {
    pub(crate) fn read(path: &Path) -> Result<Saved, Failure> {
        let (source, name) = (files::read(path)?, files::name(path));
        let json = serde_json::from_str(source.text());
        let json: Value =
            json.map_err(|error| not_json(source.text(), &name, &error)).within(&source)?;
        if let Some(format) = json["format"].as_u64().filter(|&format| format > FORMAT.into()) {
            let message =
                format!("{name} is in format {format}, and this metacheck reads {FORMAT}");
            return Err(Diagnostic::usage(message)
                .note("a later release wrote it: use that")
                .into());
        }
        let saved = match ["results", "mutants", "errata"].map(|key| json[key].is_array()) {
            [true, ..] => Deserialize::deserialize(&json).map(Saved::Test),
            [_, true, _] => Deserialize::deserialize(&json).map(Saved::Mutants),
            [.., true] => Deserialize::deserialize(&json).map(Saved::Errata),
            _ => return Err(not_a_report(&json, &name).into()),
        };
        let damaged =
            |error| Diagnostic::new(ErrorKind::Syntax, format!("{name} is damaged: {error}"));
        Ok(saved.map_err(damaged)?)
    }
}

fn not_json(text: &str, name: &str, error: &serde_json::Error) -> Diagnostic {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let error = match error.is_eof() {
        true => Diagnostic::syntax(Span::new(at..at), format!("{name} is empty or cut short")),
        false => Diagnostic::syntax(Span::new(at..at), format!("{name} is not JSON")),
    };
    error.note("a report is what `test`, `mutants` or `errata` prints with `--json`")
}

fn not_a_report(json: &Value, name: &str) -> Diagnostic {
    let error =
        Diagnostic::usage(format!("{name} is not a report of `test`, `mutants` or `errata`"));
    match json["error"]["message"].as_str() {
        Some(message) => error.note(format!("the command that wrote it failed: {message}")),
        None => error,
    }
}
