//! Two public bug-finding benchmarks on the simply typed lambda calculus.
