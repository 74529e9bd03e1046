//! Two public bug-finding benchmarks on the simply typed λ-calculus, written on the harness's public
//! API alone: [`Lists`] from PLT Redex, and [`DeBruijn`] from ETNA.
//!
//! ```
//! use properties::{Model, Search};
//!
//! let kill = Search::new(1).kill(&Model::of::<stlc::Lists>(), "redex-5")?;
//! assert_eq!(kill.counterexample.unwrap().source, "tl (cons 0 nil)");
//! # Ok::<(), kit::Diagnostic>(())
//! ```

pub mod de_bruijn;
mod error;
mod generate;
mod judgment;
pub mod lists;
mod term;
mod text;
mod types;
mod typing;

pub use de_bruijn::DeBruijn;
pub use error::TypeError;
pub use judgment::Judgment;
pub use lists::Lists;
pub use term::{Abs, App, Atom, Term};
pub use types::Type;
