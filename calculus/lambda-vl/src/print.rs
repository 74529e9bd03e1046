//! Syntax as text that [`parse`](crate::parse) reads back, with no needless parentheses.

use std::fmt::{self, Display, Formatter};

use kit::print::{grouped, with};

use crate::syntax::{Binder, Dialect, Fields, Form, Program, Term, Type};

/// The levels of the grammar, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binding,
    Sum,
    Application,
    Atom,
}

/// `term`, in a place that takes `level` or tighter.
fn at<D: Dialect>(level: Level, term: &Term<D>) -> impl Display {
    let own = match term.form() {
        Form::Abs(..) | Form::Let(..) => Level::Binding,
        form if form.as_sugared_let().is_some() => Level::Binding,
        Form::Add(..) => Level::Sum,
        Form::App(..) | Form::Int(..0) => Level::Application,
        _ => Level::Atom,
    };
    grouped(own < level, term)
}

impl<D: Dialect> Display for Term<D> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Level::{Application, Atom, Sum};
        if let Some((p, t1, t2)) = self.form().as_sugared_let() {
            return write!(f, "let {p} = {t1} in {t2}");
        }
        match self.form() {
            Form::Int(n) => write!(f, "{n}"),
            Form::Var(x) => write!(f, "{x}"),
            Form::Abs(x, None, t) => write!(f, "\\{x}. {t}"),
            Form::Abs(x, Some(a), t) => write!(f, "\\{x} : {a}. {t}"),
            Form::App(t1, t2) => write!(f, "{} {}", at(Application, t1), at(Atom, t2)),
            Form::Add(t1, t2) => write!(f, "{} + {}", at(Sum, t1), at(Application, t2)),
            Form::Promote(t) => write!(f, "[{t}]"),
            Form::Let(x, t1, t2) => write!(f, "let [{x}] = {t1} in {t2}"),
            Form::Record(fields) => write!(f, "{{{fields}}}"),
            Form::Extract(t, l) => write!(f, "{}.{l}", at(Atom, t)),
            Form::Computation(fields) => write!(f, "<{fields}>"),
            Form::Ascribe(t, a) => write!(f, "({t} : {a})"),
        }
    }
}

impl<T: Display> Display for Fields<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let entries = self.entries().iter().map(|(l, t)| with(move |f| write!(f, "{l} = {t}")));
        write!(f, "{}", kit::print::joined(entries, ", "))?;
        if self.entries().len() > 1 { write!(f, " | {}", self.default().0) } else { Ok(()) }
    }
}

impl<R: Display> Display for Type<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => f.write_str("Int"),
            Type::Var(name) => write!(f, "{name}"),
            Type::Arrow(a, b) => write!(f, "{} -> {b}", grouped(matches!(**a, Type::Arrow(..)), a)),
            Type::Box(r, a) => {
                write!(f, "Box {r} {}", grouped(matches!(**a, Type::Arrow(..) | Type::Box(..)), a))
            }
        }
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (x, assumption) in self.assumptions.iter() {
            write!(f, "assume {x} : {assumption}; ")?;
        }
        self.term.fmt(f)
    }
}
