//! The representation relation `v ⊩ a`, as a function from `v` and its type to `a`.

use kit::Diagnostic;
use kit::print::brief;
use smallvec::SmallVec;

use super::{Heap, Location, Value};
use crate::denotation::{LEAVES, Meaning};
use crate::types::Type;

/// Why a value represents nothing of a type.
#[derive(Clone, Debug)]
pub(crate) enum Misfit {
    /// This value stands where one of this type belongs.
    Shape(Value, Type),
    /// A spine comes back to this cell, and never reaches `nil`.
    Cycle(Location),
    /// There is no answer: shared cells can represent a value of exponential size.
    TooLarge,
}

/// Reads values from a heap, up to a total size.
pub(crate) struct Reader<'a> {
    heap: &'a Heap,
    budget: usize,
}

impl Heap {
    pub(crate) fn reader(&self) -> Reader<'_> {
        Reader { heap: self, budget: LEAVES }
    }

    /// The cells of the list that starts at `value`, and the value that ends them. A spine with a
    /// cycle is cut when it is longer than the heap, and so ends in a location on the cycle.
    pub(crate) fn spine<'a>(
        &'a self,
        mut value: &'a Value,
    ) -> (SmallVec<[Location; 8]>, &'a Value) {
        let mut cells = SmallVec::new();
        while let Value::Location(location) = *value
            && cells.len() <= self.cells.len()
        {
            cells.push(location);
            value = &self.cells[location].tl;
        }
        (cells, value)
    }
}

impl Reader<'_> {
    pub(crate) fn read(&mut self, value: &Value, ty: &Type) -> Result<Meaning, Misfit> {
        self.budget = self.budget.checked_sub(1).ok_or(Misfit::TooLarge)?;
        match (value, ty) {
            (Value::Bool(truth), Type::Bool) => Ok(Meaning::Bool(*truth)),
            (Value::Location(_), Type::Diamond) => Ok(Meaning::Diamond),
            (Value::Pair(parts, _), Type::Pair(pair)) => {
                let left = self.read(&parts[0], &pair.parts[0])?;
                Ok(Meaning::pair(pair.product, left, self.read(&parts[1], &pair.parts[1])?))
            }
            (_, Type::List(element)) => match self.heap.spine(value) {
                (cells, Value::Nil) => cells.iter().try_rfold(Meaning::NIL, |tail, &cell| {
                    Ok(tail.prefixed(self.read(&self.heap.cells[cell].hd, element)?))
                }),
                (_, Value::Location(location)) => Err(Misfit::Cycle(*location)),
                (_, end) => Err(Misfit::Shape(end.clone(), ty.clone())),
            },
            _ => Err(Misfit::Shape(value.clone(), ty.clone())),
        }
    }
}

impl Misfit {
    pub(crate) fn explain(&self, heap: &Heap) -> String {
        match self {
            Misfit::Shape(value, ty) => {
                format!("`{}` stands where a `{}` belongs", brief(heap.value(value)), brief(ty))
            }
            Misfit::Cycle(location) => {
                format!("the spine comes back to `{}`, and never ends", heap.label(*location))
            }
            Misfit::TooLarge => format!("a value has more than {LEAVES} parts"),
        }
    }

    /// The error for a result that does not fit.
    pub(crate) fn diagnostic(&self, heap: &Heap) -> Diagnostic {
        match self {
            Misfit::TooLarge => Diagnostic::limit(self.explain(heap)),
            _ => {
                Diagnostic::stuck(format!("the result represents nothing: {}", self.explain(heap)))
            }
        }
    }
}
