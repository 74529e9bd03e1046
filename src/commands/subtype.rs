//! `subtype`: semantic subtyping between set-theoretic types.

use std::path::{Path, PathBuf};

use clap::Args;
use kit::{Diagnostic, Source, Span};
use set_types::Type;

use crate::failure::{Failure, Within};
use crate::files;
use crate::reply::{Answer, Ending, Reply};
use crate::text::style::{BAD, GOOD, paint};

/// Decide whether one set-theoretic type is a subtype of another
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck subtype '(int -> int) & (bool -> bool)' 'int | bool -> int | bool'
  metacheck subtype '[int]' '[(0..)]'          no, with a witness
  metacheck subtype --batch queries.txt")]
pub(crate) struct Subtype {
    /// The type that may be the smaller
    #[arg(value_name = "S", allow_hyphen_values = true, required_unless_present = "batch")]
    below: Option<String>,

    /// The type that may be the larger
    #[arg(value_name = "T", allow_hyphen_values = true, required_unless_present = "batch")]
    above: Option<String>,

    /// Answer one `S <= T` for each line of this file, or of standard input for `-`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["below", "above"])]
    batch: Option<PathBuf>,
}

impl Subtype {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        if let Some(path) = &self.batch {
            let mut results = Vec::new();
            let ending = batch(path, &mut results);
            results.iter().for_each(|&holds| reply.say(answer(holds)));
            reply.field("results", results);
            return ending;
        }
        let (below, above) = (parse("S", self.below)?, parse("T", self.above)?);
        let witness = below.counterexample(&above).map_err(Diagnostic::from)?;
        reply.field("holds", witness.is_none());
        let Some(witness) = witness else {
            reply.say(answer(true));
            return Ok(Answer::Yes);
        };
        let shown = kit::print::bounded(&witness, 1 << 16).unwrap_or_else(|start| start + "…");
        reply.say(format_args!(
            "{}: {shown} is in the first type and not the second",
            answer(false)
        ));
        if witness.is_writable() {
            reply.field("witness", witness.to_string());
        }
        Ok(Answer::No)
    }
}

fn answer(holds: bool) -> String {
    if holds { paint(GOOD, "yes") } else { paint(BAD, "no") }
}

fn parse(name: &str, text: Option<String>) -> Result<Type, Failure> {
    let source = Source::new(name, text.unwrap_or_default());
    source.text().parse().within(&source)
}

/// Answers each query up to the first that has no answer.
fn batch(path: &Path, results: &mut Vec<bool>) -> Ending {
    let (source, mut start) = (files::read(path)?, 0);
    for line in source.text().split_inclusive('\n') {
        let query = line.trim_end();
        if !query.is_empty() && !query.trim_start().starts_with("--") {
            let parsed = set_types::parse_query(query).map_err(|error| error.shifted(start));
            let (below, above) = parsed.within(&source)?;
            let at_line = |limit| Diagnostic::from(limit).at(Span::new(start..start + query.len()));
            results.push(below.is_subtype(&above).map_err(at_line).within(&source)?);
        }
        start += line.len();
    }
    Ok(Answer::Yes)
}
