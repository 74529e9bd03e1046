//! Union-find, for types and for grades.

use std::cell::Cell;
use std::ops::{Index, IndexMut};

/// Nodes in equivalence classes. Indexing by a node gives the value of its class.
#[derive(Debug)]
pub(super) struct Classes<T>(Vec<(Cell<u32>, T)>);

impl<T> Classes<T> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Classes(Vec::with_capacity(capacity))
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// A node in a class of its own.
    pub(super) fn add(&mut self, value: T) -> u32 {
        let node = self.0.len() as u32;
        self.0.push((Cell::new(node), value));
        node
    }

    /// The node that stands for the class of `node`.
    #[inline]
    pub(super) fn root(&self, mut node: u32) -> u32 {
        loop {
            let link = &self.0[node as usize].0;
            if link.get() == node {
                return node;
            }
            node = self.0[link.get() as usize].0.get();
            link.set(node);
        }
    }

    /// Joins two classes, which keep the value of `kept`.
    pub(super) fn merge(&mut self, dropped: u32, kept: u32) {
        self.0[self.root(dropped) as usize].0.set(self.root(kept));
    }
}

impl<T> Index<u32> for Classes<T> {
    type Output = T;

    #[inline]
    fn index(&self, node: u32) -> &T {
        &self.0[self.root(node) as usize].1
    }
}

impl<T> IndexMut<u32> for Classes<T> {
    #[inline]
    fn index_mut(&mut self, node: u32) -> &mut T {
        let root = self.root(node);
        &mut self.0[root as usize].1
    }
}
