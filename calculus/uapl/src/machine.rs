//! The in-place semantics of figure 1.
//!
//! Each step applies the rule for one expression, so a run visits the figure's derivation in
//! preorder. The premises that are still to come wait on an explicit stack, and a call in tail
//! position reuses its caller's frame.

use std::fmt::Display;

use kit::print::{brief, with};
use kit::{Diagnostic, Fuel, limits};
use smallvec::SmallVec;

use crate::code::{Code, Expr, ExprId, Function, Use, Var};
use crate::faults::{Fault, Rules};
use crate::heap::{Cell, Heap, Location, Value};
use crate::print::call;
use crate::rule::Rule;
use crate::syntax::Callee;

/// The variables that a frame may have on average, before their number is limited too.
const SLOTS_PER_FRAME: usize = 4;

/// An evaluation `S, σ ⊢ e ⇝ …` in progress.
pub(crate) struct Machine<'a> {
    rules: Rules,
    code: &'a Code,
    pub heap: Heap,
    /// The environments of all the frames.
    slots: Vec<Value>,
    frame: Frame<'a>,
    expr: ExprId,
    waiting: Vec<(Frame<'a>, Waiting)>,
    result: Option<Value>,
}

/// A call of `function`, whose environment starts at `base`.
#[derive(Clone, Copy)]
struct Frame<'a> {
    function: &'a Function,
    base: usize,
}

/// A rule that has asked for the value of a premise.
enum Waiting {
    Let(Var, ExprId),
    Left(ExprId),
    Right(Value),
}

impl<'a> Machine<'a> {
    /// Starts on `expr`, in an environment that gives at least its free variables.
    pub(crate) fn new(
        rules: Rules,
        code: &'a Code,
        (function, expr): (&'a Function, ExprId),
        mut slots: Vec<Value>,
        heap: Heap,
    ) -> Self {
        slots.resize(function.binders.len(), Value::Nil);
        let frame = Frame { function, base: 0 };
        Machine { rules, code, heap, slots, frame, expr, waiting: Vec::new(), result: None }
    }

    /// The expression of the next step.
    pub(crate) fn focus(&self) -> (&'a Function, ExprId) {
        (self.frame.function, self.expr)
    }

    /// The environment of the next step. Slots of variables that are out of scope mean nothing.
    pub(crate) fn environment(&self) -> &[Value] {
        &self.slots[self.frame.base..][..self.frame.function.binders.len()]
    }

    pub(crate) fn result(&self) -> Option<&Value> {
        self.result.as_ref()
    }

    /// Steps to the end, telling `fired` of each rule.
    pub(crate) fn finish(
        &mut self,
        fuel: &mut Fuel,
        mut fired: impl FnMut(Rule),
    ) -> Result<Value, Diagnostic> {
        loop {
            if let Some(value) = &self.result {
                return Ok(value.clone());
            }
            fuel.tick()?;
            fired(self.step()?);
        }
    }

    /// Applies one rule of figure 1.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<Rule, Diagnostic> {
        let (rule, next) = match self.frame.function[self.expr].expr {
            Expr::Var(x) => return self.give(self.get(x).clone()).map(|()| Rule::Var),
            Expr::Call(callee, ref xs) => return self.call(callee, xs),
            Expr::Let(x, e1, e2) => self.wait(Waiting::Let(x, e2)).map(|()| (Rule::ELet, e1))?,
            Expr::Pair(e1, e2) => {
                self.wait(Waiting::Left(e2)).map(|()| (Rule::CartesianPair, e1))?
            }
            Expr::If(x, e1, e2) => match self.get(x) {
                Value::Bool(true) => (Rule::IfTrue, e1),
                Value::Bool(false) => (Rule::IfFalse, e2),
                _ => return Err(self.stuck(x, "a Boolean")),
            },
            Expr::Split(x, mut parts, e) => {
                if self.rules.planted(Fault::TensorElimSwaps) {
                    parts.reverse();
                }
                self.set(parts, self.parts(x)?.clone());
                (Rule::ETensorElim, e)
            }
            Expr::Match(x, e1, cell, e2) => match *self.get(x) {
                Value::Nil => (Rule::MatchListNil, e1),
                Value::Location(location) => {
                    self.set(cell, self.open(location));
                    (Rule::MatchListCons, e2)
                }
                _ => return Err(self.stuck(x, "a list")),
            },
        };
        self.expr = next;
        Ok(rule)
    }

    #[inline]
    fn call(&mut self, callee: Callee<usize>, xs: &[Use]) -> Result<Rule, Diagnostic> {
        let argument = |n: usize| self.get(xs[n]).clone();
        let (rule, value) = match callee {
            Callee::Defined(f) => return self.enter(&self.code.functions[f], xs),
            Callee::True => (Rule::True, Value::Bool(true)),
            Callee::False => (Rule::False, Value::Bool(false)),
            Callee::Nil => (Rule::Nil, Value::Nil),
            Callee::Fst => (Rule::First, self.parts(xs[0])?[0].clone()),
            Callee::Snd => (Rule::Second, self.parts(xs[0])?[1].clone()),
            Callee::Tensor => (Rule::TensorPair, Value::pair(argument(0), argument(1))?),
            Callee::Cons => (Rule::Cons, self.cons(argument(0), argument(1), xs[2])?),
        };
        self.give(value).map(|()| rule)
    }

