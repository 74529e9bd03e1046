//! What follows from a step function: reduction sequences, traces, and the soundness theorems.

use kit::{Diagnostic, ErrorKind, Fuel, Span, limits};

use crate::{Calculus, Claim, Evaluation, Input, Property, Stop, Strategy, Trial, Verdict, given};

/// One step of reduction.
#[derive(Clone, Debug)]
pub struct Step<R, T> {
    /// The rule that contracted the redex.
    pub rule: R,
    /// Where the redex was written, if the term came from the parser.
    pub redex: Span,
    /// The term after the step.
    pub next: T,
}

impl<R, T> Step<R, T> {
    /// The same step, seen in the evaluation context that `plug` puts around its result.
    #[inline]
    pub fn within<U>(self, plug: impl FnOnce(T) -> U) -> Step<R, U> {
        Step { rule: self.rule, redex: self.redex, next: plug(self.next) }
    }
}

/// A step, or `None` from a value. The error is [`ErrorKind::Stuck`] or [`ErrorKind::Limit`].
pub type Stepped<R, T> = Result<Option<Step<R, T>>, Diagnostic>;

/// A calculus with a small-step semantics.
pub trait SmallStep: Calculus {
    /// Takes one step.
    fn step(&self, program: &Self::Program) -> Stepped<Self::Rule, Self::Program>;

    /// [`SmallStep::step`], as a property takes it. Where one step can build an enormous term,
    /// override this to give up as soon as the term is sure to exceed [`Trial::bound`].
    #[inline]
    fn step_in(
        &self,
        program: &Self::Program,
        _trial: &Trial,
    ) -> Stepped<Self::Rule, Self::Program> {
        self.step(program)
    }

    /// Checks that `reduct` has the type of the program that it came from, in the sense of the
    /// calculus's preservation theorem.
    fn keeps_type(&self, reduct: &Self::Program, typing: &Self::Typing) -> Result<(), Self::Error> {
        self.check_against(reduct, &Self::type_of(typing)).map(drop)
    }

    /// Whether the program has no assumptions, which is the premise of progress.
    fn is_closed(_program: &Self::Program) -> bool {
        true
    }

    /// The value of a finished program, as `run` prints it.
    fn value(&self, finished: &Self::Program) -> Result<String, Diagnostic> {
        Ok(finished.print())
    }

    /// The program that the steps end in, for a run that names no strategy and shows no step.
    /// Override it with [`Refocus`](crate::Refocus) to take the same steps sooner.
    fn finish(
        &self,
        program: &Self::Program,
        fuel: &mut Fuel,
    ) -> Result<Self::Program, Diagnostic> {
        let mut state = program.clone();
        while let Some(step) = paid_step(self, &state, fuel)? {
            state = step.next;
        }
        Ok(state)
    }

    /// Reduces `program` as far as it goes, showing `visit` each state and the step from it.
    fn reduce(
        &self,
        program: &Self::Program,
        trial: &mut Trial,
        mut visit: impl FnMut(&Self::Program, &Step<Self::Rule, Self::Program>, &mut Trial) -> Verdict,
    ) -> Result<End<Self::Program>, Stop> {
        let mut state = program.clone();
        loop {
            let step = match self.step_in(&state, trial) {
                Ok(Some(step)) => step,
                Ok(None) => return Ok(End::Value(state)),
                Err(error) if error.kind() == ErrorKind::Stuck => {
                    return Ok(End::Stuck(state, error));
                }
                Err(error) => return Err(error.into()),
            };
            trial.step(step.rule)?;
            trial.bound(step.next.size())?;
            visit(&state, &step, trial)?;
            state = step.next;
        }
    }

    /// The violation of progress by a program of this `typing`, which ended in `state`.
    fn got_stuck(
        &self,
        state: &Self::Program,
        why: Diagnostic,
        typing: &Self::Typing,
        trial: &Trial,
    ) -> Stop {
        // Getting stuck after the type was lost is another fault than getting stuck with it.
        let typed = self.keeps_type(state, typing).is_ok();
        let kind = if typed { "stuck, well typed" } else { "stuck, ill typed" };
        let message = match trial.steps() {
            0 => "the program is no value, and has no step".to_owned(),
            steps => format!("the program is stuck after step {steps}"),
        };
        Stop::violated(kind, message)
            .with("type", Self::type_of(typing))
            .with("stuck at", state.print())
            .with("because", why)
    }

    /// Tests `test` on `program` and on everything that it reduces to.
    fn along(
        &self,
        program: &Self::Program,
        trial: &mut Trial,
        mut test: impl FnMut(&Self::Program, &mut Trial) -> Verdict,
    ) -> Verdict {
        test(program, trial)?;
        self.reduce(program, trial, |_, step, trial| test(&step.next, trial)).map(drop)
    }
}

