//! Every small `main` over one fixed module.

use kit::{Name, Span};
use properties::Choices;

use super::VERSIONS;
use crate::syntax::{Equation, Expr, File, Form, MAIN, Operator, Project, Release, Shape};

pub(crate) const UNIVERSE: &str = "`main` over a module B whose versions are {f = 1, g = 1} and \
    {f = 2, h = 2}; its forms are f, g, h, one local x, 0, True, [], application, +, :, pairs, \\x, \
    let x, version {B = 1.0.0} and unversion";

const B: Name = Name::short("B");
const X: Name = Name::short("x");

/// The nodes of the module.
const FIXED: usize = 4;

pub(crate) fn enumerate(choices: &mut Choices, nodes: usize) -> Option<Project> {
    let main = expression(choices, nodes.checked_sub(FIXED)?, false)?;
    let release = |version: usize, names: [&str; 2]| {
        let constant =
            |name: &str| Equation::new(name.into(), vec![], Form::Int(version as i64 + 1).into());
        let file = File { equations: names.map(constant).into(), ..File::default() };
        Release { module: B, version: VERSIONS[version], file }
    };
    let (imports, equations) = (vec![(B, Span::NONE)], vec![Equation::new(MAIN, vec![], main)]);
    let entry = File { imports, equations, ..File::default() };
    Some(Project { entry, releases: vec![release(0, ["f", "g"]), release(1, ["f", "h"])] })
}

/// An expression of exactly `nodes` nodes, in which `x` may be free if it is `bound`.
fn expression(choices: &mut Choices, nodes: usize, bound: bool) -> Option<Expr> {
    let below = nodes.checked_sub(1)?;
    if below == 0 {
        let leaf = match choices.below(6 + usize::from(bound)) {
            0 => Form::Int(0),
            1 => Form::Bool(true),
            2 => Form::List(Vec::new()),
            name => Form::Var(["f", "g", "h", "x"][name - 3].into()),
        };
        return Some(leaf.into());
    }
    let form = match choices.below(if below == 1 { 3 } else { 8 }) {
        0 => Form::Lambda(vec![Shape::Var(X).into()], expression(choices, below, true)?),
        1 => Form::Version(vec![(B, VERSIONS[0], Span::NONE)], expression(choices, below, bound)?),
        2 => Form::Unversion(expression(choices, below, bound)?),
        form => {
            let ((left, right), bound) = (choices.split(below), bound || form == 3);
            let (left, right) =
                (expression(choices, left, bound)?, expression(choices, right, bound)?);
            match form {
                3 => Form::Let(vec![Equation::new(X, vec![], left)], right),
                4 => Form::Apply(left, right),
                5 => Form::Binary(Operator::Plus, left, right),
                6 => Form::Binary(Operator::Cons, left, right),
                _ => Form::Tuple(vec![left, right]),
            }
        }
    };
    Some(form.into())
}
