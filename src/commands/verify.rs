//! `verify`: files, held to their `-- expect:` lines.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use kit::{Diagnostic, ErrorKind, Source};
use properties::{Expectation, Expected, Model};
use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::failure::{self, Failure, Within};
use crate::reply::{Answer, Ending, Reply, complain, warn};
use crate::text::style::{BAD, GOOD, paint};
use crate::text::{counted, indented};
use crate::{choose, files};

/// Hold files to their `-- expect:` lines
#[derive(Args)]
#[command(after_help = "\
Expectations, one a line:
  -- expect: type Int            -- expect: rejected        -- expect: holds
  -- expect: value 3             -- expect: syntax-error    -- expect: violates progress
  -- expect: published: violates progress
  -- expect: repaired with redex-5: violates preservation

Examples:
  metacheck verify examples
  metacheck verify regressions program.lvl")]
pub(crate) struct Verify {
    /// Files, and folders to search for files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// The calculus, if not the one of each file's extension
    #[arg(long, value_name = "ID")]
    calculus: Option<String>,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    skipped: usize,
    expectations: usize,
    failures: Vec<Value>,
    /// The failed files that could not be put to the test at all, and the kind of the first.
    unreadable: Option<(usize, ErrorKind)>,
}

impl Verify {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let named = self.calculus.as_deref().map(choose::calculus).transpose()?;
        let mut tally = Tally::default();
        for path in &self.paths {
            let skipped = tally.skipped;
            for file in programs(path, named)? {
                let verified = failure::guarded(|| self.verify(&file));
                tally.enter(&files::name(&file), verified, reply);
            }
            if !path.is_dir() && tally.skipped > skipped {
                warn(format_args!("{} has no `-- expect:` line", files::name(path)));
            }
        }
        tally.conclude(reply)
    }

    fn verify(&self, path: &Path) -> Result<Vec<Line>, Failure> {
        let mut source = files::read(path)?;
        let expectations = Expectation::all_in(source.text()).within(&source)?;
        if expectations.is_empty() {
            return Ok(Vec::new());
        }
        let model = choose::for_file(path, self.calculus.as_deref())?;
        let gathered = files::gather(model, &mut source, path);
        let line = |expectation: Expectation| {
            let verdict = match (&gathered, &expectation.expected) {
                (Ok(_), _) => expectation.verify(model, source.text()),
                (Err(error), Expected::SyntaxError) if error.kind() == ErrorKind::Syntax => Ok(()),
                (Err(error), Expected::Rejected) if error.kind() == ErrorKind::Type => Ok(()),
                (Err(error), _) => Err(format!("{} error: {error}", error.kind().name())),
            };
            Line::new(&source, expectation, verdict.err())
        };
        Ok(expectations.into_iter().map(line).collect())
    }
}

/// An expectation, and what the file does instead if it is not met.
struct Line {
    number: usize,
    expectation: Expectation,
    instead: Option<String>,
}

impl Line {
    fn new(source: &Source, expectation: Expectation, instead: Option<String>) -> Line {
        let number = expectation.span.range().map_or(1, |at| source.place(at.start).line);
        Line { number, expectation, instead }
    }
}

/// The file `path`, or the programs under the folder `path`, in the order of their names.
fn programs(path: &Path, named: Option<&Model>) -> Result<Vec<PathBuf>, Diagnostic> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut programs = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name() {
        let entry = entry
            .map_err(|error| files::cannot("search", path.display(), &io::Error::from(error)))?;
        let file = entry.into_path();
        if file.is_file() && named.or_else(|| choose::by_extension(&file)).is_some() {
            programs.push(file);
        }
    }
    Ok(programs)
}

impl Tally {
    fn enter(&mut self, file: &str, verified: Result<Vec<Line>, Failure>, reply: &mut Reply) {
        let lines = match verified {
            Ok(lines) => lines,
            Err(failure) => {
                complain(format_args!("{failure}\n"));
                self.failures.push(json!({"file": file, "error": failure.to_json()}));
                self.unreadable.get_or_insert((0, failure.diagnostic.kind())).0 += 1;
                self.failed += 1;
                return;
            }
        };
        self.expectations += lines.len();
        match lines.iter().all(|line| line.instead.is_none()) {
            true if lines.is_empty() => self.skipped += 1,
            true => self.passed += 1,
            false => self.failed += 1,
        }
        for Line { number, expectation, instead } in lines {
            let Some(instead) = instead else { continue };
            let (failed, but) = (paint(BAD, "failed"), indented("  ", &format!("but {instead}")));
            reply.say(format_args!("{failed} {file}:{number}\n  {expectation}\n{but}\n"));
            let expected = expectation.to_string();
            let failure =
                json!({"file": file, "line": number, "expected": expected, "message": instead});
            self.failures.push(failure);
        }
    }

    fn conclude(self, reply: &mut Reply) -> Ending {
        let Tally { passed, failed, skipped, expectations, failures, unreadable } = self;
        reply.fields(json!({
            "passed": passed, "failed": failed, "skipped": skipped,
            "expectations": expectations, "failures": failures,
        }));
        if passed + failed == 0 {
            let error = Diagnostic::usage("nothing was verified: no file has an `-- expect:` line");
            return Err(error.note("`metacheck help verify` shows how to write one").into());
        }
        let tally = format!("{} passed, {failed} failed", counted(passed, "file"));
        let tally = paint(if failed == 0 { GOOD } else { BAD }, tally);
        reply.say(format_args!("{tally} ({})", counted(expectations, "expectation")));
        match unreadable {
            Some((files, kind)) if files == failed => {
                let message = format!("{} could not be verified", counted(files, "file"));
                Err(Diagnostic::new(kind, message).into())
            }
            _ => Ok(Answer::from(failed == 0)),
        }
    }
}
