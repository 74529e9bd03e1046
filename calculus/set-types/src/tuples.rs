//! Carving wide tuples, with all their components in view at once.
//!
//! [`crate::carve`] settles the head of a tuple before it looks at the tail, so it is slow to see
//! that two distant components clash. Here nested pairs are laid out as columns, and a hole becomes
//! a clause: "some column lies outside my cell". The Davis-Putnam-Logemann-Loveland procedure then
//! looks for a tuple that escapes every hole.

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use crate::carve::Rectangle;
use crate::connective::Connective;
use crate::emptiness::Search;
use crate::node::Shape;
use crate::{Answer, Type};

/// The steps charged for a cell. They bound the memory of a table.
const CELL_STEPS: usize = 4;

/// What is left when the holes are carved out.
pub(crate) enum Remainder {
    Nothing,
    /// At least this, which meets no hole.
    Part(Rectangle),
    /// The sides are no tuples, or the time for this method is up.
    Unknown,
}

/// The cells of a hole that may not yet span their columns, each with the number of its column.
type Hole<'a> = SmallVec<[(usize, &'a Type); 4]>;

#[derive(Clone)]
struct Table<'a> {
    /// The first two are the sides of the rectangle.
    columns: Vec<Type>,
    holes: Vec<Hole<'a>>,
}

/// For each column that was taken apart, in order, its number and that of its left half. The right
/// half is the next column.
type Layout = Vec<(usize, usize)>;

impl Search {
    /// Carves the holes out of a rectangle whose sides are nested pairs.
    pub(crate) fn carve_tuples(
        &mut self,
        rectangle: &Rectangle,
        holes: &[Rectangle],
    ) -> Answer<Remainder> {
        let Some((table, layout)) = self.tabulate(rectangle, holes)? else {
            return Ok(Remainder::Unknown);
        };
        let changed = vec![true; table.columns.len()];
        self.escape(table, changed, &layout)
    }

    /// Types whose intersection is `ty`. If there is time, each constrains one component of a
    /// tuple, so that it can be settled by the few overloads that speak of that component.
    pub(crate) fn factors(&mut self, ty: &Type) -> Answer<SmallVec<[Type; 1]>> {
        let Some([left, right]) = pair_sides(ty).filter(|_| self.has_time_for_tuples()) else {
            return Ok(smallvec![ty.clone()]);
        };
        let (lefts, rights) = self.nested(|it| Ok((it.factors(left)?, it.factors(right)?)))?;
        self.spend(6 * CELL_STEPS * (lefts.len() + rights.len()))?;
        let any = Type::any();
        let lefts = lefts.iter().map(|left| Type::pair(left, &any));
        Ok(lefts.chain(rights.iter().map(|right| Type::pair(&any, right))).collect())
    }

