//! Type and version inference for one recursive group (section 5.5).
//!
//! Types are solved as inference goes, by [`Unifier`]. Versions are only collected, as
//! [`Constraints`].

mod context;
mod locals;
mod patterns;
mod terms;
mod unify;

use std::borrow::Cow;

use kit::{Premise, Span};
use rustc_hash::FxHashMap;

use self::context::Context;
pub(crate) use self::locals::Locals;
pub(crate) use self::unify::{Failure, TypeId, Unifier};
use crate::bundle::Bundles;
use crate::constraints::{Constraints, Region};
use crate::derivation::{Derivation, Judgment, Subject};
use crate::error::{Problem, TypeError};
use crate::faults::Rules;
use crate::mini::{Former, Graded, Namer, Program, Resource};
use crate::rule::Rule;

type Inferred<T> = Result<T, TypeError>;

/// The state of inference. It is used for one group after another, to keep its allocations.
pub(crate) struct Inference<'a> {
    rules: Rules,
    program: &'a Program,
    /// The types of the groups that are done.
    pub(crate) bundles: Cow<'a, Bundles>,
    pub(crate) unifier: Unifier,
    context: Context,
    constraints: Constraints,
    /// The `[A]r` assumed for each definition of the group.
    members: FxHashMap<usize, (TypeId, Resource)>,
    /// The regions so far, and the one that the present term is in.
    regions: u32,
    region: Region,
    /// Each rule applied, after its premises, if a derivation is wanted.
    steps: Option<Vec<Step>>,
}

struct Step {
    rule: Rule,
    subject: Subject,
    type_: TypeId,
    resource: Option<Resource>,
    /// The steps that came before its first premise.
    start: usize,
}

impl<'a> Inference<'a> {
    pub(crate) fn new(rules: Rules, program: &'a Program, bundles: Cow<'a, Bundles>) -> Self {
        let (context, constraints, members, region) = Default::default();
        let unifier = Unifier::new(rules);
        Inference {
            rules,
            program,
            bundles,
            unifier,
            context,
            constraints,
            members,
            regions: 0,
            region,
            steps: None,
        }
    }

    /// ```text
    /// Γ, f̄ : [Ā]r̄ ⊢ [tᵢ] ⇒ Bᵢ    Bᵢ ∼ □rᵢ Aᵢ
    /// ────────────────────────────────────── (T-GROUP)
    ///        Γ ⊢ f̄ = [t̄] ⇒ □r̄ Ā
    /// ```
    pub(crate) fn group(&mut self, group: usize) -> Inferred<Constraints> {
        let members = &self.program.groups[group];
        self.unifier.clear();
        self.members.clear();
        self.regions = members.len() as u32;
        let mut types = Vec::with_capacity(members.len());
        for &member in members {
            let (a, r) = (self.unifier.variable(), self.unifier.resource());
            self.members.insert(member, (a, r));
            types.push(self.unifier.form(Former::Box(r), &[a]));
        }
        for ((&member, &assumed), number) in members.iter().zip(&types).zip(0..) {
            let definition = &self.program.definitions[member];
            self.region = Region(number);
            let b = self.term(&definition.body)?;
            self.expect(Rule::Group, "B ∼ □r A", definition.span, b, assumed)?;
        }
        self.unifier.coverage.count(Rule::Group);
        self.context.clear();
        let mut constraints = std::mem::take(&mut self.constraints);
        constraints.resources = self.unifier.resources();
        constraints.has_unversion = self.regions as usize > members.len();
        constraints.types =
            types.iter().map(|&it| self.unifier.resolve(it)).collect::<Inferred<_>>()?;
        constraints.normalise(|r| self.unifier.representative(r));
        Ok(constraints)
    }

    /// The derivation for a group, with the resources that [`Inference::group`] gives it.
    pub(crate) fn derive(&mut self, group: usize) -> Inferred<Derivation> {
        self.steps = Some(Vec::new());
        let types = self.group(group)?.types;
        // Each derivation, with the number of steps before it.
        let mut done: Vec<(usize, Derivation)> = Vec::new();
        for Step { rule, subject, type_, resource, start } in self.steps.take().unwrap_or_default()
        {
            let premises = done.split_off(done.partition_point(|(before, _)| *before < start));
            let premises = Vec::from_iter(premises.into_iter().map(|(_, premise)| premise));
            let resource = resource.map(|r| self.unifier.representative(r));
            let judgment = Judgment { subject, type_: self.unifier.resolve(type_)?, resource };
            done.push((start, Derivation::by(rule, judgment, premises)));
        }
        let file = self.program.path(self.program.groups[group][0]);
        let names = self.program.groups[group].iter().map(|&it| self.program.definitions[it].name);
        let (subject, type_) =
            (Subject::Group(names.collect(), file), Graded::Formed(Former::Tuple, types));
        let premises = Vec::from_iter(done.into_iter().map(|(_, premise)| premise));
        Ok(Derivation::by(Rule::Group, Judgment { subject, type_, resource: None }, premises))
    }

    fn steps_so_far(&self) -> usize {
        self.steps.as_ref().map_or(0, Vec::len)
    }

    /// Notes that `rule` was applied to the premises since `start`.
    fn conclude(
        &mut self,
        start: usize,
        rule: Rule,
        subject: impl FnOnce() -> Subject,
        (type_, resource): (TypeId, Option<Resource>),
    ) {
        self.unifier.coverage.count(rule);
        if let Some(steps) = &mut self.steps {
            steps.push(Step { rule, subject: subject(), type_, resource, start });
        }
    }

    /// The premise `found ∼ expected` of a rule.
    fn expect(
        &mut self,
        rule: Rule,
        asks: &'static str,
        span: Span,
        found: TypeId,
        expected: TypeId,
    ) -> Inferred<()> {
        let infinite = match self.unifier.unify(found, expected) {
            Ok(()) => return Ok(()),
            Err(Failure::Limit(limit)) => return Err(limit),
            Err(failure) => matches!(failure, Failure::Infinite),
        };
        let mut namer = Namer::default();
        let expected = namer.erase(&self.unifier.resolve(expected)?);
        let found = namer.erase(&self.unifier.resolve(found)?);
        Err(Problem::Mismatch { premise: Premise::of(rule, asks), found, expected, infinite }
            .at(span))
    }
}
