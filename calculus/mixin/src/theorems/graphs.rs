//! Sections 4.2.1 and 4.2.2: graphs model contraction, and lifting loses nothing that matters.

use std::collections::BTreeSet;

use properties::{Choices, Claim, Property, Stop, Verdict, ensure, given};

use super::contexts::mixin_redex;
use super::{Instance, Judgment, holds, of_judgments, of_subterms};
use crate::derivation::graphs::{is_correct, paths};
use crate::derivation::is_syntactically_correct;
use crate::generate::untyped;
use crate::{Degree, Graph, Mm, Names, Node, Operator, Rule, Structure, Term, Variable};

/// A concrete graph, an operator, and the names that the graph's mixin exports.
type Operation = (Graph, Operator, Names);

pub(super) fn properties() -> Vec<Property<Mm>> {
    let claim = Claim::new;
    let operation = |c: &mut Choices| {
        let graph = untyped::graph(c, "x");
        let targets = graph.edges().iter().filter_map(|edge| edge.target.name());
        let exports = targets.chain(untyped::names(c).iter()).collect();
        Some((graph, untyped::operator(c), exports))
    };
    let two = |c: &mut Choices| Some((untyped::graph(c, "x"), untyped::graph(c, "y")));
    vec![
        of_subterms(
            claim(
                "graphs-model-contraction",
                "Proposition 1",
                "a mixin redex and its contractum have one graph",
            ),
            models_contraction,
        ),
        Property::of_inputs(
            claim(
                "lift-keeps-paths",
                "Proposition 2, corollary 1",
                "lifting keeps the paths between names, and their lowest degree",
            ),
            |c| Some(untyped::graph(c, "x")),
            |rules: &Mm, graph, _| lift_keeps_paths(*rules, graph),
        ),
        Property::of_inputs(
            claim("lift-commutes", "Proposition 3", "lifting commutes with each operator"),
            operation,
            |rules: &Mm, input, _| lift_commutes(*rules, input),
        ),
        Property::of_inputs(
            claim(
                "lift-commutes-with-sum",
                "Proposition 3",
                "lifting commutes with the union of graphs that share no variable",
            ),
            two,
            |rules: &Mm, input, _| lift_commutes_with_sum(*rules, input),
        ),
        Property::of_inputs(
            claim(
                "operators-keep-correctness",
                "Corollary 2",
                "an operator takes a correct graph to a correct one",
            ),
            operation,
            |rules: &Mm, input, _| operators_keep_correctness(*rules, input),
        ),
        Property::of_inputs(
            claim(
                "sum-keeps-correctness",
                "Corollary 2",
                "two correct graphs have a correct union if their lifts do",
            ),
            two,
            |rules: &Mm, input, _| sum_keeps_correctness(*rules, input),
        ),
        of_judgments(
            claim(
                "redex-graph",
                "Proposition 4, corollary 3",
                "a typed mixin redex has a correct graph, which lifts to that of its type",
            ),
            is_mixin_redex,
            |rules, judgment| match redex_graph(rules, judgment.term) {
                Some(graph) => lifts_to_type(rules, graph, judgment),
                None => Ok(false),
            },
        ),
        of_judgments(
            claim("contractum-graph", "Lemma 1", "so does the structure that it contracts to"),
            is_mixin_redex,
            contractum_graph,
        ),
    ]
}

fn is_mixin_redex(term: &Term) -> bool {
    mixin_redex(term).is_some()
}

/// `→e↑` (definition 4). The locals of a sum are told apart by their position in it.
fn redex_graph(rules: Mm, term: &Term) -> Option<Graph> {
    match mixin_redex(term)? {
        (Some(operator), structures) => {
            let (s, graph) = (structures[0], rules.structure_graph(structures[0]));
            Some(rules.operate_on_graph(operator, &graph, |x| s.export(x).is_some()))
        }
        (None, sides) => {
            let right = by_position(rules, sides[1], sides[0].definitions.len());
            Some(Graph::union([&by_position(rules, sides[0], 0), &right]))
        }
    }
}

/// The graph of a structure, with its locals numbered from `first` on.
fn by_position(rules: Mm, s: &Structure, first: usize) -> Graph {
    rules.slot_graph(s).map(|slot| match s.node(slot) {
        Node::Variable(_) => Node::Variable(Variable::numbered("d", 1 + first as u32 + slot)),
        name => name,
    })
}

fn models_contraction(rules: Mm, term: &Term) -> Instance {
    let contractum = || rules.contract(term).map(|step| step.next).filter(is_syntactically_correct);
    let Some((predicted, contractum)) =
        redex_graph(rules, term).and_then(|g| Some((g, contractum()?)))
    else {
        return Ok(false);
    };
    let s = contractum.as_structure().ok_or_else(no_structure)?;
    let (predicted, actual) = match mixin_redex(term) {
        // An operation may pick any fresh variable for a name: let it be that of the definition.
        Some((Some(_), before)) => {
            let own = |node| {
                let mut domain = before[0].domain();
                let found = domain
                    .find(|(x, _)| x.map(Variable::standing_for).map(Node::Variable) == Some(node));
                found.map_or(node, |(_, binder)| Node::Variable(binder.variable))
            };
            (predicted.map(own), rules.structure_graph(s))
        }
        _ => (predicted, by_position(rules, s, 0)),
    };
    holds(predicted == actual, || {
        Stop::violated(
            Rule::typing(term.form()),
            "the operation on graphs does not give the contractum's graph",
        )
        .with("predicted", predicted)
        .with("actual", actual)
    })
}

