//! What the harness and the command see.

use kit::print::joined;
use kit::{Diagnostic, Span};
use properties::{
    About, Calculus, Choices, Context, Erratum, Fact, Input, Property, Strategy, Trial, Workload,
};
use serde_json::{Map, Value};

use crate::derivation::{Derivation, Judgment, signature};
use crate::error::{Problem, TypeError};
use crate::faults::{Fault, Rules};
use crate::generate::{self, Sharing};
use crate::rule::Rule;
use crate::syntax::Program;
use crate::types::Type;
use crate::typing::Typing;
use crate::{strategies, theorems, workloads};

/// One variant of the rules. The default is the repaired one, with no fault planted.
#[derive(Clone, Copy, Debug)]
pub struct Uapl {
    pub(crate) rules: Rules,
}

impl Default for Uapl {
    fn default() -> Uapl {
        Uapl { rules: Rules::REPAIRED }
    }
}

impl Uapl {
    /// Evaluates the `run` line in place, by figure 1, and prints what the result represents.
    ///
    /// Only plain types are checked, so a program that [`Calculus::check`] refuses may go wrong.
    pub fn run(&self, program: &Program, fuel: kit::Fuel) -> Result<String, Diagnostic> {
        strategies::in_place(self.rules, program, &mut properties::Evaluation::new(fuel))
    }

    /// Prints the denotation of the `run` line.
    pub fn denote(&self, program: &Program, fuel: kit::Fuel) -> Result<String, Diagnostic> {
        strategies::denotational(self.rules, program, &mut properties::Evaluation::new(fuel))
    }
}

impl Calculus for Uapl {
    const ABOUT: About = About {
        id: "uapl",
        title: "LFPL with usage aspects",
        extensions: &["uapl"],
        citation: "Michal Konečný, Typing with Conditions and Guarantees in LFPL, LFCS Edinburgh, 2002",
        universe: generate::UNIVERSE,
    };
    const FUEL: u64 = 1_000;

    type Program = Program;
    type Type = Type;
    type Typing = Typing;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules) -> Uapl {
        Uapl { rules }
    }

    fn parse_type(text: &str) -> Result<Type, Diagnostic> {
        text.parse()
    }

    fn check(&self, program: &Program) -> Result<Typing, TypeError> {
        Typing::infer(self.rules, program)
    }

    fn check_against(&self, program: &Program, expected: &Type) -> Result<Typing, TypeError> {
        let typing = self.check(program)?;
        if typing.result() == expected {
            return Ok(typing);
        }
        let span = program.definitions.get(typing.main()).map_or(Span::NONE, |main| main.span);
        Err(Problem::Result { found: typing.result().clone(), wanted: expected.clone() }.at(span))
    }

    fn type_of(typing: &Typing) -> Type {
        typing.result().clone()
    }

    fn derive(&self, _: &Program, typing: &Typing) -> Result<Derivation, Diagnostic> {
        typing.derivation()
    }

    fn generate(choices: &mut Choices, _: Context) -> Option<Program> {
        generate::program(choices, Sharing::Repaired)
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
        generate::enumerate(choices, nodes)
    }

    fn properties() -> Vec<Property<Uapl>> {
        theorems::properties()
    }

    fn strategies() -> Vec<Strategy<Uapl>> {
        vec![
            Strategy::new(
                "in-place",
                "figure 1: cons overwrites a cell",
                |uapl: &Uapl, program, run| strategies::in_place(uapl.rules, program, run),
            ),
            Strategy::new(
                "denotational",
                "pure values, and no heap",
                |uapl: &Uapl, program, run| strategies::denotational(uapl.rules, program, run),
            ),
        ]
    }

    fn errata() -> Vec<Erratum> {
        theorems::ERRATA.into()
    }

    fn workloads() -> Vec<Workload> {
        workloads::ALL.into()
    }

    fn cover(&self, _: &Program, typing: &Typing, trial: &mut Trial) {
        if typing.visit(|instance| trial.fired(instance.rule)).is_ok() {
            trial.fired(Rule::Program);
        }
    }

    fn facts(&self, _: &Program, typing: &Typing) -> Vec<Fact> {
        std::iter::once(aspects(typing)).chain(linearity(typing)).collect()
    }

    fn admit(&self, program: &Program, typing: &Typing) -> Result<(), Diagnostic> {
        theorems::admit(program, typing)
    }
}

fn aspects(typing: &Typing) -> Fact {
    let functions = typing.code.functions.iter().zip(&typing.signatures);
    let json = functions.clone().map(|(function, aspects)| {
        (function.name.to_string(), Value::from_iter(aspects.iter().map(|i| i.number())))
    });
    let lines = functions.map(|(function, aspects)| signature(&typing.code, function, aspects));
    Fact::new("aspects", Map::from_iter(json), joined(lines, "\n"))
}

fn linearity(typing: &Typing) -> Option<Fact> {
    let reuses = typing.reuses().ok()?;
    let each = reuses.iter().map(|it| format!("`{}` uses `{}` twice", it.function, it.variable));
    let text = match reuses.is_empty() {
        true => "typable in linear LFPL".to_owned(),
        false => format!("not typable in linear LFPL: {}", joined(each, "; ")),
    };
    Some(Fact::new("linear", reuses.is_empty(), text))
}

impl Input for Program {
    fn parse(text: &str) -> Result<Program, Diagnostic> {
        text.parse()
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.nodes()
    }

    fn shrinks(&self) -> Vec<Program> {
        generate::shrinks(self)
    }

    fn perturb(&self, choices: &mut Choices) -> Option<Program> {
        generate::perturb(self, choices)
    }
}
