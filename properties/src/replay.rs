//! Testing the properties on one file.

use kit::{Diagnostic, ErrorKind, Fuel, limits};

use crate::input::AnyInput;
use crate::panics::caught;
use crate::property::{Domain, INPUT_MARK, Test};
use crate::{Stop, Subject, Trial, Verdict, Violation};

/// What the properties make of one input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Replay {
    /// The properties that are false of it.
    pub violated: Vec<(&'static str, Violation)>,
    /// The properties that hold of it.
    pub held: Vec<&'static str>,
    /// The properties whose premise it does not meet, and why.
    pub skipped: Vec<(&'static str, &'static str)>,
    /// The properties that reached a limit.
    pub limited: Vec<(&'static str, Diagnostic)>,
    /// Why the checker refuses the program. Claims about the checker itself are tested even so.
    pub refusal: Option<Diagnostic>,
}

impl Replay {
    /// Why the input cannot be said to pass, if nothing is violated.
    pub fn error(&self) -> Option<Diagnostic> {
        let limit = || self.limited.first().map(|(_, limit)| limit.clone());
        let vacuous = || {
            let (property, why) = self.skipped.first().filter(|_| self.held.is_empty())?;
            Some(Diagnostic::usage(format!("nothing was tested: for {property}, {why}")))
        };
        self.refusal.clone().or_else(limit).or_else(vacuous).filter(|_| self.violated.is_empty())
    }

    fn enter(&mut self, property: &'static str, verdict: Verdict) {
        match verdict {
            Ok(()) => self.held.push(property),
            Err(Stop::Violated(violation)) => self.violated.push((property, *violation)),
            Err(Stop::Discard(why)) => self.skipped.push((property, why)),
            Err(Stop::Limit(limit)) => self.limited.push((property, limit)),
        }
    }
}

/// The property that a file is an input of, if the file is not a program.
pub(crate) fn input_of(text: &str) -> Option<&str> {
    text.lines().find_map(|line| line.trim_start().strip_prefix(INPUT_MARK)).map(str::trim)
}

impl Subject<'_> {
    /// Tests every property that takes one program on this one, along its whole reduction. A file
    /// with a line `-- input: PROPERTY` holds an input of that property instead.
    ///
    /// Each property may take `steps` steps. Without that, they share the standard fuel's time.
    pub fn replay(self, text: &str, steps: Option<u64>) -> Result<Replay, Diagnostic> {
        if let Some(test) = input_of(text).and_then(|name| self.model.test(name).ok()) {
            return Ok(self.judge_all(&[test], &*(test.parse)(text)?, steps));
        }
        let program = self.parse(text)?;
        // A checker that panics is a violation of every property, and is reported as one.
        let refusal = caught(|| program.admit().err()).ok().flatten();
        let tests = self.model.tests.iter().filter(|test| match &refusal {
            None => test.takes_programs(),
            Some(error) => error.kind() == ErrorKind::Type && test.domain == Domain::Programs,
        });
        let replay = self.judge_all(&Vec::from_iter(tests), program.input(), steps);
        Ok(Replay { refusal, ..replay })
    }

    /// A brief trial of every property comes first, so that a slow one starves no other. Together
    /// those take half the time at most.
    fn judge_all(self, tests: &[&Test], input: &dyn AnyInput, steps: Option<u64>) -> Replay {
        let mut full = Trial::new(steps.map_or_else(Fuel::standard, Fuel::steps));
        let brief = |test: &&Test| {
            let share = limits::TIME / (2 * tests.len() as u32);
            let mut trial = steps.is_none().then(|| Trial::brief(test.fuel).within(share))?;
            Some(test.judge(self.variant, input, &mut trial))
                .filter(|v| !matches!(v, Err(Stop::Limit(_))))
        };
        let mut replay = Replay::default();
        for (test, verdict) in tests.iter().zip(Vec::from_iter(tests.iter().map(brief))) {
            let verdict = verdict.unwrap_or_else(|| {
                if steps.is_none() {
                    // The time may be up already.
                    full.machine_fuel().tick()?;
                }
                test.judge(self.variant, input, &mut full)
            });
            replay.enter(test.claim.name, verdict);
        }
        replay
    }
}
