//! Type inference, exact for figure 4.1: a term is accepted just when it has a derivation.
//!
//! [`rules`] walks the term once. It unifies types as it goes ([`unify`]), and gathers inequalities
//! between grades, which [`solve`] then meets with the least grades that will do. From that
//! solution, [`elaborate`] can write out the derivation.

mod classes;
mod elaborate;
mod error;
mod grades;
mod inference;
mod rules;
mod solve;
mod unify;

use kit::{Diagnostic, Span};

pub use self::elaborate::elaborate;
use self::error::Cause;
pub use self::error::{TypeError, refusal};
use self::grades::Grades;
pub use self::grades::{GradeId, GradeStore};
pub use self::inference::{Checked, Extension, Inference};
pub use self::solve::{Constraints, Extraction, Factor, Use};
pub use self::unify::{Reader, Shape, TypeId, Types};
use crate::{Derivation, LambdaVl, Program, Type};

impl LambdaVl {
    /// A type of the program: the one with the least grades, and `Int` for what stays open.
    pub fn infer(self, program: &Program) -> Result<Type, TypeError> {
        let Solution { type_, types, .. } = rules::solve(self, program, None)?;
        types.reader().read(type_).map_err(|limit| Cause::Limit(limit).at(Span::NONE))
    }

    /// Decides `Γ ⊢ t : expected`. A term can have many types and no best one, so this is more than
    /// a comparison with [`LambdaVl::infer`].
    pub fn has_type(self, program: &Program, expected: &Type) -> Result<(), TypeError> {
        rules::solve(self, program, Some(expected)).map(drop)
    }

    /// A derivation of `Γ ⊢ t : expected`.
    pub fn derivation(self, program: &Program, expected: &Type) -> Result<Derivation, Diagnostic> {
        let solution = rules::solve(self, program, Some(expected))?;
        elaborate(self, &program.assumptions, &program.term, &solution)
    }
}

/// What inference found out about a program that it accepts.
pub struct Solution<G = Grades> {
    type_: TypeId,
    /// Every type and grade that it made.
    pub types: Types<G>,
    /// One entry for each subterm, in postorder.
    subterms: Vec<Inferred>,
}

struct Inferred {
    type_: TypeId,
    sort: Sort,
}

/// What a derivation needs to know of a subterm besides its type.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    /// It is a versioned variable.
    Versioned,
    /// It is a name that an [`Extension`] typed, in the empty context.
    Name,
    Other,
}

/// Counts the small steps of inference, so that the few terms on which it takes quadratic time or
/// worse get a `limit` error, and the same one on every machine.
#[derive(Clone, Copy, Default)]
pub struct Work(usize);

impl Work {
    const LIMIT: usize = 200_000_000;

    #[inline]
    fn add(&mut self, steps: usize) {
        self.0 += steps;
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), TypeError> {
        self.add(steps);
        if self.0 <= Work::LIMIT {
            return Ok(());
        }
        let message = format!("type inference had not ended after {} steps", Work::LIMIT);
        Err(Cause::Limit(Diagnostic::limit(message)).at(Span::NONE))
    }
}
