//! `Γ ⊢ t : T`.

use std::ops::Range;

use super::Rule;
use super::syntax::{Node, Term};
use crate::error::Reason;
use crate::{Type, TypeError};

/// The one rule that can conclude something about a term that starts with this node.
#[inline]
pub(super) fn rule_for(node: Node) -> Rule {
    match node {
        Node::Var(_) => Rule::Var,
        Node::Bool(_) => Rule::Bool,
        Node::Abs(_) => Rule::Abs,
        Node::App => Rule::App,
    }
}

/// The type of a closed term. `concluded` sees each subterm with its type, after those within it.
pub(super) fn infer(
    term: &Term,
    concluded: impl FnMut(Range<usize>, Type),
) -> Result<Type, TypeError> {
    let context = Vec::with_capacity(16);
    Checker { term, nodes: &term.nodes, next: 0, context, concluded }.infer()
}

struct Checker<'a, F> {
    term: &'a Term,
    nodes: &'a [Node],
    next: usize,
    /// `Γ`, outermost first.
    context: Vec<Type>,
    concluded: F,
}

impl<F: FnMut(Range<usize>, Type)> Checker<'_, F> {
    /// The type of the next subterm. This is inlined so that a leaf costs no call.
    #[inline(always)]
    fn infer(&mut self) -> Result<Type, TypeError> {
        let at = self.next;
        self.next += 1;
        let ty = match self.nodes[at] {
            Node::Var(index) => {
                let bound =
                    usize::try_from(index).ok().and_then(|n| self.context.iter().nth_back(n));
                *bound.ok_or_else(|| Reason::Unbound.at(self.term.span(at)))?
            }
            Node::Bool(_) => Type::BOOL,
            Node::Abs(a) => self.abs(a)?,
            Node::App => self.app()?,
        };
        (self.concluded)(at..self.next, ty);
        Ok(ty)
    }

    /// ```text
    ///    Γ, A ⊢ t : B
    /// ─────────────────── (T-ABS)
    /// Γ ⊢ λA. t : A → B
    /// ```
    fn abs(&mut self, a: Type) -> Result<Type, TypeError> {
        self.context.push(a);
        let b = self.infer()?;
        self.context.pop();
        Ok(a.to(b))
    }

    /// ```text
    /// Γ ⊢ t : A → B    Γ ⊢ u : A
    /// ────────────────────────── (T-APP)
    ///        Γ ⊢ t u : B
    /// ```
    fn app(&mut self) -> Result<Type, TypeError> {
        let (t, function) = (self.next, self.infer()?);
        let (u, found) = (self.next, self.infer()?);
        function.applied_to(found).ok_or_else(|| match function.arrow() {
            Some((wanted, _)) => Reason::Argument { wanted, found }.at(self.term.span(u)),
            None => Reason::NotAFunction(function).at(self.term.span(t)),
        })
    }
}
