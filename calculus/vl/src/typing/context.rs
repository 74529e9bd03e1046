//! The context Γ, and the bookkeeping that stands in for `Γ ∩ FV(t)`.
//!
//! ⇒PR and T-VERSION speak of the free variables of a term. Computing those at each promotion
//! would be quadratic, so a variable instead remembers how many promotions and pins were open at
//! its binder: it is free in exactly those that were opened since.

use kit::Span;

use super::unify::INFERRING;
use super::{Inference, Inferred, TypeId};
use crate::error::{Misuse, Problem, Work};
use crate::mini::{Local, Pin, Resource};

/// Past this many free variables, those that leave scope together are summed up in one resource.
const FEW: usize = 6;

/// How many promotions and pins are open. Top-level names are bound at the default, which is none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Depth {
    pub(super) promotions: usize,
    pins: usize,
}

/// `x : A`, or `x : [A]r`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Assumption {
    pub(super) type_: TypeId,
    pub(super) resource: Option<Resource>,
    pub(super) depth: Depth,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Linear {
    pub(super) local: Local,
    pub(super) span: Span,
    pub(super) used: bool,
}

#[derive(Debug, Default)]
pub(super) struct Context {
    /// By the number of the variable.
    assumptions: Vec<Option<Assumption>>,
    /// The linear variables in scope, innermost last.
    pub(super) linear: Vec<Linear>,
    pub(super) promotions: usize,
    /// The resource of each variable used so far, after the promotions open at its binder.
    pub(super) free: Vec<(usize, Resource)>,
    /// The pins of the `version`s that are open. An `unversion` hides the first `hidden_pins`.
    pub(super) pins: Vec<Pin>,
    pub(super) hidden_pins: usize,
}

impl Context {
    pub(super) fn clear(&mut self) {
        self.free.clear();
    }

    pub(super) fn assume(&mut self, x: Local, span: Span, type_: TypeId, r: Option<Resource>) {
        if self.assumptions.len() <= x.number {
            self.assumptions.resize(x.number + 1, None);
        }
        let depth = Depth { promotions: self.promotions, pins: self.pins.len() };
        self.assumptions[x.number] = Some(Assumption { type_, resource: r, depth });
        self.linear.extend(r.is_none().then_some(Linear { local: x, span, used: false }));
    }

    pub(super) fn lookup(&self, x: Local) -> Assumption {
        self.assumptions[x.number].expect("a variable is resolved to a binder around it")
    }
}

impl Inference<'_> {
    /// Notes a use of a versioned variable, which is then free in all that is open since `bound`.
    pub(super) fn mention(&mut self, r: Resource, bound: Depth) -> Inferred<()> {
        let Context { free, pins, hidden_pins, .. } = &mut self.context;
        free.push((bound.promotions, r));
        let pins = &pins[bound.pins.max(*hidden_pins)..];
        self.unifier.work.spend(pins.len() * 4 * Work::ALLOCATION, INFERRING)?;
        self.constraints.pins.extend(pins.iter().map(|&pin| (r, pin)));
        Ok(())
    }

    /// The resources of `Γ ∩ FV(t)`, for the promotion that began when `free` had length `start`.
    /// They are left in `free`, from there on.
    pub(super) fn restrict(&mut self, start: usize) -> Inferred<()> {
        let mut free = self.context.free.split_off(start);
        free.retain(|(bound, _)| *bound <= self.context.promotions);
        free.sort_unstable();
        free.dedup();
        self.unifier.work.spend(free.len() * Work::ALLOCATION, INFERRING)?;
        for together in free.chunk_by(|a, b| a.0 == b.0) {
            if together.len() <= FEW {
                self.context.free.extend(together);
                continue;
            }
            let sum = self.unifier.resource();
            self.constraints.flows.extend(together.iter().map(|&(_, r)| (sum, r)));
            self.context.free.push((together[0].0, sum));
        }
        Ok(())
    }

    /// The repair of ⇒LIN: a linear variable is used once, and not under a promotion.
    pub(super) fn consume(&mut self, x: Local, bound: Depth, span: Span) -> Inferred<()> {
        let misused = |misuse| Err(Problem::Linear { name: x.name, misuse }.at(span));
        if bound.promotions < self.context.promotions {
            return misused(Misuse::Promoted);
        }
        match self.context.linear.iter_mut().rfind(|it| it.local == x && !it.used) {
            Some(linear) => linear.used = true,
            None => return misused(Misuse::Reused),
        }
        Ok(())
    }

    /// Ends the scope of all linear variables but the `outer` ones.
    pub(super) fn discharge(&mut self, outer: usize, must_be_used: bool) -> Inferred<()> {
        match self.context.linear.drain(outer..).find(|it| must_be_used && !it.used) {
            Some(Linear { local, span, .. }) => {
                Err(Problem::Linear { name: local.name, misuse: Misuse::Unused }.at(span))
            }
            None => Ok(()),
        }
    }
}
