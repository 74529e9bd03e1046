//! The operators, and printing.

use std::fmt::Write;

use kit::{Span, limits};

use super::{Address, Evaluator, Value};
use crate::halt::Halt;
use crate::print::boolean;
use crate::syntax::Operator;

impl<'a> Evaluator<'a, '_> {
    pub(super) fn operate(
        &mut self,
        operator: Operator,
        a: Address,
        b: Address,
        span: Span,
    ) -> Result<Value<'a>, Halt> {
        if operator == Operator::Cons {
            return Ok(Value::Cons(a, b));
        }
        let (a, b) = match (operator, self.force(a)?) {
            (Operator::And, Value::Bool(true)) | (Operator::Or, Value::Bool(false)) => {
                return self.force(b);
            }
            (Operator::And | Operator::Or, decided @ Value::Bool(_)) => return Ok(decided),
            (Operator::And | Operator::Or, _) => return Err(Halt::expected("a Boolean", span)),
            (_, Value::Int(a)) => match self.force(b)? {
                Value::Int(b) => (i128::from(a), i128::from(b)),
                _ => return Err(Halt::expected("an integer", span)),
            },
            _ => return Err(Halt::expected("an integer", span)),
        };
        let integer = |n: i128| n.try_into().map(Value::Int).map_err(|_| Halt::overflow(span));
        match operator {
            Operator::Plus => integer(a + b),
            Operator::Minus => integer(a - b),
            Operator::Times => integer(a * b),
            Operator::Divide if b == 0 => Err(Halt::DivisionByZero(span)),
            Operator::Divide => integer((a * b.signum()).div_euclid(b.abs())),
            Operator::Equal => Ok(Value::Bool(a == b)),
            Operator::Unequal => Ok(Value::Bool(a != b)),
            Operator::Less => Ok(Value::Bool(a < b)),
            Operator::AtMost => Ok(Value::Bool(a <= b)),
            Operator::Greater => Ok(Value::Bool(a > b)),
            _ => Ok(Value::Bool(a >= b)),
        }
    }

    pub(super) fn show(&mut self, address: Address, text: &mut String) -> Result<(), Halt> {
        let mut show = |this: &mut Self, mark: char, part| {
            text.push(mark);
            this.shown += 1;
            limits::nodes(this.shown)?;
            this.fuel.tick()?;
            this.deeper(|it| it.show(part, text))
        };
        match self.force(address)? {
            Value::Int(n) => write!(text, "{n}").expect("a string takes any text"),
            Value::Bool(value) => text.push_str(boolean(value)),
            Value::Nil => text.push_str("[]"),
            Value::Tuple(fields) => {
                for (index, field) in fields.into_iter().enumerate() {
                    show(self, if index == 0 { '(' } else { ',' }, field)?;
                }
                text.push(')');
            }
            mut list @ Value::Cons(..) => {
                let mut mark = '[';
                while let Value::Cons(head, tail) = list {
                    show(self, mark, head)?;
                    (mark, list) = (',', self.force(tail)?);
                }
                if !matches!(list, Value::Nil) {
                    return Err(Halt::expected("a list", Span::NONE));
                }
                text.push(']');
            }
            Value::Partial(..) => {
                return Err(Halt::expected("a value that can be printed", Span::NONE));
            }
        }
        Ok(())
    }
}
