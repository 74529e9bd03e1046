//! Values: the samples that searches find, and their membership in types.

use std::fmt;
use std::rc::Rc;

use kit::print::joined;
use rustc_hash::FxHashMap;

use crate::connective::Connective;
use crate::emptiness::Search;
use crate::stack::with_room;
use crate::tableau::Branch;
use crate::{Answer, Atom, Clause, Kind, Type, Var, View};

/// The most nodes that are written of a value. Its parts are shared, so it can have far more.
const WRITTEN_NODES: usize = 100_000;

/// A value. It displays as a term of the calculus with set-theoretic types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// An integer.
    Int(i128),
    /// An atom.
    Atom(Atom),
    /// A pair.
    Pair(Rc<Value>, Rc<Value>),
    /// A function with these arrows as its interface. It is in just the arrow types that their
    /// intersection implies, and displays as a function that never returns.
    Function(Vec<(Type, Type)>),
    /// A value taken to lie in these type variables, and in no other. An untagged value lies in
    /// none. The variables display in a comment.
    Tagged(Vec<Var>, Rc<Value>),
}

impl Value {
    /// Whether the value's text says it all: it has no tag, its integers fit in 64 bits, and it is
    /// small enough to be written in full.
    pub fn is_writable(&self) -> bool {
        let mut pending = vec![self];
        for _ in 0..=WRITTEN_NODES {
            match pending.pop() {
                None => return true,
                Some(Value::Tagged(..)) => return false,
                Some(Value::Int(n)) if i64::try_from(*n).is_err() => return false,
                Some(Value::Pair(left, right)) => pending.extend([&**left, &**right]),
                Some(_) => {}
            }
        }
        false
    }

    /// A value of a non-empty clause, given the components if it is a pair.
    pub(crate) fn of_clause(clause: &Branch, components: Option<[Rc<Value>; 2]>) -> Value {
        let Clause { vars, kind } = Clause::of(clause);
        let value = match kind {
            Kind::Ints(ints) => ints.sample().map(Value::Int),
            Kind::Atoms(atoms) => atoms.sample().map(Value::Atom),
            Kind::Pairs(_) => components.map(|[left, right]| Value::Pair(left, right)),
            Kind::Arrows(arrows) => Some(Value::Function(arrows.positive)),
        };
        let value = value.expect("the clause is not empty");
        if vars.positive.is_empty() { value } else { Value::Tagged(vars.positive, Rc::new(value)) }
    }

    fn untagged(&self) -> &Value {
        if let Value::Tagged(_, value) = self { value.untagged() } else { self }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, room: &mut usize) -> fmt::Result {
        let Some(left) = room.checked_sub(1) else { return f.write_str("…") };
        *room = left;
        match self {
            Value::Int(n) => write!(f, "{n}"),
            Value::Atom(atom) => write!(f, "{atom}"),
            Value::Pair(left, right) => {
                f.write_str("(")?;
                with_room(|| left.write(f, room))?;
                f.write_str(", ")?;
                with_room(|| right.write(f, room))?;
                f.write_str(")")
            }
            Value::Function(arrows) if arrows.is_empty() => {
                write!(f, "fun rec f ({}) x => f x", Type::any_function())
            }
            Value::Function(arrows) => {
                let interface = arrows.iter().map(|(a, b)| Type::arrow(a, b));
                write!(f, "fun rec f ({}) x => f x", joined(interface, "; "))
            }
            Value::Tagged(vars, value) => {
                value.write(f, room)?;
                write!(f, " {{- in {} -}}", joined(vars, ", "))
            }
        }
    }
}

/// Frees the parts here, where the stack can be extended.
impl Drop for Value {
    fn drop(&mut self) {
        if let Value::Pair(left, right) = self {
            for part in [left, right] {
                let last = std::mem::replace(part, Rc::new(Value::Int(0)));
                with_room(|| drop(last));
            }
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &mut WRITTEN_NODES.clone())
    }
}

/// The verdicts so far, by the address of the part of the value.
type Memberships = FxHashMap<(*const Value, Type), bool>;

impl Search {
    pub(crate) fn contains(&mut self, ty: &Type, value: &Value) -> Answer<bool> {
        self.member(value, ty, &mut Memberships::default())
    }

    fn member(&mut self, value: &Value, ty: &Type, known: &mut Memberships) -> Answer<bool> {
        self.spend(8)?;
        let key = (std::ptr::from_ref(value), ty.clone());
        if let Some(&verdict) = known.get(&key) {
            return Ok(verdict);
        }
        let verdict = self.nested(|search| search.member_by_cases(value, ty, known))?;
        known.insert(key, verdict);
        Ok(verdict)
    }

    fn member_by_cases(
        &mut self,
        value: &Value,
        ty: &Type,
        known: &mut Memberships,
    ) -> Answer<bool> {
        Ok(match (ty.view(), value.untagged()) {
            (View::Basic(basic), Value::Int(n)) => basic.ints().contains(*n),
            (View::Basic(basic), Value::Atom(atom)) => basic.atoms().has(*atom),
            (View::Basic(basic), Value::Pair(..)) => basic.has_pairs(),
            (View::Basic(basic), _) => basic.has_functions(),
            (View::Var(var), _) => {
                let tags = if let Value::Tagged(vars, _) = value { &vars[..] } else { &[] };
                self.spend(tags.len() / 8)?;
                tags.contains(var)
            }
            (View::Pair(l, r), Value::Pair(left, right)) => {
                self.member(left, l, known)? && self.member(right, r, known)?
            }
            (View::Arrow(..), Value::Function(arrows)) => {
                let arrows = arrows.iter().map(|(a, b)| Type::arrow(a, b));
                let interface = self.join(Connective::And, arrows.chain([Type::any_function()]))?;
                self.is_subtype(&interface, ty)?
            }
            (View::Pair(..) | View::Arrow(..), _) => false,
            (View::Not(inner), _) => !self.member(value, inner, known)?,
            (View::And(members), _) => !self.some_member(value, members, false, known)?,
            (View::Or(members), _) => self.some_member(value, members, true, known)?,
            (View::Recursive(body), _) => self.member(value, &body, known)?,
        })
    }

    fn some_member(
        &mut self,
        value: &Value,
        members: &[Type],
        verdict: bool,
        known: &mut Memberships,
    ) -> Answer<bool> {
        for member in members {
            if self.member(value, member, known)? == verdict {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
