//! Types.

use std::rc::Rc;

use kit::Name;
use semiring::Version;

/// `A, B ::= Int | A → B | □ᵣ A`, with grades from `R`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type<R = Version> {
    /// `Int`
    Int,
    /// `A -> B`: a function that uses its argument exactly once.
    Arrow(Rc<Type<R>>, Rc<Type<R>>),
    /// `Box r A`: a value that is available in the versions `r`.
    Box(Rc<R>, Rc<Type<R>>),
    /// A type variable. λVL has no syntax for one, and treats it as a base type.
    Var(Name),
}

impl<R> Type<R> {
    /// `domain -> range`
    pub fn arrow(domain: Self, range: Self) -> Self {
        Type::Arrow(Rc::new(domain), Rc::new(range))
    }

    /// `Box grade content`
    pub fn boxed(grade: R, content: Self) -> Self {
        Type::Box(Rc::new(grade), Rc::new(content))
    }
}
