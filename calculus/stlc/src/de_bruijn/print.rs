//! The printer.

use std::fmt::{self, Display, Formatter};

use kit::print::joined;

use super::Judgment;
use super::syntax::{Node, Term};

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        term(&mut &self.nodes[..], false, f)
    }
}

impl Display for Judgment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let context = Vec::from_iter(self.context.iter());
        let gap = if context.is_empty() { "" } else { " " };
        write!(f, "{}{gap}⊢ ", joined(context.iter().rev(), ", "))?;
        term(&mut &self.program.nodes[self.subterm.clone()], false, f)?;
        write!(f, " : {}", self.type_)
    }
}

/// Writes the term that `nodes` starts with, and moves past it.
fn term(nodes: &mut &[Node], parenthesised: bool, f: &mut Formatter<'_>) -> fmt::Result {
    if parenthesised {
        f.write_str("(")?;
        term(nodes, false, f)?;
        return f.write_str(")");
    }
    match nodes.split_off_first().expect("a term is complete") {
        Node::Var(index) => write!(f, "{index}"),
        Node::Bool(value) => write!(f, "{value}"),
        Node::Abs(domain) => {
            write!(f, "\\{domain}. ")?;
            term(nodes, false, f)
        }
        Node::App => {
            term(nodes, matches!(nodes[0], Node::Abs(_)), f)?;
            f.write_str(" ")?;
            term(nodes, matches!(nodes[0], Node::Abs(_) | Node::App), f)
        }
    }
}
