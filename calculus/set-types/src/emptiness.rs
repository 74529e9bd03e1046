//! Deciding whether a type has a value: the one question to which every query comes down.
//!
//! A search that runs long starts again, each time with more steps. It keeps what it has settled
//! and learnt, and so is not held for ever by a hard question that it need not have asked.

use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::basic::Kinds;
use crate::carve::{Harvest, Rectangle};
use crate::connective::Connective;
use crate::glance::Glances;
use crate::memo::Memo;
use crate::stack::with_room;
use crate::tableau::Branch;
use crate::{Answer, LimitExceeded, Type, Value};

/// The steps charged for building a node or deciding a type. They also bound a query's memory.
const NODE_STEPS: usize = 24;

/// The steps of the first attempt. Long glances and tables would slow an easy search down.
const EASY_STEPS: u64 = 10_000;

/// By what factor each further attempt may multiply the steps spent.
const PATIENCE: u64 = 8;

/// How deep a search may recurse: enough for the deepest text that parses.
const DEPTH_LIMIT: usize = 5 * kit::limits::NESTING;

/// The state of one query. Nothing in it outlives the query, so its cost is always the same.
#[derive(Default)]
pub(crate) struct Search {
    /// The count of steps at which this attempt ends.
    limit: u64,
    steps: u64,
    depth: usize,
    memo: Memo,
    /// A value for each type found inhabited, if values are wanted.
    values: Option<FxHashMap<Type, Rc<Value>>>,
    glances: Glances,
    /// The count of steps up to which this attempt lays tuples out in tables.
    tuples_until: u64,
    /// For each disjunction, how many branches it has closed.
    pub(crate) conflicts: FxHashMap<Type, usize>,
}

impl Search {
    pub(crate) fn new(limit: u64) -> Search {
        Search { limit, ..Search::default() }
    }

    /// Attempts `work` until it ends or the steps are spent.
    pub(crate) fn run<T>(mut self, work: impl Fn(&mut Search) -> Answer<T>) -> Answer<T> {
        let limit = self.limit;
        self.limit = limit.min(EASY_STEPS);
        loop {
            match work(&mut self) {
                Err(_) if self.steps < limit => {
                    let next = self.steps.saturating_mul(PATIENCE);
                    self.limit = if next > limit / 2 { limit } else { next };
                    let fresh = self.limit - self.steps;
                    self.memo.abandon();
                    self.glances = Glances::with_allowance(fresh / 4);
                    self.tuples_until = self.steps + fresh / 2;
                }
                result => return result.map_err(|_| LimitExceeded::of(limit)),
            }
        }
    }

    /// A value of the type, if it has one.
    pub(crate) fn sample(limit: u64, ty: &Type) -> Answer<Option<Value>> {
        Search { values: Some(FxHashMap::default()), ..Search::new(limit) }.run(|search| {
            search.inhabited(ty)?;
            Ok(search.values.take().and_then(|mut all| all.remove(ty)).map(Rc::unwrap_or_clone))
        })
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Answer<()> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps <= self.limit { Ok(()) } else { Err(LimitExceeded::of(self.limit)) }
    }

    /// Whether this is a later attempt, for which the first was too short.
    pub(crate) fn is_hard(&self) -> bool {
        self.tuples_until > 0
    }

    pub(crate) fn has_time_for_tuples(&self) -> bool {
        self.steps < self.tuples_until
    }

    /// Does `work` one level deeper.
    pub(crate) fn nested<T>(&mut self, work: impl FnOnce(&mut Search) -> Answer<T>) -> Answer<T> {
        if self.depth == DEPTH_LIMIT {
            self.steps = u64::MAX;
            return Err(LimitExceeded::of(self.limit));
        }
        self.depth += 1;
        let result = with_room(|| work(self));
        self.depth -= 1;
        result
    }

    pub(crate) fn join(
        &mut self,
        connective: Connective,
        members: impl IntoIterator<Item = Type>,
    ) -> Answer<Type> {
        let mut steps = NODE_STEPS;
        let members = members.into_iter().inspect(|member| steps += 8 + 2 * member.width());
        let joined = connective.join(members);
        self.spend(steps).map(|()| joined)
    }

    pub(crate) fn and(&mut self, s: &Type, t: &Type) -> Answer<Type> {
        self.spend(NODE_STEPS + 2 * (s.width() + t.width())).map(|()| s.and(t))
    }

