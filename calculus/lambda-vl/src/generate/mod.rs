//! The inputs of the properties: well-typed programs, every small program, and their neighbours.

mod edit;
mod enumerate;
mod terms;
pub(crate) mod types;

pub(crate) use self::enumerate::{UNIVERSE, enumerate};
pub(crate) use self::terms::program;
