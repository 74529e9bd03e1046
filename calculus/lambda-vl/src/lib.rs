//! λVL, a linear λ-calculus in which one value can hold several versions of a computation, and the
//! types say which versions a program has. It is chapter 4 of Yudai Tanabe's doctoral thesis, *A
//! Programming Language with Versions* (2023).
//!
//! ```
//! use lambda_vl::{LambdaVl, Program, Rule, Type};
//! use properties::SmallStep;
//!
//! let calculus = LambdaVl::REPAIRED;
//! let program: Program = r"let [f] = {l1 = \x. x, l2 = \x. x + 1} in [f 2].l2".parse()?;
//! assert_eq!(calculus.infer(&program)?, Type::Int);
//! assert_eq!(calculus.derivation(&program, &Type::Int)?.rule, Rule::Let);
//!
//! let step = calculus.step(&program)?.expect("the program is not a value");
//! assert_eq!(step.rule, Rule::EClet);
//! assert_eq!(step.next.to_string(), r"[<l1 = \x. x, l2 = \x. x + 1 | l1> 2].l2");
//!
//! let missing: Program = "let [y] = {l1 = 1} in [y].l2".parse()?;
//! let error = kit::Diagnostic::from(calculus.infer(&missing).unwrap_err());
//! assert_eq!(error.message(), "`y` is not available in version `l2`");
//! # Ok::<(), kit::Diagnostic>(())
//! ```
//!
//! # Reading the source
//!
//! | to see | open |
//! | --- | --- |
//! | terms, types and contexts | `syntax`, `context` |
//! | figure 4.1, the typing rules | `derivation` as printed; `typing/rules` as inference |
//! | figure 4.2, the semantics | `step`, `substitute` |
//! | the theorems | `theorems`, with their inputs from `generate` |
//! | what is wrong with theorem 4.7.5, and its repair | `demand` |
//! | faster ways to evaluate | `machine`, `saturate` |
//!
//! A line guarded by `planted(Fault::…)` is a deliberate mistake, which the search must be able to
//! find. Without those lines, what remains is the thesis.

mod calculus;
mod context;
mod demand;
mod derivation;
mod faults;
mod generate;
mod machine;
mod parse;
mod print;
mod rule;
mod saturate;
mod step;
mod substitute;
mod syntax;
mod theorems;
mod typing;
mod workloads;

use properties::Rules;

pub use crate::context::{Assumption, Context};
pub use crate::demand::Demand;
pub use crate::derivation::{Derivation, Judgment, invalid_step};
pub use crate::faults::Fault;
pub use crate::rule::Rule;
pub use crate::syntax::{Assumed, Binder, Fields, Form, Program, Term, Type};
pub use crate::typing::TypeError;

/// What the polymorphic calculus builds on. It follows that crate's needs, and is no public API.
#[doc(hidden)]
pub mod shared {
    pub use crate::derivation::{Gamma, follows_in_any_dialect};
    pub use crate::parse::{Distinct, Grammar, term, type_};
    pub use crate::step::stuck;
    pub use crate::syntax::{Dialect, Pattern, Plain};
    pub use crate::theorems::{alike, lemmas};

    /// Inference, for any dialect.
    pub mod typing {
        pub use crate::typing::{
            Checked, Constraints, Extension, Extraction, Factor, GradeId, GradeStore, Inference,
            Reader, Shape, Solution, TypeId, Types, Use, Work, elaborate, refusal,
        };
    }

    /// Generating, enumerating, shrinking and perturbing terms of any dialect.
    pub mod generate {
        pub use crate::generate::types::{LABELS, Value, Vocabulary, can_spend, grade, label};
        pub use crate::generate::{NAMES, any_term, near_miss, simpler_terms, simpler_types, term};
    }

    /// The environment machine.
    pub mod machine {
        pub use crate::machine::{Call, run, run_among};
    }
}

/// The rules of λVL: as published or repaired, and perhaps with a planted fault.
#[derive(Clone, Copy, Debug)]
pub struct LambdaVl(Rules<Fault>);

impl LambdaVl {
    /// The rules as the thesis prints them.
    pub const PUBLISHED: LambdaVl = LambdaVl(Rules::PUBLISHED);

    /// The rules with a (VERI) under which open terms keep their types.
    pub const REPAIRED: LambdaVl = LambdaVl(Rules::REPAIRED);

    #[inline]
    fn planted(self, fault: Fault) -> bool {
        self.0.planted(fault)
    }
}
