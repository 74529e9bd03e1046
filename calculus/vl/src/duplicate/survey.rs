//! Which local bindings need copies, and which uses can share one.
//!
//! Sharing a copy makes the needs of its arguments meet. That changes nothing where they meet
//! anyway, in the promotion around their [`Region`](crate::constraints::Region). A need escapes
//! that promotion only if it is a pin, or if a call brings it in from another region.

use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::constraints::{Constraints, Occurrence};
use crate::types::Type;
use crate::typing::Locals;

pub(super) struct Survey<'a> {
    analysis: &'a Analysis,
    /// For each group, whether it reaches no `version` and no `unversion`.
    pure: Vec<bool>,
    all_pure: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn of(analysis: &'a Analysis) -> Survey<'a> {
        let mut survey = Survey { analysis, pure: Vec::new(), all_pure: true };
        for group in 0..analysis.templates.len() {
            let Constraints { has_unversion, pins, occurrences, .. } = survey.constraints(group);
            let pure = !has_unversion
                && pins.is_empty()
                && occurrences.iter().all(|it| survey.is_pure(it));
            survey.pure.push(pure);
            survey.all_pure &= pure;
        }
        survey
    }

    /// All the needs of a pure group meet in its label. Copies could change only what its
    /// parameters need, and it takes an impure user to tell.
    pub(super) fn needs_no_copies(&self, group: usize) -> bool {
        let is_data = || self.constraints(group).types.iter().all(|it| it.erased().is_data());
        self.all_pure || self.pure[group] && is_data()
    }

    /// The arguments that a use of each local variable needs if it is to share a copy: none for
    /// data, and all for a first-order function, if no need escapes its region.
    pub(super) fn arities(&self, group: usize, locals: &Locals) -> FxHashMap<usize, usize> {
        let Constraints { pins, occurrences, .. } = self.constraints(group);
        let is_plain = |it| self.is_pure(it) || self.analysis.bundle(it).type_.is_data();
        let confined = self.pure[group]
            || pins.is_empty() && !locals.functions_roam && occurrences.iter().all(is_plain);
        let arities = locals.types.iter().filter_map(|(&x, type_)| Some((x, arity(type_)?)));
        arities.filter(|&(_, arity)| arity == 0 || confined).collect()
    }

    fn constraints(&self, group: usize) -> &'a Constraints {
        &self.analysis.templates[group].constraints
    }

    fn is_pure(&self, occurrence: &Occurrence) -> bool {
        self.analysis.bundle(occurrence).alternatives.iter().all(|it| self.pure[it.group])
    }
}

/// The number of parameters, if they and the result are data.
fn arity(type_: &Type) -> Option<usize> {
    match type_ {
        Type::Arrow(sides) if sides[0].is_data() => Some(1 + arity(&sides[1])?),
        _ => type_.is_data().then_some(0),
    }
}
