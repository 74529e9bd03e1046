//! The parser.

use kit::{Diagnostic, Lexicon, Span, Tokens};

use super::syntax::{Node, Term};
use crate::{Type, types};

const LEXICON: Lexicon = Lexicon::new(&["true", "false"], &["\\", ":", ".", "(", ")", "->", "-"])
    .with_aliases(&[('λ', "\\")]);

/// An atom or a λ. The applications that start with it are read after it, but stored before it.
struct Written {
    node: Node,
    span: Span,
    /// Innermost first.
    applications: Vec<Span>,
}

pub(super) fn program(text: &str) -> Result<Term, Diagnostic> {
    let mut written = Vec::new();
    Tokens::parse(text, &LEXICON, |tokens| term(tokens, &mut written))?;
    let nodes = written.into_iter().flat_map(|Written { node, span, applications }| {
        applications.into_iter().rev().map(|span| (Node::App, span)).chain([(node, span)])
    });
    let (nodes, spans): (Vec<_>, Vec<_>) = nodes.unzip();
    Ok(Term { nodes: nodes.into(), spans: Some(spans.into()) })
}

pub(super) fn annotation(text: &str) -> Result<Type, Diagnostic> {
    Tokens::parse(text, &LEXICON, type_)
}

/// `t ::= operand+`
fn term(tokens: &mut Tokens, out: &mut Vec<Written>) -> Result<(), Diagnostic> {
    tokens.nested(|tokens| {
        let (start, first) = (tokens.span(), out.len());
        if !operand(tokens, out)? {
            return Err(tokens.unexpected("a term"));
        }
        while operand(tokens, out)? {
            tokens.deepen()?;
            out[first].applications.push(tokens.since(start));
        }
        Ok(())
    })
}

/// `operand ::= (t) | \T. t | n | true | false`. Says whether one was next.
fn operand(tokens: &mut Tokens, out: &mut Vec<Written>) -> Result<bool, Diagnostic> {
    let (span, at) = (tokens.span(), out.len());
    let node = if tokens.eat("(") {
        term(tokens, out)?;
        return tokens.expect(")").map(|_| true);
    } else if tokens.eat("\\") {
        Node::Abs(type_(tokens)?)
    } else if tokens.at_integer() {
        Node::Var(tokens.integer()?)
    } else if tokens.eat("true") {
        Node::Bool(true)
    } else if tokens.eat("false") {
        Node::Bool(false)
    } else {
        return Ok(false);
    };
    out.push(Written { node, span, applications: Vec::new() });
    if let Node::Abs(_) = node {
        tokens.expect(".")?;
        term(tokens, out)?;
    }
    out[at].span = tokens.since(span);
    Ok(true)
}

fn type_(tokens: &mut Tokens) -> Result<Type, Diagnostic> {
    types::parse(tokens, &[Type::BOOL])
}
