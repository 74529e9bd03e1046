//! The harness: it generates, shrinks and enumerates inputs for the theorems of a calculus.
//!
//! A calculus implements [`Calculus`], and [`SmallStep`] if it has a step function. It states its
//! theorems as [`Property`] values and builds its terms from [`Choices`]. [`Model::of`] then hides
//! its types, and the rest of the crate works on any model: a [`Search`] tests its properties and
//! hunts its planted faults, and [`test_suite!`] does both in `cargo test`. The harness knows no
//! calculus and does no I/O.

mod calculus;
mod choices;
mod evaluation;
mod expect;
mod input;
mod lists;
mod model;
mod panics;
mod property;
mod refocus;
mod replay;
pub mod report;
mod search;
mod small_step;
mod strategy;
pub mod suite;
mod tape;
mod tree;
mod trial;
mod verdict;

pub use calculus::{About, Calculus, Compiled, Context, Fact, RuleSet, Rules};
pub use choices::Choices;
pub use evaluation::{Evaluation, Strategy, Traced, Workload};
pub use expect::{Expectation, Expected};
pub use input::Input;
pub use lists::{omissions, replacements};
pub use model::{Checked, Entry, Model, Program, Proof, Subject};
pub use property::{Claim, Erratum, Property};
pub use refocus::Refocus;
pub use replay::Replay;
pub use search::{Monitor, Search, Tactics};
pub use small_step::{End, SmallStep, Step, Stepped, parses_back};
pub use strategy::arbitrary;
pub use tree::Tree;
pub use trial::Trial;
pub use verdict::{Stop, Verdict, Violation, ensure, given};
