//! The SAT solver, with a bound on its effort.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::SOLVING;
use crate::error::{TypeError, Work};

/// The clauses that one solver may learn.
const LEARNT: usize = 100_000;

#[derive(Default)]
struct Effort {
    learnt: usize,
}

impl Callbacks for Effort {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.learnt += usize::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.learnt > LEARNT
    }
}

pub(super) struct Sat(Solver<Effort>);

impl Default for Sat {
    fn default() -> Sat {
        Sat(Solver::new(SolverOpts::default(), Effort::default()))
    }
}

impl Sat {
    /// A variable that the solver decides, and that it tries at `preferred` first.
    pub(super) fn choice(&mut self, preferred: bool) -> Lit {
        Lit::new(self.0.new_var(lbool::new(preferred), true), true)
    }

    /// A variable that is true only where a clause implies it.
    pub(super) fn consequence(&mut self) -> Lit {
        Lit::new(self.0.new_var(lbool::FALSE, false), true)
    }

    pub(super) fn variables(&self) -> usize {
        self.0.num_vars() as usize
    }

    pub(super) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.0.add_clause_reuse(&mut Vec::from_iter(clause));
    }

    /// Whether the clauses and the assumptions have a model.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Lit],
        work: &mut Work,
    ) -> Result<bool, TypeError> {
        let before = self.0.num_propagations();
        let answer = self.0.solve_limited(assumptions);
        work.spend(2 * (self.0.num_propagations() - before) as usize, SOLVING)?;
        if answer == lbool::UNDEF {
            Err(Work::exhausted(SOLVING))
        } else {
            Ok(answer == lbool::TRUE)
        }
    }

    /// Whether the last model makes a literal true.
    pub(super) fn holds(&self, literal: Lit) -> bool {
        self.0.value_lit(literal) == lbool::TRUE
    }

    /// Whether the last refutation used an assumption.
    pub(super) fn used(&self, assumption: Lit) -> bool {
        self.0.unsat_core_contains_var(assumption.var())
    }
}
