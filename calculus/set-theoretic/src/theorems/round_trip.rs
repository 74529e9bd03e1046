//! That the terms which arise at run time can be written down.

use properties::{Calculus, Claim, Input, Property, SmallStep, Stop, Verdict, ensure, given};

use super::LEMMA_NODES;
use crate::equivalence::equivalent;
use crate::{Program, SetTheoretic};

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let claim = Claim::new("round-trip", "syntax", "each reduct parses back, and means the same");
    vec![Property::of_programs(claim, |rules: &SetTheoretic, program, _, trial| {
        rules.along(program, trial, |state, _| round_trip(*rules, state))
    })]
}

fn round_trip(rules: SetTheoretic, state: &Program) -> Verdict {
    given(state.size() <= LEMMA_NODES, "too large")?;
    let again = Program::parse(&state.print())?;
    let failure =
        |kind| Stop::violated(kind, "the printed text means something else").with("printed", state);
    ensure(again == *state, || failure("misread"))?;
    ensure(equivalent(&again.term(rules), &state.term(rules))?, || failure("scope"))?;
    ensure(rules.check(state).is_err() || rules.check(&again).is_ok(), || failure("ill typed"))
}
