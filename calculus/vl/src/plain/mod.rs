//! Plain evaluation: the ordinary meaning of a project's files, given one version of each module,
//! with `version` and `unversion` ignored.
//!
//! This is the reference for the compiler. It is a call-by-need natural semantics on the source
//! text, and shares no name resolution, translation or arithmetic with it.

mod values;

use std::collections::{BTreeMap, BTreeSet};

use kit::{Diagnostic, Fuel, Name, Scope, Span};
use rustc_hash::FxHashMap;

use crate::halt::{Halt, Outcome};
use crate::syntax::{
    Equation, Expr, File, Form, MAIN, Operator, Pattern, Project, Shape, Version, bindings,
};

/// The evaluations that may be under way at once, and the cells in a heap that is never collected.
const DEPTH: usize = 250_000;
const CELLS: usize = 4_000_000;

/// A version for each of some modules.
pub(crate) type Choice = BTreeMap<Name, Version>;

impl Project {
    pub(crate) fn newest(&self) -> Choice {
        let releases = self.releases.iter().map(|it| (it.module, it.version));
        BTreeSet::from_iter(releases).into_iter().collect()
    }

    /// The file that a choice takes for a module.
    pub(crate) fn chosen(&self, choice: &Choice, module: Name) -> Option<&File> {
        let version = *choice.get(&module)?;
        self.releases
            .iter()
            .find(|it| (it.module, it.version) == (module, version))
            .map(|it| &it.file)
    }
}

pub(crate) fn evaluate(project: &Project, choice: &Choice, fuel: &mut Fuel) -> Outcome {
    let chosen = project.releases.iter().filter(|it| choice.get(&it.module) == Some(&it.version));
    let files = chosen.map(|it| (Some(it.module), &it.file)).chain([(None, &project.entry)]);
    let mut evaluator =
        Evaluator { heap: Vec::new(), globals: FxHashMap::default(), fuel, depth: 0, shown: 0 };
    for (module, file) in files {
        let environment = Environment { module, file, locals: Scope::EMPTY };
        for equations in bindings(&file.equations) {
            let address = evaluator.allocate(Cell::Binding(equations, environment.clone()));
            evaluator.globals.extend(equations[0].name().map(|name| ((module, name), address)));
        }
    }
    let entry = Environment { module: None, file: &project.entry, locals: Scope::EMPTY };
    let (main, mut text) = (evaluator.lookup(MAIN, Span::NONE, &entry)?, String::new());
    evaluator.show(main, &mut text)?;
    Ok(text)
}

type Address = usize;

#[derive(Clone)]
struct Environment<'a> {
    module: Option<Name>,
    file: &'a File,
    locals: Scope<(Name, Address)>,
}

#[derive(Clone)]
enum Value<'a> {
    Int(i64),
    Bool(bool),
    Nil,
    Cons(Address, Address),
    Tuple(Vec<Address>),
    /// A function, and the arguments that it has had so far.
    Partial(Function<'a>, Environment<'a>, Vec<Address>),
}

#[derive(Clone, Copy)]
enum Function<'a> {
    Lambda(&'a [Pattern], &'a Expr),
    Equations(&'a [Equation]),
    Operator(Operator),
}

