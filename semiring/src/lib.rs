//! Ordered semirings, the version semiring, and a prover for its laws.
