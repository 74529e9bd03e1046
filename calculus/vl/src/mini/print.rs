//! Printing VLMini in the notation of the thesis. `[t]` is a promotion, and `[t,]` a list.

use std::fmt::{self, Display, Formatter};

use kit::print::{grouped, joined, with};

use super::{Clause, Former, Graded, Kind, Local, Pin, Resource, Term};
use crate::print::{APPLICATION, ATOM, OPEN, Variable, boolean, list};

impl Variable for Local {
    const SINGLETON_END: &str = ",]";
}

impl Display for Local {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}

impl Display for Resource {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

impl Display for Pin {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.module, self.version)
    }
}

impl Term {
    fn at(&self, least: u8) -> impl Display {
        let level = match &*self.kind {
            Kind::Apply(..) => APPLICATION,
            Kind::Int(..0) | Kind::Lambda(..) | Kind::Case(..) | Kind::Let(..) => OPEN,
            Kind::Version(..) | Kind::Unversion(_) => OPEN,
            _ => ATOM,
        };
        grouped(level < least, self)
    }
}

fn clauses<'a>(clauses: &'a [Clause], sign: &'a str) -> impl Display {
    joined(clauses.iter().map(move |(p, t)| with(move |f| write!(f, "{p} {sign} {t}"))), "; ")
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &*self.kind {
            Kind::Int(n) => write!(f, "{n}"),
            Kind::Bool(value) => f.write_str(boolean(*value)),
            Kind::Var(local) => write!(f, "{local}"),
            Kind::Global(global) => write!(f, "{}", global.name),
            Kind::Operator(operator) => write!(f, "({operator})"),
            Kind::Lambda(p, t) => write!(f, "λ{}. {t}", p.at(ATOM)),
            Kind::Apply(t1, t2) => write!(f, "{} {}", t1.at(APPLICATION), t2.at(ATOM)),
            Kind::Promote(t) => write!(f, "[{t}]"),
            Kind::Tuple(items) => write!(f, "({})", joined(items, ", ")),
            Kind::List(items) => list::<Local>(items).fmt(f),
            Kind::Case(t, arms) => write!(f, "case {t} of {{ {} }}", clauses(arms, "↦")),
            Kind::Let(group, t) => write!(f, "let {} in {t}", clauses(group, "=")),
            Kind::Version(pins, t) => write!(f, "version {{{}}} of {t}", joined(pins, ", ")),
            Kind::Unversion(t) => write!(f, "unversion {}", t.at(ATOM)),
        }
    }
}

impl Graded {
    fn operand(&self) -> impl Display {
        grouped(matches!(self, Graded::Formed(Former::Arrow, _)), self)
    }
}

impl Display for Graded {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Graded::Var(variable) => write!(f, "α{variable}"),
            Graded::Formed(Former::Int, _) => f.write_str("Int"),
            Graded::Formed(Former::Bool, _) => f.write_str("Bool"),
            Graded::Formed(Former::List, parts) => write!(f, "[{}]", parts[0]),
            Graded::Formed(Former::Tuple, parts) => write!(f, "({})", joined(parts, ", ")),
            Graded::Formed(Former::Arrow, it) => write!(f, "{} → {}", it[0].operand(), it[1]),
            Graded::Formed(Former::Box(r), parts) => write!(f, "□{r} {}", parts[0].operand()),
        }
    }
}
