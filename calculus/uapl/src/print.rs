//! The printer, whose output parses back.

use std::fmt::{self, Display, Formatter};

use kit::Name;
use kit::print::{grouped, joined, with};

use crate::syntax::{
    Callee, Definition, Form, LabelledCell, Literal, Parameter, Program, Run, Shape, Term,
};
use crate::types::{Product, Type};

impl Display for Product {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Product::Cartesian { "*" } else { "@" })
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_pair = |ty: &Type| matches!(ty, Type::Pair(_));
        match self {
            Type::Diamond => f.write_str("Diamond"),
            Type::Bool => f.write_str("Bool"),
            Type::List(element) => {
                let compound = !matches!(**element, Type::Diamond | Type::Bool);
                write!(f, "List {}", grouped(compound, element))
            }
            Type::Pair(pair) => {
                let [left, right] = &pair.parts;
                let mixed = is_pair(right) && right.parts(pair.product).is_none();
                let (left, right) = (grouped(is_pair(left), left), grouped(mixed, right));
                write!(f, "{left} {} {right}", pair.product)
            }
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", joined(&self.definitions, "\n"))?;
        self.run.iter().try_for_each(|run| write!(f, "\n{run}"))
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Definition { name, parameters, result, body, .. } = self;
        let gap = if body.size() > 4 { "\n  " } else { " " };
        write!(f, "def {name}({}) : {result} ={gap}{body}", joined(parameters, ", "))
    }
}

impl Display for Parameter {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} : {}", self.name, self.ty)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.form() {
            Form::Var(x) => write!(f, "{x}"),
            Form::Let(x, bound, body) => write!(f, "let {x} = {} in {body}", closed(bound)),
            Form::Call(Callee::Tensor, parts) => {
                let chained = matches!(parts[0].form(), Form::Call(Callee::Tensor, _));
                write!(f, "{} @ {}", grouped(chained, closed(&parts[0])), closed(&parts[1]))
            }
            Form::Call(callee, arguments) => write!(f, "{}", call(*callee, arguments)),
            Form::If(test, yes, no) => {
                write!(f, "if {} then {} else {no}", closed(test), closed(yes))
            }
            Form::Pair(left, right) => write!(f, "({left}, {right})"),
            Form::Split(subject, [x, y], body) => {
                write!(f, "match {} with {x} @ {y} => {body}", closed(subject))
            }
            Form::Match(subject, empty, [h, t, d], rest) => {
                let (subject, empty) = (closed(subject), closed(empty));
                write!(f, "match {subject} with nil => {empty} | cons({h}, {t}, {d}) => {rest}")
            }
        }
    }
}

/// The term, in parentheses if it would extend as far right as it can.
fn closed(term: &Term) -> impl Display {
    grouped(!matches!(term.form(), Form::Var(_) | Form::Call(..) | Form::Pair(..)), term)
}

/// A call, of terms or of values.
pub(crate) fn call<T: Display>(callee: Callee<Name>, arguments: &[T]) -> impl Display {
    with(move |f| {
        let name = match &callee {
            Callee::True => return f.write_str("tt"),
            Callee::False => return f.write_str("ff"),
            Callee::Nil => return f.write_str("nil"),
            Callee::Tensor => return write!(f, "{}", joined(arguments, " @ ")),
            Callee::Fst => "fst",
            Callee::Snd => "snd",
            Callee::Cons => "cons",
            Callee::Defined(name) => name.as_str(),
        };
        write!(f, "{name}({})", joined(arguments, ", "))
    })
}

impl Display for Run {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "run {}", call(Callee::Defined(self.function), &self.arguments))?;
        if self.cells.is_empty() {
            return Ok(());
        }
        write!(f, " where {}", joined(&self.cells, ", "))
    }
}

impl Display for LabelledCell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {{hd = {}, tl = {}}}", self.label, self.fields[0], self.fields[1])
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.shape {
            Shape::Bool(truth) => f.write_str(boolean(*truth)),
            Shape::Diamond => f.write_str("<>"),
            Shape::Label(label) => write!(f, "{label}"),
            Shape::Pair(product, parts) => pair(f, *product, parts, |left| {
                matches!(left.shape, Shape::Pair(Product::Tensor, _))
            }),
            Shape::List(elements) => write!(f, "[{}]", joined(elements, ", ")),
        }
    }
}

pub(crate) fn boolean(truth: bool) -> &'static str {
    if truth { "tt" } else { "ff" }
}

/// A pair of values.
pub(crate) fn pair<T: Display>(
    f: &mut Formatter<'_>,
    product: Product,
    [left, right]: &[T; 2],
    is_tensor: fn(&T) -> bool,
) -> fmt::Result {
    match product {
        Product::Cartesian => write!(f, "({left}, {right})"),
        Product::Tensor => write!(f, "{} @ {right}", grouped(is_tensor(left), left)),
    }
}
