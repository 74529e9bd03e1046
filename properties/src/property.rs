//! Claims, and the inputs that each is tested on.

use std::marker::PhantomData;

use kit::{Diagnostic, Named, Rejection};

use crate::input::{AnyInput, Erased, erased, restored};
use crate::panics::caught;
use crate::{Calculus, Choices, Context, Input, RuleSet, Rules, Stop, Trial, Verdict};

/// Starts the line that names the property, in a file that holds something other than a program.
pub(crate) const INPUT_MARK: &str = "-- input:";

/// A statement to be tested.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// What users type, such as `preservation`.
    pub name: &'static str,
    /// Where it is made, such as `Theorem 4.7.6`.
    pub reference: &'static str,
    /// What it says, in a line.
    pub statement: &'static str,
}

impl Claim {
    /// The claim called `name`, which the paper makes at `reference`.
    pub const fn new(
        name: &'static str,
        reference: &'static str,
        statement: &'static str,
    ) -> Claim {
        Claim { name, reference, statement }
    }
}

/// A published claim that is false, and how to find that out afresh.
#[derive(Clone, Copy, Debug)]
pub struct Erratum {
    /// Where the claim is made, such as `Theorem 4.5.5`.
    pub claim: &'static str,
    /// The property that fails under the published rules.
    pub property: &'static str,
    /// Text in the [kind](crate::Violation::kind) of this failure and of no other failure of the
    /// property. It may be empty if there is no other.
    pub kind: &'static str,
    /// What is wrong, in a sentence or two.
    pub flaw: &'static str,
    /// What the repaired rules do about it.
    pub repair: &'static str,
}

/// A claim about the calculus `C`, with its generator and its test.
///
/// Inputs are perturbed and shrunk, so a test must check its claim's premises itself, with
/// [`given`](crate::given).
pub struct Property<C> {
    pub(crate) test: Test,
    calculus: PhantomData<fn(&C)>,
}

impl<C: Calculus> Property<C> {
    /// A claim about every program, open or closed, that the rules under test accept.
    pub fn of_programs(
        claim: Claim,
        test: impl Fn(&C, &C::Program, &C::Typing, &mut Trial) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        let mut property = Self::of_unchecked_programs(claim, move |calculus, program, trial| {
            let typing = calculus.check(program).map_err(|error| {
                trial.failed_premise = error.premise();
                match trial.failed_premise {
                    Some(_) => Stop::Discard("ill typed"),
                    None => Stop::Limit(error.explain()),
                }
            })?;
            calculus.cover(program, &typing, trial);
            test(calculus, program, &typing, trial)
        });
        property.test.domain = Domain::Accepted;
        property
    }

    /// A claim about programs whether or not they are accepted, such as a checker's completeness.
    pub fn of_unchecked_programs(
        claim: Claim,
        test: impl Fn(&C, &C::Program, &mut Trial) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        let generate = |choices: &mut Choices| {
            let context = if choices.flip() { Context::Open } else { Context::Closed };
            C::generate(choices, context)
        };
        let mut property = Self::of_inputs(claim, generate, test);
        property.test.domain = Domain::Programs;
        property.test.enumerate = Some(|choices, nodes| C::enumerate(choices, nodes).map(erased));
        property
    }

    /// A claim about something other than one program, such as a tuple of contexts.
    pub fn of_inputs<I: Input>(
        claim: Claim,
        generate: impl Fn(&mut Choices) -> Option<I> + Send + Sync + 'static,
        test: impl Fn(&C, &I, &mut Trial) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        let test = Test {
            claim,
            domain: Domain::Inputs,
            size: C::SIZE,
            fuel: C::FUEL,
            generate: Box::new(move |choices| generate(choices).map(erased)),
            enumerate: None,
            parse: |text| I::parse(text).map(erased),
            judge: Box::new(move |variant, input, trial| {
                test(&variant.instantiate(), restored(input), trial)
            }),
        };
        Property { test, calculus: PhantomData }
    }

    /// A claim that no rule bears on, such as a law of the semiring. Hunts for faults skip it.
    pub fn law<I: Input>(
        claim: Claim,
        generate: impl Fn(&mut Choices) -> Option<I> + Send + Sync + 'static,
        test: impl Fn(&I) -> Verdict + Send + Sync + 'static,
    ) -> Self {
        let mut property = Self::of_inputs(claim, generate, move |_, input, _| test(input));
        property.test.domain = Domain::Law;
        property
    }

    /// Generates closed programs only, for a claim whose premise is an empty context.
    #[must_use]
    pub fn closed(self) -> Self {
        self.generated_by(|choices| C::generate(choices, Context::Closed))
    }

    /// Generates programs with `generate`, for a claim whose premise ordinary ones seldom meet.
    ///
    /// # Panics
    ///
    /// If the claim is not about programs.
    #[must_use]
    pub fn generated_by(
        mut self,
        generate: impl Fn(&mut Choices) -> Option<C::Program> + Send + Sync + 'static,
    ) -> Self {
        assert!(self.test.takes_programs(), "{} is not about programs", self.test.claim.name);
        self.test.generate = Box::new(move |choices| generate(choices).map(erased));
        self
    }
}

/// A rule set and a planted fault, of a calculus known only at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variant {
    pub(crate) set: RuleSet,
    pub(crate) fault: Option<usize>,
}

impl Variant {
    pub(crate) fn instantiate<C: Calculus>(self) -> C {
        C::new(Rules { set: self.set, fault: self.fault.map(|index| C::Fault::ALL[index]) })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Accepted,
    Programs,
    Inputs,
    Law,
}

type Generator = dyn Fn(&mut Choices) -> Option<Erased> + Send + Sync;
type Judge = dyn Fn(Variant, &dyn AnyInput, &mut Trial) -> Verdict + Send + Sync;
pub(crate) type Enumerator = fn(&mut Choices, usize) -> Option<Erased>;

/// A [`Property`] with its types erased.
pub(crate) struct Test {
    pub(crate) claim: Claim,
    pub(crate) domain: Domain,
    pub(crate) size: usize,
    pub(crate) fuel: u64,
    pub(crate) generate: Box<Generator>,
    pub(crate) enumerate: Option<Enumerator>,
    pub(crate) parse: fn(&str) -> Result<Erased, Diagnostic>,
    judge: Box<Judge>,
}

impl Test {
    pub(crate) fn takes_programs(&self) -> bool {
        matches!(self.domain, Domain::Accepted | Domain::Programs)
    }

    /// The text of an input as a file that `replay` accepts.
    pub(crate) fn file(&self, text: &str) -> String {
        match self.takes_programs() {
            true => text.to_owned(),
            false => format!("{INPUT_MARK} {}\n{text}", self.claim.name),
        }
    }

    /// Tests one input with the trial's whole budget.
    pub(crate) fn judge(
        &self,
        variant: Variant,
        input: &dyn AnyInput,
        trial: &mut Trial,
    ) -> Verdict {
        trial.reset();
        caught(|| (self.judge)(variant, input, trial))?
    }

    pub(crate) fn is_soundness(&self) -> bool {
        matches!(self.claim.name, "preservation" | "progress" | "operational-correctness")
    }

    /// The property's share of a search's time: most to soundness, least to what no rule affects.
    pub(crate) fn share(&self) -> u32 {
        match self.domain {
            Domain::Law => 1,
            _ if self.is_soundness() => 32,
            _ => 8,
        }
    }
}
