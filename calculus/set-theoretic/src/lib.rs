//! The explicitly typed calculus with set-theoretic types of Castagna, Nguyễn, Xu, Im, Lenglet and
//! Padovani (POPL 2014).
//!
//! A function states its type as an interface of arrows, and is instantiated by *sets* of type
//! substitutions, which reach its body only when it is called. The types are those of
//! [`set_types`]. [`SetTheoretic`] checks, derives and reduces a [`Program`] through the traits of
//! [`properties`]:
//!
//! ```
//! use properties::{Calculus, SmallStep};
//! use set_theoretic::{Program, SetTheoretic};
//!
//! let rules = SetTheoretic::REPAIRED;
//! let mut program: Program = "(fun ('a -> 'a) x => x)[{'a := int}, {'a := bool}] 3".parse()?;
//! assert_eq!(rules.check(&program)?.least_type().to_string(), "int");
//!
//! while let Some(step) = rules.step(&program)? {
//!     program = step.next;
//! }
//! assert_eq!(program.to_string(), "3");
//! # Ok::<(), kit::Diagnostic>(())
//! ```
//!
//! The rules recurse over terms, so handle untrusted text inside [`kit::with_deep_stack`].

mod calculus;
mod derivation;
mod equivalence;
mod faults;
mod generate;
mod machine;
mod membership;
mod parse;
mod print;
mod program;
mod relabel;
mod rename;
mod resolve;
mod rules;
mod step;
mod substitute;
mod syntax;
mod theorems;
mod typing;
mod unresolve;
mod workloads;

pub use derivation::Judgment;
pub use faults::Fault;
pub use program::Program;
pub use rules::{Rule, SetTheoretic};
pub use typing::{TypeError, Typing};
