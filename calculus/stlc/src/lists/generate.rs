//! Terms built from the type that they should have, and terms of the raw grammar.

use kit::Name;
use properties::Choices;

use super::syntax::Const::{self, Cons, Hd, Int, Nil, Plus, Tl};
use super::syntax::{Kind, Term};
use super::typing::{Context, signature};
use crate::Type;

/// One constant of each kind, the simplest first.
pub(super) const CONSTANTS: [Const; 6] = [Int(0), Nil, Cons, Hd, Tl, Plus];

/// So few names that binders often shadow one another.
const NAMES: [Name; 4] = [Name::short("x"), Name::short("y"), Name::short("z"), Name::short("w")];

#[derive(Clone, Copy)]
enum Form {
    Abstraction,
    /// A variable or a constant, with the arguments that take it to the goal.
    Call,
    Redex,
    Application,
}

/// A closed term of about [`Choices::size`] nodes.
pub(super) fn program(c: &mut Choices) -> Option<Term> {
    let (goal, size) = (type_(c, 2), c.size());
    term(c, &mut Vec::with_capacity(16), goal, size)
}

/// A type whose arrows nest at most `depth` deep.
pub(super) fn type_(c: &mut Choices, depth: usize) -> Type {
    match c.below(if depth == 0 { 2 } else { 3 }) {
        0 => Type::INT,
        1 => Type::LIST,
        _ => type_(c, depth - 1).to(type_(c, depth - 1)),
    }
}

fn term(c: &mut Choices, context: &mut Context, goal: Type, size: usize) -> Option<Term> {
    c.part(|c| {
        // A slip aims at some other type, which only a checker with a fault lets pass.
        let goal = if c.slip() { type_(c, 2) } else { goal };
        if size < 3 {
            let atom = head(c, context, |ty| ty == goal).map(|(atom, _)| atom);
            return atom.or_else(|| goal.arrow().and_then(|(a, b)| abs(c, context, a, b, 1)));
        }
        let abstraction = (3 * u32::from(goal.arrow().is_some()), Form::Abstraction);
        let forms = [abstraction, (4, Form::Call), (3, Form::Redex), (1, Form::Application)];
        match (c.weighted(&forms)?, goal.arrow()) {
            (Form::Abstraction, Some((a, b))) => abs(c, context, a, b, size),
            (Form::Call, _) => call(c, context, goal, size),
            (form, _) => app(c, context, form, goal, size),
        }
    })
}

fn abs(c: &mut Choices, context: &mut Context, a: Type, b: Type, size: usize) -> Option<Term> {
    context.push((*c.pick(&NAMES)?, a));
    let body = term(c, context, b, size.saturating_sub(1));
    let (x, a) = context.pop()?;
    Some(Term::abs(x, a, body?))
}

fn app(c: &mut Choices, context: &mut Context, form: Form, b: Type, size: usize) -> Option<Term> {
    let (a, (left, right)) = (type_(c, 2), c.split(size - 1));
    let function = match form {
        Form::Application => term(c, context, a.to(b), left)?,
        _ => abs(c, context, a, b, left)?,
    };
    Some(function.app(term(c, context, a, right)?))
}

fn call(c: &mut Choices, context: &mut Context, goal: Type, size: usize) -> Option<Term> {
    let Some((mut call, mut ty)) = head(c, context, |ty| ty.returns(goal)) else {
        return app(c, context, Form::Redex, goal, size);
    };
    let mut left = size - 1;
    while ty != goal {
        let ((a, b), spare) = (ty.arrow()?, left.saturating_sub(1));
        let (size, rest) = if b == goal { (spare, 0) } else { c.split(spare) };
        (call, ty, left) = (call.app(term(c, context, a, size)?), b, rest);
    }
    Some(call)
}

/// A variable or a constant whose type `fits`, more often a variable.
fn head(c: &mut Choices, context: &Context, fits: impl Fn(Type) -> bool) -> Option<(Term, Type)> {
    let variable = c.pick_from(context.iter().rev().filter(|(_, ty)| fits(*ty)));
    // An inner binder of the same name hides this one.
    let variable = variable.and_then(|(x, _)| context.iter().rfind(|(y, _)| x == y));
    let variable = variable.filter(|(_, ty)| fits(*ty)).map(|&(x, ty)| (Kind::Var(x), ty));
    let constants =
        [Int(0), Int(-1), Nil, Cons, Hd, Tl, Plus].iter().filter(|&&k| fits(signature(k)));
    let (kind, ty) = match variable {
        Some(variable) if c.chance(3, 4) => variable,
        _ => c.pick_from(constants).map(|&k| (Kind::Const(k), signature(k))).or(variable)?,
    };
    Some((Term::new(kind), ty))
}

/// A term of exactly `nodes` nodes under `depth` binders, with no regard for types.
pub(super) fn raw(c: &mut Choices, nodes: usize, depth: usize) -> Term {
    let name = |level| NAMES.get(level).copied().unwrap_or_else(|| Name::numbered("x", level));
    if nodes <= 1 {
        let atom = c.below(CONSTANTS.len() + depth);
        let variable = || Kind::Var(name(atom - CONSTANTS.len()));
        return Term::new(CONSTANTS.get(atom).map_or_else(variable, |k| Kind::Const(*k)));
    }
    if nodes > 2 && c.chance(2, 3) {
        let (left, right) = c.split(nodes - 1);
        return raw(c, left, depth).app(raw(c, right, depth));
    }
    Term::abs(name(depth), type_(c, 1), raw(c, nodes - 1, depth + 1))
}
