//! Random types as plain trees, and two meanings for them that share no code with the library:
//! membership of values, and the textbook decision procedure with no table and no shortcut.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use set_types::{Type, Value};

const ATOMS: [&str; 3] = ["nil", "true", "false"];
pub(crate) const VARS: [&str; 3] = ["a", "b", "a_long_name"];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tree {
    Any,
    Ints(Option<i128>, Option<i128>),
    Atom(&'static str),
    Var(&'static str),
    Name(usize),
    Pair(Box<[Tree; 2]>),
    Arrow(Box<[Tree; 2]>),
    And(Box<[Tree; 2]>),
    Or(Box<[Tree; 2]>),
    Not(Box<Tree>),
}

/// A value with the variables it lies in. A function is a finite graph, where `None` is an error.
pub(crate) struct Element(Vec<String>, Form);

enum Form {
    Int(i128),
    Atom(String),
    Pair(Box<[Element; 2]>),
    Graph(Vec<(Element, Option<Element>)>),
}

/// Mutually recursive definitions, for trees to use.
pub(crate) struct World {
    pub(crate) rng: Rng,
    bodies: Vec<Tree>,
    arrows: bool,
}

impl World {
    pub(crate) fn new(mut rng: Rng) -> World {
        let (count, arrows) = (rng.usize(0..4), rng.bool());
        let mut world = World { rng, bodies: vec![Tree::Any; count], arrows };
        for index in 0..count {
            world.bodies[index] = world.grow(7, index);
        }
        world
    }

    /// Gives one definition another body, if there is a definition.
    pub(crate) fn redefine(&mut self) {
        if let Some(index) = self.rng.choice(0..self.bodies.len()) {
            let (old, extra) = (self.bodies[index].clone(), self.grow(2, index));
            self.bodies[index] =
                if self.rng.bool() { old.minus(&extra) } else { Tree::Or(Box::new([old, extra])) };
        }
    }

    pub(crate) fn tree(&mut self) -> Tree {
        let size = self.rng.usize(1..10);
        self.grow(size, self.bodies.len())
    }

    pub(crate) fn ty(&mut self) -> Type {
        let tree = self.tree();
        self.parse(&tree)
    }

    pub(crate) fn parse(&self, tree: &Tree) -> Type {
        let mut text = tree.to_string();
        for (index, body) in self.bodies.iter().enumerate() {
            text += &format!(" {} N{index} = {body}", if index == 0 { "where" } else { "and" });
        }
        crate::ty(&text)
    }

    /// Only the first `unguarded` names may stand outside a constructor.
    fn grow(&mut self, size: usize, unguarded: usize) -> Tree {
        if size <= 1 {
            return self.leaf(unguarded);
        }
        let (choice, left) = (self.rng.u8(0..10), self.rng.usize(1..size));
        let names = if choice < 4 { self.bodies.len() } else { unguarded };
        let mut two = || Box::new([self.grow(left, names), self.grow(size - left, names)]);
        match choice {
            0..4 => {
                let sides = two();
                if self.arrows && choice < 2 { Tree::Arrow(sides) } else { Tree::Pair(sides) }
            }
            4..7 => Tree::Or(two()),
            7 => Tree::And(two()),
            8 => {
                let [kept, removed] = *two();
                kept.minus(&removed)
            }
            _ => Tree::Not(Box::new(self.grow(size - 1, names))),
        }
    }

    fn leaf(&mut self, names: usize) -> Tree {
        let rng = &mut self.rng;
        match rng.u8(0..12) {
            0..5 if names > 0 => Tree::Name(rng.usize(..names)),
            0 | 5 => Tree::Any,
            1 | 6 | 7 => Tree::Atom(ATOMS[rng.usize(..3)]),
            2 | 8 | 9 => Tree::Var(VARS[rng.usize(..3)]),
            _ => Tree::Ints(rng.bool().then(|| rng.i128(0..2)), rng.bool().then(|| rng.i128(0..3))),
        }
    }

    pub(crate) fn element(&mut self, depth: usize) -> Element {
        let tags = VARS.iter().filter(|_| self.rng.bool()).map(|&var| var.to_owned()).collect();
        let form = match self.rng.u8(0..if depth == 0 { 2 } else { 6 }) {
            0 => Form::Int(self.rng.i128(-1..4)),
            1 => Form::Atom((*ATOMS.get(self.rng.usize(..4)).unwrap_or(&"red")).to_owned()),
            2 => {
                let points = (0..self.rng.u8(0..3)).map(|_| {
                    let output = (self.rng.u8(0..5) > 0).then(|| self.element(depth - 1));
                    (self.element(depth - 1), output)
                });
                Form::Graph(points.collect())
            }
            _ => Form::Pair(Box::new([self.element(depth - 1), self.element(depth - 1)])),
        };
        Element(tags, form)
    }

    pub(crate) fn has(&self, tree: &Tree, element: &Element) -> bool {
        match (tree, &element.1) {
            (Tree::Any, _) => true,
            (Tree::Ints(low, high), &Form::Int(n)) => between(*low, n, *high),
            (Tree::Atom(atom), Form::Atom(other)) => atom == other,
            (Tree::Var(var), _) => element.0.iter().any(|tag| tag == var),
            (Tree::Name(index), _) => self.has(&self.bodies[*index], element),
            (Tree::Pair(sides), Form::Pair(parts)) => {
                (0..2).all(|i| self.has(&sides[i], &parts[i]))
            }
            (Tree::Arrow(sides), Form::Graph(points)) => points.iter().all(|(input, output)| {
                !self.has(&sides[0], input)
                    || output.as_ref().is_some_and(|o| self.has(&sides[1], o))
            }),
            (Tree::And(both), _) => both.iter().all(|tree| self.has(tree, element)),
            (Tree::Or(either), _) => either.iter().any(|tree| self.has(tree, element)),
            (Tree::Not(inner), _) => !self.has(inner, element),
            _ => false,
        }
    }

    /// Whether the tree is empty, or `None` if finding out takes too long.
    pub(crate) fn is_empty(&self, tree: &Tree) -> Option<bool> {
        Textbook { world: self, assumed: vec![], fuel: 3_000 }.empty(vec![(tree, true)])
    }
}

fn between(low: Option<i128>, n: i128, high: Option<i128>) -> bool {
    low.is_none_or(|low| low <= n) && high.is_none_or(|high| n <= high)
}

impl Tree {
    pub(crate) fn minus(&self, other: &Tree) -> Tree {
        Tree::And(Box::new([self.clone(), Tree::Not(Box::new(other.clone()))]))
    }
}

impl Element {
    /// The library's value, unless it holds a function.
    pub(crate) fn of(value: &Value) -> Option<Element> {
        let form = match value {
            Value::Int(n) => Form::Int(*n),
            Value::Atom(atom) => Form::Atom(atom.to_string()),
            Value::Pair(left, right) => {
                Form::Pair(Box::new([Element::of(left)?, Element::of(right)?]))
            }
            Value::Function(_) => return None,
            Value::Tagged(vars, value) => {
                let tags = vars.iter().map(|var| var.name().to_owned()).collect();
                return Some(Element(tags, Element::of(value)?.1));
            }
        };
        Some(Element(vec![], form))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = |bound: &Option<i128>| bound.map_or(String::new(), |n| n.to_string());
        match self {
            Tree::Any => write!(f, "any"),
            Tree::Ints(low, high) => write!(f, "({}..{})", bound(low), bound(high)),
            Tree::Atom(atom) => write!(f, "{atom}"),
            Tree::Var(var) => write!(f, "'{var}"),
            Tree::Name(index) => write!(f, "N{index}"),
            Tree::Pair(two) => write!(f, "({}, {})", two[0], two[1]),
            Tree::Arrow(two) => write!(f, "({} -> {})", two[0], two[1]),
            Tree::And(two) => write!(f, "({} & {})", two[0], two[1]),
            Tree::Or(two) => write!(f, "({} | {})", two[0], two[1]),
            Tree::Not(inner) => write!(f, "~{inner}"),
        }
    }
}

/// An intersection of trees and of their complements.
type Goal<'a> = Vec<(&'a Tree, bool)>;

struct Textbook<'a> {
    world: &'a World,
    assumed: Vec<BTreeSet<(&'a Tree, bool)>>,
    fuel: usize,
}

impl<'a> Textbook<'a> {
    fn empty(&mut self, goal: Goal<'a>) -> Option<bool> {
        let set: BTreeSet<_> = goal.into_iter().collect();
        if self.assumed.contains(&set) {
            return Some(true);
        }
        self.assumed.push(set.clone());
        let empty = self.clauses_empty(set.into_iter().collect(), vec![]);
        self.assumed.pop();
        empty.filter(|_| self.assumed.len() < 50)
    }

    fn clauses_empty(&mut self, mut rest: Goal<'a>, mut clause: Goal<'a>) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.assumed.len() < 50)?;
        while let Some((tree, sign)) = rest.pop() {
            match (tree, sign) {
                (Tree::Name(index), _) => rest.push((&self.world.bodies[*index], sign)),
                (Tree::Not(inner), _) => rest.push((inner, !sign)),
                (Tree::And(two), true) | (Tree::Or(two), false) => {
                    rest.extend(two.iter().map(|tree| (tree, sign)));
                }
                (Tree::And(two) | Tree::Or(two), _) => {
                    let with = |tree| [&rest[..], &[(tree, sign)]].concat();
                    return Some(
                        self.clauses_empty(with(&two[0]), clause.clone())?
                            && self.clauses_empty(with(&two[1]), clause)?,
                    );
                }
                _ => clause.push((tree, sign)),
            }
        }
        self.clause_empty(clause)
    }

    fn clause_empty(&mut self, mut clause: Goal<'a>) -> Option<bool> {
        if clause.iter().any(|&(tree, sign)| clause.contains(&(tree, !sign))) {
            return Some(true);
        }
        clause
            .retain(|&(tree, sign)| !matches!((tree, sign), (Tree::Var(_), _) | (Tree::Any, true)));
        let atoms = ATOMS.iter().chain(&["red"]).map(|&atom| Form::Atom(atom.to_owned()));
        let mut constants = (-1..4).map(Form::Int).chain(atoms).map(|form| Element(vec![], form));
        if constants.any(|c| clause.iter().all(|&(tree, sign)| self.world.has(tree, &c) == sign)) {
            return Some(false);
        }
        if clause.contains(&(&Tree::Any, false)) {
            return Some(true);
        }
        // With no positive member, the clause would have held one of the constants.
        let positives = clause.iter().filter(|literal| literal.1).count();
        let sides = |arrows: bool, wanted: bool| -> Vec<&'a [Tree; 2]> {
            let of_kind = clause.iter().filter_map(|&(tree, sign)| match (tree, arrows) {
                (Tree::Pair(two), false) | (Tree::Arrow(two), true) if sign == wanted => {
                    Some(&**two)
                }
                _ => None,
            });
            of_kind.collect()
        };
        if sides(false, true).len() == positives {
            let side = |i: usize| sides(false, true).iter().map(|two| (&two[i], true)).collect();
            self.covered(side(0), side(1), &sides(false, false), false)
        } else if sides(true, true).len() == positives {
            self.implies_one(&sides(true, true), &sides(true, false))
        } else {
            Some(true)
        }
    }

    fn implies_one(&mut self, arrows: &[&'a [Tree; 2]], negated: &[&'a [Tree; 2]]) -> Option<bool> {
        for [s, t] in negated {
            let outside = arrows.iter().map(|two| (&two[0], false)).chain([(s, true)]).collect();
            if self.empty(outside)?
                && self.covered(vec![(s, true)], vec![(t, false)], arrows, true)?
            {
                return Some(true);
            }
        }
        Some(false)
    }

    /// Whether a side ends up empty, however the holes are shared out between the two sides.
    fn covered(
        &mut self,
        left: Goal<'a>,
        right: Goal<'a>,
        holes: &[&'a [Tree; 2]],
        right_sign: bool,
    ) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1)?;
        let Some(([a, b], rest)) = holes.split_first() else {
            return Some(self.empty(left)? || self.empty(right)?);
        };
        let (less_left, less_right) =
            ([&left[..], &[(a, false)]].concat(), [&right[..], &[(b, right_sign)]].concat());
        Some(
            self.covered(less_left, right, rest, right_sign)?
                && self.covered(left, less_right, rest, right_sign)?,
        )
    }
}