/// The last state of a reduction.
#[derive(Clone, Debug)]
pub enum End<P> {
    /// A value.
    Value(P),
    /// No value, and no step, for this reason.
    Stuck(P, Diagnostic),
}

impl<C: SmallStep> Strategy<C> {
    /// The literal semantics, as the strategy `small-step`.
    pub fn small_step() -> Self {
        Strategy {
            unobserved: |calculus, program, run| {
                calculus.value(&calculus.finish(program, &mut run.fuel)?)
            },
            ..Strategy::new("small-step", "the reduction rules, one step at a time", small_step)
        }
    }
}

fn paid_step<C: SmallStep>(
    calculus: &C,
    state: &C::Program,
    fuel: &mut Fuel,
) -> Stepped<C::Rule, C::Program> {
    let Some(step) = calculus.step(state)? else { return Ok(None) };
    fuel.tick()?;
    limits::nodes(step.next.size())?;
    Ok(Some(step))
}

fn small_step<C: SmallStep>(
    calculus: &C,
    program: &C::Program,
    evaluation: &mut Evaluation,
) -> Result<String, Diagnostic> {
    evaluation.start = evaluation.tracing.then(|| program.print());
    let mut state = program.clone();
    while let Some(step) = paid_step(calculus, &state, &mut evaluation.fuel)? {
        if evaluation.tracing {
            trace(calculus, &step, evaluation)?;
        }
        state = step.next;
    }
    calculus.value(&state)
}

/// The redex is located by parsing the printed state and stepping that: then its span is one in
/// the printed text, and no printer has to know about marks.
fn trace<C: SmallStep>(
    calculus: &C,
    step: &Step<C::Rule, C::Program>,
    evaluation: &mut Evaluation,
) -> Result<(), Diagnostic> {
    let before = evaluation.trace.last().map(|last| &last.term).or(evaluation.start.as_ref());
    let again = before.and_then(|text| calculus.step(&C::Program::parse(text).ok()?).ok()?);
    evaluation.record(kit::Named::name(step.rule), step.next.print())?;
    if let (Some(last), Some(again)) = (evaluation.trace.last_mut(), again) {
        last.redex = again.redex.range();
    }
    Ok(())
}

impl<C: SmallStep> Property<C> {
    /// `preservation`: each step of a well-typed program keeps its type.
    pub fn preservation(reference: &'static str) -> Self {
        let claim = Claim::new("preservation", reference, "every step keeps the program's type");
        Property::of_programs(claim, |calculus: &C, program, typing, trial| {
            let keeps_type = |before: &C::Program, step: &Step<_, _>, trial: &mut Trial| {
                calculus.keeps_type(&step.next, typing).map_err(|error| {
                    let (number, rule) = (trial.steps(), kit::Named::name(step.rule));
                    let after = calculus.check(&step.next).map(|typing| C::type_of(&typing));
                    Stop::rejected(
                        rule,
                        format!("step {number}, by {rule}, loses the type"),
                        &error,
                    )
                    .with("before", before.print())
                    .with("type before", C::type_of(typing))
                    .with("after", step.next.print())
                    .with("type after", after.map_or("none".to_owned(), |ty| ty.to_string()))
                })
            };
            calculus.reduce(program, trial, keeps_type).map(drop)
        })
    }

    /// `progress`: a closed well-typed program never gets stuck.
    pub fn progress(reference: &'static str) -> Self {
        let claim = Claim::new("progress", reference, "a closed program is a value or has a step");
        let test = |calculus: &C, program: &C::Program, typing: &C::Typing, trial: &mut Trial| {
            given(C::is_closed(program), "open")?;
            match calculus.reduce(program, trial, |_, _, _| Ok(()))? {
                End::Value(_) => Ok(()),
                End::Stuck(state, why) => Err(calculus.got_stuck(&state, why, typing, trial)),
            }
        };
        Property::of_programs(claim, test).closed()
    }
}

impl<C: SmallStep<Program: PartialEq>> Property<C> {
    /// `round-trip`: a program, and each of its reducts, parses back from its printed text.
    pub fn round_trip() -> Self {
        let claim = Claim::new("round-trip", "syntax", "printing then parsing is the identity");
        Property::of_programs(claim, |calculus: &C, program, _, trial| {
            calculus.along(program, trial, |state, _| parses_back(state))
        })
    }
}

/// Tests that printing and then parsing gives `input` back.
pub fn parses_back<I: Input + PartialEq>(input: &I) -> Verdict {
    let text = input.print();
    match I::parse(&text) {
        Ok(parsed) if parsed == *input => Ok(()),
        Ok(parsed) => Err(Stop::violated("misread", "the printed text parses to something else")
            .with("printed", text)
            .with("read as", parsed.print())),
        Err(error) => Err(Stop::from(error).with("printed", text)),
    }
}
