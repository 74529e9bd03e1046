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
pub mod lists;
mod types;

pub use de_bruijn::DeBruijn;
pub use error::TypeError;
pub use lists::Lists;
pub use types::Type;
