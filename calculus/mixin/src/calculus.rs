//! MM as the harness sees it.

use kit::Diagnostic;
use properties::{
    About, Calculus, Choices, Context, Erratum, Property, Rules, SmallStep, Stepped, Strategy,
    Trial, Workload,
};

use crate::{
    Derivation, Fault, Judgment, Mm, Program, Rule, Term, Type, TypeError, answer, generate,
    theorems, workloads,
};

impl Calculus for Mm {
    const ABOUT: About = About {
        id: "mixin",
        title: "MM, a calculus of call-by-value mixin modules",
        extensions: &["mix"],
        citation: "Tom Hirschowitz, Xavier Leroy and Joe B. Wells, A reduction semantics for \
                   call-by-value mixin modules, INRIA research report 4682, 2002",
        universe: generate::UNIVERSE,
    };

    const SIZE: usize = 32;

    type Program = Program;
    type Type = Type;
    type Typing = Type;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> Mm {
        Mm(rules)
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

    fn derive(&self, program: &Program, _: &Type) -> Result<Derivation, Diagnostic> {
        self.derivation(program)
    }

    /// The rules are directed by the syntax, so this needs no derivation.
    fn cover(&self, program: &Program, _: &Type, trial: &mut Trial) {
        fn visit(term: &Term, trial: &mut Trial) {
            trial.fired(Rule::typing(term.form()));
            term.form().each_child(|child| visit(child, trial));
        }
        visit(&program.term, trial);
    }

    fn graph(&self, program: &Program) -> Result<String, Diagnostic> {
        self.dot(program)
    }

    fn generate(choices: &mut Choices, context: Context) -> Option<Program> {
        generate::program(choices, context)
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
        generate::enumerate(choices, nodes)
    }

    fn properties() -> Vec<Property<Mm>> {
        theorems::properties()
    }

    fn errata() -> Vec<Erratum> {
        theorems::errata()
    }

    fn strategies() -> Vec<Strategy<Mm>> {
        let about = "an environment machine, which links mixins without copying them";
        let machine = Strategy::new("machine", about, |rules: &Mm, program, run| {
            rules.evaluate(program, &mut run.fuel)
        });
        vec![Strategy::small_step(), machine]
    }

    fn workloads() -> Vec<Workload> {
        workloads::ALL.to_vec()
    }
}

impl SmallStep for Mm {
    fn step(&self, program: &Program) -> Stepped<Rule, Program> {
        let step = self.reduce_once(&program.term)?;
        Ok(step.map(|step| step.within(|next| program.with_term(next))))
    }

    fn keeps_type(&self, reduct: &Program, type_: &Type) -> Result<(), TypeError> {
        self.has_type(reduct, type_)
    }

    fn is_closed(program: &Program) -> bool {
        program.assumptions.is_empty()
    }

    fn value(&self, finished: &Program) -> Result<String, Diagnostic> {
        answer::of_term(&finished.term)
    }
}
