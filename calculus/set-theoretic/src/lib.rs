//! An explicitly typed calculus with set-theoretic types.
