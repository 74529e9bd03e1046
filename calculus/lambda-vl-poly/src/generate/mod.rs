//! The inputs of the properties: well-typed programs, every small program, and their neighbours.
//!
//! Terms come from λVL's generator. What is new is the [`definitions`] around them, and the
//! [`vocabulary`] of variables and names that they draw on.

mod definitions;
mod edit;
mod vocabulary;

use kit::Name;
use lambda_vl::shared::generate::{LABELS, any_term};
use properties::Choices;
use semiring::{Expr, Version};

pub(crate) use self::definitions::{monomorphic, observable, program};
pub(crate) use self::edit::simpler_grades;
pub(crate) use self::vocabulary::{Words, sigma};
use crate::syntax::{Definition, Form, Kind, Pattern, Program, Scheme, Type};

pub(crate) const UNIVERSE: &str = "`main` and, if it is used, `f : forall {a : Type, r : Version}. \
    Box (r + 1) a -> a; f [x] = x;`, whose nodes do not count; as main's type Int, Box {l1} Int, \
    Box r Int or Box r a -> Box r a; labels l1 and l2, with l1 first among fields; the integer 1; \
    the patterns x, [x] and [_]; no annotations";

/// The program that these choices stand for, with exactly `nodes` nodes in `main`.
pub(crate) fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Program> {
    let [f, x, a, r] = ["f", "x", "a", "r"].map(Name::short);
    let sigma = [(a, Kind::Type), (r, Kind::Version)];
    let (a, r) = (Type::Var(a), Expr::var(r));
    let usable = Type::boxed(r.clone() + Version::EMPTY.into(), a.clone());
    let scheme = Scheme::new(sigma, Type::arrow(usable, a.clone()));
    let prelude = Definition::new(f, scheme, &[Pattern::boxed(Some(x))], Form::Var(x).into());
    let scheme = match choices.below(4) {
        0 => Scheme::new([], Type::Int),
        1 => Scheme::new([], Type::boxed(Version::single(LABELS[0]).into(), Type::Int)),
        2 => Scheme::new([sigma[1]], Type::boxed(r, Type::Int)),
        _ => Scheme::new(sigma, Type::arrow(Type::boxed(r.clone(), a.clone()), Type::boxed(r, a))),
    };
    let term = any_term(choices, nodes, &mut vec![f])?;
    let mut definitions = Vec::from_iter(term.may_mention(f).then_some(prelude));
    definitions.push(Definition::new(Program::MAIN, scheme, &[], term));
    Program::new(definitions)
}
