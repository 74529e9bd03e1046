//! Evaluation by equality saturation, as far as that is sound.
//!
//! An e-graph lets equal terms replace each other anywhere, and the reduction rules do not allow
//! that. `<l1 = 1, l2 = 2>` reduces to 1, yet `[<l1 = 1, l2 = 2>].l2` is 2 and `[1].l2` is not: a
//! later `@l` tells a redex from its reduct. The same goes for (E-CLET), (E-EX1) and (E-EX2), which
//! bring code out of a box and into the reach of `@l`.
//!
//! So no two terms are ever merged. The equations are between nodes `(eval t)`, each the value of a
//! `t` in evaluation position, which nothing can overwrite any more. What the e-graph adds is that
//! equal terms are stored once and evaluated once, and that both operands of `+` advance together.

mod graph;

use std::iter::repeat;
use std::sync::LazyLock;

use egg::{Pattern, PatternAst, Searcher};
use kit::{Diagnostic, Fuel};

use self::graph::{Graph, Node};
use crate::machine::code::Code;
use crate::syntax::Term;
use crate::{Fault, LambdaVl};

/// Every round searches the whole e-graph, so a long chain of steps takes quadratic time. A run
/// ends when its rounds have searched this many nodes in all.
const SEARCHED_NODES: usize = 10_000_000;

struct Rewrite {
    left: Pattern<Node>,
    right: PatternAst<Node>,
    /// A planted fault, and the right side that it has.
    faulty: Option<(Fault, PatternAst<Node>)>,
}

/// On a right side, `subst`, `at`, `field` and `sum` are computed and not added as nodes.
#[rustfmt::skip]
static REWRITES: LazyLock<[Rewrite; 11]> = LazyLock::new(|| [
    // The evaluation contexts.
    rewrite("(eval (app ?t ?u))",    "(call (eval ?t) ?u)"),
    rewrite("(eval (dot ?t ?l))",    "(extract (eval ?t) ?l)"),
    rewrite("(eval (let ?x ?t ?u))", "(unbox ?x (eval ?t) ?u)"),
    rewrite("(eval (+ ?t ?u))",      "(add (eval ?t) (eval ?u))"),
    // E-ABS
    rewrite("(call (eval (lam ?x ?t)) ?u)", "(eval (subst ?u ?x ?t))"),
    // E-CLET
    rewrite("(unbox ?x (eval (box ?t)) ?u)", "(eval (subst ?t ?x ?u))"),
    rewrite("(unbox ?x (eval (record ?fs ?k)) ?u)", "(eval (subst (computation ?fs ?k) ?x ?u))")
        .or(Fault::SaturationChoosesEarly, "(eval (subst (at (field ?fs ?k) ?k) ?x ?u))"),
    // E-EX1
    rewrite("(extract (eval (box ?t)) ?l)", "(eval (at ?t ?l))")
        .or(Fault::SaturationDropsVersion, "(eval ?t)"),
    // E-EX2
    rewrite("(extract (eval (record ?fs ?k)) ?l)", "(eval (at (field ?fs ?l) ?l))"),
    // E-VERI
    rewrite("(eval (computation ?fs ?k))", "(eval (at (field ?fs ?k) ?k))"),
    // E-ADD
    rewrite("(add (eval (int ?m)) (eval (int ?n)))", "(eval (int (sum ?m ?n)))"),
]);

fn rewrite(left: &str, right: &str) -> Rewrite {
    Rewrite { left: Pattern::new(pattern(left)), right: pattern(right), faulty: None }
}

fn pattern(text: &str) -> PatternAst<Node> {
    text.parse().expect("the rewrites are well formed")
}

impl Rewrite {
    fn or(self, fault: Fault, right: &str) -> Rewrite {
        Rewrite { faulty: Some((fault, pattern(right))), ..self }
    }

    fn right(&self, calculus: LambdaVl) -> &PatternAst<Node> {
        let planted = self.faulty.as_ref().filter(|(fault, _)| calculus.planted(*fault));
        planted.map_or(&self.right, |(_, right)| right)
    }
}

/// The value of `term`. Each new equation costs one step of fuel.
pub(crate) fn run(calculus: LambdaVl, term: &Term, fuel: &mut Fuel) -> Result<Term, Diagnostic> {
    let mut graph = Graph::default();
    let root = graph.evaluation_of(&Code::from(term));
    let mut searched = 0;
    while searched <= SEARCHED_NODES {
        if let Some(value) = graph.value(root) {
            return graph.read(value);
        }
        let before = fuel.spent();
        let found =
            REWRITES.each_ref().map(|rewrite| (rewrite, rewrite.left.search(&graph.classes)));
        for (rewrite, matches) in &found {
            for (class, bindings) in matches.iter().flat_map(|m| repeat(m.eclass).zip(&m.substs)) {
                if graph.equate(class, rewrite.right(calculus), bindings)? {
                    fuel.tick()?;
                }
            }
        }
        graph.classes.rebuild();
        if fuel.spent() == before {
            return Err(graph.failure());
        }
        searched += graph.classes.total_size();
    }
    Err(Diagnostic::limit(format!("saturation had not ended after searching {searched} nodes")))
}
