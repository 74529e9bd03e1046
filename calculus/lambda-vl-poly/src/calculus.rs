//! Polymorphic λVL as the harness sees it.

use kit::{Diagnostic, Fuel};
use lambda_vl::shared::machine::Call;
use properties::{
    About, Calculus, Choices, Context, Erratum, Evaluation, Property, Refocus, Rules, SmallStep,
    Stepped, Strategy, Trial, Workload,
};

use crate::step::Among;
use crate::typing::Scene;
use crate::{
    Derivation, Fault, Judgment, LambdaVlPoly, Program, Rule, Scheme, TypeError, generate,
    theorems, workloads,
};

impl Calculus for LambdaVlPoly {
    const ABOUT: About = About {
        id: "lambda-vl-poly",
        title: "λVL with type and version polymorphism",
        extensions: &["plvl"],
        citation: "Yudai Tanabe, 版を扱えるプログラミング言語 λVL への型・版多相性の導入の研究 \
                   (on adding type and version polymorphism to λVL), master's thesis, \
                   Tokyo Institute of Technology, 2020, chapter 4 and appendix A",
        universe: generate::UNIVERSE,
    };

    type Program = Program;
    type Type = Scheme;
    type Typing = Scheme;
    type Judgment = Judgment;
    type Rule = Rule;
    type Fault = Fault;
    type Error = TypeError;

    fn new(rules: Rules<Fault>) -> LambdaVlPoly {
        let shared = Rules { set: rules.set, fault: rules.fault.and_then(Fault::shared) };
        LambdaVlPoly { rules, shared: Calculus::new(shared) }
    }

    fn parse_type(text: &str) -> Result<Scheme, Diagnostic> {
        text.parse()
    }

    fn check(&self, program: &Program) -> Result<Scheme, TypeError> {
        self.signature(program)
    }

    fn check_against(&self, program: &Program, expected: &Scheme) -> Result<Scheme, TypeError> {
        self.has_type(program, expected).map(|()| expected.clone())
    }

    fn type_of(scheme: &Scheme) -> Scheme {
        scheme.clone()
    }

    fn derive(&self, program: &Program, _: &Scheme) -> Result<Derivation, Diagnostic> {
        self.derivation(program)
    }

    /// A derivation leaves its kinding premises out, so those of the signatures are counted here.
    fn cover(&self, program: &Program, _: &Scheme, trial: &mut Trial) {
        for Scheme { variables, body, .. } in program.definitions().map(|it| &it.scheme) {
            self.kind_type(variables, body, &mut |rule| trial.fired(rule)).ok();
        }
        if let Ok(derivation) = self.derivation(program) {
            derivation.nodes().for_each(|node| trial.fired(node.rule));
        }
    }

    fn generate(choices: &mut Choices, context: Context) -> Option<Program> {
        generate::program(choices, context)
    }

    fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
        generate::enumerate(choices, nodes)
    }

    fn properties() -> Vec<Property<LambdaVlPoly>> {
        theorems::properties()
    }

    fn errata() -> Vec<Erratum> {
        theorems::errata()
    }

    fn strategies() -> Vec<Strategy<LambdaVlPoly>> {
        vec![
            Strategy::small_step(),
            Strategy::new(
                "by-name",
                "λVL's environment machine, on a translation",
                |c, it, run| on_machine(*c, Call::ByName, it, run),
            ),
            Strategy::new("by-need", "the same, reusing values where it can", |c, it, run| {
                on_machine(*c, Call::ByNeed, it, run)
            }),
        ]
    }

    fn workloads() -> Vec<Workload> {
        workloads::ALL.to_vec()
    }
}

fn on_machine(
    calculus: LambdaVlPoly,
    call: Call,
    program: &Program,
    run: &mut Evaluation,
) -> Result<String, Diagnostic> {
    if !calculus.rules.repaired() {
        let message =
            "the machine evaluates the argument of a box pattern, as only the repaired rules do";
        return Err(
            Diagnostic::usage(message).note("`--strategy small-step` runs the published ones")
        );
    }
    Ok(calculus.run_machine(call, program, &mut run.fuel)?.to_string())
}

impl SmallStep for LambdaVlPoly {
    fn step(&self, program: &Program) -> Stepped<Rule, Program> {
        let step = self.evaluate(program, &program.main().term().erased())?;
        Ok(step.map(|step| step.within(|next| program.with_main(next))))
    }

    /// A step changes `main`'s term and nothing else.
    fn keeps_type(&self, reduct: &Program, _: &Scheme) -> Result<(), TypeError> {
        self.check_definition(Scene::of(reduct, reduct.main()), reduct.main())
    }

    fn finish(&self, program: &Program, fuel: &mut Fuel) -> Result<Program, Diagnostic> {
        let among = Among { rules: *self, program };
        Ok(program.with_main(among.refocused(program.main().term().erased(), fuel)?))
    }

    fn value(&self, finished: &Program) -> Result<String, Diagnostic> {
        Ok(finished.main().term().erased().to_string())
    }
}
