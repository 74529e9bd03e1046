//! From the premises that a walk gathered to bounds on grades, and from a bound that cannot be met
//! back to its premise.

use kit::{Diagnostic, Span};
use lambda_vl::shared::typing::{Constraints, Factor, GradeId, GradeStore, Inference, TypeId, Use};
use semiring::Version;

use super::grades::{Bound, Grades, ONE, Operation, Task};
use super::rules::Environment;
use super::{Solved, Spent, TypeError, error, search};
use crate::{Fault, LambdaVlPoly};

/// A bound that no grades meet along with the others.
#[derive(Clone, Copy)]
enum Failure {
    /// It fails for the least values that the grades can have, which they now do.
    Exceeded(usize),
    /// It needs a choice of grades, and every choice breaks some bound.
    NoChoice(usize),
}

/// Ends the walk of a term of this type, and solves its grades.
pub(super) fn solve(
    walk: Inference<Environment>,
    type_: TypeId,
    spent: &mut Spent,
) -> Result<Solved, TypeError> {
    spent.on_types = walk.work;
    let (mut solution, constraints, environment) = walk.finish(type_);
    let grades = &mut solution.types.grades;
    let bounds = gather(&constraints, grades).map_err(error::limit)?;
    if let Some(failure) = meet(environment.calculus, bounds, grades).map_err(error::limit)? {
        return Err(blame(failure, &constraints, grades).into());
    }
    spent.on_grades = grades.work;
    Ok(Solved { solution, instances: environment.instances })
}

/// A bound for each extraction, then one for each use, then two for each equation.
fn gather(constraints: &Constraints, grades: &mut Grades) -> Result<Vec<Bound>, Diagnostic> {
    let below = |left, right| Bound { guard: ONE, left, right };
    let mut bounds = Vec::with_capacity(constraints.extractions().len() + constraints.uses().len());
    for it in constraints.extractions() {
        bounds.push(below(grades.known(Version::single(it.label)), it.grade));
    }
    for occurrence in constraints.uses() {
        bounds.push(demand(constraints, occurrence, grades)?);
    }
    bounds.extend(grades.equations.iter().flat_map(|&(r, s)| [below(r, s), below(s, r)]));
    Ok(bounds)
}

/// A use demands the product of the grades of the boxes between it and its binder. Those outside a
/// sealed one add no label, and matter only in that they may be `⊥`.
fn demand(constraints: &Constraints, it: &Use, grades: &mut Grades) -> Result<Bound, Diagnostic> {
    let (mut bound, mut sealed) = (Bound { guard: ONE, left: ONE, right: it.grade }, false);
    for (_, factor, _) in constraints.around(it) {
        grades.spend(2)?;
        let r: GradeId = match factor {
            Factor::Grade(r) => r,
            Factor::Label(l) | Factor::Sealed(l) if !sealed => grades.known(Version::single(l)),
            _ => ONE,
        };
        let product = if sealed { &mut bound.guard } else { &mut bound.left };
        *product = grades.compound(Operation::Times(r, *product), Span::NONE)?;
        sealed |= matches!(factor, Factor::Sealed(_));
    }
    Ok(bound)
}

fn meet(
    calculus: LambdaVlPoly,
    bounds: Vec<Bound>,
    grades: &mut Grades,
) -> Result<Option<Failure>, Diagnostic> {
    let count = bounds.len();
    grades.propagate(bounds)?;
    let open: Vec<_> = grades.unmet().collect();
    if let Some(&number) = open.iter().find(|&&number| grades.is_final(number)) {
        return Ok(Some(Failure::Exceeded(number)));
    }
    // A guess that outgrows a limit may still be followed by a search that does not.
    let guessed = open.is_empty() || grades.guess(&open).is_ok() && grades.unmet().next().is_none();
    if guessed || calculus.planted(Fault::GuessUntested) {
        return Ok(None);
    }
    if calculus.planted(Fault::GuessOnly) {
        return Ok(Some(Failure::NoChoice(open[0])));
    }
    let mut searched = vec![false; count];
    for number in open {
        if searched[number] {
            continue;
        }
        let group = grades.group(number);
        let members =
            group.iter().filter_map(|task| if let Task::Bound(n) = task { Some(*n) } else { None });
        members.for_each(|member| searched[member] = true);
        if search::solve(grades, &group)?.is_none() {
            return Ok(Some(Failure::NoChoice(number)));
        }
    }
    Ok(None)
}

#[cold]
fn blame(failure: Failure, constraints: &Constraints, grades: &Grades) -> lambda_vl::TypeError {
    let (Failure::Exceeded(number) | Failure::NoChoice(number)) = failure;
    let Bound { left, right, .. } = grades.bound(number);
    let exceeded = matches!(failure, Failure::Exceeded(_));
    let values = exceeded.then(|| [left, right].map(|r| grades.value(r)));
    let (extractions, uses) = (constraints.extractions(), constraints.uses());
    if let Some(extraction) = extractions.get(number) {
        return error::no_such_version(extraction, grades.show(right), values);
    }
    if let Some(occurrence) = uses.get(number - extractions.len()) {
        let innermost = constraints.around(occurrence).next().map(|(rule, _, span)| (rule, span));
        return error::unavailable(occurrence, innermost, grades.show(right), values);
    }
    let (compound, other) = grades.equations[(number - extractions.len() - uses.len()) / 2];
    error::no_instance(grades.origin(compound), grades.show(compound), grades.show(other))
}
