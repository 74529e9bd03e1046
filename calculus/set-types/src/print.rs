//! Printing types as they were built, in the syntax that [`crate::parse`] reads.
//!
//! Recursive types, and large parts that occur more than once, are named in one `where` at the
//! end. So the text of a type that doubles at each level stays short.

use std::cmp::Ordering;
use std::fmt::{self, Formatter};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::connective::Connective;
use crate::node::{Shape, System};
use crate::stack::with_room;
use crate::{Atom, Basic, Type};

/// The size from which a repeated part is named.
const NAMED_SIZE: usize = 40;

/// The levels of the grammar, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Union,
    Intersection,
    Difference,
    Operand,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (named, systems, definitions) = Default::default();
        let mut printer =
            Printer { f, repeated: repeated_parts(self), named, systems, definitions, offset: 0 };
        printer.ty(self, Level::Arrow)?;
        printer.definitions()
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}

/// The large closed parts that are reached by more than one path.
fn repeated_parts(root: &Type) -> FxHashSet<&Type> {
    let (mut seen, mut repeated, mut systems) =
        <(FxHashSet<_>, FxHashSet<_>, FxHashSet<_>)>::default();
    let mut pending: Vec<_> = (root.size() >= NAMED_SIZE).then_some(root).into_iter().collect();
    while let Some(next) = pending.pop() {
        match next.shape() {
            _ if next.size() < NAMED_SIZE => {}
            Shape::Not(inner) => pending.push(inner),
            Shape::Rec(system, _) if systems.insert(system) => pending.extend(&*system.bodies),
            Shape::Rec(..) => {}
            shape if seen.insert(next) => pending.extend(shape.parts()),
            _ if next.summary().open => {}
            _ => drop(repeated.insert(next)),
        }
    }
    repeated
}

struct Printer<'t, 'f, 'o> {
    f: &'f mut Formatter<'o>,
    repeated: FxHashSet<&'t Type>,
    named: FxHashMap<&'t Type, usize>,
    /// The number of the first name of each system met.
    systems: FxHashMap<&'t System, usize>,
    /// For each name, its body and the `offset` for that body.
    definitions: Vec<(&'t Type, usize)>,
    /// The number of the first name of the system being printed.
    offset: usize,
}

impl<'t> Printer<'t, '_, '_> {
    fn definitions(&mut self) -> fmt::Result {
        let mut number = 0;
        while let Some(&(body, offset)) = self.definitions.get(number) {
            self.offset = offset;
            self.f.write_str(if number == 0 { " where " } else { " and " })?;
            self.name(number)?;
            self.f.write_str(" = ")?;
            self.unnamed(body, Level::Arrow)?;
            number += 1;
        }
        Ok(())
    }

    fn name(&mut self, number: usize) -> fmt::Result {
        match ["X", "Y", "Z"].get(number) {
            Some(letter) => self.f.write_str(letter),
            None => write!(self.f, "X{}", number - 2),
        }
    }

    fn ty(&mut self, ty: &'t Type, level: Level) -> fmt::Result {
        if !self.repeated.contains(ty) {
            return with_room(|| self.unnamed(ty, level));
        }
        let number = *self.named.entry(ty).or_insert_with(|| {
            self.definitions.push((ty, 0));
            self.definitions.len() - 1
        });
        self.name(number)
    }

    fn unnamed(&mut self, ty: &'t Type, level: Level) -> fmt::Result {
        match ty.shape() {
            Shape::Var(var) => write!(self.f, "{var}"),
            Shape::Basic(basic) => self.basic(basic, level),
            Shape::Pair(left, right) => self.grouped(true, |printer| {
                printer.ty(left, Level::Arrow)?;
                printer.f.write_str(", ")?;
                printer.ty(right, Level::Arrow)
            }),
            Shape::List(element) => {
                self.f.write_str("[")?;
                self.ty(element, Level::Arrow)?;
                self.f.write_str("]")
            }
            Shape::Arrow(domain, codomain) => self.grouped(level > Level::Arrow, |printer| {
                printer.ty(domain, Level::Union)?;
                printer.f.write_str(" -> ")?;
                printer.ty(codomain, Level::Arrow)
            }),
            Shape::Rec(system, index) => {
                let offset = *self.systems.entry(system).or_insert_with(|| {
                    let offset = self.definitions.len();
                    self.definitions.extend(system.bodies.iter().map(|body| (body, offset)));
                    offset
                });
                self.name(offset + index)
            }
            Shape::Unknown(index) => self.name(self.offset + index),
            Shape::Join(Connective::Or, members) => self.grouped(level > Level::Union, |printer| {
                printer.separated(in_reading_order(members), " | ", Level::Union)
            }),
            Shape::Join(Connective::And, members) => {
                self.grouped(level > Level::Intersection, |printer| printer.intersection(members))
            }
            Shape::Not(inner) => {
                self.f.write_str("~")?;
                self.ty(inner, Level::Operand)
            }
        }
    }

