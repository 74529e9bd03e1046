//! The printer.

use std::fmt::{self, Display, Formatter};

use kit::print::{grouped, joined};

use super::Judgment;
use super::syntax::{Const, Kind, Term};

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Var(x) => write!(f, "{x}"),
            Kind::Const(Const::Int(n)) => write!(f, "{n}"),
            Kind::Const(Const::Nil) => f.write_str("nil"),
            Kind::Const(Const::Cons) => f.write_str("cons"),
            Kind::Const(Const::Hd) => f.write_str("hd"),
            Kind::Const(Const::Tl) => f.write_str("tl"),
            Kind::Const(Const::Plus) => f.write_str("plus"),
            Kind::Error => f.write_str("error"),
            Kind::Abs(abs) => write!(f, "\\{} : {}. {}", abs.0, abs.1, abs.2),
            Kind::App(app) => {
                let (t, u) = &**app;
                let function = grouped(matches!(t.kind, Kind::Abs(_)), t);
                let argument = grouped(matches!(u.kind, Kind::Abs(_) | Kind::App(_)), u);
                write!(f, "{function} {argument}")
            }
        }
    }
}

impl Display for Judgment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let bindings = Vec::from_iter(self.context.iter().map(|(x, ty)| format!("{x} : {ty}")));
        let gap = if bindings.is_empty() { "" } else { " " };
        write!(f, "{}{gap}⊢ {} : {}", joined(bindings.iter().rev(), ", "), self.term, self.type_)
    }
}
