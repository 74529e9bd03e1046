//! The queries, their work limit and their caches.
//!
//! Only whole queries are cached. Sharing the inner results of searches would save a little more,
//! but whether a query reached its limit would then depend on those before it.

use std::fmt;
use std::rc::Rc;

use crate::emptiness::Search;
use crate::node::Shape;
use crate::store::cached;
use crate::{Clause, Diagnostic, Subst, Type, Value};

/// The steps that a query on a [`Type`] may take. A step is about one look at one node.
///
/// A search that recurses too deep for the stack is given up as if it had taken them all.
pub const WORK_LIMIT: u64 = 50_000_000;

/// The result of a query, unless it was given up.
pub type Answer<T> = Result<T, LimitExceeded>;

/// A query was given up, so nothing is known of its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitExceeded {
    /// The steps that it was allowed.
    pub limit: u64,
}

impl LimitExceeded {
    pub(crate) fn of(limit: u64) -> LimitExceeded {
        LimitExceeded { limit }
    }
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "subtyping reached its work limit of {} steps", self.limit)
    }
}

impl std::error::Error for LimitExceeded {}

impl From<LimitExceeded> for Diagnostic {
    fn from(error: LimitExceeded) -> Diagnostic {
        Diagnostic::limit(error.to_string())
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Question {
    Subtype(Type),
    Projection(usize),
    Domain,
    Application(Type),
    Clauses,
}

/// A key of the caches: a question about a type, under a limit.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Query(Type, Question, Solver);

/// Answers the queries of [`Type`] under a limit of one's own.
///
/// ```
/// use set_types::{Solver, Type};
///
/// let (s, t): (Type, Type) = ("[1 | 2]".parse()?, "[1] | [2]".parse()?);
/// assert!(Solver::with_limit(10).is_subtype(&s, &t).is_err());
/// assert_eq!(Solver::default().is_subtype(&s, &t), Ok(false));
/// # Ok::<(), set_types::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Solver {
    limit: u64,
}

/// The solver with the [`WORK_LIMIT`].
impl Default for Solver {
    fn default() -> Solver {
        Solver::with_limit(WORK_LIMIT)
    }
}

impl Solver {
    /// A solver that gives up each search after this many steps.
    pub const fn with_limit(steps: u64) -> Solver {
        Solver { limit: steps }
    }

    /// See [`Type::is_subtype`].
    pub fn is_subtype(self, s: &Type, t: &Type) -> Answer<bool> {
        let (below, above) = (s.summary(), t.summary());
        if s == t || above.must.includes(below.may) {
            return Ok(true);
        }
        if !above.may.includes(below.must) || (below.inhabited && !above.may.meets(below.may)) {
            return Ok(false);
        }
        if let (Some(s), Some(t)) = (s.as_basic(), t.as_basic()) {
            return Ok(!s.exists(t, |in_s, in_t| in_s && !in_t));
        }
        let query = Query(s.clone(), Question::Subtype(t.clone()), self);
        cached(
            |caches| &mut caches.verdicts,
            query,
            || (self.run(|search| search.is_subtype(s, t)), 0),
        )
    }

    /// See [`Type::is_empty`].
    pub fn is_empty(self, ty: &Type) -> Answer<bool> {
        if ty.summary().inhabited { Ok(false) } else { self.is_subtype(ty, &Type::empty()) }
    }

    /// See [`Type::is_equivalent`].
    pub fn is_equivalent(self, s: &Type, t: &Type) -> Answer<bool> {
        Ok(self.is_subtype(s, t)? && self.is_subtype(t, s)?)
    }

    /// See [`Type::is_disjoint`].
    pub fn is_disjoint(self, s: &Type, t: &Type) -> Answer<bool> {
        match (s.as_basic(), t.as_basic()) {
            (Some(s), Some(t)) => Ok(!s.exists(t, |in_s, in_t| in_s && in_t)),
            _ => self.is_subtype(s, &t.negate()),
        }
    }

    /// See [`Type::first`].
    pub fn first(self, ty: &Type) -> Answer<Option<Type>> {
        self.project(ty, 0)
    }

    /// See [`Type::second`].
    pub fn second(self, ty: &Type) -> Answer<Option<Type>> {
        self.project(ty, 1)
    }

    /// See [`Type::domain`].
    pub fn domain(self, ty: &Type) -> Answer<Option<Type>> {
        match ty.shape() {
            Shape::Arrow(domain, _) => Ok(Some(domain.clone())),
            _ => self.operator(ty, Question::Domain, |search| search.domain(ty)),
        }
    }

    /// See [`Type::apply`].
    pub fn apply(self, function: &Type, argument: &Type) -> Answer<Option<Type>> {
        match function.shape() {
            Shape::Arrow(domain, codomain) if argument.summary().inhabited => {
                Ok(self.is_subtype(argument, domain)?.then(|| codomain.clone()))
            }
            _ => self.operator(function, Question::Application(argument.clone()), |search| {
                search.apply(function, argument)
            }),
        }
    }

