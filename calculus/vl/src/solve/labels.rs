//! Labels, as sorted lists that share their tails.
//!
//! A module comes before those that it imports. So the label of an occurrence is usually one new
//! cell in front of its definition's label, and the labels that meet are usually the same list.

use rustc_hash::FxHashMap;

use crate::mini::Need;

/// A partial map from modules to versions. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Label(u32);

/// Two versions of one module.
pub(super) type Disagreement = [Need; 2];

#[derive(Debug, Default)]
pub(super) struct Labels {
    cells: Vec<(Need, Label)>,
    interned: FxHashMap<(Need, Label), Label>,
    unions: FxHashMap<(Label, Label), (Label, Option<Disagreement>)>,
}

impl Labels {
    /// The entries that it holds, as a measure of the work done.
    pub(super) fn size(&self) -> usize {
        self.cells.len() + self.unions.len()
    }

    pub(super) fn only(&mut self, need: Need) -> Label {
        self.prepend(need, Label::default())
    }

    fn prepend(&mut self, need: Need, rest: Label) -> Label {
        *self.interned.entry((need, rest)).or_insert_with(|| {
            self.cells.push((need, rest));
            Label(self.cells.len() as u32)
        })
    }

    fn split(&self, label: Label) -> Option<(Need, Label)> {
        Some(self.cells[label.0.checked_sub(1)? as usize])
    }

    pub(super) fn needs(&self, label: Label) -> impl Iterator<Item = Need> {
        std::iter::successors(self.split(label), |&(_, rest)| self.split(rest)).map(|it| it.0)
    }

    pub(super) fn contains(&self, label: Label, need: Need) -> bool {
        self.needs(label).find(|other| other.module >= need.module) == Some(need)
    }

    /// What either label needs, and the first module on which they disagree. Such modules are left
    /// out, so that one disagreement is not reported again by everything that uses it.
    pub(super) fn union(&mut self, a: Label, b: Label) -> (Label, Option<Disagreement>) {
        let Some(((x, xs), (y, ys))) = self.split(a).zip(self.split(b)).filter(|_| a != b) else {
            return (Label(a.0.max(b.0)), None);
        };
        if let Some(&known) = self.unions.get(&(a, b)) {
            return known;
        }
        let union = if x.module == y.module && x != y {
            (self.union(xs, ys).0, Some([x, y]))
        } else {
            let first = x.min(y);
            let (rest, clash) =
                self.union(if x == first { xs } else { a }, if y == first { ys } else { b });
            (self.prepend(first, rest), clash)
        };
        self.unions.insert((a, b), union);
        union
    }
}
