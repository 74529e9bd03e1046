//! The summary of its free variables that each term carries.

use kit::Name;
use smallvec::SmallVec;

/// Past this many names a summary gives up, so that building a term takes constant time.
const MOST: usize = 16;

/// Exactly the free variables of a term, or `None` if some subterm has too many to list.
#[derive(Clone)]
pub(super) struct Free(Option<SmallVec<[Name; 3]>>);

impl Free {
    pub(super) const NONE: Free = Free(Some(SmallVec::new_const()));

    pub(super) fn names(&self) -> Option<&[Name]> {
        self.0.as_deref()
    }

    #[inline]
    pub(super) fn insert(&mut self, name: Name) {
        match &mut self.0 {
            Some(names) if names.contains(&name) => {}
            Some(names) if names.len() < MOST => names.push(name),
            _ => self.0 = None,
        }
    }

    /// Adds the variables of a subterm, but for the one `bound` around it.
    #[inline(always)]
    pub(super) fn extend(&mut self, subterm: &Free, bound: Option<Name>) {
        match subterm.names() {
            None => self.0 = None,
            Some([]) => {}
            Some(names) => self.insert_all(names, bound),
        }
    }

    /// Out of line, so that a closed term, as most in a reduction are, costs little to build.
    #[inline(never)]
    fn insert_all(&mut self, names: &[Name], bound: Option<Name>) {
        names.iter().filter(|&&name| Some(name) != bound).for_each(|&name| self.insert(name));
    }
}
