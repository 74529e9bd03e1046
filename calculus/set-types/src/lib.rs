//! Set-theoretic types with polymorphic semantic subtyping.
//!
//! A [`Type`] stands for a set of values. Types are built from integer intervals, atoms, pairs,
//! arrows and type variables by union, intersection, negation and recursion, and subtyping is
//! inclusion, as Castagna and Xu extend it to type variables.
//!
//! ```
//! use set_types::{Subst, Type, Var};
//!
//! let even: Type = "(int -> bool) & ('a \\ int -> 'a \\ int)".parse()?;
//! let on_nil = even.substitute(&Subst::from_iter([(Var::new("a"), Type::nil())]));
//! assert_eq!(on_nil.to_string(), "(int -> bool) & (nil -> nil)");
//! assert_eq!(on_nil.apply(&Type::integer(4))?, Some(Type::bool()));
//!
//! let mixed = Type::list(&(Type::int() | Type::nil()));
//! let uniform: Type = "[int] | [nil]".parse()?;
//! assert!(uniform.is_subtype(&mixed)?);
//! let witness = mixed.counterexample(&uniform)?.expect("a list can hold both");
//! assert!(mixed.contains(&witness)? && !uniform.contains(&witness)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What to rely on
//!
//! - **Building a type is cheap and cannot fail.** A type is hash-consed syntax, and no normal form
//!   is computed. `==` compares that syntax in constant time, and [`Type::is_equivalent`] meanings.
//! - **No query hangs.** Each ends within [`WORK_LIMIT`] steps, or those given to a [`Solver`],
//!   with an answer or with [`LimitExceeded`].
//! - **Nothing depends on history.** Answers, samples, orders, printed text and even whether the
//!   limit is reached are functions of the types alone.
//! - **Memory is reclaimed.** Each thread has a store of its own, which frees what no handle
//!   reaches. So a type cannot leave its thread: send its text, which parses back.
//! - **Depth is safe.** Parsing, printing and queries extend the stack as they need. Only `==` and
//!   `{:?}` on a [`Value`] thousands of levels deep need [`with_deep_stack`].

mod basic;
mod carve;
mod clause;
mod connective;
mod emptiness;
mod glance;
mod literal;
mod memo;
mod names;
mod node;
mod operators;
mod parse;
mod print;
mod recursion;
mod simplify;
mod solver;
mod stack;
mod store;
mod subst;
mod tableau;
mod tuples;
mod types;
mod value;

pub use basic::{Atoms, Basic, Ints};
pub use clause::{Clause, Kind, Signed};
pub use kit::{Diagnostic, with_deep_stack};
pub use names::{Atom, Var};
pub use node::Type;
pub use parse::{ALIASES, KEYWORDS, parse_arrow, parse_query, parse_subst, parse_type};
pub use recursion::NotContractive;
pub use solver::{Answer, LimitExceeded, Solver, WORK_LIMIT};
pub use store::stored_types;
pub use subst::Subst;
pub use types::View;
pub use value::Value;
