//! MM, a calculus of mixin modules for a call-by-value language. A mixin is a set of unevaluated
//! definitions with holes; its type holds a graph of what depends on what, so that a recursion
//! across modules is accepted only if it can be evaluated. It is from Hirschowitz, Leroy and Wells,
//! *A reduction semantics for call-by-value mixin modules* (2002).
//!
//! ```
//! use kit::Fuel;
//! use mixin::{Mm, Program};
//!
//! let a = "mixin { import X as x : Int; export Y as y : Int = add(x, 1); }";
//! let type_ = Mm::REPAIRED.infer(&a.parse()?)?;
//! assert_eq!(type_.to_string(), "mixin { import X : Int; export Y : Int; strict X -> Y; }");
//!
//! let linked: Program = format!("close ({a} + mixin {{ export X as x : Int = 2; }})").parse()?;
//! assert_eq!(Mm::REPAIRED.evaluate(&linked, &mut Fuel::standard())?, "{X = 2, Y = 3}");
//!
//! let b = "mixin { import Y as y : Int; export X as x : Int = y; }";
//! let error = Mm::REPAIRED.infer(&format!("{a} + {b}").parse()?).unwrap_err();
//! assert_eq!(error.path().map(<[_]>::len), Some(2));
//! # Ok::<(), kit::Diagnostic>(())
//! ```
//!
//! # Reading the source
//!
//! | to see | open |
//! | --- | --- |
//! | figures 1 to 3 and 11, the syntax | `syntax` |
//! | figures 4 to 8, the semantics | `step` |
//! | figures 9, 10, 13 and 14, and the order of evaluation | `graph` |
//! | figures 12 and 15, the type system | `typing` as a checker; `derivation` word for word |
//! | the theorems | `theorems`, with their inputs from `generate` |
//! | a faster way to evaluate | `machine` |
//!
//! A line guarded by `planted(Fault::…)` is a deliberate mistake, which the search must be able to
//! find, and one guarded by `repaired()` mends an erratum. What remains is the paper.

mod answer;
mod calculus;
mod derivation;
mod draw;
mod faults;
mod generate;
mod graph;
mod machine;
mod parse;
mod print;
mod rule;
mod step;
mod syntax;
mod theorems;
mod typing;
mod workloads;

use properties::Rules;

pub use crate::derivation::{Derivation, Judgment};
pub use crate::faults::Fault;
pub use crate::graph::{Degree, Edge, Graph, Node};
pub use crate::rule::Rule;
pub use crate::syntax::{
    Arithmetic, Binder, Binding, Definition, Equation, Fields, Form, Import, MixinType, Names,
    Operator, Program, Renaming, Structure, Term, Type, Variable,
};
pub use crate::typing::TypeError;

/// The rules of MM: as published or repaired, and perhaps with a planted fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mm(Rules<Fault>);

impl Mm {
    /// The rules as the paper prints them.
    pub const PUBLISHED: Mm = Mm(Rules::PUBLISHED);

    /// The rules with a T-SHOW that keeps types, and a T-RENAME and T-SPLIT that make no cycle.
    pub const REPAIRED: Mm = Mm(Rules::REPAIRED);

    #[inline]
    fn planted(self, fault: Fault) -> bool {
        self.0.planted(fault)
    }

    #[inline]
    fn repaired(self) -> bool {
        self.0.repaired()
    }
}
