//! Ordered semirings, the algebra of the grades in a graded type system.
//!
//! [`Version`] is the instance that λVL uses. [`laws`] states what every instance must satisfy.
//! An [`Expr`] is a version with variables and a [`Grade`] is its normal form. A [`Statement`]
//! compares two expressions, and can be decided, proved or refuted.
//!
//! ```
//! use semiring::{Label, Semiring, Version};
//!
//! let old = Version::single(Label::new("l1"));
//! let new = Version::single(Label::new("l2"));
//! assert_eq!(old.plus(&new).to_string(), "{l1, l2}");
//! assert!(old.times(&Version::BOTTOM).leq(&Version::EMPTY));
//! ```

mod algebra;
mod expr;
mod grade;
pub mod laws;
mod natural;
mod parse;
mod prover;
mod relation;
mod version;

pub use algebra::{JoinSemiring, Semiring};
pub use expr::Expr;
pub use grade::{Grade, Product};
pub use natural::Natural;
pub use prover::{Axiom, Comparison, Countermodel, Decision, Method, Proof, Statement, Step};
pub use relation::Relation;
pub use version::{Label, Version};
