//! Lazy relabeling (Definitions 3.2 and A.11).

use std::rc::Rc;

use kit::Diagnostic;

use crate::syntax::{Kind, Substs, Term, Variable};
use crate::{Fault, SetTheoretic};

impl SetTheoretic {
    /// `e@σs`: pushes the set down to the outermost functions and `let`-bound variables.
    pub(crate) fn relabel(self, term: &Term, substs: &Substs) -> Result<Term, Diagnostic> {
        if substs.is_identity() || !substs.touches(term.type_vars()) {
            return Ok(term.clone());
        }
        let kind = match term.kind() {
            Kind::Fun(head, body) => {
                let (mut outer, mut inner) = (substs, &head.decoration);
                if self.planted(Fault::ComposeReversed) {
                    (outer, inner) = (inner, outer);
                }
                let decoration = outer.compose(inner, &head.scope(body))?;
                Kind::Fun(Rc::new(head.decorated(decoration)), body.clone())
            }
            Kind::Inst(e, inner, _) => {
                return self.relabel(e, &substs.compose(inner, e.type_vars())?);
            }
            Kind::Var(variable @ Variable { instances: Some(instances), .. })
                if !self.planted(Fault::RelabelSkipsVariable) =>
            {
                Kind::Var(Variable { instances: Some(instances.relabeled(substs)?), ..*variable })
            }
            Kind::Let(_, Some(generalised), bound, _) if !generalised.is_empty() => {
                let free = bound.type_vars().without(generalised);
                let outside = substs.compose(&Substs::identity(), &free)?;
                let term = term.avoiding(&outside.image_vars(&free).union(&free));
                return term.try_map(|e, is_body| {
                    self.relabel(e, if is_body { substs } else { &outside })
                });
            }
            Kind::Case(x, e, test, branches) if self.planted(Fault::RelabelSkipsBranches) => {
                Kind::Case(*x, self.relabel(e, substs)?, test.clone(), branches.clone())
            }
            _ => return term.try_map(|part, _| self.relabel(part, substs)),
        };
        Ok(kind.at(term.span()))
    }

    /// `emd(e)`, the term with every instantiation pushed into decorations (Definition B.25).
    pub(crate) fn embed(self, term: &Term) -> Result<Term, Diagnostic> {
        match term.kind() {
            Kind::Inst(e, substs, _) => self.embed(&self.relabel(e, substs)?),
            _ => term.try_map(|part, _| self.embed(part)),
        }
    }
}
