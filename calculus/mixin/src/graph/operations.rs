//! The graph operations of figure 13. They serve concrete graphs as well as abstract ones.

use kit::{Diagnostic, Name, limits};
use smallvec::{SmallVec, smallvec};

use super::{Degree, Edge, Graph, Node};
use crate::{Fault, Mm, Names, Operator, Variable};

impl Mm {
    /// `⌊→⌋`: an edge for each path between names whose inner nodes are variables.
    ///
    /// ```text
    /// N₁ ─χ₁→ x    x ─χ₂→□ N₂        N₁ ─χ→ N₂
    /// ───────────────────────        ──────────
    ///    N₁ ─χ₁∧χ₂→□ N₂              N₁ ─χ→□ N₂
    /// ```
    pub(crate) fn lift(self, graph: Graph) -> Result<Graph, Diagnostic> {
        if graph.0.iter().all(|edge| edge.source.name().and(edge.target.name()).is_some()) {
            return Ok(graph);
        }
        let mut lifted = Vec::new();
        // For each edge and degree, the last name from which a path of that degree ended with it.
        let mut seen: SmallVec<[[Option<Name>; 2]; 8]> = smallvec![[None; 2]; graph.0.len()];
        let mut paths: SmallVec<[Edge; 8]> = SmallVec::new();
        for &edge in graph.0.iter().take_while(|edge| edge.source.name().is_some()) {
            paths.push(edge);
            while let Some(path) = paths.pop() {
                if let Node::Name(_) = path.target {
                    lifted.push(path);
                    continue;
                }
                for (index, last) in graph.leaving(path.target) {
                    let mut degree = path.degree.min(last.degree);
                    if self.planted(Fault::LiftLastDegree) {
                        degree = last.degree;
                    }
                    let seen = &mut seen[index][degree as usize];
                    if std::mem::replace(seen, path.source.name()) != path.source.name() {
                        paths.push(Edge { target: last.target, degree, ..path });
                    }
                }
            }
            limits::nodes(lifted.len())?;
        }
        Ok(lifted.into_iter().collect())
    }

    /// `op(→)`, for the graph of a mixin whose exported names are those that `exports` accepts.
    pub(crate) fn operate_on_graph(
        self,
        operator: &Operator,
        graph: &Graph,
        exports: impl Fn(Name) -> bool,
    ) -> Graph {
        match operator {
            Operator::Select(_) | Operator::Close => graph.clone(),
            Operator::Freeze(x) => self.freeze(graph, *x),
            Operator::Project(names) => graph.without_edges_to(|x| !names.contains(x)),
            Operator::Delete(_) if self.planted(Fault::DeleteKeepsEdges) => graph.clone(),
            Operator::Delete(names) => graph.without_edges_to(|x| names.contains(x)),
            Operator::Hide(names) if self.planted(Fault::HideDropsPaths) => {
                graph.without_edges_to(|x| names.contains(x)).hiding(|x| names.contains(x))
            }
            Operator::Hide(names) if self.repaired() => {
                graph.hiding(|x| exports(x) && names.contains(x))
            }
            // This would hide an import too, which HIDE leaves alone and T-HIDE refuses.
            Operator::Hide(names) => graph.hiding(|x| names.contains(x)),
            Operator::Show(names) if self.repaired() => {
                graph.hiding(|x| exports(x) && !names.contains(x))
            }
            // `D:-(Targets(D) \ 𝒩)`, which misses an export that depends on nothing.
            Operator::Show(names) => {
                let targets: Names = graph.0.iter().filter_map(|edge| edge.target.name()).collect();
                graph.hiding(|x| targets.contains(x) && !names.contains(x))
            }
            Operator::Rename(_) if self.planted(Fault::RenameKeepsGraph) => graph.clone(),
            Operator::Rename(r) => graph.map(|n| n.name().map_or(n, |x| Node::Name(r.apply(x)))),
            Operator::Split(x, y) => self.split(graph, Node::Name(*x), Node::Name(*y)),
        }
    }

    /// `D!X = D{X ← x} ∪ {x ─strict→ X}`
    fn freeze(self, graph: &Graph, name: Name) -> Graph {
        let x = Node::Variable(Variable::standing_for(name));
        let degree =
            if self.planted(Fault::FreezeWeakEdge) { Degree::Weak } else { Degree::Strict };
        let rename = |node| if node == Node::Name(name) { x } else { node };
        let renamed = graph.0.iter().map(|edge| edge.map(rename));
        renamed.chain([Edge { source: x, target: Node::Name(name), degree }]).collect()
    }

    /// `D_{X▷Y}`: the edges that lead to `X` lead to `Y` instead.
    fn split(self, graph: &Graph, x: Node, y: Node) -> Graph {
        let redirect = |node| if node == x { y } else { node };
        if self.planted(Fault::SplitMovesSources) {
            return graph.map(redirect);
        }
        graph.0.iter().map(|&edge| Edge { target: redirect(edge.target), ..edge }).collect()
    }
}

impl Graph {
    /// `D₁ ∪ … ∪ Dₙ`
    pub(crate) fn union<'g>(graphs: impl IntoIterator<Item = &'g Graph>) -> Graph {
        graphs.into_iter().flat_map(|graph| graph.0.iter().copied()).collect()
    }

    /// `D|-𝒩`
    fn without_edges_to(&self, deleted: impl Fn(Name) -> bool) -> Graph {
        Graph(self.0.iter().filter(|e| !e.target.name().is_some_and(&deleted)).copied().collect())
    }

    /// `D:-𝒩 = D{X₁ ↦ x₁ … Xₙ ↦ xₙ}`
    fn hiding(&self, hidden: impl Fn(Name) -> bool) -> Graph {
        self.map(|node| match node {
            Node::Name(name) if hidden(name) => Node::Variable(Variable::standing_for(name)),
            _ => node,
        })
    }
}
