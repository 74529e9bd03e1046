//! Operational correctness of each judgment in a derivation: propositions 3.5 and 3.6.
//!
//! Whenever a run comes to an expression, that expression is also evaluated on its own from the
//! same state, and held to every judgment about it whose condition the state meets.

use kit::{Diagnostic, ErrorKind, Fuel, Name};
use properties::{Claim, Stop, Trial, Verdict, given};
use rustc_hash::FxHashMap;

use super::correctness::{keeps, represents, start};
use super::given_small;
use crate::code::{Expr, Var};
use crate::denotation::{Denotation, Valuation, bind};
use crate::derivation::judgment;
use crate::heap::{Contract, Extent, Heap, Outcome};
use crate::machine::Machine;
use crate::rule::Rule;
use crate::strategies::boot;
use crate::syntax::{Callee, Program, Term};
use crate::typing::{Aspect, Context, Instance, Typing};

pub(super) const RULES: Claim = Claim::new(
    "rule-correctness",
    "Proposition 3.5",
    "each judgment of a derivation is operationally correct, wherever a run meets its term",
);

pub(super) const PREDEFINED: Claim = Claim::new(
    "predefined-correctness",
    "Proposition 3.6",
    "the predefined functions are operationally correct with the aspects of figure 3",
);

/// The most steps and cells of a run in which every subterm is evaluated a second time.
const SHORT: usize = 500;

pub(super) fn rules(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    along(program, typing, trial, |_| true)
}

pub(super) fn predefined(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    along(program, typing, trial, |expr| match expr {
        Expr::Call(callee, _) => !matches!(callee, Callee::Defined(_)),
        _ => false,
    })
}

/// Tests the judgments about each `chosen` expression, in each state in which the run meets it.
///
/// The last to fail is reported. Its premises were met later and did not fail, so its own rule is
/// to blame.
fn along(
    program: &Program,
    typing: &Typing,
    trial: &mut Trial,
    chosen: fn(&Expr) -> bool,
) -> Verdict {
    let (start, _) = start(typing)?;
    given_small(typing)?;
    given(start.heap.cells.len() <= SHORT, "too large to test rule by rule")?;
    let mut steps = Fuel::steps(SHORT as u64);
    let whole = boot(typing.rules, &typing.code, start).finish(&mut steps, |_| ());
    given(
        !whole.is_err_and(|error| error.kind() == ErrorKind::Limit),
        "too long to test rule by rule",
    )?;
    let judgments = Judgments::of(program, typing)?;
    let mut machine = boot(typing.rules, &typing.code, start);
    let mut verdict = Err(Stop::Discard("the run meets no such term"));
    while machine.result().is_none() {
        let (function, expr) = machine.focus();
        if chosen(&function[expr].expr) {
            verdict = match (judgments.test(&machine, trial), verdict) {
                (Err(stop @ Stop::Violated(_)), _) | (_, Err(stop @ Stop::Violated(_))) => {
                    Err(stop)
                }
                (Ok(()), _) => Ok(()),
                (Err(_), earlier) => earlier,
            };
        }
        let Ok(rule) = machine.step() else { break };
        trial.step(rule)?;
    }
    verdict
}

/// The judgments of a derivation.
struct Judgments<'a> {
    program: &'a Program,
    typing: &'a Typing,
    /// For each function, what is derived about each of its expressions.
    derived: FxHashMap<Name, Vec<Derived>>,
}

struct Derived {
    term: Term,
    /// In the order in which they are derived, so the last has all the variables.
    conclusions: Vec<(Rule, Context)>,
}

impl Derived {
    /// The conclusions, and those that DROP draws from the last by one step.
    fn with_drops(&self, last: &Context) -> impl Iterator<Item = (Rule, Context)> {
        let dropped = last.entries().iter().filter_map(|z| last.changed(z.var, z.aspect.lower()?));
        self.conclusions.iter().cloned().chain(dropped.map(|gamma| (Rule::Drop, gamma)))
    }
}

impl<'a> Judgments<'a> {
    fn of(program: &'a Program, typing: &'a Typing) -> Result<Self, Diagnostic> {
        let code = &typing.code;
        let blank = |term| Derived { term, conclusions: Vec::new() };
        let tables = code.functions.iter().map(|f| code.terms(f).into_iter().map(blank).collect());
        let mut tables: Vec<Vec<Derived>> = tables.collect();
        typing.visit(|Instance { rule, function, expr, conclusion, .. }| {
            tables[function][expr.index()].conclusions.push((rule, conclusion.clone()));
        })?;
        let derived = code.functions.iter().map(|function| function.name).zip(tables).collect();
        Ok(Judgments { program, typing, derived })
    }

