//! What the generator of [terms](super::terms) keeps track of.

use std::cell::Cell;

use kit::Name;
use properties::Choices;
use semiring::{Label, Semiring, Version};
use smallvec::SmallVec;

use super::terms::Term;
use super::types::{self, Value, Vocabulary};
use crate::context::Assumption;
use crate::syntax::Type;

/// Few, so that binders often shadow each other and the assumptions.
pub const NAMES: [Name; 5] =
    [Name::short("x"), Name::short("y"), Name::short("z"), Name::short("f"), Name::short("g")];

/// Positions in the scope.
pub(super) type Owed = SmallVec<[usize; 4]>;

pub(super) struct Goal<'a, V: Vocabulary> {
    pub(super) type_: &'a Type<Value<V>>,
    pub(super) size: usize,
    pub(super) owed: Owed,
}

impl<V: Vocabulary> Goal<'_, V> {
    /// The goal that owes `x` a use just if this one does not.
    pub(super) fn toggling(mut self, x: usize) -> Self {
        match self.owed.iter().position(|&owed| owed == x) {
            Some(index) => drop(self.owed.remove(index)),
            None => self.owed.push(x),
        }
        self
    }
}

pub(super) struct Variable<V: Vocabulary> {
    pub(super) name: Name,
    assumption: Assumption<Type<Value<V>>, Value<V>>,
    /// How many boxes are around its binder.
    depth: usize,
}

pub(super) struct Generator<'v, V: Vocabulary> {
    pub(super) vocabulary: &'v V,
    pub(super) scope: Vec<Variable<V>>,
    /// How many variables of the scope are the program's assumptions.
    pub(super) assumed: usize,
    /// What each box around the term in hand multiplies its context by.
    pub(super) boxes: Vec<Value<V>>,
    /// How often it may still look further for a value of a type variable, which has no literal.
    pub(super) detours: usize,
    slipped: Cell<bool>,
}

/// A term of about `size` nodes that is meant to have this type under these assumptions.
pub fn term<V: Vocabulary>(
    vocabulary: &V,
    choices: &mut Choices,
    assumptions: impl IntoIterator<Item = (Name, Assumption<Type<Value<V>>, Value<V>>)>,
    type_: &Type<Value<V>>,
    size: usize,
) -> Option<Term<V>> {
    let (scope, boxes, slipped) = (Vec::new(), Vec::new(), Cell::new(false));
    let mut generator = Generator { vocabulary, scope, assumed: 0, boxes, detours: 8, slipped };
    assumptions.into_iter().for_each(|(x, assumption)| generator.bind(x, assumption));
    generator.assumed = generator.scope.len();
    let owed = generator.linear_variables().collect();
    generator.term(choices, Goal { type_, size, owed })
}

impl<V: Vocabulary> Generator<'_, V> {
    /// Whether to break a premise here. A term gets one slip: a second would hide the first from a
    /// checker that misses it, and slips that add work could go on without end.
    pub(super) fn slips(&self, choices: &mut Choices) -> bool {
        !self.slipped.get() && choices.slip() && !self.slipped.replace(true)
    }

    pub(super) fn linear_variables(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.scope.len()).filter(|&x| self.scope[x].assumption.grade().is_none())
    }

    /// Of the variables that `fit`, those that may be used here or, after a slip, all the others.
    pub(super) fn allowed(
        &self,
        choices: &mut Choices,
        goal: &Goal<V>,
        fit: impl Fn(usize) -> bool,
    ) -> Owed {
        let fitting = (0..self.scope.len()).filter(|&x| fit(x));
        let (allowed, forbidden): (Owed, Owed) =
            fitting.partition(|x| goal.owed.contains(x) || self.is_usable(*x));
        if !forbidden.is_empty() && self.slips(choices) { forbidden } else { allowed }
    }

    /// Whether the variable is versioned, is not shadowed, and has the versions that it needs here.
    fn is_usable(&self, x: usize) -> bool {
        let Variable { name, assumption, depth } = &self.scope[x];
        let Some(r) = assumption.grade() else { return false };
        let demand =
            || self.boxes[*depth..].iter().fold(Value::<V>::one(), |all, it| all.times(it));
        self.scope[x + 1..].iter().all(|inner| inner.name != *name) && demand().leq(r)
    }

    pub(super) fn grade_with_label(&self, choices: &mut Choices) -> (Value<V>, Label) {
        let l = types::label(choices);
        let r = Value::<V>::from(Version::single(l));
        (if choices.chance(2, 3) { r.plus(&self.vocabulary.grade(choices)) } else { r }, l)
    }

    pub(super) fn type_of(&self, x: usize) -> &Type<Value<V>> {
        self.scope[x].assumption.type_()
    }

    pub(super) fn bind(&mut self, name: Name, assumption: Assumption<Type<Value<V>>, Value<V>>) {
        self.scope.push(Variable { name, assumption, depth: self.boxes.len() });
    }

    /// A name for a binder, which may shadow any variable that is not owed.
    pub(super) fn name(&self, choices: &mut Choices, owed: &Owed) -> Name {
        let name = NAMES[choices.below(NAMES.len())];
        name.fresh(|name| owed.iter().any(|&x| self.scope[x].name == name))
    }
}
