//! Recursive types: solving equations, and unfolding their solutions.

use std::fmt;

use kit::graph::groups;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::connective::Room;
use crate::node::{Shape, System};
use crate::stack::with_room;
use crate::store::{cached, intern};
use crate::{Type, Var};

/// The error for an unknown that depends on itself outside every pair and arrow, as in
/// `X = X | int`. Such equations do not determine a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotContractive {
    /// An unknown on the cycle.
    pub unknown: Var,
}

impl fmt::Display for NotContractive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is defined by itself, outside any pair or arrow", self.unknown)
    }
}

impl std::error::Error for NotContractive {}

impl Type {
    /// The type `x` such that `x = body`.
    ///
    /// ```
    /// use set_types::{Type, Var};
    ///
    /// let x = Var::new("x");
    /// let tree = Type::recursive(&x, &(Type::int() | Type::list(&Type::var(&x))))?;
    /// assert_eq!(tree.to_string(), "X where X = int | [X]");
    /// # Ok::<(), set_types::NotContractive>(())
    /// ```
    pub fn recursive(x: &Var, body: &Type) -> Result<Type, NotContractive> {
        Ok(Type::solve(&[(*x, body.clone())])?.remove(0))
    }

    /// The solutions of equations whose unknowns are type variables, in the same order.
    /// If a variable has several equations, its occurrences stand for the last.
    pub fn solve(equations: &[(Var, Type)]) -> Result<Vec<Type>, NotContractive> {
        let mut numbering = Numbering {
            unknowns: equations.iter().zip(0..).map(|((var, _), index)| (*var, index)).collect(),
            bodies: vec![Type::empty(); equations.len()],
            ..Numbering::default()
        };
        for (index, (_, body)) in equations.iter().enumerate() {
            numbering.bodies[index] = numbering.number(body, 0);
        }
        let bodies = numbering.bodies;
        // Opened systems were contractive, so the least unknown of a cycle is one of the caller's.
        if let Some(index) = first_on_cycle(bodies.len(), &dependencies(&bodies, Reach::Unguarded))
        {
            return Err(NotContractive { unknown: equations[index].0 });
        }
        let mut solutions = solve(&bodies, &mut Room::unbounded());
        solutions.truncate(equations.len());
        Ok(solutions)
    }

    pub(crate) fn unknown(index: usize) -> Type {
        intern(Shape::Unknown(index))
    }

    /// The body of a list or recursive type, with the type itself put in.
    pub(crate) fn unfold(&self) -> Type {
        let unfold = || match self.shape() {
            Shape::List(element) => Type::nil().or(&Type::pair(element, self)),
            Shape::Rec(system, index) => {
                let solution = |other| intern(Shape::Rec(system.clone(), other));
                fill(&system.bodies[*index], &solution, &mut Room::unbounded())
            }
            _ => self.clone(),
        };
        cached(|caches| &mut caches.unfoldings, self.clone(), || (unfold(), 0))
    }
}

/// Replaces variables by numbered unknowns. Systems cannot nest, so the equations of a recursive
/// type that mentions one of the variables join the new ones.
#[derive(Default)]
struct Numbering {
    unknowns: FxHashMap<Var, usize>,
    bodies: Vec<Type>,
    offsets: FxHashMap<System, usize>,
    done: FxHashMap<(Type, usize), Type>,
}

impl Numbering {
    /// `offset` is where the equations of the system around `ty` were put.
    fn number(&mut self, ty: &Type, offset: usize) -> Type {
        if ty.is_ground() && !ty.summary().open {
            return ty.clone();
        }
        if let Some(known) = self.done.get(&(ty.clone(), offset)) {
            return known.clone();
        }
        let numbered = match ty.shape() {
            Shape::Var(var) if self.unknowns.contains_key(var) => Type::unknown(self.unknowns[var]),
            Shape::Unknown(index) => Type::unknown(offset + index),
            Shape::Rec(system, index)
                if ty.vars().iter().any(|v| self.unknowns.contains_key(v)) =>
            {
                Type::unknown(self.open(system) + index)
            }
            _ => ty.map_parts(|part| self.number(part, offset)),
        };
        self.done.insert((ty.clone(), offset), numbered.clone());
        numbered
    }

    fn open(&mut self, system: &System) -> usize {
        if let Some(&offset) = self.offsets.get(system) {
            return offset;
        }
        let offset = self.bodies.len();
        self.offsets.insert(system.clone(), offset);
        self.bodies.extend_from_slice(&system.bodies);
        for (index, body) in system.bodies.iter().enumerate() {
            self.bodies[offset + index] = with_room(|| self.number(body, offset));
        }
        offset
    }
}

