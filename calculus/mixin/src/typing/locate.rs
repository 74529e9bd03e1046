//! Finding the definitions that an error is about.
//!
//! A type does not say where its names were defined, and a sum sees only types. So once a sum is
//! refused, each name is traced back through operators and variables to a structure.

use kit::{Name, Span};

use super::error::{Problem, TypeError};
use super::{Bound, Checker};
use crate::{Form, Node, Operator, Rule, Structure, Term, Type};

/// The most variables that one name is traced through. They may form a cycle.
const HOPS: u32 = 32;

/// The error for a problem with the structure written at `at`.
pub(super) fn in_structure(problem: Problem, structure: &Structure, at: Span) -> TypeError {
    let places = |node: Node| {
        let slots =
            (0..).zip(structure.domain()).filter(move |&(slot, _)| structure.node(slot) == node);
        slots.map(|(_, (_, binder))| binder.span)
    };
    let (at, problem) = match problem {
        Problem::Cycle(cycle) => {
            (at, Problem::Cycle(cycle.placed(|node| places(node).next().unwrap_or(at))))
        }
        Problem::Repeated(name, _) => (places(name).nth(1).unwrap_or(at), problem),
        _ => (at, problem),
    };
    TypeError::new(Rule::TStruct, at, problem)
}

impl Checker<'_> {
    /// The error for a problem with the sum of these operands, which was written at `at`.
    pub(super) fn in_sum(
        &self,
        problem: Problem,
        operands: &[(&Term, Type)],
        at: Span,
    ) -> TypeError {
        let definitions = |name: Name| {
            let exporters = operands.iter().filter(move |(_, type_)| exports(type_, name));
            exporters
                .map(move |(e, _)| self.definition(e, name, u32::MAX, HOPS).unwrap_or(e.span()))
        };
        let problem = match problem {
            Problem::Cycle(cycle) => Problem::Cycle(
                cycle.placed(|node| node.name().and_then(|x| definitions(x).next()).unwrap_or(at)),
            ),
            Problem::ExportedTwice(name, sides) => {
                let mut places = definitions(name);
                Problem::ExportedTwice(name, sides.map(|side| places.next().unwrap_or(side)))
            }
            _ => problem,
        };
        TypeError::new(Rule::TSum, at, problem)
    }

    /// Where the mixin `term`, which stands in the group at `depth`, defines its export `name`.
    fn definition(&self, term: &Term, name: Name, depth: u32, hops: u32) -> Option<Span> {
        let within = |term, name| self.definition(term, name, depth, hops);
        match term.form() {
            Form::Structure(structure) => {
                Some(structure.definitions[structure.export(name)?].equation.binder.span)
            }
            Form::Sum(left, right) => within(left, name).or_else(|| within(right, name)),
            Form::Operator(operator, operand) => within(operand, exported_before(operator, name)?),
            Form::Variable(x) => {
                let (Bound { binder, body, .. }, depth) = self.environment.seen_from(depth, *x)?;
                let traced = || self.definition(body?, name, depth, hops.checked_sub(1)?);
                exports(&binder.type_, name).then(|| traced().unwrap_or(binder.span))
            }
            _ => None,
        }
    }
}

fn exports(type_: &Type, name: Name) -> bool {
    type_.as_mixin().is_some_and(|mixin| mixin.exports.has(name))
}

/// The export of `e` that `op[e]` exports as `name`.
fn exported_before(operator: &Operator, name: Name) -> Option<Name> {
    match operator {
        Operator::Select(_) | Operator::Close => None,
        Operator::Freeze(_) => Some(name),
        Operator::Project(names) | Operator::Show(names) => names.contains(name).then_some(name),
        Operator::Delete(names) | Operator::Hide(names) => (!names.contains(name)).then_some(name),
        Operator::Rename(r) => {
            let old = r.pairs().iter().find(|pair| pair.1 == name).map_or(name, |pair| pair.0);
            (r.apply(old) == name).then_some(old)
        }
        Operator::Split(x, y) if *y == name => Some(*x),
        Operator::Split(x, _) => (*x != name).then_some(name),
    }
}
