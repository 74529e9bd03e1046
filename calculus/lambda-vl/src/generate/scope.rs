//! What the generator of [terms](super::terms) keeps track of.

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
    /// What each box around the term in hand multiplies its context by.
    pub(super) boxes: Vec<Value<V>>,
    /// How often it may still look further for a value of a type variable, which has no literal.
    pub(super) detours: usize,
}

/// A term of about `size` nodes that is meant to have this type under these assumptions.
pub fn term<V: Vocabulary>(
    vocabulary: &V,
    choices: &mut Choices,
    assumptions: impl IntoIterator<Item = (Name, Assumption<Type<Value<V>>, Value<V>>)>,
    type_: &Type<Value<V>>,
    size: usize,
) -> Option<Term<V>> {
    let mut generator = Generator { vocabulary, scope: Vec::new(), boxes: Vec::new(), detours: 8 };
    assumptions.into_iter().for_each(|(x, assumption)| generator.bind(x, assumption));
    let owed = generator.linear_variables().collect();
    generator.term(choices, Goal { type_, size, owed })
}

impl<V: Vocabulary> Generator<'_, V> {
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
        if !forbidden.is_empty() && choices.slip() { forbidden } else { allowed }
    }

    /// Whether the variable is versioned, is not shadowed, and has the versions that it needs here.
    fn is_usable(&self, x: usize) -> bool {
        let Variable { name, assumption, depth } = &self.scope[x];
        let Some(r) = assumption.grade() else { return false };
        let demand = self.boxes[*depth..].iter().fold(Value::<V>::one(), |all, it| all.times(it));
        demand.leq(r) && self.scope[x + 1..].iter().all(|inner| inner.name != *name)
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
