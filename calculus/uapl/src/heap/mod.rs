//! The values and heaps of section 3.1.

mod contract;
mod load;
mod region;
mod represent;

use std::fmt::Display;
use std::rc::Rc;

use kit::print::{joined, with};
use kit::{Diagnostic, Name, limits};

pub(crate) use self::contract::{Contract, Outcome};
pub(crate) use self::load::Start;
pub(crate) use self::region::{Extent, Region};
pub(crate) use self::represent::Misfit;
use crate::print::boolean;

/// `ℓ`
pub(crate) type Location = usize;

/// `v ::= ℓ | tt | ff | (v₁, v₂) | nil`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Location(Location),
    Bool(bool),
    /// With its size as a tree, which sharing hides.
    Pair(Rc<[Value; 2]>, u32),
    Nil,
}

/// `h ::= {hd = v₁, tl = v₂}`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub hd: Value,
    pub tl: Value,
}

/// `σ`
#[derive(Clone, Debug)]
pub(crate) struct Heap {
    pub cells: Vec<Cell>,
    /// The labels of the first cells. The others are numbered.
    labels: Rc<[Name]>,
    /// Greater than any label that is a number.
    first_number: u128,
}

impl Value {
    #[inline]
    pub(crate) fn pair(left: Value, right: Value) -> Result<Value, Diagnostic> {
        let size = 1 + left.size() + right.size();
        limits::nodes(size as usize)?;
        Ok(Value::Pair(Rc::new([left, right]), size))
    }

    fn size(&self) -> u32 {
        if let Value::Pair(_, size) = self { *size } else { 1 }
    }

    /// Shows `visit` the locations in the value itself.
    pub(crate) fn locations(&self, visit: &mut impl FnMut(Location)) {
        match self {
            Value::Location(location) => visit(*location),
            Value::Pair(parts, _) => parts.iter().for_each(|part| part.locations(visit)),
            Value::Bool(_) | Value::Nil => {}
        }
    }
}

impl Cell {
    /// What the cell of a fresh diamond holds.
    pub(crate) const BLANK: Cell = Cell { hd: Value::Bool(false), tl: Value::Bool(false) };
}

impl Heap {
    /// A heap with one blank cell for each label.
    fn labelled(labels: Rc<[Name]>) -> Heap {
        let numbers = labels.iter().filter_map(|label| label.as_str()[1..].parse::<u64>().ok());
        let first_number = numbers.max().map_or(0, u128::from) + 1;
        Heap { cells: vec![Cell::BLANK; labels.len()], labels, first_number }
    }

    pub(crate) fn allocate(&mut self, cell: Cell) -> Location {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    /// The locations of `self` whose cells are not the same in `later`.
    pub(crate) fn changed_in(&self, later: &Heap) -> impl Iterator<Item = Location> {
        (0..self.cells.len()).filter(|&at| later.cells.get(at) != Some(&self.cells[at]))
    }

    pub(crate) fn label(&self, location: Location) -> impl Display {
        with(move |f| match self.labels.get(location) {
            Some(label) => label.fmt(f),
            None => write!(f, "#{}", self.first_number + (location - self.labels.len()) as u128),
        })
    }

    pub(crate) fn value<'a>(&'a self, value: &'a Value) -> Box<dyn Display + 'a> {
        Box::new(with(move |f| match value {
            Value::Location(location) => self.label(*location).fmt(f),
            Value::Bool(truth) => f.write_str(boolean(*truth)),
            Value::Pair(pair, _) => {
                write!(f, "({}, {})", self.value(&pair[0]), self.value(&pair[1]))
            }
            Value::Nil => f.write_str("[]"),
        }))
    }

    pub(crate) fn cell(&self, location: Location) -> impl Display {
        let Cell { hd, tl } = &self.cells[location];
        let (label, hd, tl) = (self.label(location), self.value(hd), self.value(tl));
        with(move |f| write!(f, "{label} = {{hd = {hd}, tl = {tl}}}"))
    }
}

/// As after `where` in a `run` line.
impl Display for Heap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.cells.len() {
            0 => f.write_str("no cells"),
            count => joined((0..count).map(|location| self.cell(location)), ", ").fmt(f),
        }
    }
}
