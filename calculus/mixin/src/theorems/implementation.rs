//! Claims about this crate: the checker, the machine and the printer agree with the paper's rules.

use kit::{ErrorKind, Rejection};
use properties::{Claim, End, Property, SmallStep, Stop, Trial, Verdict, ensure, parses_back};

use super::within_reach;
use crate::{Mm, Program, Type, generate};

pub(super) fn properties() -> Vec<Property<Mm>> {
    let claim = Claim::new;
    vec![
        Property::of_programs(
            claim(
                "derivation-validity",
                "Figure 12",
                "each step of the checker's derivation follows by a declarative rule",
            ),
            derivation_validity,
        ),
        Property::of_unchecked_programs(
            claim(
                "checker-complete",
                "Figure 12",
                "the checker finds a type just when the declarative rules give it",
            ),
            checker_complete,
        ),
        Property::of_programs(
            claim(
                "strategies-agree",
                "Figure 8",
                "the environment machine ends as the small steps do",
            ),
            strategies_agree,
        )
        .generated_by(generate::observable),
        Property::law(
            claim("round-trip", "syntax", "printing then parsing is the identity"),
            generate::state,
            parses_back,
        ),
    ]
}

/// Validates the program, and its states after 4, 8, 16, … steps.
fn derivation_validity(rules: &Mm, program: &Program, _: &Type, trial: &mut Trial) -> Verdict {
    rules.along(program, trial, |state, trial| {
        // Every state is checked, so that the checker has as much as it can remember.
        let (inferred, steps) = (rules.infer(state), trial.fuel().spent());
        let Some(type_) =
            inferred.ok().filter(|_| steps == 0 || steps >= 4 && steps.is_power_of_two())
        else {
            return Ok(());
        };
        within_reach(&state.term)?;
        let derivation = rules.derivation(state)?;
        if let Some(node) = rules.invalid_step(&derivation) {
            let message = format!("a judgment does not follow by {}", node.rule);
            return Err(Stop::violated(node.rule, message).with("judgment", &node.conclusion));
        }
        ensure(derivation.conclusion.type_ == type_, || {
            Stop::violated("conclusion", "the derivation is of another type")
                .with("inferred", &type_)
                .with("derived", &derivation.conclusion.type_)
        })
    })
}

fn checker_complete(rules: &Mm, program: &Program, _: &mut Trial) -> Verdict {
    within_reach(&program.term)?;
    let inferred = match rules.infer(program) {
        Err(limit) if limit.premise().is_none() => return Err(limit.explain().into()),
        inferred => inferred.ok(),
    };
    let declared = rules.declared_type(program);
    ensure(inferred == declared, || {
        let shown =
            |type_: &Option<Type>| type_.as_ref().map_or("none".to_owned(), Type::to_string);
        Stop::violated("types", "the checker and the declarative rules differ")
            .with("checker", shown(&inferred))
            .with("rules", shown(&declared))
    })
}

fn strategies_agree(rules: &Mm, program: &Program, _: &Type, trial: &mut Trial) -> Verdict {
    let literal = match rules.reduce(program, trial, |_, _, _| Ok(()))? {
        End::Value(answer) => Some(rules.value(&answer)?),
        End::Stuck(..) => None,
    };
    let machine = match rules.evaluate(program, &mut trial.machine_fuel()) {
        Err(limit) if limit.kind() == ErrorKind::Limit => return Err(limit.into()),
        outcome => outcome.ok(),
    };
    ensure(literal == machine, || {
        Stop::violated("values", "the strategies end differently")
            .with("small-step", literal.as_deref().unwrap_or("stuck"))
            .with("machine", machine.as_deref().unwrap_or("stuck"))
    })
}