    pub(crate) fn minus(&mut self, s: &Type, t: &Type) -> Answer<Type> {
        self.and(s, &t.negate())
    }

    /// Whether a glance shows that `s & t` is empty.
    pub(crate) fn plainly_disjoint(&mut self, s: &Type, t: &Type) -> Answer<bool> {
        self.misses(s, t, true)
    }

    /// Whether a glance shows that `s ≤ t`.
    pub(crate) fn plainly_within(&mut self, s: &Type, t: &Type) -> Answer<bool> {
        self.misses(s, t, false)
    }

    fn misses(&mut self, s: &Type, t: &Type, positive: bool) -> Answer<bool> {
        let (misses, steps) = self.glances.misses(s, t, positive);
        self.spend(steps).map(|()| misses)
    }

    pub(crate) fn is_subtype(&mut self, s: &Type, t: &Type) -> Answer<bool> {
        if self.plainly_within(s, t)? {
            return Ok(true);
        }
        let difference = self.minus(s, t)?;
        Ok(!self.inhabited(&difference)?)
    }

    /// Whether the type has a value. A "no" may lean on an open assumption: see [`Memo`].
    pub(crate) fn inhabited(&mut self, ty: &Type) -> Answer<bool> {
        self.spend(1)?;
        if ty.is_plainly_empty() || (ty.summary().inhabited && self.values.is_none()) {
            return Ok(ty.summary().inhabited);
        }
        match self.memo.recall(ty) {
            Some(inhabited) => Ok(inhabited),
            None => self.nested(|search| search.decide(ty)),
        }
    }

    fn decide(&mut self, ty: &Type) -> Answer<bool> {
        self.spend(NODE_STEPS)?;
        let assumption = self.memo.assume(ty);
        let found = self.each_clause(ty, &mut |search, clause, sides| {
            search.record_value(ty, clause, sides);
            Ok(Break(()))
        })?;
        self.memo.conclude(assumption, found.is_break());
        Ok(found.is_break())
    }

    /// Breaks if the clause has a value, with the sides of some if they are pairs. The clause's
    /// variables are ignored: they cut every non-empty type (Lemmas C.3 and C.11).
    pub(crate) fn probe(&mut self, clause: &Branch) -> Answer<ControlFlow<Option<Rectangle>>> {
        Ok(match clause.kind {
            Kinds::PAIRS => {
                let mut harvest = Harvest::First(None);
                self.carve_pairs(clause, &mut harvest)?;
                harvest.into_rectangles().next().map_or(Continue(()), |sides| Break(Some(sides)))
            }
            Kinds::FUNCTIONS if self.excludes_all_functions(clause)? => Continue(()),
            _ => Break(None),
        })
    }

    /// Whether one negated arrow `s -> t` contains the intersection of the positive ones.
    fn excludes_all_functions(&mut self, clause: &Branch) -> Answer<bool> {
        if clause.sides(false).next().is_none() {
            return Ok(false);
        }
        let domain = self.domain_of(clause)?;
        let promises = self.promises(clause)?;
        for (s, t) in clause.sides(false) {
            if self.is_subtype(s, &domain)? && self.entails(&promises, s, t)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the promises rule out each result outside `t` for each argument in `s`.
    fn entails(&mut self, promises: &[Rectangle], s: &Type, t: &Type) -> Answer<bool> {
        let mut broken = Harvest::First(None);
        for factor in self.factors(t)? {
            self.carve([s.clone(), factor.negate()], promises, &mut broken)?;
            if broken.is_complete() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The union of the domains of the positive arrows.
    pub(crate) fn domain_of(&mut self, clause: &Branch) -> Answer<Type> {
        self.join(Connective::Or, clause.sides(true).map(|(domain, _)| domain.clone()))
    }

    /// For each positive arrow `a -> b`, the arguments and results `(a, ~b)` that it rules out.
    pub(crate) fn promises(&mut self, clause: &Branch) -> Answer<Vec<Rectangle>> {
        let promise =
            |(a, b): (&Type, &Type)| self.spend(12 + b.width()).map(|()| [a.clone(), b.negate()]);
        clause.sides(true).map(promise).collect()
    }

    fn record_value(&mut self, ty: &Type, clause: &Branch, sides: Option<Rectangle>) {
        if let Some(values) = &mut self.values {
            let parts = sides.map(|sides| sides.map(|side| values[&side].clone()));
            values.insert(ty.clone(), Rc::new(Value::of_clause(clause, parts)));
        }
    }
}
