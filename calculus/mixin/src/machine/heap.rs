//! The machine's values, and the memory that they live in.
//!
//! Recursive bindings make cycles, so values point into vectors that are freed when the run ends.
//! The literal semantics never frees a binding either.

use kit::{Diagnostic, Name};

use super::code::Code;
use crate::Variable;

/// The most memory that one run may take for its values.
const HEAP_BYTES: usize = 256 << 20;

/// The index of a cell. A frame goes by its first cell.
pub(super) type Cell = u32;

#[derive(Clone, Copy)]
pub(super) enum Value<'c> {
    /// What a cell holds until its definition has been evaluated.
    Unset,
    /// Whatever that cell holds, or will.
    Link(Cell),
    Free(&'c Variable),
    Integer(i64),
    /// A run of [`Heap::fields`], sorted by name.
    Record {
        start: u32,
        end: u32,
    },
    Function(&'c Code<'c>, Cell),
    /// An index into [`Heap::mixins`].
    Mixin(u32),
}

/// A mixin is kept as the operations that made it, and is linked only when it is closed. So an
/// operation takes constant time, however large its operands.
#[derive(Clone, Copy)]
pub(super) enum Mixin<'c> {
    Structure(&'c Code<'c>, Cell),
    Sum(&'c Code<'c>, u32, u32),
    Operator(&'c Code<'c>, u32),
}

#[derive(Default)]
pub(super) struct Heap<'c> {
    cells: Vec<Value<'c>>,
    pub(super) fields: Vec<(Name, Value<'c>)>,
    pub(super) mixins: Vec<Mixin<'c>>,
}

impl<'c> Heap<'c> {
    /// A frame of this many cells, inside the frame `outer`.
    #[inline]
    pub(super) fn frame(&mut self, cells: u32, outer: Cell) -> Result<Cell, Diagnostic> {
        let frame = self.cells.len();
        self.cells.resize(frame + cells as usize, Value::Unset);
        self.cells[frame] = Value::Link(outer);
        self.within_limit().map(|()| frame as Cell)
    }

    /// A cell that belongs to no frame.
    pub(super) fn cell(&mut self) -> Cell {
        self.cells.push(Value::Unset);
        self.next_cell() - 1
    }

    pub(super) fn next_cell(&self) -> Cell {
        self.cells.len() as Cell
    }

    pub(super) fn record(
        &mut self,
        fields: impl Iterator<Item = (Name, Value<'c>)>,
    ) -> Result<Value<'c>, Diagnostic> {
        let start = self.fields.len();
        self.fields.extend(fields);
        self.fields[start..].sort_by_key(|field| field.0);
        self.within_limit()?;
        Ok(Value::Record { start: start as u32, end: self.fields.len() as u32 })
    }

    pub(super) fn mixin(&mut self, mixin: Mixin<'c>) -> Result<Value<'c>, Diagnostic> {
        self.mixins.push(mixin);
        self.within_limit().map(|()| Value::Mixin(self.mixins.len() as u32 - 1))
    }

    #[inline]
    fn within_limit(&self) -> Result<(), Diagnostic> {
        let Heap { cells, fields, mixins } = self;
        if size_of_val(&**cells) + size_of_val(&**fields) + size_of_val(&**mixins) <= HEAP_BYTES {
            return Ok(());
        }
        Err(Diagnostic::limit(format!("the values take more than {} MiB", HEAP_BYTES >> 20)))
    }

    /// The value of a variable, or a link to the cell that will hold it.
    #[inline]
    pub(super) fn variable(&mut self, mut frame: Cell, up: u32, cell: u32) -> Value<'c> {
        for _ in 0..up {
            if let Value::Link(outer) = self.cells[frame as usize] {
                frame = outer;
            }
        }
        self.follow(Value::Link(frame + cell))
    }

    /// The value itself, unless it links to a cell that is unset.
    #[inline]
    pub(super) fn follow(&mut self, value: Value<'c>) -> Value<'c> {
        let Value::Link(cell) = value else { return value };
        let last = self.last_link(cell);
        match self.cells[last as usize] {
            Value::Unset => Value::Link(last),
            value => value,
        }
    }

    /// The cell at the end of a chain of links, which is shortened for the next time.
    #[inline]
    pub(super) fn last_link(&mut self, mut cell: Cell) -> Cell {
        while let Value::Link(next) = self.cells[cell as usize] {
            if let skip @ Value::Link(_) = self.cells[next as usize] {
                self.cells[cell as usize] = skip;
            }
            cell = next;
        }
        cell
    }

    /// Sets a cell. One that is defined as itself stays unset, so links form no cycle.
    #[inline]
    pub(super) fn set(&mut self, cell: Cell, value: Value<'c>) {
        match self.follow(value) {
            Value::Link(last) if last == cell => {}
            value => self.cells[cell as usize] = value,
        }
    }
}
