//! What metacheck's calculi share: spans, names, lexing, diagnostics and derivations.
