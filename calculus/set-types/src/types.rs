//! Building types and taking them apart.

use std::ops::{BitAnd, BitOr, Not, Sub};

use rustc_hash::FxHashSet;

use crate::basic::Kinds;
use crate::connective::Connective;
use crate::node::Shape;
use crate::store::{intern, whole};
use crate::{Atom, Atoms, Basic, Ints, Type, Var};

/// The outermost constructor of a type.
#[derive(Clone, Debug)]
pub enum View<'a> {
    /// `any`, `empty`, integers, atoms, all pairs, all functions, or a union of those.
    Basic(&'a Basic),
    /// `'a`
    Var(&'a Var),
    /// `(s, t)`
    Pair(&'a Type, &'a Type),
    /// `s -> t`
    Arrow(&'a Type, &'a Type),
    /// `~t`
    Not(&'a Type),
    /// An intersection of two types or more.
    And(&'a [Type]),
    /// A union of two types or more.
    Or(&'a [Type]),
    /// A list or another recursive type, unfolded once. A walk that unfolds again and again
    /// reaches a pair or an arrow before it comes back to the same type.
    Recursive(Type),
}

impl Type {
    /// `any`, the type of all values.
    pub fn any() -> Type {
        whole(Kinds::ALL)
    }

    /// `empty`, the type of no value.
    pub fn empty() -> Type {
        whole(Kinds::NONE)
    }

    /// `int`, the type of all integers, however large.
    pub fn int() -> Type {
        whole(Kinds::INTS)
    }

    /// The type of all atoms.
    pub fn any_atom() -> Type {
        whole(Kinds::ATOMS)
    }

    /// `(any, any)`, the type of all pairs.
    pub fn any_pair() -> Type {
        whole(Kinds::PAIRS)
    }

    /// `empty -> any`, the type of all functions.
    pub fn any_function() -> Type {
        whole(Kinds::FUNCTIONS)
    }

    /// `bool`, which is `true | false`.
    pub fn bool() -> Type {
        Type::atoms(&[Atom::FALSE, Atom::TRUE])
    }

    /// `true` or `false`.
    pub fn boolean(value: bool) -> Type {
        Type::atoms(&[if value { Atom::TRUE } else { Atom::FALSE }])
    }

    /// `nil`, the type of the empty list.
    pub fn nil() -> Type {
        Type::atoms(&[Atom::NIL])
    }

    /// The type of one atom. See [`Atom::new`] for the names that parse back.
    pub fn atom(name: &str) -> Type {
        Type::atoms(&[Atom::new(name)])
    }

    /// The type of one integer.
    pub fn integer(n: i64) -> Type {
        Type::interval(Some(n), Some(n))
    }

    /// `(low..high)`, with both bounds included and `None` for no bound.
    pub fn interval(low: Option<i64>, high: Option<i64>) -> Type {
        Type::basic(Basic::of_ints(Ints::interval(low, high)))
    }

    /// A type variable.
    pub fn var(var: &Var) -> Type {
        intern(Shape::Var(*var))
    }

    /// `(left, right)`
    pub fn pair(left: &Type, right: &Type) -> Type {
        if left.is_plainly_empty() || right.is_plainly_empty() {
            Type::empty()
        } else if left.is_plainly_any() && right.is_plainly_any() {
            Type::any_pair()
        } else {
            intern(Shape::Pair(left.clone(), right.clone()))
        }
    }

    /// `domain -> codomain`, which always prints as that one arrow.
    pub fn arrow(domain: &Type, codomain: &Type) -> Type {
        if domain.is_plainly_empty() && codomain.is_plainly_any() {
            return Type::any_function();
        }
        intern(Shape::Arrow(domain.clone(), codomain.clone()))
    }

    /// `[element]`, which is `X where X = (element, X) | nil`.
    pub fn list(element: &Type) -> Type {
        if element.is_plainly_empty() { Type::nil() } else { intern(Shape::List(element.clone())) }
    }

    /// `self | other`
    #[must_use]
    pub fn or(&self, other: &Type) -> Type {
        Connective::Or.join_two(self, other)
    }

    /// `self & other`
    #[must_use]
    pub fn and(&self, other: &Type) -> Type {
        Connective::And.join_two(self, other)
    }

    /// `self \ other`, also written `self - other`.
    #[must_use]
    pub fn minus(&self, other: &Type) -> Type {
        self.and(&other.negate())
    }

    /// `~self`, also written `!self`.
    #[must_use]
    pub fn negate(&self) -> Type {
        match self.shape() {
            Shape::Basic(basic) => Type::basic(basic.complement()),
            Shape::Not(inner) => inner.clone(),
            _ => intern(Shape::Not(self.clone())),
        }
    }

    /// The union of the members, which is `empty` if there is none.
    pub fn union(members: impl IntoIterator<Item = Type>) -> Type {
        Connective::Or.join(members)
    }

    /// The intersection of the members, which is `any` if there is none.
    pub fn intersection(members: impl IntoIterator<Item = Type>) -> Type {
        Connective::And.join(members)
    }

    /// The outermost constructor.
    pub fn view(&self) -> View<'_> {
        match self.shape() {
            Shape::Basic(basic) => View::Basic(basic),
            Shape::Var(var) => View::Var(var),
            Shape::Pair(left, right) => View::Pair(left, right),
            Shape::Arrow(domain, codomain) => View::Arrow(domain, codomain),
            Shape::Not(inner) => View::Not(inner),
            Shape::Join(Connective::And, members) => View::And(members),
            Shape::Join(Connective::Or, members) => View::Or(members),
            Shape::List(_) | Shape::Rec(..) => View::Recursive(self.unfold()),
            Shape::Unknown(_) => unreachable!("an unknown does not leave its system"),
        }
    }

    /// The variables that occur in the type, in increasing order.
    ///
    /// A variable is lost when a law removes it as the type is built, as from `'a | ~'a`.
    pub fn vars(&self) -> &[Var] {
        if self.is_ground() { &[] } else { self.0.vars.get_or_init(|| self.collect_vars()) }
    }

    /// Whether no variable occurs in the type.
    pub fn is_ground(&self) -> bool {
        self.summary().var_mask == 0
    }

    /// The number of nodes in the type written out as a tree, or `u32::MAX` if that is less.
    pub fn size(&self) -> usize {
        self.summary().size as usize
    }

    pub(crate) fn basic(basic: Basic) -> Type {
        if basic.some() == basic.every() {
            whole(basic.some())
        } else {
            intern(Shape::Basic(basic))
        }
    }

    fn atoms(sorted: &[Atom]) -> Type {
        Type::basic(Basic::of_atoms(Atoms::of(sorted)))
    }

    fn collect_vars(&self) -> Box<[Var]> {
        let (mut vars, mut pending) = (Vec::new(), vec![self]);
        let (mut seen, mut systems) = (FxHashSet::default(), FxHashSet::default());
        while let Some(next) = pending.pop() {
            if next.is_ground() || (next.may_share() && !seen.insert(next)) {
                continue;
            }
            match (next.0.vars.get(), next.shape()) {
                (Some(known), _) => vars.extend_from_slice(known),
                (_, Shape::Var(var)) => vars.push(*var),
                (_, Shape::Rec(system, _)) if systems.insert(system) => {
                    pending.extend(&*system.bodies);
                }
                (_, shape) => pending.extend(shape.parts()),
            }
        }
        vars.sort_unstable();
        vars.dedup();
        vars.into()
    }

    /// Whether the type is large enough that a walk should remember having been here.
    pub(crate) fn may_share(&self) -> bool {
        self.size() > 16
    }
}

macro_rules! operator {
    ($Trait:ident, $method:ident, $named:ident) => {
        impl $Trait for &Type {
            type Output = Type;
            fn $method(self, other: &Type) -> Type {
                self.$named(other)
            }
        }

        impl $Trait for Type {
            type Output = Type;
            fn $method(self, other: Type) -> Type {
                self.$named(&other)
            }
        }
    };
}

operator!(BitOr, bitor, or);
operator!(BitAnd, bitand, and);
operator!(Sub, sub, minus);

impl Not for &Type {
    type Output = Type;
    fn not(self) -> Type {
        self.negate()
    }
}

impl Not for Type {
    type Output = Type;
    fn not(self) -> Type {
        self.negate()
    }
}
