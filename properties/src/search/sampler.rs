//! The ways of making one input.
//!
//! A generator aims at the right rules, so it never builds what only the wrong ones accept. Some
//! inputs are therefore near misses, and the checker under test decides which of them are cases.

use fastrand::Rng;

use super::{Target, spread};
use crate::choices::Bias;
use crate::input::Erased;
use crate::tape::Tape;
use crate::{Choices, Trial};

/// The most nodes in an input drawn from the raw grammar. Larger ones are hardly ever well typed.
const RAW_NODES: usize = 10;

/// The flags that remember which pairs of rules a batch has seen.
const FEATURES: usize = 1 << 12;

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
    /// Vary the generator's weights from batch to batch.
    pub swarm: bool,
    /// Edit and regrow the inputs that reached a new rule, pair of rules or failed premise.
    pub feedback: bool,
}

impl Default for Tactics {
    fn default() -> Tactics {
        Tactics { slips: true, perturbation: true, raw: true, swarm: true, feedback: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Generated,
    Slipped,
    Raw,
    Perturbed,
    Regrown,
}

impl Method {
    pub(super) fn is_near_miss(self) -> bool {
        matches!(self, Method::Slipped | Method::Raw | Method::Perturbed)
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
    bias: Bias,
    choices: Choices,
    method: Method,
    latest: Option<Erased>,
    novel: Vec<(Erased, Option<Recipe>)>,
    seen: [bool; FEATURES],
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(target: Target<'a>, seed: u64) -> Sampler<'a> {
        let mut rng = Rng::with_seed(seed);
        let (leans, factors) = (rng.bool(), rng.u64(..));
        Sampler {
            target,
            rng,
            bias: Bias(if leans && target.tactics.swarm { factors } else { 0 }),
            choices: Choices::random(0, 1),
            method: Method::Generated,
            latest: None,
            novel: Vec::new(),
            seen: [false; FEATURES],
        }
    }

    /// Makes the next input, unless the generator gives up.
    pub(crate) fn draw(&mut self) -> Option<Erased> {
        let Target { test, size, tactics, .. } = self.target;
        self.method = match self.rng.u8(..20) {
            0..4 if tactics.slips => Method::Slipped,
            4..7 if tactics.perturbation => Method::Perturbed,
            7 if tactics.raw && test.enumerate.is_some() => Method::Raw,
            8..10 if !self.novel.is_empty() => Method::Regrown,
            _ => Method::Generated,
        };
        match self.method {
            Method::Generated => self.generate(size, false),
            // One slip is the likelier to matter the smaller the term around it.
            Method::Slipped => self.generate(size.div_ceil(2), true),
            Method::Raw => {
                let nodes = self.rng.u8(1..=size.min(RAW_NODES) as u8).into();
                self.choices.restart(self.rng.fork(), self.bias, nodes, false);
                test.enumerate?(&mut self.choices, nodes)
            }
            Method::Perturbed => {
                let parent = self.pick_novel().map(|(input, _)| input).or(self.latest.take());
                let parent = parent.or_else(|| self.generate(size, false))?;
                self.choices.restart(self.rng.fork(), Bias::default(), size, false);
                parent.near_miss(&mut self.choices)
            }
            Method::Regrown => {
                let Recipe { tape, size, slips } = self.pick_novel()?.1?;
                let part = tape.part(|parts| self.rng.u32(..parts.max(1) as u32) as usize)?;
                let (tape, filler) = (tape.spliced(part, 0..0), self.rng.fork());
                self.choices = Choices::replay(tape, Some(filler), size, slips);
                (test.generate)(&mut self.choices)
            }
        }
    }

    fn generate(&mut self, mean: usize, slips: bool) -> Option<Erased> {
        let size = spread(&mut self.rng, mean);
        self.choices.restart(self.rng.fork(), self.bias, size, slips);
        (self.target.test.generate)(&mut self.choices)
    }

    fn pick_novel(&mut self) -> Option<(Erased, Option<Recipe>)> {
        self.novel.get(self.rng.u32(..self.novel.len().max(1) as u32) as usize).cloned()
    }

    /// Learns from what the last input drawn did in its trial.
    pub(super) fn learn(&mut self, input: &Erased, trial: &Trial) {
        if !self.target.tactics.feedback {
            self.latest = trial.failed_premise.is_none().then(|| input.clone());
            return;
        }
        let pairs = trial.rules.windows(2).map(|w| usize::from(w[0]) * 64 + usize::from(w[1]));
        let premise = trial.failed_premise.map(|premise| {
            let text = premise.rule.bytes().chain(premise.asks.bytes());
            text.fold(0, |sum: usize, byte| sum.wrapping_mul(31).wrapping_add(byte.into()))
        });
        let mut new = false;
        pairs.chain(premise).for_each(|feature| {
            new |= !std::mem::replace(&mut self.seen[feature % FEATURES], true);
        });
        if new {
            self.novel.push((input.clone(), self.recipe()));
        }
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
