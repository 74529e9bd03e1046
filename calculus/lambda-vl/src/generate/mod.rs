//! The inputs of the properties: well-typed programs, every small program, and their neighbours.

mod edit;
mod enumerate;
mod scope;
mod terms;
mod tidy;
pub(crate) mod types;

use std::rc::Rc;

use properties::{Choices, Context};

pub use self::edit::{near_miss, simpler_terms, simpler_types};
pub use self::enumerate::any_term;
pub(crate) use self::enumerate::{UNIVERSE, enumerate};
pub use self::scope::{NAMES, term};
use crate::context::Assumption;
use crate::syntax::{Form, Plain, Program, Type};

/// A program of about [`Choices::size`] nodes that is meant to be well typed.
pub(crate) fn program(choices: &mut Choices, context: Context) -> Option<Program> {
    let depth = if choices.flip() { 2 } else { 0 };
    let type_ = types::type_(choices, depth);
    let count = if context == Context::Open { choices.between(1..=3) } else { 0 };
    let assume = |&name: &kit::Name| {
        let a = types::type_(choices, 2);
        match types::can_spend(&a, &type_) && choices.chance(1, 4) {
            true => (name.into(), Assumption::Linear(a)),
            false => (name.into(), Assumption::Versioned(a, types::grade(choices))),
        }
    };
    let assumptions: Rc<[crate::Assumed]> = NAMES[..count].iter().map(assume).collect();
    let scope = assumptions.iter().map(|(x, a)| (x.name, a.clone()));
    // A goal that has run out of size still has to be met, which about doubles the term.
    let size = choices.size().div_ceil(2);
    let mut term = term(&Plain, choices, scope, &type_, size)?;
    // Inference gives the least grades, which ask the least of a reduct.
    if type_ != Type::Int && choices.flip() {
        term = Form::Ascribe(term, Rc::new(type_)).into();
    }
    Some(Program { assumptions, term })
}
