//! Smaller programs and heaps, and near misses.

use itertools::Itertools;
use kit::Name;
use properties::{Choices, Tree};

use super::beside;
use super::heaps::{describe, rewired};
use crate::faults::Rules;
use crate::heap::Start;
use crate::syntax::{Callee, Definition, Form, Literal, Program, Run, Shape, Term};
use crate::types::Type;

pub(crate) fn shrinks(program: &Program) -> Vec<Program> {
    let mut all = Vec::new();
    for (place, definition) in program.definitions.iter().enumerate() {
        all.extend(without_definition(program, place));
        all.extend((0..definition.parameters.len()).map(|x| without_parameter(program, place, x)));
        let names = names(definition);
        let bodies = definition.body.simplifications(&|term| simpler_terms(term, &names));
        all.extend(bodies.into_iter().map(|body| with_body(program, place, body)));
    }
    if let Some(run) = &program.run {
        all.extend(entered_elsewhere(program, run));
        all.extend(simpler_runs(run).filter_map(|run| with_run(program, &run)));
    }
    let types = program.definitions.iter().flat_map(signature).flat_map(parts);
    all.extend(
        types.flat_map(|ty| simpler_types(ty).map(|simpler| retyped(program, ty, &simpler))),
    );
    all
}

pub(crate) fn perturb(program: &Program, c: &mut Choices) -> Option<Program> {
    if let Some(run) = program.run.as_ref().filter(|_| c.chance(1, 4)) {
        let run = rewired(c, &program.definitions, run, 3, None);
        return run.map(|run| Program { definitions: program.definitions.clone(), run: Some(run) });
    }
    let place = c.below(program.definitions.len());
    let definition = &program.definitions[place];
    let body = definition.body.perturbation(c, |term, c| edit(term, &names(definition), c))?;
    Some(with_body(program, place, body))
}

fn edit(term: &Term, names: &[Name], c: &mut Choices) -> Option<Term> {
    let variable = Term::var(*c.pick(names)?);
    if c.chance(1, 3) {
        let inner = (*c.pick(&term.subterms())?).clone();
        let (kept, other) = if c.flip() { (inner, term.clone()) } else { (term.clone(), inner) };
        return Some(beside(kept, other, c));
    }
    Some(Term::from(match (c.below(3), term.form().clone()) {
        (0, _) | (_, Form::Var(_)) => return Some(variable),
        (_, Form::Call(Callee::Fst, pair)) => Form::Call(Callee::Snd, pair),
        (_, Form::Call(Callee::Snd, pair)) => Form::Call(Callee::Fst, pair),
        (1, Form::Pair(left, right)) => return Some(Term::call(Callee::Tensor, [left, right])),
        (_, Form::Pair(left, right)) => Form::Pair(right, left),
        (_, Form::Call(callee, arguments)) => {
            Form::Call(callee, arguments.into_iter().rev().collect())
        }
        (_, Form::Let(_, bound, body)) => Form::Let(*c.pick(names)?, bound, body),
        (_, Form::If(test, yes, no)) => Form::If(test, no, yes),
        (_, Form::Split(pair, [x, y], body)) => Form::Split(pair, [y, x], body),
        (_, Form::Match(list, empty, [h, t, d], rest)) => Form::Match(list, empty, [d, t, h], rest),
    }))
}

/// Every variable of a definition, in scope or not.
fn names(definition: &Definition) -> Vec<Name> {
    let bound = definition.body.subterms().into_iter().flat_map(|term| term.form().binders());
    definition.parameters.iter().map(|x| x.name).chain(bound.copied()).unique().collect()
}

fn simpler_terms(term: &Term, names: &[Name]) -> Vec<Term> {
    let constants = [Callee::Nil, Callee::True].map(|constant| Term::call(constant, []));
    let mut simpler = Vec::from_iter(names.iter().map(|&x| Term::var(x)).chain(constants));
    if let Form::Let(x, bound, body) = term.form() {
        let is_x = |term: &Term| *term.form() == Form::Var(*x);
        simpler.push(rewrite(body, &|term| if is_x(&term) { bound.clone() } else { term }));
    }
    simpler.retain(|other| other.size() < term.size() || *term.form() != *other.form());
    simpler
}

/// Applies `change` to every subterm, innermost first.
fn rewrite(term: &Term, change: &impl Fn(Term) -> Term) -> Term {
    let children = term.children().into_iter().enumerate();
    change(
        children.fold(term.clone(), |term, (n, child)| term.with_child(n, rewrite(child, change))),
    )
}

/// The program with another body, and with the result type that this body has.
fn with_body(program: &Program, place: usize, body: Term) -> Program {
    let mut program = program.clone();
    program.definitions[place].body = body;
    let error = crate::plain::expand(Rules::REPAIRED, &program.definitions).err();
    if let Some(found) = error.and_then(|error| error.into_body_type()) {
        program.definitions[place].result = found;
    }
    program
}

fn without_definition(program: &Program, place: usize) -> Option<Program> {
    let mut program = program.clone();
    program.definitions.remove(place);
    Some(program).filter(|program| !program.definitions.is_empty())
}

fn without_parameter(program: &Program, place: usize, parameter: usize) -> Program {
    let mut program = program.clone();
    let name = program.definitions[place].name;
    program.definitions[place].parameters.remove(parameter);
    let shorten = |term: Term| match term.form() {
        Form::Call(callee, arguments) if *callee == Callee::Defined(name) => {
            Term::call(*callee, except(arguments, parameter))
        }
        _ => term,
    };
    for definition in &mut program.definitions {
        definition.body = rewrite(&definition.body, &shorten);
    }
    if let Some(run) = program.run.as_mut().filter(|run| run.function == name) {
        run.arguments = except(&run.arguments, parameter).collect();
    }
    program
}

