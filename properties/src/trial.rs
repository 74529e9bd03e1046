//! The budget and the measurements of the case being tested.

use std::time::Duration;

use kit::{Diagnostic, Fuel, Named, Premise, limits};

/// A generated case whose term outgrows this is given up: one such case would cost thousands.
const SEARCH_NODES: usize = 5_000;

/// A machine takes many small transitions for one step of the literal semantics.
const MACHINE_STEPS_PER_STEP: u64 = 200;

/// What a property reports to as it tests one input.
#[derive(Debug)]
pub struct Trial {
    budget: Fuel,
    machine_budget: Fuel,
    most_nodes: usize,
    fuel: Fuel,
    /// How often the case used each rule.
    pub(crate) rules: Uses,
    pub(crate) failed_premise: Option<Premise>,
}

impl Trial {
    /// The budget of a generated case.
    pub(crate) fn brief(steps: u64) -> Trial {
        let machine_budget = Fuel::steps(steps.saturating_mul(MACHINE_STEPS_PER_STEP));
        Trial { machine_budget, most_nodes: SEARCH_NODES, ..Trial::new(Fuel::steps(steps)) }
    }

    /// The same budget, if it is spent no later than `time` from now.
    pub(crate) fn within(self, time: Duration) -> Trial {
        let [budget, machine_budget] = [self.budget, self.machine_budget].map(|it| it.within(time));
        Trial { fuel: budget.clone(), budget, machine_budget, ..self }
    }

    /// A trial that may spend this fuel.
    pub fn new(fuel: Fuel) -> Trial {
        Trial {
            budget: fuel.clone(),
            machine_budget: fuel.clone(),
            most_nodes: limits::NODES,
            fuel,
            rules: Uses::default(),
            failed_premise: None,
        }
    }

    /// Counts a use of a rule.
    #[inline]
    pub fn fired(&mut self, rule: impl Named) {
        self.rules.count(rule.index());
    }

    /// Counts a use of each of these rules.
    #[inline]
    pub fn fired_each(&mut self, rules: impl Iterator<Item: Named>) {
        rules.for_each(|rule| self.fired(rule));
    }

    /// Counts a reduction step by this rule, and pays for it.
    #[inline]
    pub fn step(&mut self, rule: impl Named) -> Result<(), Diagnostic> {
        self.fired(rule);
        self.fuel.tick()
    }

    /// The fuel that [`Trial::step`] pays from. What it has spent is the case's count of steps.
    pub fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }

    /// Fuel of its own for a second evaluator, enough for a machine's many small steps.
    pub fn machine_fuel(&self) -> Fuel {
        self.machine_budget.clone()
    }

    /// Gives up on a case whose term has grown to too many nodes.
    #[inline]
    pub fn bound(&self, nodes: usize) -> Result<(), Diagnostic> {
        if nodes <= self.most_nodes {
            return Ok(());
        }
        Err(Diagnostic::limit(format!("the term grew past {} nodes", self.most_nodes)))
    }

    pub(crate) fn steps(&self) -> u64 {
        self.fuel.spent()
    }

    pub(crate) fn reset(&mut self) {
        self.fuel.clone_from(&self.budget);
        self.rules.0.fill(0);
        self.failed_premise = None;
    }
}

/// A count for each rule, by its index.
#[derive(Debug, Default)]
pub(crate) struct Uses(Vec<u64>);

impl Uses {
    #[inline]
    fn count(&mut self, rule: usize) {
        if rule >= self.0.len() {
            self.0.resize(rule + 1, 0);
        }
        self.0[rule] += 1;
    }

    pub(crate) fn absorb(&mut self, other: &Uses) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(count, times)| *count += times);
    }

    pub(crate) fn of(&self, rule: usize) -> u64 {
        self.0.get(rule).copied().unwrap_or(0)
    }
}
