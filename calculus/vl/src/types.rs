//! The types that users write. They mention no versions.

use std::rc::Rc;

use kit::Name;
use rustc_hash::FxHashMap;

/// A type of VL.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// `Int`
    Int,
    /// `Bool`
    Bool,
    /// `a`
    Var(Name),
    /// `[T]`
    List(Rc<Type>),
    /// `(T, T, …)`
    Tuple(Rc<[Type]>),
    /// `T -> T`
    Arrow(Rc<[Type; 2]>),
}

impl Type {
    pub(crate) fn list(element: Type) -> Type {
        Type::List(Rc::new(element))
    }

    pub(crate) fn arrow(from: Type, to: Type) -> Type {
        Type::Arrow(Rc::new([from, to]))
    }

    pub(crate) fn parts(&self) -> &[Type] {
        match self {
            Type::Int | Type::Bool | Type::Var(_) => &[],
            Type::List(element) => std::slice::from_ref(element),
            Type::Tuple(parts) => parts,
            Type::Arrow(parts) => &parts[..],
        }
    }

    /// Whether no arrow occurs in it, so that its values can be printed.
    pub(crate) fn is_data(&self) -> bool {
        !matches!(self, Type::Arrow(_)) && self.parts().iter().all(Type::is_data)
    }

    /// Whether some substitution turns `general` into this type.
    pub fn is_instance_of(&self, general: &Type) -> bool {
        self.matches(general, &mut FxHashMap::default())
    }

    /// Extends `substitution` so that it turns `general` into this type, if that is possible.
    pub(crate) fn matches(&self, general: &Type, substitution: &mut FxHashMap<Name, Type>) -> bool {
        if let Type::Var(variable) = general {
            return substitution.entry(*variable).or_insert_with(|| self.clone()) == self;
        }
        let (ours, theirs) = (self.parts(), general.parts());
        std::mem::discriminant(self) == std::mem::discriminant(general)
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(ours, theirs)| ours.matches(theirs, substitution))
    }

    /// The same form, with what `part` makes of each part.
    pub(crate) fn with_parts(&self, mut part: impl FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Int | Type::Bool | Type::Var(_) => self.clone(),
            Type::List(element) => Type::list(part(element)),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(part).collect()),
            Type::Arrow(parts) => Type::arrow(part(&parts[0]), part(&parts[1])),
        }
    }

    pub(crate) fn substituted(&self, substitution: &impl Fn(Name) -> Type) -> Type {
        match self {
            Type::Var(variable) => substitution(*variable),
            _ => self.with_parts(|part| part.substituted(substitution)),
        }
    }
}
