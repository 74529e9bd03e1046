//! Terms of whatever type comes out.

use kit::Name;
use properties::Choices;
use smallvec::SmallVec;

use super::Typed;
use super::scope::{self, Generator, PASSING, Slip, USING};
use super::types::{self, Annotation};
use crate::{Arithmetic, Binder, Form, Operator, Term, Type};

#[derive(Clone, Copy)]
enum Plan {
    Record,
    Integer,
    Function,
    Redex,
    LetRec,
    Mixin,
    Closed,
    UseVariable,
    UseTerm,
}

impl Generator {
    /// A term of about `size` nodes.
    pub(super) fn any(&mut self, c: &mut Choices, size: usize) -> Typed {
        c.part(|c| self.compound(c, size).unwrap_or_else(|| self.leaf(c, PASSING)))
    }

    fn leaf(&mut self, c: &mut Choices, odds: u32) -> Typed {
        match c.chance(4, 5).then(|| self.pick_warily(c, odds, |_| true)).flatten() {
            Some((term, type_)) => Typed { term, type_ },
            None => Typed::new(integer(c), Type::Int),
        }
    }

    fn compound(&mut self, c: &mut Choices, size: usize) -> Option<Typed> {
        let rest = size.checked_sub(1).filter(|&rest| rest > 0)?;
        let (large, small) = (u32::from(size >= 5), u32::from(size < 16));
        let plan = c.weighted(&[
            (2, Plan::Record),
            (1 + 2 * small, Plan::Integer),
            (small, Plan::Function),
            (large, Plan::Redex),
            (1 + 5 * large, Plan::LetRec),
            (1 + 2 * small, Plan::Mixin),
            (7 * large, Plan::Closed),
            (if self.scope.is_empty() { 0 } else { 2 + 6 * small }, Plan::UseVariable),
            (2 * large, Plan::UseTerm),
        ])?;
        match plan {
            Plan::Record => Some(self.record(c, rest, Generator::any)),
            Plan::Integer => Some(Typed::new(self.of(c, &Type::Int, size)?, Type::Int)),
            Plan::Function => Some(self.function(c, rest)),
            Plan::Redex => self.redex(c, rest, |g, c, size| Some(g.any(c, size))),
            Plan::LetRec => self.let_rec(c, rest, |g, c, size| Some(g.any(c, size))),
            Plan::Mixin => self.mixin(c, size),
            Plan::Closed => {
                let mixin = self.mixin(c, rest - rest / 4)?;
                Some(self.closed(c, mixin, rest / 4))
            }
            Plan::UseVariable => match self.pick_warily(c, USING, |type_| *type_ != Type::Int) {
                Some((term, type_)) => Some(self.used(c, Typed { term, type_ }, rest)),
                None => self.compound(c, size),
            },
            Plan::UseTerm => {
                let operand = self.any(c, rest - rest / 3);
                Some(self.used(c, operand, rest / 3))
            }
        }
    }

    /// A function, a structure or a record of values: a term that depends only weakly.
    pub(super) fn any_value(&mut self, c: &mut Choices, size: usize) -> Typed {
        let field = |g: &mut Generator, c: &mut Choices, size| match size {
            0..=2 => g.leaf(c, 1),
            _ => g.any_value(c, size),
        };
        let rest = size.saturating_sub(1);
        match c.below(4) {
            0 | 1 => self.record(c, rest, field),
            2 => self.function(c, rest),
            _ => self.any_structure(c, size).unwrap_or_else(|| self.function(c, rest)),
        }
    }

    fn record(
        &mut self,
        c: &mut Choices,
        size: usize,
        field: impl Fn(&mut Generator, &mut Choices, usize) -> Typed,
    ) -> Typed {
        let count = c.between(size.min(1)..=size.min(3));
        let (mut terms, mut types) =
            (Vec::with_capacity(count), SmallVec::<[(Name, Type); 3]>::new());
        for _ in 0..count {
            let name = scope::name(c, |x| types.iter().any(|field| field.0 == x));
            let Typed { term, type_ } = field(self, c, size / count);
            terms.push((name, term));
            types.push((name, type_));
        }
        Typed::new(Form::Record(terms), Type::Record(types.into_iter().collect()))
    }

    fn function(&mut self, c: &mut Choices, size: usize) -> Typed {
        let binder = Binder::new(scope::variable(c, |_| false), types::any(c, Annotation::Any));
        let body = self.scoped(|g| {
            g.bind(binder.variable, Some(binder.type_.clone()));
            g.any(c, size)
        });
        let type_ = Type::arrow(binder.type_.clone(), body.type_);
        Typed::new(Form::Function(binder, body.term), type_)
    }

    /// `(fun (x : T) => e) e′`, where `body` builds `e`.
    pub(super) fn redex(
        &mut self,
        c: &mut Choices,
        size: usize,
        body: impl FnOnce(&mut Generator, &mut Choices, usize) -> Option<Typed>,
    ) -> Option<Typed> {
        let (left, right) = c.split(size.saturating_sub(1));
        let argument = self.any(c, left);
        let type_ = if self.slips(c, Slip::Argument) {
            types::any(c, Annotation::Any)
        } else {
            argument.type_
        };
        let binder = Binder::new(scope::variable(c, |_| false), type_);
        let body = self.scoped(|g| {
            g.bind(binder.variable, Some(binder.type_.clone()));
            body(g, c, right)
        })?;
        let function = Form::Function(binder, body.term).into();
        Some(Typed::new(Form::Apply(function, argument.term), body.type_))
    }

    /// Uses the value of `operand`, and then perhaps that of the result, in about `size` more nodes.
    fn used(&mut self, c: &mut Choices, operand: Typed, size: usize) -> Typed {
        let before = operand.term.size();
        let result = match &operand.type_ {
            Type::Int => {
                let Some(right) = self.of(c, &Type::Int, size) else { return operand };
                Typed::new(Form::Arithmetic(arithmetic(c), operand.term, right), Type::Int)
            }
            Type::Record(fields) => {
                let Some((name, type_)) = c.pick(fields.as_slice()).cloned() else {
                    return operand;
                };
                let name =
                    if self.slips(c, Slip::Field) { scope::name(c, |_| false) } else { name };
                Typed::new(operand.term.under(Operator::Select(name)), type_)
            }
            Type::Arrow(arrow) => {
                let Some(argument) = self.of(c, &arrow.0, size.min(4)) else { return operand };
                Typed::new(Form::Apply(operand.term, argument), arrow.1.clone())
            }
            Type::Mixin(_) => {
                let (chain, completion) = c.split(size);
                let mixin = self.chain(c, operand, chain.saturating_sub(1));
                if c.chance(1, 4) { mixin } else { self.closed(c, mixin, completion) }
            }
        };
        match size.saturating_sub(result.term.size().saturating_sub(before).max(1)) {
            0 => result,
            rest => self.used(c, result, rest),
        }
    }
}

/// A small integer, so that a function which counts down ends soon.
pub(super) fn integer(c: &mut Choices) -> Term {
    Form::Integer(c.below(5) as i64).into()
}

pub(super) fn arithmetic(c: &mut Choices) -> Arithmetic {
    // A countdown from a negative number does not end.
    let odds = [(8, Arithmetic::Add), (3, Arithmetic::Mul), (1, Arithmetic::Sub)];
    c.weighted(&odds).unwrap_or(Arithmetic::Add)
}
