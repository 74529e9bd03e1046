//! The VL language: programs that use several versions of a module at once.
