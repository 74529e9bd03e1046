//! Section 4.3: soundness, and the lemmas that lead to it.

use kit::Named;
use properties::{Claim, End, Property, SmallStep, Stop, Tree, Trial, Verdict, ensure, given};

use super::contexts::{self, Hole};
use super::{Instance, Judgment, each_state, holds, of_judgments, within_reach};
use crate::derivation::graphs::free;
use crate::derivation::is_well_formed;
use crate::{Binder, Form, Mm, Program, Term, Type, generate};

pub(super) fn properties() -> Vec<Property<Mm>> {
    let claim = Claim::new;
    vec![
        Property::preservation("Lemmas 11 and 13 to 16"),
        Property::of_programs(
            claim(
                "progress",
                "Lemma 17",
                "a term is an answer, needs a free variable or has a step",
            ),
            progress,
        ),
        Property::of_programs(
            claim(
                "soundness",
                "Theorem 1",
                "evaluation ends in an answer of the type's shape, or on a free variable",
            ),
            soundness,
        ),
        of_judgments(
            claim(
                "subject-contraction",
                "Lemma 7",
                "contracting a redex, anywhere in a term, keeps its type",
            ),
            may_be_redex,
            subject_contraction,
        ),
        Property::of_unchecked_programs(
            claim(
                "determinism",
                "Section 3.2",
                "figure 8 allows at most one step, and it is the one taken",
            ),
            determinism,
        ),
        of_judgments(
            claim(
                "types-well-formed",
                "Proposition 7",
                "a type derived from well-formed ones is well formed",
            ),
            |_| true,
            |_, Judgment { term, type_, .. }| {
                holds(is_well_formed(type_), || {
                    Stop::violated("ill formed", "a term has an ill-formed type")
                        .with("term", term)
                        .with("type", type_)
                })
            },
        ),
        Property::of_programs(
            claim("weakening", "Lemma 6", "variables that are not free may be given any type"),
            weakening,
        ),
        Property::of_inputs(
            claim(
                "lift-context",
                "Lemmas 8 and 9, corollary 5",
                "in a lift context, a term may be replaced by any of its type",
            ),
            generate::replacement,
            |rules: &Mm, input, _| replacing(*rules, input, lift_context),
        ),
        Property::of_inputs(
            claim(
                "evaluation-context",
                "Lemma 10",
                "in an evaluation context, by one that is no more demanding",
            ),
            generate::replacement,
            |rules: &Mm, input, _| replacing(*rules, input, evaluation_context),
        ),
    ]
}

/// The last state, unless the program gets stuck on something other than a free variable.
fn outcome(
    rules: &Mm,
    program: &Program,
    type_: &Type,
    trial: &mut Trial,
) -> Result<Option<Program>, Stop> {
    match rules.reduce(program, trial, |_, _, _| Ok(()))? {
        End::Value(answer) => Ok(Some(answer)),
        End::Stuck(state, _) if contexts::needs_free_variable(&state.term) => Ok(None),
        End::Stuck(state, why) => Err(rules.got_stuck(&state, why, type_, trial)),
    }
}

fn progress(rules: &Mm, program: &Program, type_: &Type, trial: &mut Trial) -> Verdict {
    let Some(last) = outcome(rules, program, type_, trial)? else { return Ok(()) };
    ensure(contexts::is_answer(&last.term), || {
        Stop::violated("no answer", "evaluation ends in what is no answer").with("ends in", &last)
    })
}

fn soundness(rules: &Mm, program: &Program, type_: &Type, trial: &mut Trial) -> Verdict {
    let Some(answer) = outcome(rules, program, type_, trial)? else { return Ok(()) };
    let value = answer.term.as_let_rec().map_or(&answer.term, |(_, value)| value);
    ensure(has_shape(&answer, value, type_), || {
        Stop::violated("shape", "the answer is not of the shape of the program's type")
            .with("type", type_)
            .with("answer", &answer)
    })
}

/// Whether a value, with the answer's variables looked up, has the fields and names of a type.
fn has_shape<'t>(answer: &'t Program, mut value: &'t Term, type_: &Type) -> bool {
    let binding = answer.term.as_let_rec().map(|(binding, _)| binding);
    let mut before = usize::MAX;
    while let Some((index, equation)) = value.as_variable().and_then(|x| binding?.find(x)) {
        if index >= before {
            return false;
        }
        (value, before) = (&equation.body, index);
    }
    match (value.form(), type_) {
        (Form::Variable(x), _) => {
            answer.assumptions.iter().rfind(|b| b.variable == *x).is_some_and(|b| b.type_ == *type_)
        }
        (Form::Integer(_), Type::Int) => true,
        (Form::Function(binder, _), Type::Arrow(arrow)) => binder.type_ == arrow.0,
        (Form::Record(fields), Type::Record(types)) => {
            fields.len() == types.as_slice().len()
                && fields
                    .iter()
                    .all(|(x, v)| types.get(*x).is_some_and(|t| has_shape(answer, v, t)))
        }
        (Form::Structure(structure), Type::Mixin(mixin)) => {
            let named = |x| structure.binder_of(x).map(|binder| &binder.type_);
            structure.domain().filter(|(label, _)| label.is_some()).count()
                == mixin.imports.names().chain(mixin.exports.names()).count()
                && mixin
                    .imports
                    .iter()
                    .all(|(x, t)| structure.export(x).is_none() && named(x) == Some(&t))
                && mixin
                    .exports
                    .iter()
                    .all(|(x, t)| structure.export(x).is_some() && named(x) == Some(&t))
        }
        _ => false,
    }
}

