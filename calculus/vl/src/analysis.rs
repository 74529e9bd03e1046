//! Inference and bundling for a whole program, one module after another.

use std::borrow::Cow;

use crate::bundle::{Alternative, Bundle, Bundles};
use crate::constraints::{Atom, Bound, Occurrence};
use crate::derivation::Derivation;
use crate::error::{Problem, TypeError};
use crate::faults::{Fault, Rules};
use crate::mini::{Definition, Graded, Program};
use crate::rule::Coverage;
use crate::simplify::Template;
use crate::types::Type;
use crate::typing::Inference;

/// A program that is well typed, whether or not its constraints have a solution.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub(crate) rules: Rules,
    pub(crate) program: Program,
    /// For each group.
    pub(crate) templates: Vec<Template>,
    pub(crate) bundles: Bundles,
    pub(crate) coverage: Coverage,
}

impl Analysis {
    /// Analyses a program. If it is `earlier` with some bindings copied, it keeps those types.
    pub(crate) fn new(
        rules: Rules,
        program: Program,
        earlier: Option<&Bundles>,
    ) -> Result<Analysis, TypeError> {
        let inference = Inference::new(rules, &program, Cow::Owned(Bundles::new(&program)));
        let templates = Vec::with_capacity(program.groups.len());
        let mut pass = Pass { rules, program: &program, earlier, inference, templates };
        for module in program.modules.iter().rev() {
            module.groups.clone().try_for_each(|group| pass.group(group))?;
            module.exports.clone().try_for_each(|export| pass.export(export))?;
        }
        (pass.templates.len()..program.groups.len()).try_for_each(|group| pass.group(group))?;
        let Pass { inference: Inference { bundles, unifier, .. }, templates, .. } = pass;
        let (bundles, coverage) = (bundles.into_owned(), unifier.coverage);
        Ok(Analysis { rules, program, templates, bundles, coverage })
    }

    /// The derivation of each group in turn.
    pub(crate) fn derivations(&self) -> impl Iterator<Item = Result<Derivation, TypeError>> {
        let mut inference = Inference::new(self.rules, &self.program, Cow::Borrowed(&self.bundles));
        (0..self.templates.len()).map(move |group| inference.derive(group))
    }

    pub(crate) fn bundle(&self, occurrence: &Occurrence) -> &Bundle {
        self.bundles.of(occurrence.global.target)
    }

    /// The constraints of a group that hold whatever is picked.
    pub(crate) fn atoms(&self, group: usize) -> impl Iterator<Item = Atom> {
        let constraints = &self.templates[group].constraints;
        let flows = constraints.flows.iter().map(move |&(a, b)| Atom(a, Bound::Resource(group, b)));
        flows.chain(constraints.pins.iter().map(|&(r, pin)| Atom(r, Bound::Need(pin.need))))
    }

    /// The disjunction that an occurrence stands for.
    pub(crate) fn alternatives(&self, occurrence: &Occurrence) -> Vec<Vec<Atom>> {
        let conjunction = |it: &Alternative| {
            let pick = it.need.map(|need| Atom(occurrence.resources[0], Bound::Need(need)));
            let places = occurrence.resources.iter().zip(&it.resources);
            let links =
                places.filter_map(|(&r, &own)| Some(Atom(r, Bound::Resource(it.group, own?))));
            pick.into_iter().chain(links).collect()
        };
        self.bundle(occurrence).alternatives.iter().map(conjunction).collect()
    }

    /// `main`, as its own file sees it.
    pub(crate) fn main(&self) -> &Bundle {
        &self.bundles.own[self.program.main]
    }
}

struct Pass<'a> {
    rules: Rules,
    program: &'a Program,
    earlier: Option<&'a Bundles>,
    inference: Inference<'a>,
    templates: Vec<Template>,
}

impl Pass<'_> {
    fn group(&mut self, group: usize) -> Result<(), TypeError> {
        let constraints = self.inference.group(group)?;
        self.templates.push(Template::new(self.rules, constraints, &self.inference.bundles));
        let types = &self.templates[group].constraints.types;
        for (&member, inferred) in self.program.groups[group].iter().zip(types) {
            let type_ = match self.earlier {
                Some(earlier) => earlier.own[member].type_.clone(),
                None => generalised(self.rules, &self.program.definitions[member], inferred)?,
            };
            let bundle =
                Bundle::new(self.program, &self.templates, type_, [(member, None)].into_iter());
            self.inference.bundles.to_mut().own[member] = bundle;
        }
        Ok(())
    }

    fn export(&mut self, index: usize) -> Result<(), TypeError> {
        let Pass { rules, program, inference: Inference { bundles, unifier, .. }, .. } = self;
        let export = &program.exports[index];
        let type_ = bundles.common_type(*rules, program, export, unifier)?;
        let definitions =
            export.definitions.iter().map(|&it| (it, program.definitions[it].release));
        bundles.to_mut().imported.push(Bundle::new(program, &self.templates, type_, definitions));
        Ok(())
    }
}

/// The type that other groups see. A signature must be an instance of it, and replaces it.
fn generalised(
    rules: Rules,
    definition: &Definition,
    inferred: &Graded,
) -> Result<Type, TypeError> {
    let inferred = inferred.erased();
    let Some(signature) = &definition.signature else { return Ok(inferred) };
    let stated = signature.type_.clone();
    if stated.is_instance_of(&inferred) || rules.planted(Fault::SignatureBelieved) {
        return Ok(stated);
    }
    Err(Problem::Signature { name: definition.name, inferred, stated }.at(signature.span))
}