/// The solutions of contractive equations, the one for unknown `i` being `bodies[i]`.
///
/// Each set of mutually dependent unknowns becomes a system, which keeps the order of its
/// equations. Printing keeps that order too, so the text parses back to the same system.
/// The solutions mean nothing if the room is spent.
pub(crate) fn solve(bodies: &[Type], room: &mut Room) -> Vec<Type> {
    if let [body] = bodies {
        return vec![solve_one(body)];
    }
    let mut solutions = bodies.to_vec();
    for component in groups((0..bodies.len()).collect(), &dependencies(bodies, Reach::Anywhere)) {
        if component.len() == bodies.len() {
            return tie(bodies);
        }
        // Putting in the earlier solutions can cancel a dependency, so this is solved afresh.
        let renumber = |index| match component.binary_search(&index) {
            Ok(place) => Type::unknown(place),
            Err(_) => solutions[index].clone(),
        };
        let own: Vec<Type> =
            component.iter().map(|&index| fill(&bodies[index], &renumber, room)).collect();
        for (&index, solution) in component.iter().zip(with_room(|| solve(&own, room))) {
            solutions[index] = solution;
        }
    }
    solutions
}

fn solve_one(body: &Type) -> Type {
    if !body.summary().open {
        return body.clone();
    }
    let list = body.shape().parts().find_map(|member| match member.shape() {
        Shape::Pair(head, tail) if !head.summary().open && *tail == Type::unknown(0) => {
            (*body == Type::nil().or(member)).then(|| Type::list(head))
        }
        _ => None,
    });
    list.unwrap_or_else(|| tie(std::slice::from_ref(body)).remove(0))
}

fn tie(bodies: &[Type]) -> Vec<Type> {
    // The store may hold an equal system. Its copy compares with the other solutions at once.
    let first = intern(Shape::Rec(System::new(bodies.into()), 0));
    let Shape::Rec(system, _) = first.shape() else { unreachable!("interning keeps the shape") };
    (0..bodies.len()).map(|index| intern(Shape::Rec(system.clone(), index))).collect()
}

/// The body with each unknown replaced.
fn fill(body: &Type, image: &dyn Fn(usize) -> Type, room: &mut Room) -> Type {
    Filling { image, room, done: FxHashMap::default() }.fill(body)
}

struct Filling<'a> {
    image: &'a dyn Fn(usize) -> Type,
    room: &'a mut Room,
    done: FxHashMap<Type, Type>,
}

impl Filling<'_> {
    fn fill(&mut self, ty: &Type) -> Type {
        match ty.shape() {
            _ if !ty.summary().open => ty.clone(),
            _ if self.room.is_spent() => Type::empty(),
            Shape::Unknown(index) => (self.image)(*index),
            _ if !ty.may_share() => self.fill_parts(ty),
            _ => self.done.get(ty).cloned().unwrap_or_else(|| {
                let filled = self.fill_parts(ty);
                self.done.insert(ty.clone(), filled.clone());
                filled
            }),
        }
    }

    fn fill_parts(&mut self, ty: &Type) -> Type {
        let copies = matches!(ty.shape(), Shape::Join(..) | Shape::Not(_));
        ty.map_parts(|part| {
            let filled = self.fill(part);
            if copies { self.room.take(filled) } else { filled }
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Anywhere,
    /// Outside every pair, list and arrow.
    Unguarded,
}

/// The pairs `(i, j)` such that unknown `j` occurs in body `i`.
fn dependencies(bodies: &[Type], reach: Reach) -> Vec<(usize, usize)> {
    let mut edges = Vec::new();
    for (user, body) in bodies.iter().enumerate() {
        let (mut pending, mut seen) = (vec![body], FxHashSet::default());
        while let Some(next) = pending.pop() {
            match next.shape() {
                _ if !next.summary().open || (next.may_share() && !seen.insert(next)) => {}
                Shape::Unknown(used) => edges.push((user, *used)),
                Shape::Pair(..) | Shape::List(_) | Shape::Arrow(..)
                    if reach == Reach::Unguarded => {}
                shape => pending.extend(shape.parts()),
            }
        }
    }
    edges
}

/// The least of `count` unknowns that lies on a cycle of the edges.
pub(crate) fn first_on_cycle(count: usize, edges: &[(usize, usize)]) -> Option<usize> {
    if edges.is_empty() {
        return None;
    }
    let loops = edges.iter().filter(|(user, used)| user == used).map(|&(user, _)| user);
    let cycles = groups((0..count).collect(), edges).into_iter().filter(|group| group.len() > 1);
    loops.chain(cycles.map(|group| group[0])).min()
}
