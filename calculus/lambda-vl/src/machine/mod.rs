//! An environment machine in the style of Krivine's, by name or by need.
//!
//! It never rebuilds a term: substitution extends an environment, `@l` is noted on a
//! [closure](closure), and the evaluation context is a stack. It shares no rule with [`crate::step`].
//!
//! One variable can have several values, since `@l` changes what it stands for: with
//! `x = <l1 = 1, l2 = 2>`, `[x].l1 + [x].l2` is 3. So call by need keeps a value for each list of
//! labels that has reached the variable, and reuses one only under the same list.

mod closure;
pub(crate) mod code;
mod quote;

use std::rc::Rc;

use kit::print::brief;
use kit::{Diagnostic, Fuel, Name, limits};
use rustc_hash::FxHashMap;
use semiring::Label;

use self::closure::{Binding, Body, Census, Closure, Env, Value, Versions};
use self::code::{Code, Level};
use crate::step::needs;
use crate::syntax::{Fields, Term};
use crate::{Fault, LambdaVl};

/// Whether the machine evaluates a variable at each use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// It does.
    ByName,
    /// It does so once for each list of pending versions.
    ByNeed,
}

/// One layer of the evaluation context.
enum Frame<'a> {
    /// `[·] t`
    Apply(Closure<'a>),
    /// `[·].l`
    Extract(Label),
    /// `let [x] = [·] in t`
    Unbox(Closure<'a>),
    /// `[·] + t`
    AddTo(Closure<'a>),
    /// `n + [·]`
    Add(i64),
    /// The value is that of a variable, to be kept for its next use.
    Keep(Rc<Binding<'a>>, Versions),
}

enum State<'a> {
    Evaluate(Closure<'a>),
    Return(Value<'a>),
}

struct Machine<'a> {
    calculus: LambdaVl,
    call: Call,
    stack: Vec<Frame<'a>>,
    census: Census,
    /// For each defined name, an environment with just its definition.
    defined: FxHashMap<Name, Env<'a>>,
}

/// The value of `term`. Each transition costs one step of fuel.
pub fn run(
    calculus: LambdaVl,
    call: Call,
    term: &Term,
    fuel: &mut Fuel,
) -> Result<Term, Diagnostic> {
    run_among(&[], calculus, call, term, fuel)
}

/// The value of `term`, whose free variables may name `definitions`. A name is unfolded only when
/// its value is needed, and `@l` stops at it. No binder may be spelt like one.
pub fn run_among(
    definitions: &[(Name, Term)],
    calculus: LambdaVl,
    call: Call,
    term: &Term,
    fuel: &mut Fuel,
) -> Result<Term, Diagnostic> {
    let (code, census) = (Code::from(term), Census::default());
    let definitions = Vec::from_iter(definitions.iter().map(|(f, t)| (*f, Code::from(t))));
    let defined = definitions.iter().map(|(f, code)| {
        (*f, Env::default().with(Closure::fresh(Body::Code(code), Env::default()), &census))
    });
    let mut machine =
        Machine { calculus, call, stack: Vec::new(), defined: defined.collect(), census };
    let mut state = State::Evaluate(Closure::fresh(Body::Code(&code), Env::default()));
    loop {
        state = match state {
            State::Evaluate(closure) => machine.evaluate(closure)?,
            State::Return(value) => match machine.stack.pop() {
                Some(frame) => machine.resume(frame, value)?,
                None => return quote::quote(&value),
            },
        };
        fuel.tick()?;
        // A binding takes about the memory of two frames.
        limits::frames(machine.stack.len() + 2 * Rc::strong_count(&machine.census))?;
    }
}

impl<'a> Machine<'a> {
    fn evaluate(&mut self, mut closure: Closure<'a>) -> Result<State<'a>, Diagnostic> {
        let code = match closure.body {
            Body::Code(code) => code,
            Body::Unboxed(fields) => return Ok(choose(fields, closure)),
        };
        let (frame, first) = match code {
            Code::Int(n) => return Ok(State::Return(Value::Int(*n))),
            Code::Abs(..) | Code::Promote(_) | Code::Record(_) => {
                return Ok(State::Return(Value::Closure(closure)));
            }
            Code::Free(x, span) => {
                let definition = self.defined.get(x).ok_or_else(|| needs(*x).at(*span))?.clone();
                return Ok(self.force(0, &Closure::fresh(closure.body, definition)));
            }
            Code::Bound(_, level) => return Ok(self.force(*level, &closure)),
            Code::Computation(fields) => return Ok(choose(fields, closure)),
            Code::App(ts) => (Frame::Apply(closure.part(&ts[1])), &ts[0]),
            Code::Add(ts) => (Frame::AddTo(closure.part(&ts[1])), &ts[0]),
            Code::Let(_, ts) => (Frame::Unbox(closure.part(&ts[1])), &ts[0]),
            Code::Extract(t, l) => (Frame::Extract(*l), &**t),
        };
        self.stack.push(frame);
        closure.body = Body::Code(first);
        Ok(State::Evaluate(closure))
    }

    /// Evaluates what the variable at `level` stands for, under the overwritings that reach it.
    fn force(&mut self, level: Level, user: &Closure<'a>) -> State<'a> {
        let planted = |fault| self.calculus.planted(fault);
        let binding = user.env.get(level);
        let mut versions: Versions = user.reaching(level).collect();
        if planted(Fault::MachineOverwritesLater) {
            versions = user.pending.iter().rev().map(|pending| pending.label).collect();
        }
        if self.call == Call::ByNeed {
            let fits = |kept: &Versions| *kept == versions || planted(Fault::NeedSharesVersions);
            if let Some((_, value)) = binding.values.borrow().iter().find(|(kept, _)| fits(kept)) {
                return State::Return(value.clone());
            }
            self.stack.push(Frame::Keep(binding.clone(), versions.clone()));
        }
        let mut closure = binding.closure.clone();
        versions.into_iter().for_each(|label| closure.overwrite(label));
        State::Evaluate(closure)
    }

    fn resume(&mut self, frame: Frame<'a>, value: Value<'a>) -> Result<State<'a>, Diagnostic> {
        match (frame, value) {
            (Frame::Keep(binding, versions), value) => {
                let mut values = binding.values.borrow_mut();
                // Most variables have one value, and a vector would make room for four.
                values.reserve_exact(1);
                values.push((versions, value.clone()));
                Ok(State::Return(value))
            }
            (Frame::AddTo(right), Value::Int(m)) => {
                self.stack.push(Frame::Add(m));
                Ok(State::Evaluate(right))
            }
            (Frame::Add(m), Value::Int(n)) => {
                Ok(State::Return(Value::Int(m.checked_add(n).ok_or_else(limits::overflow)?)))
            }
            (frame, Value::Closure(closure)) => self.eliminate(frame, closure),
            (frame, value) => Err(stuck(&frame, &value)),
        }
    }

    /// (E-ABS), (E-CLET), (E-EX1) and (E-EX2)
    fn eliminate(&self, frame: Frame<'a>, value: Closure<'a>) -> Result<State<'a>, Diagnostic> {
        let bind = |mut body: Closure<'a>, bound| {
            body.env = body.env.with(bound, &self.census);
            State::Evaluate(body)
        };
        let leaky = self.calculus.planted(Fault::MachineOverwritesBox);
        Ok(match (frame, value.body) {
            (Frame::Unbox(body), Body::Code(Code::Promote(t))) if leaky => {
                bind(body, value.part(t))
            }

            (Frame::Apply(argument), Body::Code(Code::Abs(_, t))) => {
                bind(Closure { body: Body::Code(t), ..value }, argument)
            }
            (Frame::Unbox(body), Body::Code(Code::Promote(t))) => {
                bind(body, Closure::fresh(Body::Code(t), value.env))
            }
            (Frame::Unbox(body), Body::Code(Code::Record(fields))) => {
                bind(body, Closure::fresh(Body::Unboxed(fields), value.env))
            }
            (Frame::Extract(l), Body::Code(Code::Promote(t))) => open(t, value.env, l),
            (frame @ Frame::Extract(l), Body::Code(Code::Record(fields))) => match fields.get(l) {
                Some(t) => open(t, value.env, l),
                None => return Err(stuck(&frame, &Value::Closure(value))),
            },
            (frame, _) => return Err(stuck(&frame, &Value::Closure(value))),
        })
    }
}

/// (E-VERI)
fn choose<'a>(fields: &'a Fields<Code>, closure: Closure<'a>) -> State<'a> {
    let (label, field) = closure.chosen(fields);
    open(field, closure.env, label)
}

/// `content@label`, for the content of a box.
fn open<'a>(content: &'a Code, env: Env<'a>, label: Label) -> State<'a> {
    let mut closure = Closure::fresh(Body::Code(content), env);
    closure.overwrite(label);
    State::Evaluate(closure)
}

#[cold]
fn stuck(frame: &Frame, value: &Value) -> Diagnostic {
    let action = match frame {
        Frame::Apply(_) => "applies".to_owned(),
        Frame::Extract(l) => format!("extracts `{l}` from"),
        Frame::Unbox(_) => "unboxes".to_owned(),
        Frame::AddTo(_) | Frame::Add(_) | Frame::Keep(..) => "adds".to_owned(),
    };
    match quote::quote(value) {
        Ok(value) => Diagnostic::stuck(format!("no rule {action} `{}`", brief(value))),
        Err(limit) => limit,
    }
}
