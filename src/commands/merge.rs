//! `merge`: the reports of shards, as one.

use std::path::{Path, PathBuf};

use clap::Args;
use kit::Diagnostic;
use properties::report::Report;

use super::test::Showing;
use crate::failure::Failure;
use crate::files;
use crate::reply::{Ending, Reply};
use crate::saved::Saved;

/// Join the JSON reports of `test --shard` into what one run would have given
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck merge shard-*.json --stats
  metacheck merge shard-*.json --json > whole.json")]
pub(crate) struct Merge {
    /// The report of every shard, in any order
    #[arg(value_name = "FILE", required = true)]
    reports: Vec<PathBuf>,

    #[command(flatten)]
    showing: Showing,
}

impl Merge {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let shards = self.reports.iter().map(|path| shard(path));
        let whole = Report::merge(shards.collect::<Result<_, _>>()?)?;
        self.showing.saving.prepare()?;
        self.showing.show(&whole, reply)
    }
}

fn shard(path: &Path) -> Result<Report, Failure> {
    match Saved::read(path)? {
        Saved::Test(report) => Ok(*report),
        _ => {
            Err(Diagnostic::usage(format!("{} is not a report of `test`", files::name(path)))
                .into())
        }
    }
}
