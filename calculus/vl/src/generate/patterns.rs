//! Patterns, aimed at a type.

use kit::Name;

use super::data;
use super::terms::{Entry, Generator, Usage};
use crate::syntax::{Pattern, Shape};
use crate::types::Type;

/// Few, so that they hide one another. The last is also the name of an import.
const LOCALS: [Name; 5] =
    [Name::short("x"), Name::short("y"), Name::short("z"), Name::short("w"), Name::short("g")];

/// For the values of a type variable, which cannot be built and so must not be hidden.
const RIGID: Name = Name::short("v");

impl Generator<'_> {
    /// A pattern, whose variables join the scope. They differ from those there from `outer` on.
    pub(super) fn pattern(&mut self, type_: &Type, outer: usize, refutable: bool) -> Pattern {
        let slipped = self.choices.slip().then(|| data(self.choices, 1));
        let type_ = slipped.as_ref().unwrap_or(type_);
        let part = |it: &mut Self, type_: &Type| {
            let refutable = refutable && it.choices.flip();
            it.pattern(type_, outer, refutable)
        };
        let shape = match type_ {
            Type::Int if refutable => Shape::Int([0, 1, 2, -1][self.choices.below(4)]),
            Type::Bool if refutable => Shape::Bool(self.choices.flip()),
            Type::List(element) if refutable && self.choices.flip() => {
                let tail = if self.choices.slip() { &**element } else { type_ };
                Shape::Cons(Box::new([part(self, element), part(self, tail)]))
            }
            Type::List(element) if refutable => {
                Shape::List((0..self.choices.below(3)).map(|_| part(self, element)).collect())
            }
            Type::Tuple(parts) if refutable || self.choices.flip() => {
                let length = if self.choices.slip() { 2 } else { parts.len() };
                Shape::Tuple(parts[..length].iter().map(|type_| part(self, type_)).collect())
            }
            _ => self.variable(type_, outer),
        };
        shape.into()
    }

    fn variable(&mut self, type_: &Type, outer: usize) -> Shape<Name> {
        let name = match type_ {
            Type::Var(_) => RIGID,
            _ if self.choices.chance(1, 10) => return Shape::Wildcard,
            _ => LOCALS[self.choices.below(LOCALS.len())],
        };
        let name = name.fresh(|name| self.scope[outer..].iter().any(|entry| entry.name == name));
        self.scope.push(Entry { name, type_: type_.clone(), usage: Usage::Monomorphic });
        Shape::Var(name)
    }
}
