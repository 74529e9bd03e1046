//! Set-theoretic types with polymorphic semantic subtyping.
