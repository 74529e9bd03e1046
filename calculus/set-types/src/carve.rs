//! What is left of a rectangle when others are carved out of it.
//!
//! One law does it all: `(l, r) \ (a, b) = (l \ a, r) | (l & a, r \ b)`, or its mirror image. It
//! doubles the work, so it is kept for last: a hole that misses the rectangle is dropped, and one
//! that spans a whole side only trims the other.

use std::iter::once;

use crate::connective::Connective;
use crate::emptiness::Search;
use crate::node::Members;
use crate::tableau::Branch;
use crate::tuples::Remainder;
use crate::{Answer, Type};

/// The pairs with a component in each of two types.
pub(crate) type Rectangle = [Type; 2];

/// What is wanted of the non-empty rectangles that are left.
pub(crate) enum Harvest {
    First(Option<Rectangle>),
    All(Vec<Rectangle>),
    /// Enough of them to cover the projection on this side. The other side means nothing.
    Covering(usize, Vec<Rectangle>),
}

impl Harvest {
    pub(crate) fn is_complete(&self) -> bool {
        matches!(self, Harvest::First(Some(_)))
    }

    pub(crate) fn into_rectangles(self) -> impl Iterator<Item = Rectangle> {
        let (first, all) = match self {
            Harvest::First(first) => (first, Vec::new()),
            Harvest::All(all) | Harvest::Covering(_, all) => (None, all),
        };
        first.into_iter().chain(all)
    }

    fn add(&mut self, rectangle: Rectangle) {
        match self {
            Harvest::First(first) => *first = Some(rectangle),
            Harvest::All(all) | Harvest::Covering(_, all) => all.push(rectangle),
        }
    }
}

impl Search {
    /// Carves the negated pairs of a clause out of the intersection of its positive ones.
    pub(crate) fn carve_pairs(&mut self, clause: &Branch, harvest: &mut Harvest) -> Answer<()> {
        let left = self.join(Connective::And, clause.sides(true).map(|(left, _)| left.clone()))?;
        let right =
            self.join(Connective::And, clause.sides(true).map(|(_, right)| right.clone()))?;
        let holes: Vec<_> = clause.sides(false).map(|(a, b)| [a.clone(), b.clone()]).collect();
        self.carve([left, right], &holes, harvest)
    }

    pub(crate) fn carve(
        &mut self,
        rectangle: Rectangle,
        holes: &[Rectangle],
        harvest: &mut Harvest,
    ) -> Answer<()> {
        if matches!(harvest, Harvest::First(_)) && holes.len() > 2 && self.has_time_for_tuples() {
            match self.carve_tuples(&rectangle, holes)? {
                Remainder::Nothing => return Ok(()),
                Remainder::Part(part) if self.is_wanted(&part, harvest)? => {
                    harvest.add(part);
                    return Ok(());
                }
                Remainder::Part(_) | Remainder::Unknown => {}
            }
        }
        self.split(rectangle, holes.iter().rev().collect(), harvest)
    }

    fn split(
        &mut self,
        mut rectangle: Rectangle,
        mut holes: Vec<&Rectangle>,
        harvest: &mut Harvest,
    ) -> Answer<()> {
        loop {
            while self.trim(&mut rectangle, &mut holes)? {}
            if !self.is_wanted(&rectangle, harvest)? {
                return Ok(());
            }
            if self.keeps_wanted_side(&rectangle, &holes, harvest)? {
                holes.clear();
            }
            let Some(hole) = holes.pop() else {
                harvest.add(rectangle);
                return Ok(());
            };
            let side = self.side_to_split(hole, &holes)?;
            let inside = self.and(&rectangle[side], &hole[side])?;
            // Skipping a hole would be wrong if `inside` were only assumed empty. But assumptions
            // are open only under a search for the first rectangle, which does better not to ask.
            if !matches!(harvest, Harvest::First(_)) && !self.inhabited(&inside)? {
                continue;
            }
            let mut outside = rectangle.clone();
            outside[side] = self.minus(&rectangle[side], &hole[side])?;
            if self.inhabited(&outside[side])? {
                self.nested(|search| search.split(outside, holes.clone(), harvest))?;
                if harvest.is_complete() {
                    return Ok(());
                }
                rectangle[side] = inside;
            }
            rectangle[1 - side] = self.minus(&rectangle[1 - side], &hole[1 - side])?;
        }
    }

    /// Disposes of the holes that plainly need no split. Says whether the rectangle shrank.
    fn trim(&mut self, rectangle: &mut Rectangle, holes: &mut Vec<&Rectangle>) -> Answer<bool> {
        let mut cuts = [Members::new(), Members::new()];
        let mut kept = 0;
        for place in 0..holes.len() {
            let ([left, right], [a, b]) = (&*rectangle, holes[place]);
            if self.plainly_disjoint(left, a)? || self.plainly_disjoint(right, b)? {
                continue;
            }
            if self.plainly_within(left, a)? {
                cuts[1].push(b.negate());
            } else if self.plainly_within(right, b)? {
                cuts[0].push(a.negate());
            } else {
                holes[kept] = holes[place];
                kept += 1;
            }
        }
        holes.truncate(kept);
        let mut shrank = false;
        for (side, cuts) in rectangle.iter_mut().zip(cuts).filter(|(_, cuts)| !cuts.is_empty()) {
            *side = self.join(Connective::And, once(side.clone()).chain(cuts))?;
            shrank = true;
        }
        Ok(shrank)
    }

    fn is_wanted(&mut self, rectangle: &Rectangle, harvest: &Harvest) -> Answer<bool> {
        if let Harvest::Covering(side, found) = harvest {
            for earlier in found {
                if self.plainly_within(&rectangle[*side], &earlier[*side])? {
                    return Ok(false);
                }
            }
        }
        let smaller = usize::from(rectangle[1].size() < rectangle[0].size());
        Ok(self.inhabited(&rectangle[smaller])? && self.inhabited(&rectangle[1 - smaller])?)
    }

    /// Whether one side is all that is wanted, and some value of the other escapes every hole.
    fn keeps_wanted_side(
        &mut self,
        rectangle: &Rectangle,
        holes: &[&Rectangle],
        harvest: &Harvest,
    ) -> Answer<bool> {
        let (Harvest::Covering(side, _), [_, _, ..]) = (harvest, holes) else { return Ok(false) };
        let outside = holes.iter().map(|hole| hole[1 - side].negate());
        let free = self.join(Connective::And, outside.chain([rectangle[1 - side].clone()]))?;
        self.inhabited(&free)
    }

    /// The side on which splitting settles more of the other holes, or else the smaller one.
    /// Splitting on the tail of a tuple, or on the results of overloads, takes exponential time.
    fn side_to_split(&mut self, hole: &Rectangle, others: &[&Rectangle]) -> Answer<usize> {
        let mut settled = [0, 0];
        for other in others.iter().rev().take(8) {
            for side in 0..2 {
                let (own, other) = (&hole[side], &other[side]);
                if self.plainly_disjoint(own, other)? || self.plainly_within(own, other)? {
                    settled[side] += 1;
                }
            }
        }
        Ok(usize::from((settled[1], hole[0].size()) > (settled[0], hole[1].size())))
    }
}
