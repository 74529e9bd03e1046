//! Well-typed files: some polymorphic definitions, and a `main` that uses them.

use kit::Name;
use lambda_vl::Assumption;
use lambda_vl::shared::generate::{LABELS, NAMES, Vocabulary, can_spend, term};
use properties::{Choices, Context};
use semiring::{Expr, Grade, Semiring, Version};

use super::{Words, sigma};
use crate::kinding::Sigma;
use crate::syntax::{
    Definition, Form, Image, Kind, Normal, Pattern, Program, Scheme, Type, normalized, written,
};

/// Binders use the first two as well, so that names get shadowed and could get captured.
const DEFINED: [Name; 3] = [Name::short("f"), Name::short("g"), Name::short("h")];

/// Many schemes have no inhabitant, so a definition takes several tries.
const TRIES: usize = 6;

/// A program of about [`Choices::size`] nodes. A file has no assumptions, so in an open one it is
/// `main` that has parameters.
pub(crate) fn program(choices: &mut Choices, context: Context) -> Option<Program> {
    file(choices, context, sigma)
}

/// A program whose schemes have no variables.
pub(crate) fn monomorphic(choices: &mut Choices) -> Option<Program> {
    let context = if choices.chance(1, 4) { Context::Open } else { Context::Closed };
    file(choices, context, |_| Vec::new())
}

/// A closed program. Half of these do nothing but compute an integer from a versioned one, so that
/// a wrong choice of version shows in the answer.
pub(crate) fn observable(choices: &mut Choices) -> Option<Program> {
    let program = program(choices, Context::Closed)?;
    if choices.flip() {
        return Some(program);
    }
    let mut definitions: Vec<_> = program.definitions().cloned().collect();
    definitions.pop();
    let (words, x, size) =
        (Words { definitions: &definitions, ..Words::over(&[]) }, NAMES[0], choices.size());
    let versions = Grade::from(Version::from_iter(LABELS));
    let bound = term(&words, choices, [], &Normal::boxed(versions.clone(), Normal::Int), 1)?;
    let assumption = Assumption::Versioned(Normal::Int, versions);
    let mut operand = || term(&words, choices, [(x, assumption.clone())], &Normal::Int, size / 6);
    let sum = Form::Add(operand()?, operand()?).into();
    let main = Pattern::boxed(Some(x)).binding(bound, sum).into();
    definitions.push(Definition::new(Program::MAIN, Scheme::new([], Type::Int), &[], main));
    Program::new(definitions)
}

fn file(
    choices: &mut Choices,
    context: Context,
    sigma: fn(&mut Choices) -> Vec<(Name, Kind)>,
) -> Option<Program> {
    let count = choices.weighted(&[(1, 0), (6, 1), (4, 2), (1, 3)])?;
    let (size, mut definitions) = (choices.size(), Vec::new());
    for &name in &DEFINED[..count] {
        let made = choices.part(|choices| {
            let sigma = sigma(choices);
            let arity = choices.weighted(&[(3, 1), (3, 2), (1, 3), (1, 0)])?;
            let size = choices.between(1..=size / 8);
            definition(choices, name, &definitions, &sigma, arity, size)
        });
        definitions.extend(made);
    }
    let arity = if context == Context::Open { choices.between(1..=3) } else { 0 };
    let general = choices.chance(1 + arity as u32, 5);
    let sigma = if general { sigma(choices) } else { Vec::new() };
    // A call takes arguments however little room is left, so terms come out larger than asked.
    let main = definition(choices, Program::MAIN, &definitions, &sigma, arity, size / 3)?;
    definitions.push(main);
    Program::new(definitions)
}

fn definition(
    choices: &mut Choices,
    name: Name,
    definitions: &[Definition],
    sigma: &Sigma,
    arity: usize,
    size: usize,
) -> Option<Definition> {
    let attempt = |choices: &mut Choices| {
        let words = Words { abstractness: if arity > 0 { 4 } else { 0 }, ..Words::over(sigma) };
        // Only an integer makes `main` run to the end.
        let depth = if name == Program::MAIN && arity == 0 && choices.chance(2, 3) { 0 } else { 2 };
        let type_ = signature(words, choices, arity, depth);
        let scheme = Scheme::new(sigma, disguised(words, choices, &written(&type_)));
        // The body must serve every instance, and not just one.
        let type_ = match choices.slip() {
            true => normalized(&words.instance(choices, sigma, &Normal::Int).on_type(&scheme.body))
                .ok()?,
            false => type_,
        };
        let words = Words { definitions, sigma, abstractness: u32::from(arity > 0 && size < 12) };
        equation(words, choices, name, scheme, &type_, arity, size)
    };
    (0..TRIES).find_map(|_| choices.part(attempt))
}

