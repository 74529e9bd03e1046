//! The results of hunts for one failure.

use serde::{Deserialize, Serialize};

use super::Counterexample;

/// The result of hunting a planted fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Kill {
    /// The calculus's id.
    pub calculus: String,
    /// The fault's name.
    pub name: String,
    /// What the fault is.
    pub fault: String,
    /// Whether it was found.
    pub killed: bool,
    /// The time until it was found, or until the hunt gave up.
    pub seconds: f64,
    /// The further time taken to shrink and replay the counterexample.
    pub shrink_seconds: f64,
    /// The cases until then, over all properties.
    pub cases: u64,
    /// The property that failed.
    pub property: Option<String>,
    /// The input that it failed on.
    pub counterexample: Option<Counterexample>,
}

/// The result of searching for a known refutation of a published claim.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Refutation {
    /// The calculus's id.
    pub calculus: String,
    /// Where the claim is made.
    pub claim: String,
    /// The property that tests it.
    pub property: String,
    /// Whether the search refuted it.
    pub found: bool,
    /// The time until then, or until the search gave up.
    pub seconds: f64,
    /// The cases until then.
    pub cases: u64,
    /// What the search found.
    pub counterexample: Option<Counterexample>,
    /// What is wrong.
    pub flaw: String,
    /// What the repaired rules do about it.
    pub repair: String,
}