fn no_structure() -> Stop {
    Stop::violated("no structure", "a mixin redex does not contract to a structure")
}

fn contractum_graph(rules: Mm, judgment: &Judgment) -> Instance {
    let Some(step) = rules.contract(judgment.term) else {
        return Ok(false);
    };
    let structure = step.next.as_structure().ok_or_else(no_structure)?;
    lifts_to_type(rules, rules.structure_graph(structure), judgment)
}

/// `⊢ →` and `D = ⌊→⌋`
fn lifts_to_type(rules: Mm, graph: Graph, Judgment { term, type_, .. }: &Judgment) -> Instance {
    let lifted = rules.lift(graph.clone())?;
    holds(correct(&graph) && type_.as_mixin().is_some_and(|mixin| mixin.graph == lifted), || {
        Stop::violated(
            "graphs",
            "the concrete graph is not correct, or does not lift to the type's",
        )
        .with("redex", term)
        .with("type", type_)
        .with("concrete", &graph)
        .with("lifted", lifted)
    })
}

fn correct(graph: &Graph) -> bool {
    is_correct(graph.edges().iter().copied())
}

/// Paths with the same ends merge as edges do, so each pair of names has its lowest degree.
fn lift_keeps_paths(rules: Mm, graph: &Graph) -> Verdict {
    let between_names = |graph: &Graph| {
        let all = paths(graph.edges().iter().copied(), |_| true, Degree::min).into_iter();
        Graph::from_iter(all.filter(|path| path.source.name().and(path.target.name()).is_some()))
    };
    let (before, lifted) = (between_names(graph), rules.lift(graph.clone())?);
    given(!before.edges().is_empty(), "no path joins two names")?;
    let cyclic = before.edges().iter().any(|p| p.source == p.target && p.degree == Degree::Strict);
    ensure(before == between_names(&lifted) && cyclic != lifted.is_correct(), || {
        Stop::violated("paths", "the lifted graph has other paths between names")
            .with("lifted", &lifted)
    })
}

/// The side conditions that typing puts on an operation, as far as they concern its graph.
fn is_allowed((graph, operator, exports): &Operation) -> Verdict {
    let targets = || graph.edges().iter().filter_map(|edge| edge.target.name());
    given(targets().all(|x| exports.contains(x)), "an edge leads to no export")?;
    let unused = |x| !graph.mentions(Node::Name(x));
    let fresh = match operator {
        Operator::Rename(r) => r.repeated().is_none() && r.introduced().all(unused),
        Operator::Split(_, y) => unused(*y),
        _ => true,
    };
    given(fresh, "a new name is in use")
}

fn lift_commutes(rules: Mm, input: &Operation) -> Verdict {
    is_allowed(input)?;
    let (graph, operator, exports) = input;
    let operate =
        |graph| rules.lift(rules.operate_on_graph(operator, graph, |x| exports.contains(x)));
    let lifted = rules.lift(graph.clone())?;
    same(operate(graph)?, operate(&lifted)?)
}

fn lift_commutes_with_sum(rules: Mm, (a, b): &(Graph, Graph)) -> Verdict {
    share_no_variable(a, b)?;
    let lifts = [rules.lift(a.clone())?, rules.lift(b.clone())?];
    same(rules.lift(Graph::union([a, b]))?, Graph::union(&lifts))
}

fn same(lifted_last: Graph, lifted_first: Graph) -> Verdict {
    ensure(lifted_last == lifted_first, || {
        Stop::violated("graphs", "lifting first gives another graph")
            .with("lifted last", &lifted_last)
            .with("lifted first", &lifted_first)
    })
}

fn share_no_variable(a: &Graph, b: &Graph) -> Verdict {
    let nodes = |graph: &Graph| {
        BTreeSet::from_iter(graph.edges().iter().flat_map(|e| [e.source, e.target]))
    };
    given(
        nodes(a).intersection(&nodes(b)).all(|node| node.name().is_some()),
        "a variable is shared",
    )
}

fn operators_keep_correctness(rules: Mm, input: &Operation) -> Verdict {
    is_allowed(input)?;
    let (graph, operator, exports) = input;
    given(correct(graph), "the graph is not correct")?;
    stays_correct(rules.operate_on_graph(operator, graph, |x| exports.contains(x)))
}

fn sum_keeps_correctness(rules: Mm, (a, b): &(Graph, Graph)) -> Verdict {
    share_no_variable(a, b)?;
    let lifts = [rules.lift(a.clone())?, rules.lift(b.clone())?];
    given(correct(a) && correct(b) && correct(&Graph::union(&lifts)), "a graph is not correct")?;
    stays_correct(Graph::union([a, b]))
}

fn stays_correct(result: Graph) -> Verdict {
    ensure(correct(&result), || {
        Stop::violated("cycle", "the result has a cycle with a strict edge").with("result", &result)
    })
}
