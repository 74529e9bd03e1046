//! What the theorems take for granted of this implementation: that the checker derives what it
//! claims, that a term has one step at most, and that every strategy gives the literal answer.

use kit::{Diagnostic, ErrorKind, Fuel, Name, Named};
use properties::{Claim, End, Property, SmallStep, Stop, Tree, Trial, Verdict, ensure};

use crate::derivation::invalid_step;
use crate::machine::{self, Call};
use crate::syntax::{Fields, Form, Program, Term, Type};
use crate::{Context, Demand, Judgment, LambdaVl, saturate};

type Evaluator = fn(LambdaVl, &Term, &mut Fuel) -> Result<Term, Diagnostic>;

pub(super) fn properties() -> Vec<Property<LambdaVl>> {
    let agreement = |name, statement, evaluator: Evaluator| {
        Property::of_programs(
            Claim::new(name, "Figure 4.2", statement),
            move |c, program, _, trial| agrees(*c, program, trial, evaluator),
        )
    };
    vec![
        Property::of_programs(
            Claim::new("derivation", "Figure 4.1", "what the checker accepts has a derivation"),
            derivation,
        ),
        Property::of_programs(
            Claim::new("determinism", "Figure 4.2", "a value has no step, and no term has two"),
            determinism,
        ),
        Property::round_trip(),
        agreement("by-name-agrees", "the machine gives the literal value", |c, term, fuel| {
            machine::run(c, Call::ByName, term, fuel)
        }),
        agreement("by-need-agrees", "call by need gives the literal value", |c, term, fuel| {
            machine::run(c, Call::ByNeed, term, fuel)
        }),
        agreement(
            "saturation-agrees",
            "equality saturation gives the literal value",
            saturate::run,
        ),
    ]
}

fn derivation(calculus: &LambdaVl, program: &Program, type_: &Type, trial: &mut Trial) -> Verdict {
    let assumptions = program.assumptions.iter();
    let context: Context<_, Demand> =
        assumptions.map(|(x, a)| (x.name, a.regraded(|r| r.clone().into()))).collect();
    calculus.along(program, trial, |state, _| {
        // A reduct that the checker refuses is a matter for preservation.
        if calculus.has_type(state, type_).is_err() {
            return Ok(());
        }
        let derivation = calculus.derivation(state, type_)?;
        if let Some(node) = invalid_step(&derivation, calculus.0.set) {
            let message = format!("this is not an instance of ({})", node.rule);
            let violation = Stop::violated(node.rule.name(), message);
            let premises = node.premises().iter();
            let violation =
                premises.fold(violation, |it, premise| it.with("premise", &premise.conclusion));
            return Err(violation.with("conclusion", &node.conclusion));
        }
        let claimed =
            Judgment { context: context.clone(), term: state.term.clone(), type_: type_.clone() };
        ensure(derivation.conclusion == claimed, || {
            Stop::violated("root", "the derivation is of another judgment")
                .with("claimed", &claimed)
                .with("derived", &derivation.conclusion)
        })
    })
}

fn determinism(calculus: &LambdaVl, program: &Program, _: &Type, trial: &mut Trial) -> Verdict {
    calculus.along(program, trial, |state, _| {
        let term = state.term.erased();
        let holes = std::iter::successors(Some(&term), |t| Some(calculus.hole(t)?.1));
        let redexes: Vec<_> = holes.filter(|t| !matches!(calculus.contract(t), Ok(None))).collect();
        let (kind, allowed) =
            if calculus.is_value(&term) { ("a value steps", 0) } else { ("two steps", 1) };
        ensure(redexes.len() <= allowed, || {
            let violation = Stop::violated(kind, "too many ways to split the term as E[redex]");
            redexes.iter().fold(violation.with("term", &term), |it, redex| it.with("redex", redex))
        })
    })
}

/// Both reach the same value, up to the names of its binders, or both get stuck.
fn agrees(calculus: LambdaVl, program: &Program, trial: &mut Trial, other: Evaluator) -> Verdict {
    let literal = match calculus.reduce(program, trial, |_, _, _| Ok(()))? {
        End::Value(value) => Some(value.term.erased()),
        End::Stuck(..) => None,
    };
    let answer = match other(calculus, &program.term, &mut trial.machine_fuel()) {
        Ok(value) => Some(value),
        Err(error) if error.kind() == ErrorKind::Stuck => None,
        Err(_) => return Err(Stop::Discard("beyond the limits of the strategy")),
    };
    let same = match (&literal, &answer) {
        (Some(left), Some(right)) => alike(left, right),
        _ => literal.is_none() && answer.is_none(),
    };
    let shown = |end: &Option<Term>| end.as_ref().map_or("stuck".to_owned(), kit::print::brief);
    ensure(same, || {
        Stop::violated("value", "the strategy disagrees with the small-step semantics")
            .with("small-step", shown(&literal))
            .with("strategy", shown(&answer))
    })
}

/// α-equivalence, of terms without annotations.
pub fn alike(left: &Term, right: &Term) -> bool {
    alike_under(left, right, &mut Vec::new())
}

/// The same, under pairs of binders that correspond.
fn alike_under(left: &Term, right: &Term, binders: &mut Vec<(Name, Name)>) -> bool {
    let outline = |fields: &Fields<Term>| fields.map(|_| ());
    let (same_form, bound) = match (left.form(), right.form()) {
        (Form::Var(x), Form::Var(y)) => {
            let innermost = binders.iter().rev().find(|(l, r)| l == x || r == y);
            return innermost.map_or(x == y, |pair| *pair == (*x, *y));
        }
        (Form::Abs(x, ..), Form::Abs(y, ..)) | (Form::Let(x, ..), Form::Let(y, ..)) => {
            (true, Some((x.name, y.name)))
        }
        (Form::Int(m), Form::Int(n)) => (m == n, None),
        (Form::Extract(_, k), Form::Extract(_, l)) => (k == l, None),
        (Form::Record(f), Form::Record(g)) | (Form::Computation(f), Form::Computation(g)) => {
            (outline(f) == outline(g), None)
        }
        (l, r) => (std::mem::discriminant(l) == std::mem::discriminant(r), None),
    };
    let mut children: Vec<_> = left.children().into_iter().zip(right.children()).collect();
    // A binder's scope is its last subterm.
    let last = children.pop();
    if !same_form || !children.into_iter().all(|(l, r)| alike_under(l, r, binders)) {
        return false;
    }
    let outside = binders.len();
    binders.extend(bound);
    let same = last.is_none_or(|(l, r)| alike_under(l, r, binders));
    binders.truncate(outside);
    same
}