    fn tabulate<'a>(
        &mut self,
        rectangle: &Rectangle,
        holes: &'a [Rectangle],
    ) -> Answer<Option<(Table<'a>, Layout)>> {
        let (mut columns, mut layout) = (rectangle.to_vec(), Layout::new());
        // For each column, the cells that holes have in it, each with the number of its hole.
        let side = |side: usize| holes.iter().map(|hole| &hole[side]).enumerate().collect();
        let mut cells: Vec<Vec<(usize, &Type)>> = vec![side(0), side(1)];
        let mut rows = vec![Some(Hole::new()); holes.len()];
        let mut column = 0;
        while let Some(mut own) = cells.get_mut(column).map(std::mem::take) {
            self.spend(CELL_STEPS * (1 + own.len()))?;
            if !self.has_time_for_tuples() {
                return Ok(None);
            }
            let kinds = columns[column].summary().may;
            own.retain(|&(hole, cell)| {
                rows[hole].take_if(|_| !cell.summary().may.meets(kinds));
                rows[hole].is_some() && !cell.summary().must.includes(kinds)
            });
            let halves = |side: usize| -> Option<Vec<_>> {
                own.iter().map(|&(hole, cell)| Some((hole, pair_sides(cell)?[side]))).collect()
            };
            if let Some((left, right)) = halves(0).zip(halves(1)).filter(|_| !own.is_empty())
                && let Some(sides) = self.as_rectangle(&columns[column])?
            {
                layout.push((column, columns.len()));
                columns[column] = Type::any();
                columns.extend(sides);
                cells.extend([left, right]);
            } else {
                for (hole, cell) in own {
                    rows[hole].iter_mut().for_each(|row| row.push((column, cell)));
                }
            }
            column += 1;
        }
        let table = Table { columns, holes: rows.into_iter().flatten().collect() };
        Ok((!layout.is_empty()).then_some((table, layout)))
    }

    /// The sides of a pair type, or of an intersection of pair types.
    fn as_rectangle(&mut self, ty: &Type) -> Answer<Option<Rectangle>> {
        let pairs: Option<Vec<_>> = match ty.shape() {
            Shape::Join(Connective::And, members) => members.iter().map(pair_sides).collect(),
            Shape::Basic(_) => (*ty == Type::any_pair()).then(Vec::new),
            _ => pair_sides(ty).map(|sides| vec![sides]),
        };
        let Some(pairs) = pairs else { return Ok(None) };
        let mut side =
            |side: usize| self.join(Connective::And, pairs.iter().map(|sides| sides[side].clone()));
        Ok(Some([side(0)?, side(1)?]))
    }

    /// Looks for tuples in no hole, given which columns the holes have not been compared with.
    fn escape(
        &mut self,
        mut table: Table,
        mut changed: Vec<bool>,
        layout: &Layout,
    ) -> Answer<Remainder> {
        while self.has_time_for_tuples() {
            for column in changed.iter().positions(|&changed| changed) {
                if !self.inhabited(&table.columns[column])? {
                    return Ok(Remainder::Nothing);
                }
            }
            let Some(forced) = self.force(&mut table, &changed)? else {
                return Ok(Remainder::Nothing);
            };
            changed = forced;
            if changed.contains(&true) {
                continue;
            }
            let Some((hole, place)) = table.busiest_cell() else {
                self.spend(6 * CELL_STEPS * layout.len())?;
                return Ok(Remainder::Part(fold(table.columns, layout)));
            };
            let (column, cell) = table.holes[hole].remove(place);
            changed[column] = true;
            self.spend(CELL_STEPS * table.holes.len() + table.columns.len())?;
            let mut outside = table.clone();
            outside.holes.remove(hole);
            outside.columns[column] = self.minus(&table.columns[column], cell)?;
            match self.nested(|search| search.escape(outside, changed.clone(), layout))? {
                Remainder::Nothing => {}
                other => return Ok(other),
            }
            table.columns[column] = self.and(&table.columns[column], cell)?;
        }
        Ok(Remainder::Unknown)
    }

    /// Drops the holes that miss a changed column and the cells that span one, and cuts out each
    /// cell that is the last of its hole. Says which columns shrank, unless a hole spans them all.
    fn force(&mut self, table: &mut Table, changed: &[bool]) -> Answer<Option<Vec<bool>>> {
        let mut shrank = vec![false; changed.len()];
        self.spend(changed.len() / 8)?;
        'holes: for hole in std::mem::take(&mut table.holes) {
            self.spend(1 + hole.len() / 2)?;
            let mut open = Hole::new();
            for (column, cell) in hole {
                let values = &table.columns[column];
                if changed[column] && self.plainly_disjoint(values, cell)? {
                    continue 'holes;
                }
                if !(changed[column] && self.plainly_within(values, cell)?) {
                    open.push((column, cell));
                }
            }
            match open[..] {
                [] => return Ok(None),
                [(column, cell)] => {
                    table.columns[column] = self.minus(&table.columns[column], cell)?;
                    shrank[column] = true;
                }
                _ => table.holes.push(open),
            }
        }
        Ok(Some(shrank))
    }
}

impl Table<'_> {
    /// A hole and a place in it, on the column that has most cells in nearly decided holes.
    fn busiest_cell(&self) -> Option<(usize, usize)> {
        let mut weights = vec![0_u64; self.columns.len()];
        for hole in &self.holes {
            for &(column, _) in hole {
                weights[column] += 1 << (2 * 16_usize.saturating_sub(hole.len()));
            }
        }
        let busiest = weights.iter().position_max()?;
        let places = self.holes.iter().enumerate().filter_map(|(number, hole)| {
            Some((number, hole.iter().position(|&(column, _)| column == busiest)?))
        });
        places.min_by_key(|&(number, _)| self.holes[number].len())
    }
}

fn pair_sides(ty: &Type) -> Option<[&Type; 2]> {
    match ty.shape() {
        Shape::Pair(left, right) => Some([left, right]),
        _ => None,
    }
}

/// Puts the columns together again.
fn fold(mut columns: Vec<Type>, layout: &Layout) -> Rectangle {
    for &(whole, left) in layout.iter().rev() {
        columns[whole] = Type::pair(&columns[left], &columns[left + 1]);
    }
    [columns[0].clone(), columns[1].clone()]
}
