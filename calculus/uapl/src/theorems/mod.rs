//! The paper's claims as properties, and those that are false as published.

mod correctness;
mod inference;
mod judgments;
mod lemmas;

use properties::{Claim, Erratum, Property, Trial, Verdict, given, parses_back};

pub(crate) use self::correctness::admit;
use crate::Uapl;
use crate::generate::{self, Sharing};
use crate::syntax::Program;
use crate::typing::Typing;

/// The properties that look at each rule of a derivation pass over bodies larger than this.
const NODES: usize = 1_000;

pub(crate) fn properties() -> Vec<Property<Uapl>> {
    let as_published = |choices: &mut _| generate::program(choices, Sharing::Published);

    vec![
        admitted(correctness::OPERATIONAL, correctness::operational).generated_by(as_published),
        Property::of_inputs(lemmas::LOCALITY, generate::plain_program, lemmas::locality),
        Property::of_inputs(lemmas::ASPECT_ORDER, generate::plain_program, lemmas::aspect_order),
        admitted(inference::MONOTONICITY, inference::monotonicity),
        admitted(inference::STABILITY, inference::stability),
        admitted(judgments::RULES, judgments::rules).generated_by(as_published),
        admitted(judgments::PREDEFINED, judgments::predefined)
            .generated_by(generate::predefined_call),
        Property::of_unchecked_programs(inference::STRONGEST, inference::strongest)
            .generated_by(generate::small_program),
        admitted(inference::VALIDITY, inference::validity),
        admitted(correctness::AGREEMENT, correctness::agreement),
        admitted(ROUND_TRIP, |program, _, _| parses_back(program)),
    ]
}

const ROUND_TRIP: Claim =
    Claim::new("round-trip", "syntax", "printing then parsing is the identity");

/// A claim about the programs that `replay` admits, so that each counterexample replays.
fn admitted(claim: Claim, test: fn(&Program, &Typing, &mut Trial) -> Verdict) -> Property<Uapl> {
    Property::of_programs(claim, move |_, program, typing, trial| {
        given_condition(typing)?;
        test(program, typing, trial)
    })
}

fn given_condition(typing: &Typing) -> Verdict {
    let (_, contract) = correctness::start(typing)?;
    given(contract.condition().is_ok(), "the condition is not met")
}

fn given_small(typing: &Typing) -> Verdict {
    let nodes: usize = typing.code.functions.iter().map(|function| function.nodes.len()).sum();
    given(nodes <= NODES, "too large to test rule by rule")
}

pub(crate) const ERRATA: [Erratum; 3] = [
    Erratum {
        claim: "Proposition 3.5",
        property: correctness::OPERATIONAL.name,
        kind: "",
        flaw: "`tens` separates the head of a list from its tail, but neither from the cell itself. \
               So LIST-ELIM can hand out one cell as two diamonds, and a well-typed program goes \
               wrong on a heap that meets the condition.",
        repair: "The rule for a separated cons cell also asks for ℓ ∉ R(v₁) ∪ R(v₂).",
    },
    Erratum {
        claim: "Lemma 3.1",
        property: lemmas::LOCALITY.name,
        kind: "point",
        flaw: "Points 2 and 3 are claimed for every evaluation. If a diamond is also a cell of a \
               list, overwriting it can make the list lead to cells outside the arguments' regions.",
        repair: "Points 2 and 3 assume an annotated program and table 1's condition. Without \
                 those, they hold of the cells that are reachable whatever the types say.",
    },
    Erratum {
        claim: "Lemma 3.2",
        property: lemmas::ASPECT_ORDER.name,
        kind: "guarantee",
        flaw: "Lowering an aspect from 2 to 1 takes the variable out of what `tens(r)` relies on, \
               so that guarantee becomes stronger rather than weaker.",
        repair: "G_Γ′ implies G_Γ on the heaps that meet C_Γ.",
    },
];
