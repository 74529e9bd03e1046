//! Strongly connected components, for recursive groups and for cycles of constraints.

use petgraph::algo::TarjanScc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Numbers the components of a graph whose edge `(a, b)` says that `a` depends on `b`.
/// A component's number is above those of all that it depends on.
pub(crate) fn components(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    if edges.iter().all(|(user, used)| used < user) {
        return (0..nodes).collect();
    }
    let mut graph = DiGraph::<(), ()>::with_capacity(nodes, edges.len());
    for _ in 0..nodes {
        graph.add_node(());
    }
    for &(user, used) in edges {
        graph.add_edge(NodeIndex::new(user), NodeIndex::new(used), ());
    }
    let (mut numbers, mut next) = (vec![0; nodes], 0);
    TarjanScc::new().run(&graph, |component| {
        component.iter().for_each(|node| numbers[node.index()] = next);
        next += 1;
    });
    numbers
}

/// Sorts bindings into recursive groups, each after those that it uses and each in source order.
pub(crate) fn groups<T>(bindings: Vec<T>, uses: &[(usize, usize)]) -> Vec<Vec<T>> {
    let numbers = components(bindings.len(), uses);
    let mut groups = Vec::new();
    groups.resize_with(numbers.iter().max().map_or(0, |last| last + 1), Vec::new);
    bindings.into_iter().zip(numbers).for_each(|(binding, number)| groups[number].push(binding));
    groups
}
