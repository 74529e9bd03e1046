//! The crate's tests, in one binary.

mod instances;
mod prover;
mod steps;
