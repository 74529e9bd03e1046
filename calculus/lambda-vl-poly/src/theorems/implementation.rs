//! What the theorems take for granted of this implementation: that the checker derives what it
//! claims, that it extends λVL, and that every strategy gives the literal answer.

use kit::print::brief;
use kit::{Named, Rejection};
use lambda_vl::LambdaVl;
use lambda_vl::shared::alike;
use lambda_vl::shared::machine::Call;
use properties::{
    Calculus, Claim, End, Property, Rules, SmallStep, Stop, Trial, Verdict, ensure, given,
};

use super::each_equation;
use crate::derivation::invalid_step_in;
use crate::syntax::{Program, Term};
use crate::{LambdaVlPoly, generate, translate};

pub(super) fn properties() -> Vec<Property<LambdaVlPoly>> {
    let agreement = |name, statement, call| {
        let claim = Claim::new(name, "Figure 4.4", statement);
        Property::of_programs(claim, move |c: &LambdaVlPoly, program, _, trial| {
            let literal = value(*c, program, trial)?;
            same("the machine", &literal, &c.run_machine(call, program, &mut trial.machine_fuel())?)
        })
        .generated_by(generate::observable)
    };
    vec![
        Property::of_programs(
            Claim::new("derivation", "Section 4.3", "what the checker accepts has a derivation"),
            |c, program, _, trial| derivation(*c, program, trial),
        ),
        Property::of_unchecked_programs(
            Claim::new(
                "extends-lambda-vl",
                "Section 4.3",
                "without variables, λVL gives the same verdict and value",
            ),
            extends_lambda_vl,
        )
        .generated_by(generate::monomorphic),
        Property::round_trip(),
        agreement("by-name-agrees", "the machine gives the literal value", Call::ByName),
        agreement("by-need-agrees", "call by need gives the literal value", Call::ByNeed),
    ]
}

fn derivation(calculus: LambdaVlPoly, program: &Program, trial: &mut Trial) -> Verdict {
    each_equation(calculus, program, trial, |scene, derivation| {
        let Some(node) = invalid_step_in(scene, derivation, calculus.rules.set) else {
            return Ok(());
        };
        let violation =
            Stop::violated(node.rule.name(), format!("({}) does not give this", node.rule));
        let premises = node.premises().iter().map(|premise| &premise.conclusion);
        Err(premises.fold(violation.with("conclusion", &node.conclusion), |it, premise| {
            it.with("from", premise)
        }))
    })
}

/// The λVL that it is compared with has no fault planted.
fn extends_lambda_vl(calculus: &LambdaVlPoly, program: &Program, trial: &mut Trial) -> Verdict {
    let translated = translate::monomorphic(program).ok_or(Stop::Discard("polymorphic"))?;
    // Nested λs may shadow each other, though the patterns of an equation may not.
    given(program.definitions().all(|it| it.repeated_variable().is_none()), "not in λVL")?;
    let plain = LambdaVl::new(Rules { set: calculus.rules.set, fault: None });
    match (calculus.check(program), plain.infer(&translated)) {
        (Ok(_), Ok(_)) => {}
        (Ok(_), Err(error)) => {
            return Err(Stop::rejected("lenient", "only λVL rejects the program", &error));
        }
        (Err(error), Ok(_)) => {
            return Err(Stop::rejected("strict", "only λVL accepts the program", &error));
        }
        (Err(error), Err(_)) => {
            return error.premise().map(drop).ok_or_else(|| Stop::Limit(error.explain()));
        }
    }
    let literal = match value(*calculus, program, trial) {
        Err(Stop::Discard(_)) => return Ok(()),
        literal => literal?,
    };
    let (mut state, mut fuel) = (translated, trial.machine_fuel());
    while let Some(step) = plain.step(&state)? {
        fuel.tick()?;
        trial.bound(step.next.term.size() / 16)?;
        state = step.next;
    }
    same("λVL", &literal, &translate::restored(&state.term))
}

/// A well-typed program that has no value is a matter for progress.
fn value(calculus: LambdaVlPoly, program: &Program, trial: &mut Trial) -> Result<Term, Stop> {
    match calculus.reduce(program, trial, |_, _, _| Ok(()))? {
        End::Value(finished) => Ok(finished.main().term().erased()),
        End::Stuck(..) => Err(Stop::Discard("stuck")),
    }
}

/// The two values differ at most in the names of their binders.
fn same(other: &str, literal: &Term, answer: &Term) -> Verdict {
    ensure(alike(&translate::untyped(literal), &translate::untyped(answer)), || {
        Stop::violated("value", format!("{other} disagrees with the small-step semantics"))
            .with("small-step", brief(literal))
            .with(other, brief(answer))
    })
}
