//! Terms and types (definition 4.3.1), and the programs that hold them.
//!
//! The polymorphic calculus has the same terms with richer grades and patterns, so terms take a
//! [`Dialect`]. Left out, it is λVL's own, [`Plain`].

mod fields;
mod free;
pub(crate) mod rename;
mod term;
mod types;

use std::fmt::{Debug, Display};
use std::rc::Rc;

use kit::{Name, Span};
use semiring::{Label, Semiring, Version};

pub use self::fields::Fields;
pub use self::term::{Form, Term};
pub use self::types::Type;
use crate::Demand;
use crate::context::Assumption;

/// What the members of the λVL family do not agree on.
pub trait Dialect: Copy + Eq + Debug + 'static {
    /// The `r` of `Box r A`.
    type Grade: Clone + Eq + Debug + Display;

    /// What a λ binds.
    type Pattern: Pattern;

    /// What a grade means: equal grades have one value, however they are written.
    type Value: Semiring + From<Version> + Debug + Display;

    /// A grade in the context of a derivation.
    type Demand: Semiring + From<Self::Value> + Debug + Display;

    /// `<label>`, by which the repaired (VERI) multiplies.
    fn sealed(label: Label) -> Self::Demand;
}

/// The parameter of a λ.
pub trait Pattern: Clone + Eq + Debug + Display + From<Name> {
    /// The variable that it binds, if any.
    fn variable(&self) -> Option<Name>;

    /// The same pattern, binding `name` instead.
    #[must_use]
    fn renamed(&self, name: Name) -> Self;

    /// `[x]` or `[_]`, in a dialect that has them. Its `let [p] = t in u` is `(\[p]. u) t`.
    fn boxed(_variable: Option<Name>) -> Option<Self> {
        None
    }

    /// Whether it is one of those.
    fn unboxes(&self) -> bool {
        false
    }
}

/// The dialect of λVL itself: a grade is a version resource, and a pattern is a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plain;

impl Dialect for Plain {
    type Grade = Version;
    type Pattern = Binder;
    type Value = Version;
    type Demand = Demand;

    fn sealed(label: Label) -> Demand {
        Demand::sealed(label)
    }
}

/// A variable, at the place where it is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binder {
    /// The variable.
    pub name: Name,
    /// Where it was written.
    pub span: Span,
}

impl From<Name> for Binder {
    fn from(name: Name) -> Binder {
        Binder { name, span: Span::NONE }
    }
}

impl Pattern for Binder {
    fn variable(&self) -> Option<Name> {
        Some(self.name)
    }

    fn renamed(&self, name: Name) -> Binder {
        Binder { name, ..*self }
    }
}

/// One line `assume x : A;` or `assume x : [A] r;`.
pub type Assumed = (Binder, Assumption<Type, Version>);

/// A whole file: the `Γ` and the `t` of a judgment `Γ ⊢ t : A`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// `Γ`, in the order written. No name is assumed twice.
    pub assumptions: Rc<[Assumed]>,
    /// `t`.
    pub term: Term,
}

impl Program {
    /// Another term under the same assumptions.
    #[must_use]
    pub fn with_term(&self, term: Term) -> Program {
        Program { assumptions: self.assumptions.clone(), term }
    }
}

/// The program with no assumptions.
impl From<Term> for Program {
    fn from(term: Term) -> Program {
        Program { assumptions: Rc::new([]), term }
    }
}
