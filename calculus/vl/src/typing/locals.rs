//! What the types say of a group's local bindings, to whoever must copy them.

use rustc_hash::FxHashMap;

use super::{Inference, Inferred, TypeId};
use crate::derivation::Subject;
use crate::mini::Kind;
use crate::rule::Rule;
use crate::types::Type;

/// The local bindings of a group.
pub(crate) struct Locals {
    /// The type of each variable that a `let` binds, by its number.
    pub(crate) types: FxHashMap<usize, Type>,
    /// Whether a function may be called on the other side of an `unversion` from its body. It takes
    /// a function that an `unversion` gives, that has one in it, or that no `let` binds.
    pub(crate) functions_roam: bool,
}

impl Inference<'_> {
    pub(crate) fn locals(&mut self, group: usize) -> Inferred<Locals> {
        self.steps = Some(Vec::new());
        self.group(group)?;
        let steps = self.steps.take().unwrap_or_default();
        let terms = steps.iter().enumerate().filter_map(|(index, step)| match &step.subject {
            Subject::Term(t) => Some((index, step, &*t.kind)),
            _ => None,
        });
        let mut types = FxHashMap::default();
        for (_, _, kind) in terms.clone() {
            let Kind::Let(bindings, _) = kind else { continue };
            for (x, _) in bindings.iter().flat_map(|(p, _)| p.variables()) {
                types.insert(x.number, self.erased(self.context.lookup(x).type_)?);
            }
        }
        let (mut functions_roam, mut last_unversion) = (false, None);
        for (index, step, kind) in terms {
            let may_roam = match kind {
                Kind::Var(x) => !types.contains_key(&x.number),
                Kind::Global(_) => step.rule == Rule::Gr,
                Kind::Unversion(_) => {
                    last_unversion = Some(index);
                    true
                }
                Kind::Promote(_) => last_unversion >= Some(step.start) && index + 1 < steps.len(),
                _ => false,
            };
            functions_roam |= may_roam && !self.erased(step.type_)?.is_data();
        }
        Ok(Locals { types, functions_roam })
    }

    fn erased(&mut self, type_: TypeId) -> Inferred<Type> {
        Ok(self.unifier.resolve(type_)?.erased())
    }
}
