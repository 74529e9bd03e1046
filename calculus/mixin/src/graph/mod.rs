//! Dependency graphs: their paths, and when they are correct (figure 10, definition 1).

mod dependencies;
mod operations;
mod order;

use kit::Name;
use kit::graph::components;
use smallvec::{SmallVec, smallvec};

use crate::Variable;

/// How a definition depends on a variable. The more dangerous degree is the lower, so `∧` is `min`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Degree {
    /// Evaluating the definition may need the variable's value.
    Strict,
    /// It does not.
    Weak,
}

/// `N`: an import or an export goes by its name, and a local definition by its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    /// `X`
    Name(Name),
    /// `x`
    Variable(Variable),
}

impl Node {
    /// The name, if it is one.
    pub fn name(self) -> Option<Name> {
        if let Node::Name(name) = self { Some(name) } else { None }
    }
}

/// `source → target`: the target depends on the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge<N = Node> {
    /// What is depended on.
    pub source: N,
    /// What depends on it.
    pub target: N,
    /// How.
    pub degree: Degree,
}

/// A set of edges. Two edges with the same ends are one, of the lower degree (remark 2).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph<N = Node>(Vec<Edge<N>>);

/// Up to this many edges, a search from every strict edge is quicker than finding components.
const FEW_EDGES: usize = 24;

impl<N: Copy + Ord> Graph<N> {
    /// The edges, sorted by source and then by target.
    pub fn edges(&self) -> &[Edge<N>] {
        &self.0
    }

    /// The edges that leave `node`, each with its index.
    pub(crate) fn leaving(&self, node: N) -> impl Iterator<Item = (usize, Edge<N>)> {
        let first = self.0.partition_point(|edge| edge.source < node);
        (first..).zip(self.0[first..].iter().copied()).take_while(move |(_, e)| e.source == node)
    }

    pub(crate) fn mentions(&self, node: N) -> bool {
        self.0.iter().any(|edge| edge.source == node || edge.target == node)
    }

    /// The graph with other nodes.
    pub(crate) fn map<M: Copy + Ord>(&self, rename: impl Fn(N) -> M) -> Graph<M> {
        self.0.iter().map(|edge| edge.map(&rename)).collect()
    }

    /// A shortest path, which is empty from a node to itself.
    pub(crate) fn path(&self, from: N, to: N) -> Option<Vec<Edge<N>>> {
        if from == to {
            return Some(Vec::new());
        }
        // Each edge that was reached, with the position here of the edge before it.
        let mut reached: SmallVec<[(usize, Option<usize>); 8]> =
            self.leaving(from).map(|(index, _)| (index, None)).collect();
        let mut expanded: SmallVec<[bool; 32]> = smallvec![false; self.0.len()];
        let mut position = 0;
        while self.0[reached.get(position)?.0].target != to {
            let mut next = self.leaving(self.0[reached[position].0].target).peekable();
            if next.peek().is_some_and(|&(first, _)| !std::mem::replace(&mut expanded[first], true))
            {
                reached.extend(next.map(|(index, _)| (index, Some(position))));
            }
            position += 1;
        }
        let back = std::iter::successors(Some(position), |&position| reached[position].1);
        let mut path = Vec::from_iter(back.map(|position| self.0[reached[position].0]));
        path.reverse();
        Some(path)
    }

    /// A cycle that ends with a strict edge. A graph is *correct*, `⊢ →`, if it has none.
    pub(crate) fn strict_cycle(&self) -> Option<Vec<Edge<N>>> {
        let on_cycle = (self.0.len() > FEW_EDGES).then(|| self.edges_on_cycles());
        let mut suspects = self.0.iter().enumerate().filter(|&(index, edge)| {
            edge.degree == Degree::Strict && on_cycle.as_ref().is_none_or(|on| on[index])
        });
        suspects.find_map(|(_, &edge)| {
            let mut cycle = self.path(edge.target, edge.source)?;
            cycle.push(edge);
            Some(cycle)
        })
    }

    /// `⊢ →`
    pub(crate) fn is_correct(&self) -> bool {
        self.strict_cycle().is_none()
    }

    /// For each edge, whether a cycle holds it.
    fn edges_on_cycles(&self) -> Vec<bool> {
        // A node goes by the index of its first edge. Those without one share a last index.
        let sink = self.0.len();
        let number = |node| self.leaving(node).next().map_or(sink, |(index, _)| index);
        let ends = Vec::from_iter(self.0.iter().map(|e| (number(e.source), number(e.target))));
        let component = components(sink + 1, &ends);
        ends.iter().map(|&(from, to)| component[from] == component[to]).collect()
    }
}

impl<N: Copy> Edge<N> {
    pub(crate) fn map<M>(self, rename: impl Fn(N) -> M) -> Edge<M> {
        Edge { source: rename(self.source), target: rename(self.target), degree: self.degree }
    }
}

impl<N> Default for Graph<N> {
    fn default() -> Graph<N> {
        Graph(Vec::new())
    }
}

impl<N: Copy + Ord> FromIterator<Edge<N>> for Graph<N> {
    fn from_iter<I: IntoIterator<Item = Edge<N>>>(edges: I) -> Graph<N> {
        let mut edges = Vec::from_iter(edges);
        edges.sort();
        edges.dedup_by_key(|edge| (edge.source, edge.target));
        Graph(edges)
    }
}
