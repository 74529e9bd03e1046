//! Initial heaps.
//!
//! The arguments are laid out apart, and then pointers are redirected at random. A change is kept
//! if the arguments still represent values and still meet the condition. So the condition itself
//! decides what sharing there is, and nothing limits it to what a program could have built.

use kit::{Name, Span};
use properties::{Choices, RuleSet};

use crate::faults::Rules;
use crate::heap::{Cell, Contract, Heap, Location, Start, Value};
use crate::syntax::{Definition, LabelledCell, Literal, Run, Shape};
use crate::types::{Product, Type};
use crate::typing::{Aspect, strongest};

/// How much the arguments may share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sharing {
    None,
    /// As far as the repaired condition allows.
    Repaired,
    /// As far as the published condition allows, which is further.
    Published,
    /// In any way in which they still represent values.
    Any,
}

/// A `run` line for the last definition.
pub(super) fn run(c: &mut Choices, definitions: &[Definition], sharing: Sharing) -> Option<Run> {
    let main = definitions.last()?;
    let arguments = main.parameters.iter().map(|x| c.part(|c| literal(c, &x.ty, 4))).collect();
    let apart = Run { function: main.name, span: Span::NONE, arguments, cells: Vec::new() };
    let changes = if sharing == Sharing::None { 0 } else { c.below(12) };
    if changes == 0 {
        return Some(apart);
    }
    let rules = if sharing == Sharing::Published { RuleSet::Published } else { RuleSet::Repaired };
    if sharing == Sharing::Any || c.slip() {
        return rewired(c, definitions, &apart, changes, None);
    }
    // A near miss has no aspects, so its arguments are kept as far apart as any aspects could ask.
    let aspects = aspects(definitions).unwrap_or(vec![Aspect::Destroyed; main.parameters.len()]);
    rewired(c, definitions, &apart, changes, Some((&aspects, rules)))
}

/// The aspects of the last definition, with no fault planted.
fn aspects(definitions: &[Definition]) -> Option<Vec<Aspect>> {
    let code = crate::plain::expand(Rules::REPAIRED, definitions).ok()?;
    strongest(Rules::REPAIRED, &code).ok()?.pop()
}

fn literal(c: &mut Choices, ty: &Type, longest: usize) -> Literal {
    match ty {
        Type::Diamond => Shape::Diamond.into(),
        Type::Bool => Shape::Bool(c.flip()).into(),
        Type::Pair(pair) => {
            let [left, right] = pair.parts.each_ref().map(|part| literal(c, part, longest));
            Literal::pair(pair.product, left, right)
        }
        Type::List(element) => {
            let length = c.between(0..=longest).max(c.below(2));
            Literal::list((0..length).map(|_| c.part(|c| literal(c, element, 2))))
        }
    }
}

/// The `run` line after some attempts to redirect a pointer, within the `condition` if there is one.
pub(super) fn rewired(
    c: &mut Choices,
    definitions: &[Definition],
    run: &Run,
    attempts: usize,
    condition: Option<(&[Aspect], RuleSet)>,
) -> Option<Run> {
    let mut start = Start::load(definitions, run).ok()?;
    let (main, cells) = (&definitions[start.function], start.heap.cells.len());
    if c.chance(if condition.is_some() { 1 } else { 4 }, 6) {
        litter(c, &mut start.heap);
    }
    for _ in 0..attempts.min(cells * 4) {
        let (place, target) = (pointer(c, start.arguments.len(), cells), c.below(cells));
        let Some(new) = redirected(c, field(&mut start, place), target) else { continue };
        let old = std::mem::replace(field(&mut start, place), new);
        if !is_allowed(&start, main, condition) {
            *field(&mut start, place) = old;
        }
    }
    Some(describe(&start, main))
}

/// Fills the cells of diamonds with what a diamond from `match` holds: the remains of a list.
fn litter(c: &mut Choices, heap: &mut Heap) {
    let (blank, used): (Vec<_>, Vec<_>) =
        (0..heap.cells.len()).partition(|&location| heap.cells[location] == Cell::BLANK);
    for diamond in blank {
        if let Some(&model) = c.pick(&used).filter(|_| c.flip()) {
            heap.cells[diamond] = copy(heap, model, 2);
        }
    }
}

/// The contents of a cell, with copies of the cells that they lead to, down to `depth`.
fn copy(heap: &mut Heap, location: Location, depth: usize) -> Cell {
    let Cell { hd, tl } = heap.cells[location].clone();
    let [hd, tl] = [hd, tl].map(|value| match value {
        Value::Location(next) if depth > 0 => {
            let cell = copy(heap, next, depth - 1);
            Value::Location(heap.allocate(cell))
        }
        other => other,
    });
    Cell { hd, tl }
}

