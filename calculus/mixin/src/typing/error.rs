//! Why a program is refused.

use std::fmt;

use kit::print::{brief, joined};
use kit::{Diagnostic, Name, Premise, Rejection, Span};

use crate::{Degree, Edge, Graph, Node, Rule, Type, Variable};

/// The most edges of a path that an explanation goes through.
pub(super) const EXPLAINED: usize = 12;

/// A premise that failed, and where.
#[derive(Clone, Debug)]
pub struct TypeError(Box<(Rule, Span, Problem)>);

#[derive(Clone, Debug)]
pub(crate) enum Problem {
    Unbound(Variable),
    /// A variable or a name is bound twice, first at this place.
    Repeated(Node, Span),
    NotInjective(Name),
    ForeignDependency(Variable),
    IllFormed(Flaw),
    /// The type that was found, and the one that the premise, as written here, asks for.
    Mismatch {
        found: Type,
        expected: Type,
        asks: &'static str,
    },
    NotRecord(Type),
    NotMixin(Type),
    NotFunction(Type),
    NoField(Name, Type),
    NotExported(Name, Type),
    Imports(Vec<Name>),
    InUse(Name),
    /// The name is a node of the graph, though neither imported nor exported.
    InGraph(Name),
    /// Both of these operands of a sum export the name.
    ExportedTwice(Name, [Span; 2]),
    Disagreement(Name, [(Type, Span); 2]),
    Cycle(Recursion),
    /// A path from a definition to an earlier one that it must precede.
    Misordered(Recursion),
    Limit(Diagnostic),
}

/// What keeps a type from being well formed (figure 15).
#[derive(Clone, Debug)]
pub(crate) enum Flaw {
    Repeated(Name),
    TargetNotExported(Edge),
    Cycle(Vec<Edge>),
}

/// A path that a graph should not have.
#[derive(Clone, Debug)]
pub(crate) struct Recursion {
    pub(crate) graph: Graph,
    pub(crate) path: Vec<Edge>,
    /// Where the nodes of the edges that are explained were defined.
    places: Vec<(Node, Span)>,
}

impl Recursion {
    pub(super) fn new(graph: Graph, path: Vec<Edge>) -> Recursion {
        Recursion { graph, path, places: Vec::new() }
    }

    pub(super) fn placed(mut self, place: impl Fn(Node) -> Span) -> Recursion {
        let first = self.path.first().map(|edge| edge.source);
        let nodes = self.explained().map(|edge| edge.target).chain(first);
        self.places = nodes.map(|node| (node, place(node))).collect();
        self
    }

    fn place(&self, node: Node) -> Span {
        self.places.iter().find(|place| place.0 == node).map_or(Span::NONE, |place| place.1)
    }

    /// The edges from the last, which is the one at fault, so that each reads "depends on".
    fn explained(&self) -> impl Iterator<Item = &Edge> {
        self.path.iter().rev().take(EXPLAINED)
    }

    fn explain(&self, message: String) -> Diagnostic {
        let labelled = self.explained().fold(Diagnostic::ill_typed(message), |diagnostic, edge| {
            let how = if edge.degree == Degree::Strict { "strictly" } else { "weakly" };
            let text = format!("`{}` depends {how} on `{}`", edge.target, edge.source);
            diagnostic.label(self.place(edge.target), text)
        });
        labelled.note(format!("the edges are: {}", brief(joined(&self.path, "; "))))
    }
}

impl TypeError {
    #[cold]
    pub(crate) fn new(rule: Rule, at: Span, problem: Problem) -> TypeError {
        TypeError(Box::new((rule, at, problem)))
    }

    /// The rule that could not be applied.
    pub fn rule(&self) -> Rule {
        self.0.0
    }

    /// The dependencies at fault, if it is a recursion that is refused: a cycle with a strict edge,
    /// or a path from a definition to an earlier one that it must precede.
    pub fn path(&self) -> Option<&[Edge]> {
        self.recursion().map(|recursion| recursion.path.as_slice())
    }

