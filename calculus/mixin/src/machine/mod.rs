//! An evaluator with environments, which rewrites no term.
//!
//! Every variable is a cell. Reading one that is not set yet gives a link to it, just as a variable
//! is a value in the paper; only an operation that needs the value follows the link. The pending
//! work is kept in vectors, so no depth of evaluation uses the stack.

mod code;
mod heap;
mod link;

use kit::{Diagnostic, Fuel, limits};

use self::code::{Code, Kind};
use self::heap::{Cell, Heap, Mixin, Value};
use crate::answer::{self, Shape};
use crate::step::stuck;
use crate::{Form, Mm, Operator, Program};

impl Mm {
    /// Evaluates a program with the environment machine, and prints its value.
    pub fn evaluate(self, program: &Program, fuel: &mut Fuel) -> Result<String, Diagnostic> {
        let (code, cells) = code::compile(self, &program.term);
        let mut machine =
            Machine { rules: self, fuel, heap: Heap::default(), tasks: vec![], values: vec![] };
        let frame = machine.heap.frame(cells, 0)?;
        machine.evaluate(&code, frame)?;
        machine.run()?;
        answer::print(machine.pop(), |value| machine.open(value))
    }
}

struct Machine<'c, 'f> {
    rules: Mm,
    fuel: &'f mut Fuel,
    heap: Heap<'c>,
    /// What is left to do, the next thing last.
    tasks: Vec<Task<'c>>,
    values: Vec<Value<'c>>,
}

#[derive(Clone, Copy)]
enum Task<'c> {
    /// Push the value of this code in this frame.
    Evaluate(&'c Code<'c>, Cell),
    /// Replace the values of this code's operands by its own.
    Finish(&'c Code<'c>, Cell),
    /// Pop a value into this cell.
    Define(Cell),
}

impl<'c> Machine<'c, '_> {
    fn run(&mut self) -> Result<(), Diagnostic> {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Evaluate(code, frame) => self.evaluate(code, frame)?,
                Task::Finish(code, frame) => {
                    self.fuel.tick()?;
                    limits::frames(self.tasks.len().max(self.values.len()))?;
                    self.finish(code, frame)?;
                }
                Task::Define(cell) => {
                    let value = self.pop();
                    self.heap.set(cell, value);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn pop(&mut self) -> Value<'c> {
        self.values.pop().expect("every evaluation leaves a value")
    }

    #[inline]
    fn evaluate(&mut self, code: &'c Code<'c>, frame: Cell) -> Result<(), Diagnostic> {
        let value = match code.kind {
            Kind::Bound { up, cell } => self.heap.variable(frame, up, cell),
            Kind::Free(x) => Value::Free(x),
            Kind::Integer(n) => Value::Integer(n),
            Kind::Function { .. } => Value::Function(code, frame),
            Kind::Structure(_) => self.heap.mixin(Mixin::Structure(code, frame))?,
            Kind::LetRec { first } => {
                let (body, equations) = code.parts.split_last().expect("a `let rec` has a body");
                self.tasks.push(Task::Evaluate(body, frame));
                for (index, equation) in equations.iter().enumerate().rev() {
                    let cell = frame + first + index as u32;
                    self.tasks.extend([Task::Define(cell), Task::Evaluate(equation, frame)]);
                }
                return Ok(());
            }
            Kind::Strict { operands } => {
                self.tasks.push(Task::Finish(code, frame));
                let operands = code.parts[..operands as usize].iter().rev();
                self.tasks.extend(operands.map(|operand| Task::Evaluate(operand, frame)));
                return Ok(());
            }
        };
        self.values.push(value);
        Ok(())
    }

    /// Pops an operand whose value is needed.
    #[inline]
    fn need(&mut self) -> Value<'c> {
        let value = self.pop();
        self.heap.follow(value)
    }

    #[inline]
    fn finish(&mut self, code: &'c Code<'c>, frame: Cell) -> Result<(), Diagnostic> {
        let refuse = |operands: &[Value]| refusal(code, operands);
        let value = match code.term.form() {
            Form::Record(fields) => {
                let values = self.values.drain(self.values.len() - fields.len()..);
                self.heap.record(fields.iter().map(|field| field.0).zip(values))?
            }
            Form::Operator(operator, _) => match (operator, self.need()) {
                (Operator::Select(x), Value::Record { start, end }) => {
                    let fields = &self.heap.fields[start as usize..end as usize];
                    let found = fields.binary_search_by_key(x, |field| field.0);
                    fields[found.map_err(|_| stuck(code.term, "the record lacks the field"))?].1
                }
                (Operator::Select(_), other) => return Err(refuse(&[other])),
                (Operator::Close, Value::Mixin(mixin)) => self.close(code, mixin)?,
                (_, Value::Mixin(mixin)) => self.heap.mixin(Mixin::Operator(code, mixin))?,
                (_, other) => return Err(refuse(&[other])),
            },
            Form::Sum(..) => match [self.need(), self.need()] {
                [Value::Mixin(b), Value::Mixin(a)] => self.heap.mixin(Mixin::Sum(code, a, b))?,
                others => return Err(refuse(&others)),
            },
            Form::Arithmetic(operation, ..) => match [self.need(), self.need()] {
                [Value::Integer(n), Value::Integer(m)] => {
                    Value::Integer(operation.apply(m, n).map_err(|e| e.at(code.term.span()))?)
                }
                others => return Err(refuse(&others)),
            },
            Form::Apply(..) => match (self.pop(), self.need()) {
                (
                    argument,
                    Value::Function(Code { kind: Kind::Function { cells }, parts, .. }, outer),
                ) => {
                    let frame = self.heap.frame(*cells, outer)?;
                    self.heap.set(frame + 1, argument);
                    return self.evaluate(&parts[0], frame);
                }
                (_, other) => return Err(refuse(&[other])),
            },
            Form::IfZero(..) => match self.need() {
                Value::Integer(n) => {
                    return self.evaluate(&code.parts[1 + usize::from(n != 0)], frame);
                }
                other => return Err(refuse(&[other])),
            },
            _ => unreachable!("only a strict form has operands"),
        };
        self.values.push(value);
        Ok(())
    }

    fn open(&mut self, value: Value<'c>) -> Result<Shape<Value<'c>>, Diagnostic> {
        Ok(match self.heap.follow(value) {
            Value::Unset | Value::Link(_) => {
                return Err(Diagnostic::stuck("a variable is defined as itself"));
            }
            Value::Free(x) => Shape::Unknown(*x),
            Value::Integer(n) => Shape::Integer(n),
            Value::Function(..) => Shape::Function,
            Value::Record { start, end } => {
                Shape::Record(self.heap.fields[start as usize..end as usize].to_vec())
            }
            Value::Mixin(mixin) => {
                let ports = self.link(mixin)?.ports.into_iter();
                Shape::Mixin(ports.map(|(name, port)| (name, port.definition.is_some())).collect())
            }
        })
    }
}

/// The error for operands that an operation cannot take. The leftmost is last.
#[cold]
fn refusal(code: &Code, operands: &[Value]) -> Diagnostic {
    let missing = operands.iter().rev().find_map(|operand| match operand {
        Value::Free(x) => Some(format!("the value of `{x}` is needed, and it has none here")),
        Value::Link(_) => Some("a value is needed before it is defined".to_owned()),
        _ => None,
    });
    stuck(code.term, missing.as_deref().unwrap_or("an operand is of the wrong kind"))
}
