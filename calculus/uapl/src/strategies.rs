//! The two ways to evaluate a `run` line. Both need plain types, and neither looks at aspects.

use kit::{Diagnostic, Fuel, Named};
use properties::{Evaluation, Fact};
use serde_json::json;

use crate::code::Code;
use crate::denotation::{Denotation, Meaning};
use crate::draw;
use crate::faults::Rules;
use crate::heap::{Heap, Start, Value};
use crate::machine::Machine;
use crate::syntax::Program;
use crate::typing::prepare;

pub(crate) fn no_run_line() -> Diagnostic {
    Diagnostic::usage("the file has no `run` line")
        .note("end it with one, such as `run f(tt, [ff])`")
}

fn load(rules: Rules, program: &Program) -> Result<(Code, Start), Diagnostic> {
    let (code, start) = prepare(rules, program)?;
    Ok((code, start.ok_or_else(no_run_line)?))
}

/// A machine at the body of the `run` line's function.
pub(crate) fn boot<'a>(rules: Rules, code: &'a Code, start: &Start) -> Machine<'a> {
    let function = &code.functions[start.function];
    let (arguments, heap) = (start.arguments.clone(), start.heap.clone());
    Machine::new(rules, code, (function, function.body()), arguments, heap)
}

/// Follows figure 1, and gives what the result represents in the final heap.
pub(crate) fn in_place(
    rules: Rules,
    program: &Program,
    evaluation: &mut Evaluation,
) -> Result<String, Diagnostic> {
    let (code, start) = load(rules, program)?;
    let function = &code.functions[start.function];
    let mut machine = boot(rules, &code, &start);
    let result = match evaluation.tracing {
        true => trace(&mut machine, evaluation),
        false => machine.finish(&mut evaluation.fuel, |_| ()),
    };
    let heap = &machine.heap;
    if evaluation.drawing {
        evaluation.graph = Some(draw::heaps(function, &start, heap, result.as_ref().ok())?);
    }
    evaluation.facts.push(census(&start.heap, heap));
    let read = |value| heap.reader().read(&value, code.result(function));
    let meaning = result.and_then(|value| read(value).map_err(|misfit| misfit.diagnostic(heap)));
    if evaluation.unchecked {
        return compared(meaning, rules, program, &start, evaluation);
    }
    meaning.map(|meaning| meaning.to_string())
}

fn trace(machine: &mut Machine, evaluation: &mut Evaluation) -> Result<Value, Diagnostic> {
    evaluation.start = Some(kit::print::bounded(&machine, 1 << 20).unwrap_or_else(|cut| cut + "…"));
    loop {
        if let Some(result) = machine.result() {
            return Ok(result.clone());
        }
        evaluation.fuel.tick()?;
        let rule = machine.step()?;
        evaluation.record(rule.name(), &machine)?;
    }
}

fn census(before: &Heap, after: &Heap) -> Fact {
    let (cells, changed) = (before.cells.len(), before.changed_in(after).count());
    let allocated = after.cells.len() - cells;
    Fact::new("heap", json!({"cells": cells, "changed": changed, "allocated": allocated}), "")
}

/// The outcome of an unchecked run, with the denotation beside it if that differs.
fn compared(
    outcome: Result<Meaning, Diagnostic>,
    rules: Rules,
    program: &Program,
    start: &Start,
    evaluation: &mut Evaluation,
) -> Result<String, Diagnostic> {
    /// Little enough that a diverging program is not waited for twice.
    const STEPS: u64 = 1_000_000;
    let meant = denote(rules, program, start, &mut Fuel::steps(STEPS)).ok();
    let Some(meant) = meant.filter(|meant| outcome.as_ref().ok() != Some(meant)) else {
        return outcome.map(|meaning| meaning.to_string());
    };
    let remark = format!("the program denotes {}", kit::print::brief(&meant));
    let text = if outcome.is_ok() { format!("but {remark}") } else { String::new() };
    evaluation.facts.push(Fact::new("denotation", meant.to_string(), text));
    outcome.map(|meaning| meaning.to_string()).map_err(|error| error.note(remark))
}

/// Gives the denotation of the `run` line.
pub(crate) fn denotational(
    rules: Rules,
    program: &Program,
    evaluation: &mut Evaluation,
) -> Result<String, Diagnostic> {
    if evaluation.tracing || evaluation.drawing {
        return Err(Diagnostic::usage("a denotation has no steps to trace and no heap to draw")
            .note("the strategy `in-place` has both"));
    }
    let (_, start) = load(rules, program)?;
    denote(rules, program, &start, &mut evaluation.fuel).map(|meaning| meaning.to_string())
}

pub(crate) fn denote(
    rules: Rules,
    program: &Program,
    start: &Start,
    fuel: &mut Fuel,
) -> Result<Meaning, Diagnostic> {
    let definitions = &program.definitions;
    Denotation::new(rules, definitions, fuel).apply(&definitions[start.function], &start.meanings)
}
