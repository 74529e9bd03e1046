//! The evaluators of section 5.
//!
//! Both are the closure machine of monomorphic CDuce (5.1). They differ in when they compose sets
//! of substitutions, and that is all a [`Semantics`] has to say.

mod big_step;
mod code;
mod compiled;
mod readback;
mod value;

use std::rc::Rc;

use kit::print::{bounded, brief};
use kit::{Diagnostic, Fuel, Span, limits};
use set_types::Type;

pub(crate) use self::big_step::BigStep;
use self::code::{Binary, Code, Lambda, Layer, Sigma, Strict, Then};
pub(crate) use self::compiled::Compiled;
use self::value::{Closure, Env, Value};
use crate::SetTheoretic;
use crate::membership::{Inhabitant, Shown, Test};
use crate::syntax::{Constant, Substs, Term};

type Outcome<T> = Result<T, Diagnostic>;

/// The longest value that is printed.
const VALUE_BYTES: usize = 64 << 20;

/// What a machine does about type substitutions.
trait Semantics: Copy {
    /// What evaluation carries besides the environment.
    type Ambient: Clone;

    /// Whether the code keeps each `e σs`.
    const INSTANTIATES: bool;

    fn rules(self) -> SetTheoretic;

    fn start(self) -> Self::Ambient;

    /// The value of a function.
    fn close<'c>(self, f: &'c Lambda, env: &Env<'c>, at: &Self::Ambient) -> Outcome<Closure<'c>>;

    /// What `e` is evaluated under in `e σs`.
    fn instance(self, layer: &Layer, at: &Self::Ambient) -> Outcome<Self::Ambient>;

    /// What the body of a closure is evaluated under.
    fn enter(self, closure: &Closure, argument: &Value) -> Outcome<Self::Ambient>;

    /// The value of a use of a `let`-bound variable that holds `value`.
    fn relabel<'c>(
        self,
        value: &Value<'c>,
        sigma: &'c Sigma,
        env: &Env<'c>,
        at: &Self::Ambient,
    ) -> Outcome<Value<'c>>;

    /// The whole decoration of a closure.
    fn substs(self, closure: &Closure) -> Outcome<Substs>;

    /// A test of this machine's values.
    fn test<'c>(self) -> Test<impl FnMut(&Value<'c>) -> Outcome<Type>> {
        Test::new(self.rules(), move |value: &Value<'c>| match value {
            Value::Closure(closure) if closure.lambda.is_ground => {
                Ok(closure.lambda.head.ty().clone())
            }
            Value::Closure(closure) => Ok(closure.lambda.head.ty_under(&self.substs(closure)?)),
            _ => unreachable!("only a function has an interface"),
        })
    }
}

/// An evaluator of whole terms.
pub(crate) trait Machine {
    /// The value of a closed term, as `run` prints it.
    fn show(self, term: &Term, fuel: &mut Fuel) -> Outcome<String>;

    /// The value of a closed term, as a value of the calculus, unless that is too large to build.
    fn read(self, term: &Term, fuel: &mut Fuel) -> Outcome<Option<Term>>;
}

impl<S: Semantics> Machine for S {
    fn show(self, term: &Term, fuel: &mut Fuel) -> Outcome<String> {
        let code = code::compile(term, S::INSTANTIATES);
        shown(&evaluate(self, &code, fuel)?)
    }

    fn read(self, term: &Term, fuel: &mut Fuel) -> Outcome<Option<Term>> {
        let code = code::compile(term, S::INSTANTIATES);
        Ok(readback::read(self, &evaluate(self, &code, fuel)?))
    }
}

pub(crate) fn shown(value: &impl Inhabitant) -> Outcome<String> {
    bounded(Shown(value), VALUE_BYTES).map_err(|_| Diagnostic::limit("the value is too long"))
}

/// The work that waits for a value.
enum Pending<'c, A> {
    Operand(&'c Strict, Env<'c>, A),
    Right(&'c Strict, Binary, Value<'c>),
}

/// What the machine does next.
enum Next<'c, A> {
    Evaluate(&'c Code, Env<'c>, A),
    Return(Value<'c>),
}

