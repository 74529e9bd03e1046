//! Deciding whether a type has a value: the one question to which every query comes down.
//!
//! Values are finite, so a type met again while it is being decided is assumed empty. "Inhabited"
//! is then always final, as it comes with a value. "Empty" is provisional while it leans on an
//! assumption that is still open: it is forgotten if a type around it proves inhabited, and becomes
//! final when the oldest assumption it leans on is confirmed.

use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::basic::Kinds;
use crate::carve::{Harvest, Rectangle};
use crate::connective::Connective;
use crate::literal::Glance;
use crate::tableau::Branch;
use crate::{Answer, LimitExceeded, Type, Value};

/// The steps charged for building a node or deciding a type. They also bound a query's memory.
const NODE_STEPS: usize = 24;

/// How deep a search may recurse: enough for any type that parses, on a deep stack.
const DEPTH_LIMIT: usize = 5 * kit::limits::NESTING;

#[derive(Clone, Copy)]
enum Status {
    Inhabited,
    Empty,
    /// Assumed or provisionally found empty, and at this place in [`Search::unsettled`].
    Unsettled(usize),
}

/// The state of one query. Nothing in it outlives the query, so its cost is always the same.
pub(crate) struct Search {
    limit: u64,
    steps: u64,
    depth: usize,
    statuses: FxHashMap<Type, Status>,
    /// The types being decided and those provisionally empty, in the order they were met.
    unsettled: Vec<Type>,
    /// The first place in `unsettled` that the type being decided has leaned on.
    leaned_on: usize,
    /// A value for each type found inhabited, if values are wanted.
    values: Option<FxHashMap<Type, Rc<Value>>>,
}

impl Search {
    pub(crate) fn new(limit: u64) -> Search {
        let (statuses, unsettled) = Default::default();
        Search {
            limit,
            steps: 0,
            depth: 0,
            statuses,
            unsettled,
            leaned_on: usize::MAX,
            values: None,
        }
    }

    /// A value of the type, if it has one.
    pub(crate) fn sample(limit: u64, ty: &Type) -> Answer<Option<Value>> {
        let mut search = Search { values: Some(FxHashMap::default()), ..Search::new(limit) };
        search.inhabited(ty)?;
        Ok(search.values.and_then(|mut values| values.remove(ty)).map(Rc::unwrap_or_clone))
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Answer<()> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps <= self.limit { Ok(()) } else { Err(LimitExceeded::of(self.limit)) }
    }

    /// Does `work` one level deeper.
    pub(crate) fn nested<T>(&mut self, work: impl FnOnce(&mut Search) -> Answer<T>) -> Answer<T> {
        if self.depth == DEPTH_LIMIT {
            self.steps = u64::MAX;
            return Err(LimitExceeded::of(self.limit));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub(crate) fn join(
        &mut self,
        connective: Connective,
        members: impl IntoIterator<Item = Type>,
    ) -> Answer<Type> {
        let mut width = 0;
        let joined = connective.join(members.into_iter().inspect(|member| width += member.width()));
        self.spend(NODE_STEPS + 2 * width).map(|()| joined)
    }

    pub(crate) fn and(&mut self, s: &Type, t: &Type) -> Answer<Type> {
        self.spend(NODE_STEPS + 2 * (s.width() + t.width())).map(|()| s.and(t))
    }

    pub(crate) fn minus(&mut self, s: &Type, t: &Type) -> Answer<Type> {
        self.and(s, &t.negate())
    }

    /// Whether a glance shows that `s & t` is empty.
    pub(crate) fn plainly_disjoint(&mut self, s: &Type, t: &Type) -> Answer<bool> {
        let (misses, steps) = Glance::misses(s, t, true);
        self.spend(steps).map(|()| misses)
    }

    /// Whether a glance shows that `s ≤ t`.
    pub(crate) fn plainly_within(&mut self, s: &Type, t: &Type) -> Answer<bool> {
        let (misses, steps) = Glance::misses(s, t, false);
        self.spend(steps).map(|()| misses)
    }

    pub(crate) fn is_subtype(&mut self, s: &Type, t: &Type) -> Answer<bool> {
        if self.plainly_within(s, t)? {
            return Ok(true);
        }
        let difference = self.minus(s, t)?;
        Ok(!self.inhabited(&difference)?)
    }

    /// Whether the type is empty whatever becomes of the open assumptions. Only this may be used
    /// to reason towards "inhabited", which is never taken back.
    pub(crate) fn surely_empty(&mut self, ty: &Type) -> Answer<bool> {
        Ok(!self.inhabited(ty)? && !matches!(self.statuses.get(ty), Some(Status::Unsettled(_))))
    }

    pub(crate) fn inhabited(&mut self, ty: &Type) -> Answer<bool> {
        self.spend(1)?;
        if ty.is_plainly_empty() || (ty.summary().inhabited && self.values.is_none()) {
            return Ok(ty.summary().inhabited);
        }
        match self.statuses.get(ty) {
            None => self.nested(|search| search.decide(ty)),
            Some(Status::Inhabited) => Ok(true),
            Some(Status::Empty) => Ok(false),
            Some(&Status::Unsettled(place)) => {
                self.leaned_on = self.leaned_on.min(place);
                Ok(false)
            }
        }
    }

    fn decide(&mut self, ty: &Type) -> Answer<bool> {
        self.spend(NODE_STEPS)?;
        let place = self.unsettled.len();
        self.unsettled.push(ty.clone());
        self.statuses.insert(ty.clone(), Status::Unsettled(place));
        let outer = std::mem::replace(&mut self.leaned_on, usize::MAX);
        let found = self.each_clause(ty, &mut |search, clause, sides| {
            search.record_value(ty, clause, sides);
            Ok(Break(()))
        })?;
        let leaned_on = std::mem::replace(&mut self.leaned_on, outer);
        if found.is_break() {
            for doubtful in self.unsettled.drain(place..).skip(1) {
                self.statuses.remove(&doubtful);
            }
            self.statuses.insert(ty.clone(), Status::Inhabited);
        } else if leaned_on >= place {
            self.statuses.extend(self.unsettled.drain(place..).map(|ty| (ty, Status::Empty)));
        } else {
            self.leaned_on = outer.min(leaned_on);
        }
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
            if self.is_subtype(s, &domain)? {
                let mut broken = Harvest::First(None);
                self.carve([s.clone(), t.negate()], &promises, &mut broken)?;
                if !broken.is_complete() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The union of the domains of the positive arrows.
    pub(crate) fn domain_of(&mut self, clause: &Branch) -> Answer<Type> {
        self.join(Connective::Or, clause.sides(true).map(|(domain, _)| domain.clone()))
    }

    /// For each positive arrow `a -> b`, the arguments and results `(a, ~b)` that it rules out.
    pub(crate) fn promises(&mut self, clause: &Branch) -> Answer<Vec<Rectangle>> {
        let promise =
            |(a, b): (&Type, &Type)| self.spend(2 + b.width()).map(|()| [a.clone(), b.negate()]);
        clause.sides(true).map(promise).collect()
    }

    fn record_value(&mut self, ty: &Type, clause: &Branch, sides: Option<Rectangle>) {
        if let Some(values) = &mut self.values {
            let parts = sides.map(|sides| sides.map(|side| values[&side].clone()));
            values.insert(ty.clone(), Rc::new(Value::of_clause(clause, parts)));
        }
    }
}
