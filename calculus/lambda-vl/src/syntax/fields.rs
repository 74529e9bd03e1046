//! The inside of a versioned record or computation.

use std::rc::Rc;

use semiring::{Label, Version};

/// `l₁ = t₁, …, lₙ = tₙ | lₖ`: one field or more with distinct labels, one of them the default.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fields<T> {
    entries: Rc<[(Label, T)]>,
    default: usize,
}

impl<T> Fields<T> {
    /// The fields, if `default` is one of their labels. The labels must be distinct.
    pub fn new(entries: impl Into<Rc<[(Label, T)]>>, default: Label) -> Option<Self> {
        let entries = entries.into();
        let default = entries.iter().position(|(label, _)| *label == default)?;
        Some(Fields { entries, default })
    }

    /// The fields, in the order written.
    pub fn entries(&self) -> &[(Label, T)] {
        &self.entries
    }

    /// The version-specific terms, in the order written.
    pub fn terms(&self) -> impl Iterator<Item = &T> + Clone {
        self.entries.iter().map(|(_, term)| term)
    }

    /// `{l₁, …, lₙ}`
    pub fn labels(&self) -> Version {
        self.entries.iter().map(|(label, _)| *label).collect()
    }

    /// `lₖ = tₖ`
    pub fn default(&self) -> &(Label, T) {
        &self.entries[self.default]
    }

    /// The term at `label`.
    pub fn get(&self, label: Label) -> Option<&T> {
        self.entries.iter().find(|(other, _)| *other == label).map(|(_, term)| term)
    }

    /// The same fields with `label` as their default, if it is one of their labels.
    pub fn with_default(&self, label: Label) -> Option<Self> {
        Fields::new(self.entries.clone(), label)
    }

    /// The same labels and default, with each term changed.
    pub fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> Fields<U> {
        let entries = self.entries.iter().map(|(label, term)| (*label, change(term))).collect();
        Fields { entries, default: self.default }
    }

    /// Like [`Fields::map`], for a change that can fail.
    pub fn try_map<'a, U, E>(
        &'a self,
        mut change: impl FnMut(Label, &'a T) -> Result<U, E>,
    ) -> Result<Fields<U>, E> {
        let entries = self.entries.iter().map(|(label, term)| Ok((*label, change(*label, term)?)));
        Ok(Fields { entries: entries.collect::<Result<_, E>>()?, default: self.default })
    }
}
