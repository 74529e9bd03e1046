//! The other ways to reach a program's value (sections 3.6 and 5).

use kit::ErrorKind;
use kit::print::brief;
use properties::{Claim, End, Property, SmallStep, Stop, Trial, ensure, given};

use crate::equivalence::equivalent;
use crate::machine::{BigStep, Compiled, Machine};
use crate::syntax::{Kind, Term};
use crate::{Program, SetTheoretic};

pub(super) const DIFFERENT: &str = "the values differ";
const EMPTY_P: &str = "after a call that selects no substitution";

/// A value, or `None` for an evaluation that is stuck.
type Answer = Result<Option<Term>, Stop>;

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let compare = |claim, first: Evaluator, second: Evaluator| {
        let property = Property::of_programs(claim, move |rules, program, _, trial| {
            given(SetTheoretic::is_closed(program), "open")?;
            let left = (first.value)(*rules, program, trial)?;
            let right = (second.value)(*rules, program, trial)?;
            ensure(agree(&left, &right)?, || {
                let kind =
                    if frees_variables(*rules, program, trial) { EMPTY_P } else { DIFFERENT };
                let shown = |value: Option<Term>| value.map_or("stuck".to_owned(), brief);
                Stop::violated(kind, format!("{} and {} disagree", first.name, second.name))
                    .with(first.name, shown(left))
                    .with(second.name, shown(right))
            })
        });
        property.closed()
    };
    let claim = Claim::new;
    vec![
        compare(
            claim(
                "embedding",
                "Theorems 3.7 and B.33",
                "pushing sets into decorations keeps the value",
            ),
            REDUCED_THEN_EMBEDDED,
            EMBEDDED_THEN_REDUCED,
        ),
        compare(
            claim("big-step", "Theorems 5.1 and D.20", "the big-step value is the reduct"),
            REDUCTION,
            BIG_STEP,
        ),
        compare(
            claim("compiled", "Theorems 5.2 and D.27", "compiled code has the big-step value"),
            BIG_STEP,
            COMPILED,
        ),
        compare(
            claim(
                "adequacy",
                "Corollaries 5.3 and D.28",
                "compiled code has the reduct as its value",
            ),
            REDUCTION,
            COMPILED,
        ),
    ]
}

#[derive(Clone, Copy)]
struct Evaluator {
    name: &'static str,
    value: fn(SetTheoretic, &Program, &mut Trial) -> Answer,
}

const REDUCTION: Evaluator = Evaluator { name: "reduction", value: reduced };

const BIG_STEP: Evaluator = Evaluator {
    name: "big-step",
    value: |rules, program, trial| run(BigStep(rules), rules, program, trial),
};

const COMPILED: Evaluator = Evaluator {
    name: "compiled",
    value: |rules, program, trial| run(Compiled::new(rules), rules, program, trial),
};

const REDUCED_THEN_EMBEDDED: Evaluator = Evaluator { name: "reduction", value: embedded_value };

/// A use of a `let`-bound variable becomes an instantiation when it is replaced, so this value is
/// embedded again.
const EMBEDDED_THEN_REDUCED: Evaluator = Evaluator {
    name: "embedded",
    value: |rules, program, trial| {
        embedded_value(rules, &program.with_resolved(rules.embed(&program.term(rules))?), trial)
    },
};

fn embedded_value(rules: SetTheoretic, program: &Program, trial: &mut Trial) -> Answer {
    Ok(reduced(rules, program, trial)?.map(|value| rules.embed(&value)).transpose()?)
}

fn reduced(rules: SetTheoretic, program: &Program, trial: &mut Trial) -> Answer {
    Ok(match rules.reduce(program, trial, |_, _, _| Ok(()))? {
        End::Value(value) => Some(value.term(rules)),
        End::Stuck(..) => None,
    })
}

fn run(machine: impl Machine, rules: SetTheoretic, program: &Program, trial: &Trial) -> Answer {
    match machine.read(&program.term(rules), &mut trial.machine_fuel()) {
        Ok(Some(value)) => Ok(Some(value)),
        Ok(None) => Err(Stop::Discard("too large to compare")),
        Err(error) if error.kind() == ErrorKind::Stuck => Ok(None),
        Err(error) => Err(error.into()),
    }
}

fn agree(left: &Option<Term>, right: &Option<Term>) -> Result<bool, Stop> {
    match (left, right) {
        (Some(left), Some(right)) => equivalent(left, right),
        _ => Ok(left.is_none() && right.is_none()),
    }
}

/// Whether some call selects nothing from a decoration. That frees the variables of its domain, and
/// what follows depends on their names. It is the failure of subject reduction, not a new one.
fn frees_variables(rules: SetTheoretic, program: &Program, trial: &Trial) -> bool {
    let mut frees = false;
    let end = rules.reduce(program, &mut Trial::new(trial.machine_fuel()), |state, _, _| {
        if let Kind::App(function, value) = rules.reduce_once(&state.term(rules))?.redex.kind()
            && let Kind::Fun(head, _) = function.kind()
            && !head.decoration.is_identity()
        {
            frees |= rules.test().select(head, &head.decoration, value)?.0.is_identity();
        }
        Ok(())
    });
    end.is_ok() && frees
}