/// Tests that `term` has the type `expected` under `assumptions`.
fn keeps<'t>(
    rules: Mm,
    assumptions: impl Iterator<Item = &'t Binder>,
    term: &'t Term,
    expected: &Type,
    kind: &str,
) -> Verdict {
    let message = || format!("{kind} loses the type");
    match rules.infer_under(assumptions, term) {
        Ok(found) if found == *expected => Ok(()),
        Ok(found) => Err(Stop::violated(kind, message()).with("type after", found)),
        Err(error) => Err(Stop::rejected(kind, message(), &error)),
    }
    .map_err(|stop| stop.with("after", term).with("type before", expected))
}

/// Among the operands of a redex is a `let rec`, or a value other than a variable.
fn may_be_redex(term: &Term) -> bool {
    let operand = |e: &Term| e.is_value() && e.as_variable().is_none() || e.as_let_rec().is_some();
    !term.is_value() && term.as_let_rec().is_none() && term.form().any_child(operand)
}

fn subject_contraction(rules: Mm, judgment: &Judgment) -> Instance {
    let Some(step) = rules.contract(judgment.term) else { return Ok(false) };
    let kept = keeps(
        rules,
        judgment.environment.iter().copied(),
        &step.next,
        judgment.type_,
        step.rule.name(),
    );
    kept.map(|()| true).map_err(|stop| stop.with("before", judgment.term))
}

fn determinism(rules: &Mm, program: &Program, trial: &mut Trial) -> Verdict {
    each_state(rules, program, trial, |state, _| {
        let allowed = contexts::steps(*rules, &state.term);
        let taken = match rules.step(state) {
            Err(limit) if limit.kind() == kit::ErrorKind::Limit => return Err(limit.into()),
            stepped => stepped.ok().flatten().map(|step| step.rule),
        };
        holds(allowed == taken.as_slice(), || {
            Stop::violated("steps", "the step taken is not the only one that the contexts allow")
                .with("state", state)
                .with("allowed", format!("[{}]", kit::print::joined(&allowed, ", ")))
                .with("taken", taken.map_or("none", Named::name))
        })
    })
}

/// `Γ′` holds every variable of the program that is not free, at another type than its binder's.
fn weakening(rules: &Mm, program: &Program, _: &Type, trial: &mut Trial) -> Verdict {
    each_state(rules, program, trial, |state, _| {
        let Ok(type_) = rules.infer(state) else { return Ok(false) };
        let mut binders = Vec::from_iter(state.assumptions.iter());
        state.term.subterms().iter().for_each(|e| e.form().each_binder(|x| binders.push(x)));
        let others = binders.into_iter().filter(|x| !state.term.has_free(x.variable));
        let others =
            others.map(|x| Binder::new(x.variable, Type::arrow(x.type_.clone(), Type::Int)));
        let others = Vec::from_iter(others);
        keeps(*rules, state.assumptions.iter().chain(&others), &state.term, &type_, "weakening")?;
        Ok(!others.is_empty())
    })
}

/// Tests a claim at each hole of a well-typed program whose filler has the type of `new`.
fn replacing(
    rules: Mm,
    (program, new): &(Program, Term),
    test: fn(Mm, &Program, &Hole, &Term) -> Instance,
) -> Verdict {
    within_reach(&program.term)?;
    given(rules.infer(program).is_ok(), "ill typed")?;
    let mut applied = false;
    for hole in contexts::holes(&program.term) {
        let type_of = |term| rules.infer_under(environment(program, &hole), term).ok();
        if type_of(new) == type_of(hole.filler) {
            let verdict = test(rules, program, &hole, new);
            applied |=
                verdict.map_err(|stop| stop.with("replaced", hole.filler).with("by", new))?;
        }
    }
    given(applied, "no hole meets the premise")
}

fn environment<'p>(
    program: &'p Program,
    hole: &Hole,
) -> impl Iterator<Item = &'p Binder> + use<'p> {
    let visible = if hole.under.is_some() { usize::MAX } else { program.assumptions.len() };
    contexts::environment(program).take(visible)
}

fn lift_context(rules: Mm, program: &Program, hole: &Hole, new: &Term) -> Instance {
    let Ok(type_) = rules.infer_under(environment(program, hole), hole.framed) else {
        return Ok(false);
    };
    keeps(rules, environment(program, hole), &hole.in_frame(new), &type_, "replacing")
        .map(|()| true)
}

fn evaluation_context(rules: Mm, program: &Program, hole: &Hole, new: &Term) -> Instance {
    let (old, used) = (hole.filler, free(new));
    let shapes = match rules.repaired() {
        true => {
            (rules.is_predictable(new) || !rules.is_predictable(old))
                && (new.is_value() || !old.is_value())
        }
        false => rules.is_predictable(old) && rules.is_predictable(new),
    };
    let degrees = used.iter().all(|&x| old.has_free(x) && rules.degree(old) <= rules.degree(new));
    let Some(type_) = rules.infer(program).ok().filter(|_| shapes && degrees) else {
        return Ok(false);
    };
    let replaced = hole.plug(&program.term, new);
    keeps(rules, program.assumptions.iter(), &replaced, &type_, "replacing").map(|()| true)
}
