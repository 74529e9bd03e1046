//! The representation of types: an acyclic graph of shared nodes, each with a summary.
//!
//! Recursion needs no cycle of pointers. A recursive type is one unknown of a [`System`] of
//! equations, whose bodies mention the unknowns by number. So reference counts free everything, and
//! a node's hash and order follow from its structure alone.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::basic::Kinds;
use crate::connective::Connective;
use crate::stack::with_room;
use crate::{Basic, Var};

/// A set-theoretic type. Cloning, hashing and `==` take constant time.
///
/// `==` compares syntax, up to the order and grouping of unions and intersections and a few
/// obvious laws. The order is arbitrary, but the same on every thread and in every run.
#[derive(Clone)]
pub struct Type(pub(crate) Rc<Node>);

pub(crate) type Members = SmallVec<[Type; 6]>;

pub(crate) struct Node {
    pub(crate) hash: u64,
    /// Simple and small types come first, and `~t` just after `t`, from which it differs in bit 0.
    pub(crate) order: u64,
    pub(crate) summary: Summary,
    pub(crate) shape: Shape,
    pub(crate) vars: OnceCell<Box<[Var]>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Shape {
    Var(Var),
    Basic(Basic),
    Pair(Type, Type),
    List(Type),
    Arrow(Type, Type),
    /// The solution for one unknown of a system.
    Rec(System, usize),
    /// An unknown of the nearest enclosing system. No public handle has a free one.
    Unknown(usize),
    /// Two or more members in increasing order: none with the same connective, at most one basic.
    Join(Connective, Members),
    /// Never of a basic type or of a negation.
    Not(Type),
}

/// Contractive equations in which every unknown depends on every other.
#[derive(Clone, Eq, PartialOrd, Ord)]
pub(crate) struct System {
    hash: u64,
    size: u32,
    var_mask: u64,
    pub(crate) bodies: Rc<[Type]>,
}

/// What can be said of a type from the summaries of its parts.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    /// The type has no value outside these kinds.
    pub(crate) may: Kinds,
    /// The type has every value of these kinds.
    pub(crate) must: Kinds,
    /// If so, the type has a value. If not, it may still have one.
    pub(crate) inhabited: bool,
    /// Whether an unknown occurs outside its system.
    pub(crate) open: bool,
    pub(crate) size: u32,
    pub(crate) var_mask: u64,
}

impl System {
    pub(crate) fn new(bodies: Rc<[Type]>) -> System {
        let Summary { size, var_mask, .. } = Summary::over(&*bodies);
        System { hash: FxBuildHasher.hash_one(&bodies), size, var_mask, bodies }
    }
}

/// Equal systems nearly always share their bodies, which `==` on slices would not notice.
impl PartialEq for System {
    fn eq(&self, other: &System) -> bool {
        Rc::ptr_eq(&self.bodies, &other.bodies) || self.bodies == other.bodies
    }
}

impl Hash for System {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Summary {
    /// The summary of a node with these parts, about whose values nothing is known.
    fn over<'a>(parts: impl IntoIterator<Item = &'a Type>) -> Summary {
        let (may, must) = (Kinds::ALL, Kinds::NONE);
        let mut sum = Summary { may, must, inhabited: false, open: false, size: 1, var_mask: 0 };
        for part in parts.into_iter().map(Type::summary) {
            sum.open |= part.open;
            sum.size = sum.size.saturating_add(part.size);
            sum.var_mask |= part.var_mask;
        }
        sum
    }

