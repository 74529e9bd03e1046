//! The machine's heap, with a copying collector. Recursive bindings make cycles and lazy lists make
//! long chains, and counting references would cope with neither.

use std::ops::{Index, IndexMut};

use kit::Diagnostic;

use super::code::Label;

/// The cells that may be live at once.
const CELLS: usize = 8_000_000;

/// The cells allocated before the first collection, and the most before any other if few are live.
/// The first comes early so that small tests reach it.
const FIRST: usize = 64;
const NURSERY: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Address(u32);

impl Address {
    /// The empty environment, and the end of a tuple.
    pub(super) const END: Address = Address(0);
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Cell {
    Int(i64),
    Bool(bool),
    Nil,
    Cons(Address, Address),
    /// A number of fields, and the first [`Cell::Link`] to them.
    Tuple(u32, Address),
    Closure(Label, Address),
    Suspended(Label, Address),
    /// A suspension that is being evaluated.
    Busy,
    /// A variable or a field, and the rest of its environment or tuple.
    Link(Address, Address),
    Moved(Address),
}

pub(super) struct Heap {
    cells: Vec<Cell>,
    /// The other half of the space.
    spare: Vec<Cell>,
    /// The size at which to collect.
    threshold: usize,
}

impl Heap {
    pub(super) fn new() -> Heap {
        Heap { cells: vec![Cell::Nil], spare: Vec::new(), threshold: FIRST }
    }

    #[inline]
    pub(super) fn allocate(&mut self, cell: Cell) -> Address {
        self.cells.push(cell);
        Address(self.cells.len() as u32 - 1)
    }

    /// The environment `rest`, with one more variable.
    #[inline]
    pub(super) fn link(&mut self, variable: Address, rest: Address) -> Address {
        self.allocate(Cell::Link(variable, rest))
    }

    /// The first variable of an environment, and the rest.
    #[inline]
    pub(super) fn split(&self, environment: Address) -> (Address, Address) {
        match self[environment] {
            Cell::Link(variable, rest) => (variable, rest),
            _ => (Address::END, Address::END),
        }
    }

    /// An environment without its first `count` variables.
    #[inline]
    pub(super) fn skip(&self, environment: Address, count: u32) -> Address {
        (0..count).fold(environment, |rest, _| self.split(rest).1)
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() >= self.threshold
    }

    /// Keeps what the `roots` reach, and updates them.
    #[cold]
    pub(super) fn collect<'a>(
        &mut self,
        roots: impl Iterator<Item = &'a mut Address>,
    ) -> Result<(), Diagnostic> {
        std::mem::swap(&mut self.cells, &mut self.spare);
        self.cells.clear();
        self.evacuate(Address::END);
        let mut root_count = 0;
        for root in roots {
            *root = self.evacuate(*root);
            root_count += 1;
        }
        let mut scanned = 0;
        while let Some(&cell) = self.cells.get(scanned) {
            self.cells[scanned] = match cell {
                Cell::Cons(a, b) => Cell::Cons(self.evacuate(a), self.evacuate(b)),
                Cell::Link(a, b) => Cell::Link(self.evacuate(a), self.evacuate(b)),
                Cell::Tuple(count, a) => Cell::Tuple(count, self.evacuate(a)),
                Cell::Closure(code, a) => Cell::Closure(code, self.evacuate(a)),
                Cell::Suspended(code, a) => Cell::Suspended(code, self.evacuate(a)),
                other => other,
            };
            scanned += 1;
        }
        self.threshold = (2 * scanned + root_count).max((2 * self.threshold).min(NURSERY));
        if scanned > CELLS {
            return Err(Diagnostic::limit(format!("evaluation holds more than {CELLS} cells")));
        }
        Ok(())
    }

    fn evacuate(&mut self, Address(old): Address) -> Address {
        match self.spare[old as usize] {
            Cell::Moved(new) => new,
            cell => {
                let new = self.allocate(cell);
                self.spare[old as usize] = Cell::Moved(new);
                new
            }
        }
    }
}

impl Index<Address> for Heap {
    type Output = Cell;

    #[inline]
    fn index(&self, address: Address) -> &Cell {
        &self.cells[address.0 as usize]
    }
}

impl IndexMut<Address> for Heap {
    #[inline]
    fn index_mut(&mut self, address: Address) -> &mut Cell {
        &mut self.cells[address.0 as usize]
    }
}
