//! Printing, in the syntax that the parser reads.

use std::fmt::{Display, Formatter, Result};

use kit::print::{grouped, joined, with};

use crate::{
    Binder, Definition, Degree, Edge, Equation, Form, Graph, Names, Node, Operator, Program,
    Structure, Term, Type,
};

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Open,
    Sum,
    Postfix,
    Application,
    Atom,
}

impl Term {
    /// The term, in parentheses if it binds less tightly than `wanted`.
    fn at_level(&self, wanted: Level) -> impl Display {
        let level = match self.form() {
            Form::LetRec(..) | Form::Function(..) | Form::IfZero(..) => Level::Open,
            Form::Sum(..) => Level::Sum,
            Form::Apply(..) | Form::Arithmetic(..) => Level::Application,
            Form::Operator(Operator::Close, _) => Level::Application,
            Form::Operator(Operator::Select(_), _) => Level::Atom,
            Form::Operator(..) => Level::Postfix,
            _ => Level::Atom,
        };
        grouped(level < wanted, self)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self.form() {
            Form::Variable(x) => write!(f, "{x}"),
            Form::Record(fields) => {
                let fields = fields.iter().map(|(x, e)| with(move |f| write!(f, "{x} = {e}")));
                write!(f, "{{{}}}", joined(fields, ", "))
            }
            Form::LetRec(binding, body) if binding.len() == 0 => write!(f, "let rec in {body}"),
            Form::LetRec(b, body) => write!(f, "let rec {} in {body}", joined(b.iter(), " and ")),
            Form::Structure(structure) => write!(f, "{structure}"),
            Form::Sum(a, b) => {
                write!(f, "{} + {}", a.at_level(Level::Sum), b.at_level(Level::Postfix))
            }
            Form::Operator(op @ Operator::Select(_), e) => {
                write!(f, "{}{op}", e.at_level(Level::Atom))
            }
            Form::Operator(op @ Operator::Close, e) => {
                write!(f, "{op} {}", e.at_level(Level::Atom))
            }
            Form::Operator(op, e) => write!(f, "{} {op}", e.at_level(Level::Postfix)),
            Form::Integer(n) => write!(f, "{n}"),
            Form::Function(binder, body) => write!(f, "fun ({binder}) => {body}"),
            Form::Apply(a, b) => {
                write!(f, "{} {}", a.at_level(Level::Application), b.at_level(Level::Atom))
            }
            Form::Arithmetic(operation, a, b) => write!(f, "{}({a}, {b})", operation.keyword()),
            Form::IfZero(a, b, c) => write!(f, "ifz {a} then {b} else {c}"),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.assumptions.iter().try_for_each(|binder| writeln!(f, "assume {binder};"))?;
        write!(f, "{}", self.term)
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} : {}", self.variable, self.type_)
    }
}

impl Display for Equation {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} = {}", self.binder, self.body)
    }
}

impl Display for Structure {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if self.domain().next().is_none() {
            return f.write_str("mixin {}");
        }
        f.write_str("mixin { ")?;
        self.imports.iter().try_for_each(|i| write!(f, "import {} as {}; ", i.name, i.binder))?;
        self.definitions.iter().try_for_each(|definition| write!(f, "{definition}; "))?;
        f.write_str("}")
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Equation { binder, body } = &self.equation;
        match self.label {
            Some(name) => write!(f, "export {name} as {binder}")?,
            None => write!(f, "local {binder}")?,
        }
        if !self.after.is_empty() {
            write!(f, " after ({})", joined(&*self.after, ", "))?;
        }
        write!(f, " = {body}")
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Operator::Select(x) => write!(f, ".{x}"),
            Operator::Close => f.write_str("close"),
            Operator::Freeze(x) => write!(f, "freeze {x}"),
            Operator::Project(names) => write!(f, "project {names}"),
            Operator::Delete(names) => write!(f, "delete {names}"),
            Operator::Show(names) => write!(f, "show {names}"),
            Operator::Hide(names) => write!(f, "hide {names}"),
            Operator::Rename(r) => {
                let pairs = r.pairs().iter().map(|(x, y)| with(move |f| write!(f, "{x} -> {y}")));
                write!(f, "rename ({})", joined(pairs, ", "))
            }
            Operator::Split(x, y) => write!(f, "split ({x} -> {y})"),
        }
    }
}

impl Display for Names {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "({})", joined(self.iter(), ", "))
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Type::Int => f.write_str("Int"),
            Type::Record(fields) => {
                let fields = fields.as_slice().iter();
                let fields = fields.map(|(x, t)| with(move |f| write!(f, "{x} : {t}")));
                write!(f, "{{{}}}", joined(fields, ", "))
            }
            Type::Arrow(arrow) => {
                let (domain, range) = &**arrow;
                write!(f, "{} -> {range}", grouped(matches!(domain, Type::Arrow(_)), domain))
            }
            Type::Mixin(mixin) => {
                let (imports, exports) = (mixin.imports.as_slice(), mixin.exports.as_slice());
                if imports.is_empty() && exports.is_empty() && mixin.graph.edges().is_empty() {
                    return f.write_str("mixin {}");
                }
                f.write_str("mixin { ")?;
                imports.iter().try_for_each(|(x, t)| write!(f, "import {x} : {t}; "))?;
                exports.iter().try_for_each(|(x, t)| write!(f, "export {x} : {t}; "))?;
                mixin.graph.edges().iter().try_for_each(|edge| write!(f, "{edge}; "))?;
                f.write_str("}")
            }
        }
    }
}

impl<N: Copy + Ord + Display> Display for Graph<N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{{{}}}", joined(self.edges(), ", "))
    }
}

impl<N: Display> Display for Edge<N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} {} -> {}", self.degree, self.source, self.target)
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Node::Name(name) => write!(f, "{name}"),
            Node::Variable(x) => write!(f, "{x}"),
        }
    }
}

impl Display for Degree {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(if *self == Degree::Strict { "strict" } else { "weak" })
    }
}
