//! The ways of making one input.
//!
//! A generator aims at the right rules, so it never builds what only the wrong ones accept. Some
//! inputs are therefore near misses, and the checker under test decides which of them are cases.

use fastrand::Rng;

use super::{Target, spread};
use crate::input::Erased;
use crate::tape::Tape;
use crate::{Choices, Trial};

/// The most nodes in an input drawn from the raw grammar. Larger ones are hardly ever well typed.
const RAW_NODES: usize = 10;

/// The ways of making inputs besides the plain generator. Turn one off to measure what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tactics {
    /// Let the generator break a premise, through [`Choices::slip`].
    pub slips: bool,
    /// Edit earlier inputs, through [`Input::perturb`](crate::Input::perturb).
    pub perturbation: bool,
    /// Draw small terms from the raw grammar.
    pub raw: bool,
}

impl Default for Tactics {
    fn default() -> Tactics {
        Tactics { slips: true, perturbation: true, raw: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Generated,
    Slipped,
    Raw,
    Perturbed,
}

impl Method {
    pub(super) fn is_near_miss(self) -> bool {
        self != Method::Generated
    }
}

/// The choices from which the generator builds an input again.
#[derive(Clone, Debug)]
pub(super) struct Recipe {
    pub(super) tape: Tape,
    pub(super) size: usize,
    pub(super) slips: bool,
}

pub(crate) struct Sampler<'a> {
    target: Target<'a>,
    rng: Rng,
    choices: Choices,
    method: Method,
    latest: Option<Erased>,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(target: Target<'a>, seed: u64) -> Sampler<'a> {
        let (rng, choices) = (Rng::with_seed(seed), Choices::random(0, 1));
        Sampler { target, rng, choices, method: Method::Generated, latest: None }
    }

    /// Makes the next input, unless the generator gives up.
    pub(crate) fn draw(&mut self) -> Option<Erased> {
        let Target { test, size, tactics, .. } = self.target;
        self.method = match self.rng.u8(..20) {
            0..4 if tactics.slips => Method::Slipped,
            4..7 if tactics.perturbation => Method::Perturbed,
            7 if tactics.raw && test.enumerate.is_some() => Method::Raw,
            _ => Method::Generated,
        };
        match self.method {
            Method::Generated => self.generate(size, false),
            // One slip is the likelier to matter the smaller the term around it.
            Method::Slipped => self.generate(size.div_ceil(2), true),
            Method::Raw => {
                let nodes = self.rng.u8(1..=size.min(RAW_NODES) as u8).into();
                self.choices.restart(self.rng.fork(), nodes, false);
                test.enumerate?(&mut self.choices, nodes)
            }
            Method::Perturbed => {
                let parent = self.latest.take().or_else(|| self.generate(size, false))?;
                self.choices.restart(self.rng.fork(), size, false);
                parent.near_miss(&mut self.choices)
            }
        }
    }

    fn generate(&mut self, mean: usize, slips: bool) -> Option<Erased> {
        let size = spread(&mut self.rng, mean);
        self.choices.restart(self.rng.fork(), size, slips);
        (self.target.test.generate)(&mut self.choices)
    }

    /// Keeps the last input drawn as the next to perturb, unless the checker refused it.
    pub(super) fn learn(&mut self, input: &Erased, trial: &Trial) {
        self.latest = trial.failed_premise.is_none().then(|| input.clone());
    }

    /// How the last input was made.
    pub(super) fn method(&self) -> Method {
        self.method
    }

    /// The choices behind the last input, if the generator made it.
    pub(super) fn recipe(&self) -> Option<Recipe> {
        let generated = !matches!(self.method, Method::Raw | Method::Perturbed);
        generated.then(|| Recipe {
            tape: self.choices.tape().clone(),
            size: self.choices.size(),
            slips: self.choices.slips(),
        })
    }
}