    /// Writes `a & b \ c \ d`, or `~c \ d` if every member is negative.
    fn intersection(&mut self, members: &'t [Type]) -> fmt::Result {
        let (mut negative, mut positive): (Vec<_>, Vec<_>) =
            in_reading_order(members).into_iter().partition(|member| is_negative(member));
        if positive.is_empty() {
            positive.push(negative.remove(0));
        }
        self.separated(positive, " & ", Level::Difference)?;
        negative.into_iter().try_for_each(|member| {
            self.f.write_str(" \\ ")?;
            match member.shape() {
                Shape::Basic(basic) => self.basic(&basic.complement(), Level::Operand),
                shape => shape.parts().try_for_each(|inner| self.ty(inner, Level::Operand)),
            }
        })
    }

    fn separated(&mut self, members: Vec<&'t Type>, separator: &str, level: Level) -> fmt::Result {
        members.into_iter().enumerate().try_for_each(|(place, member)| {
            self.f.write_str(if place == 0 { "" } else { separator })?;
            self.ty(member, level)
        })
    }

    fn basic(&mut self, basic: &Basic, level: Level) -> fmt::Result {
        // The set of all atoms has no name, so such a type is written by what it lacks.
        let negated = basic.atoms().is_cofinite();
        let pieces = if negated { pieces(&basic.complement()) } else { pieces(basic) };
        if pieces.is_empty() {
            return self.f.write_str(if negated { "any" } else { "empty" });
        }
        self.f.write_str(if negated { "~" } else { "" })?;
        let level = if negated { Level::Operand } else { level };
        let (several, inner) = if pieces.len() > 1 { (true, Level::Union) } else { (false, level) };
        self.grouped(several && level > Level::Union, |printer| {
            pieces.iter().enumerate().try_for_each(|(place, (text, own))| {
                printer.f.write_str(if place == 0 { "" } else { " | " })?;
                printer.grouped(inner > *own, |printer| printer.f.write_str(text))
            })
        })
    }

    fn grouped(
        &mut self,
        needed: bool,
        write: impl FnOnce(&mut Self) -> fmt::Result,
    ) -> fmt::Result {
        self.f.write_str(if needed { "(" } else { "" })?;
        write(self)?;
        self.f.write_str(if needed { ")" } else { "" })
    }
}

fn is_negative(member: &Type) -> bool {
    match member.shape() {
        Shape::Basic(basic) => basic.atoms().is_cofinite(),
        shape => matches!(shape, Shape::Not(_)),
    }
}

/// The members of a union that is equal to a basic type with finitely many atoms.
fn pieces(basic: &Basic) -> Vec<(String, Level)> {
    let operand = |text: &str| (text.to_owned(), Level::Operand);
    let mut pieces = integers(basic);
    let has_bool = basic.atoms().has(Atom::TRUE) && basic.atoms().has(Atom::FALSE);
    pieces.extend(has_bool.then(|| operand("bool")));
    let atoms = basic.atoms().listed().iter();
    let atoms = atoms.filter(|atom| !(has_bool && [Atom::TRUE, Atom::FALSE].contains(atom)));
    pieces.extend(atoms.map(|atom| operand(atom.name())));
    pieces.extend(basic.has_pairs().then(|| operand("(any, any)")));
    pieces.extend(basic.has_functions().then(|| ("empty -> any".to_owned(), Level::Arrow)));
    pieces
}

fn integers(basic: &Basic) -> Vec<(String, Level)> {
    let intervals: Vec<_> = basic.ints().intervals().collect();
    let fits = |bound: Option<i128>| bound.is_none_or(|n| i64::try_from(n).is_ok());
    let piece = |bounds: (Option<i128>, Option<i128>)| match bounds {
        // A bound just past 64 bits cannot be written, but the one next to it can.
        (Some(low), _) if !fits(Some(low)) => {
            (format!("int \\ {}", interval(None, Some(low - 1))), Level::Difference)
        }
        (_, Some(high)) if !fits(Some(high)) => {
            (format!("int \\ {}", interval(Some(high + 1), None)), Level::Difference)
        }
        (low, high) => (interval(low, high), Level::Operand),
    };
    if let [(None, Some(below)), (Some(above), None)] = intervals[..] {
        return vec![(
            format!("int \\ {}", interval(Some(below + 1), Some(above - 1))),
            Level::Difference,
        )];
    }
    intervals.into_iter().map(piece).collect()
}

fn interval(low: Option<i128>, high: Option<i128>) -> String {
    match (low, high) {
        (None, None) => "int".to_owned(),
        (Some(low), None) => format!("({low}..)"),
        (None, Some(high)) => format!("(..{high})"),
        (Some(low), Some(high)) if low == high => low.to_string(),
        (Some(low), Some(high)) => format!("({low}..{high})"),
    }
}

/// Members are stored by size and hash. People expect `'a` before `'b`, and `1 -> …` before `2 -> …`.
fn in_reading_order(members: &[Type]) -> Vec<&Type> {
    let mut sorted: Vec<&Type> = members.iter().collect();
    sorted.sort_by(|s, t| reading_order(s, t));
    sorted
}

fn reading_order(s: &Type, t: &Type) -> Ordering {
    let (left, right) = (s.shape(), t.shape());
    if s == t || std::mem::discriminant(left) != std::mem::discriminant(right) {
        return left.cmp(right);
    }
    if let (Shape::Join(own, _), Shape::Join(other, _)) = (left, right)
        && own != other
    {
        return own.cmp(other);
    }
    let first_difference = left.parts().zip(right.parts()).find(|(s, t)| s != t);
    first_difference.map_or_else(|| left.cmp(right), |(s, t)| with_room(|| reading_order(s, t)))
}
