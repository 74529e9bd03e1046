//! VL: a subset of Haskell in which one program can use several versions of a module, from
//! chapters 5 and 6 of Yudai Tanabe's doctoral thesis.
//!
//! Each use of an imported name takes a version of its own. Inference makes sure that values from
//! different versions never meet, unless the program says `unversion`.
//!
//! ```
//! use kit::{Diagnostic, Fuel};
//! use properties::Calculus;
//! use vl::{Project, Vl};
//!
//! let project = |main: &str| {
//!     let old = "-- file: B/1.0.0/B.hs\ng x = x + 1";
//!     let new = "-- file: B/2.0.0/B.hs\nh x = x + 2";
//!     format!("import B\nmain = {main}\n{old}\n{new}").parse::<Project>()
//! };
//!
//! let vl = Vl::default();
//! assert!(vl.check(&project("g 1 + h 1")?).unwrap_err().is_version_conflict());
//!
//! let typing = vl.check(&project("g 1 + unversion (h 1)")?)?;
//! assert_eq!(typing.run(Fuel::standard())?, "5");
//! assert!(typing.haskell()?.starts_with("module Main"));
//! # Ok::<(), Diagnostic>(())
//! ```
//!
//! The stages are modules, in this order: `gather`, `parse`, `names`, `girard`, `typing`, `bundle`,
//! `simplify`, `solve`, `duplicate`, `specialise`, and then `machine` or `haskell`.
//!
//! Parsing and checking recurse, so give them large inputs inside [`kit::with_deep_stack`].

mod analysis;
mod bundle;
mod calculus;
mod check;
mod constraints;
mod derivation;
mod duplicate;
mod emit;
mod error;
mod faults;
mod gather;
mod generate;
mod girard;
mod halt;
mod haskell;
mod machine;
mod mini;
mod names;
mod parse;
mod plain;
mod print;
mod rule;
mod simplify;
mod solve;
mod specialise;
mod syntax;
mod theorems;
mod types;
mod typing;
mod workloads;

pub use calculus::Vl;
pub use check::Typing;
pub use derivation::{Derivation, Judgment};
pub use error::TypeError;
pub use faults::Fault;
pub use rule::Rule;
pub use syntax::{Project, Version};
pub use types::Type;