fn except<T: Clone>(items: &[T], place: usize) -> impl Iterator<Item = T> {
    items.iter().enumerate().filter(move |&(other, _)| other != place).map(|(_, item)| item.clone())
}

/// The program without its main function, run from another on the same arguments or on plain ones.
fn entered_elsewhere(program: &Program, run: &Run) -> Vec<Program> {
    let others =
        Vec::from_iter(program.definitions.iter().filter(|f| f.name != run.function).cloned());
    let runs = others.iter().flat_map(|Definition { name, parameters, .. }| {
        let plain = parameters.iter().map(|x| conformed(&Shape::Diamond.into(), &x.ty)).collect();
        let plain = Run { function: *name, arguments: plain, cells: Vec::new(), ..*run };
        [Run { function: *name, ..run.clone() }, plain]
    });
    runs.map(|run| Program { definitions: others.clone(), run: Some(run) }).collect()
}

/// The program with this `run` line, tidied, if its arguments represent values.
fn with_run(program: &Program, run: &Run) -> Option<Program> {
    let start = Start::load(&program.definitions, run).ok()?;
    let run = describe(&start, &program.definitions[start.function]);
    Some(Program { definitions: program.definitions.clone(), run: Some(run) })
}

fn simpler_runs(run: &Run) -> impl Iterator<Item = Run> {
    let replaced = run.literals().enumerate().flat_map(move |(place, literal)| {
        let simpler = literal.simplifications(&|literal| simpler_literals(literal, run));
        simpler.into_iter().map(move |simpler| {
            let mut run = run.clone();
            run.literals_mut().skip(place).take(1).for_each(|literal| *literal = simpler.clone());
            run
        })
    });
    std::iter::once(run.clone()).chain(replaced)
}

fn simpler_literals(literal: &Literal, run: &Run) -> Vec<Literal> {
    match &literal.shape {
        Shape::List(elements) => properties::omissions(elements).map(Literal::list).collect(),
        Shape::Label(_) => {
            let labels = run.cells.iter().map(|cell| Shape::Label(cell.label));
            let plain = [Shape::List(Box::new([])), Shape::Diamond, Shape::Bool(false)];
            plain.into_iter().chain(labels).map(Literal::from).collect()
        }
        Shape::Bool(_) | Shape::Diamond | Shape::Pair(..) => Vec::new(),
    }
}

fn signature(definition: &Definition) -> impl Iterator<Item = &Type> {
    definition.parameters.iter().map(|x| &x.ty).chain([&definition.result])
}

/// A type and all the types in it.
fn parts(ty: &Type) -> Vec<&Type> {
    let inner: &[Type] = match ty {
        Type::Diamond | Type::Bool => &[],
        Type::List(element) => std::slice::from_ref(element),
        Type::Pair(pair) => &pair.parts,
    };
    std::iter::once(ty).chain(inner.iter().flat_map(parts)).collect()
}

fn simpler_types(ty: &Type) -> impl Iterator<Item = Type> {
    let inner = parts(ty).into_iter().skip(1).cloned();
    [Type::Bool, Type::Diamond].into_iter().chain(inner).filter(move |simpler| simpler != ty)
}

/// The program with `new` for `old` in all its signatures, and with arguments to match.
fn retyped(program: &Program, old: &Type, new: &Type) -> Program {
    let mut program = program.clone();
    for Definition { name, parameters, result, .. } in &mut program.definitions {
        for ty in parameters.iter_mut().map(|x| &mut x.ty).chain([result]) {
            *ty = replaced(ty, old, new);
        }
        if let Some(run) = program.run.as_mut().filter(|run| run.function == *name) {
            let arguments = run.arguments.iter_mut().zip(parameters);
            arguments.for_each(|(argument, x)| *argument = conformed(argument, &x.ty));
        }
    }
    program
}

fn replaced(ty: &Type, old: &Type, new: &Type) -> Type {
    match ty {
        _ if ty == old => new.clone(),
        Type::Diamond | Type::Bool => ty.clone(),
        Type::List(element) => Type::list(replaced(element, old, new)),
        Type::Pair(pair) => {
            let [left, right] = pair.parts.each_ref().map(|part| replaced(part, old, new));
            Type::pair(pair.product, left, right)
        }
    }
}

/// A literal of type `ty`, as much like `literal` as may be.
fn conformed(literal: &Literal, ty: &Type) -> Literal {
    match (&literal.shape, ty) {
        (Shape::Bool(_), Type::Bool) | (Shape::Label(_), Type::Diamond | Type::List(_)) => {
            literal.clone()
        }
        (_, Type::Bool) => Shape::Bool(true).into(),
        (_, Type::Diamond) => Shape::Diamond.into(),
        (Shape::List(elements), Type::List(ty)) => {
            Literal::list(elements.iter().map(|element| conformed(element, ty)))
        }
        (_, Type::List(ty)) => Literal::list([conformed(literal, ty)]),
        (_, Type::Pair(pair)) => {
            let part = |n| conformed(literal.parts().get(n).unwrap_or(literal), &pair.parts[n]);
            Literal::pair(pair.product, part(0), part(1))
        }
    }
}