    /// See [`Type::sample`].
    pub fn sample(self, ty: &Type) -> Answer<Option<Value>> {
        let Some(value) = Search::sample(self.limit, ty)? else { return Ok(None) };
        if ty.is_ground() || value.is_writable() {
            return Ok(Some(value));
        }
        // A value in no variable makes a better sample, and is usually one of this instance.
        let erasure: Subst = ty.vars().iter().map(|var| (*var, Type::empty())).collect();
        let plain = Search::sample(self.limit, &ty.substitute(&erasure)).ok().flatten();
        Ok(plain.filter(|plain| self.contains(ty, plain) == Ok(true)).or(Some(value)))
    }

    /// See [`Type::counterexample`].
    pub fn counterexample(self, s: &Type, t: &Type) -> Answer<Option<Value>> {
        if self.is_subtype(s, t)? { Ok(None) } else { self.sample(&s.minus(t)) }
    }

    /// See [`Type::contains`].
    pub fn contains(self, ty: &Type, value: &Value) -> Answer<bool> {
        self.run(|search| search.contains(ty, value))
    }

    /// See [`Type::clauses`].
    pub fn clauses(self, ty: &Type) -> Answer<Rc<[Clause]>> {
        let compute = || {
            let clauses = self.run(|search| search.clauses(ty));
            let weight = clauses.as_ref().map_or(0, Vec::len);
            (clauses.map(Rc::from), weight)
        };
        cached(|caches| &mut caches.clauses, Query(ty.clone(), Question::Clauses, self), compute)
    }

    /// See [`Type::rectangles`].
    pub fn rectangles(self, ty: &Type) -> Answer<Vec<(Type, Type)>> {
        match ty.shape() {
            Shape::Pair(l, r) if ty.summary().inhabited => Ok(vec![(l.clone(), r.clone())]),
            _ => self.run(|search| search.rectangles(ty)),
        }
    }

    fn project(self, ty: &Type, side: usize) -> Answer<Option<Type>> {
        match ty.shape() {
            Shape::Pair(l, r) if ty.summary().inhabited => Ok(Some([l, r][side].clone())),
            _ => self.operator(ty, Question::Projection(side), |search| search.project(ty, side)),
        }
    }

    fn operator(
        self,
        ty: &Type,
        question: Question,
        compute: impl Fn(&mut Search) -> Answer<Option<Type>>,
    ) -> Answer<Option<Type>> {
        let query = Query(ty.clone(), question, self);
        cached(|caches| &mut caches.results, query, || (self.run(compute), 0))
    }

    fn run<T>(self, work: impl Fn(&mut Search) -> Answer<T>) -> Answer<T> {
        Search::new(self.limit).run(work)
    }
}

/// The queries, each under the [`WORK_LIMIT`].
impl Type {
    /// Whether every value of this type is in the other, whatever the variables stand for.
    pub fn is_subtype(&self, of: &Type) -> Answer<bool> {
        Solver::default().is_subtype(self, of)
    }

    /// Whether the type has no value, whatever its variables stand for.
    pub fn is_empty(&self) -> Answer<bool> {
        Solver::default().is_empty(self)
    }

    /// Whether each type is a subtype of the other.
    pub fn is_equivalent(&self, other: &Type) -> Answer<bool> {
        Solver::default().is_equivalent(self, other)
    }

    /// Whether the intersection of the two types is empty.
    pub fn is_disjoint(&self, other: &Type) -> Answer<bool> {
        Solver::default().is_disjoint(self, other)
    }

    /// `π₁`: the least `s` such that `self ≤ (s, any)`, or `None` if there is no such type.
    pub fn first(&self) -> Answer<Option<Type>> {
        Solver::default().first(self)
    }

    /// `π₂`: the least `s` such that `self ≤ (any, s)`, or `None` if there is no such type.
    pub fn second(&self) -> Answer<Option<Type>> {
        Solver::default().second(self)
    }

    /// `dom`: the greatest `s` such that `self ≤ s -> any`, or `None` if there is no such type.
    pub fn domain(&self) -> Answer<Option<Type>> {
        Solver::default().domain(self)
    }

    /// `self · argument`: the least `u` such that `self ≤ argument -> u`, or `None` if there is no
    /// such type.
    pub fn apply(&self, argument: &Type) -> Answer<Option<Type>> {
        Solver::default().apply(self, argument)
    }

    /// A simple value of the type, or `None` if it is empty.
    pub fn sample(&self) -> Answer<Option<Value>> {
        Solver::default().sample(self)
    }

    /// A value of this type that is not in the other, or `None` if this is a subtype of it.
    pub fn counterexample(&self, of: &Type) -> Answer<Option<Value>> {
        Solver::default().counterexample(self, of)
    }

    /// Whether the value is in the type. Every value is in just one of `t` and `~t`.
    pub fn contains(&self, value: &Value) -> Answer<bool> {
        Solver::default().contains(self, value)
    }

    /// Non-empty clauses whose union is the type: integers, then atoms, pairs and functions.
    pub fn clauses(&self) -> Answer<Rc<[Clause]>> {
        Solver::default().clauses(self)
    }

    /// The sides of non-empty pair types whose union is the pairs of this type, once the variables
    /// at the top of its clauses are dropped.
    pub fn rectangles(&self) -> Answer<Vec<(Type, Type)>> {
        Solver::default().rectangles(self)
    }
}
