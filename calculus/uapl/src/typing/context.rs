//! Usage aspects, and the annotated contexts of section 3.2.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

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

    /// `Γ₁ ∧ Γ₂`. Whole runs are copied, since under many `let`s one side is far the longer.
    pub(crate) fn meet(&self, other: &Context) -> Context {
        let (mut left, mut right) = (self.entries(), other.entries());
        let mut entries = SmallVec::with_capacity(left.len().max(right.len()));
        while let ([first, ..], [second, ..]) = (left, right) {
            match first.var.cmp(&second.var) {
                Ordering::Less => entries.extend_from_slice(take_before(&mut left, second.var)),
                Ordering::Greater => entries.extend_from_slice(take_before(&mut right, first.var)),
                Ordering::Equal => {
                    entries.push(lesser(*first, *second));
                    (left, right) = (&left[1..], &right[1..]);
                }
            }
        }
        entries.extend_from_slice(if left.is_empty() { right } else { left });
        Context(entries)
    }

    /// `|Γ₁| ∩ |Γ₂|`, with the entry on each side.
    pub(crate) fn common(&self, other: &Context) -> impl Iterator<Item = (Entry, Entry)> + Clone {
        self.0.iter().filter_map(|&left| Some((left, other.get(left.var)?)))
    }

    /// `Γ ≤ Γ′`
    pub(crate) fn is_at_most(&self, other: &Context) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|(z, z2)| z.var == z2.var && z.aspect <= z2.aspect)
    }

    fn place(&self, var: Var) -> Result<usize, usize> {
        self.0.binary_search_by_key(&var, |entry| entry.var)
    }
}

fn take_before<'a>(entries: &mut &'a [Entry], var: Var) -> &'a [Entry] {
    let (before, rest) = entries.split_at(entries.partition_point(|entry| entry.var < var));
    *entries = rest;
    before
}

fn lesser(first: Entry, second: Entry) -> Entry {
    if second.aspect < first.aspect { second } else { first }
}
