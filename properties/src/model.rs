//! A calculus with its types erased, for programs that choose one at run time.

use kit::{Derivation, Diagnostic, Folder, Named, Rejection, Source};

use crate::evaluation::{OUTPUT_BYTES, too_long};
use crate::input::{AnyInput, restored};
use crate::property::{Test, Variant};
use crate::{
    About, Calculus, Choices, Claim, Compiled, Context, Erratum, Evaluation, Fact, Input, RuleSet,
    Workload,
};

/// A rule, a planted fault or a strategy.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// What users see and type.
    pub name: &'static str,
    /// What it is.
    pub about: &'static str,
}

/// Everything that a [`Calculus`] offers, in terms of text.
#[non_exhaustive]
pub struct Model {
    /// Its names and source.
    pub about: About,
    /// Its typing and reduction rules.
    pub rules: Vec<Entry>,
    /// The faults that can be planted.
    pub mutants: Vec<Entry>,
    /// The ways to evaluate a program, the default first.
    pub strategies: Vec<Entry>,
    /// The claims known to be false as published.
    pub errata: Vec<Erratum>,
    /// The programs on which strategies are compared.
    pub workloads: Vec<Workload>,
    pub(crate) tests: Vec<Test>,
    /// Whether the checker accepts a program, unless it reaches a limit.
    pub(crate) accepts: fn(Variant, &dyn AnyInput) -> Option<bool>,
    size: usize,
    gather: fn(&mut Source, &dyn Folder) -> Result<(), Diagnostic>,
    parse_type: fn(&str) -> Result<(), Diagnostic>,
    parse: fn(Variant, &str) -> Result<Program, Diagnostic>,
    generate: fn(Variant, &mut Choices, Context) -> Option<Program>,
}

impl Model {
    /// The model of `C`.
    pub fn of<C: Calculus>() -> Model {
        fn entries<N: Named>() -> Vec<Entry> {
            N::ALL.iter().map(|named| Entry { name: named.name(), about: named.about() }).collect()
        }
        let strategies = C::strategies();
        Model {
            about: C::ABOUT,
            rules: entries::<C::Rule>(),
            mutants: entries::<C::Fault>(),
            strategies: strategies.iter().map(|s| Entry { name: s.name, about: s.about }).collect(),
            errata: C::errata(),
            workloads: C::workloads(),
            tests: C::properties().into_iter().map(|property| property.test).collect(),
            accepts: |variant, program| match variant.instantiate::<C>().check(restored(program)) {
                Ok(_) => Some(true),
                Err(error) => error.premise().map(|_| false),
            },
            size: C::SIZE,
            gather: C::gather,
            parse_type: |text| C::parse_type(text).map(drop),
            parse: |variant, text| Ok(Program::new::<C>(variant, Input::parse(text)?)),
            generate: |variant, choices, context| {
                Some(Program::new::<C>(variant, C::generate(choices, context)?))
            },
        }
    }

    /// The claims that are tested.
    pub fn claims(&self) -> impl Iterator<Item = Claim> + Clone {
        self.tests.iter().map(|test| test.claim)
    }

    /// The calculus under a rule set, with no fault planted.
    pub fn under(&self, set: RuleSet) -> Subject<'_> {
        Subject { model: self, variant: Variant { set, fault: None } }
    }

    /// Appends the other files of a program to its entry file.
    pub fn gather(&self, source: &mut Source, folder: &dyn Folder) -> Result<(), Diagnostic> {
        (self.gather)(source, folder)
    }

    /// Fails, with places in `text`, unless it is a type.
    pub fn parse_type(&self, text: &str) -> Result<(), Diagnostic> {
        (self.parse_type)(text)
    }

    pub(crate) fn test(&self, name: &str) -> Result<&Test, Diagnostic> {
        let found = self.tests.iter().find(|test| test.claim.name == name);
        found.ok_or_else(|| self.lacks("property", name))
    }

    fn lacks(&self, what: &str, name: &str) -> Diagnostic {
        Diagnostic::usage(format!("{} has no {what} `{name}`", self.about.id))
    }
}

/// A calculus under one variant of its rules.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub(crate) model: &'a Model,
    pub(crate) variant: Variant,
}

impl<'a> Subject<'a> {
    /// The same rules with this fault planted.
    pub fn with_mutant(mut self, name: &str) -> Result<Subject<'a>, Diagnostic> {
        let index = self.model.mutants.iter().position(|mutant| mutant.name == name);
        self.variant.fault = Some(index.ok_or_else(|| self.model.lacks("mutant", name))?);
        Ok(self)
    }

    /// The calculus.
    pub fn model(self) -> &'a Model {
        self.model
    }

    /// The rule set.
    pub fn rule_set(self) -> RuleSet {
        self.variant.set
    }

    /// The name of the planted fault.
    pub fn mutant(self) -> Option<&'static str> {
        self.variant.fault.map(|index| self.model.mutants[index].name)
    }

    /// Reads a program.
    pub fn parse(self, text: &str) -> Result<Program, Diagnostic> {
        (self.model.parse)(self.variant, text)
    }

    /// Generated programs that these rules accept, of `size` nodes on average as generators count.
    /// They end only if ten thousand in a row are refused.
    pub fn programs(
        self,
        seed: u64,
        size: Option<usize>,
        context: Context,
    ) -> impl Iterator<Item = (Program, Checked)> {
        let size = size.unwrap_or(self.model.size);
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut attempt = move || {
            let mut choices = Choices::random(rng.u64(..), crate::search::spread(&mut rng, size));
            let program = (self.model.generate)(self.variant, &mut choices, context)?;
            let checked = program.check(None).ok()?;
            Some((program, checked))
        };
        std::iter::from_fn(move || (0..10_000).find_map(|_| attempt()))
    }
}

