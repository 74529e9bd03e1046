//! Turns a closure back into the term that the small-step semantics would have reached.

use kit::{Diagnostic, limits};

use super::closure::{Body, Closure, Value};
use super::code::Code;
use crate::syntax::{Fields, Form, Term};

type Quoted<T = Term> = Result<T, Diagnostic>;

pub(super) fn quote(value: &Value) -> Quoted {
    match value {
        Value::Int(n) => Ok(Form::Int(*n).into()),
        Value::Closure(closure) => Quotation { visited: 0 }.closure(closure),
    }
}

struct Quotation {
    /// A small closure can stand for an enormous term.
    visited: usize,
}

impl Quotation {
    fn closure(&mut self, closure: &Closure) -> Quoted {
        match closure.body {
            Body::Code(code) => self.code(code, closure),
            Body::Unboxed(fields) => self.computation(fields, closure),
        }
    }

    /// A subterm of `closure`. The variables that its environment lacks are bound on the way here.
    fn code<'a>(&mut self, code: &'a Code, closure: &Closure<'a>) -> Quoted {
        self.visited += 1;
        limits::nodes(self.visited)?;
        let form = match code {
            Code::Bound(_, level) if *level < closure.env.len() => {
                let mut bound = Box::new(closure.env.get(*level).closure.clone());
                closure.reaching(*level).for_each(|label| bound.overwrite(label));
                return self.closure(&bound);
            }
            Code::Computation(fields) => return self.computation(fields, closure),
            Code::Int(n) => Form::Int(*n),
            Code::Bound(x, _) | Code::Free(x, _) => Form::Var(*x),
            Code::Abs(x, t) => Form::Abs((*x).into(), None, self.code(t, closure)?),
            Code::App(ts) => Form::App(self.code(&ts[0], closure)?, self.code(&ts[1], closure)?),
            Code::Add(ts) => Form::Add(self.code(&ts[0], closure)?, self.code(&ts[1], closure)?),
            Code::Let(x, ts) => {
                Form::Let((*x).into(), self.code(&ts[0], closure)?, self.code(&ts[1], closure)?)
            }
            Code::Extract(t, l) => Form::Extract(self.code(t, closure)?, *l),
            Code::Promote(t) => Form::Promote(self.boxed(t, closure)?),
            Code::Record(fields) => Form::Record(fields.try_map(|_, t| self.boxed(t, closure))?),
        };
        Ok(form.into())
    }

    fn computation<'a>(&mut self, fields: &'a Fields<Code>, closure: &Closure<'a>) -> Quoted {
        let quoted = fields.try_map(|_, t| self.boxed(t, closure))?;
        let overwritten = quoted.with_default(closure.chosen(fields).0);
        Ok(Form::Computation(overwritten.expect("the chosen label is a field")).into())
    }

    fn boxed<'a>(&mut self, code: &'a Code, closure: &Closure<'a>) -> Quoted {
        self.code(code, &Closure::fresh(Body::Code(code), closure.env.clone()))
    }
}
