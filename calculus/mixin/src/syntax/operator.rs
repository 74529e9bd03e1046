//! The operators of figure 2, and arithmetic.

use std::rc::Rc;

use kit::{Diagnostic, Name, limits};
use smallvec::SmallVec;

/// `op[e]`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `e.X`
    Select(Name),
    /// `∇e`
    Close,
    /// `e!X`
    Freeze(Name),
    /// `e|X₁…Xₙ`
    Project(Names),
    /// `e|-X₁…Xₙ`
    Delete(Names),
    /// `e:X₁…Xₙ`
    Show(Names),
    /// `e:-X₁…Xₙ`
    Hide(Names),
    /// `e[r]`
    Rename(Renaming),
    /// `e X▷Y`
    Split(Name, Name),
}

/// A set of names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Names(Rc<[Name]>);

impl Names {
    /// The names, in order.
    pub fn iter(&self) -> impl Iterator<Item = Name> + Clone {
        self.0.iter().copied()
    }

    /// Whether `name` is one of them.
    pub fn contains(&self, name: Name) -> bool {
        self.0.binary_search(&name).is_ok()
    }
}

impl FromIterator<Name> for Names {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Names {
        let mut names = Vec::from_iter(names);
        names.sort_unstable();
        names.dedup();
        Names(names.into())
    }
}

/// `X₁ ↦ Y₁ … Xₙ ↦ Yₙ`, all at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming(Rc<[(Name, Name)]>);

impl Renaming {
    /// The old names, in order, each with its new one.
    pub fn pairs(&self) -> &[(Name, Name)] {
        &self.0
    }

    /// What `name` becomes: itself, if it is not an old name.
    pub fn apply(&self, name: Name) -> Name {
        self.get(name).unwrap_or(name)
    }

    fn get(&self, name: Name) -> Option<Name> {
        self.0.binary_search_by_key(&name, |pair| pair.0).ok().map(|index| self.0[index].1)
    }

    /// `cod(r) \ dom(r)`
    pub(crate) fn introduced(&self) -> impl Iterator<Item = Name> {
        self.0.iter().map(|pair| pair.1).filter(|&new| self.get(new).is_none())
    }

    /// A name that keeps this from being an injective map.
    pub(crate) fn repeated(&self) -> Option<Name> {
        let twice = |names: &[Name]| names.windows(2).find(|w| w[0] == w[1]).map(|w| w[0]);
        let (old, mut new): (SmallVec<[_; 4]>, SmallVec<[_; 4]>) = self.0.iter().copied().unzip();
        new.sort_unstable();
        twice(&old).or_else(|| twice(&new))
    }
}

impl FromIterator<(Name, Name)> for Renaming {
    fn from_iter<I: IntoIterator<Item = (Name, Name)>>(pairs: I) -> Renaming {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        Renaming(pairs.into())
    }
}

/// An operation of the core language on two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arithmetic {
    /// `add`
    Add,
    /// `sub`
    Sub,
    /// `mul`
    Mul,
}

impl Arithmetic {
    pub(crate) const ALL: [Arithmetic; 3] = [Arithmetic::Add, Arithmetic::Sub, Arithmetic::Mul];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Arithmetic::Add => "add",
            Arithmetic::Sub => "sub",
            Arithmetic::Mul => "mul",
        }
    }

    #[inline]
    pub(crate) fn apply(self, m: i64, n: i64) -> Result<i64, Diagnostic> {
        let result = match self {
            Arithmetic::Add => m.checked_add(n),
            Arithmetic::Sub => m.checked_sub(n),
            Arithmetic::Mul => m.checked_mul(n),
        };
        result.ok_or_else(limits::overflow)
    }
}