    /// `S, σ ⊢ cons(h, t, d) ⇝ S(d), σ[S(d) ↦ {hd = S(h), tl = S(t)}]`
    fn cons(&mut self, hd: Value, mut tl: Value, d: Use) -> Result<Value, Diagnostic> {
        let Value::Location(mut location) = *self.get(d) else {
            return Err(self.stuck(d, "a location"));
        };
        if self.rules.planted(Fault::ConsAllocates) {
            location = self.heap.allocate(Cell::BLANK);
        }
        if self.rules.planted(Fault::ConsKeepsOldTail) && tl == Value::Nil {
            tl = self.heap.cells[location].tl.clone();
        }
        self.heap.cells[location] = Cell { hd, tl };
        Ok(Value::Location(location))
    }

    /// What MATCH-LIST-CONS binds: the head, the tail and the location of a cell.
    fn open(&self, location: Location) -> [Value; 3] {
        let Cell { hd, tl } = self.heap.cells[location].clone();
        if self.rules.planted(Fault::MatchFreesNextCell) && tl != Value::Nil {
            return [hd, tl.clone(), tl];
        }
        [hd, tl, Value::Location(location)]
    }

    /// FUNC. The new frame goes just above the last one that a waiting rule will return to.
    fn enter(&mut self, function: &'a Function, xs: &[Use]) -> Result<Rule, Diagnostic> {
        let arguments: SmallVec<[Value; 4]> = xs.iter().map(|&x| self.get(x).clone()).collect();
        let base = match self.waiting.last() {
            Some((frame, Waiting::Left(_))) if self.rules.planted(Fault::PairLosesFrame) => {
                frame.base
            }
            Some((frame, _)) => frame.base + frame.function.binders.len(),
            None => 0,
        };
        let end = base + function.binders.len();
        if self.slots.len() < end {
            limits::frames(end / SLOTS_PER_FRAME)?;
            self.slots.resize(end, Value::Nil);
        }
        self.slots[base..].iter_mut().zip(arguments).for_each(|(slot, value)| *slot = value);
        (self.frame, self.expr) = (Frame { function, base }, function.body());
        Ok(Rule::Func)
    }

    fn wait(&mut self, rule: Waiting) -> Result<(), Diagnostic> {
        self.waiting.push((self.frame, rule));
        limits::frames(self.waiting.len())
    }

    /// Hands the value of a premise to the rules that wait for it.
    #[inline]
    fn give(&mut self, mut value: Value) -> Result<(), Diagnostic> {
        while let Some((frame, rule)) = self.waiting.pop() {
            self.frame = frame;
            match rule {
                Waiting::Right(left) => value = Value::pair(left, value)?,
                Waiting::Left(right) => {
                    self.expr = right;
                    return self.wait(Waiting::Right(value));
                }
                Waiting::Let(x, body) => {
                    self.expr = body;
                    self.set([x], [value]);
                    return Ok(());
                }
            }
        }
        self.result = Some(value);
        Ok(())
    }

    fn get(&self, x: Use) -> &Value {
        &self.slots[self.frame.base + x.var.index()]
    }

    fn set<const N: usize>(&mut self, vars: [Var; N], values: [Value; N]) {
        for (var, value) in vars.into_iter().zip(values) {
            self.slots[self.frame.base + var.index()] = value;
        }
    }

    fn parts(&self, x: Use) -> Result<&[Value; 2], Diagnostic> {
        match self.get(x) {
            Value::Pair(parts, _) => Ok(parts),
            _ => Err(self.stuck(x, "a pair")),
        }
    }

    #[cold]
    fn stuck(&self, x: Use, wanted: &str) -> Diagnostic {
        let found = brief(self.heap.value(self.get(x)));
        Diagnostic::stuck(format!("no rule applies: `{found}` is not {wanted}")).at(x.span)
    }
}

/// The outermost form of the next expression, with values for its variables, or else the result;
/// and then the heap.
impl Display for Machine<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (function, value) = (self.frame.function, |x: &Use| self.heap.value(self.get(*x)));
        let next = with(|f| match (&self.result, &function[self.expr].expr) {
            (Some(result), _) => self.heap.value(result).fmt(f),
            (_, Expr::Var(x)) => write!(f, "{} = {}", function[x.var].name, value(x)),
            (_, Expr::Let(x, ..)) => write!(f, "let {} = … in …", function[*x].name),
            (_, Expr::Call(callee, xs)) => {
                call(self.code.named(*callee), &Vec::from_iter(xs.iter().map(value))).fmt(f)
            }
            (_, Expr::If(x, ..)) => write!(f, "if {} then … else …", value(x)),
            (_, Expr::Pair(..)) => f.write_str("(…, …)"),
            (_, Expr::Split(x, ..) | Expr::Match(x, ..)) => write!(f, "match {} with …", value(x)),
        });
        match self.heap.cells.is_empty() {
            true => next.fmt(f),
            false => write!(f, "{:<24} where {}", next.to_string(), self.heap),
        }
    }
}
