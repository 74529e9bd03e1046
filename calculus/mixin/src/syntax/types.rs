//! Types (figure 11).

use std::cell::Cell;
use std::rc::Rc;

use kit::Name;

use crate::Graph;

/// A type. Two types are equal if they differ only in the order of fields and edges.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// `Int`
    Int,
    /// `{O}`
    Record(Fields),
    /// `S -> T`
    Arrow(Rc<(Type, Type)>),
    /// `⟨I; O; D⟩`
    Mixin(Rc<MixinType>),
}

impl Type {
    /// `domain -> range`
    pub fn arrow(domain: Type, range: Type) -> Type {
        Type::Arrow(Rc::new((domain, range)))
    }

    /// `⟨I; O; D⟩`
    pub fn mixin(imports: Fields, exports: Fields, graph: Graph) -> Type {
        Type::Mixin(Rc::new(MixinType { imports, exports, graph, well_formed: Cell::new(false) }))
    }

    /// The parts of a mixin type.
    pub fn as_mixin(&self) -> Option<&MixinType> {
        if let Type::Mixin(mixin) = self { Some(mixin) } else { None }
    }
}

/// `⟨I; O; D⟩`
#[derive(Debug)]
pub struct MixinType {
    pub(crate) imports: Fields,
    pub(crate) exports: Fields,
    pub(crate) graph: Graph,
    /// Set once the type has passed figure 15, since an annotation is met again at every step.
    pub(crate) well_formed: Cell<bool>,
}

impl MixinType {
    /// `I`
    pub fn imports(&self) -> &Fields {
        &self.imports
    }

    /// `O`
    pub fn exports(&self) -> &Fields {
        &self.exports
    }

    /// `D`, whose nodes are all names.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// `X ∈ dom(I) ∪ dom(O)`
    pub(crate) fn has(&self, name: Name) -> bool {
        self.imports.has(name) || self.exports.has(name)
    }
}

impl PartialEq for MixinType {
    fn eq(&self, other: &MixinType) -> bool {
        self.graph == other.graph && self.imports == other.imports && self.exports == other.exports
    }
}

impl Eq for MixinType {}

/// Names and their types, sorted by name. A name occurs twice only in an ill-formed annotation.
#[derive(Clone, Debug, Default)]
pub struct Fields(Option<Rc<[(Name, Type)]>>);

/// Up to this many fields, equality finds a name sooner than order does.
const FEW: usize = 8;

impl Fields {
    /// The fields, in the order of their names.
    pub fn as_slice(&self) -> &[(Name, Type)] {
        self.0.as_deref().unwrap_or_default()
    }

    /// The type of `name`.
    pub fn get(&self, name: Name) -> Option<&Type> {
        let fields = self.as_slice();
        if fields.len() <= FEW {
            return fields.iter().find(|field| field.0 == name).map(|field| &field.1);
        }
        fields.binary_search_by_key(&name, |field| field.0).ok().map(|index| &fields[index].1)
    }

    pub(crate) fn has(&self, name: Name) -> bool {
        self.get(name).is_some()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = Name> + Clone {
        self.as_slice().iter().map(|field| field.0)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Name, Type)> + Clone {
        self.as_slice().iter().cloned()
    }

    /// The restriction to the names that are `wanted`.
    pub(crate) fn only(&self, wanted: impl Fn(Name) -> bool) -> impl Iterator<Item = (Name, Type)> {
        self.as_slice().iter().filter(move |field| wanted(field.0)).cloned()
    }

    pub(crate) fn repeated(&self) -> Option<Name> {
        self.as_slice().windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].0)
    }
}

impl FromIterator<(Name, Type)> for Fields {
    fn from_iter<I: IntoIterator<Item = (Name, Type)>>(fields: I) -> Fields {
        let mut fields = fields.into_iter().peekable();
        let mut fields: Option<Rc<[_]>> = fields.peek().is_some().then(|| fields.collect());
        if let Some(fields) = fields.as_mut().and_then(Rc::get_mut) {
            fields.sort_by_key(|field| field.0);
        }
        Fields(fields)
    }
}

impl PartialEq for Fields {
    fn eq(&self, other: &Fields) -> bool {
        std::ptr::eq(self.as_slice(), other.as_slice()) || self.as_slice() == other.as_slice()
    }
}

impl Eq for Fields {}
