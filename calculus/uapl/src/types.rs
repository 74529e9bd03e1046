//! The plain types of section 3.1.

use std::rc::Rc;

/// A plain type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// `◇`, the right to overwrite one cell.
    Diamond,
    /// `Bool`.
    Bool,
    /// `L(A)`.
    List(Rc<Type>),
    /// `A × A` or `A ⊗ A`.
    Pair(Rc<PairType>),
}

/// The two kinds of pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// `×`: the parts may share cells, so only one can be taken out.
    Cartesian,
    /// `⊗`: both parts can be taken out.
    Tensor,
}

/// The type of a pair.
#[derive(Debug, PartialEq, Eq)]
pub struct PairType {
    /// Its kind.
    pub product: Product,
    /// The types of its parts.
    pub parts: [Type; 2],
    heap_free: bool,
}

impl Type {
    /// `L(element)`.
    pub fn list(element: Type) -> Type {
        Type::List(Rc::new(element))
    }

    /// `left × right` or `left ⊗ right`.
    pub fn pair(product: Product, left: Type, right: Type) -> Type {
        let heap_free = left.is_heap_free() && right.is_heap_free();
        Type::Pair(Rc::new(PairType { product, parts: [left, right], heap_free }))
    }

    /// Whether no value of this type occupies a cell.
    pub fn is_heap_free(&self) -> bool {
        match self {
            Type::Bool => true,
            Type::Diamond | Type::List(_) => false,
            Type::Pair(pair) => pair.heap_free,
        }
    }

    /// The parts, if this is a pair of that kind.
    pub(crate) fn parts(&self, product: Product) -> Option<&[Type; 2]> {
        match self {
            Type::Pair(pair) if pair.product == product => Some(&pair.parts),
            _ => None,
        }
    }

    /// The type of the elements, if this is a list.
    pub(crate) fn element(&self) -> Option<&Type> {
        if let Type::List(element) = self { Some(element) } else { None }
    }
}
