//! Substituting terms for variables (Definition A.10).

use set_types::Var;

use crate::syntax::{Kind, Slot, Term, Variable, Vars};
use crate::{Fault, SetTheoretic};

/// What replaces the variables of one binder.
pub(crate) struct Replacement<'a> {
    value: &'a Term,
    /// The function itself, if the binder is a `fun rec`.
    itself: Option<&'a Term>,
    /// The type variables of `value` that each use instantiates.
    generalised: &'a [Var],
}

impl<'a> Replacement<'a> {
    /// `{v/x}`
    pub(crate) fn of(value: &'a Term) -> Replacement<'a> {
        Replacement { value, itself: None, generalised: &[] }
    }

    /// `{v/x, F/f}`
    pub(crate) fn recursive(self, itself: Option<&'a Term>) -> Replacement<'a> {
        Replacement { itself, ..self }
    }

    pub(crate) fn generalising(self, generalised: &'a [Var]) -> Replacement<'a> {
        Replacement { generalised, ..self }
    }

    /// `tv(ϱ)`
    pub(crate) fn type_vars(&self) -> Vars {
        let own = self.value.type_vars().without(self.generalised);
        self.itself.map_or(own.clone(), |itself| own.union(itself.type_vars()))
    }
}

impl SetTheoretic {
    /// Takes the innermost binder off `body`, and puts `replacement` for its variables.
    pub(crate) fn substitute(self, body: &Term, replacement: &Replacement) -> Term {
        let captures = self.planted(Fault::SubstCaptures) || body.reach() == 0;
        let free = if captures { Vars::default() } else { replacement.type_vars() };
        self.substitute_at(0, body, replacement, &free)
    }

    fn substitute_at(self, depth: u32, term: &Term, by: &Replacement, free: &Vars) -> Term {
        if term.reach() <= depth {
            return term.clone();
        }
        let Kind::Var(variable @ Variable { slot: Some(slot), instances, .. }) = term.kind() else {
            let inner =
                |part: &_, bound| self.substitute_at(depth + u32::from(bound), part, by, free);
            return term.avoiding(free).map(inner);
        };
        if slot.index > depth {
            return moved(variable, Slot { index: slot.index - 1, ..*slot }).at(term.span());
        }
        let value = by.itself.filter(|_| slot.recursive).unwrap_or(by.value).shifted(0, depth);
        match instances {
            Some(set) if !self.planted(Fault::SubstDropsInstances) => {
                value.inst(set.of(by.generalised))
            }
            _ => value,
        }
    }
}

impl Term {
    /// The term under `by` more binders, put outside its innermost `depth`.
    pub(crate) fn shifted(&self, depth: u32, by: u32) -> Term {
        match self.kind() {
            _ if by == 0 || self.reach() <= depth => self.clone(),
            Kind::Var(variable @ Variable { slot: Some(slot), .. }) => {
                moved(variable, Slot { index: slot.index + by, ..*slot }).at(self.span())
            }
            _ => self.map(|part, bound| part.shifted(depth + u32::from(bound), by)),
        }
    }

    /// Whether the variable in `slot` occurs.
    pub(crate) fn mentions(&self, slot: Slot) -> bool {
        match self.kind() {
            _ if self.reach() <= slot.index => false,
            Kind::Var(variable) => variable.slot == Some(slot),
            kind => kind.parts().iter().any(|&(part, bound)| {
                part.mentions(Slot { index: slot.index + u32::from(bound), ..slot })
            }),
        }
    }
}

fn moved(variable: &Variable, slot: Slot) -> Kind {
    Kind::Var(Variable { slot: Some(slot), ..variable.clone() })
}
