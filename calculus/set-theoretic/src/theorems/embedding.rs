//! The lemmas of appendix B.4, on the embedding that pushes every set into a decoration.

use kit::Diagnostic;
use properties::{Calculus, Claim, Property, SmallStep, Stop, Trial, Verdict, ensure, given};

use super::{LEMMA_NODES, has_type, same};
use crate::typing::Context;
use crate::{Program, Rule, SetTheoretic, Typing, generate};

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    vec![
        Property::of_inputs(
            Claim::new(
                "embedding-types",
                "Lemmas B.26 and B.27",
                "a value and its embedding have the same types",
            ),
            |choices| Some(generate::value(choices)?.0),
            keeps_types,
        ),
        Property::of_programs(
            Claim::new(
                "embedding-steps",
                "Lemmas B.28 to B.32",
                "the embedding takes each step that the term does, but for instantiation",
            ),
            simulates,
        ),
    ]
}

/// A value is well typed, by Definition A.13. That matters: embedding can cure an ill-typed function.
fn keeps_types(rules: &SetTheoretic, value: &Program, _: &mut Trial) -> Verdict {
    let typing = rules.check(value).map_err(|_| Stop::Discard("ill typed"))?;
    let (term, cx) = (value.term(*rules), Context::assuming(&value.assumptions));
    given(term.is_value(), "not a value")?;
    let embedded = rules.embed(&term)?;
    ensure(embedded.is_value(), || Stop::violated("form", "the embedding is not a value"))?;
    has_type(*rules, &cx, &embedded, &typing.ty, "embedding")?;
    let least = rules.infer(&cx, &embedded).map_err(Diagnostic::from)?.ty;
    has_type(*rules, &cx, &term, &least, "value")
}

/// Reduction is deterministic, so stepping the two side by side tests both directions.
fn simulates(rules: &SetTheoretic, program: &Program, _: &Typing, trial: &mut Trial) -> Verdict {
    let in_step = rules.reduce(program, trial, |before, step, _| {
        given(before.term(*rules).size() <= LEMMA_NODES, "too large")?;
        let mut embedded = rules.embed(&before.term(*rules))?;
        if step.rule != Rule::RInst {
            ensure(!embedded.is_value(), || Stop::violated("value", "the embedding has no step"))?;
            // Replacing a `let`-bound variable leaves instantiations, which are embedded in turn.
            embedded = rules.embed(&rules.reduce_once(&embedded)?.next)?;
        }
        let after = rules.embed(&step.next.term(*rules))?;
        same(&embedded, &after).map_err(|stop| stop.with("before", before).with("rule", step.rule))
    });
    in_step.map(drop)
}
