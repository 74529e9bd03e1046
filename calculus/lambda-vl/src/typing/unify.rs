//! Types with unknowns, and their unification.
//!
//! Types are kept as a graph, so one that doubles at each `let` stays small until it is printed.

use std::fmt::{self, Debug, Display};
use std::rc::Rc;

use kit::print::{grouped, with};
use kit::{Diagnostic, Name, limits};

use super::Work;
use super::classes::Classes;
use super::grades::{GradeId, GradeStore, Grades};
use crate::syntax::Type;

/// A type, perhaps not fully known.
#[derive(Clone, Copy, Debug)]
pub struct TypeId(u32);

impl TypeId {
    /// `Int`
    pub const INT: TypeId = TypeId(0);
}

/// What is known of the outermost constructor of a type.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Nothing yet.
    Unknown,
    /// `Int`
    Int,
    /// A rigid type variable.
    Var(Name),
    /// `A -> B`
    Arrow(TypeId, TypeId),
    /// `Box r A`
    Box(GradeId, TypeId),
}

/// Why two types cannot be made equal.
#[derive(Clone, Copy, Debug)]
pub(super) enum Clash {
    Shapes,
    Grades,
    /// One would have to contain the other.
    Cycle,
}

#[derive(Debug)]
struct Node {
    shape: Shape,
    /// The last occurs check that came by.
    visited: u32,
}

/// Every type and grade that one inference has made.
#[derive(Debug)]
pub struct Types<G = Grades> {
    nodes: Classes<Node>,
    occurs_checks: u32,
    /// The grades.
    pub grades: G,
    /// Whether equal boxes need equal grades, as they do unless a fault is planted.
    pub(super) compares_grades: bool,
}

impl<G: GradeStore> Types<G> {
    /// Room for the types of a term of `size` nodes.
    pub(super) fn new(size: usize) -> Self {
        let mut nodes = Classes::with_capacity(size + 8);
        nodes.add(Node { shape: Shape::Int, visited: 0 });
        Types { nodes, occurs_checks: 0, grades: G::new(size), compares_grades: true }
    }

    /// A new type of this shape.
    pub fn add(&mut self, shape: Shape) -> TypeId {
        TypeId(self.nodes.add(Node { shape, visited: 0 }))
    }

    pub(super) fn shape(&self, a: TypeId) -> Shape {
        self.nodes[a.0].shape
    }

    /// A type that was written down.
    pub(super) fn known(&mut self, written: &Type) -> TypeId {
        let shape = match written {
            Type::Int => return TypeId::INT,
            Type::Var(name) => Shape::Var(*name),
            Type::Arrow(a, b) => Shape::Arrow(self.known(a), self.known(b)),
            Type::Box(r, a) => Shape::Box(self.grades.known((**r).clone()), self.known(a)),
        };
        self.add(shape)
    }

    /// Makes two types equal.
    pub(super) fn unify(&mut self, a: TypeId, b: TypeId, work: &mut Work) -> Result<(), Clash> {
        if self.nodes.root(a.0) == self.nodes.root(b.0) {
            return Ok(());
        }
        match (self.shape(a), self.shape(b)) {
            (Shape::Unknown, _) => {
                self.occurs_checks += 1;
                if self.occurs(self.nodes.root(a.0), b, work) {
                    return Err(Clash::Cycle);
                }
            }
            (_, Shape::Unknown) => return self.unify(b, a, work),
            (Shape::Var(x), Shape::Var(y)) if x == y => {}
            (Shape::Arrow(a1, a2), Shape::Arrow(b1, b2)) => {
                self.unify(a1, b1, work)?;
                self.unify(a2, b2, work)?;
            }
            (Shape::Box(r, a1), Shape::Box(s, b1)) => {
                self.unify(a1, b1, work)?;
                if !self.grades.unify(r, s) && self.compares_grades {
                    return Err(Clash::Grades);
                }
            }
            _ => return Err(Clash::Shapes),
        }
        self.nodes.merge(a.0, b.0);
        Ok(())
    }

    fn occurs(&mut self, unknown: u32, within: TypeId, work: &mut Work) -> bool {
        work.add(1);
        let root = self.nodes.root(within.0);
        let node = &mut self.nodes[root];
        if std::mem::replace(&mut node.visited, self.occurs_checks) == self.occurs_checks {
            return false;
        }
        match node.shape {
            Shape::Arrow(a, b) => self.occurs(unknown, a, work) || self.occurs(unknown, b, work),
            Shape::Box(_, a) => self.occurs(unknown, a, work),
            Shape::Unknown | Shape::Int | Shape::Var(_) => root == unknown,
        }
    }

    /// Reads types off the solved graph.
    pub fn reader(&self) -> Reader<'_, G> {
        Reader { types: self, read: vec![None; self.nodes.len()] }
    }
}

/// [`Types`], whatever their grades, as an error keeps them.
pub(super) trait Showable: Debug {
    fn write(&self, a: TypeId, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// The type as far as it is known, with `_` for the rest.
pub(super) fn show(types: &dyn Showable, a: TypeId) -> impl Display {
    with(move |f| types.write(a, f))
}

impl<G: GradeStore> Showable for Types<G> {
    fn write(&self, a: TypeId, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_arrow = |a| matches!(self.shape(a), Shape::Arrow(..));
        match self.shape(a) {
            Shape::Unknown => f.write_str("_"),
            Shape::Int => f.write_str("Int"),
            Shape::Var(name) => write!(f, "{name}"),
            Shape::Arrow(a, b) => {
                write!(f, "{} -> {}", grouped(is_arrow(a), show(self, a)), show(self, b))
            }
            Shape::Box(r, a) => {
                let compound = is_arrow(a) || matches!(self.shape(a), Shape::Box(..));
                write!(f, "Box {} {}", self.grades.show(r), grouped(compound, show(self, a)))
            }
        }
    }
}

/// Turns solved types into [`Type`]s, with `Int` for whatever stayed unknown.
pub struct Reader<'a, G: GradeStore> {
    types: &'a Types<G>,
    /// Each class read so far, with its size as a tree.
    read: Vec<Option<Measured<G::Value>>>,
}

type Measured<R> = (Rc<Type<R>>, usize);

impl<G: GradeStore> Reader<'_, G> {
    /// The type, unless it is too large as a tree.
    pub fn read(&mut self, a: TypeId) -> Result<Type<G::Value>, Diagnostic> {
        Ok(Type::clone(&self.shared(a)?.0))
    }

    fn shared(&mut self, a: TypeId) -> Result<Measured<G::Value>, Diagnostic> {
        let class = self.types.nodes.root(a.0) as usize;
        if let Some(done) = &self.read[class] {
            return Ok(done.clone());
        }
        let (type_, size) = match self.types.shape(a) {
            Shape::Unknown | Shape::Int => (Type::Int, 1),
            Shape::Var(name) => (Type::Var(name), 1),
            Shape::Arrow(a, b) => {
                let ((a, m), (b, n)) = (self.shared(a)?, self.shared(b)?);
                (Type::Arrow(a, b), 1 + m + n)
            }
            Shape::Box(r, a) => {
                let (grades, (a, n)) = (&self.types.grades, self.shared(a)?);
                (Type::Box(Rc::new(grades.value(r).clone()), a), 1 + grades.size(r) + n)
            }
        };
        limits::nodes(size)?;
        Ok(self.read[class].insert((Rc::new(type_), size)).clone())
    }
}
