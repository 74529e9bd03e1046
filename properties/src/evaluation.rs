//! Ways to run a program, and what a run records.

use std::fmt::Display;
use std::ops::Range;

use kit::{Diagnostic, Fuel};

use crate::{Calculus, Fact};

/// The most text that a trace, a value or a derivation may come to.
pub(crate) const OUTPUT_BYTES: usize = 64 << 20;

/// Evaluates a program and prints its value.
type Evaluator<C> =
    fn(&C, &<C as Calculus>::Program, &mut Evaluation) -> Result<String, Diagnostic>;

/// A way to evaluate the programs of `C`.
pub struct Strategy<C: Calculus> {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) run: Evaluator<C>,
    /// What stands in for `run` when no strategy is named and no trace is wanted.
    pub(crate) unobserved: Evaluator<C>,
}

impl<C: Calculus> Strategy<C> {
    /// The strategy called `name`. `run` may be given an ill-typed program, and must not panic.
    pub fn new(name: &'static str, about: &'static str, run: Evaluator<C>) -> Self {
        Strategy { name, about, run, unobserved: run }
    }
}

/// A family of programs on which to compare strategies.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// What it does, such as `map-even`.
    pub name: &'static str,
    /// The text of a well-typed program whose literal evaluation takes about this many steps.
    pub source: fn(steps: usize) -> String,
}

/// One step of a trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Traced {
    /// The rule of the step.
    pub rule: &'static str,
    /// The state after it.
    pub term: String,
    /// The bytes that the step rewrote, in the state before it.
    pub redex: Option<Range<usize>>,
}

/// What is asked of one run, and what it has recorded. The records outlast a run that fails.
#[derive(Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The steps allowed and spent.
    pub fuel: Fuel,
    /// Whether the user chose to skip the checker.
    pub unchecked: bool,
    /// Whether to record a trace.
    pub tracing: bool,
    /// Whether to draw a graph.
    pub drawing: bool,
    /// The state before the first step of the trace.
    pub start: Option<String>,
    /// The steps so far.
    pub trace: Vec<Traced>,
    /// Graphviz DOT, from a strategy that was asked to draw and can.
    pub graph: Option<String>,
    /// What else the strategy has to report.
    pub facts: Vec<Fact>,
    traced_bytes: usize,
}

impl Evaluation {
    /// A run that records nothing but its steps.
    pub fn new(fuel: Fuel) -> Evaluation {
        Evaluation {
            fuel,
            unchecked: false,
            tracing: false,
            drawing: false,
            start: None,
            trace: Vec::new(),
            graph: None,
            facts: Vec::new(),
            traced_bytes: 0,
        }
    }

    /// Adds a step to the trace, if one is being recorded. It does not pay for the step.
    #[inline]
    pub fn record(&mut self, rule: &'static str, state: impl Display) -> Result<(), Diagnostic> {
        if !self.tracing {
            return Ok(());
        }
        let term = kit::print::bounded(state, OUTPUT_BYTES.saturating_sub(self.traced_bytes))
            .map_err(|_| too_long("trace"))?;
        self.traced_bytes += term.len() + size_of::<Traced>();
        self.trace.push(Traced { rule, term, redex: None });
        Ok(())
    }
}

pub(crate) fn too_long(what: &str) -> Diagnostic {
    Diagnostic::limit(format!("the {what} is longer than {} MiB", OUTPUT_BYTES >> 20))
}
