//! The budget and the measurements of the case being tested.

use kit::{Diagnostic, Fuel, Named, Premise, limits};

/// A generated case whose term outgrows this is given up: one such case would cost thousands.
const SEARCH_NODES: usize = 5_000;

/// A machine takes many small transitions for one step of the literal semantics.
const MACHINE_STEPS_PER_STEP: u64 = 200;

/// Only a search reads the rules used, and its cases are short. A long replay must not hoard them.
const RULES_KEPT: usize = 1 << 20;

/// What a property reports to as it tests one input.
#[derive(Debug)]
pub struct Trial {
    budget: Fuel,
    machine_budget: Fuel,
    most_nodes: usize,
    fuel: Fuel,
    /// The index of each rule that the case used, in order.
    pub(crate) rules: Vec<u16>,
    pub(crate) failed_premise: Option<Premise>,
}

impl Trial {
    /// The budget of a generated case.
    pub(crate) fn brief(steps: u64) -> Trial {
        let machine_budget = Fuel::steps(steps.saturating_mul(MACHINE_STEPS_PER_STEP));
        Trial { machine_budget, most_nodes: SEARCH_NODES, ..Trial::new(Fuel::steps(steps)) }
    }

    /// A trial that may spend this fuel.
    pub fn new(fuel: Fuel) -> Trial {
        Trial {
            budget: fuel.clone(),
            machine_budget: fuel.clone(),
            most_nodes: limits::NODES,
            fuel,
            rules: Vec::new(),
            failed_premise: None,
        }
    }

    /// Counts a use of a rule.
    #[inline]
    pub fn fired(&mut self, rule: impl Named) {
        if self.rules.len() < RULES_KEPT {
            self.rules.push(rule.index() as u16);
        }
    }

    /// Counts a use of each of these rules.
    #[inline]
    pub fn fired_each(&mut self, rules: impl Iterator<Item: Named>) {
        self.rules.extend(rules.map(|rule| rule.index() as u16));
        self.rules.truncate(RULES_KEPT);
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
        self.rules.clear();
        self.failed_premise = None;
    }
}
