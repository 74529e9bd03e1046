//! Reduction (Figure 4), by value and from left to right.

use kit::print::brief;
use kit::{Diagnostic, Span};
use properties::{Refocus, Tree};
use set_types::Type;

use crate::membership::is_plain;
use crate::substitute::Replacement;
use crate::syntax::{Constant, Kind, Operator, Side, Substs, Term};
use crate::{Fault, Rule, SetTheoretic};

/// A redex, and what a whole term becomes when `rule` contracts it.
pub(crate) struct Reduction {
    pub(crate) rule: Rule,
    pub(crate) redex: Term,
    pub(crate) next: Term,
}

impl Term {
    /// The subterms that must be values before the term is a redex.
    pub(crate) fn operands(&self) -> impl Iterator<Item = &Term> {
        let (first, second) = match self.kind() {
            Kind::Pair(l, r) | Kind::App(l, r) | Kind::Arith(_, l, r) => (Some(l), Some(r)),
            Kind::Proj(_, e) | Kind::Case(_, e, ..) | Kind::Let(_, _, e, _) => (Some(e), None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }
}

impl Refocus<Term> for SetTheoretic {
    fn blank() -> Term {
        Kind::Const(Constant::Nil).at(Span::NONE)
    }

    fn size(term: &Term) -> usize {
        term.size()
    }

    fn focus<'t>(&self, term: &'t Term) -> Option<(usize, &'t Term)> {
        term.operands().enumerate().find(|(_, e)| !e.is_value())
    }

    fn reduct(&self, term: &Term) -> Result<Option<Term>, Diagnostic> {
        (!term.is_value()).then(|| Ok(self.reduce_once(term)?.next)).transpose()
    }
}

impl SetTheoretic {
    /// (Rctx), for the evaluation contexts `E[_]` of Definition A.14. The term is not a value.
    pub(crate) fn reduce_once(self, term: &Term) -> Result<Reduction, Diagnostic> {
        if let Some((index, operand)) = self.focus(term) {
            let inner = self.reduce_once(operand)?;
            return Ok(Reduction { next: term.with_child(index, inner.next), ..inner });
        }
        let (rule, next) = self.contract(term)?;
        Ok(Reduction { rule, redex: term.clone(), next })
    }

    /// The notions of reduction. The operands of `redex` are values.
    #[inline(never)]
    pub(crate) fn contract(self, redex: &Term) -> Result<(Rule, Term), Diagnostic> {
        Ok(match redex.kind() {
            Kind::Proj(side, pair) => (Rule::RProj, self.r_proj(*side, pair, redex)?),
            Kind::App(function, value) => (Rule::RAppl, self.r_appl(function, value, redex)?),
            Kind::Case(None, value, test, [yes, no]) => {
                (Rule::RCase, if self.passes(value, test)? { yes } else { no }.clone())
            }
            Kind::Case(_, value, test, branches) => {
                (Rule::RNarrow, self.r_narrow(value, test, branches)?)
            }
            Kind::Inst(e, substs, _) => (Rule::RInst, self.relabel(e, substs)?),
            Kind::Let(_, generalised, value, body) => {
                let generalised = generalised.as_deref().unwrap_or_default();
                (
                    Rule::RLet,
                    self.substitute(body, &Replacement::of(value).generalising(generalised)),
                )
            }
            Kind::Arith(operator, m, n) => (Rule::RArith, r_arith(*operator, m, n, redex)?),
            _ => return Err(stuck(redex, redex, "a value")),
        })
    }

    /// `πᵢ(v₁, v₂) ⇝ vᵢ`
    fn r_proj(self, side: Side, pair: &Term, redex: &Term) -> Result<Term, Diagnostic> {
        let Kind::Pair(left, right) = pair.bare().kind() else {
            return Err(stuck(redex, pair, "a pair"));
        };
        let value = side.of(left, right);
        if !matches!(pair.kind(), Kind::Known(..)) || self.planted(Fault::ProjForgets) {
            return Ok(value.clone());
        }
        self.remember(value, &side.project(&self.test().least(pair)?)?.unwrap_or_else(Type::any))
    }

    /// `F v ⇝ (e@[σⱼ | j ∈ P]){v/x, F/f}`, where `P = {j | v ∈ aᵢσⱼ for some i}`
    fn r_appl(self, function: &Term, value: &Term, redex: &Term) -> Result<Term, Diagnostic> {
        let function = function.bare();
        let Kind::Fun(head, body) = function.kind() else {
            return Err(stuck(redex, function, "a function"));
        };
        let (selected, domains) = self.test().select(head, &head.decoration, value)?;
        let selected = match self.0.fault {
            Some(Fault::CallAllSubsts) => head.decoration.clone(),
            Some(Fault::CallOneSubst) => Substs::single(selected[0].clone()),
            Some(Fault::CallNoRelabel) => Substs::identity(),
            _ => selected,
        };
        let forgets = self.planted(Fault::CallForgets);
        let value = if forgets { value.clone() } else { self.remember(value, &domains)? };
        let replacement = Replacement::of(&value).recursive(head.itself.map(|_| function));
        Ok(self.substitute(&self.relabel(body, &selected)?, &replacement))
    }

    /// `(x = v) ∈ t ? e₁ : e₂ ⇝ e₁{v/x}` if `v ∈ t`, and `e₂{v/x}` otherwise
    fn r_narrow(
        self,
        value: &Term,
        test: &Type,
        [yes, no]: &[Term; 2],
    ) -> Result<Term, Diagnostic> {
        let (branch, outcome) =
            if self.passes(value, test)? { (yes, test.clone()) } else { (no, test.negate()) };
        let forgets = self.planted(Fault::NarrowForgets);
        let value = if forgets { value.clone() } else { self.remember(value, &outcome)? };
        Ok(self.substitute(branch, &Replacement::of(&value)))
    }

    fn passes(self, value: &Term, test: &Type) -> Result<bool, Diagnostic> {
        match value.bare().kind() {
            Kind::Fun(head, body) if self.planted(Fault::CaseUndecorated) => {
                let undecorated = Term::fun(head.decorated(Substs::identity()), body.clone());
                self.test().contains(test, &undecorated)
            }
            _ => self.test().contains(test, value),
        }
    }

    /// `⟨v : t⟩` for a `v ∈ t` that lacks the type `t`, under the repaired rules. Otherwise `v`.
    pub(crate) fn remember(self, value: &Term, ty: &Type) -> Result<Term, Diagnostic> {
        if !self.repaired() || is_plain(value, ty) || self.test().least(value)?.is_subtype(ty)? {
            return Ok(value.clone());
        }
        kit::limits::nodes(ty.size())?;
        Ok(match value.kind() {
            Kind::Known(value, earlier) => Kind::Known(value.clone(), earlier.and(ty)).into(),
            _ => Kind::Known(value.clone(), ty.clone()).into(),
        })
    }
}

fn r_arith(operator: Operator, m: &Term, n: &Term, redex: &Term) -> Result<Term, Diagnostic> {
    let integer = |operand: &Term| match operand.bare().kind() {
        Kind::Const(Constant::Int(n)) => Ok(*n),
        _ => Err(stuck(redex, operand, "an integer")),
    };
    let result = operator.apply(integer(m)?, integer(n)?).map_err(|e| e.at(redex.span()))?;
    Ok(Kind::Const(result).into())
}

fn stuck(redex: &Term, culprit: &Term, wanted: &str) -> Diagnostic {
    Diagnostic::stuck(format!("`{}` is not {wanted}", brief(culprit))).at(redex.span())
}
