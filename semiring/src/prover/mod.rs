//! Deciding, proving and refuting laws of the version semiring.
//!
//! The verdict comes from [`model`] alone. The proof of a true law is sought by [`saturate`], and
//! where that runs out of room, [`expand`] builds one.

mod axioms;
mod expand;
mod model;
mod proof;
mod saturate;

use std::fmt;

use kit::Diagnostic;

pub use self::axioms::Axiom;
pub use self::model::Countermodel;
pub use self::proof::{Method, Proof, Step};
use crate::Expr;

/// A claim about two grade expressions, for all values of their variables.
///
/// ```
/// use semiring::{Axiom, Decision, Statement};
///
/// let law: Statement = "r * (p + q) = r * p + r * q".parse()?;
/// assert_eq!(law.decide()?, Decision::Holds);
/// assert_eq!(law.prove()?.steps[0].axiom, Axiom::Distributive);
///
/// let Decision::Refuted(model) = "p <= p * q".parse::<Statement>()?.decide()? else { panic!() };
/// assert!(model.right.is_bottom());
/// # Ok::<(), kit::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The left side.
    pub left: Expr,
    /// What is claimed of the two sides.
    pub comparison: Comparison,
    /// The right side.
    pub right: Expr,
}

/// How a [`Statement`] relates its sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `=`.
    Equal,
    /// `⊑`.
    Below,
}

/// Whether a [`Statement`] is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// It is true for all values of its variables.
    Holds,
    /// It is false for these.
    Refuted(Countermodel),
}

impl Statement {
    /// The most variables that [`Statement::decide`] takes.
    pub const VARIABLES: usize = 20;

    /// Decides the statement, over an unbounded supply of labels. The error is a limit.
    pub fn decide(&self) -> Result<Decision, Diagnostic> {
        Ok(model::refute(self)?.map_or(Decision::Holds, Decision::Refuted))
    }

    /// A proof, by saturation if that finds a short one and otherwise by expansion.
    ///
    /// The error says that the statement is false, or that its proof is too long to write out.
    pub fn prove(&self) -> Result<Proof, Diagnostic> {
        self.prove_by(Method::Saturation).or_else(|_| self.prove_by(Method::Expansion))
    }

    /// A proof by this method. Neither consults [`Statement::decide`].
    pub fn prove_by(&self, method: Method) -> Result<Proof, Diagnostic> {
        // ⊕ is the least upper bound, so `A ⊑ B` is the equation `A ⊕ B = B`.
        let start = match self.comparison {
            Comparison::Equal => self.left.clone(),
            Comparison::Below => self.left.clone() + self.right.clone(),
        };
        let steps = match method {
            _ if start == self.right => vec![Step::new(Axiom::Reflexive, start.clone())],
            Method::Saturation => saturate::prove(&start, &self.right)?,
            Method::Expansion => expand::prove(&start, &self.right)?,
        };
        Ok(Proof { comparison: self.comparison, method, start, steps })
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comparison = match self.comparison {
            Comparison::Equal => "=",
            Comparison::Below => "<=",
        };
        write!(f, "{:#} {comparison} {:#}", self.left, self.right)
    }
}
