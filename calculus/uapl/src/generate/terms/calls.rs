//! Calls, of the program's functions and of the predefined ones, and cartesian pairs.

use kit::Name;
use properties::Choices;
use smallvec::{SmallVec, smallvec};

use super::{Builder, Built, Descent, Goal, projection};
use crate::generate::Plan;
use crate::generate::usage::Usage;
use crate::syntax::{Callee, Form, Term};
use crate::types::{Product, Type};
use crate::typing::Aspect::{self, Destroyed, Read, Shared};

impl<'a> Builder<'a> {
    pub(super) fn construct(&mut self, c: &mut Choices, goal: Goal) -> Option<Built> {
        let Goal { ty, rights, size } = goal;
        let pair = match ty {
            Type::Pair(pair) => pair,
            _ => {
                let wanted = [(ty.element()?, Shared), (ty, Shared), (&Type::Diamond, Destroyed)];
                return self.apply(c, Callee::Cons, &wanted, None, rights, size);
            }
        };
        let [a, b] = &pair.parts;
        if pair.product == Product::Tensor {
            return self.apply(c, Callee::Tensor, &[(a, Shared), (b, Shared)], None, rights, size);
        }
        let sizes = c.split(size);
        let (left, first) = self.term(c, a, rights, sizes.0)?;
        let (right, second) = self.term(c, b, rights.beside(first), sizes.1)?;
        Some((Form::Pair(left, right).into(), first | second))
    }

    /// The functions that give `ty`. A call that may be recursive comes with a smaller list.
    pub(super) fn callees(
        &self,
        ty: &Type,
        rights: Usage,
    ) -> impl Iterator<Item = (&'a Plan, Option<usize>)> + Clone {
        let giving = self.plans.iter().enumerate().filter(move |(_, plan)| plan.result == *ty);
        giving.filter_map(move |(place, plan)| {
            if place < self.current {
                return Some((plan, None));
            }
            let first = &plan.parameters.first()?.ty;
            let mut lists =
                self.usable(rights.for_result(Shared), plan.aspects[0], |of| of == first);
            Some((plan, Some(lists.find(|&x| self.scope[x].descent == Descent::Smaller)?)))
        })
    }

    pub(super) fn call(&mut self, c: &mut Choices, goal: Goal) -> Option<Built> {
        let Goal { ty, rights, size } = goal;
        let (plan, smaller) = c.pick_from(self.callees(ty, rights))?;
        let types = plan.parameters.iter().map(|parameter| &parameter.ty);
        let wanted: SmallVec<[_; 4]> = types.zip(plan.aspects.iter().copied()).collect();
        self.apply(c, Callee::Defined(plan.name), &wanted, smaller, rights, size)
    }

    pub(super) fn project(&mut self, c: &mut Choices, goal: Goal) -> Option<Built> {
        let Goal { ty, rights, size } = goal;
        let pair = match self.variable(c, rights, Shared, |of| projection(of, ty).is_some()) {
            Some(place) => self.scope[place].ty.clone(),
            None => {
                let (ty, other) = (ty.clone(), self.some_type(c, rights)?);
                let (left, right) = if c.flip() { (other, ty) } else { (ty, other) };
                Type::pair(Product::Cartesian, left, right)
            }
        };
        let both = pair.parts(Product::Cartesian)?.iter().all(|part| part == ty);
        let callee = if both && c.flip() { Callee::Snd } else { projection(&pair, ty)? };
        self.apply(c, callee, &[(&pair, Shared)], None, rights, size)
    }

    /// A call. Variables are picked first, so that the other arguments leave them alone.
    fn apply(
        &mut self,
        c: &mut Choices,
        callee: Callee<Name>,
        wanted: &[(&Type, Aspect)],
        mut first: Option<usize>,
        mut rights: Usage,
        mut size: usize,
    ) -> Option<Built> {
        let mut arguments: SmallVec<[Option<Term>; 4]> = smallvec![None; wanted.len()];
        let mut uses = Usage::default();
        for (argument, &(ty, aspect)) in arguments.iter_mut().zip(wanted) {
            let bare = *ty == Type::Diamond || size <= wanted.len() || c.chance(1, 3);
            let picked = || bare.then(|| self.variable(c, rights, aspect, |of| of == ty))?;
            if let Some(place) = first.take().or_else(picked) {
                *argument = Some(Term::var(self.scope[place].name));
                (uses, rights) = (uses | Usage::of(place, aspect), rights.reserving(place));
                size = size.saturating_sub(1);
            }
        }
        let mut missing = arguments.iter().filter(|argument| argument.is_none()).count();
        for (argument, &(ty, aspect)) in arguments.iter_mut().zip(wanted).filter(|a| a.0.is_none())
        {
            missing -= 1;
            let share = if missing == 0 { size } else { c.split(size).0 };
            let (mut term, used) = self.term(c, ty, rights.for_result(aspect), share)?;
            if let Form::Var(x) = *term.form() {
                term = self.operand(c, x, ty, aspect, &mut uses, &mut rights);
            } else {
                rights = if aspect == Read { rights.beside(used) } else { rights.after(used) };
            }
            (*argument, uses, size) = (Some(term), uses | used.scaled(aspect), size - share);
        }
        Some((Term::call(callee, arguments.into_iter().flatten()), uses))
    }

    /// A variable as an argument. RAISE does not apply to a bare one, so it may need a copy.
    fn operand(
        &self,
        c: &mut Choices,
        x: Name,
        ty: &Type,
        aspect: Aspect,
        uses: &mut Usage,
        rights: &mut Usage,
    ) -> Term {
        let place = self.scope.iter().rposition(|local| local.name == x).unwrap_or_default();
        if ty.is_heap_free() && !rights.allows(place, aspect) && !c.slip() {
            return Form::Let(x, Term::var(x), Term::var(x)).into();
        }
        (*uses, *rights) = (*uses | Usage::of(place, aspect), rights.reserving(place));
        Term::var(x)
    }
}
