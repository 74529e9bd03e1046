//! The types of VLMini (definition 5.2.3).

use kit::Name;
use rustc_hash::FxHashMap;

use crate::types::Type;

/// A variable of kind `Labels`. Each recursive group numbers its own from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Resource(pub(crate) u32);

impl Resource {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Former {
    Int,
    Bool,
    List,
    Tuple,
    Arrow,
    /// `□r`
    Box(Resource),
}

/// A type with its boxes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Graded {
    Var(u32),
    Formed(Former, Vec<Graded>),
}

impl Graded {
    pub(crate) fn parts(&self) -> &[Graded] {
        if let Graded::Formed(_, parts) = self { parts } else { &[] }
    }

    /// The `r` and `A` of `□r A`.
    pub(crate) fn as_box(&self) -> Option<(Resource, &Graded)> {
        match self {
            Graded::Formed(Former::Box(r), inner) => Some((*r, inner.first()?)),
            _ => None,
        }
    }

    /// The type without its boxes, and with variables named in the order that they appear.
    pub(crate) fn erased(&self) -> Type {
        Namer::default().erase(self)
    }
}

/// Names the variables of several types alike: `a`, `b`, ….
#[derive(Default)]
pub(crate) struct Namer(FxHashMap<u32, Name>);

impl Namer {
    pub(crate) fn erase(&mut self, graded: &Graded) -> Type {
        match graded {
            Graded::Var(variable) => {
                let count = self.0.len();
                Type::Var(*self.0.entry(*variable).or_insert_with(|| {
                    const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
                    LETTERS.get(count..=count).map_or_else(|| Name::numbered("t", count), Name::new)
                }))
            }
            Graded::Formed(Former::Int, _) => Type::Int,
            Graded::Formed(Former::Bool, _) => Type::Bool,
            Graded::Formed(Former::Box(_), parts) => self.erase(&parts[0]),
            Graded::Formed(Former::List, parts) => Type::list(self.erase(&parts[0])),
            Graded::Formed(Former::Tuple, parts) => {
                Type::Tuple(parts.iter().map(|part| self.erase(part)).collect())
            }
            Graded::Formed(Former::Arrow, parts) => {
                Type::arrow(self.erase(&parts[0]), self.erase(&parts[1]))
            }
        }
    }
}
