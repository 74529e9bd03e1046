//! Operational correctness (definition 2.2), of programs and of each judgment in their derivations.

use kit::print::brief;
use kit::{Diagnostic, ErrorKind, Fuel};
use properties::{Claim, Evaluation, RuleSet, Stop, Trial, Verdict, ensure, given};

use super::given_small;
use crate::code::{Code, Expr, ExprId, Function, Var};
use crate::denotation::{Denotation, Meaning, Valuation, bind};
use crate::derivation::{judgment, signature};
use crate::heap::{Contract, Extent, Heap, Misfit, Outcome, Start, Value};
use crate::machine::Machine;
use crate::rule::Rule;
use crate::strategies::{self, boot, denote, no_run_line};
use crate::syntax::{Callee, Program, Term};
use crate::types::Type;
use crate::typing::{Aspect, Context, Typing};

pub(super) const OPERATIONAL: Claim = Claim::new(
    "operational-correctness",
    "Definition 2.2",
    "from a heap that meets the condition, a run gives its denotation and keeps the guarantees",
);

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

pub(super) const AGREEMENT: Claim = Claim::new(
    "strategies-agree",
    "strategies",
    "`in-place` and `denotational` print the same value",
);

/// The most steps and cells of a run in which every subterm is evaluated a second time.
const SHORT: usize = 500;

/// Where the arguments of the `run` line lie.
pub(super) fn extents(code: &Code, start: &Start, rules: RuleSet) -> Vec<Extent> {
    let arguments = start.arguments.iter().zip(&code.functions[start.function].binders);
    arguments.map(|(value, x)| start.heap.extent(value, &code[x.ty], rules)).collect()
}

pub(super) fn meets_condition(typing: &Typing, rules: RuleSet) -> bool {
    typing.start.as_ref().is_some_and(|start| {
        let extents = &extents(&typing.code, start, rules);
        Contract { aspects: &typing.signatures[start.function], extents }.condition().is_ok()
    })
}

/// Fails unless there is a `run` line whose heap meets the condition.
pub(crate) fn admit(program: &Program, typing: &Typing) -> Result<(), Diagnostic> {
    let (start, run) = typing.start.as_ref().zip(program.run.as_ref()).ok_or_else(no_run_line)?;
    let (code, aspects) = (&*typing.code, &typing.signatures[start.function]);
    let (function, extents) =
        (&code.functions[start.function], &extents(code, start, typing.rules.set));
    Contract { aspects, extents }.condition().map_err(|broken| {
        Diagnostic::usage("the heap does not meet the condition, so there is nothing to test")
            .at(run.span)
            .note(brief(signature(code, function, aspects)))
            .note(broken.explain(|x| function.binders[x].name, &start.heap))
    })
}

fn start(typing: &Typing) -> Result<&Start, Stop> {
    typing.start.as_ref().ok_or(Stop::Discard("no `run` line"))
}

pub(super) fn operational(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    let (start, code, rules) = (start(typing)?, &*typing.code, typing.rules);
    let (function, aspects) = (&code.functions[start.function], &typing.signatures[start.function]);
    let mut machine = boot(rules, code, start);
    let result = run(&mut machine, trial);
    let meaning = || denote(rules, program, start, &mut trial.machine_fuel());
    let (before, after) = (&start.heap, &machine.heap);
    let verdict = represents(result, after, code.result(function), meaning).and_then(|value| {
        let outcome = Outcome::of(before, after, &value, code.result(function), rules.set);
        let contract = Contract { aspects, extents: &extents(code, start, rules.set) };
        keeps(contract, &outcome, |x| function.binders[x].name, after)
    });
    verdict.map_err(|stop| {
        let stop = stop.with("signature", signature(code, function, aspects));
        stop.with("heap before", before).with("heap after", after)
    })
}

/// Runs the machine to its end, counting the rules and steps as the trial's.
pub(super) fn run(machine: &mut Machine, trial: &mut Trial) -> Result<Value, Diagnostic> {
    let mut fuel = trial.fuel().clone();
    let result = machine.finish(&mut fuel, |rule| trial.fired(rule));
    *trial.fuel() = fuel;
    result
}

/// `v ⊩ ⟦e⟧η`
fn represents(
    result: Result<Value, Diagnostic>,
    heap: &Heap,
    ty: &Type,
    denotation: impl FnOnce() -> Result<Meaning, Diagnostic>,
) -> Result<Value, Stop> {
    let value = result?;
    let (found, meant) = (heap.reader().read(&value, ty), denotation());
    let wrong =
        |message: &str| Stop::violated("wrong result", message).with("result", heap.value(&value));
    match (found, meant) {
        (Err(large @ Misfit::TooLarge), _) => Err(large.diagnostic(heap).into()),
        (Err(misfit), meant) => {
            let stop = wrong(misfit.diagnostic(heap).message());
            Err(meant.into_iter().fold(stop, |stop, meant| stop.with("denotation", meant)))
        }
        (Ok(_), Err(error)) => Err(error.into()),
        (Ok(found), Ok(meant)) if found == meant => Ok(value),
        (Ok(found), Ok(meant)) => Err(wrong("the result does not represent the denotation")
            .with("represents", found)
            .with("denotation", meant)),
    }
}

