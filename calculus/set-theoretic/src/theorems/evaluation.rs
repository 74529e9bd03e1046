//! The other ways to reach a program's value (sections 3.6 and 5).

use kit::ErrorKind;
use properties::{Claim, End, Property, SmallStep, Stop, Trial, Verdict, ensure, given};

use crate::equivalence::equivalent;
use crate::machine::{BigStep, Compiled, Machine};
use crate::syntax::Term;
use crate::{Program, SetTheoretic};

/// A value, or `None` for an evaluation that is stuck.
type Answer = Result<Option<Term>, Stop>;

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let of_closed = |claim, test: fn(SetTheoretic, &Program, &mut Trial) -> Verdict| {
        let property = Property::of_programs(claim, move |rules, program, _, trial| {
            given(SetTheoretic::is_closed(program), "open")?;
            test(*rules, program, trial)
        });
        property.closed()
    };
    vec![
        of_closed(
            Claim::new(
                "embedding",
                "Theorems 3.7 and B.33",
                "pushing every instantiation into decorations keeps the value",
            ),
            embedding,
        ),
        of_closed(
            Claim::new("big-step", "Theorems 5.1 and D.20", "the big-step value is the reduct"),
            |rules, program, trial| {
                let reduct = reduced(rules, program, trial)?;
                agree(
                    ("reduction", reduct),
                    ("big-step", run(BigStep(rules), rules, program, trial)?),
                )
            },
        ),
        of_closed(
            Claim::new("compiled", "Theorems 5.2 and D.27", "compiled code has the big-step value"),
            |rules, program, trial| {
                let big_step = run(BigStep(rules), rules, program, trial)?;
                let compiled = run(Compiled::new(rules), rules, program, trial)?;
                agree(("big-step", big_step), ("compiled", compiled))
            },
        ),
    ]
}

/// A use of a `let`-bound variable becomes an instantiation when it is replaced, so both values are
/// embedded before they are compared.
fn embedding(rules: SetTheoretic, program: &Program, trial: &mut Trial) -> Verdict {
    let embedded = program.with_resolved(rules.embed(&program.term(rules))?);
    let mut value = |program| -> Answer {
        Ok(reduced(rules, program, trial)?.map(|value| rules.embed(&value)).transpose()?)
    };
    agree(("reduction", value(program)?), ("embedded", value(&embedded)?))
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

fn agree((first, left): (&str, Option<Term>), (second, right): (&str, Option<Term>)) -> Verdict {
    let same = match (&left, &right) {
        (Some(left), Some(right)) => equivalent(left, right)?,
        (left, right) => left.is_none() && right.is_none(),
    };
    ensure(same, || {
        let shown = |value: Option<Term>| value.map_or("stuck".to_owned(), kit::print::brief);
        Stop::violated("values differ", format!("{first} and {second} disagree"))
            .with(first, shown(left))
            .with(second, shown(right))
    })
}
