//! The versioned lambda calculus λVL.
