//! Writing terms, with no more parentheses than the parser needs.

use std::fmt::{self, Display, Formatter};

use kit::print::{grouped, joined, with};
use set_types::Type;

use crate::syntax::{Constant, Head, Instances, Kind, Operator, Substs, Term, Variable};

/// The precedence of application. The operators are below it, and the open-ended forms at 0.
const APPLICATION: u8 = 4;
const ARGUMENT: u8 = 5;

impl Term {
    fn precedence(&self) -> u8 {
        match self.kind() {
            Kind::Fun(..) | Kind::Case(..) | Kind::Let(..) => 0,
            Kind::Arith(operator, ..) => operator.precedence(),
            Kind::App(..) | Kind::Proj(..) | Kind::Const(Constant::Int(..0)) => APPLICATION,
            _ => ARGUMENT,
        }
    }

    fn within(&self, precedence: u8) -> impl Display {
        grouped(self.precedence() < precedence, self)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Const(constant) => constant.fmt(f),
            Kind::Var(Variable { name, instances: None, .. }) => name.fmt(f),
            Kind::Var(Variable { name, instances: Some(set), .. }) => write!(f, "{name}{set}"),
            Kind::Pair(left, right) => write!(f, "({left}, {right})"),
            Kind::Proj(side, e) => write!(f, "{} {}", side.of("fst", "snd"), e.within(ARGUMENT)),
            Kind::App(e1, e2) => write!(f, "{} {}", e1.within(APPLICATION), e2.within(ARGUMENT)),
            Kind::Arith(operator, left, right) => {
                let level = operator.precedence();
                let left = left.within(level + u8::from(*operator == Operator::Equal));
                write!(f, "{left} {} {}", operator.symbol(), right.within(level + 1))
            }
            Kind::Fun(head, body) => write!(f, "{head} => {body}"),
            Kind::Case(name, tested, test, [yes, no]) => {
                match name {
                    None => write!(f, "if {}", tested.within(1)),
                    Some(x) if is_just(tested, *x) => write!(f, "case {x}"),
                    Some(x) => write!(f, "case {x} = {}", tested.within(1)),
                }?;
                write!(f, " is {test} then {yes} else {no}")
            }
            Kind::Inst(term, substs, _) => write!(f, "{}{substs}", term.within(ARGUMENT)),
            Kind::Let(x, None, bound, body) => write!(f, "let {x} = {bound} in {body}"),
            Kind::Let(x, Some(vars), bound, body) => {
                write!(f, "let {x}<{}> = {bound} in {body}", joined(vars.iter(), ", "))
            }
            Kind::Known(value, ty) => write!(f, "<{value} : {ty}>"),
        }
    }
}

fn is_just(term: &Term, x: kit::Name) -> bool {
    matches!(term.kind(), Kind::Var(Variable { name, instances: None, .. }) if *name == x)
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Int(n) => write!(f, "{n}"),
            Constant::Bool(b) => write!(f, "{b}"),
            Constant::Nil => f.write_str("nil"),
        }
    }
}

impl Display for Head {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("fun ")?;
        self.itself.map_or(Ok(()), |itself| write!(f, "rec {itself} "))?;
        write!(f, "({}) ", joined(self.interface.iter().map(|(a, b)| Type::arrow(a, b)), "; "))?;
        if !self.decoration.is_identity() {
            write!(f, "{} ", self.decoration)?;
        }
        self.parameter.fmt(f)
    }
}

impl Display for Substs {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", joined(self.iter(), ", "))
    }
}

impl Display for Instances {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rows = self.rows().iter().map(|row| with(move |f| joined(row, ", ").fmt(f)));
        write!(f, "<{}>", joined(rows, "; "))
    }
}