enum Cell<'a> {
    Value(Value<'a>),
    Expression(&'a Expr, Environment<'a>),
    Binding(&'a [Equation], Environment<'a>),
    /// What a name stands for when a pattern matches an address.
    Part(Name, &'a Pattern, Address),
    Busy,
}

/// A value, or an expression that stands in tail position.
enum Next<'a> {
    Done(Value<'a>),
    Then(&'a Expr, Environment<'a>),
}

struct Evaluator<'a, 'f> {
    heap: Vec<Cell<'a>>,
    globals: FxHashMap<(Option<Name>, Name), Address>,
    fuel: &'f mut Fuel,
    depth: usize,
    shown: usize,
}

impl<'a> Evaluator<'a, '_> {
    fn allocate(&mut self, cell: Cell<'a>) -> Address {
        self.heap.push(cell);
        self.heap.len() - 1
    }

    fn suspend(&mut self, e: &'a Expr, environment: &Environment<'a>) -> Address {
        self.allocate(Cell::Expression(e, environment.clone()))
    }

    fn lookup(&self, name: Name, span: Span, environment: &Environment) -> Result<Address, Halt> {
        let imports = environment.file.imports.iter().map(|&(module, _)| Some(module));
        let mut modules = std::iter::once(environment.module).chain(imports);
        let global = || modules.find_map(|module| self.globals.get(&(module, name)));
        let missing =
            || Halt::Wrong(span, format!("`{name}` is not defined in the versions chosen"));
        environment.locals.get(&name).or_else(global).copied().ok_or_else(missing)
    }

    fn force(&mut self, address: Address) -> Result<Value<'a>, Halt> {
        let value =
            self.deeper(|it| match std::mem::replace(&mut it.heap[address], Cell::Busy) {
                Cell::Busy => Err(Halt::endless()),
                Cell::Value(value) => Ok(value),
                Cell::Expression(e, environment) => it.finish(Next::Then(e, environment)),
                Cell::Binding(equations, environment) => {
                    let next =
                        it.call(Function::Equations(equations), environment, vec![], Span::NONE)?;
                    it.finish(next)
                }
                Cell::Part(name, p, whole) => {
                    let mut locals = Scope::EMPTY;
                    let matched = it.matches(p, whole, &mut locals)?;
                    it.force(*locals.get(&name).filter(|_| matched).ok_or(Halt::NoMatch(p.span))?)
                }
            })?;
        self.heap[address] = Cell::Value(value.clone());
        Ok(value)
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Halt>) -> Result<T, Halt> {
        if self.depth == DEPTH || self.heap.len() > CELLS {
            let message = format!("plain evaluation is limited to depth {DEPTH} and {CELLS} cells");
            return Err(Diagnostic::limit(message).into());
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn finish(&mut self, mut next: Next<'a>) -> Result<Value<'a>, Halt> {
        loop {
            match next {
                Next::Done(value) => return Ok(value),
                Next::Then(e, environment) => next = self.deeper(|it| it.step(e, environment))?,
            }
        }
    }

    fn step(&mut self, e: &'a Expr, environment: Environment<'a>) -> Result<Next<'a>, Halt> {
        self.fuel.tick()?;
        Ok(match &*e.form {
            Form::Int(n) => Next::Done(Value::Int(*n)),
            Form::Bool(value) => Next::Done(Value::Bool(*value)),
            Form::Var(name) => {
                Next::Done(self.force(self.lookup(*name, e.span, &environment)?)?)
            }
            Form::Version(_, e) | Form::Unversion(e) => Next::Then(e, environment),
            Form::Let(block, body) => Next::Then(body, self.bind(block, environment)),
            Form::Operator(it) => {
                Next::Done(Value::Partial(Function::Operator(*it), environment, vec![]))
            }
            Form::Lambda(ps, body) => {
                Next::Done(Value::Partial(Function::Lambda(ps, body), environment, vec![]))
            }
            Form::Tuple(items) => Next::Done(Value::Tuple(
                items.iter().map(|e| self.suspend(e, &environment)).collect(),
            )),
            Form::List(items) => Next::Done(items.iter().rfold(Value::Nil, |tail, head| {
                Value::Cons(self.suspend(head, &environment), self.allocate(Cell::Value(tail)))
            })),
            Form::Negate(operand) => {
                let (zero, n) = (
                    self.allocate(Cell::Value(Value::Int(0))),
                    self.suspend(operand, &environment),
                );
                Next::Done(self.operate(Operator::Minus, zero, n, e.span)?)
            }
            Form::Binary(operator, left, right) => {
                let (a, b) = (self.suspend(left, &environment), self.suspend(right, &environment));
                Next::Done(self.operate(*operator, a, b, e.span)?)
            }
            Form::Apply(function, argument) => {
                let argument = self.suspend(argument, &environment);
                let Value::Partial(f, scope, mut arguments) =
                    self.finish(Next::Then(function, environment))?
                else {
                    return Err(Halt::expected("a function", function.span));
                };
                arguments.push(argument);
                self.call(f, scope, arguments, e.span)?
            }
            Form::If(condition, yes, no) => {
                match self.finish(Next::Then(condition, environment.clone()))? {
                    Value::Bool(value) => Next::Then(if value { yes } else { no }, environment),
                    _ => return Err(Halt::expected("a Boolean", condition.span)),
                }
            }
            Form::Case(subject, arms) => {
                let subject = [self.suspend(subject, &environment)];
                for (p, body) in arms {
                    if let Some(inner) =
                        self.enter(std::slice::from_ref(p), &subject, &environment)?
                    {
                        return Ok(Next::Then(body, inner));
                    }
                }
                return Err(Halt::NoMatch(e.span));
            }
        })
    }

    /// Enters a function once it has all its arguments.
    fn call(
        &mut self,
        function: Function<'a>,
        environment: Environment<'a>,
        arguments: Vec<Address>,
        span: Span,
    ) -> Result<Next<'a>, Halt> {
        match function {
            Function::Operator(operator) if arguments.len() == 2 => {
                self.operate(operator, arguments[0], arguments[1], span).map(Next::Done)
            }
            Function::Lambda(parameters, body) if arguments.len() == parameters.len() => {
                let inner = self.enter(parameters, &arguments, &environment)?;
                Ok(Next::Then(body, inner.ok_or(Halt::NoMatch(span))?))
            }
            Function::Equations(equations) if arguments.len() == equations[0].parameters.len() => {
                for equation in equations {
                    if let Some(inner) =
                        self.enter(&equation.parameters, &arguments, &environment)?
                    {
                        return Ok(Next::Then(&equation.body, self.bind(&equation.wheres, inner)));
                    }
                }
                Err(Halt::NoMatch(span))
            }
            _ => Ok(Next::Done(Value::Partial(function, environment, arguments))),
        }
    }

    fn bind(&mut self, block: &'a [Equation], mut environment: Environment<'a>) -> Environment<'a> {
        let mut wholes = Vec::new();
        for equations in bindings(block) {
            let (whole, head) = (self.allocate(Cell::Busy), &equations[0].head);
            wholes.push((whole, equations));
            for (name, _) in head.variables() {
                let part = self.allocate(Cell::Part(name, head, whole));
                environment.locals = environment.locals.with((name, part));
            }
        }
        for (whole, equations) in wholes {
            self.heap[whole] = Cell::Binding(equations, environment.clone());
        }
        environment
    }

    /// The environment with what the patterns bind, if they match.
    fn enter(
        &mut self,
        patterns: &'a [Pattern],
        arguments: &[Address],
        environment: &Environment<'a>,
    ) -> Result<Option<Environment<'a>>, Halt> {
        let mut inner = environment.clone();
        Ok(self.all_match(patterns, arguments, &mut inner.locals)?.then_some(inner))
    }

    fn all_match(
        &mut self,
        patterns: &'a [Pattern],
        addresses: &[Address],
        locals: &mut Scope<(Name, Address)>,
    ) -> Result<bool, Halt> {
        for (p, &address) in patterns.iter().zip(addresses) {
            if !self.deeper(|it| it.matches(p, address, locals))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn matches(
        &mut self,
        p: &'a Pattern,
        mut address: Address,
        locals: &mut Scope<(Name, Address)>,
    ) -> Result<bool, Halt> {
        let ill_typed = || Halt::expected("a value of the pattern's type", p.span);
        match &p.shape {
            Shape::Wildcard => Ok(true),
            Shape::Var(name) => {
                *locals = locals.with((*name, address));
                Ok(true)
            }
            Shape::List(items) => {
                let mut items = items.iter();
                loop {
                    match (self.force(address)?, items.next()) {
                        (Value::Nil, item) => return Ok(item.is_none()),
                        (Value::Cons(head, tail), Some(p)) if self.matches(p, head, locals)? => {
                            address = tail
                        }
                        (Value::Cons(..), _) => return Ok(false),
                        _ => return Err(ill_typed()),
                    }
                }
            }
            shape => match (shape, self.force(address)?) {
                (Shape::Int(wanted), Value::Int(n)) => Ok(*wanted == n),
                (Shape::Bool(wanted), Value::Bool(value)) => Ok(*wanted == value),
                (Shape::Cons(_), Value::Nil) => Ok(false),
                (Shape::Cons(parts), Value::Cons(head, tail)) => {
                    self.all_match(&**parts, &[head, tail], locals)
                }
                (Shape::Tuple(parts), Value::Tuple(fields)) if parts.len() == fields.len() => {
                    self.all_match(parts, &fields, locals)
                }
                _ => Err(ill_typed()),
            },
        }
    }
}
