//! The MM calculus of call-by-value mixin modules.
