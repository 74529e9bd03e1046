//! From a failure to a counterexample that fits on a whiteboard.
//!
//! Editing the generator's choices keeps a term well typed, and editing the term reaches what the
//! generator never builds. Both end in local minima, so the search then starts again among inputs
//! no larger than the best so far. Every budget is a count, which keeps the result reproducible.

use super::batch::{Attempt, Batch};
use super::sampler::Recipe;
use super::{Target, mix};
use crate::input::{AnyInput, Erased};
use crate::panics::caught;
use crate::report::{Counterexample, Origin};
use crate::{Choices, Stop, Trial, Violation};

/// The candidates that one descent may test.
const CANDIDATES: usize = 20_000;

/// The short batches of small inputs that are searched for another way down.
const RESTART_BATCHES: u64 = 40;

/// The descents from failures that those batches meet.
const RESTARTS: usize = 10;

/// The series of choices that the enumeration of smaller inputs may take.
const ENUMERATED: usize = 5_000;

/// Whether a violation of a target, by this input, is the failure being sought.
pub(super) type Wanted<'a> = &'a (dyn Fn(Target, &Violation, &dyn AnyInput) -> bool + Sync);

/// What shrinking lowers: the nodes, then the length of the text, then the text.
pub(crate) fn measure(input: &dyn AnyInput) -> (usize, usize, String) {
    let text = input.text();
    (input.nodes(), text.len(), text)
}

struct Failure<'a> {
    target: Target<'a>,
    input: Erased,
    measure: (usize, usize, String),
    violation: Violation,
}

pub(super) struct Shrinker<'a> {
    target: Target<'a>,
    wanted: Wanted<'a>,
    enabled: bool,
    trial: Trial,
    candidates: usize,
}

impl<'a> Shrinker<'a> {
    pub(super) fn new(target: Target<'a>, wanted: Wanted<'a>, enabled: bool) -> Shrinker<'a> {
        let trial = Trial::brief(target.test.fuel);
        Shrinker { target, wanted, enabled, trial, candidates: 0 }
    }

    /// Shrinks the failure met at `origin`, and names the property that it violates in the end:
    /// one of the `rivals`, if that shows it on less. Terms cannot pass between threads, so the
    /// failure is met again.
    pub(super) fn counterexample(
        mut self,
        origin: Origin,
        rivals: &[Target<'a>],
    ) -> (&'static str, Counterexample) {
        let (target, name) = (self.target, self.target.test.claim.name);
        let mut batch = Batch::new(target, origin.batch, origin.attempt + 1);
        let attempt = batch.nth(origin.attempt as usize);
        let Some(Attempt { input, verdict: Err(Stop::Violated(violation)), .. }) = attempt else {
            let message = "a case failed once and not again, so the calculus is not deterministic";
            return (name, Counterexample::without_input(Violation::new("flaky", message), origin));
        };
        let Some(input) = input else {
            return (name, Counterexample::without_input(*violation, origin));
        };
        let shrunk = caught(|| {
            let failure = self.failure(input.clone()).filter(|_| self.enabled)?;
            let failure = self.descend(failure, batch.recipe());
            Some([target].iter().chain(rivals).fold(failure, |best, &target| {
                self.target = target;
                let best = self.restart(best, origin);
                self.enumerate_below(best.measure.0).unwrap_or(best)
            }))
        });
        match shrunk {
            Ok(Some(Failure { target, input, violation, .. })) => {
                (target.test.claim.name, target.confirm(&*input, violation, origin))
            }
            _ => (name, target.confirm(&*input, *violation, origin)),
        }
    }

    fn failure(&mut self, input: Erased) -> Option<Failure<'a>> {
        let Err(Stop::Violated(violation)) = self.target.judge(&*input, &mut self.trial) else {
            return None;
        };
        let (target, violation) = (self.target, *violation);
        let wanted = (self.wanted)(target, &violation, &*input);
        wanted.then(|| Failure { target, measure: measure(&*input), input, violation })
    }

    /// The candidate, if it is simpler than `best` and still fails.
    fn improvement(&mut self, candidate: Erased, best: &Failure) -> Option<Failure<'a>> {
        let nodes = candidate.nodes();
        if nodes > best.measure.0 || nodes == best.measure.0 && measure(&*candidate) >= best.measure
        {
            return None;
        }
        self.candidates = self.candidates.checked_sub(1)?;
        self.failure(candidate)
    }

    fn descend(&mut self, mut best: Failure<'a>, mut recipe: Option<Recipe>) -> Failure<'a> {
        self.candidates = CANDIDATES;
        while let Some(better) = recipe.as_ref().and_then(|recipe| self.lower(recipe, &best)) {
            (best, recipe) = (better.0, Some(better.1));
        }
        while let Some(better) = self.simplify(&best) {
            best = better;
        }
        best
    }

    fn lower(&mut self, recipe: &Recipe, best: &Failure) -> Option<(Failure<'a>, Recipe)> {
        recipe.tape.shrinks().take(self.candidates / 4).find_map(|tape| {
            let mut choices = Choices::replay(tape, recipe.size, recipe.slips);
            let candidate = caught(|| (self.target.test.generate)(&mut choices)).ok()??;
            let better = self.improvement(candidate, best)?;
            Some((better, Recipe { tape: choices.tape().clone(), ..*recipe }))
        })
    }

    fn simplify(&mut self, best: &Failure) -> Option<Failure<'a>> {
        best.input.simpler().into_iter().find_map(|candidate| self.improvement(candidate, best))
    }

    /// Descends from other small failures, and keeps the best.
    fn restart(&mut self, mut best: Failure<'a>, origin: Origin) -> Failure<'a> {
        let (seed, mut restarts) = (mix(!self.target.seed, origin.batch), RESTARTS);
        for number in 0..RESTART_BATCHES {
            let target =
                Target { seed, size: best.measure.0.clamp(1, self.target.size), ..self.target };
            let mut batch = Batch::new(target, number, 25);
            let found = batch.by_ref().take(100).find_map(|attempt| match attempt.verdict {
                Err(Stop::Violated(_)) => self.failure(attempt.input?),
                _ => None,
            });
            let Some(found) = found else { continue };
            let other = self.descend(found, batch.recipe());
            best = if other.measure < best.measure { other } else { best };
            restarts -= 1;
            if restarts == 0 {
                break;
            }
        }
        best
    }

    fn enumerate_below(&mut self, nodes: usize) -> Option<Failure<'a>> {
        let enumerate = self.target.test.enumerate?;
        let all = (1..nodes).flat_map(|nodes| Choices::exhaust(move |c| Some(enumerate(c, nodes))));
        let found = all.take(ENUMERATED).find_map(|input| self.failure(input?))?;
        Some(self.descend(found, None))
    }
}

impl Target<'_> {
    pub(super) fn judge(self, input: &dyn AnyInput, trial: &mut Trial) -> crate::Verdict {
        self.test.judge(self.subject.variant, input, trial)
    }

    /// Writes a failure as a file, and tests that the file fails too.
    pub(super) fn confirm(
        self,
        input: &dyn AnyInput,
        violation: Violation,
        origin: Origin,
    ) -> Counterexample {
        let Ok((size, _, text)) = caught(|| measure(input)) else {
            return Counterexample::without_input(violation, origin);
        };
        let source = self.test.file(&text);
        let parsed = caught(|| (self.test.parse)(&source).ok()).ok().flatten();
        let verdict = parsed.map(|input| self.judge(&*input, &mut Trial::brief(self.test.fuel)));
        let replayed = matches!(verdict, Some(Err(Stop::Violated(_))));
        Counterexample { source, size, violation, replayed, origin }
    }
}