    fn of(shape: &Shape) -> Summary {
        let plain = Summary::over(shape.parts());
        let inhabited = |part: &Type| part.summary().inhabited;
        match shape {
            Shape::Var(var) => Summary { inhabited: true, var_mask: var.mask(), ..plain },
            Shape::Basic(basic) => {
                let (may, must) = (basic.some(), basic.every());
                let size = basic.len().max(1).try_into().unwrap_or(u32::MAX);
                Summary { may, must, inhabited: may != Kinds::NONE, size, ..plain }
            }
            Shape::Pair(left, right) => Summary {
                may: Kinds::PAIRS,
                inhabited: inhabited(left) && inhabited(right),
                ..plain
            },
            Shape::List(_) => {
                Summary { may: Kinds::ATOMS | Kinds::PAIRS, inhabited: true, ..plain }
            }
            Shape::Arrow(..) => Summary { may: Kinds::FUNCTIONS, inhabited: true, ..plain },
            Shape::Rec(System { size, var_mask, bodies, .. }, index) => Summary {
                open: false,
                size: *size,
                var_mask: *var_mask,
                ..*bodies[*index].summary()
            },
            Shape::Unknown(_) => Summary { open: true, ..plain },
            Shape::Join(connective, members) => {
                let (may, must) = connective.kinds(members);
                let by_member = *connective == Connective::Or && members.iter().any(inhabited);
                Summary { may, must, inhabited: by_member || must != Kinds::NONE, ..plain }
            }
            Shape::Not(inner) => {
                let (may, must) = (!inner.summary().must, !inner.summary().may);
                let inhabited = must != Kinds::NONE || matches!(inner.shape(), Shape::Var(_));
                Summary { may, must, inhabited, ..plain }
            }
        }
    }
}

impl Shape {
    /// The immediate subterms. The bodies of a system are not among them.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Type> {
        let (first, rest): (Option<&Type>, &[Type]) = match self {
            Shape::Var(_) | Shape::Basic(_) | Shape::Rec(..) | Shape::Unknown(_) => (None, &[]),
            Shape::List(part) | Shape::Not(part) => (Some(part), &[]),
            Shape::Pair(a, b) | Shape::Arrow(a, b) => (Some(a), std::slice::from_ref(b)),
            Shape::Join(_, members) => (None, members),
        };
        first.into_iter().chain(rest)
    }
}

impl Node {
    pub(crate) fn new(shape: Shape, hash: u64) -> Node {
        let summary = Summary::of(&shape);
        let order = match &shape {
            Shape::Not(inner) => inner.0.order | 1,
            Shape::Basic(_) => hash >> 16 << 1,
            _ => u64::from(summary.size.min(0x7FFF)) << 49 | hash >> 16 << 1,
        };
        Node { hash, order, summary, shape, vars: OnceCell::new() }
    }
}

impl Type {
    pub(crate) fn shape(&self) -> &Shape {
        &self.0.shape
    }

    pub(crate) fn summary(&self) -> &Summary {
        &self.0.summary
    }

    pub(crate) fn as_basic(&self) -> Option<&Basic> {
        match self.shape() {
            Shape::Basic(basic) => Some(basic),
            _ => None,
        }
    }

    /// How many members, intervals and atoms the node itself lists: the cost of combining it.
    pub(crate) fn width(&self) -> usize {
        match self.shape() {
            Shape::Basic(basic) => basic.len(),
            Shape::Join(_, members) => members.len() + members[0].as_basic().map_or(0, Basic::len),
            _ => 1,
        }
    }

    pub(crate) fn is_plainly_empty(&self) -> bool {
        self.summary().may == Kinds::NONE
    }

    pub(crate) fn is_plainly_any(&self) -> bool {
        self.summary().must == Kinds::ALL
    }

    /// The same constructor on other parts. A recursive type has no parts.
    pub(crate) fn map_parts(&self, mut map: impl FnMut(&Type) -> Type) -> Type {
        with_room(|| match self.shape() {
            Shape::Var(_) | Shape::Basic(_) | Shape::Rec(..) | Shape::Unknown(_) => self.clone(),
            Shape::Pair(left, right) => Type::pair(&map(left), &map(right)),
            Shape::List(element) => Type::list(&map(element)),
            Shape::Arrow(domain, codomain) => Type::arrow(&map(domain), &map(codomain)),
            Shape::Join(connective, members) => connective.join(members.iter().map(map)),
            Shape::Not(inner) => map(inner).negate(),
        })
    }
}

impl PartialEq for Type {
    #[inline]
    fn eq(&self, other: &Type) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Type {}

impl Hash for Type {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Type {
    #[inline]
    fn cmp(&self, other: &Type) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.0.order.cmp(&other.0.order).then_with(|| self.shape().cmp(other.shape()))
    }
}

impl PartialOrd for Type {
    #[inline]
    fn partial_cmp(&self, other: &Type) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
