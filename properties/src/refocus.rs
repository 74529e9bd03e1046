//! Refocusing: small steps that look for each redex from the last one.
//!
//! From the root, each step costs the depth of its redex, so a long chain of sums costs its square.

use kit::{Diagnostic, Fuel, limits};

use crate::Tree;

/// A reduction relation with evaluation contexts `E`, in which `E[t]` steps just as `t` does.
pub trait Refocus<T: Tree> {
    /// Any small term, to stand in a hole. The term taken out would keep its memory alive.
    fn blank() -> T;

    /// The number of nodes, in constant time.
    fn size(term: &T) -> usize;

    /// A child and its index, if it is no value and `term` steps as it does until it is one.
    /// `None` is always safe.
    fn focus<'t>(&self, term: &'t T) -> Option<(usize, &'t T)>;

    /// The term after one step, or `None` from a value.
    fn reduct(&self, term: &T) -> Result<Option<T>, Diagnostic>;

    /// The value that the steps end in.
    fn refocused(&self, mut term: T, fuel: &mut Fuel) -> Result<T, Diagnostic> {
        // Each frame has the index of its hole, and the count of nodes in the frames outside it.
        let (mut frames, mut around, blank) = (Vec::new(), 0, Self::blank());
        loop {
            term = if let Some((index, child)) = self.focus(&term) {
                frames.push((term.with_child(index, blank.clone()), index, around));
                around += Self::size(&term) - Self::size(child);
                child.clone()
            } else if let Some(next) = self.reduct(&term)? {
                fuel.tick()?;
                limits::nodes(around + Self::size(&next))?;
                next
            } else if let Some((frame, index, outside)) = frames.pop() {
                around = outside;
                frame.with_child(index, term)
            } else {
                return Ok(term);
            };
        }
    }
}
