//! What a calculus offers the harness.

use std::fmt::{self, Display};

use kit::{Derivation, Diagnostic, Folder, Named, Rejection, Source};
use serde::{Deserialize, Serialize};

use crate::{Choices, Erratum, Input, Property, Strategy, Trial, Workload};

/// A typed calculus: its programs, its rules, and the claims made about them.
///
/// A value of this type is one variant of the rules. Generators get no such value, so they cannot
/// know which fault is planted.
pub trait Calculus: Sized + 'static {
    /// The calculus's names and source.
    const ABOUT: About;

    /// The mean of [`Choices::size`], unless the user sets it.
    const SIZE: usize = 40;

    /// The reduction steps allowed to one generated case.
    const FUEL: u64 = 300;

    /// A whole file.
    type Program: Input;

    /// A type, as users write it.
    type Type: Display;

    /// What the checker knows about a program that it accepts.
    type Typing;

    /// The conclusion of a rule in a derivation.
    type Judgment: Display;

    /// The typing and reduction rules, under the paper's names.
    type Rule: Named;

    /// The faults that can be planted in the rules.
    type Fault: Named;

    /// Why the checker refuses a program.
    type Error: Rejection;

    /// This variant of the rules. It is called for every case, so it should cost nothing.
    fn new(rules: Rules<Self::Fault>) -> Self;

    /// Reads a type.
    fn parse_type(text: &str) -> Result<Self::Type, Diagnostic>;

    /// Infers a type.
    fn check(&self, program: &Self::Program) -> Result<Self::Typing, Self::Error>;

    /// Decides whether the program has this type.
    fn check_against(
        &self,
        program: &Self::Program,
        expected: &Self::Type,
    ) -> Result<Self::Typing, Self::Error>;

    /// The type that was inferred.
    fn type_of(typing: &Self::Typing) -> Self::Type;

    /// The derivation behind a typing.
    fn derive(
        &self,
        program: &Self::Program,
        typing: &Self::Typing,
    ) -> Result<Derivation<Self::Rule, Self::Judgment>, Diagnostic>;

    /// Builds a program of about [`Choices::size`] nodes that is meant to be well typed, or gives
    /// up. The checker under test has the last word.
    fn generate(choices: &mut Choices, context: Context) -> Option<Self::Program>;

    /// Builds a well-scoped program of exactly `nodes` nodes, well typed or not, or gives up.
    ///
    /// Every program of [`About::universe`] that some variant of the rules might accept must come
    /// from exactly one series of choices. Types are left to the checker, because a search that
    /// trusts the right rules misses what the wrong ones let in.
    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Self::Program>;

    /// The claims to test.
    fn properties() -> Vec<Property<Self>>;

    /// The ways to evaluate a program. The first is the default.
    fn strategies() -> Vec<Strategy<Self>>;

    /// The claims known to be false as published.
    fn errata() -> Vec<Erratum> {
        Vec::new()
    }

    /// The programs on which strategies are compared.
    fn workloads() -> Vec<Workload> {
        Vec::new()
    }

    /// Counts the typing rules that a typing used. Override this if deriving is slow.
    fn cover(&self, program: &Self::Program, typing: &Self::Typing, trial: &mut Trial) {
        if let Ok(derivation) = self.derive(program, typing) {
            derivation.nodes().for_each(|node| trial.fired(node.rule));
        }
    }

    /// What `check` reports besides the type.
    fn facts(&self, _program: &Self::Program, _typing: &Self::Typing) -> Vec<Fact> {
        Vec::new()
    }

    /// Refuses to replay a well-typed program on which nothing could be tested.
    fn admit(&self, _program: &Self::Program, _typing: &Self::Typing) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Graphviz DOT for `check --graph`. Draw a rejected program too where that explains it.
    fn graph(&self, _program: &Self::Program) -> Result<String, Diagnostic> {
        Err(Diagnostic::usage(format!("`check` has no graph to draw for {}", Self::ABOUT.id)))
    }

    /// Compiles the program, or shows the intermediate `stage`.
    fn compile(
        &self,
        _program: &Self::Program,
        _stage: Option<&str>,
    ) -> Result<Compiled, Diagnostic> {
        Err(Diagnostic::usage(format!("{} has no compiler", Self::ABOUT.id)))
    }

    /// Appends the other files of a program to its entry file, before it is parsed.
    fn gather(_source: &mut Source, _folder: &dyn Folder) -> Result<(), Diagnostic> {
        Ok(())
    }
}

/// The names and source of a calculus.
#[derive(Clone, Copy, Debug)]
pub struct About {
    /// What users type, such as `lambda-vl`.
    pub id: &'static str,
    /// What it is, in a few words.
    pub title: &'static str,
    /// The extensions of its files, without the dot, the usual one first.
    pub extensions: &'static [&'static str],
    /// The paper: authors, title, venue and year.
    pub citation: &'static str,
    /// The finite sets of labels, constants and annotations that [`Calculus::enumerate`] covers.
    pub universe: &'static str,
}

/// Whether a generated program may have free variables. A calculus without them ignores this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    /// No assumptions.
    Closed,
    /// Some assumptions.
    Open,
}

/// The paper's rules, or the nearest ones under which its theorems hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RuleSet {
    /// As printed.
    Published,
    /// With the smallest changes that make the theorems hold.
    #[default]
    Repaired,
}

impl RuleSet {
    /// Both rule sets.
    pub const ALL: [RuleSet; 2] = [RuleSet::Published, RuleSet::Repaired];

    /// The name that users type.
    pub fn name(self) -> &'static str {
        match self {
            RuleSet::Published => "published",
            RuleSet::Repaired => "repaired",
        }
    }
}

impl Display for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A rule set, with at most one fault planted in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules<F> {
    /// The rule set.
    pub set: RuleSet,
    /// The planted fault.
    pub fault: Option<F>,
}

impl<F: Copy + Eq> Rules<F> {
    /// The rules as printed.
    pub const PUBLISHED: Rules<F> = Rules { set: RuleSet::Published, fault: None };

    /// The repaired rules.
    pub const REPAIRED: Rules<F> = Rules { set: RuleSet::Repaired, fault: None };

    /// Whether `fault` is the one planted.
    #[inline]
    pub fn planted(self, fault: F) -> bool {
        self.fault == Some(fault)
    }

    /// Whether the repairs are in force.
    #[inline]
    pub fn repaired(self) -> bool {
        self.set == RuleSet::Repaired
    }
}

/// Something that a command reports for one calculus only, such as a function's usage aspects.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fact {
    /// The field that holds it in JSON.
    pub key: &'static str,
    /// The value of that field.
    pub json: serde_json::Value,
    /// The lines that state it to a person, or nothing.
    pub text: String,
}

impl Fact {
    /// A fact for scripts and for people.
    ///
    /// # Panics
    ///
    /// If `data` has no JSON form, as a map with compound keys has none.
    pub fn new(key: &'static str, data: impl Serialize, text: impl Display) -> Fact {
        let json = serde_json::to_value(data).expect("a fact has a JSON form");
        Fact { key, json, text: text.to_string() }
    }
}

/// What a compiler gives.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The target program, or the stage asked for.
    pub text: String,
    /// What else it found out.
    pub facts: Vec<Fact>,
}
