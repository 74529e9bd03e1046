//! Type variables and atoms.
//!
//! Both hash as their text. A long [`Name`] hashes as its place in a table, which would make the
//! order of types depend on what was parsed first.

use std::fmt;
use std::hash::{Hash, Hasher};

use kit::Name;

/// A type variable. Variables order as their names do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(Name);

impl Var {
    /// The variable with this name, given without its prime: `Var::new("a")` prints as `'a`.
    pub fn new(name: &str) -> Var {
        Var(Name::new(name))
    }

    /// The name, without its prime.
    pub fn name(&self) -> &str {
        self.0.as_str()
    }

    /// This variable if it is not taken, and otherwise the first of `'a1`, `'a2`, … that is not.
    #[must_use]
    pub fn fresh(&self, mut taken: impl FnMut(&Var) -> bool) -> Var {
        Var(self.0.fresh(|name| taken(&Var(name))))
    }

    /// One of 64 bits. The union of these over a type lets substitution skip most of it.
    pub(crate) fn mask(self) -> u64 {
        self.0.mask()
    }
}

/// A symbolic constant, such as `true` or `nil`. Atoms order as their names do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom(Name);

impl Atom {
    pub(crate) const FALSE: Atom = Atom(Name::short("false"));
    pub(crate) const NIL: Atom = Atom(Name::short("nil"));
    pub(crate) const TRUE: Atom = Atom(Name::short("true"));

    /// The atom with this name. Types that hold it parse back if the name starts with a lower-case
    /// letter and is not among the [`KEYWORDS`](crate::KEYWORDS).
    pub fn new(name: &str) -> Atom {
        Atom(Name::new(name))
    }

    /// The name.
    pub fn name(&self) -> &str {
        self.0.as_str()
    }

    /// An atom that is not taken, and a familiar one if possible.
    pub(crate) fn other_than(taken: impl Fn(Atom) -> bool) -> Atom {
        let familiar = [Atom::NIL, Atom::TRUE, Atom::FALSE].into_iter().find(|&atom| !taken(atom));
        familiar.unwrap_or_else(|| Atom(Name::short("other").fresh(|name| taken(Atom(name)))))
    }
}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl Hash for Atom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}", self.0)
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
