//! Remembering the types of the subterms that a step leaves alone.
//!
//! Preservation checks the whole term after every step. A subterm's type depends only on the rules
//! and on the types of its free variables, so if those are what they were, so is the type.
//! Derivations are made without this, and `derivation-validity` compares the two.

use std::cell::{Cell, OnceCell};

use smallvec::SmallVec;

use super::{Checked, Checker};
use crate::{Mm, Term, Type, Variable};

/// Smaller terms are as quick to check again. Larger ones would have their free variables collected
/// once for each term around them.
const SIZES: std::ops::RangeInclusive<usize> = 2..=256;

/// What a term remembers of being checked.
#[derive(Default)]
pub(crate) struct Memo {
    /// Most terms are checked once and replaced, so the first time leaves only this mark.
    seen: Cell<bool>,
    judgment: OnceCell<Box<Judgment>>,
}

/// `Γ ⊢ e : T`, with `Γ` cut down to the free variables of `e`.
struct Judgment {
    rules: Mm,
    environment: SmallVec<[(Variable, Type); 2]>,
    type_: Type,
}

impl<'t> Checker<'t> {
    /// `Γ ⊢ e : T`
    #[inline]
    pub(super) fn infer(&mut self, term: &'t Term) -> Checked {
        match SIZES.contains(&term.size()) && self.log.is_none() && term.memo().seen.replace(true) {
            true => self.recall(term),
            false => self.apply_rule(term),
        }
    }

    fn recall(&mut self, term: &'t Term) -> Checked {
        let Some(known) = term.memo().judgment.get() else {
            // The term around this one will remember for both.
            return if self.occurrences.is_some() {
                self.apply_rule(term)
            } else {
                self.learn(term)
            };
        };
        let mut assumed = known.environment.iter();
        match known.rules == self.rules && assumed.all(|(x, t)| self.variable(*x) == Some(t)) {
            true => Ok(known.type_.clone()),
            false => self.apply_rule(term),
        }
    }

    fn learn(&mut self, term: &'t Term) -> Checked {
        self.occurrences =
            Some(Occurrences { outer: self.environment.len(), free: SmallVec::new() });
        let type_ = self.apply_rule(term)?;
        let environment = self.occurrences.take().map(|found| found.free).unwrap_or_default();
        let judgment = Judgment { rules: self.rules, environment, type_: type_.clone() };
        term.memo().judgment.get_or_init(|| Box::new(judgment));
        Ok(type_)
    }

    /// `Γ(x)`
    #[inline]
    pub(super) fn variable(&mut self, x: Variable) -> Option<&'t Type> {
        let bound = self.environment.refer(x)?;
        if let Some(Occurrences { outer, free }) = &mut self.occurrences
            && bound.depth < *outer
            && free.iter().all(|(y, _)| *y != x)
        {
            free.push((x, bound.binder.type_.clone()));
        }
        Some(&bound.binder.type_)
    }
}

/// The free variables met so far in the term that is being learned.
pub(super) struct Occurrences {
    /// How many variables are bound outside the term.
    outer: u32,
    free: SmallVec<[(Variable, Type); 2]>,
}
