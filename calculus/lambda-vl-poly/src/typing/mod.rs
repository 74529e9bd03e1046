//! Type checking, exact for section 4.3: a file is accepted just when it has a derivation.
//!
//! λVL's inference walks each definition, with the [`rules`] that are new here. The inequalities
//! that it gathers become [`bounds`] on [`grades`] with unknowns. Most are met by raising the
//! unknowns, and the rest by a [`search`]. From the solution, [`elaborate`] writes the derivation.

mod bounds;
mod elaborate;
mod error;
mod grades;
mod rules;
mod search;

use kit::{Diagnostic, Name, Span};
use lambda_vl::shared::typing::{Inference, Solution, Work};
use lambda_vl::{Binder, Context};
use semiring::Grade;

pub use self::error::TypeError;
use self::grades::Grades;
use self::rules::{Environment, Instance};
use crate::kinding::Sigma;
use crate::syntax::{
    Definition, Form, Normal, Program, Scheme, Substitution, Term, Type, unplaced,
};
use crate::{Derivation, LambdaVlPoly};

/// The work done so far on one file, which has one limit however many definitions it has.
#[derive(Clone, Copy, Default)]
struct Spent {
    on_types: Work,
    on_grades: usize,
}

/// What checking found out about a term that it accepts.
struct Solved {
    solution: Solution<Grades>,
    /// One for each name, left to right.
    instances: Vec<Instance>,
}

/// The `D; Σ` of a judgment.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(crate) program: &'a Program,
    /// How many of the program's definitions are in `D`.
    pub(crate) visible: usize,
    pub(crate) sigma: &'a Sigma,
}

impl<'a> Scene<'a> {
    /// The scene in which one of the program's definitions is checked.
    pub(crate) fn of(program: &'a Program, definition: &'a Definition) -> Scene<'a> {
        let visible = program.find(definition.name).map_or(0, |(position, _)| position);
        Scene { program, visible, sigma: &definition.scheme.variables }
    }

    /// The scheme that `D` gives to `name`.
    pub(crate) fn scheme(self, name: Name) -> Option<&'a Scheme> {
        let found = self.program.find(name).filter(|(position, _)| *position < self.visible);
        found.map(|(_, definition)| &definition.scheme)
    }
}

impl LambdaVlPoly {
    /// Checks each definition against its signature, and gives that of `main`.
    pub fn signature(self, program: &Program) -> Result<Scheme, TypeError> {
        let mut spent = Spent::default();
        for definition in program.definitions() {
            self.eqn(Scene::of(program, definition), definition, &mut spent)?;
        }
        Ok(program.main().scheme.clone())
    }

    /// Decides whether the program is well typed, and `scheme` is an instance of `main`'s.
    pub fn has_type(self, program: &Program, scheme: &Scheme) -> Result<(), TypeError> {
        let span = self.signature(program)?.span;
        let scene = Scene { program, visible: usize::MAX, sigma: &scheme.variables };
        // The scheme is not a part of the file, so no error may point into it.
        let (body, main) = (unplaced(&scheme.body), Form::Var(Program::MAIN).at(span));
        let mut inference = self.inference(scene, &main, Spent::default());
        let expected = rules::rigid(&mut inference, &body, Span::NONE)?;
        let found = inference.infer(&main)?;
        inference.require(error::instance(), span, expected, found)?;
        bounds::solve(inference, found, &mut Spent::default()).map(drop)
    }

    /// A derivation for the whole file.
    pub fn derivation(self, program: &Program) -> Result<Derivation, Diagnostic> {
        elaborate::file(self, program)
    }

    /// The derivation for one definition, taking the others as they are declared.
    pub(crate) fn equation(self, scene: Scene, it: &Definition) -> Result<Derivation, Diagnostic> {
        elaborate::equation(self, it, &self.eqn(scene, it, &mut Spent::default())?, &mut 0)
    }

    /// Checks one definition, taking the others as they are declared.
    pub(crate) fn check_definition(self, scene: Scene, it: &Definition) -> Result<(), TypeError> {
        self.eqn(scene, it, &mut Spent::default()).map(drop)
    }

    /// Decides `D; Σ; Γ ⊢ t : A`.
    pub(crate) fn derivable(
        self,
        scene: Scene,
        context: &Context<Normal, Grade>,
        term: &Term,
        type_: &Normal,
    ) -> Result<(), TypeError> {
        let mut inference = self.inference(scene, term, Spent::default());
        for (x, assumption) in context.entries() {
            let a = rules::known(&mut inference, assumption.type_());
            let r = assumption.grade().map(|r| inference.types.grades.exactly(r.clone()));
            inference.assume(Binder::from(*x), a, r);
        }
        let (expected, found) = (rules::known(&mut inference, type_), inference.infer(term)?);
        inference.require(error::signature(), term.span(), expected, found)?;
        for _ in context.entries() {
            inference.discharge(lambda_vl::Rule::Weak)?;
        }
        bounds::solve(inference, found, &mut Spent::default()).map(drop)
    }

    /// A substitution for the `flexible` variables that makes two types equal, as the checker
    /// finds one.
    pub(crate) fn unifier(
        self,
        flexible: &Sigma,
        types: [&Type; 2],
    ) -> Result<Substitution, TypeError> {
        let main =
            Definition::new(Program::MAIN, Scheme::new([], Type::Int), &[], Form::Int(0).into());
        let empty = Program::new(vec![main]).expect("it defines main");
        let scene = Scene::of(&empty, empty.main());
        let mut inference = self.inference(scene, empty.main().term(), Spent::default());
        let instance = Instance::fresh(&mut inference, flexible, Span::NONE);
        let [left, right] = types.map(|a| instance.apply(&mut inference, a));
        let (left, right) = (left?, right?);
        inference.require(error::instance(), Span::NONE, left, right)?;
        let Solved { solution, .. } = bounds::solve(inference, left, &mut Spent::default())?;
        Ok(instance.read(&solution.types, &mut solution.types.reader()).map_err(error::limit)?)
    }

    fn inference<'a>(self, scene: Scene<'a>, t: &Term, spent: Spent) -> Inference<Environment<'a>> {
        let mut inference = Inference::new(self.shared, Environment::new(self, scene), t.size());
        (inference.work, inference.types.grades.work) = (spent.on_types, spent.on_grades);
        inference
    }
}
