//! Free variables, degrees, shapes and paths, by their definitions.

use std::collections::BTreeSet;

use properties::Tree;

use crate::{Degree, Edge, Equation, Form, Term, Variable};

/// A set of edges, with no two merged.
pub(crate) type Edges<N> = BTreeSet<Edge<N>>;

/// `FV(e)`
pub(crate) fn free(e: &Term) -> BTreeSet<Variable> {
    let mut variables: BTreeSet<_> = e.children().into_iter().flat_map(free).collect();
    variables.extend(e.as_variable());
    e.form().each_binder(|binder| _ = variables.remove(&binder.variable));
    variables
}

fn is_value(e: &Term) -> bool {
    match e.form() {
        Form::Record(fields) => fields.iter().all(|(_, field)| is_value(field)),
        form => matches!(
            form,
            Form::Variable(_) | Form::Structure(_) | Form::Integer(_) | Form::Function(..)
        ),
    }
}

/// `e ∈ Predictable`
pub(crate) fn is_predictable(e: &Term) -> bool {
    match e.form() {
        Form::LetRec(_, body) => is_predictable(body),
        form => matches!(
            form,
            Form::Record(_) | Form::Structure(_) | Form::Integer(_) | Form::Function(..)
        ),
    }
}

/// The edges into `x = e` from every variable that is free in `e`, wherever it is bound.
pub(crate) fn edges_into(equation: &Equation) -> impl Iterator<Item = Edge<Variable>> {
    let (target, e) = (equation.variable(), &equation.body);
    let degree =
        if is_value(e) && e.as_variable().is_none() { Degree::Weak } else { Degree::Strict };
    free(e).into_iter().map(move |source| Edge { source, target, degree })
}

/// The degree of a path is that of its last edge (figure 10).
pub(crate) fn last(_: Degree, last: Degree) -> Degree {
    last
}

/// An edge for each path whose inner nodes are all `passable`, of the degree that `join` gives it.
pub(crate) fn paths<N: Copy + Ord>(
    edges: impl IntoIterator<Item = Edge<N>>,
    passable: impl Fn(N) -> bool,
    join: fn(Degree, Degree) -> Degree,
) -> Edges<N> {
    let mut edges = Vec::from_iter(edges);
    edges.sort_unstable();
    let (mut paths, mut pending) = (Edges::new(), edges.clone());
    while let Some(path) = pending.pop() {
        if paths.insert(path) && passable(path.target) {
            let onward = &edges[edges.partition_point(|edge| edge.source < path.target)..];
            pending.extend(onward.iter().take_while(|edge| edge.source == path.target).map(
                |edge| Edge { target: edge.target, degree: join(path.degree, edge.degree), ..path },
            ));
        }
    }
    paths
}

/// The pairs `x ⇒ y`: the ends of the paths of strict degree.
pub(crate) fn strict_paths<N: Copy + Ord>(
    edges: impl IntoIterator<Item = Edge<N>>,
) -> BTreeSet<(N, N)> {
    let strict = paths(edges, |_| true, last).into_iter().filter(|p| p.degree == Degree::Strict);
    strict.map(|path| (path.source, path.target)).collect()
}

/// `⊢ →` (definition 1)
pub(crate) fn is_correct<N: Copy + Ord>(edges: impl IntoIterator<Item = Edge<N>>) -> bool {
    strict_paths(edges).iter().all(|(x, y)| x != y)
}

/// The pairs in which the first must precede the second, among definitions that have these edges.
pub(crate) fn precedence(
    equations: &[&Equation],
    edges: Edges<Variable>,
) -> BTreeSet<(Variable, Variable)> {
    let body = |x| equations.iter().find(|e| e.variable() == x).map(|equation| &equation.body);
    let edges = || edges.iter().copied().filter(|edge| body(edge.source).is_some());
    let shapeless = edges().filter(|edge| !body(edge.source).is_some_and(is_predictable));
    shapeless.map(|edge| (edge.source, edge.target)).chain(strict_paths(edges())).collect()
}