    pub(crate) fn recursion(&self) -> Option<&Recursion> {
        match &self.0.2 {
            Problem::Cycle(recursion) | Problem::Misordered(recursion) => Some(recursion),
            _ => None,
        }
    }
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        let (rule, _, problem) = &*self.0;
        let asks = match (problem, rule) {
            (Problem::Unbound(_), _) => "x ∈ dom(Γ)",
            (Problem::Repeated(..), _) => "nothing is bound twice",
            (Problem::NotInjective(_), _) => "r is an injective map",
            (Problem::ForeignDependency(_), _) => "fake dependencies are bound in the structure",
            (Problem::IllFormed(_), _) => "⊢ T",
            (Problem::Mismatch { asks, .. }, _) => asks,
            (Problem::NotRecord(_), _) => "Γ ⊢ e : {O}",
            (Problem::NotMixin(_), _) => "Γ ⊢ e : ⟨I; O; D⟩",
            (Problem::NotFunction(_), _) => "Γ ⊢ e₁ : S → T",
            (Problem::NotExported(..), Rule::THide | Rule::TShow) => "{X₁ … Xₙ} ⊂ dom(O)",
            (Problem::NoField(..) | Problem::NotExported(..), _) => "X ∈ dom(O)",
            (Problem::Imports(_), _) => "Γ ⊢ e : ⟨∅; O; D⟩",
            (Problem::InUse(_), Rule::TSplit) => "Y ∉ dom(I) ∪ dom(O)",
            (Problem::InUse(_), _) => "(cod(r) \\ dom(r)) ⊥ (dom(I) ∪ dom(O))",
            (Problem::InGraph(_), Rule::TSplit) => "Y ∉ Nodes(D)",
            (Problem::InGraph(_), _) => "(cod(r) \\ dom(r)) ⊥ Nodes(D)",
            (Problem::ExportedTwice(..), _) => "dom(O₁) ⊥ dom(O₂)",
            (Problem::Disagreement(..), _) => "I₁ ⊎ O₁ and I₂ ⊎ O₂ agree",
            (Problem::Cycle(_), Rule::TSum) => "⊢ D₁ ∪ D₂",
            (Problem::Cycle(_), _) => "⊢ →⟨ι|o⟩",
            (Problem::Misordered(_), _) => "⊢ b",
            (Problem::Limit(_), _) => return None,
        };
        Some(Premise::of(*rule, asks))
    }

    fn explain(&self) -> Diagnostic {
        let (_, at, problem) = &*self.0;
        let here = |message: String| Diagnostic::ill_typed(message).at(*at);
        let not = |what, found| here(format!("expected {what}, found type `{}`", brief(found)));
        match problem {
            Problem::Unbound(x) => here(format!("`{x}` is not bound")),
            Problem::Repeated(what, first) => {
                here(format!("`{what}` is bound twice")).label(*first, "first bound here")
            }
            Problem::NotInjective(x) => here(format!("`{x}` is on one side of two pairs")),
            Problem::ForeignDependency(x) => {
                here(format!("`after` lists `{x}`, which this structure does not bind"))
            }
            Problem::IllFormed(flaw) => here(format!("this annotation is ill formed: {flaw}")),
            Problem::Mismatch { found, expected, .. } => mismatch(found, expected).at(*at),
            Problem::NotRecord(found) => not("a record", found),
            Problem::NotMixin(found) => not("a mixin", found),
            Problem::NotFunction(found) => not("a function", found),
            Problem::NoField(x, found) => here(format!("`{}` has no field `{x}`", brief(found))),
            Problem::NotExported(x, found) => here(format!("the mixin does not export `{x}`"))
                .note(format!("its type is `{}`", brief(found))),
            Problem::Imports(names) => {
                here(format!("the mixin still imports `{}`", brief(joined(names, "`, `"))))
            }
            Problem::InUse(x) => here(format!("the mixin already has the name `{x}`")),
            Problem::InGraph(x) => here(format!("`{x}` is already a node of the mixin's graph")),
            Problem::ExportedTwice(x, [first, second]) => {
                Diagnostic::ill_typed(format!("both sides of a sum export `{x}`"))
                    .label(*second, "exported here")
                    .label(*first, "and here")
                    .note(format!("to override it, put `delete ({x})` after one side"))
            }
            Problem::Disagreement(x, sides) => sides.iter().rev().fold(
                Diagnostic::ill_typed(format!("the sides of a sum give `{x}` different types")),
                |error, (type_, at)| error.label(*at, format!("here it is `{}`", brief(type_))),
            ),
            Problem::Cycle(cycle) => {
                let nodes = brief(joined(cycle.path.iter().map(|edge| edge.target), "`, `"));
                let last = cycle.path[cycle.path.len() - 1];
                cycle.explain(format!(
                    "ill-founded recursion through `{nodes}`: the edge `{} -> {}` is strict",
                    last.source, last.target
                ))
            }
            Problem::Misordered(recursion) => misordered(recursion),
            Problem::Limit(limit) => limit.clone().at(*at),
        }
    }
}

fn misordered(recursion: &Recursion) -> Diagnostic {
    let (late, last) = (recursion.path[0].source, recursion.path[recursion.path.len() - 1]);
    let user = last.target;
    let diagnostic = recursion.explain(match last.degree {
        Degree::Weak => format!("`{user}` refers forward to `{late}`, which is not predictable"),
        Degree::Strict if late == user => format!("`{user}` may need its own value"),
        Degree::Strict => format!("`{user}` may need the value of `{late}`, which comes later"),
    });
    if late == user {
        return diagnostic;
    }
    diagnostic
        .label(recursion.place(late), format!("`{late}` must precede `{user}`"))
        .note("a `let rec` is evaluated in written order; only `close` reorders")
}

/// Mixin types are long and often differ in one edge, so that edge is named.
fn mismatch(found: &Type, expected: &Type) -> Diagnostic {
    let message = format!("expected type `{}`, found `{}`", brief(expected), brief(found));
    let Some((found, expected)) = found.as_mixin().zip(expected.as_mixin()) else {
        return Diagnostic::ill_typed(message);
    };
    let sides =
        [("expected", &expected.graph, &found.graph), ("found", &found.graph, &expected.graph)];
    sides.into_iter().fold(Diagnostic::ill_typed(message), |diagnostic, (side, graph, other)| {
        let extra = graph.edges().iter().filter(|edge| other.edges().binary_search(edge).is_err());
        match brief(joined(extra, "; ")) {
            edges if edges.is_empty() => diagnostic,
            edges => diagnostic.note(format!("only the {side} type has `{edges}`")),
        }
    })
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Flaw::Repeated(x) => write!(f, "it has the name `{x}` twice"),
            Flaw::TargetNotExported(edge) => write!(f, "`{edge}` leads to no export"),
            Flaw::Cycle(cycle) => {
                write!(f, "the cycle `{}` has a strict edge", brief(joined(cycle, "; ")))
            }
        }
    }
}

impl fmt::Display for TypeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.diagnostic())
    }
}

impl std::error::Error for TypeError {}

impl From<Diagnostic> for Problem {
    fn from(limit: Diagnostic) -> Problem {
        Problem::Limit(limit)
    }
}
