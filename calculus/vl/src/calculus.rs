//! What the harness and the command see.

use std::fmt::Display;

use kit::print::{bounded, brief, joined};
use kit::{Diagnostic, Folder, Source};
use properties::{
    About, Calculus, Choices, Compiled, Context, Erratum, Evaluation, Fact, Input, Property,
    Strategy, Trial, Workload,
};
use serde_json::{Map, Value};

use crate::analysis::Analysis;
use crate::check::Typing;
use crate::derivation::{Derivation, Judgment};
use crate::error::TypeError;
use crate::faults::{Fault, Rules};
use crate::generate::{self, Purity};
use crate::halt::Halt;
use crate::print::enumeration;
use crate::rule::Rule;
use crate::specialise::Specialised;
use crate::syntax::Project;
use crate::types::Type;
use crate::{emit, gather, machine, names, plain, theorems, workloads};

/// The most text that a stage may come to.
const STAGE_BYTES: usize = 256 << 20;

/// One variant of the rules. The default is the repaired one, with no fault planted.
#[derive(Clone, Copy, Debug)]
pub struct Vl {
    pub(crate) rules: Rules,
}

impl Default for Vl {
    fn default() -> Vl {
        Vl { rules: Rules::REPAIRED }
    }
}

impl Calculus for Vl {
    const ABOUT: About = About {
        id: "vl",
        title: "the VL language, compiled through VLMini",
        extensions: &["hs", "vl"],
        citation: "Yudai Tanabe, A Programming Language with Versions, doctoral thesis, \
                   Tokyo Institute of Technology, 2023, chapters 5 and 6",
        universe: generate::UNIVERSE,
    };
    const SIZE: usize = 60;
    const FUEL: u64 = 1_000;

    type Program = Project;
    type Type = Type;
    type Typing = Typing;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules) -> Vl {
        Vl { rules }
    }

    fn parse_type(text: &str) -> Result<Type, Diagnostic> {
        text.parse()
    }

    fn check(&self, project: &Project) -> Result<Typing, TypeError> {
        Typing::infer(self.rules, project)
    }

    fn check_against(&self, project: &Project, expected: &Type) -> Result<Typing, TypeError> {
        let typing = self.check(project)?;
        typing.has_type(expected).map(|()| typing)
    }

    fn type_of(typing: &Typing) -> Type {
        typing.main_type().clone()
    }

    fn derive(&self, _: &Project, typing: &Typing) -> Result<Derivation, Diagnostic> {
        Ok(typing.derivation()?)
    }

    fn generate(choices: &mut Choices, _: Context) -> Option<Project> {
        generate::project(choices, Purity::Mixed)
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Project> {
        generate::enumerate(choices, nodes)
    }

    fn properties() -> Vec<Property<Vl>> {
        theorems::properties()
    }

    fn strategies() -> Vec<Strategy<Vl>> {
        vec![
            Strategy::new("lazy", "a call-by-need machine, on the specialised program", Vl::lazy),
            Strategy::new(
                "natural",
                "a call-by-need natural semantics, on the output's text",
                Vl::natural,
            ),
        ]
    }

    fn errata() -> Vec<Erratum> {
        theorems::ERRATA.into()
    }

    fn workloads() -> Vec<Workload> {
        workloads::ALL.into()
    }

    fn cover(&self, _: &Project, typing: &Typing, trial: &mut Trial) {
        typing.analysis.coverage.report(trial);
        trial.fired(Rule::Program);
    }

    fn facts(&self, _: &Project, typing: &Typing) -> Vec<Fact> {
        let versions = typing.versions();
        let json = versions.iter().map(|(module, all)| {
            (module.to_string(), Value::from_iter(all.iter().map(ToString::to_string)))
        });
        let lines =
            versions.iter().map(|(module, all)| format!("uses {module} {}", enumeration(all)));
        vec![Fact::new("versions", Map::from_iter(json), joined(lines, "\n"))]
    }

    fn compile(&self, project: &Project, stage: Option<&str>) -> Result<Compiled, Diagnostic> {
        let analysis = || Analysis::new(self.rules, names::resolve(self.rules, project)?, None);
        let text = match stage {
            None | Some("haskell") => {
                let typing = self.check(project)?;
                return Ok(Compiled {
                    text: typing.haskell()?,
                    facts: self.facts(project, &typing),
                });
            }
            Some("vlmini") => stage_text(emit::vlmini(&analysis()?))?,
            Some("constraints") => stage_text(emit::constraints(&analysis()?))?,
            Some("smtlib") => stage_text(emit::smtlib(&analysis()?))?,
            Some(other) => {
                return Err(Diagnostic::usage(format!("there is no stage `{}`", brief(other)))
                    .note("the stages are vlmini, constraints, smtlib and haskell"));
            }
        };
        Ok(Compiled { text, facts: Vec::new() })
    }

    fn gather(source: &mut Source, folder: &dyn Folder) -> Result<(), Diagnostic> {
        gather::gather(source, folder)
    }
}

fn stage_text(stage: impl Display) -> Result<String, Diagnostic> {
    let too_long =
        |_| Diagnostic::limit(format!("the stage is longer than {} MiB", STAGE_BYTES >> 20));
    bounded(stage, STAGE_BYTES).map_err(too_long)
}

impl Vl {
    fn lazy(&self, project: &Project, run: &mut Evaluation) -> Result<String, Diagnostic> {
        self.evaluate(project, run, |output, run| {
            run.start = run.tracing.then(|| output.definition(0).name.to_string());
            machine::run(self.rules, output, |rule, term| {
                run.fuel.tick()?;
                run.record(kit::Named::name(rule), term)
            })
        })
    }

    fn natural(&self, project: &Project, run: &mut Evaluation) -> Result<String, Diagnostic> {
        self.evaluate(project, run, |output, run| {
            plain::evaluate(&output.project(), &plain::Choice::new(), &mut run.fuel)
        })
    }

    /// Without the checker there are no picks, so the files run plainly, at their newest versions.
    fn evaluate(
        &self,
        project: &Project,
        run: &mut Evaluation,
        strategy: impl FnOnce(&Specialised, &mut Evaluation) -> Result<String, Halt>,
    ) -> Result<String, Diagnostic> {
        if run.unchecked {
            return plain::evaluate(project, &project.newest(), &mut run.fuel)
                .map_err(Halt::diagnostic);
        }
        let typing = self.check(project)?;
        typing.printable()?;
        strategy(&Specialised::new(&typing), run).map_err(Halt::diagnostic)
    }
}

impl Input for Project {
    fn parse(text: &str) -> Result<Project, Diagnostic> {
        text.parse()
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.expressions().count()
    }

    fn shrinks(&self) -> Vec<Project> {
        generate::shrinks(self)
    }

    fn perturb(&self, choices: &mut Choices) -> Option<Project> {
        generate::perturb(self, choices)
    }
}
