//! Random types.

use kit::Name;
use properties::Choices;
use smallvec::SmallVec;

use super::scope::{is_near_miss, name};
use crate::{Degree, Edge, Fields, Graph, Node, Type};

/// What a type is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Annotation {
    /// A term of it will be built, so its graph should be one that a structure can have.
    Inhabited,
    /// A parameter or an assumption may have any well-formed type.
    Any,
}

pub(super) fn any(c: &mut Choices, annotation: Annotation) -> Type {
    c.part(|c| nested(c, annotation, 2))
}

/// A type whose values can refer to a variable of any type, and so can lie on a weak cycle.
pub(super) fn lazy(c: &mut Choices) -> Type {
    match c.below(5) {
        0..3 => Type::arrow(Type::Int, Type::Int),
        3 => Type::arrow(Type::Int, nested(c, Annotation::Inhabited, 1)),
        _ => nested(c, Annotation::Inhabited, 2),
    }
}

fn nested(c: &mut Choices, annotation: Annotation, depth: u32) -> Type {
    let (compound, mixins) = (depth.min(2), if annotation == Annotation::Any { 3 } else { 1 });
    match c.weighted(&[(7, 0), (compound, 1), (compound, 2), (depth / 2 * 2 * mixins, 3)]) {
        Some(1) => Type::Record(fields(c, annotation, depth, |_| false)),
        Some(2) => Type::arrow(nested(c, annotation, depth - 1), nested(c, annotation, depth - 1)),
        Some(3) => mixin(c, annotation, depth),
        _ => Type::Int,
    }
}

fn fields(
    c: &mut Choices,
    annotation: Annotation,
    depth: u32,
    taken: impl Fn(Name) -> bool,
) -> Fields {
    let mut fields: SmallVec<[(Name, Type); 2]> = SmallVec::new();
    for _ in 0..c.below(3) {
        let name = name(c, |x| taken(x) || fields.iter().any(|field| field.0 == x));
        fields.push((name, nested(c, annotation, depth - 1)));
    }
    fields.into_iter().collect()
}

fn mixin(c: &mut Choices, annotation: Annotation, depth: u32) -> Type {
    let exports = fields(c, annotation, depth, |_| false);
    let careless = c.slip();
    let imports = fields(c, annotation, depth, |x| exports.has(x) && !careless);
    let mut graph = Graph::default();
    for _ in 0..c.below(4) {
        let Some((target, type_)) = c.pick(exports.as_slice()) else { break };
        let source = match annotation == Annotation::Any && c.chance(1, 4) {
            true => name(c, |x| imports.has(x) || exports.has(x)),
            false => c.pick_from(imports.names().chain(exports.names())).unwrap_or(*target),
        };
        let may_be_weak = annotation == Annotation::Any || matches!(type_, Type::Arrow(_));
        let degree = if may_be_weak && c.flip() { Degree::Weak } else { Degree::Strict };
        let edge = Edge { source: Node::Name(source), target: Node::Name(*target), degree };
        let larger: Graph = graph.edges().iter().copied().chain([edge]).collect();
        if larger.is_correct() || annotation == Annotation::Any && is_near_miss(c) {
            graph = larger;
        }
    }
    Type::mixin(imports, exports, graph)
}
