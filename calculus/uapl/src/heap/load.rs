//! The heap that a `run` line describes.

use kit::Name;
use properties::RuleSet;
use rustc_hash::FxHashMap;

use super::{Cell, Extent, Heap, Location, Misfit, Value};
use crate::code::Code;
use crate::denotation::Meaning;
use crate::error::{Problem, TypeError};
use crate::rule::Rule;
use crate::syntax::{Definition, Literal, Run, Shape};
use crate::types::Type;

/// A call to evaluate: `S`, `σ`, and the `η` that they represent.
#[derive(Clone, Debug)]
pub(crate) struct Start {
    pub function: usize,
    pub arguments: Vec<Value>,
    pub heap: Heap,
    pub meanings: Vec<Meaning>,
}

impl Start {
    pub(crate) fn load(definitions: &[Definition], run: &Run) -> Result<Start, TypeError> {
        let function = definitions.iter().position(|definition| definition.name == run.function);
        let function =
            function.ok_or_else(|| Problem::UnknownFunction(run.function).at(run.span))?;
        let parameters = &definitions[function].parameters;
        if parameters.len() != run.arguments.len() {
            let (wanted, given) = (parameters.len(), run.arguments.len());
            return Err(Problem::Arity { wanted, given }.at(run.span));
        }
        let (arguments, heap) = Loader::lay_out(run)?;
        let mut meanings = Vec::with_capacity(arguments.len());
        let mut reader = heap.reader();
        for ((literal, value), parameter) in run.arguments.iter().zip(&arguments).zip(parameters) {
            let ty = &parameter.ty;
            written_as(literal, ty)?;
            meanings.push(reader.read(value, ty).map_err(|misfit| match misfit {
                Misfit::TooLarge => misfit.diagnostic(&heap).into(),
                _ => Problem::Unrepresented(ty.clone(), misfit, heap.clone()).at(literal.span),
            })?);
        }
        Ok(Start { function, arguments, heap, meanings })
    }

    /// Where the arguments lie.
    pub(crate) fn extents(&self, code: &Code, rules: RuleSet) -> Vec<Extent> {
        let arguments = self.arguments.iter().zip(&code.functions[self.function].binders);
        arguments.map(|(value, x)| self.heap.extent(value, &code[x.ty], rules)).collect()
    }
}

/// Refuses what has the form of another type, even if its cells would do for this one.
fn written_as(literal: &Literal, ty: &Type) -> Result<(), TypeError> {
    match (&literal.shape, ty) {
        (Shape::Label(_), _) | (Shape::Bool(_), Type::Bool) | (Shape::Diamond, Type::Diamond) => {
            Ok(())
        }
        (Shape::List(elements), Type::List(element)) => {
            elements.iter().try_for_each(|literal| written_as(literal, element))
        }
        (Shape::Pair(product, parts), Type::Pair(pair)) if *product == pair.product => {
            parts.iter().zip(&pair.parts).try_for_each(|(literal, ty)| written_as(literal, ty))
        }
        _ => Err(Problem::Miswritten(ty.clone()).at(literal.span)),
    }
}

struct Loader {
    locations: FxHashMap<Name, Location>,
    heap: Heap,
}

impl Loader {
    fn lay_out(run: &Run) -> Result<(Vec<Value>, Heap), TypeError> {
        let heap = Heap::labelled(run.cells.iter().map(|cell| cell.label).collect());
        let mut loader = Loader { locations: FxHashMap::default(), heap };
        for (location, cell) in run.cells.iter().enumerate() {
            if loader.locations.insert(cell.label, location).is_some() {
                return Err(Problem::Repeated(Rule::Program, cell.label).at(cell.span));
            }
        }
        let arguments = run.arguments.iter().map(|literal| loader.value(literal));
        let arguments = arguments.collect::<Result<_, _>>()?;
        for (location, cell) in run.cells.iter().enumerate() {
            let [hd, tl] = &cell.fields;
            loader.heap.cells[location] = Cell { hd: loader.value(hd)?, tl: loader.value(tl)? };
        }
        Ok((arguments, loader.heap))
    }

    fn value(&mut self, literal: &Literal) -> Result<Value, TypeError> {
        Ok(match &literal.shape {
            Shape::Bool(truth) => Value::Bool(*truth),
            Shape::Diamond => Value::Location(self.heap.allocate(Cell::BLANK)),
            Shape::Label(label) => {
                let unknown = || Problem::UnknownLabel(*label).at(literal.span);
                Value::Location(*self.locations.get(label).ok_or_else(unknown)?)
            }
            Shape::Pair(_, parts) => Value::pair(self.value(&parts[0])?, self.value(&parts[1])?)?,
            Shape::List(elements) => self.list(elements)?,
        })
    }

    /// The spine takes consecutive cells, so that a trace numbers them in the list's order.
    fn list(&mut self, elements: &[Literal]) -> Result<Value, TypeError> {
        let spine = self.heap.cells.len()..self.heap.cells.len() + elements.len();
        let from = |at| if spine.contains(&at) { Value::Location(at) } else { Value::Nil };
        self.heap.cells.resize(spine.end, Cell::BLANK);
        for (location, element) in spine.clone().zip(elements) {
            self.heap.cells[location] = Cell { hd: self.value(element)?, tl: from(location + 1) };
        }
        Ok(from(spine.start))
    }
}
