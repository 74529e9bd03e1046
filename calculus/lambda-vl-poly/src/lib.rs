//! λVL with type and version polymorphism.
