//! What correctness means for the compiler, as properties, and where the thesis falls short of it.
//!
//! Chapters 5 and 6 state no theorem, so each claim refers to the section whose promise it is.

mod choices;
mod linearity;
mod newest;
mod output;
mod unification;

use properties::{Choices, Claim, Erratum, Property, Stop, Trial, Verdict, parses_back};

use crate::Vl;
use crate::analysis::Analysis;
use crate::check::Typing;
use crate::derivation::validate;
use crate::error::TypeError;
use crate::generate::{self, Purity};
use crate::halt::{Halt, Outcome};
use crate::specialise::Specialised;
use crate::syntax::Project;
use crate::{machine, names};

pub(crate) fn properties() -> Vec<Property<Vl>> {
    let pure = |choices: &mut Choices| generate::project(choices, Purity::Pure);
    vec![
        Property::of_programs(output::NO_MISSING_DEFINITION, output::no_missing_definition),
        Property::of_programs(choices::SINGLE_CHOICE, choices::single_choice).generated_by(pure),
        Property::of_unchecked_programs(choices::COMPLETENESS, choices::completeness)
            .generated_by(pure),
        Property::of_programs(output::CONSERVATIVITY, output::conservativity),
        Property::of_programs(INFERENCE_SOUNDNESS, |_, _, typing, _| is_valid(typing)),
        Property::of_inputs(linearity::SOUNDNESS, linearity::generate, linearity::soundness),
        Property::of_inputs(linearity::LINEARITY, linearity::generate, linearity::linearity),
        Property::of_inputs(
            unification::UNIFICATION,
            unification::generate,
            unification::unification,
        ),
        Property::of_unchecked_programs(newest::NEWEST, newest::newest),
        Property::of_unchecked_programs(output::SHARING, output::sharing),
        Property::of_programs(output::AGREEMENT, output::agreement),
        Property::of_programs(ROUND_TRIP, |_, project, _, _| parses_back(project)),
    ]
}

const INFERENCE_SOUNDNESS: Claim = Claim::new(
    "inference-soundness",
    "Section 5.5",
    "the inferred types and the solved labels make a derivation by the declarative rules",
);

const ROUND_TRIP: Claim =
    Claim::new("round-trip", "syntax", "printing then parsing is the identity");

pub(crate) const ERRATA: [Erratum; 2] = [
    Erratum {
        claim: "Section 5.5.3",
        property: linearity::LINEARITY.name,
        kind: "",
        flaw: "The inference rules are called algorithmic variants of λVL's, but never count uses. \
               They accept `λx. 1`, `λx. (x, x)` and `λx. [x]`, which λVL rejects.",
        repair: "[LIN] is dropped, and a linear variable must be used once on each path.",
    },
    Erratum {
        claim: "Section 6.3.2",
        property: choices::COMPLETENESS.name,
        kind: "refused",
        flaw: "A definition has one set of labels for all its uses, as the thesis admits. So a \
               program can be refused although each definition works under some choice of versions.",
        repair: "If the constraints have no solution, each use gets a copy of its definition.",
    },
];

fn is_valid(typing: &Typing) -> Verdict {
    let groups = typing.analysis.derivations().collect::<Result<Vec<_>, _>>().map_err(discarded)?;
    validate(typing, &groups).map_err(|(premise, judgment)| {
        Stop::violated(
            premise.rule,
            "inference gave a derivation that the declarative rules refuse",
        )
        .with("fails", premise)
        .with("at", judgment)
    })
}

/// A project that is refused is no case, unless the checker gave up.
fn discarded(error: TypeError) -> Stop {
    match kit::Rejection::premise(&error) {
        Some(_) => Stop::Discard("ill typed"),
        None => Stop::Limit(error.into()),
    }
}

/// The analysis of a project whose only possible error is a version conflict.
fn analysis(vl: &Vl, project: &Project) -> Result<Analysis, Stop> {
    let program = names::resolve(vl.rules, project).map_err(discarded)?;
    Analysis::new(vl.rules, program, None).map_err(discarded)
}

/// The typing, or nothing if there is a version conflict.
fn unless_conflict(checked: Result<Typing, TypeError>) -> Result<Option<Typing>, Stop> {
    match checked {
        Err(error) if error.is_version_conflict() => Ok(None),
        checked => checked.map(Some).map_err(discarded),
    }
}

/// Runs `main` on the machine.
fn run(typing: &Typing, trial: &mut Trial) -> Outcome {
    machine::run(typing.analysis.rules, &Specialised::new(typing), |rule, _| trial.step(rule))
}

/// What can be seen of a run: the value, or why there is none.
fn observed(outcome: Outcome) -> Result<String, Stop> {
    match outcome {
        Err(Halt::Limit(limit)) => Err(Stop::Limit(limit)),
        outcome => Ok(outcome.unwrap_or_else(|halt| format!("stuck: {}", halt.diagnostic()))),
    }
}

fn given_printable(typing: &Typing) -> Verdict {
    properties::given(typing.main_type().is_data(), "main is a function")
}
