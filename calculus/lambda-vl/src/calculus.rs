//! λVL as the harness sees it.

use kit::{Diagnostic, Fuel};
use properties::{
    About, Calculus, Choices, Context, Erratum, Property, Refocus, Rules, SmallStep, Stepped,
    Strategy, Workload,
};

use crate::machine::{self, Call};
use crate::{
    Derivation, Fault, Judgment, LambdaVl, Program, Rule, Type, TypeError, generate, saturate,
    theorems, workloads,
};

impl Calculus for LambdaVl {
    const ABOUT: About = About {
        id: "lambda-vl",
        title: "λVL, a linear λ-calculus with versioned values",
        extensions: &["lvl"],
        citation: "Yudai Tanabe, A Programming Language with Versions, doctoral thesis, \
                   Tokyo Institute of Technology, 2023, chapter 4 and appendix A",
        universe: generate::UNIVERSE,
    };

    type Program = Program;
    type Type = Type;
    type Typing = Type;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> LambdaVl {
        LambdaVl(rules)
    }

    fn parse_type(text: &str) -> Result<Type, Diagnostic> {
        text.parse()
    }

    fn check(&self, program: &Program) -> Result<Type, TypeError> {
        self.infer(program)
    }

    fn check_against(&self, program: &Program, expected: &Type) -> Result<Type, TypeError> {
        self.has_type(program, expected).map(|()| expected.clone())
    }

    fn type_of(type_: &Type) -> Type {
        type_.clone()
    }

    fn derive(&self, program: &Program, type_: &Type) -> Result<Derivation, Diagnostic> {
        self.derivation(program, type_)
    }

    fn generate(choices: &mut Choices, context: Context) -> Option<Program> {
        generate::program(choices, context)
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
        generate::enumerate(choices, nodes)
    }

    fn properties() -> Vec<Property<LambdaVl>> {
        theorems::properties()
    }

    fn errata() -> Vec<Erratum> {
        theorems::errata()
    }

    fn strategies() -> Vec<Strategy<LambdaVl>> {
        vec![
            Strategy::small_step(),
            Strategy::<Self>::new("by-name", "an environment machine", |c, program, run| {
                Ok(machine::run(*c, Call::ByName, &program.term, &mut run.fuel)?.to_string())
            }),
            Strategy::<Self>::new(
                "by-need",
                "the machine, reusing a value when the same versions are pending",
                |c, program, run| {
                    Ok(machine::run(*c, Call::ByNeed, &program.term, &mut run.fuel)?.to_string())
                },
            ),
            Strategy::<Self>::new(
                "saturation",
                "equality saturation, on terms in evaluation position",
                |c, program, run| Ok(saturate::run(*c, &program.term, &mut run.fuel)?.to_string()),
            ),
        ]
    }

    fn workloads() -> Vec<Workload> {
        workloads::ALL.to_vec()
    }
}

impl SmallStep for LambdaVl {
    fn step(&self, program: &Program) -> Stepped<Rule, Program> {
        let step = self.evaluate(&program.term.erased())?;
        Ok(step.map(|step| step.within(|next| program.with_term(next))))
    }

    fn is_closed(program: &Program) -> bool {
        program.assumptions.is_empty()
    }

    fn finish(&self, program: &Program, fuel: &mut Fuel) -> Result<Program, Diagnostic> {
        Ok(program.with_term(self.refocused(program.term.erased(), fuel)?))
    }

    fn value(&self, finished: &Program) -> Result<String, Diagnostic> {
        Ok(finished.term.erased().to_string())
    }
}
