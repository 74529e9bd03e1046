//! The metacheck harness: generates, shrinks and enumerates inputs for the theorems of a calculus.
