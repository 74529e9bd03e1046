//! Mutually recursive definitions, in an order in which they can be evaluated.

use properties::Choices;
use smallvec::SmallVec;

use super::Typed;
use super::scope::{self, Access, Generator, Slip};
use super::types::{self, Annotation};
use crate::{Binder, Binding, Equation, Form, Type, Variable};

/// A set of slots of one group. Slots past its width count as one.
pub(super) type Slots = u64;

pub(super) fn slot(index: usize) -> Slots {
    1 << index.min(Slots::BITS as usize - 1)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// A value that is no variable. It may refer forward, and be referred forward to.
    Weak,
    /// It may only be referred forward to.
    Predictable,
    Any,
}

/// What is decided of a definition before any body of its group is built.
pub(super) struct Plan {
    /// Only a definition whose type is known can be referred forward to.
    pub(super) type_: Option<Type>,
    pub(super) shape: Shape,
    /// The imports that would close a strict cycle, once the structure is linked.
    pub(super) barred: Slots,
    /// The imports that would close a weak one.
    pub(super) recursive: Slots,
}

impl Plan {
    pub(super) fn new(type_: Option<Type>, shape: Shape) -> Plan {
        Plan { type_, shape, barred: 0, recursive: 0 }
    }

    pub(super) fn any(c: &mut Choices) -> Plan {
        let (type_, shape) = match c.weighted(&[(6, 0), (2, 1), (2, 2), (3, 3)]) {
            Some(1) => (None, Shape::Weak),
            Some(2) => (Some(types::lazy(c)), Shape::Weak),
            Some(3) => return Plan::of(types::any(c, Annotation::Inhabited), c),
            _ => (None, Shape::Any),
        };
        Plan::new(type_, shape)
    }

    pub(super) fn of(type_: Type, c: &mut Choices) -> Plan {
        let weak = if type_ == Type::Int { 1 } else { 6 };
        let shape = c.weighted(&[(3, Shape::Any), (weak, Shape::Weak), (1, Shape::Predictable)]);
        Plan::new(Some(type_), shape.unwrap_or(Shape::Any))
    }
}

/// An equation, and the slots that may be evaluated before it.
pub(super) type Built = (Equation, Slots);

impl Generator {
    /// `let rec b in e`, where `body` builds `e`.
    pub(super) fn let_rec(
        &mut self,
        c: &mut Choices,
        size: usize,
        body: impl FnOnce(&mut Generator, &mut Choices, usize) -> Option<Typed>,
    ) -> Option<Typed> {
        let rest = c.between(size / 4..=size / 2);
        let shuffled = self.slips(c, Slip::Order);
        let count = c.between(if shuffled { 2..=4 } else { 1..=(1 + (size - rest) / 3).min(4) });
        let mut plans: SmallVec<[Plan; 4]> = (0..count).map(|_| Plan::any(c)).collect();
        // These two slips need a definition that can refer forward, and one for it to refer to.
        if let Some(slip @ (Slip::Path | Slip::Shape)) = self.slip {
            let shape = if slip == Slip::Path { Shape::Weak } else { Shape::Any };
            plans.truncate(1);
            plans.insert(0, Plan::new(None, Shape::Weak));
            plans.push(Plan::new(Some(Type::Int), shape));
        }
        self.scoped(|g| {
            let start = g.bind_group(c, plans.iter().map(|plan| plan.type_.clone()));
            let mut built = g.group(c, start, &plans, true, size - rest)?;
            if shuffled {
                c.shuffle(&mut built);
            }
            let binding: Binding = built.into_iter().map(|(equation, _)| equation).collect();
            g.scope[start..].iter_mut().for_each(|known| known.access = Access::Free);
            let body = body(g, c, rest)?;
            Some(Typed::new(Form::LetRec(binding, body.term), body.type_))
        })
    }

    /// Binds a distinct variable for each type, and gives the index of the first.
    pub(super) fn bind_group(
        &mut self,
        c: &mut Choices,
        types: impl Iterator<Item = Option<Type>>,
    ) -> usize {
        let start = self.scope.len();
        for type_ in types {
            let taken = |x: Variable| self.scope[start..].iter().any(|known| known.variable == x);
            self.bind(scope::variable(c, taken), type_);
        }
        start
    }

