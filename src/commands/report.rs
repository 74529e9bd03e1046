//! `report`: what the searches find, as one web page.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use kit::Diagnostic;

use super::test::Plan;
use super::{errata, mutants};
use crate::reply::{Answer, Ending, Reply};
use crate::saved::{Findings, Kills, Refutations};
use crate::{choose, files, html, options, watch};

/// The time for each planted fault and each erratum, unless another is given.
const HUNT: Duration = Duration::from_secs(10);

/// Write a web page of claims, errata, coverage and planted faults
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck report -o report.html                       run test, errata and mutants first
  metacheck report mixin uapl --time 1m -o report.html
  metacheck report test.json errata.json mutants.json -o report.html")]
pub(crate) struct Report {
    /// The calculi to search, or the saved JSON of earlier searches [default: all calculi]
    #[arg(value_name = "ID|FILE")]
    inputs: Vec<PathBuf>,

    /// The page to write, or `-` for standard output
    #[arg(long, short, value_name = "FILE.html")]
    output: PathBuf,

    #[command(flatten)]
    plan: Plan,

    /// The most time for each planted fault and each erratum [default: 10s]
    #[arg(long, value_name = "T", value_parser = options::duration)]
    hunt_time: Option<Duration>,
}

impl Report {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let (ids, saved): (Vec<_>, Vec<_>) = self.inputs.iter().partition(|input| is_an_id(input));
        let ids = Vec::from_iter(ids.iter().map(|id| id.to_string_lossy().into_owned()));
        choose::calculi(&ids)?;
        files::check_output(&self.output, &saved)?;
        let searches = !ids.is_empty() || self.plan != Plan::default() || self.hunt_time.is_some();
        let findings = match (saved.first(), searches) {
            (None, _) => self.search(&ids)?,
            (Some(_), false) => Findings::read(&saved)?,
            (Some(path), true) => {
                let message = format!("a report of {} makes no search", files::name(path));
                let advice = "give either saved JSON, or calculi and the flags of a search";
                return Err(Diagnostic::usage(message).note(advice).into());
            }
        };
        let page = html::page(&findings);
        if files::is_standard(&self.output) {
            reply.say(&page);
            reply.field("html", page);
        } else {
            files::write(&self.output, &page)?;
            reply.say(format_args!("wrote {}", files::name(&self.output)));
            reply.field("output", files::name(&self.output));
        }
        match saved.is_empty() && findings.interrupted() {
            true => Err(watch::interruption().into()),
            false => Ok(Answer::Yes),
        }
    }

    fn search(&self, ids: &[String]) -> Result<Findings, Diagnostic> {
        let subjects = self.plan.subjects(ids)?;
        let report = self.plan.carry_out(&subjects, None)?;
        let mut search = self.plan.searching.search();
        (search.seed, search.time) = (report.seed, Some(self.hunt_time.unwrap_or(HUNT)));
        let (mut errata, mut mutants) = (Vec::new(), Vec::new());
        for model in subjects.iter().map(|subject| subject.model()) {
            errata.extend(errata::hunt(&search, model, &[])?);
            mutants.extend(mutants::hunt(&search, model, &[])?);
        }
        let (seed, interrupted) = (search.seed, search.monitor.is_stopped());
        Ok(Findings {
            tests: vec![report],
            kills: vec![Kills { seed, interrupted, mutants }],
            refutations: vec![Refutations { seed, interrupted, errata }],
        })
    }
}

/// A bare word that names no file is taken for an id, so that a misspelt one gets a suggestion.
fn is_an_id(input: &Path) -> bool {
    let word = input.to_string_lossy();
    let is_bare = !word.contains(['.', '/', '\\']) && !files::is_standard(input);
    choose::find(&word).is_some() || is_bare && !input.exists()
}
