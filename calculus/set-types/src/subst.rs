//! Substitutions of types for type variables.

use std::fmt;

use kit::print::{joined, with};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::connective::Room;
use crate::node::{Shape, System};
use crate::stack::with_room;
use crate::{Type, Var, recursion};

/// A finite map from type variables to types, applied all at once.
///
/// An entry `'a := 'a` is kept, and puts `'a` in the domain.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Subst(SmallVec<[(Var, Type); 2]>);

impl Subst {
    /// The substitution with no entry.
    pub fn identity() -> Subst {
        Subst::default()
    }

    /// Maps `var` to `image`, and gives its former image.
    pub fn insert(&mut self, var: Var, image: Type) -> Option<Type> {
        match self.place(&var) {
            Ok(place) => Some(std::mem::replace(&mut self.0[place].1, image)),
            Err(place) => {
                self.0.insert(place, (var, image));
                None
            }
        }
    }

    /// The image of `var`, if it is in the domain.
    pub fn get(&self, var: &Var) -> Option<&Type> {
        self.place(var).ok().map(|place| &self.0[place].1)
    }

    /// The entries, in increasing order of their variables.
    pub fn iter(&self) -> impl Iterator<Item = (&Var, &Type)> + Clone {
        self.0.iter().map(|(var, image)| (var, image))
    }

    /// The variables that have an entry, in increasing order.
    pub fn domain(&self) -> impl Iterator<Item = &Var> + Clone {
        self.0.iter().map(|(var, _)| var)
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no entry.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Drops the entries that `keep` refuses.
    pub fn retain(&mut self, mut keep: impl FnMut(&Var, &Type) -> bool) {
        self.0.retain(|(var, image)| keep(var, image));
    }

    /// `self ∘ inner`, which applies `inner` and then `self`. Its domain is the union of theirs.
    #[must_use]
    pub fn compose(&self, inner: &Subst) -> Subst {
        let (mut composed, mut application) = (self.clone(), Application::of(self));
        for (var, image) in inner.iter() {
            composed.insert(*var, application.apply(image));
        }
        composed
    }

    fn place(&self, var: &Var) -> Result<usize, usize> {
        self.0.binary_search_by(|(other, _)| other.cmp(var))
    }
}

/// If a variable comes twice, its last image is kept.
impl FromIterator<(Var, Type)> for Subst {
    fn from_iter<I: IntoIterator<Item = (Var, Type)>>(entries: I) -> Subst {
        let mut entries: SmallVec<_> = entries.into_iter().collect();
        entries.reverse();
        entries.sort_by_key(|&(var, _)| var);
        entries.dedup_by_key(|&mut (var, _)| var);
        Subst(entries)
    }
}

impl fmt::Display for Subst {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.iter().map(|(var, ty)| with(move |f| write!(f, "{var} := {ty}")));
        write!(f, "{{{}}}", joined(entries, ", "))
    }
}

impl Type {
    /// The type with each variable in the domain of `subst` replaced by its image.
    #[must_use]
    pub fn substitute(&self, subst: &Subst) -> Type {
        if self.is_ground() { self.clone() } else { Application::of(subst).apply(self) }
    }
}

/// A substitution at work. It visits each large node and ties each system once.
struct Application<'a> {
    subst: &'a Subst,
    mask: u64,
    nodes: FxHashMap<Type, Type>,
    systems: FxHashMap<System, Vec<Type>>,
}

impl Application<'_> {
    fn of(subst: &Subst) -> Application<'_> {
        let mask = subst.domain().fold(0, |mask, var| mask | var.mask());
        Application { subst, mask, nodes: FxHashMap::default(), systems: FxHashMap::default() }
    }

    fn apply(&mut self, ty: &Type) -> Type {
        match ty.shape() {
            _ if ty.summary().var_mask & self.mask == 0 => ty.clone(),
            Shape::Var(var) => self.subst.get(var).unwrap_or(ty).clone(),
            Shape::Rec(system, index) => self.solutions(system)[*index].clone(),
            _ if !ty.may_share() => ty.map_parts(|part| self.apply(part)),
            _ => self.nodes.get(ty).cloned().unwrap_or_else(|| {
                let image = ty.map_parts(|part| self.apply(part));
                self.nodes.insert(ty.clone(), image.clone());
                image
            }),
        }
    }

    fn solutions(&mut self, system: &System) -> &[Type] {
        if !self.systems.contains_key(system) {
            let bodies: Vec<Type> =
                with_room(|| system.bodies.iter().map(|body| self.apply(body)).collect());
            self.systems.insert(system.clone(), recursion::solve(&bodies, &mut Room::unbounded()));
        }
        &self.systems[system]
    }
}
