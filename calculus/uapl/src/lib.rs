//! LFPL with usage aspects (UAPL): a first-order functional language that updates its heap in
//! place, from Konečný's *Typing with Conditions and Guarantees in LFPL*.
//!
//! The checker infers for each parameter an [`Aspect`]: whether it may be overwritten, may become
//! part of the result, or is only read. A program that has aspects runs in place to the value that
//! it denotes.
//!
//! ```
//! use kit::{Diagnostic, Fuel};
//! use properties::Calculus;
//! use uapl::{Aspect, Program, Uapl};
//!
//! let program: Program = "
//!     def append(x : List Bool, y : List Bool) : List Bool =
//!       match x with nil => y | cons(h, t, d) => cons(h, append(t, y), d)
//!     run append([tt, ff], [ff])"
//!     .parse()?;
//!
//! let uapl = Uapl::default();
//! let typing = uapl.check(&program)?;
//! assert_eq!(typing.aspects("append"), Some(&[Aspect::Destroyed, Aspect::Shared][..]));
//! assert_eq!(uapl.run(&program, Fuel::standard())?, "[tt, ff, ff]");
//! assert_eq!(uapl.denote(&program, Fuel::standard())?, "[tt, ff, ff]");
//! # Ok::<(), Diagnostic>(())
//! ```
//!
//! Parsing, checking and denoting recurse, so give them large inputs inside
//! [`kit::with_deep_stack`].

mod calculus;
mod code;
mod declarative;
mod denotation;
mod derivation;
mod draw;
mod error;
mod faults;
mod generate;
mod heap;
mod linear;
mod machine;
mod parse;
mod plain;
mod print;
mod rule;
mod strategies;
mod syntax;
mod theorems;
mod types;
mod typing;
mod workloads;

pub use calculus::Uapl;
pub use derivation::{Derivation, Judgment};
pub use error::TypeError;
pub use faults::Fault;
pub use linear::Reuse;
pub use rule::Rule;
pub use syntax::Program;
pub use types::{PairType, Product, Type};
pub use typing::{Aspect, Typing};
