//! The checker from end to end, and what it knows of a project that it accepts.

use std::collections::{BTreeMap, BTreeSet};

use kit::{Diagnostic, Fuel, Name};

use crate::analysis::Analysis;
use crate::duplicate::{self, Sharing};
use crate::error::{Problem, TypeError, Work};
use crate::faults::Rules;
use crate::halt::Halt;
use crate::mini::Program;
use crate::solve::{Instances, Solution, System, Unsolved};
use crate::specialise::Specialised;
use crate::syntax::{Project, Version};
use crate::types::Type;
use crate::{haskell, machine, names};

/// The types of a project, and the version that each occurrence takes.
#[derive(Debug)]
pub struct Typing {
    pub(crate) analysis: Analysis,
    pub(crate) instances: Instances,
    pub(crate) solution: Solution,
}

impl Typing {
    pub(crate) fn infer(rules: Rules, project: &Project) -> Result<Typing, TypeError> {
        Typing::of(rules, names::resolve(rules, project)?)
    }

    /// The repair comes second because duplication can change a value: in figure 6.8, left, the
    /// two uses of `a` could both take the newest version.
    pub(crate) fn of(rules: Rules, program: Program) -> Result<Typing, TypeError> {
        let analysis = Analysis::new(rules, program, None)?;
        let instances = Instances::shared(&analysis);
        let (system, mut work) = (System::new(&analysis, &instances), Work::new());
        match system.newest(&mut work) {
            Ok(solution) => Ok(Typing { analysis, instances, solution }),
            Err(Unsolved::Conflict(_)) if rules.repaired() => {
                duplicate::solve(&analysis, Sharing::Alike)
            }
            Err(unsolved) => Err(unsolved.error(system)),
        }
    }

    /// The type of `main`.
    pub fn main_type(&self) -> &Type {
        &self.analysis.main().type_
    }

    /// Whether the project needs version polymorphism, so that the published rules refuse it.
    pub fn is_polymorphic(&self) -> bool {
        !self.instances.are_shared()
    }

    /// The versions of each module that `main` draws on.
    pub fn versions(&self) -> BTreeMap<Name, BTreeSet<Version>> {
        Specialised::new(self).versions()
    }

    /// Evaluates `main` lazily, and prints it as Haskell's `show` would.
    pub fn run(&self, mut fuel: Fuel) -> Result<String, Diagnostic> {
        self.printable()?;
        machine::run(self.analysis.rules, &Specialised::new(self), |_, _| fuel.tick())
            .map_err(Halt::diagnostic)
    }

    /// A Haskell module whose `main` prints what [`Typing::run`] gives.
    pub fn haskell(&self) -> Result<String, Diagnostic> {
        self.printable()?;
        haskell::module(&Specialised::new(self), self.main_type())
    }

    pub(crate) fn system(&self) -> System<'_> {
        System::new(&self.analysis, &self.instances)
    }

    /// Fails unless `main` has this type.
    pub(crate) fn has_type(&self, expected: &Type) -> Result<(), TypeError> {
        if expected.is_instance_of(self.main_type()) {
            return Ok(());
        }
        let main = &self.analysis.program.definitions[self.analysis.program.main];
        let (inferred, stated) = (self.main_type().clone(), expected.clone());
        Err(Problem::Signature { name: main.name, inferred, stated }.at(main.span))
    }

    /// Fails unless the value of `main` can be printed.
    pub(crate) fn printable(&self) -> Result<(), Diagnostic> {
        if self.main_type().is_data() {
            return Ok(());
        }
        let (program, type_) = (&self.analysis.program, kit::print::brief(self.main_type()));
        let message = format!("`main` has type {type_}, and a function cannot be printed");
        Err(Diagnostic::ill_typed(message).at(program.definitions[program.main].span))
    }
}
