//! Claims about the specialised program.

use properties::{Claim, Stop, Trial, Verdict, ensure, given};

use super::{analysis, discarded, given_printable, is_valid, observed, run, unless_conflict};
use crate::check::Typing;
use crate::duplicate::{self, Sharing};
use crate::faults::Rules;
use crate::halt::Halt;
use crate::specialise::Specialised;
use crate::syntax::Project;
use crate::{Vl, plain};

pub(super) const NO_MISSING_DEFINITION: Claim = Claim::new(
    "no-missing-definition",
    "Section 6.1.5",
    "the output is closed and has the type of main, and only a match or a division can fail in it",
);

pub(super) fn no_missing_definition(
    _: &Vl,
    _: &Project,
    typing: &Typing,
    trial: &mut Trial,
) -> Verdict {
    let output = Specialised::new(typing).project();
    let retyped = Typing::infer(Rules::PUBLISHED, &output)
        .and_then(|it| it.has_type(typing.main_type()).map(|()| it));
    let retyped = retyped.map_err(|why| {
        Stop::rejected("ill typed", "the output does not have the type of main", &why)
            .with("output", &output)
    })?;
    is_valid(&retyped)?;
    if !typing.main_type().is_data() {
        return Ok(());
    }
    match run(typing, trial) {
        Err(Halt::Wrong(_, why)) => {
            Err(Stop::violated("stuck", "the output goes wrong").with("because", why))
        }
        outcome => observed(outcome).map(drop),
    }
}

pub(super) const AGREEMENT: Claim = Claim::new(
    "strategies-agree",
    "Section 6.1.5",
    "the machine gives the result of the natural semantics on the output",
);

pub(super) fn agreement(_: &Vl, _: &Project, typing: &Typing, trial: &mut Trial) -> Verdict {
    given_printable(typing)?;
    let (lazy, output) = (observed(run(typing, trial))?, Specialised::new(typing).project());
    let natural =
        observed(plain::evaluate(&output, &plain::Choice::new(), &mut trial.machine_fuel()))?;
    ensure(lazy == natural, || {
        Stop::violated("result", "the strategies differ")
            .with("lazy", lazy)
            .with("natural", natural)
    })
}

pub(super) const CONSERVATIVITY: Claim = Claim::new(
    "conservativity",
    "Section 6.3.2",
    "what the published rules accept, the repaired ones accept with the same type and result",
);

pub(super) fn conservativity(vl: &Vl, project: &Project, _: &Typing, trial: &mut Trial) -> Verdict {
    let under = |rules: Rules| Typing::infer(Rules { fault: vl.rules.fault, ..rules }, project);
    let published = under(Rules::PUBLISHED).map_err(discarded)?;
    let repaired = under(Rules::REPAIRED)
        .map_err(|why| Stop::rejected("refused", "the repaired rules refuse it", &why))?;
    alike(("published", &published), ("repaired", &repaired), trial)
}

pub(super) const SHARING: Claim = Claim::new(
    "sharing-is-exact",
    "Section 6.3.2",
    "sharing the copies that come out alike gives the verdict and the result of literal copying",
);

pub(super) fn sharing(vl: &Vl, project: &Project, trial: &mut Trial) -> Verdict {
    const TOO_LARGE: &str = "too large to copy literally";
    given(properties::Input::size(project) <= 1_000, TOO_LARGE)?;
    let analysis = analysis(vl, project)?;
    let shared = unless_conflict(duplicate::solve(&analysis, Sharing::Alike))?;
    let literal = unless_conflict(duplicate::solve(&analysis, Sharing::Never));
    match (shared, literal.map_err(|_| Stop::Discard(TOO_LARGE))?) {
        (None, None) => Ok(()),
        (Some(shared), Some(literal)) => {
            is_valid(&shared)?;
            alike(("shared", &shared), ("literal", &literal), trial)
        }
        (None, _) => Err(Stop::violated("refused", "only the literal copies have a solution")),
        (_, None) => Err(Stop::violated("accepted", "only the shared copies have a solution")),
    }
}

/// Two typings of a project have one type, draw on the same versions, and give one result.
fn alike((a, first): (&str, &Typing), (b, second): (&str, &Typing), trial: &mut Trial) -> Verdict {
    let same = |what: &str, left: String, right: String| {
        ensure(left == right, || {
            Stop::violated(what, format!("the {what} differ")).with(a, left).with(b, right)
        })
    };
    same("types", first.main_type().to_string(), second.main_type().to_string())?;
    same("versions", versions(first), versions(second))?;
    if !first.main_type().is_data() {
        return Ok(());
    }
    same("results", observed(run(first, trial))?, observed(run(second, trial))?)
}

fn versions(typing: &Typing) -> String {
    let versions = typing.versions();
    let each = versions
        .iter()
        .flat_map(|(module, all)| all.iter().map(move |it| format!("{module} {it}")));
    kit::print::joined(each, ", ").to_string()
}
