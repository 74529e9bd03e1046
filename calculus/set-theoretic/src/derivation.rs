//! Judgments, and a check of derivations against the declarative rules (Figure 3).
//!
//! The check infers nothing. It reads each step as one declarative rule with (subsum) on its
//! premises, so it asks for subtyping only, never for `dom`, `·` or `π`.

use std::fmt::{self, Display, Formatter};

use kit::{Derivation, Diagnostic};
use set_types::Type;

use crate::syntax::{Head, Kind, Substs, Term};
use crate::typing::Context;
use crate::{Rule, SetTheoretic};

/// `Δ; Γ ⊢ e : t`
#[derive(Clone)]
pub struct Judgment {
    pub(crate) context: Context,
    pub(crate) term: Term,
    pub(crate) ty: Type,
}

impl Display for Judgment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let space = if self.context.gamma.is_empty() { "" } else { " " };
        write!(f, "{}{space}⊢ {} : {}", self.context, self.term, self.ty.simplified())
    }
}

pub(crate) type Proof = Derivation<Rule, Judgment>;

type Holds = Result<bool, Diagnostic>;

impl SetTheoretic {
    /// The first step of a derivation that the declarative rules do not allow, if there is one.
    pub fn invalid_step(
        self,
        derivation: &Derivation<Rule, Judgment>,
    ) -> Result<Option<&Derivation<Rule, Judgment>>, Diagnostic> {
        for node in derivation.nodes() {
            if !self.concludes(node, &node.conclusion.ty)? {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    /// Whether the premises of `node` give its term the type `ty`.
    pub(crate) fn concludes(self, node: &Proof, ty: &Type) -> Holds {
        let Judgment { context: cx, term, .. } = &node.conclusion;
        let mut premises = Premises(node.premises().iter());
        let follows = self.faultless().follows(cx, term, ty, &mut premises)?;
        Ok(follows == Some(true) && premises.0.next().is_none())
    }

    /// `None` if a premise is missing.
    fn follows(
        self,
        cx: &Context,
        term: &Term,
        ty: &Type,
        premises: &mut Premises,
    ) -> Result<Option<bool>, Diagnostic> {
        let within = |s: Option<Type>| Ok(s.map(|s| s.is_subtype(ty)).transpose()?);
        let first = term.kind().parts().first().map(|(part, _)| *part);
        let first = match (term.kind(), first) {
            (Kind::Const(constant), _) => return within(Some(constant.ty())),
            (Kind::Var(variable), _) => return within(cx.lookup(variable)),
            (Kind::Fun(head, body), _) => {
                return within(self.abstr(cx, head, body, premises)?.then(|| head.ty().clone()));
            }
            (_, first) => first.and_then(|first| premises.about(cx, first)),
        };
        let Some(s) = first else { return Ok(None) };
        match term.kind() {
            Kind::Pair(_, right) => within(premises.about(cx, right).map(|t| Type::pair(s, t))),
            Kind::Proj(side, _) => Ok(Some(s.is_subtype(&side.pairs_with(ty))?)),
            Kind::App(_, argument) => {
                let arrow = premises.about(cx, argument).map(|t| Type::arrow(t, ty));
                Ok(arrow.map(|arrow| s.is_subtype(&arrow)).transpose()?)
            }
            Kind::Arith(operator, _, right) => match premises.about(cx, right) {
                Some(t) if s.or(t).is_subtype(&Type::int())? => within(Some(operator.result())),
                _ => Ok(None),
            },
            Kind::Case(name, _, test, branches) => {
                let mut types = Vec::new();
                for (branch, outcome) in branches.iter().zip([test.clone(), test.negate()]) {
                    if !s.is_subtype(&outcome.negate())? {
                        let inner = name.map_or(cx.clone(), |x| cx.with(x, s.and(&outcome)));
                        types.push(premises.about(&inner, branch).cloned());
                    }
                }
                let types: Option<Vec<Type>> = types.into_iter().collect();
                within(types.filter(|_| test.is_ground()).map(Type::union))
            }
            Kind::Inst(_, substs, _) => {
                within((!substs.touches(&cx.delta)).then(|| substs.apply(s)))
            }
            Kind::Let(x, vars, _, body) => {
                let apart = !vars.iter().flat_map(|vars| vars.iter()).any(|var| cx.delta.has(var));
                let inner = cx.with_scheme(*x, vars.clone(), s.clone());
                within(premises.about(&inner, body).filter(|_| apart).cloned())
            }
            Kind::Known(value, known) => {
                let holds = self.repaired() && self.test().contains(known, value)?;
                within(holds.then(|| s.and(known)))
            }
            Kind::Const(_) | Kind::Var(_) | Kind::Fun(..) => Ok(None),
        }
    }

    fn abstr(self, cx: &Context, head: &Head, body: &Term, premises: &mut Premises) -> Holds {
        for subst in head.decoration.iter() {
            let body = self.relabel(body, &Substs::single(subst.clone()))?;
            for (domain, codomain) in head.arrows(subst) {
                match premises.about(&cx.inside(head, domain), &body) {
                    Some(ty) if ty.is_subtype(&codomain)? => {}
                    _ => return Ok(false),
                }
            }
        }
        Ok(true)
    }
}

struct Premises<'d>(std::slice::Iter<'d, Proof>);

impl<'d> Premises<'d> {
    /// The type in the next premise, if that is about `term` in `context`.
    fn about(&mut self, context: &Context, term: &Term) -> Option<&'d Type> {
        let next = &self.0.next()?.conclusion;
        let same_term = next.term == *term || next.term == term.avoiding(&context.delta);
        (next.context == *context && same_term).then_some(&next.ty)
    }
}