    /// Tests the judgments about the machine's next expression.
    fn test(&self, machine: &Machine, trial: &mut Trial) -> Verdict {
        let focus @ (function, expr) = machine.focus();
        let derived = &self.derived[&function.name][expr.index()];
        let Some((_, last)) = derived.conclusions.last() else { return Ok(()) };
        let state = State::of(self.typing, machine, last)?;
        let is_met = |(_, gamma): &_| state.with(gamma, |contract| contract.condition().is_ok());
        let met = Vec::from_iter(derived.with_drops(last).filter(is_met));
        let first = met.first().ok_or(Stop::Discard("the condition is not met"))?;
        let blame = |stop, (rule, gamma): &(Rule, Context)| {
            let judgment = judgment(&self.typing.code, focus, gamma, &derived.term);
            blamed(stop, *rule).with("judgment", judgment).with("state", machine)
        };
        let evaluated = self.evaluate(machine, &derived.term, state.eta.clone());
        let (outcome, after) = evaluated.map_err(|stop| blame(stop, first))?;
        met.iter().try_for_each(|conclusion @ (rule, gamma)| {
            trial.fired(*rule);
            let name = |x: usize| function[gamma.entries()[x].var].name;
            let kept = state.with(gamma, |contract| keeps(contract, &outcome, name, &after));
            kept.map_err(|stop| blame(stop, conclusion))
        })
    }

    /// Evaluates the machine's next expression on its own, and compares with its denotation.
    fn evaluate(
        &self,
        machine: &Machine,
        term: &Term,
        eta: Valuation,
    ) -> Result<(Outcome, Heap), Stop> {
        let (Typing { rules, code, .. }, focus) = (self.typing, machine.focus());
        let (slots, ty) = (machine.environment().to_vec(), &code[focus.0[focus.1].ty]);
        let mut alone = Machine::new(*rules, code, focus, slots, machine.heap.clone());
        let result = alone.finish(&mut Fuel::steps(SHORT as u64), |_| ());
        // The denotation also pays for each variable that the machine merely looks up.
        let mut fuel = Fuel::steps(8 * SHORT as u64);
        let meaning =
            || Denotation::new(*rules, &self.program.definitions, &mut fuel).term(term, eta);
        let value = represents(result, &alone.heap, ty, meaning)?;
        Ok((Outcome::of(&machine.heap, &alone.heap, &value, ty, rules.set), alone.heap))
    }
}

/// The same failure, filed under the rule that is to blame.
fn blamed(mut stop: Stop, rule: Rule) -> Stop {
    if let Stop::Violated(how) = &mut stop {
        how.kind = rule.to_string();
        how.message = format!("a conclusion of {rule} is not correct: {}", how.message);
    }
    stop
}

/// What the variables of a context represent at some point of a run, and where they lie.
struct State {
    eta: Valuation,
    extents: Vec<(Var, Extent)>,
}

impl State {
    fn of(typing: &Typing, machine: &Machine, gamma: &Context) -> Result<State, Stop> {
        let (function, heap) = (machine.focus().0, &machine.heap);
        let (mut meanings, mut extents) = (Vec::new(), Vec::new());
        for z in gamma.entries() {
            let (value, ty) =
                (&machine.environment()[z.var.index()], &typing.code[function[z.var].ty]);
            let meaning = heap.reader().read(value, ty);
            meanings
                .push((function[z.var].name, meaning.or(Err(Stop::Discard("no representation")))?));
            extents.push((z.var, heap.extent(value, ty, typing.rules.set)));
        }
        Ok(State { eta: bind(Valuation::EMPTY, meanings), extents })
    }

    /// Asks something of `W_Γ`.
    fn with<T>(&self, gamma: &Context, ask: impl FnOnce(Contract) -> T) -> T {
        let present =
            self.extents.iter().filter_map(|(x, at)| Some((gamma.get(*x)?.aspect, at.clone())));
        let (aspects, extents): (Vec<Aspect>, Vec<Extent>) = present.unzip();
        ask(Contract { aspects: &aspects, extents: &extents })
    }
}