    /// The definitions of the group that is bound from `start` on: one for each plan, then imports.
    /// They are `ordered` if they will be evaluated in this order, as a binding's are.
    pub(super) fn group(
        &mut self,
        c: &mut Choices,
        start: usize,
        plans: &[Plan],
        ordered: bool,
        size: usize,
    ) -> Option<SmallVec<[Built; 4]>> {
        let mut built: SmallVec<[Built; 4]> = SmallVec::new();
        let mut uses: SmallVec<[Slots; 8]> = SmallVec::new();
        let mut left = size;
        for (index, plan) in plans.iter().enumerate() {
            // What is not evaluated yet, and whatever refers to that.
            let mut unsettled: Slots = (index..plans.len()).map(slot).fold(0, |a, b| a | b);
            for earlier in (0..index).cycle().take(index * index) {
                unsettled |= if uses[earlier] & unsettled != 0 { slot(earlier) } else { 0 };
            }
            let careless = self.slips(c, Slip::Reference);
            let (weak, earlier) = (plan.shape == Shape::Weak, slot(index) - 1);
            let shapeless = (index + 1..plans.len())
                .filter(|&n| plans[n].shape == Shape::Any && plans[n].type_.is_some());
            let (kind, tempting) = match weak {
                true => (Slip::Shape, shapeless.map(slot).fold(0, |a, b| a | b)),
                false => (Slip::Path, unsettled & earlier),
            };
            let tempted = tempting != 0 && ordered && self.slips(c, kind);
            for (other, known) in self.scope[start..].iter_mut().enumerate() {
                let may_refer = || other < index || plans[other].shape != Shape::Any;
                known.used = false;
                known.access = match slot(other) {
                    _ if careless => Access::Free,
                    bit if tempted && tempting & bit != 0 => Access::Free,
                    _ if tempted => Access::Barred,
                    bit if plan.barred & bit != 0 => Access::Barred,
                    bit if plan.recursive & bit != 0 => Access::Recursive,
                    bit if unsettled & bit == 0 => Access::Free,
                    _ if weak && may_refer() => Access::Recursive,
                    _ => Access::Barred,
                };
            }
            let fair = left / (plans.len() - index);
            let share =
                if index + 1 == plans.len() { left } else { c.between(fair / 2..=fair + fair / 2) };
            let Typed { term, type_ } = self.body(c, plan, share)?;
            left = left.saturating_sub(term.size());
            let group = &mut self.scope[start..];
            let used = group.iter().enumerate().filter(|(_, known)| known.used);
            uses.push(used.fold(0, |all, (other, _)| all | slot(other)));
            group[index].type_ = Some(type_.clone());
            let before =
                if careless { Slots::MAX } else { !(unsettled | plan.barred | plan.recursive) };
            built.push((Equation::new(Binder::new(group[index].variable, type_), term), before));
        }
        Some(built)
    }

    pub(super) fn body(&mut self, c: &mut Choices, plan: &Plan, size: usize) -> Option<Typed> {
        let Some(type_) = &plan.type_ else {
            return Some(if plan.shape == Shape::Any {
                self.any(c, size)
            } else {
                self.any_value(c, size)
            });
        };
        let value = |g: &mut Generator, c: &mut Choices, size| {
            Some(Typed::new(g.value(c, type_, size, &mut SmallVec::new())?, type_.clone()))
        };
        let term = match (plan.shape, type_) {
            (Shape::Any, _) => self.of(c, type_, size),
            (Shape::Weak, _) => return value(self, c, size),
            (Shape::Predictable, Type::Record(_)) => self.introduce(c, type_, size),
            (Shape::Predictable, _) if size < 3 => return value(self, c, size),
            (Shape::Predictable, _) => return self.let_rec(c, size - 1, value),
        };
        Some(Typed::new(term?, type_.clone()))
    }
}
