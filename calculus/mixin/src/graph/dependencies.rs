//! The graphs of bindings and structures (figures 9 and 14), and the shapes that they rest on.

use super::{Degree, Edge, Graph, Node};
use crate::syntax::Resolver;
use crate::{Binding, Fault, Form, Mm, Structure, Term};

impl Mm {
    /// `Degree(x, e)`, which is the same for every `x` that is free in `e`.
    pub(crate) fn degree(self, e: &Term) -> Degree {
        match e.form() {
            Form::Structure(_) | Form::Function(..) => Degree::Weak,
            Form::Record(_) if e.is_value() => Degree::Weak,
            Form::Record(_) if self.planted(Fault::DegreeAnyRecord) => Degree::Weak,
            Form::LetRec(_, body) if self.planted(Fault::DegreeOfLetBody) => self.degree(body),
            _ => Degree::Strict,
        }
    }

    /// `e ∈ Predictable`
    pub(crate) fn is_predictable(self, e: &Term) -> bool {
        match e.form() {
            Form::Structure(_) | Form::Record(_) | Form::Function(..) | Form::Integer(_) => true,
            Form::LetRec(..) if self.planted(Fault::LetAlwaysPredictable) => true,
            Form::LetRec(_, body) => self.is_predictable(body),
            _ => false,
        }
    }

    /// `→_b`, between the indices of the equations.
    pub(crate) fn binding_graph(self, binding: &Binding) -> Graph<u32> {
        let mut resolver = Resolver::new();
        resolver.enter();
        binding.iter().for_each(|equation| resolver.bind(equation.variable(), ()));
        for (slot, equation) in (0..).zip(binding.iter()) {
            resolver.read(Some((slot, self.degree(&equation.body))));
            resolver.traverse(&equation.body);
        }
        resolver.leave().into_iter().collect()
    }

    /// ```text
    /// χ = Degree(x′, e)    (L[z*] ▷ x = e) ∈ o        (L[… zᵢ …] ▷ x = e) ∈ o
    /// ────────────────────────────────────────        ───────────────────────
    ///                x′ ─χ→ x                              zᵢ ─strict→ x
    /// ```
    /// The nodes are the structure's slots. Without imports, this is `→_o`.
    pub(crate) fn slot_graph(self, structure: &Structure) -> Graph<u32> {
        let mut resolver = Resolver::new();
        resolver.enter();
        structure.domain().for_each(|(_, binder)| resolver.bind(binder.variable, ()));
        for (slot, definition) in (0..).zip(&structure.definitions) {
            resolver.read(Some((slot, self.degree(&definition.equation.body))));
            resolver.traverse(&definition.equation.body);
            definition.after.iter().for_each(|&z| _ = resolver.depend(z, slot));
        }
        resolver.leave().into_iter().collect()
    }

    /// `→_⟨ι|o⟩`
    pub(crate) fn structure_graph(self, structure: &Structure) -> Graph {
        structure.concrete(self.slot_graph(structure).edges())
    }
}

impl Structure {
    /// `Node(L, x)`
    pub(crate) fn node(&self, slot: u32) -> Node {
        let (label, binder) = self.slot(slot);
        label.map_or(Node::Variable(binder.variable), Node::Name)
    }

    /// The graph of these edges between slots.
    pub(crate) fn concrete(&self, edges: &[Edge<u32>]) -> Graph {
        edges.iter().map(|edge| edge.map(|slot| self.node(slot))).collect()
    }
}
