//! `⟦v⟧`, the value of the calculus that a machine's value stands for (equation 22).

use set_types::{Subst, Type};

use super::Semantics;
use super::code::original;
use super::value::{Closure, Value};
use crate::substitute::Replacement;
use crate::syntax::{Kind, Slot, Term};

/// Environments are shared and terms are not, so a small value can stand for an enormous term.
const BUDGET: usize = 200_000;

/// `None` if the term is too large.
pub(super) fn read(semantics: impl Semantics, value: &Value) -> Option<Term> {
    let term = Reader { semantics, budget: BUDGET }.value(value)?;
    // A generalised variable that no use has replaced is the one that was written.
    let leftovers = term.type_vars().iter().filter(|var| original(var) != **var);
    Some(term.renamed(&leftovers.map(|var| (*var, Type::var(&original(var)))).collect::<Subst>()))
}

struct Reader<S> {
    semantics: S,
    budget: usize,
}

impl<S: Semantics> Reader<S> {
    fn value(&mut self, value: &Value) -> Option<Term> {
        self.budget = self.budget.checked_sub(1)?;
        match value {
            Value::Const(constant) => Some(Kind::Const(*constant).into()),
            Value::Pair(p) => Some(Term::pair(self.value(&p.sides[0])?, self.value(&p.sides[1])?)),
            Value::Closure(closure) => self.closure(closure),
        }
    }

    /// `⟦⟨λ σJ x. e, E, σI⟩⟧ = λ (σI ∘ σJ) x. e⟦E⟧`
    fn closure(&mut self, closure: &Closure) -> Option<Term> {
        let (body, binders) = &closure.lambda.source;
        let head = closure.lambda.head.decorated(self.semantics.substs(closure).ok()?);
        let mut term = Term::fun(head, body.clone());
        for (frame, generalised) in closure.env.frames().zip(binders.iter()) {
            if term.reach() == 0 {
                break;
            }
            self.budget = self.budget.checked_sub(term.size())?;
            let used = |recursive| term.mentions(Slot { index: 0, recursive });
            let value = if used(false) { self.value(&frame.value)? } else { Term::int(0) };
            let itself = match &frame.callee {
                Some(callee) if used(true) => Some(self.closure(callee)?),
                _ => None,
            };
            let by = Replacement::of(&value).recursive(itself.as_ref()).generalising(generalised);
            term = self.semantics.rules().faultless().substitute(&term, &by);
        }
        (term.size() <= BUDGET).then_some(term)
    }
}
