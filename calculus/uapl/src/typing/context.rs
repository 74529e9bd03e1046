//! Usage aspects, and the annotated contexts of section 3.2.

use std::fmt::{self, Display, Formatter};

use itertools::{EitherOrBoth, Itertools};
use kit::Span;
use smallvec::SmallVec;

use crate::code::{Use, Var};

/// How a term treats a variable. A greater aspect asks less and promises more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Aspect {
    /// 1: its cells may be overwritten.
    Destroyed = 1,
    /// 2: its cells are preserved, and may become part of the result.
    Shared = 2,
    /// 3: its cells are only read.
    Read = 3,
}

impl Aspect {
    pub(crate) const ALL: [Aspect; 3] = [Aspect::Destroyed, Aspect::Shared, Aspect::Read];

    /// The paper's number for it.
    pub fn number(self) -> u8 {
        self as u8
    }

    /// The next aspect down.
    pub(crate) fn lower(self) -> Option<Aspect> {
        Aspect::ALL.into_iter().rfind(|&other| other < self)
    }
}

impl Display for Aspect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}

/// `x :ⁱ A`, with the use of `x` that is to blame for `i`. The type is that of the binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub var: Var,
    pub aspect: Aspect,
    pub span: Span,
}

/// `Γ`, in the order of its variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Context(SmallVec<[Entry; 6]>);

impl Context {
    pub(crate) fn of(uses: impl IntoIterator<Item = (Use, Aspect)>) -> Context {
        uses.into_iter().fold(Context::default(), |context, (x, aspect)| context.with(x, aspect))
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.0
    }

    pub(crate) fn get(&self, var: Var) -> Option<Entry> {
        self.place(var).ok().map(|place| self.0[place])
    }

    /// `Γ[x]`, or the 3 that WEAK would give.
    pub(crate) fn aspect(&self, var: Var) -> Aspect {
        self.get(var).map_or(Aspect::Read, |entry| entry.aspect)
    }

    /// `Γ ∧ x :ⁱ A`
    pub(crate) fn with(mut self, Use { var, span }: Use, aspect: Aspect) -> Context {
        let entry = Entry { var, aspect, span };
        match self.place(var) {
            Ok(place) => self.0[place] = lesser(self.0[place], entry),
            Err(place) => self.0.insert(place, entry),
        }
        self
    }

    pub(crate) fn without(mut self, vars: &[Var]) -> Context {
        for &var in vars {
            if let Ok(place) = self.place(var) {
                self.0.remove(place);
            }
        }
        self
    }

    /// The same variables, with the aspects that `change` gives them.
    pub(crate) fn map(&self, change: impl Fn(Entry) -> Aspect) -> Context {
        let mut changed = Context(SmallVec::from_slice(&self.0));
        changed.0.iter_mut().for_each(|entry| entry.aspect = change(*entry));
        changed
    }

    /// The context with this aspect for `var`, if that is a change.
    pub(crate) fn changed(&self, var: Var, aspect: Aspect) -> Option<Context> {
        let change = |z: Entry| if z.var == var { aspect } else { z.aspect };
        (self.get(var)?.aspect != aspect).then(|| self.map(change))
    }

    /// `Γⁱ`: every 2 becomes `i`.
    pub(crate) fn scaled(&self, i: Aspect) -> Context {
        self.map(|z| if z.aspect == Aspect::Shared { i } else { z.aspect })
    }

    /// `Γ₁ ∧ Γ₂`
    pub(crate) fn meet(&self, other: &Context) -> Context {
        let mut entries = SmallVec::with_capacity(self.0.len().max(other.0.len()));
        entries.extend(self.align(other).map(|both| both.reduce(lesser)));
        Context(entries)
    }

    /// `|Γ₁| ∩ |Γ₂|`, with the entry on each side.
    pub(crate) fn common(&self, other: &Context) -> impl Iterator<Item = (Entry, Entry)> + Clone {
        self.0.iter().filter_map(|&left| Some((left, other.get(left.var)?)))
    }

    /// `Γ ≤ Γ′`
    pub(crate) fn is_at_most(&self, other: &Context) -> bool {
        self.align(other).all(|both| both.both().is_some_and(|(z, z2)| z.aspect <= z2.aspect))
    }

    fn align(&self, other: &Context) -> impl Iterator<Item = EitherOrBoth<Entry>> {
        self.0.iter().copied().merge_join_by(other.0.iter().copied(), |a, b| a.var.cmp(&b.var))
    }

    fn place(&self, var: Var) -> Result<usize, usize> {
        self.0.binary_search_by_key(&var, |entry| entry.var)
    }
}

fn lesser(first: Entry, second: Entry) -> Entry {
    if second.aspect < first.aspect { second } else { first }
}
