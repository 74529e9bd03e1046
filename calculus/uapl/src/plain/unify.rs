//! Unification, which finds the element type that `nil` does not state.

use std::fmt::Display;

use kit::print::{grouped, with};
use kit::{Diagnostic, limits};

use crate::code::TypeId;
use crate::types::{Product, Type};

/// The nodes that all the occurs checks of one program may visit.
const VISITS: usize = 100_000_000;

/// Types with unknowns, as a graph in which unified types are merged.
#[derive(Debug, Default)]
pub(crate) struct Unifier {
    nodes: Vec<Node>,
    visits: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    Unknown,
    Same(TypeId),
    Diamond,
    Bool,
    List(TypeId),
    Pair(Product, TypeId, TypeId),
}

pub(super) enum Failure {
    Mismatch,
    Cyclic,
    TooLarge,
}

pub(super) const DIAMOND: TypeId = TypeId::new(0);
pub(super) const BOOL: TypeId = TypeId::new(1);

impl Unifier {
    pub(super) fn new() -> Unifier {
        let mut nodes = Vec::with_capacity(64);
        nodes.extend([Node::Diamond, Node::Bool]);
        Unifier { nodes, visits: 0 }
    }

    pub(super) fn add(&mut self, node: Node) -> TypeId {
        self.nodes.push(node);
        TypeId::new(self.nodes.len() - 1)
    }

    pub(super) fn import(&mut self, ty: &Type) -> TypeId {
        let node = match ty {
            Type::Diamond => return DIAMOND,
            Type::Bool => return BOOL,
            Type::List(element) => Node::List(self.import(element)),
            Type::Pair(pair) => {
                Node::Pair(pair.product, self.import(&pair.parts[0]), self.import(&pair.parts[1]))
            }
        };
        self.add(node)
    }

    /// The representative of `ty`, and what it is.
    pub(super) fn find(&mut self, mut ty: TypeId) -> (TypeId, Node) {
        loop {
            let Node::Same(next) = self.nodes[ty.index()] else {
                return (ty, self.nodes[ty.index()]);
            };
            if let further @ Node::Same(_) = self.nodes[next.index()] {
                self.nodes[ty.index()] = further;
            }
            ty = next;
        }
    }

    pub(super) fn unify(&mut self, a: TypeId, b: TypeId) -> Result<(), Failure> {
        let ((a, left), (b, right)) = (self.find(a), self.find(b));
        match (left, right) {
            _ if a == b => return Ok(()),
            (Node::Unknown, _) => self.avoids(b, a)?,
            (_, Node::Unknown) => return self.unify(b, a),
            (Node::List(x), Node::List(y)) => self.unify(x, y)?,
            (Node::Pair(p, x1, x2), Node::Pair(q, y1, y2)) if p == q => {
                self.unify(x1, y1)?;
                self.unify(x2, y2)?;
            }
            _ => return Err(Failure::Mismatch),
        }
        self.nodes[a.index()] = Node::Same(b);
        Ok(())
    }

    /// The occurs check.
    fn avoids(&mut self, ty: TypeId, unknown: TypeId) -> Result<(), Failure> {
        self.visits += 1;
        match self.find(ty) {
            _ if self.visits > VISITS => Err(Failure::TooLarge),
            (root, _) if root == unknown => Err(Failure::Cyclic),
            (_, Node::List(element)) => self.avoids(element, unknown),
            (_, Node::Pair(_, left, right)) => {
                self.avoids(left, unknown)?;
                self.avoids(right, unknown)
            }
            _ => Ok(()),
        }
    }

    /// The type that each [`TypeId`] stands for. What is still unknown is `Bool`.
    pub(crate) fn solutions(mut self) -> Result<Vec<Type>, Diagnostic> {
        let mut solved = vec![None; self.nodes.len()];
        (0..solved.len()).map(|ty| Ok(self.solve(TypeId::new(ty), &mut solved)?.0)).collect()
    }

    /// A type, and its size as a tree.
    fn solve(
        &mut self,
        ty: TypeId,
        solved: &mut [Option<(Type, usize)>],
    ) -> Result<(Type, usize), Diagnostic> {
        let (root, node) = self.find(ty);
        if let Some(solution) = &solved[root.index()] {
            return Ok(solution.clone());
        }
        let (ty, size) = match node {
            Node::Diamond => (Type::Diamond, 1),
            Node::Bool | Node::Unknown | Node::Same(_) => (Type::Bool, 1),
            Node::List(element) => {
                let (element, size) = self.solve(element, solved)?;
                (Type::list(element), size + 1)
            }
            Node::Pair(product, left, right) => {
                let (left, right) = (self.solve(left, solved)?, self.solve(right, solved)?);
                (Type::pair(product, left.0, right.0), left.1 + right.1 + 1)
            }
        };
        limits::nodes(size)?;
        Ok(solved[root.index()].insert((ty, size)).clone())
    }

    /// The type as far as it is known, with `_` for the rest.
    pub(crate) fn show(&self, ty: TypeId) -> String {
        kit::print::brief(self.shown(ty, false))
    }

    fn shown(&self, ty: TypeId, inner: bool) -> Box<dyn Display + '_> {
        Box::new(with(move |f| match self.nodes[ty.index()] {
            Node::Unknown => f.write_str("_"),
            Node::Same(other) => self.shown(other, inner).fmt(f),
            Node::Diamond => f.write_str("Diamond"),
            Node::Bool => f.write_str("Bool"),
            Node::List(element) => write!(f, "List {}", self.shown(element, true)),
            Node::Pair(product, left, right) => {
                let (left, right) = (self.shown(left, true), self.shown(right, true));
                grouped(inner, format_args!("{left} {product} {right}")).fmt(f)
            }
        }))
    }
}