/// A type with `arity` parameters that, if a few tries allow, mentions every variable.
fn signature(words: Words, choices: &mut Choices, arity: usize, depth: usize) -> Normal {
    let mut tries = if arity > 0 { TRIES } else { 1 };
    loop {
        let mut result = words.type_(choices, depth);
        if arity > 0 && choices.chance(1, 3) {
            result = Normal::boxed(words.grade(choices), result);
        }
        let parameters = parameters(words, choices, &result, arity);
        let type_ = parameters.into_iter().rfold(result, |b, a| Normal::arrow(a, b));
        let image = Image::Type(written(&type_));
        tries -= 1;
        if tries == 0 || words.sigma.iter().all(|(name, _)| image.mentions(*name)) {
            return type_;
        }
    }
}

/// The types of `arity` parameters, from the first of which the result can usually be built.
fn parameters(words: Words, choices: &mut Choices, result: &Normal, arity: usize) -> Vec<Normal> {
    let (mut needed, core) = core(result);
    let mut parameters = Vec::new();
    if can_spend(core, result) && choices.flip() {
        if arity > 1 && choices.flip() {
            let argument = words.base(choices);
            parameters.extend([Normal::arrow(argument.clone(), core.clone()), argument]);
        } else {
            parameters.push(core.clone());
        }
    } else {
        if choices.flip() {
            needed = needed.plus(&words.grade(choices));
        }
        parameters.push(Normal::boxed(needed, core.clone()));
    }
    parameters.resize_with(arity, || words.domain(choices, result, 2));
    parameters.rotate_left(choices.below(arity));
    parameters
}

/// The base type that `a` ends in, and the product of the grades around it.
fn core(a: &Normal) -> (Grade, &Normal) {
    match a {
        Normal::Arrow(_, b) => core(b),
        Normal::Box(r, a) => {
            let (inner, core) = core(a);
            (r.times(&inner), core)
        }
        Normal::Int | Normal::Var(_) => (Grade::one(), a),
    }
}

/// The same type, with some grades written otherwise than in normal form.
fn disguised(words: Words, choices: &mut Choices, a: &Type) -> Type {
    match a {
        Type::Arrow(a, b) => {
            Type::arrow(disguised(words, choices, a), disguised(words, choices, b))
        }
        Type::Box(r, a) => {
            let r = Expr::clone(r);
            let r = match choices.weighted(&[(20, 0), (1, 1), (1, 2), (1, 3)]) {
                Some(1) => r * Version::EMPTY.into(),
                Some(2) => r + words.expr(choices, 0) * Version::BOTTOM.into(),
                Some(3) => r.clone() * r,
                _ => r,
            };
            Type::boxed(r, disguised(words, choices, a))
        }
        Type::Int | Type::Var(_) => a.clone(),
    }
}

/// (EQN), with a pattern for each of the first `arity` arrows of `type_`.
fn equation(
    words: Words,
    choices: &mut Choices,
    name: Name,
    scheme: Scheme,
    mut type_: &Normal,
    arity: usize,
    size: usize,
) -> Option<Definition> {
    let (mut patterns, mut assumptions) = (Vec::new(), Vec::new());
    for &x in &NAMES[..arity] {
        let Normal::Arrow(a, b) = type_ else { return None };
        type_ = b;
        match &**a {
            _ if choices.slip() => {
                patterns.push(if choices.flip() { Pattern::WILDCARD } else { x.into() })
            }
            Normal::Box(r, a) if choices.chance(5, 6) => {
                patterns.push(Pattern::boxed(Some(x)));
                assumptions.push((x, Assumption::Versioned((**a).clone(), (**r).clone())));
            }
            a => {
                patterns.push(x.into());
                assumptions.push((x, Assumption::Linear(a.clone())));
            }
        }
    }
    let body = term(&words, choices, assumptions, type_, size)?;
    for p in patterns.iter_mut().filter(|p| p.unboxes) {
        p.variable = p.variable.filter(|&x| body.may_mention(x) || choices.flip());
    }
    Some(Definition::new(name, scheme, &patterns, body))
}
