//! Running the other tools.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::common::{Outcome, file};

fn three_figures(line: &str) -> Outcome<[f64; 3]> {
    let figures = line.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    figures.try_into().map_err(|_| format!("a peer answered `{}`", line.trim()).into())
}

/// A Racket process with PLT Redex loaded.
pub(crate) struct Redex {
    racket: Child,
    answers: BufReader<ChildStdout>,
}

pub(crate) struct RedexRun {
    pub(crate) found: bool,
    pub(crate) terms: f64,
    pub(crate) seconds: f64,
}

impl Redex {
    pub(crate) fn start() -> Outcome<Redex> {
        let mut command = Command::new("racket");
        command.arg(file("benches/peers/redex.rkt")).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut racket = command.spawn().map_err(|error| format!("cannot run racket: {error}"))?;
        let answers = BufReader::new(racket.stdout.take().ok_or("racket has no output")?);
        Ok(Redex { racket, answers })
    }

    /// Tests one model until a term fails or `cap` seconds are up.
    pub(crate) fn run(
        &mut self,
        model: &str,
        generator: &str,
        seed: u64,
        cap: f64,
    ) -> Outcome<RedexRun> {
        let questions = self.racket.stdin.as_mut().ok_or("racket has no input")?;
        writeln!(questions, "{model} {generator} {seed} {cap}")?;
        let mut line = String::new();
        self.answers.read_line(&mut line)?;
        let [found, terms, seconds] = three_figures(&line)?;
        Ok(RedexRun { found: found > 0.0, terms, seconds })
    }
}

impl Drop for Redex {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        let _ = self.racket.wait();
    }
}

/// The QuickCheck test, compiled.
pub(crate) struct QuickCheck(tempfile::TempDir);

impl QuickCheck {
    pub(crate) fn build() -> Outcome<QuickCheck> {
        let folder = tempfile::tempdir()?;
        let mut ghc = Command::new("ghc");
        ghc.args(["-O2", "-outputdir", ".", "-o", "peer"]).current_dir(&folder);
        output(ghc.arg(file("benches/peers/Preservation.hs")))?;
        Ok(QuickCheck(folder))
    }

    /// The mean nodes, the mean steps and the seconds of a test of terms of at most `mean` nodes.
    pub(crate) fn run(&self, mean: f64, cases: u64) -> Outcome<[f64; 3]> {
        let mut peer = Command::new(self.0.path().join("peer"));
        three_figures(&output(peer.args([format!("{mean:.2}"), cases.to_string()]))?)
    }
}

fn output(command: &mut Command) -> Outcome<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{program}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
