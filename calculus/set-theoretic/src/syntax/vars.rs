//! Sets of type variables.

use std::ops::Deref;
use std::rc::Rc;

use set_types::{Type, Var};

/// A sorted set of type variables. Most are empty or equal to a neighbour's, and cost nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Vars(Option<Rc<[Var]>>);

impl Vars {
    pub(crate) fn of_types<'t>(types: impl IntoIterator<Item = &'t Type>) -> Vars {
        types.into_iter().flat_map(Type::vars).copied().collect()
    }

    pub(crate) fn has(&self, var: &Var) -> bool {
        self.binary_search(var).is_ok()
    }

    pub(crate) fn union(&self, other: &Vars) -> Vars {
        if other.iter().all(|var| self.has(var)) {
            self.clone()
        } else if self.iter().all(|var| other.has(var)) {
            other.clone()
        } else {
            self.iter().chain(other.iter()).copied().collect()
        }
    }

    pub(crate) fn without(&self, removed: &[Var]) -> Vars {
        if !removed.iter().any(|var| self.has(var)) {
            return self.clone();
        }
        self.iter().filter(|var| !removed.contains(var)).copied().collect()
    }
}

impl FromIterator<Var> for Vars {
    fn from_iter<I: IntoIterator<Item = Var>>(vars: I) -> Vars {
        let mut vars: smallvec::SmallVec<[Var; 8]> = vars.into_iter().collect();
        vars.sort_unstable();
        vars.dedup();
        Vars((!vars.is_empty()).then(|| Rc::from(&vars[..])))
    }
}

impl Deref for Vars {
    type Target = [Var];

    fn deref(&self) -> &[Var] {
        self.0.as_deref().unwrap_or_default()
    }
}
