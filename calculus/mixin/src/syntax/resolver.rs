//! Resolving variables during a traversal, which yields the dependency graphs on the way.
//!
//! Asking each definition for its free variables would visit a term once for every binding around
//! it. Here a variable adds its own edge when it is looked up, so one pass does for all bindings.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::{Form, Term, Variable};
use crate::{Degree, Edge};

/// Nested groups of variables, each variable with a `T`. A variable's *slot* is its index in its
/// group.
pub(crate) struct Resolver<T> {
    entries: Vec<Entry<T>>,
    /// A hash table of chains through `entries`, innermost first, that shrinks as a stack does.
    chains: SmallVec<[u32; CHAINS]>,
    groups: SmallVec<[Group; 6]>,
}

const CHAINS: usize = 32;
const EDGES: usize = 32;
const END: u32 = u32::MAX;

struct Entry<T> {
    variable: Variable,
    group: u32,
    next: u32,
    value: T,
}

struct Group {
    start: u32,
    /// The slot of the definition being traversed, and the degree of the variables in it.
    reader: Option<(u32, Degree)>,
    edges: Vec<Edge<u32>>,
}

impl<T: Copy> Resolver<T> {
    pub(crate) fn new() -> Resolver<T> {
        let entries = Vec::with_capacity(CHAINS / 2);
        Resolver { entries, chains: smallvec![END; CHAINS], groups: SmallVec::new() }
    }

    /// How many variables are bound.
    pub(crate) fn len(&self) -> u32 {
        self.entries.len() as u32
    }

    /// Opens a group.
    #[inline]
    pub(crate) fn enter(&mut self) {
        self.groups.push(Group { start: self.entries.len() as u32, reader: None, edges: vec![] });
    }

    /// Closes the innermost group, and gives the edges between its slots.
    #[inline]
    pub(crate) fn leave(&mut self) -> Vec<Edge<u32>> {
        let Group { start, edges, .. } = self.groups.pop().expect("a group is open");
        for entry in self.entries.drain(start as usize..).rev() {
            let chain = chain(entry.variable, self.chains.len());
            self.chains[chain] = entry.next;
        }
        edges
    }

    /// Adds a variable to the innermost group.
    #[inline]
    pub(crate) fn bind(&mut self, variable: Variable, value: T) {
        if self.entries.len() == 2 * self.chains.len() {
            self.grow();
        }
        let chain = chain(variable, self.chains.len());
        let next = std::mem::replace(&mut self.chains[chain], self.entries.len() as u32);
        self.entries.push(Entry { variable, group: self.groups.len() as u32 - 1, next, value });
    }

    #[cold]
    fn grow(&mut self) {
        self.chains = smallvec![END; 8 * self.chains.len()];
        for (index, entry) in (0..).zip(&mut self.entries) {
            let chain = chain(entry.variable, self.chains.len());
            entry.next = std::mem::replace(&mut self.chains[chain], index);
        }
    }

    /// Says which definition of the innermost group is traversed next, if any.
    #[inline]
    pub(crate) fn read(&mut self, reader: Option<(u32, Degree)>) {
        self.groups.last_mut().expect("a group is open").reader = reader;
    }

    /// Looks up an occurrence of `x`, and adds its edge.
    #[inline]
    pub(crate) fn refer(&mut self, x: Variable) -> Option<T> {
        let (index, &Entry { group, value, .. }) = self.find(x, END)?;
        let group = &mut self.groups[group as usize];
        if let Some((target, degree)) = group.reader {
            if group.edges.capacity() == 0 {
                group.edges.reserve(EDGES);
            }
            group.edges.push(Edge { source: index - group.start, target, degree });
        }
        Some(value)
    }

    /// Adds the strict edge of a fake dependency on `x`, if the innermost group binds `x`.
    pub(crate) fn depend(&mut self, x: Variable, target: u32) -> bool {
        let Some((source, _)) = self.sibling(x) else { return false };
        let group = self.groups.last_mut().expect("a group is open");
        group.edges.push(Edge { source, target, degree: Degree::Strict });
        true
    }

    /// The slot and value of `x`, if the innermost group binds it.
    #[inline]
    pub(crate) fn sibling(&self, x: Variable) -> Option<(u32, T)> {
        let (index, entry) = self.find(x, END)?;
        Some((index.checked_sub(self.groups.last()?.start)?, entry.value))
    }

    /// The value of `x` as the group at `depth` sees it, and the depth of the group that binds it.
    pub(crate) fn seen_from(&self, depth: u32, x: Variable) -> Option<(T, u32)> {
        self.find(x, depth).map(|(_, entry)| (entry.value, entry.group))
    }

    #[inline]
    fn find(&self, x: Variable, depth: u32) -> Option<(u32, &Entry<T>)> {
        let mut index = self.chains[chain(x, self.chains.len())];
        loop {
            let entry = self.entries.get(index as usize)?;
            if entry.variable == x && entry.group <= depth {
                return Some((index, entry));
            }
            index = entry.next;
        }
    }
}

#[inline]
fn chain(x: Variable, chains: usize) -> usize {
    FxBuildHasher.hash_one(x) as usize & (chains - 1)
}

impl Resolver<()> {
    /// Looks up every variable that occurs in `term`.
    pub(crate) fn traverse(&mut self, term: &Term) {
        match term.form() {
            Form::Variable(x) => _ = self.refer(*x),
            form @ (Form::LetRec(..) | Form::Structure(_) | Form::Function(..)) => {
                self.enter();
                form.each_binder(|binder| self.bind(binder.variable, ()));
                form.each_child(|child| self.traverse(child));
                self.leave();
            }
            form => form.each_child(|child| self.traverse(child)),
        }
    }
}
