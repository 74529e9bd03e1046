//! The lazy evaluator: a call-by-need environment machine for the specialised program.
//!
//! Its stack and heap are its own, so deep recursion in a program never recurses here.

mod code;
mod heap;

use std::fmt::{Display, Write};

use kit::print::with;
use kit::{Diagnostic, limits};

use self::code::{Code, Head, Instruction, Label};
use self::heap::{Address, Cell, Heap};
use crate::faults::{Fault, Rules};
use crate::halt::{Halt, Outcome};
use crate::print::boolean;
use crate::rule::Rule;
use crate::specialise::Specialised;
use crate::syntax::Operator;

/// Evaluates `main` and prints it. `step` is told of each rule and its term, and may end the run.
pub(crate) fn run(
    rules: Rules,
    output: &Specialised,
    step: impl FnMut(Rule, &dyn Display) -> Result<(), Diagnostic>,
) -> Outcome {
    let (code, mut heap) = (&Code::new(rules, output)?, Heap::new());
    let globals = code.globals.iter().map(|&it| heap.allocate(Cell::Suspended(it, Address::END)));
    let globals = Vec::from_iter(globals);
    let unprinted = vec![(Part::Value, globals[0])];
    Machine { rules, output, code, heap, globals, stack: Vec::new(), unprinted, step }.show()
}

enum State {
    Evaluate(Label, Address),
    Return(Cell),
}

/// What to do with a value. Each frame comes with one address.
#[derive(Clone, Copy)]
enum Frame {
    /// Overwrite the suspension at the address.
    Update,
    /// Apply it to the address.
    Apply(Label),
    /// It is the left operand of this instruction, whose environment is the address.
    Left(Label),
    Right(Label, i64),
    /// It is the subject of this instruction, whose environment is the address.
    Test(Label),
}

/// What is left to print of the value at an address.
#[derive(Clone, Copy)]
enum Part {
    Value,
    /// A list after its first element.
    Elements,
    /// A tuple after its first field.
    Fields,
}

struct Machine<'a, S> {
    rules: Rules,
    output: &'a Specialised<'a>,
    code: &'a Code,
    heap: Heap,
    globals: Vec<Address>,
    stack: Vec<(Frame, Address)>,
    unprinted: Vec<(Part, Address)>,
    step: S,
}