/// An argument or, numbered after those, a field of a cell.
fn pointer(c: &mut Choices, arguments: usize, cells: usize) -> usize {
    if c.chance(1, 3) { c.below(arguments) } else { c.below(arguments + 2 * cells) }
}

fn field(start: &mut Start, place: usize) -> &mut Value {
    let Some(field) = place.checked_sub(start.arguments.len()) else {
        return &mut start.arguments[place];
    };
    let Cell { hd, tl } = &mut start.heap.cells[field / 2];
    if field % 2 == 0 { hd } else { tl }
}

fn redirected(c: &mut Choices, value: &Value, target: Location) -> Option<Value> {
    let Value::Pair(parts, _) = value else { return Some(Value::Location(target)) };
    let (mut parts, side) = ((**parts).clone(), c.below(2));
    parts[side] = redirected(c, &parts[side], target)?;
    let [left, right] = parts;
    Value::pair(left, right).ok()
}

fn is_allowed(start: &Start, main: &Definition, condition: Option<(&[Aspect], RuleSet)>) -> bool {
    let mut reader = start.heap.reader();
    let arguments = start.arguments.iter().zip(main.parameters.iter().map(|x| &x.ty));
    arguments.clone().all(|(value, ty)| reader.read(value, ty).is_ok())
        && condition.is_none_or(|(aspects, rules)| {
            let extents = arguments.map(|(value, ty)| start.heap.extent(value, ty, rules));
            Contract { aspects, extents: &Vec::from_iter(extents) }.condition().is_ok()
        })
}

/// The shortest `run` line for the reachable part of the heap: only shared cells have labels.
pub(super) fn describe(start: &Start, main: &Definition) -> Run {
    let heap = &start.heap;
    let mut references = vec![0; heap.cells.len()];
    let reachable = heap.reachable(&start.arguments);
    let fields = reachable.iter().flat_map(|at| [&heap.cells[at].hd, &heap.cells[at].tl]);
    for value in fields.chain(&start.arguments) {
        value.locations(&mut |location| references[location] += 1);
    }
    let mut writer = Writer { heap, references, labelled: Vec::new() };
    let arguments = start.arguments.iter().zip(&main.parameters);
    let arguments = arguments.map(|(value, x)| writer.literal(value, Some(&x.ty))).collect();
    let mut cells = Vec::new();
    while let Some(&location) = writer.labelled.get(cells.len()) {
        let Cell { hd, tl } = &heap.cells[location];
        let fields = [hd, tl].map(|value| writer.literal(value, None));
        cells.push(LabelledCell { label: label(cells.len()), span: Span::NONE, fields });
    }
    Run { function: main.name, span: Span::NONE, arguments, cells }
}

pub(super) fn label(number: usize) -> Name {
    match ["#a", "#b", "#c", "#d", "#e", "#f", "#g", "#h"].get(number) {
        Some(text) => Name::short(text),
        None => Name::numbered("#l", number),
    }
}

struct Writer<'a> {
    heap: &'a Heap,
    references: Vec<usize>,
    labelled: Vec<Location>,
}

impl Writer<'_> {
    /// Inside a labelled cell there is no type to follow.
    fn literal(&mut self, value: &Value, ty: Option<&Type>) -> Literal {
        let heap = self.heap;
        let (spine, end) = heap.spine(value);
        let private = spine.iter().all(|&location| self.references[location] == 1);
        match value {
            Value::Bool(truth) => Shape::Bool(*truth).into(),
            Value::Pair(parts, _) => {
                let pair =
                    ty.and_then(|ty| if let Type::Pair(pair) = ty { Some(pair) } else { None });
                let [left, right] =
                    [0, 1].map(|n| self.literal(&parts[n], pair.map(|p| &p.parts[n])));
                Literal::pair(pair.map_or(Product::Cartesian, |pair| pair.product), left, right)
            }
            Value::Location(at) if private && heap.cells[*at] == Cell::BLANK => {
                Shape::Diamond.into()
            }
            Value::Location(at) if !private || *end != Value::Nil || ty == Some(&Type::Diamond) => {
                Shape::Label(self.label(*at)).into()
            }
            Value::Location(_) | Value::Nil => {
                let element = ty.and_then(Type::element);
                Literal::list(spine.iter().map(|&at| self.literal(&heap.cells[at].hd, element)))
            }
        }
    }

    fn label(&mut self, location: Location) -> Name {
        label(self.labelled.iter().position(|&other| other == location).unwrap_or_else(|| {
            self.labelled.push(location);
            self.labelled.len() - 1
        }))
    }
}
