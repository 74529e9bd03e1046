//! Terms, each one array of nodes in prefix order. A subterm is a slice of it.

use std::ops::Range;
use std::rc::Rc;

use kit::{Diagnostic, Span};
use properties::{Choices, Input};

use super::{generate, parse};
use crate::Type;

/// Each candidate for shrinking is a whole copy, so they stop at about this many nodes in all.
const SHRINK_NODES: usize = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Node {
    /// The number of λs between a variable and its own. Only a faulty shift makes it negative.
    Var(i64),
    Bool(bool),
    /// A λ with this domain. Its body follows.
    Abs(Type),
    /// The function follows, and then the argument.
    App,
}

/// How many nodes are in the term that `nodes` starts with.
#[inline]
pub(super) fn extent(nodes: &[Node]) -> usize {
    let mut owed = 1;
    let last = nodes.iter().position(|node| {
        owed += match node {
            Node::Var(_) | Node::Bool(_) => -1,
            Node::Abs(_) => 0,
            Node::App => 1,
        };
        owed == 0
    });
    last.expect("a term is complete") + 1
}

/// A term. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Term {
    pub(super) nodes: Rc<[Node]>,
    /// Where each node's subterm was written, if the term came from the parser.
    pub(super) spans: Option<Rc<[Span]>>,
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.nodes == other.nodes
    }
}

impl Eq for Term {}

impl Term {
    #[inline]
    pub(super) fn new(nodes: impl Into<Rc<[Node]>>) -> Term {
        Term { nodes: nodes.into(), spans: None }
    }

    /// Where the subterm that starts at `at` was written.
    pub(super) fn span(&self, at: usize) -> Span {
        self.spans.as_ref().map_or(Span::NONE, |spans| spans[at])
    }

    /// The nodes of the subterm that starts at `at`.
    fn subterm(&self, at: usize) -> Range<usize> {
        at..at + extent(&self.nodes[at..])
    }

    /// This term with `new` in place of the nodes `old`.
    fn spliced(&self, old: Range<usize>, new: &[Node]) -> Term {
        Term::new([&self.nodes[..old.start], new, &self.nodes[old.end..]].concat())
    }
}

impl Input for Term {
    fn parse(text: &str) -> Result<Term, Diagnostic> {
        parse::program(text)
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.nodes.len()
    }

    /// A Boolean for a subterm, `Bool` for an annotation, or for a subterm one inside it.
    fn shrinks(&self) -> Vec<Term> {
        let mut simpler = Vec::new();
        for outer in (0..self.size()).map(|at| self.subterm(at)) {
            let Some(room) = (SHRINK_NODES / self.size()).checked_sub(simpler.len()) else { break };
            simpler.extend([true, false].map(|b| self.spliced(outer.clone(), &[Node::Bool(b)])));
            if let Node::Abs(_) = self.nodes[outer.start] {
                simpler.push(self.spliced(outer.start..outer.start + 1, &[Node::Abs(Type::BOOL)]));
            }
            let inner = outer.clone().skip(1).take(room).map(|at| &self.nodes[self.subterm(at)]);
            simpler.extend(inner.map(|inner| self.spliced(outer.clone(), inner)));
        }
        simpler
    }

    /// A copy of one subterm for another, or another atom, annotation or order of application.
    fn perturb(&self, choices: &mut Choices) -> Option<Term> {
        let at = choices.below(self.size());
        if choices.chance(1, 3) {
            let copy = &self.nodes[self.subterm(choices.below(self.size()))];
            return Some(self.spliced(self.subterm(at), copy));
        }
        let mut nodes = self.nodes.to_vec();
        match nodes[at] {
            Node::Var(_) | Node::Bool(_) => nodes[at] = generate::atom(choices, 2),
            Node::Abs(_) => nodes[at] = Node::Abs(generate::type_(choices)),
            Node::App => {
                nodes[at + 1..self.subterm(at).end].rotate_left(self.subterm(at + 1).len())
            }
        }
        Some(Term::new(nodes))
    }
}