impl<S: FnMut(Rule, &dyn Display) -> Result<(), Diagnostic>> Machine<'_, S> {
    fn show(mut self) -> Outcome {
        let (mut text, mut nodes) = (String::new(), 0);
        while let Some((part, address)) = self.unprinted.pop() {
            nodes += 1;
            limits::nodes(nodes)?;
            if let Part::Elements = part {
                self.apply(Rule::Print, self.code.globals[0])?;
            }
            let value = self.evaluate(address)?;
            let (mark, first, rest) = match (part, value) {
                (Part::Value, Cell::Cons(head, tail)) => ('[', head, (Part::Elements, tail)),
                (Part::Elements, Cell::Cons(head, tail)) => (',', head, (Part::Elements, tail)),
                (Part::Fields, Cell::Link(field, rest)) => (',', field, (Part::Fields, rest)),
                (Part::Value, Cell::Tuple(_, fields)) => {
                    let (field, rest) = self.heap.split(fields);
                    ('(', field, (Part::Fields, rest))
                }
                _ => {
                    self.show_end(part, value, &mut text)?;
                    continue;
                }
            };
            text.push(mark);
            self.unprinted.extend([rest, (Part::Value, first)]);
        }
        Ok(text)
    }

    fn show_end(&self, part: Part, value: Cell, text: &mut String) -> Result<(), Halt> {
        match (part, value) {
            (Part::Value, Cell::Int(n)) => write!(text, "{n}").expect("a string takes any text"),
            (Part::Value, Cell::Bool(value)) => text.push_str(boolean(value)),
            (Part::Value, Cell::Nil) => text.push_str("[]"),
            (Part::Elements, Cell::Nil) => text.push(']'),
            (Part::Fields, _) => text.push(')'),
            _ => return Err(self.expected("a value that can be printed", self.code.globals[0])),
        }
        Ok(())
    }

    /// The outermost constructor of what is at an address.
    fn evaluate(&mut self, address: Address) -> Result<Cell, Halt> {
        let mut state = self.force(address)?;
        loop {
            state = match state {
                State::Evaluate(label, mut environment) => {
                    if self.heap.is_full() {
                        self.collect(&mut environment)?;
                    }
                    self.execute(label, environment)?
                }
                State::Return(value) => match self.stack.pop() {
                    Some((frame, address)) => self.resume(frame, address, value)?,
                    None => return Ok(value),
                },
            };
        }
    }

    fn collect(&mut self, environment: &mut Address) -> Result<(), Diagnostic> {
        let frames = self.stack.iter_mut().map(|(_, address)| address);
        let unprinted = self.unprinted.iter_mut().map(|(_, address)| address);
        self.heap.collect(frames.chain(unprinted).chain(&mut self.globals).chain([environment]))
    }

    #[inline]
    fn force(&mut self, address: Address) -> Result<State, Halt> {
        match self.heap[address] {
            Cell::Suspended(label, environment) => {
                self.apply(Rule::Force, label)?;
                limits::frames(self.stack.len())?;
                self.heap[address] = Cell::Busy;
                self.stack.push((Frame::Update, address));
                Ok(State::Evaluate(label, environment))
            }
            Cell::Busy => Err(Halt::endless()),
            value => Ok(State::Return(value)),
        }
    }

    /// An address for some code, without evaluating it.
    #[inline]
    fn suspend(&mut self, label: Label, environment: Address) -> Address {
        match self.code.instructions[label as usize] {
            Instruction::Local(index) => self.local(index, environment),
            Instruction::Global(number) => self.globals[number as usize],
            Instruction::Int(n) => self.heap.allocate(Cell::Int(n)),
            _ => self.heap.allocate(Cell::Suspended(label, environment)),
        }
    }

    #[inline]
    fn local(&self, index: u32, environment: Address) -> Address {
        self.heap.split(self.heap.skip(environment, index)).0
    }

    #[inline]
    fn execute(&mut self, label: Label, environment: Address) -> Result<State, Halt> {
        let value = match self.code.instructions[label as usize] {
            Instruction::Int(n) => Cell::Int(n),
            Instruction::Bool(value) => Cell::Bool(value),
            Instruction::Nil => Cell::Nil,
            Instruction::Lambda(body) => Cell::Closure(body, environment),
            Instruction::Binary(Operator::Cons, head, tail) => {
                Cell::Cons(self.suspend(head, environment), self.suspend(tail, environment))
            }
            Instruction::Tuple(ref fields) => {
                let first = fields.iter().rfold(Address::END, |rest, &field| {
                    let field = self.suspend(field, environment);
                    self.heap.link(field, rest)
                });
                Cell::Tuple(fields.len() as u32, first)
            }
            Instruction::Local(index) => return self.force(self.local(index, environment)),
            Instruction::Global(number) => return self.force(self.globals[number as usize]),
            Instruction::Apply(function, argument) => {
                let argument = self.suspend(argument, environment);
                self.stack.push((Frame::Apply(label), argument));
                return Ok(State::Evaluate(function, environment));
            }
            Instruction::Binary(_, left, _) => {
                self.stack.push((Frame::Left(label), environment));
                return Ok(State::Evaluate(left, environment));
            }
            Instruction::Bind(bound, body) => {
                let variable = self.suspend(bound, environment);
                return Ok(State::Evaluate(body, self.heap.link(variable, environment)));
            }
            Instruction::Let(ref group, body) => {
                self.apply(Rule::ELet, label)?;
                return Ok(State::Evaluate(body, self.bind(group, environment)));
            }
            Instruction::Test { subject, .. } => {
                self.stack.push((Frame::Test(label), environment));
                return self.force(self.local(subject, environment));
            }
            Instruction::Fail => return Err(Halt::NoMatch(self.code.span(label))),
        };
        Ok(State::Return(value))
    }

    /// Extends an environment with suspensions that see one another.
    fn bind(&mut self, group: &[Label], outer: Address) -> Address {
        let inner = group.iter().fold(outer, |rest, _| {
            let variable = self.heap.allocate(Cell::Busy);
            self.heap.link(variable, rest)
        });
        let scope = if self.rules.planted(Fault::LetIsNotRecursive) { outer } else { inner };
        group.iter().rfold(inner, |rest, &label| {
            let (variable, rest) = self.heap.split(rest);
            self.heap[variable] = Cell::Suspended(label, scope);
            rest
        });
        inner
    }

    #[inline]
    fn resume(&mut self, frame: Frame, address: Address, value: Cell) -> Result<State, Halt> {
        match (frame, value) {
            (Frame::Update, _) => {
                self.heap[address] = value;
                Ok(State::Return(value))
            }
            (Frame::Apply(label), Cell::Closure(body, environment)) => {
                self.apply(Rule::Beta, label)?;
                limits::frames(self.stack.len())?;
                Ok(State::Evaluate(body, self.heap.link(address, environment)))
            }
            (Frame::Apply(label), _) => Err(self.expected("a function", label)),
            (Frame::Test(label), _) => self.test(label, address, value),
            (Frame::Left(label), _) => self.left_operand(label, address, value),
            (Frame::Right(label, a), Cell::Int(b)) => {
                self.arithmetic(label, a, b).map(State::Return)
            }
            (Frame::Right(label, _), _) => Err(self.expected("an integer", label)),
        }
    }

    fn test(&mut self, label: Label, environment: Address, value: Cell) -> Result<State, Halt> {
        let Instruction::Test { form, then, otherwise, bound, .. } =
            self.code.instructions[label as usize]
        else {
            unreachable!("the frame of a test holds its label");
        };
        let extended = match (form, value) {
            (Head::Int(wanted), Cell::Int(n)) => (wanted == n).then_some(environment),
            (Head::Bool(wanted), Cell::Bool(value)) => (wanted == value).then_some(environment),
            (Head::Nil, Cell::Nil) => Some(environment),
            (Head::Nil, Cell::Cons(..)) | (Head::Cons, Cell::Nil) => None,
            (Head::Cons, Cell::Cons(head, tail)) => {
                let with_head = self.heap.link(head, environment);
                Some(self.heap.link(tail, with_head))
            }
            (Head::Tuple(wanted), Cell::Tuple(count, mut fields)) if wanted == count => {
                Some((0..count).fold(environment, |extended, _| {
                    let field;
                    (field, fields) = self.heap.split(fields);
                    self.heap.link(field, extended)
                }))
            }
            _ => return Err(self.expected("a value of the pattern's type", label)),
        };
        self.apply(if extended.is_some() { Rule::Match } else { Rule::Mismatch }, label)?;
        Ok(match extended {
            Some(extended) => State::Evaluate(then, extended),
            None => State::Evaluate(otherwise, self.heap.skip(environment, bound)),
        })
    }

    /// The operator and the right operand of an instruction.
    #[inline]
    fn binary(&self, label: Label) -> (Operator, Label) {
        match self.code.instructions[label as usize] {
            Instruction::Binary(operator, _, right) => (operator, right),
            _ => unreachable!("the frame of an operator holds its label"),
        }
    }

    fn left_operand(
        &mut self,
        label: Label,
        environment: Address,
        left: Cell,
    ) -> Result<State, Halt> {
        let (operator, right) = self.binary(label);
        match (operator, left) {
            (Operator::Or, Cell::Bool(_)) if self.rules.planted(Fault::OrIgnoresLeft) => {}
            (Operator::And | Operator::Or, Cell::Bool(value)) => {
                self.apply(Rule::Delta, label)?;
                if value == (operator == Operator::Or) {
                    return Ok(State::Return(left));
                }
            }
            (Operator::And | Operator::Or, _) => return Err(self.expected("a Boolean", label)),
            (_, Cell::Int(a)) => self.stack.push((Frame::Right(label, a), Address::END)),
            _ => return Err(self.expected("an integer", label)),
        }
        Ok(State::Evaluate(right, environment))
    }

    fn arithmetic(&mut self, label: Label, a: i64, b: i64) -> Result<Cell, Halt> {
        self.apply(Rule::Delta, label)?;
        let result = match self.binary(label).0 {
            Operator::Plus => a.checked_add(b),
            Operator::Minus => a.checked_sub(b),
            Operator::Times => a.checked_mul(b),
            Operator::Divide if b == 0 => return Err(Halt::DivisionByZero(self.code.span(label))),
            Operator::Divide if self.rules.planted(Fault::DivisionTruncates) => a.checked_div(b),
            Operator::Divide => {
                a.checked_div(b).map(|q| q - i64::from(a % b != 0 && (a < 0) != (b < 0)))
            }
            Operator::Equal => return Ok(Cell::Bool(a == b)),
            Operator::Unequal => return Ok(Cell::Bool(a != b)),
            Operator::Less => return Ok(Cell::Bool(a < b)),
            Operator::AtMost => return Ok(Cell::Bool(a <= b)),
            Operator::Greater => return Ok(Cell::Bool(a > b)),
            Operator::AtLeast => return Ok(Cell::Bool(a >= b)),
            Operator::Cons | Operator::And | Operator::Or => unreachable!("these are not strict"),
        };
        result.map(Cell::Int).ok_or_else(|| Halt::overflow(self.code.span(label)))
    }

    #[inline]
    fn apply(&mut self, rule: Rule, label: Label) -> Result<(), Diagnostic> {
        let (output, code) = (self.output, self.code);
        let subject = with(|f| {
            if let (Rule::Force | Rule::Print, Ok(number)) =
                (rule, code.globals.binary_search(&label))
            {
                write!(f, "{} of {} = ", output.definition(number).name, output.path(number))?;
            }
            code.terms[label as usize].fmt(f)
        });
        (self.step)(rule, &subject)
    }

    #[cold]
    fn expected(&self, what: &str, label: Label) -> Halt {
        Halt::expected(what, self.code.span(label))
    }
}
