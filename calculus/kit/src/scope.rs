//! Persistent environments.

use std::fmt;
use std::rc::Rc;

/// A stack of bindings, innermost first, that is extended without being changed or copied.
///
/// It serves as a typing context that derivations share, and as the environment of closures.
pub struct Scope<T>(Option<Rc<Frame<T>>>);

struct Frame<T> {
    binding: T,
    outer: Scope<T>,
}

impl<T> Scope<T> {
    /// The scope that binds nothing.
    pub const EMPTY: Scope<T> = Scope(None);

    /// This scope with one more binding.
    #[must_use]
    pub fn with(&self, binding: T) -> Scope<T> {
        Scope(Some(Rc::new(Frame { binding, outer: self.clone() })))
    }

    /// The innermost binding, and the scope outside it.
    pub fn split(&self) -> Option<(&T, &Scope<T>)> {
        self.0.as_deref().map(|frame| (&frame.binding, &frame.outer))
    }

    /// The bindings, innermost first.
    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        std::iter::successors(self.split(), |(_, outer)| outer.split()).map(|(binding, _)| binding)
    }

    /// Whether nothing is bound.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn is_shared_with(&self, other: &Scope<T>) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl<K: PartialEq, V> Scope<(K, V)> {
    /// What the innermost binding of `key` holds.
    pub fn get(&self, key: &K) -> Option<&V> {
        self.iter().find(|(bound, _)| bound == key).map(|(_, value)| value)
    }
}

impl<T> Clone for Scope<T> {
    fn clone(&self) -> Scope<T> {
        Scope(self.0.clone())
    }
}

impl<T> Default for Scope<T> {
    fn default() -> Scope<T> {
        Scope::EMPTY
    }
}

impl<T: PartialEq> PartialEq for Scope<T> {
    fn eq(&self, other: &Scope<T>) -> bool {
        let (mut left, mut right) = (self, other);
        while !left.is_shared_with(right) {
            match (left.split(), right.split()) {
                (Some(l), Some(r)) if l.0 == r.0 => (left, right) = (l.1, r.1),
                _ => return false,
            }
        }
        true
    }
}

impl<T: Eq> Eq for Scope<T> {}

impl<T: fmt::Debug> fmt::Debug for Scope<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// A loop, since the derived drop would recurse once for each binding.
impl<T> Drop for Frame<T> {
    fn drop(&mut self) {
        let mut next = self.outer.0.take();
        while let Some(mut frame) = next.and_then(Rc::into_inner) {
            next = frame.outer.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_binding_wins_and_a_long_scope_drops() {
        let outer = (0..1_000_000).fold(Scope::EMPTY, |scope, n| scope.with((n % 2, n)));
        assert_eq!(outer.with((1, 7)).get(&1), Some(&7));
        assert_eq!(outer.get(&0), Some(&999_998));
        assert_eq!(outer.with((1, 7)), outer.with((1, 7)));
        assert!(outer.with((1, 7)) != outer.with((1, 8)));
    }
}
