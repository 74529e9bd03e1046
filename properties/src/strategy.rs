//! Generators as `proptest` strategies.

use std::fmt::{self, Debug};

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::input::{Erased, erased, restored};
use crate::search::shrink::measure;
use crate::search::spread;
use crate::{Choices, Input};

/// A `proptest` strategy for what `generate` builds, at `size` nodes on average.
///
/// It shrinks through [`Input::shrinks`], so a test should `prop_assume!` its premises.
pub fn arbitrary<I: Input + Debug>(
    size: usize,
    generate: impl Fn(&mut Choices) -> Option<I>,
) -> impl Strategy<Value = I> {
    let draw = move |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        generate(&mut Choices::random(rng.u64(..), spread(&mut rng, size))).map(erased)
    };
    Samples(draw).prop_map(|sample| restored::<I>(&*sample.0).clone())
}

/// The inputs that a function makes from seeds.
pub(crate) struct Samples<F>(pub(crate) F);

/// An input that shows as its text.
#[derive(Clone)]
pub(crate) struct Sample(pub(crate) Erased);

pub(crate) struct Shrinking {
    /// The simplest input known to fail.
    failing: Sample,
    /// What is left to try in its place, once shrinking has begun.
    candidates: Option<std::vec::IntoIter<Erased>>,
    on_trial: Option<Sample>,
}

impl<F: Fn(u64) -> Option<Erased>> Strategy for Samples<F> {
    type Tree = Shrinking;
    type Value = Sample;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        loop {
            let seed = proptest::num::u64::ANY.new_tree(runner)?.current();
            match (self.0)(seed).map(Sample) {
                Some(failing) => {
                    return Ok(Shrinking { failing, candidates: None, on_trial: None });
                }
                None => runner.reject_local("the generator gave up")?,
            }
        }
    }
}

impl ValueTree for Shrinking {
    type Value = Sample;

    fn current(&self) -> Sample {
        self.on_trial.as_ref().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.on_trial.take() {
            self.failing = failing;
        }
        self.candidates = Some(self.failing.0.simpler().into_iter());
        self.complicate()
    }

    fn complicate(&mut self) -> bool {
        let bound = measure(&*self.failing.0);
        let mut candidates = self.candidates.iter_mut().flatten();
        self.on_trial = candidates.find(|candidate| measure(&**candidate) < bound).map(Sample);
        self.on_trial.is_some()
    }
}

impl Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.text())
    }
}

impl<F> Debug for Samples<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Samples")
    }
}
