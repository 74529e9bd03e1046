//! The disjunctive normal form of a type, for callers that work clause by clause.

use std::ops::ControlFlow::Continue;

use crate::basic::Kinds;
use crate::emptiness::Search;
use crate::tableau::Branch;
use crate::{Answer, Atoms, Basic, Ints, Type, Var};

/// An intersection of variables, negated variables and values of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// The variables at the top of the clause.
    pub vars: Signed<Var>,
    /// The rest of it.
    pub kind: Kind,
}

/// The intersection of some things and of the complements of others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signed<T> {
    /// What a value must be in.
    pub positive: Vec<T>,
    /// What it must not be in.
    pub negative: Vec<T>,
}

/// A set of values of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Integers.
    Ints(Ints),
    /// Atoms.
    Atoms(Atoms),
    /// Pairs, by the two sides of each pair type. With no positive one, start from all pairs.
    Pairs(Signed<(Type, Type)>),
    /// Functions, by the two sides of each arrow. With no positive one, start from all functions.
    Arrows(Signed<(Type, Type)>),
}

impl<T> Signed<T> {
    fn by_sign(items: impl Fn(bool) -> Vec<T>) -> Signed<T> {
        Signed { positive: items(true), negative: items(false) }
    }

    fn within(&self, all: Type, to_type: impl Fn(&T) -> Type) -> Type {
        let negative = self.negative.iter().map(|item| to_type(item).negate());
        Type::intersection(self.positive.iter().map(&to_type).chain(negative).chain([all]))
    }
}

impl Clause {
    /// The clause as a type.
    pub fn to_type(&self) -> Type {
        let values = match &self.kind {
            Kind::Ints(ints) => Type::basic(Basic::of_ints(ints.clone())),
            Kind::Atoms(atoms) => Type::basic(Basic::of_atoms(atoms.clone())),
            Kind::Pairs(pairs) => pairs.within(Type::any_pair(), |(l, r)| Type::pair(l, r)),
            Kind::Arrows(arrows) => arrows.within(Type::any_function(), |(a, b)| Type::arrow(a, b)),
        };
        self.vars.within(values, Type::var)
    }

    pub(crate) fn of(branch: &Branch) -> Clause {
        let sides = |sign| branch.sides(sign).map(|(a, b)| (a.clone(), b.clone())).collect();
        let kind = match branch.kind {
            Kinds::INTS => Kind::Ints(branch.constants().ints().clone()),
            Kinds::ATOMS => Kind::Atoms(branch.constants().atoms().clone()),
            Kinds::PAIRS => Kind::Pairs(Signed::by_sign(sides)),
            _ => Kind::Arrows(Signed::by_sign(sides)),
        };
        Clause { vars: Signed::by_sign(|sign| branch.vars(sign)), kind }
    }
}

impl Search {
    pub(crate) fn clauses(&mut self, ty: &Type) -> Answer<Vec<Clause>> {
        let mut clauses = Vec::new();
        let _all = self.each_clause(ty, &mut |search, branch, _| {
            clauses.push(Clause::of(branch));
            search.spend(64).map(Continue)
        })?;
        Ok(clauses)
    }
}
