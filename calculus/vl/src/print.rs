//! Printing VL. Inner blocks get braces, so the text means the same to GHC and to the parser.

use std::fmt::{self, Display, Formatter};

use kit::print::{grouped, joined, with};

use crate::parse::FILE_MARK;
use crate::syntax::{Equation, Expr, File, Form, Pattern, Project, Shape, Version};
use crate::types::Type;

/// Precedences besides those of the operators.
pub(crate) const OPEN: u8 = 0;
const CONS: u8 = 5;
pub(crate) const APPLICATION: u8 = 10;
pub(crate) const ATOM: u8 = 11;

impl Display for Project {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.entry)?;
        self.releases.iter().try_for_each(|it| write!(f, "{FILE_MARK} {}\n{}", it.path(), it.file))
    }
}

impl Display for Version {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        joined(self.0, ".").fmt(f)
    }
}

impl Display for File {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.imports.iter().try_for_each(|(module, _)| writeln!(f, "import {module}"))?;
        self.signatures.iter().try_for_each(|it| writeln!(f, "{} :: {}", it.name, it.type_))?;
        self.equations.iter().try_for_each(|equation| writeln!(f, "{equation}"))
    }
}

impl Display for Equation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.head.at(CONS))?;
        self.parameters.iter().try_for_each(|parameter| write!(f, " {}", parameter.at(ATOM)))?;
        write!(f, " = {}", self.body)?;
        if self.wheres.is_empty() {
            return Ok(());
        }
        write!(f, " where {{ {} }}", joined(&self.wheres, "; "))
    }
}

pub(crate) fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

impl Expr {
    /// The expression, where one of precedence `least` or more is needed.
    fn at(&self, least: u8) -> impl Display {
        let level = match &*self.form {
            Form::Int(0..) | Form::Bool(_) | Form::Var(_) | Form::Operator(_) => ATOM,
            Form::Tuple(_) | Form::List(_) => ATOM,
            Form::Apply(..) => APPLICATION,
            Form::Binary(operator, ..) => operator.levels().0,
            _ => OPEN,
        };
        grouped(level < least, self)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &*self.form {
            Form::Int(n) => write!(f, "{n}"),
            Form::Bool(value) => f.write_str(boolean(*value)),
            Form::Var(name) => write!(f, "{name}"),
            Form::Operator(operator) => write!(f, "({operator})"),
            Form::Binary(operator, left, right) => {
                let (_, least_left, least_right) = operator.levels();
                write!(f, "{} {operator} {}", left.at(least_left), right.at(least_right))
            }
            // Without the parentheses, `-(3)` would be read back as a literal.
            Form::Negate(e) => write!(f, "-{}", grouped(!matches!(*e.form, Form::Var(_)), e)),
            Form::Apply(function, argument) => {
                write!(f, "{} {}", function.at(APPLICATION), argument.at(ATOM))
            }
            Form::Tuple(items) => write!(f, "({})", joined(items, ", ")),
            Form::List(items) => write!(f, "[{}]", joined(items, ", ")),
            Form::Lambda(parameters, body) => {
                write!(f, "\\{} -> {body}", joined(parameters.iter().map(|p| p.at(ATOM)), " "))
            }
            Form::Let(block, body) => write!(f, "let {{ {} }} in {body}", joined(block, "; ")),
            Form::If(condition, yes, no) => write!(f, "if {condition} then {yes} else {no}"),
            Form::Case(subject, arms) => {
                let arms = arms.iter().map(|(p, e)| with(move |f| write!(f, "{p} -> {e}")));
                write!(f, "case {subject} of {{ {} }}", joined(arms, "; "))
            }
            Form::Version(pins, body) => {
                let pins = pins.iter().map(|(m, v, _)| with(move |f| write!(f, "{m} = {v}")));
                write!(f, "version {{{}}} of {body}", joined(pins, ", "))
            }
            Form::Unversion(body) => write!(f, "unversion {}", body.at(ATOM)),
        }
    }
}

/// What a pattern can bind.
pub(crate) trait Variable: Copy + Display {
    /// What closes a list of one element. VLMini must tell that from a promotion.
    const SINGLETON_END: &str;
}

impl Variable for kit::Name {
    const SINGLETON_END: &str = "]";
}

/// `[a, b]`, in the language whose variables are `V`.
pub(crate) fn list<V: Variable>(items: &[impl Display]) -> impl Display {
    let end = if items.len() == 1 { V::SINGLETON_END } else { "]" };
    with(move |f| write!(f, "[{}{end}", joined(items, ", ")))
}

impl<V: Variable> Pattern<V> {
    pub(crate) fn at(&self, least: u8) -> impl Display {
        let level = match self.shape {
            Shape::Int(..0) => OPEN,
            Shape::Cons(_) => CONS,
            _ => ATOM,
        };
        grouped(level < least, self)
    }
}

impl<V: Variable> Display for Pattern<V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.shape {
            Shape::Var(variable) => write!(f, "{variable}"),
            Shape::Wildcard => f.write_str("_"),
            Shape::Int(n) => write!(f, "{n}"),
            Shape::Bool(value) => f.write_str(boolean(*value)),
            Shape::Tuple(parts) => write!(f, "({})", joined(parts, ", ")),
            Shape::List(parts) => list::<V>(parts).fmt(f),
            Shape::Cons(parts) => write!(f, "{} : {}", parts[0].at(ATOM), parts[1].at(CONS)),
            Shape::Promoted(inner) => write!(f, "[{inner}]"),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => f.write_str("Int"),
            Type::Bool => f.write_str("Bool"),
            Type::Var(name) => write!(f, "{name}"),
            Type::List(element) => write!(f, "[{element}]"),
            Type::Tuple(parts) => write!(f, "({})", joined(&parts[..], ", ")),
            Type::Arrow(parts) => {
                let [from, to] = &**parts;
                write!(f, "{} -> {to}", grouped(matches!(from, Type::Arrow(_)), from))
            }
        }
    }
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn enumeration(items: impl IntoIterator<Item: Display>) -> String {
    let items = Vec::from_iter(items);
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", joined(rest, ", ")),
        _ => joined(&items, "").to_string(),
    }
}
