//! Dependency graphs as Graphviz DOT.
//!
//! An arrow goes from a definition to one that depends on it. A strict edge is solid and a weak one
//! dashed; an import is a dotted box, an export a box and a local an oval.

use std::collections::BTreeSet;
use std::fmt::Write;

use kit::Diagnostic;
use kit::print::{brief, dot_string};

use crate::{
    Binding, Degree, Edge, Form, Graph, MixinType, Mm, Node, Operator, Program, Structure, Type,
};

/// The most graphs in one picture.
const CLUSTERS: usize = 64;

/// One graph of the picture.
struct Cluster {
    title: String,
    nodes: BTreeSet<Node>,
    imports: BTreeSet<Node>,
    graph: Graph,
    /// The edges to draw in red.
    at_fault: BTreeSet<Edge>,
}

impl Cluster {
    fn new(title: String, graph: Graph) -> Cluster {
        let nodes = graph.edges().iter().flat_map(|edge| [edge.source, edge.target]).collect();
        Cluster { title, nodes, imports: BTreeSet::new(), graph, at_fault: BTreeSet::new() }
    }

    fn of_type(title: &str, mixin: &MixinType) -> Cluster {
        let mut cluster = Cluster::new(title.to_owned(), mixin.graph.clone());
        cluster.imports.extend(mixin.imports.names().map(Node::Name));
        cluster.nodes.extend(mixin.imports.names().chain(mixin.exports.names()).map(Node::Name));
        cluster
    }

    fn of_binding(rules: Mm, binding: &Binding) -> Cluster {
        let nodes = Vec::from_iter(binding.iter().map(|e| Node::Variable(e.variable())));
        let graph = rules.binding_graph(binding).map(|slot| nodes[slot as usize]);
        Cluster { nodes: nodes.into_iter().collect(), ..Cluster::new("let rec".to_owned(), graph) }
    }

    fn of_structure(rules: Mm, structure: &Structure) -> Cluster {
        let mut cluster = Cluster::new("mixin".to_owned(), rules.structure_graph(structure));
        cluster.imports.extend(structure.imports.iter().map(|import| Node::Name(import.name)));
        cluster.nodes.extend((0..).zip(structure.domain()).map(|(slot, _)| structure.node(slot)));
        cluster
    }

    /// A node's identifier is its text, with `suffix` to tell it from those of other clusters.
    fn write(&self, dot: &mut String, suffix: &str) -> std::fmt::Result {
        let id = |node: Node| dot_string(format_args!("{node}{suffix}"));
        writeln!(dot, "    label = {};", dot_string(&self.title))?;
        for &node in &self.nodes {
            let shape = match node {
                Node::Name(_) if self.imports.contains(&node) => "box, style = dotted",
                Node::Name(_) => "box",
                Node::Variable(_) => "oval",
            };
            writeln!(dot, "    {} [label = {}, shape = {shape}];", id(node), dot_string(node))?;
        }
        self.graph.edges().iter().try_for_each(|edge| {
            let style = if edge.degree == Degree::Strict { "solid" } else { "dashed" };
            let colour = if self.at_fault.contains(edge) { ", color = red" } else { "" };
            // `strict` is a keyword of DOT.
            let (from, to, degree) = (id(edge.source), id(edge.target), dot_string(edge.degree));
            writeln!(dot, "    {from} -> {to} [label = {degree}, style = {style}{colour}];")
        })
    }
}

impl Mm {
    /// The dependency graph of a program, as Graphviz DOT.
    ///
    /// A mixin has the graph of its type. Any other program has those of the mixins that it closes
    /// and of its bindings of several variables. A type hides locals, so a structure that has any
    /// is drawn too, and so are the others if there is nothing else to draw. A program that is
    /// refused for a recursion has the graph at fault, with the path in red.
    pub fn dot(self, program: &Program) -> Result<String, Diagnostic> {
        let clusters = match self.infer(program) {
            Ok(type_) => self.clusters(program, &type_),
            Err(error) => {
                let Some(recursion) = error.recursion() else { return Err(error.into()) };
                let cluster = Cluster::new(brief(&error), recursion.graph.clone());
                vec![Cluster { at_fault: recursion.path.iter().copied().collect(), ..cluster }]
            }
        };
        let mut dot = "digraph dependencies {\n".to_owned();
        for (number, cluster) in clusters.iter().enumerate() {
            let suffix = if number == 0 { String::new() } else { format!("#{number}") };
            dot += &format!("  subgraph cluster_{number} {{\n");
            cluster.write(&mut dot, &suffix).expect("a string takes any text");
            dot += "  }\n";
        }
        Ok(dot + "}\n")
    }

    /// The graphs inside a well-typed program, in the order of its text.
    fn clusters(self, program: &Program, type_: &Type) -> Vec<Cluster> {
        let mut clusters = Vec::from_iter(type_.as_mixin().map(|it| Cluster::of_type("", it)));
        let (is_mixin, mut plain) = (!clusters.is_empty(), Vec::new());
        let mut environment = Vec::from_iter(program.assumptions.iter());
        let mut pending = vec![(&program.term, environment.len())];
        while let Some((term, depth)) = pending.pop().filter(|_| clusters.len() < CLUSTERS) {
            environment.truncate(depth);
            match term.form() {
                Form::Operator(Operator::Close, operand) if !is_mixin => {
                    let type_ = self.infer_under(environment.iter().copied(), operand).ok();
                    let mixin = type_.as_ref().and_then(Type::as_mixin);
                    clusters.extend(mixin.map(|it| Cluster::of_type("close", it)));
                }
                Form::LetRec(binding, _) if !is_mixin && binding.len() > 1 => {
                    clusters.push(Cluster::of_binding(self, binding));
                }
                Form::Structure(it) if it.definitions.iter().any(|d| d.label.is_none()) => {
                    clusters.push(Cluster::of_structure(self, it));
                }
                Form::Structure(it) if plain.len() < CLUSTERS => plain.push(it),
                _ => {}
            }
            let first = pending.len();
            term.form().each_binder(|binder| environment.push(binder));
            term.form().each_child(|child| pending.push((child, environment.len())));
            pending[first..].reverse();
        }
        if clusters.is_empty() {
            clusters.extend(plain.into_iter().map(|it| Cluster::of_structure(self, it)));
        }
        clusters
    }
}
