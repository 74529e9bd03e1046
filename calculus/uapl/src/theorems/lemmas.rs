//! Lemmas 3.1 and 3.2. They are about any evaluation, so their inputs need only plain types, and
//! their heaps need meet no condition.

use itertools::Itertools;
use kit::print::joined;
use kit::{ErrorKind, Rejection};
use properties::{Claim, Stop, Trial, Verdict, ensure, given};

use super::correctness::run;
use crate::Uapl;
use crate::code::Code;
use crate::faults::Rules;
use crate::heap::{Contract, Extent, Heap, Outcome, Region, Start};
use crate::strategies::boot;
use crate::syntax::Program;
use crate::typing::{Aspect, prepare, strongest};

pub(super) const LOCALITY: Claim = Claim::new(
    "locality",
    "Lemma 3.1",
    "a run allocates nothing, and neither returns nor changes a cell outside its arguments",
);

pub(super) const ASPECT_ORDER: Claim = Claim::new(
    "aspect-order",
    "Lemma 3.2",
    "lower aspects stand for a stronger condition and a weaker guarantee",
);

/// The most parameters whose annotations are all compared.
const PARAMETERS: usize = 6;

/// `S, σ ⊢ e ⇝ v, σ′`, where `S` and `v` represent values.
struct Evaluated {
    code: Code,
    start: Start,
    extents: Vec<Extent>,
    after: Heap,
    outcome: Outcome,
}

impl Evaluated {
    fn of(rules: Rules, program: &Program, trial: &mut Trial) -> Result<Evaluated, Stop> {
        let (code, start) = prepare(rules, program).map_err(|error| match error.premise() {
            Some(_) => Stop::Discard("no plain type"),
            None => Stop::Limit(error.explain()),
        })?;
        let start = start.ok_or(Stop::Discard("no `run` line"))?;
        let mut machine = boot(rules, &code, &start);
        let value = run(&mut machine, trial).map_err(|error| match error.kind() {
            ErrorKind::Limit => Stop::Limit(error),
            _ => Stop::Discard("stuck"),
        })?;
        let (after, ty) = (machine.heap, code.result(&code.functions[start.function]));
        given(after.reader().read(&value, ty).is_ok(), "the result represents nothing")?;
        let outcome = Outcome::of(&start.heap, &after, &value, ty, rules.set);
        Ok(Evaluated { extents: start.extents(&code, rules.set), code, start, after, outcome })
    }

    fn contract<'a>(&'a self, aspects: &'a [Aspect]) -> Contract<'a> {
        Contract { aspects, extents: &self.extents }
    }

    fn violated(&self, kind: &str, message: String) -> Stop {
        let stop = Stop::violated(kind, message);
        stop.with("heap before", &self.start.heap).with("heap after", &self.after)
    }

    /// `R_Γ(S, σ)`, or what the repaired lemma puts in its place if the run is not a correct one.
    fn footprint(&self, rules: Rules) -> Region {
        let is_correct = || {
            let signatures = strongest(rules, &self.code);
            signatures.is_ok_and(|all| self.contract(&all[self.start.function]).condition().is_ok())
        };
        if rules.repaired() && !is_correct() {
            return self.start.heap.reachable(&self.start.arguments);
        }
        self.contract(&vec![Aspect::Read; self.extents.len()]).region(&[Aspect::Read])
    }
}

pub(super) fn locality(uapl: &Uapl, program: &Program, trial: &mut Trial) -> Verdict {
    let run = Evaluated::of(uapl.rules, program, trial)?;
    ensure(run.start.heap.cells.len() == run.after.cells.len(), || {
        run.violated("domain", "the heap has grown".to_owned())
    })?;
    let footprint = run.footprint(uapl.rules);
    let within =
        |region: &Region, kind, what| match region.iter().find(|&at| !footprint.contains(at)) {
            Some(cell) => {
                let cell = run.after.label(cell);
                Err(run.violated(kind, format!("`{cell}` is in no argument's region, yet {what}")))
            }
            None => Ok(()),
        };
    within(&run.outcome.result.region, "point 2", "it is in the result's")?;
    within(&run.outcome.changed, "point 3", "it has changed")
}

/// Compares each annotation with those just below it, which is enough by transitivity.
pub(super) fn aspect_order(uapl: &Uapl, program: &Program, trial: &mut Trial) -> Verdict {
    let run = Evaluated::of(uapl.rules, program, trial)?;
    let arity = run.extents.len();
    given((1..=PARAMETERS).contains(&arity), "no parameters, or too many")?;
    for higher in (0..arity).map(|_| Aspect::ALL).multi_cartesian_product() {
        let mut lower = higher.clone();
        for x in 0..arity {
            if let Some(aspect) = higher[x].lower() {
                lower[x] = aspect;
                compare(&run, &lower, &higher, uapl.rules)?;
                lower[x] = higher[x];
            }
        }
    }
    Ok(())
}

fn compare(run: &Evaluated, lower: &[Aspect], higher: &[Aspect], rules: Rules) -> Verdict {
    let (weak, strong) = (run.contract(lower), run.contract(higher));
    let met = weak.condition().is_ok();
    let assumed = (met || !rules.repaired()) && strong.guarantee(&run.outcome).is_ok();
    let (kind, holds, fails, broken) = match (strong.condition(), weak.guarantee(&run.outcome)) {
        (Err(broken), _) if met => ("condition", lower, higher, broken),
        (_, Err(broken)) if assumed => ("guarantee", higher, lower, broken),
        _ => return Ok(()),
    };
    let name = |x: usize| run.code.functions[run.start.function].binders[x].name;
    let (holds, fails) = (joined(holds, ", "), joined(fails, ", "));
    let message = format!("the {kind} holds for the aspects ({holds}) but not for ({fails})");
    Err(run.violated(kind, message).with("because", broken.explain(name, &run.after)))
}
