//! Operational correctness (definition 2.2) of a whole program.

use kit::print::brief;
use kit::{Diagnostic, Name};
use properties::{Claim, Evaluation, RuleSet, Stop, Trial, Verdict, ensure, given};

use crate::denotation::Meaning;
use crate::derivation::signature;
use crate::heap::{Contract, Heap, Misfit, Outcome, Start, Value};
use crate::machine::Machine;
use crate::strategies::{self, boot, denote, no_run_line};
use crate::syntax::Program;
use crate::types::Type;
use crate::typing::Typing;

pub(super) const OPERATIONAL: Claim = Claim::new(
    "operational-correctness",
    "Definition 2.2",
    "from a heap that meets the condition, a run gives its denotation and keeps the guarantees",
);

pub(super) const AGREEMENT: Claim = Claim::new(
    "strategies-agree",
    "strategies",
    "`in-place` and `denotational` print the same value",
);

/// Fails unless there is a `run` line whose heap meets the condition.
pub(crate) fn admit(program: &Program, typing: &Typing) -> Result<(), Diagnostic> {
    let (start, run) = typing.start.as_ref().zip(program.run.as_ref()).ok_or_else(no_run_line)?;
    let contract = typing.contract().ok_or_else(no_run_line)?;
    let function = &typing.code.functions[start.function];
    contract.condition().map_err(|broken| {
        Diagnostic::usage("the heap does not meet the condition, so there is nothing to test")
            .at(run.span)
            .note(brief(signature(&typing.code, function, contract.aspects)))
            .note(broken.explain(|x| function.binders[x].name, &start.heap))
    })
}

/// The call in the `run` line, and the CG-pair that it is held to.
pub(super) fn start(typing: &Typing) -> Result<(&Start, Contract<'_>), Stop> {
    typing.start.as_ref().zip(typing.contract()).ok_or(Stop::Discard("no `run` line"))
}

pub(super) fn operational(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    let ((start, contract), code, rules) = (start(typing)?, &*typing.code, typing.rules);
    let function = &code.functions[start.function];
    let mut machine = boot(rules, code, start);
    let result = run(&mut machine, trial);
    let meaning = || denote(rules, program, start, &mut trial.machine_fuel());
    let (before, after) = (&start.heap, &machine.heap);
    let verdict = represents(result, after, code.result(function), meaning).and_then(|value| {
        let outcome = Outcome::of(before, after, &value, code.result(function), rules.set);
        keeps(contract, &outcome, |x| function.binders[x].name, after)
    });
    verdict.map_err(|stop| {
        let stop = stop.with("signature", signature(code, function, contract.aspects));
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
pub(super) fn represents(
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
pub(super) fn keeps(
    contract: Contract,
    outcome: &Outcome,
    name: impl Fn(usize) -> Name,
    heap: &Heap,
) -> Verdict {
    let broken = contract.guarantee(outcome);
    broken.map_err(|broken| Stop::violated(broken.formula(), broken.explain(name, heap)))
}

pub(super) fn agreement(program: &Program, typing: &Typing, trial: &mut Trial) -> Verdict {
    // The claim is the tool's own, so it assumes the condition under which it is true.
    if !typing.rules.repaired() {
        let (start, published) = start(typing)?;
        let extents = &start.extents(&typing.code, RuleSet::Repaired);
        let repaired = Contract { extents, ..published };
        given(repaired.condition().is_ok(), "the repaired condition is not met")?;
    }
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
