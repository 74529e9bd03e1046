//! Ordered semirings, the algebra of the grades in a graded type system.
//!
//! [`Version`] is the instance that λVL uses. [`laws`] states what every instance must satisfy.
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
pub mod laws;
mod natural;
mod relation;
mod version;

pub use algebra::{JoinSemiring, Semiring};
pub use natural::Natural;
pub use relation::Relation;
pub use version::{Label, Version};
