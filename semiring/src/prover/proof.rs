//! Proofs: chains of equations, each by a named axiom.

use std::fmt;

use super::{Axiom, Comparison};
use crate::Expr;

/// Past this many characters an expression no longer sets the column of the axioms' names.
const COLUMN: usize = 60;

/// A chain of equations from `A` to `B`, for `A = B`, or from `A ⊕ B` to `B`, for `A ⊑ B`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// What is proved of the two sides.
    pub comparison: Comparison,
    /// How the proof was found.
    pub method: Method,
    /// The first expression of the chain.
    pub start: Expr,
    /// The rest of the chain, which is never empty.
    pub steps: Vec<Step>,
}

/// A way to find a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Equality saturation with `egg`. A step uses its axiom once, but there may be no proof
    /// within the limits.
    Saturation,
    /// Multiplying both sides out. This proves every true law. A step may use its axiom many
    /// times, and takes the order and grouping of operands for granted.
    Expansion,
}

/// One equation of a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Why the expression before equals `result`.
    pub axiom: Axiom,
    /// The expression after the step.
    pub result: Expr,
}

impl Step {
    pub(super) fn new(axiom: Axiom, result: Expr) -> Step {
        Step { axiom, result }
    }
}

/// The same chain from `start`, read from its end.
pub(super) fn reversed(start: &Expr, steps: &[Step]) -> Vec<Step> {
    let sources = std::iter::once(start).chain(steps.iter().map(|step| &step.result));
    let mut back: Vec<_> =
        steps.iter().zip(sources).map(|(step, from)| Step::new(step.axiom, from.clone())).collect();
    back.reverse();
    back
}

/// The chain without its detours, and with each run of rearrangements as one step.
pub(super) fn shortened(start: &Expr, steps: Vec<Step>) -> Vec<Step> {
    let mut kept: Vec<Step> = Vec::new();
    for step in steps {
        if step.result == *start {
            kept.clear();
        } else if let Some(seen) = kept.iter().position(|earlier| earlier.result == step.result) {
            kept.truncate(seen + 1);
        } else {
            kept.push(step);
        }
    }
    let runs = kept.chunk_by(|a, b| a.axiom.rearranges() && b.axiom.rearranges());
    runs.map(|run| match run {
        [_, .., last] => Step::new(Axiom::Rearrange, last.result.clone()),
        _ => run[0].clone(),
    })
    .collect()
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.comparison == Comparison::Below {
            writeln!(f, "A <= B means A + B = B:")?;
        }
        write!(f, "    {:#}", self.start)?;
        let results: Vec<_> = self.steps.iter().map(|step| format!("{:#}", step.result)).collect();
        let widths = results.iter().map(|result| result.chars().count());
        let width = widths.filter(|&width| width <= COLUMN).max().unwrap_or(0);
        let mut lines = results.iter().zip(&self.steps);
        lines.try_for_each(|(result, step)| write!(f, "\n  = {result:width$}    by {}", step.axiom))
    }
}
