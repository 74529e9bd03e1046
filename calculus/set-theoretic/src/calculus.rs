//! The calculus as the harness and the command see it.

use kit::{Derivation, Diagnostic, Fuel};
use properties::{
    About, Calculus, Choices, Erratum, Property, Refocus, Rules, SmallStep, Step, Stepped,
    Strategy, Trial, Workload,
};
use set_types::Type;

use crate::machine::{BigStep, Compiled, Machine, shown};
use crate::typing::{Context, Role, require};
use crate::{Fault, Judgment, Program, Rule, SetTheoretic, TypeError, Typing};
use crate::{generate, theorems, workloads};

impl Calculus for SetTheoretic {
    const ABOUT: About = About {
        id: "set-theoretic",
        title: "explicitly typed calculus with set-theoretic types",
        extensions: &["sett"],
        citation: "Giuseppe Castagna, Kim Nguyễn, Zhiwu Xu, Hyeonseung Im, Sergueï Lenglet and \
                   Luca Padovani. Polymorphic Functions with Set-Theoretic Types. Part 1: Syntax, \
                   Semantics, and Evaluation. POPL 2014.",
        universe: generate::UNIVERSE,
    };

    const FUEL: u64 = 150;

    type Program = Program;
    type Type = Type;
    type Typing = Typing;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> SetTheoretic {
        SetTheoretic(rules)
    }

    fn parse_type(text: &str) -> Result<Type, Diagnostic> {
        text.parse()
    }

    fn check(&self, program: &Program) -> Result<Typing, TypeError> {
        match program.resolve(*self) {
            (term, None) => self.infer(&Context::assuming(&program.assumptions), &term),
            (_, Some(error)) => Err(error),
        }
    }

    fn check_against(&self, program: &Program, expected: &Type) -> Result<Typing, TypeError> {
        let typing = self.check(program)?;
        require(&program.term(*self), &typing.ty, expected, || Role::Program)?;
        Ok(typing)
    }

    fn type_of(typing: &Typing) -> Type {
        typing.ty.simplified()
    }

    fn derive(
        &self,
        program: &Program,
        _: &Typing,
    ) -> Result<Derivation<Rule, Judgment>, Diagnostic> {
        Ok(self.derivation(&Context::assuming(&program.assumptions), &program.term(*self))?)
    }

    fn generate(choices: &mut Choices, context: properties::Context) -> Option<Program> {
        generate::program(choices, context)
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
        generate::enumerate(choices, nodes)
    }

    fn properties() -> Vec<Property<SetTheoretic>> {
        theorems::all()
    }

    fn strategies() -> Vec<Strategy<SetTheoretic>> {
        vec![
            Strategy::small_step(),
            Strategy::new(
                "big-step",
                "closures that hold their sets of substitutions (section 5.2)",
                |rules: &SetTheoretic, program: &Program, run| {
                    BigStep(*rules).show(&program.term(*rules), &mut run.fuel)
                },
            ),
            Strategy::new(
                "compiled",
                "closures whose sets are computed only by type tests (section 5.3)",
                |rules: &SetTheoretic, program: &Program, run| {
                    Compiled::new(*rules).show(&program.term(*rules), &mut run.fuel)
                },
            ),
        ]
    }

    fn errata() -> Vec<Erratum> {
        theorems::errata()
    }

    fn workloads() -> Vec<Workload> {
        workloads::all()
    }

    fn cover(&self, _: &Program, typing: &Typing, trial: &mut Trial) {
        typing.rules().for_each(|rule| trial.fired(rule));
    }
}

impl SmallStep for SetTheoretic {
    fn step(&self, program: &Program) -> Stepped<Rule, Program> {
        let term = program.term(*self);
        if term.is_value() {
            return Ok(None);
        }
        let step = self.reduce_once(&term)?;
        let next = program.with_resolved(step.next);
        Ok(Some(Step { rule: step.rule, redex: step.redex.span(), next }))
    }

    fn keeps_type(&self, reduct: &Program, typing: &Typing) -> Result<(), TypeError> {
        self.check_against(reduct, &typing.ty).map(drop)
    }

    fn is_closed(program: &Program) -> bool {
        program.assumptions.is_empty()
    }

    fn finish(&self, program: &Program, fuel: &mut Fuel) -> Result<Program, Diagnostic> {
        Ok(program.with_resolved(self.refocused(program.term(*self), fuel)?))
    }

    fn value(&self, finished: &Program) -> Result<String, Diagnostic> {
        shown(&finished.term(*self))
    }
}