fn evaluate<'c, S: Semantics>(semantics: S, code: &'c Code, fuel: &mut Fuel) -> Outcome<Value<'c>> {
    let mut stack = Vec::new();
    let mut next = Next::Evaluate(code, Env::default(), semantics.start());
    loop {
        next = match next {
            Next::Evaluate(code, env, ambient) => {
                Next::Return(descend(semantics, code, env, ambient, &mut stack, fuel)?)
            }
            Next::Return(value) => match stack.pop() {
                None => return Ok(value),
                Some(Pending::Right(at, form, left)) => combine(semantics, form, left, value, at)?,
                Some(Pending::Operand(at, env, ambient)) => match &at.then {
                    Then::Project(side) => match &value {
                        Value::Pair(pair) => Next::Return(pair.sides[*side as usize].clone()),
                        _ => return Err(stuck(&value, "a pair", at.span)),
                    },
                    Then::Combine(form, right) => {
                        stack.push(Pending::Right(at, *form, value));
                        Next::Evaluate(right, env, ambient)
                    }
                    Then::Test { ty, binds, branches: [yes, no] } => {
                        let branch = if semantics.test().contains(ty, &value)? { yes } else { no };
                        let env = if *binds { env.with(value, None)? } else { env };
                        Next::Evaluate(branch, env, ambient)
                    }
                    Then::Bind(body) => Next::Evaluate(body, env.with(value, None)?, ambient),
                },
            },
        };
    }
}

/// Goes down to the leftmost operand of `code`, and gives its value.
#[inline]
fn descend<'c, S: Semantics>(
    semantics: S,
    mut code: &'c Code,
    env: Env<'c>,
    mut ambient: S::Ambient,
    stack: &mut Vec<Pending<'c, S::Ambient>>,
    fuel: &mut Fuel,
) -> Outcome<Value<'c>> {
    loop {
        fuel.tick()?;
        match code {
            Code::Const(constant) => return Ok(Value::Const(*constant)),
            Code::Var(slot) => return Ok(env.get(*slot)),
            Code::Use(slot, sigma) => {
                return semantics.relabel(&env.get(*slot), sigma, &env, &ambient);
            }
            Code::Unbound(name, span) => {
                return Err(Diagnostic::stuck(format!("`{name}` is not a value")).at(*span));
            }
            Code::Fun(lambda) => {
                return Ok(Value::Closure(Rc::new(semantics.close(lambda, &env, &ambient)?)));
            }
            Code::Strict(strict) => {
                limits::frames(stack.len())?;
                stack.push(Pending::Operand(strict, env.clone(), ambient.clone()));
                code = &strict.operand;
            }
            Code::Inst(layer, inner) => {
                (code, ambient) = (inner, semantics.instance(layer, &ambient)?);
            }
        }
    }
}

#[inline]
fn combine<'c, S: Semantics>(
    semantics: S,
    form: Binary,
    left: Value<'c>,
    right: Value<'c>,
    at: &Strict,
) -> Outcome<Next<'c, S::Ambient>> {
    match (form, left) {
        (Binary::Pair, left) => Value::pair(left, right).map(Next::Return),
        (Binary::App, Value::Closure(closure)) => {
            let (lambda, ambient) = (closure.lambda, semantics.enter(&closure, &right)?);
            Ok(Next::Evaluate(
                &lambda.body,
                closure.env.clone().with(right, Some(closure))?,
                ambient,
            ))
        }
        (Binary::App, left) => Err(stuck(&left, "a function", at.span)),
        (Binary::Arith(operator), left) => {
            let integer = |value: &Value| match value {
                Value::Const(Constant::Int(n)) => Ok(*n),
                _ => Err(stuck(value, "an integer", at.span)),
            };
            let result = operator.apply(integer(&left)?, integer(&right)?);
            Ok(Next::Return(Value::Const(result.map_err(|error| error.at(at.span))?)))
        }
    }
}

/// The value with `relabel` applied to each closure in it, through pairs.
fn map_closures<'c>(
    value: &Value<'c>,
    relabel: &mut impl FnMut(&Rc<Closure<'c>>) -> Outcome<Closure<'c>>,
) -> Outcome<Value<'c>> {
    match value {
        Value::Closure(closure) => Ok(Value::Closure(Rc::new(relabel(closure)?))),
        Value::Pair(pair) if value.has_functions() => {
            let [left, right] = &pair.sides;
            Value::pair(map_closures(left, relabel)?, map_closures(right, relabel)?)
        }
        _ => Ok(value.clone()),
    }
}

#[cold]
fn stuck(value: &Value, wanted: &str, span: Span) -> Diagnostic {
    Diagnostic::stuck(format!("`{}` is not {wanted}", brief(Shown(value)))).at(span)
}
