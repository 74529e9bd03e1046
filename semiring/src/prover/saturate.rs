//! Proofs by equality saturation: `egg` applies the axioms until the two sides meet, and then
//! explains why they did.

use std::collections::BTreeSet;
use std::time::Duration;

use egg::{
    ENodeOrVar, FlatTerm, Id, Language, Pattern, RecExpr, Rewrite, Runner, Symbol, TreeExplanation,
};
use kit::{Diagnostic, Name, Named};

use super::proof::shortened;
use super::{Axiom, Step};
use crate::{Expr, Semiring, Version};

/// The limits of a search. None is a time, so the same law always gets the same proof.
const SYMBOLS: usize = 200;
const SETS: usize = 12;
const ROUNDS: usize = 12;
const NODES: usize = 3_000;
const EXPLANATION: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Node {
    Constant(Version),
    Var(Name),
    Plus([Id; 2]),
    Times([Id; 2]),
}

impl Language for Node {
    type Discriminant = std::mem::Discriminant<Node>;

    fn discriminant(&self) -> Self::Discriminant {
        std::mem::discriminant(self)
    }

    fn matches(&self, other: &Node) -> bool {
        self.discriminant() == other.discriminant() && (!self.is_leaf() || self == other)
    }

    fn children(&self) -> &[Id] {
        match self {
            Node::Plus(operands) | Node::Times(operands) => operands,
            Node::Constant(_) | Node::Var(_) => &[],
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Node::Plus(operands) | Node::Times(operands) => operands,
            Node::Constant(_) | Node::Var(_) => &mut [],
        }
    }
}

pub(super) fn prove(start: &Expr, goal: &Expr) -> Result<Vec<Step>, Diagnostic> {
    let gave_up = || Diagnostic::limit("saturation found no short proof within its limits");
    let sets = start.constants().chain(goal.constants()).filter(|set| !set.is_bottom());
    let sets: BTreeSet<_> = sets.cloned().chain([Version::EMPTY]).collect();
    if start.nodes().chain(goal.nodes()).count() > SYMBOLS || sets.len() > SETS {
        return Err(gave_up());
    }
    let [from, to] = [start, goal].map(|expr| flattened(expr, &|node| node));
    let met = |runner: &Runner<Node, ()>| {
        runner.egraph.find(runner.roots[0]) == runner.egraph.find(runner.roots[1])
    };
    let mut runner = Runner::default()
        .with_explanations_enabled()
        .with_iter_limit(ROUNDS)
        .with_node_limit(NODES)
        .with_time_limit(Duration::MAX)
        .with_expr(&from)
        .with_expr(&to)
        .with_hook(move |runner| if met(runner) { Err("proved".to_owned()) } else { Ok(()) })
        .run(&rewrites(&sets));
    if !met(&runner) {
        return Err(gave_up());
    }
    let mut explanation = runner.explain_equivalence(&from, &to);
    // Flattening undoes all sharing, so the size is looked at first.
    room_after(&explanation.explanation_trees, EXPLANATION).ok_or_else(gave_up)?;
    let chain = explanation.make_flat_explanation().iter();
    let steps = chain.filter_map(|term| Some(Step::new(axiom_in(term)?, expr_of(term))));
    Ok(shortened(start, steps.collect()))
}

/// What is left of `room` after one unit for each node of the explanation, taken as a tree.
fn room_after(explanation: &TreeExplanation<Node>, room: usize) -> Option<usize> {
    explanation.iter().try_fold(room, |room, term| {
        term.child_proofs
            .iter()
            .try_fold(room.checked_sub(1)?, |room, child| room_after(child, room))
    })
}

/// Every axiom from left to right, and back again unless that would match any expression at all.
fn rewrites(sets: &BTreeSet<Version>) -> Vec<Rewrite<Node, ()>> {
    let mut equations = Vec::new();
    for &axiom in Axiom::ALL {
        equations.extend(axiom.equations().into_iter().map(|law| (axiom, law.left, law.right)));
    }
    for (a, b) in sets.iter().flat_map(|a| sets.iter().map(move |b| (a, b))) {
        let [union, a, b] = [a.plus(b), a.clone(), b.clone()].map(Expr::Constant);
        equations.push((Axiom::Union, a.clone() + b.clone(), union.clone()));
        equations.push((Axiom::Union, a * b, union));
    }
    let mut rewrites = Vec::new();
    for (axiom, left, right) in &equations {
        let back = (right.nodes().count() > 1 || *axiom == Axiom::Union).then_some((right, left));
        for (from, to) in std::iter::once((left, right)).chain(back) {
            let name = format!("{axiom} {}", rewrites.len());
            let rewrite = Rewrite::new(name, pattern(from), pattern(to));
            rewrites.push(rewrite.expect("both sides of these axioms have the same variables"));
        }
    }
    rewrites
}

fn pattern(expr: &Expr) -> Pattern<Node> {
    Pattern::new(flattened(expr, &|node| match node {
        Node::Var(name) => ENodeOrVar::Var(format!("?{name}").parse().expect("it starts with `?`")),
        node => ENodeOrVar::ENode(node),
    }))
}

fn flattened<L: Language>(expr: &Expr, wrap: &impl Fn(Node) -> L) -> RecExpr<L> {
    fn add<L: Language>(expr: &Expr, wrap: &impl Fn(Node) -> L, nodes: &mut RecExpr<L>) -> Id {
        let node = match expr {
            Expr::Constant(version) => Node::Constant(version.clone()),
            Expr::Var(name, _) => Node::Var(*name),
            Expr::Plus(left, right) => Node::Plus([left, right].map(|e| add(e, wrap, nodes))),
            Expr::Times(left, right) => Node::Times([left, right].map(|e| add(e, wrap, nodes))),
        };
        nodes.add(wrap(node))
    }

    let mut nodes = RecExpr::default();
    add(expr, wrap, &mut nodes);
    nodes
}

fn expr_of(term: &FlatTerm<Node>) -> Expr {
    match &term.node {
        Node::Constant(version) => Expr::Constant(version.clone()),
        Node::Var(name) => Expr::var(*name),
        Node::Plus(_) => Expr::sum(term.children.iter().map(expr_of)),
        Node::Times(_) => Expr::product(term.children.iter().map(expr_of)),
    }
}

/// The axiom that led to this term. The first term of an explanation has none.
fn axiom_in(term: &FlatTerm<Node>) -> Option<Axiom> {
    let named = |rule: Symbol| Axiom::from_name(rule.as_str().split(' ').next()?);
    let here = term.forward_rule.or(term.backward_rule).and_then(named);
    here.or_else(|| term.children.iter().find_map(axiom_in))
}
