//! λVL with top-level definitions that are polymorphic in types and in versions. It is chapter 4 of
//! Yudai Tanabe's master's thesis (2020), and extends [`lambda_vl`].
//!
//! ```
//! use lambda_vl_poly::{LambdaVlPoly, Program, Rule};
//! use properties::SmallStep;
//!
//! let calculus = LambdaVlPoly::REPAIRED;
//! let program: Program = "
//!     add : forall {r : Version}. Box r Int -> Box r Int -> Box r Int;
//!     add [x] [y] = [x + y];
//!     main : Int;
//!     main = (add {l1 = 1, l2 = 2} [10]).l2;"
//!     .parse()?;
//! assert_eq!(calculus.signature(&program)?.to_string(), "Int");
//! assert_eq!(calculus.step(&program)?.map(|step| step.rule), Some(Rule::Unfold));
//!
//! let rigid: Program = "main : forall {r : Version}. Box r Int -> Int; main [x] = x;".parse()?;
//! let error = kit::Diagnostic::from(calculus.signature(&rigid).unwrap_err());
//! assert_eq!(error.notes(), ["`1 <= r` fails for r = bot"]);
//! # Ok::<(), kit::Diagnostic>(())
//! ```
//!
//! # Reading the source
//!
//! Terms, contexts, substitution and every rule that the two theses share are in [`lambda_vl`].
//!
//! | to see | open |
//! | --- | --- |
//! | schemes, patterns and definitions | `syntax` |
//! | figures 4.1 and 4.2 | `kinding`, `unification` |
//! | figure 4.3 and the typing rules | `derivation` as printed; `typing/rules` as inference |
//! | how grades are found | `typing/grades`, `typing/search` |
//! | figure 4.4, the semantics | `step` |
//! | the theorems | `theorems`, with their inputs from `generate` |
//! | faster ways to evaluate | `translate` |
//!
//! A line guarded by `planted(Fault::…)` is a deliberate mistake, which the search must be able to
//! find. Without those lines, what remains is the thesis.

mod calculus;
mod demand;
mod derivation;
mod faults;
mod generate;
mod kinding;
mod parse;
mod print;
mod rule;
mod step;
mod syntax;
mod theorems;
mod translate;
mod typing;
mod unification;
mod workloads;

use lambda_vl::LambdaVl;
use properties::Rules;

pub use crate::demand::Demand;
pub use crate::derivation::{Derivation, Judgment, invalid_step};
pub use crate::faults::Fault;
pub use crate::rule::Rule;
pub use crate::syntax::{
    Definition, Form, Kind, Normal, Pattern, Poly, Program, Scheme, Substitution, Term, Type,
};
pub use crate::typing::TypeError;

/// The rules of polymorphic λVL: as published or repaired, and perhaps with a planted fault.
#[derive(Clone, Copy, Debug)]
pub struct LambdaVlPoly {
    rules: Rules<Fault>,
    /// The same variant of the rules that are λVL's.
    shared: LambdaVl,
}

impl LambdaVlPoly {
    /// The rules as the thesis prints them.
    pub const PUBLISHED: LambdaVlPoly =
        LambdaVlPoly { rules: Rules::PUBLISHED, shared: LambdaVl::PUBLISHED };

    /// The rules with the repairs under which its theorems hold.
    pub const REPAIRED: LambdaVlPoly =
        LambdaVlPoly { rules: Rules::REPAIRED, shared: LambdaVl::REPAIRED };

    #[inline]
    fn planted(self, fault: Fault) -> bool {
        self.rules.planted(fault)
    }
}
