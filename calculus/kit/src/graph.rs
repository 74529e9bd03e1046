//! Strongly connected components, for recursive groups and for cycles of dependencies.
//!
//! Nodes are numbered from 0, and an edge `(a, b)` says that `a` depends on `b`.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The number of each node's component, which is above those of all that it depends on. Otherwise
/// earlier nodes come first.
pub fn components(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    if edges.iter().all(|(user, used)| used <= user) {
        return (0..nodes).collect();
    }
    let mut graph = DiGraph::<(), ()>::with_capacity(nodes, edges.len());
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.iter().map(|&(a, b)| (NodeIndex::new(b), NodeIndex::new(a))));
    let mut numbers = vec![0; nodes];
    // Tarjan's algorithm would recurse once for each node of a path, and paths have no limit.
    for (number, members) in kosaraju_scc(&graph).into_iter().rev().enumerate() {
        members.iter().for_each(|member| numbers[member.index()] = number);
    }
    numbers
}

/// The nodes by component. Each group keeps their order, and comes after those that it depends on.
pub fn groups<T>(nodes: Vec<T>, edges: &[(usize, usize)]) -> Vec<Vec<T>> {
    let numbers = components(nodes.len(), edges);
    let mut groups = Vec::new();
    groups.resize_with(numbers.iter().max().map_or(0, |last| last + 1), Vec::new);
    nodes.into_iter().zip(numbers).for_each(|(node, number)| groups[number].push(node));
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_is_one_group_after_what_it_uses() {
        let edges = [(0, 1), (1, 3), (3, 1), (3, 2), (2, 2)];
        assert_eq!(
            groups(vec!["a", "b", "c", "d", "e"], &edges),
            [&["c"][..], &["b", "d"], &["a"], &["e"]]
        );
    }

    #[test]
    fn a_long_path_needs_no_stack() {
        let edges = Vec::from_iter((1..200_000).map(|node| (node - 1, node)));
        assert!(components(200_000, &edges).into_iter().eq((0..200_000).rev()));
    }
}
