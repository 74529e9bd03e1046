//! The syntax of figures 1 and 11, with every binder annotated, and the core language.

mod binding;
mod operator;
mod resolver;
mod structure;
mod term;
mod types;
mod variable;

pub use self::binding::{Binder, Binding, Equation};
pub use self::operator::{Arithmetic, Names, Operator, Renaming};
pub(crate) use self::resolver::Resolver;
pub use self::structure::{Definition, Import, Structure};
pub use self::term::{Form, Term};
pub use self::types::{Fields, MixinType, Type};
pub use self::variable::Variable;
pub(crate) use self::variable::{Fresh, Summary};

use std::rc::Rc;

/// A file: a term, and the types assumed for its free variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// The environment `Γ`. A later assumption overrides an earlier one.
    pub assumptions: Rc<[Binder]>,
    /// The term.
    pub term: Term,
}

impl Program {
    /// The term under these assumptions.
    pub fn new(assumptions: impl Into<Rc<[Binder]>>, term: Term) -> Program {
        Program { assumptions: assumptions.into(), term }
    }

    pub(crate) fn with_term(&self, term: Term) -> Program {
        Program { assumptions: self.assumptions.clone(), term }
    }
}

impl From<Term> for Program {
    fn from(term: Term) -> Program {
        Program::new([], term)
    }
}
