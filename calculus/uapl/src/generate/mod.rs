//! Random programs, with heaps to run them on.
//!
//! The signatures are planned first, each parameter with the least aspect that its body may use.
//! A call that may be recursive passes a tail of the caller's first parameter, so most runs end.

mod enumerate;
mod heaps;
mod shrink;
mod terms;
mod usage;

use kit::{Name, Span};
use properties::Choices;

pub(crate) use self::enumerate::{UNIVERSE, enumerate};
pub(crate) use self::heaps::Sharing;
pub(crate) use self::shrink::{perturb, shrinks};
use self::terms::Builder;
use crate::syntax::{Callee, Definition, Form, Parameter, Program, Term};
use crate::types::{Product, Type};
use crate::typing::Aspect::{self, Destroyed, Read, Shared};

const FUNCTIONS: [Name; 4] =
    [Name::short("f"), Name::short("g"), Name::short("k"), Name::short("m")];
const PARAMETERS: [Name; 4] =
    [Name::short("x"), Name::short("y"), Name::short("z"), Name::short("w")];

/// The few types that one program is about, so that its variables and functions fit together.
struct Theme {
    /// A list first.
    types: [Type; 6],
}

/// The signature of a function that may have no body yet.
struct Plan {
    name: Name,
    parameters: Vec<Parameter>,
    aspects: Vec<Aspect>,
    result: Type,
}

/// A program of about [`Choices::size`] nodes, and a heap with as much `sharing` as is allowed.
pub(crate) fn program(choices: &mut Choices, sharing: Sharing) -> Option<Program> {
    let definitions = definitions(choices, choices.size(), PARAMETERS.len())?;
    Some(with_heap(choices, definitions, sharing))
}

/// A program with few enough parameters and nodes to try all its annotations.
pub(crate) fn small_program(choices: &mut Choices) -> Option<Program> {
    let definitions = definitions(choices, choices.size().div_ceil(4), 2)?;
    Some(with_heap(choices, definitions, Sharing::None))
}

/// A program with plain types and any heap, for the claims that assume nothing more.
///
/// It may return an argument of its own after a call that it does not pass it to, and so show what
/// the call has done to a bystander.
pub(crate) fn plain_program(c: &mut Choices) -> Option<Program> {
    let (mut definitions, watched) = match c.weighted(&[(2, 0), (1, 1), (3, 2)])? {
        2 => (vec![predefined(c)?], true),
        kind => (definitions(c, c.size(), PARAMETERS.len())?, kind == 1),
    };
    if let Some(Definition { name, parameters, .. }) = definitions.last().filter(|_| watched) {
        let bystander = Parameter::new(Name::short("v"), Type::list(any_type(c, 2)));
        let call = Term::call(Callee::Defined(*name), parameters.iter().map(|x| Term::var(x.name)));
        let body = Form::Let(Name::short("u"), call, Term::var(bystander.name)).into();
        let (result, parameters) = (bystander.ty.clone(), [parameters, &[bystander][..]].concat());
        definitions.push(definition(Name::short("main"), parameters, result, body));
    }
    Some(with_heap(c, definitions, Sharing::Any))
}

/// A function that is one call of a predefined function, at any type.
pub(crate) fn predefined_call(c: &mut Choices) -> Option<Program> {
    let definition = predefined(c)?;
    Some(with_heap(c, vec![definition], Sharing::Published))
}

fn predefined(c: &mut Choices) -> Option<Definition> {
    let (a, b) = (any_type(c, 2), any_type(c, 2));
    let (list, pair) = (Type::list(a.clone()), |product| Type::pair(product, a.clone(), b.clone()));
    let (callee, types, result) =
        match c.weighted(&[(1, 0), (1, 1), (1, 2), (4, 3), (4, 4), (8, 5), (12, 6)])? {
            0 => (Callee::True, vec![], Type::Bool),
            1 => (Callee::False, vec![], Type::Bool),
            2 => (Callee::Nil, vec![], list),
            3 => (Callee::Fst, vec![pair(Product::Cartesian)], a),
            4 => (Callee::Snd, vec![pair(Product::Cartesian)], b),
            5 => (Callee::Tensor, vec![a.clone(), b.clone()], pair(Product::Tensor)),
            _ => (Callee::Cons, vec![a, list.clone(), Type::Diamond], list),
        };
    let body = Term::call(callee, PARAMETERS[..types.len()].iter().map(|&x| Term::var(x)));
    Some(definition(FUNCTIONS[0], parameters(types), result, body))
}

fn with_heap(c: &mut Choices, definitions: Vec<Definition>, sharing: Sharing) -> Program {
    let run = c.part(|c| heaps::run(c, &definitions, sharing));
    Program { definitions, run }
}