/// What the checker says of a program that it accepts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The type.
    pub type_: String,
    /// What else it found out.
    pub facts: Vec<Fact>,
}

/// A derivation with its rules and judgments printed.
pub type Proof = Derivation<&'static str, String>;

/// A program of some calculus, under some variant of its rules.
pub struct Program(Box<dyn Operations>);

impl Program {
    fn new<C: Calculus>(variant: Variant, program: C::Program) -> Program {
        Program(Box::new(Typed::<C> { calculus: variant.instantiate(), program }))
    }

    /// The text of a file.
    pub fn print(&self) -> String {
        self.0.input().text()
    }

    /// The number of syntax nodes, types aside.
    pub fn size(&self) -> usize {
        self.0.input().nodes()
    }

    /// Infers a type, or decides whether the program has the `expected` one.
    pub fn check(&self, expected: Option<&str>) -> Result<Checked, Diagnostic> {
        self.0.check(expected)
    }

    /// The derivation of the type that [`Program::check`] gives.
    pub fn derive(&self, expected: Option<&str>) -> Result<Proof, Diagnostic> {
        self.0.derive(expected)
    }

    /// Evaluates the program, without checking it, by this strategy or the default one.
    pub fn run(&self, strategy: Option<&str>, run: &mut Evaluation) -> Result<String, Diagnostic> {
        self.0.run(strategy, run)
    }

    /// Graphviz DOT for `check --graph`.
    pub fn graph(&self) -> Result<String, Diagnostic> {
        self.0.graph()
    }

    /// Compiles the program, or shows the intermediate `stage`.
    pub fn compile(&self, stage: Option<&str>) -> Result<Compiled, Diagnostic> {
        self.0.compile(stage)
    }

    pub(crate) fn input(&self) -> &dyn AnyInput {
        self.0.input()
    }

    /// Fails unless the program is well typed and there is something to test on it.
    pub(crate) fn admit(&self) -> Result<(), Diagnostic> {
        self.0.admit()
    }
}

trait Operations {
    fn input(&self) -> &dyn AnyInput;
    fn check(&self, expected: Option<&str>) -> Result<Checked, Diagnostic>;
    fn derive(&self, expected: Option<&str>) -> Result<Proof, Diagnostic>;
    fn run(&self, strategy: Option<&str>, run: &mut Evaluation) -> Result<String, Diagnostic>;
    fn graph(&self) -> Result<String, Diagnostic>;
    fn compile(&self, stage: Option<&str>) -> Result<Compiled, Diagnostic>;
    fn admit(&self) -> Result<(), Diagnostic>;
}

struct Typed<C: Calculus> {
    calculus: C,
    program: C::Program,
}

impl<C: Calculus> Typed<C> {
    fn typing(&self, expected: Option<&str>) -> Result<C::Typing, Diagnostic> {
        Ok(match expected {
            Some(text) => self.calculus.check_against(&self.program, &C::parse_type(text)?),
            None => self.calculus.check(&self.program),
        }?)
    }
}

impl<C: Calculus> Operations for Typed<C> {
    fn input(&self) -> &dyn AnyInput {
        &self.program
    }

    fn check(&self, expected: Option<&str>) -> Result<Checked, Diagnostic> {
        let typing = self.typing(expected)?;
        let type_ = kit::print::bounded(C::type_of(&typing), OUTPUT_BYTES);
        let facts = self.calculus.facts(&self.program, &typing);
        Ok(Checked { type_: type_.map_err(|_| too_long("type"))?, facts })
    }

    fn derive(&self, expected: Option<&str>) -> Result<Proof, Diagnostic> {
        let derivation = self.calculus.derive(&self.program, &self.typing(expected)?)?;
        let mut room = Some(OUTPUT_BYTES);
        let proof = derivation.map(&mut |rule, judgment| {
            let text = room.and_then(|room| kit::print::bounded(judgment, room).ok());
            room = room.zip(text.as_ref()).map(|(room, text)| room - text.len());
            (rule.name(), text.unwrap_or_default())
        });
        room.map(|_| proof).ok_or_else(|| too_long("derivation"))
    }

    fn run(&self, name: Option<&str>, run: &mut Evaluation) -> Result<String, Diagnostic> {
        let named = C::strategies().into_iter().find(|s| name.is_none_or(|name| s.name == name));
        let strategy = named.ok_or_else(|| {
            let name = name.unwrap_or("default");
            Diagnostic::usage(format!("{} has no strategy `{name}`", C::ABOUT.id))
        })?;
        let observed = name.is_some() || run.tracing;
        let evaluate = if observed { strategy.run } else { strategy.unobserved };
        evaluate(&self.calculus, &self.program, run)
    }

    fn graph(&self) -> Result<String, Diagnostic> {
        self.calculus.graph(&self.program)
    }

    fn compile(&self, stage: Option<&str>) -> Result<Compiled, Diagnostic> {
        self.calculus.compile(&self.program, stage)
    }

    fn admit(&self) -> Result<(), Diagnostic> {
        self.calculus.admit(&self.program, &self.typing(None)?)
    }
}