/// `v, σ′, S, σ ⊩ G`
fn keeps(
    contract: Contract,
    outcome: &Outcome,
    name: impl Fn(usize) -> kit::Name,
    heap: &Heap,
) -> Verdict {
    let broken = contract.guarantee(outcome);
    broken.map_err(|broken| Stop::violated(broken.formula(), broken.explain(name, heap)))
}

pub(super) fn agreement(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    // The claim is the tool's own, so it assumes the condition under which it is true.
    given(meets_condition(typing, RuleSet::Repaired), "the repaired condition is not met")?;
    let mut evaluation = Evaluation::new(trial.fuel().clone());
    let found = strategies::in_place(typing.rules, program, &mut evaluation);
    *trial.fuel() = evaluation.fuel;
    let (found, evaluation) = (found?, &mut Evaluation::new(trial.machine_fuel()));
    let meant = strategies::denotational(typing.rules, program, evaluation)?;
    ensure(found == meant, || {
        let stop = Stop::violated("different values", "the strategies give different values");
        stop.with("in-place", &found).with("denotational", &meant)
    })
}

pub(super) fn rules(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    along(program, typing, trial, |_| true)
}

pub(super) fn predefined(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    along(
        program,
        typing,
        trial,
        |expr| matches!(expr, Expr::Call(callee, _) if !matches!(callee, Callee::Defined(_))),
    )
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
    let start = start(typing)?;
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

/// The judgments of a derivation, by function and expression.
struct Judgments<'a> {
    program: &'a Program,
    typing: &'a Typing,
    /// The contexts in the order in which they are derived, so the last has all the variables.
    contexts: Vec<Vec<Vec<(Rule, Context)>>>,
    terms: Vec<Vec<Term>>,
}

impl<'a> Judgments<'a> {
    fn of(program: &'a Program, typing: &'a Typing) -> Result<Self, Diagnostic> {
        let functions = typing.code.functions.iter();
        let terms = functions.clone().map(|function| typing.code.terms(function)).collect();
        let mut contexts: Vec<_> = functions.map(|f| vec![Vec::new(); f.nodes.len()]).collect();
        typing.visit(|it| {
            contexts[it.function][it.expr.index()].push((it.rule, it.conclusion.clone()))
        })?;
        Ok(Judgments { program, typing, contexts, terms })
    }

    /// Tests the judgments about the machine's next expression, and what DROP makes of the last.
    fn test(&self, machine: &Machine, trial: &mut Trial) -> Verdict {
        let (function, expr) = machine.focus();
        let functions = &self.typing.code.functions;
        let place =
            functions.iter().position(|other| other.name == function.name).unwrap_or_default();
        let (derived, term) =
            (&self.contexts[place][expr.index()], &self.terms[place][expr.index()]);
        let Some((_, last)) = derived.last() else { return Ok(()) };
        let state = State::of(self.typing, machine, last)?;
        let dropped = last.entries().iter().filter_map(|z| last.changed(z.var, z.aspect.lower()?));
        let all = derived.iter().cloned().chain(dropped.map(|gamma| (Rule::Drop, gamma)));
        let met: Vec<_> =
            all.filter(|(_, gamma)| state.with(gamma, |it| it.condition().is_ok())).collect();
        let (first, _) = met.split_first().ok_or(Stop::Discard("the condition is not met"))?;
        let blame = |stop: Stop, (rule, gamma): &(Rule, Context)| match stop {
            Stop::Violated(how) => {
                Stop::violated(rule, format!("a conclusion of {rule} is not OC: {}", how.message))
                    .with("judgment", judgment(&self.typing.code, (function, expr), gamma, term))
                    .with("state", machine)
            }
            other => other,
        };
        let (outcome, after) =
            self.evaluate(machine, term, state.eta.clone()).map_err(|s| blame(s, first))?;
        met.iter().try_for_each(|conclusion @ (rule, gamma)| {
            trial.fired(*rule);
            let name = |x: usize| function[gamma.entries()[x].var].name;
            state
                .with(gamma, |it| keeps(it, &outcome, name, &after))
                .map_err(|s| blame(s, conclusion))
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
        let (slots, ty) = (machine.environment().to_vec(), result_type(code, focus));
        let mut alone = Machine::new(*rules, code, focus, slots, machine.heap.clone());
        let result = alone.finish(&mut Fuel::steps(SHORT as u64), |_| ());
        let mut fuel = Fuel::steps(8 * SHORT as u64);
        let meaning =
            || Denotation::new(*rules, &self.program.definitions, &mut fuel).term(term, eta);
        let value = represents(result, &alone.heap, ty, meaning)?;
        Ok((Outcome::of(&machine.heap, &alone.heap, &value, ty, rules.set), alone.heap))
    }
}

fn result_type<'a>(code: &'a Code, (function, expr): (&Function, ExprId)) -> &'a Type {
    &code[function[expr].ty]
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