fn definitions(c: &mut Choices, size: usize, arity: usize) -> Option<Vec<Definition>> {
    let theme = c.part(Theme::new);
    let count = c.between(1..=(1 + size / 12).min(FUNCTIONS.len()));
    let plans = FUNCTIONS[..count].iter().map(|&name| c.part(|c| theme.plan(c, name, arity)));
    let mut plans: Vec<Plan> = plans.collect::<Option<_>>()?;
    let mut definitions = Vec::with_capacity(count);
    for current in 0..count {
        // The last function is the one that runs, and has two shares.
        let size = size * (1 + usize::from(current + 1 == count)) / (count + 1);
        let (body, aspects) = Builder::body(c, &theme, &plans, current, size)?;
        let Plan { name, parameters, result, .. } = &plans[current];
        definitions.push(definition(*name, parameters.clone(), result.clone(), body));
        plans[current].aspects = aspects;
    }
    Some(definitions)
}

fn definition(name: Name, parameters: Vec<Parameter>, result: Type, body: Term) -> Definition {
    Definition { name, span: Span::NONE, parameters, result, body }
}

fn parameters(types: impl IntoIterator<Item = Type>) -> Vec<Parameter> {
    PARAMETERS.into_iter().zip(types).map(|(name, ty)| Parameter::new(name, ty)).collect()
}

/// The value of `kept`, with `other` evaluated before or after it and thrown away.
fn beside(kept: Term, other: Term, c: &mut Choices) -> Term {
    let (result, unused) = (Name::short("r"), Name::short("u"));
    match c.below(4) {
        0 => Term::call(Callee::Fst, [Form::Pair(kept, other).into()]),
        1 => Term::call(Callee::Snd, [Form::Pair(other, kept).into()]),
        2 => Form::Let(unused, other, kept).into(),
        _ => Form::Let(result, kept, Form::Let(unused, other, Term::var(result)).into()).into(),
    }
}

fn any_type(c: &mut Choices, depth: usize) -> Type {
    let inner = |c: &mut Choices| any_type(c, depth - 1);
    let deeper = u32::from(depth > 0);
    match c.weighted(&[(4, 0), (3, 1), (3 * deeper, 2), (deeper, 3), (deeper, 4)]) {
        Some(1) => Type::Diamond,
        Some(2) => Type::list(inner(c)),
        Some(3) => Type::pair(Product::Cartesian, inner(c), inner(c)),
        Some(4) => Type::pair(Product::Tensor, inner(c), inner(c)),
        _ => Type::Bool,
    }
}

impl Theme {
    fn new(c: &mut Choices) -> Theme {
        let depth = c.between(0..=2);
        let list = Type::list(any_type(c, depth));
        let other = match c.below(3) {
            0 => list.element().cloned().unwrap_or(Type::Bool),
            1 => Type::list(any_type(c, 1)),
            _ => any_type(c, 3),
        };
        let parts = [&list, &list, &Type::Diamond, &Type::Bool, &other];
        let mut part = || parts[c.below(parts.len())].clone();
        let tensor = Type::pair(Product::Tensor, part(), part());
        let cartesian = Type::pair(Product::Cartesian, part(), part());
        Theme { types: [list, Type::Bool, Type::Diamond, other, tensor, cartesian] }
    }

    fn pick(&self, c: &mut Choices, weights: [u32; 6]) -> Option<Type> {
        let options: [_; 6] = std::array::from_fn(|n| (weights[n], &self.types[n]));
        c.weighted(&options).cloned()
    }

    fn plan(&self, c: &mut Choices, name: Name, most: usize) -> Option<Plan> {
        let arity = c.weighted(&[(8, 1), (20, 2), (20, 3), (8, 4), (1, 0)])?.min(most);
        let weights = |place| [if place == 0 { 24 } else { 5 }, 1, 6, 2, 2, 2];
        let types = (0..arity).map(|place| self.pick(c, weights(place)));
        let parameters = parameters(types.collect::<Option<Vec<_>>>()?);
        let aspects = (0..arity).map(|_| c.weighted(&[(10, Destroyed), (3, Shared), (1, Read)]));
        let aspects: Vec<_> = aspects.collect::<Option<_>>()?;
        let returnable = parameters.iter().zip(&aspects).filter(|(_, aspect)| **aspect < Read);
        let held: Vec<_> = returnable.map(|(parameter, _)| &parameter.ty).collect();
        let result = self.pick(c, [10, 2, 1, 2, 3, 4])?;
        let result = if is_obtainable(&result, &held) { result } else { self.types[0].clone() };
        Some(Plan { name, parameters, aspects, result })
    }
}

/// Whether a term of type `ty` can be made from `held`. Only a diamond cannot be made from nothing.
fn is_obtainable(ty: &Type, held: &[&Type]) -> bool {
    held.contains(&ty)
        || match ty {
            Type::Diamond => false,
            Type::Bool | Type::List(_) => true,
            Type::Pair(pair) => pair.parts.iter().all(|part| is_obtainable(part, held)),
        }
}
