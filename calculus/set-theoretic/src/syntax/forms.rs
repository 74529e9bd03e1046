//! The parts of terms that are not terms.

use std::cell::OnceCell;
use std::rc::Rc;

use kit::{Diagnostic, Name, limits};
use set_types::{Answer, Subst, Type};

use super::{Instances, Substs, Term, Vars};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Int(i64),
    Bool(bool),
    Nil,
}

impl Constant {
    /// `b_c`, the singleton.
    pub(crate) fn ty(self) -> Type {
        match self {
            Constant::Int(n) => Type::integer(n),
            Constant::Bool(b) => Type::boolean(b),
            Constant::Nil => Type::nil(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Fst,
    Snd,
}

impl Side {
    pub(crate) const BOTH: [Side; 2] = [Side::Fst, Side::Snd];

    pub(crate) fn of<T>(self, first: T, second: T) -> T {
        if self == Side::Fst { first } else { second }
    }

    /// `πᵢ(t)`, if `t` is a pair type.
    pub(crate) fn project(self, ty: &Type) -> Answer<Option<Type>> {
        if self == Side::Fst { ty.first() } else { ty.second() }
    }

    /// The pairs that have `ty` on this side.
    pub(crate) fn pairs_with(self, ty: &Type) -> Type {
        let any = Type::any();
        Type::pair(self.of(ty, &any), self.of(&any, ty))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Mod,
    Equal,
}

impl Operator {
    pub(crate) const ALL: [Operator; 5] =
        [Operator::Add, Operator::Sub, Operator::Mul, Operator::Mod, Operator::Equal];

    pub(crate) fn symbol(self) -> &'static str {
        ["+", "-", "*", "mod", "=="][self as usize]
    }

    /// From 1, the loosest, to 3.
    pub(crate) fn precedence(self) -> u8 {
        [2, 2, 3, 3, 1][self as usize]
    }

    pub(crate) fn result(self) -> Type {
        if self == Operator::Equal { Type::bool() } else { Type::int() }
    }

    pub(crate) fn apply(self, m: i64, n: i64) -> Result<Constant, Diagnostic> {
        let result = match self {
            Operator::Add => m.checked_add(n),
            Operator::Sub => m.checked_sub(n),
            Operator::Mul => m.checked_mul(n),
            Operator::Mod => Some(if n == 0 { m } else { m.wrapping_rem_euclid(n) }),
            Operator::Equal => return Ok(Constant::Bool(m == n)),
        };
        result.map(Constant::Int).ok_or_else(limits::overflow)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Variable {
    pub(crate) name: Name,
    /// The binder, once it is resolved.
    pub(crate) slot: Option<Slot>,
    /// What a use of a polymorphic `let` carries.
    pub(crate) instances: Option<Instances>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Slot {
    /// The binders between the variable and its own. A `fun` counts once.
    pub(crate) index: u32,
    /// Whether this is the `f` of `fun rec f … x`, and not its `x`.
    pub(crate) recursive: bool,
}

/// A function without its body.
#[derive(Clone)]
pub(crate) struct Head {
    pub(crate) itself: Option<Name>,
    pub(crate) interface: Rc<[(Type, Type)]>,
    pub(crate) decoration: Substs,
    pub(crate) parameter: Name,
    ty: OnceCell<Type>,
}

impl Head {
    pub(crate) fn new(
        itself: Option<Name>,
        interface: impl Into<Rc<[(Type, Type)]>>,
        decoration: Substs,
        parameter: Name,
    ) -> Head {
        Head { itself, interface: interface.into(), decoration, parameter, ty: OnceCell::new() }
    }

    pub(crate) fn decorated(&self, decoration: Substs) -> Head {
        Head::new(self.itself, self.interface.clone(), decoration, self.parameter)
    }

    pub(crate) fn with_interface(&self, interface: impl Into<Rc<[(Type, Type)]>>) -> Head {
        Head::new(self.itself, interface, self.decoration.clone(), self.parameter)
    }

    /// The arrows `aᵢσ -> bᵢσ`.
    pub(crate) fn arrows(&self, subst: &Subst) -> impl Iterator<Item = (Type, Type)> {
        self.interface.iter().map(|(a, b)| (a.substitute(subst), b.substitute(subst)))
    }

    /// `⋀ aᵢσⱼ -> bᵢσⱼ`, for any set of substitutions.
    pub(crate) fn ty_under(&self, substs: &Substs) -> Type {
        let arrows = substs.iter().flat_map(|subst| self.arrows(subst));
        Type::intersection(arrows.map(|(a, b)| Type::arrow(&a, &b)))
    }

    /// The decorated interface.
    pub(crate) fn ty(&self) -> &Type {
        self.ty.get_or_init(|| self.ty_under(&self.decoration))
    }

    /// The type variables that the decoration acts on.
    pub(crate) fn scope(&self, body: &Term) -> Vars {
        body.type_vars().union(&Vars::of_types(self.interface.iter().flat_map(|(a, b)| [a, b])))
    }
}

impl PartialEq for Head {
    fn eq(&self, other: &Head) -> bool {
        (self.itself, &self.interface, &self.decoration, self.parameter)
            == (other.itself, &other.interface, &other.decoration, other.parameter)
    }
}
