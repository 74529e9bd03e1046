//! The typing algorithm (Figure 2), which finds a term's least type.

mod context;
mod error;

use std::rc::Rc;

use kit::{Derivation, Diagnostic, Name, Named, limits};
use set_types::{Type, Var};

pub(crate) use self::context::{Binding, Context};
pub use self::error::TypeError;
pub(crate) use self::error::{Problem, Role};
use crate::syntax::{Head, Kind, Operator, Side, Substs, Term};
use crate::{Fault, Judgment, Rule, SetTheoretic};

/// The most rules in one derivation. A body is checked once for each arrow and substitution, so
/// nested functions can make a short program's derivation exponentially large.
const RULE_LIMIT: usize = 3_000_000;

type Typed<T = Type> = Result<T, TypeError>;

/// What the checker knows about a program that it accepts.
#[derive(Clone, Debug)]
pub struct Typing {
    pub(crate) ty: Type,
    /// A bit for each rule that was used.
    used: u32,
}

impl Typing {
    /// The least type of the program, as the algorithm built it.
    pub fn least_type(&self) -> &Type {
        &self.ty
    }

    pub(crate) fn rules(&self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(|rule| self.used >> rule.index() & 1 == 1)
    }
}

impl SetTheoretic {
    /// `Δ; Γ ⊢_A e : t`
    pub(crate) fn infer(self, context: &Context, term: &Term) -> Typed<Typing> {
        let mut checker = Checker { rules: self, used: 0, spent: 0, derivations: None };
        Ok(Typing { ty: checker.infer(context, term)?, used: checker.used })
    }

    pub(crate) fn derivation(self, cx: &Context, term: &Term) -> Typed<Derivation<Rule, Judgment>> {
        let mut checker = Checker { rules: self, used: 0, spent: 0, derivations: Some(Vec::new()) };
        checker.infer(cx, term)?;
        Ok(checker.derivations.into_iter().flatten().next().expect("a conclusion is recorded"))
    }
}

/// Fails unless `found ≤ wanted`.
pub(crate) fn require(
    at: &Term,
    found: &Type,
    wanted: &Type,
    role: impl FnOnce() -> Role,
) -> Typed<()> {
    if found.is_subtype(wanted)? {
        Ok(())
    } else {
        Err(mismatch(at, role(), found, wanted.clone()))
    }
}

fn mismatch(at: &Term, role: Role, found: &Type, wanted: Type) -> TypeError {
    TypeError::new(at.span(), Problem::NotSubtype { role, found: found.clone(), wanted })
}

struct Checker {
    rules: SetTheoretic,
    used: u32,
    spent: usize,
    /// If a derivation is wanted, the finished premises of the rules in progress.
    derivations: Option<Vec<Derivation<Rule, Judgment>>>,
}

impl Checker {
    fn infer(&mut self, cx: &Context, term: &Term) -> Typed {
        self.apply_rule(cx, term).map_err(|error| error.or_at(term.span()))
    }

    fn apply_rule(&mut self, cx: &Context, term: &Term) -> Typed {
        self.spend()?;
        let mark = self.derivations.as_ref().map_or(0, Vec::len);
        let renamed = self.apart_from_delta(cx, term);
        let term = renamed.as_ref().unwrap_or(term);
        let (rule, ty) = match term.kind() {
            Kind::Const(constant) => (Rule::Const, constant.ty()),
            Kind::Var(x) => {
                let unbound = || TypeError::new(term.span(), Problem::Unbound(x.name));
                (Rule::Var, cx.lookup(x).ok_or_else(unbound)?)
            }
            Kind::Pair(l, r) => (Rule::Pair, Type::pair(&self.infer(cx, l)?, &self.infer(cx, r)?)),
            Kind::Proj(side, pair) => (Rule::Proj, self.proj(cx, *side, pair)?),
            Kind::App(function, argument) => (Rule::Appl, self.appl(cx, function, argument)?),
            Kind::Arith(operator, l, r) => (Rule::Arith, self.arith(cx, *operator, l, r)?),
            Kind::Fun(head, body) => (Rule::Abstr, self.abstr(cx, term, head, body)?),
            Kind::Case(x, tested, test, branches) => self.case(cx, *x, tested, test, branches)?,
            Kind::Inst(e, substs, clash) => (Rule::Inst, self.inst(cx, term, e, substs, *clash)?),
            Kind::Let(x, generalised, bound, body) => {
                let inner = cx.with_scheme(*x, generalised.clone(), self.infer(cx, bound)?);
                (Rule::Let, self.infer(&inner, body)?)
            }
            Kind::Known(value, ty) => (Rule::Known, self.known(cx, value, ty)?),
        };
        limits::nodes(ty.size())?;
        self.used |= 1 << rule.index();
        if let Some(derivations) = &mut self.derivations {
            let premises: Rc<[_]> = derivations.drain(mark..).collect();
            let judgment = Judgment { context: cx.clone(), term: term.clone(), ty: ty.clone() };
            derivations.push(Derivation::by(rule, judgment, premises));
        }
        Ok(ty)
    }

    /// The paper's convention, that polymorphic variables are not in `Δ`. It makes no difference to
    /// the type of a closed term.
    fn apart_from_delta(&self, cx: &Context, term: &Term) -> Option<Term> {
        let binds = match term.kind() {
            Kind::Inst(.., Some(_)) => !self.rules.planted(Fault::InstMonomorphic),
            Kind::Inst(e, ..) | Kind::Let(_, _, e, _) => {
                e.reach() > 0 || self.derivations.is_some()
            }
            _ => false,
        };
        (binds && !cx.delta.is_empty()).then(|| term.avoiding(&cx.delta))
    }

    /// ```text
    /// Δ; Γ ⊢ e : t    t ≤ 𝟙 × 𝟙
    /// ───────────────────────── (ALG-PROJ)
    ///    Δ; Γ ⊢ πᵢ e : πᵢ(t)
    /// ```
    fn proj(&mut self, cx: &Context, side: Side, pair: &Term) -> Typed {
        let mut t = self.infer(cx, pair)?;
        if self.rules.planted(Fault::ProjOverlap) && !t.is_disjoint(&Type::any_pair())? {
            t = t.and(&Type::any_pair());
        }
        side.project(&t)?.ok_or_else(|| mismatch(pair, Role::Projected, &t, Type::any_pair()))
    }

    /// ```text
    /// Δ; Γ ⊢ e₁ : t    Δ; Γ ⊢ e₂ : s    t ≤ 𝟘 → 𝟙    s ≤ dom(t)
    /// ───────────────────────────────────────────────────────── (ALG-APPL)
    ///                   Δ; Γ ⊢ e₁ e₂ : t · s
    /// ```
    fn appl(&mut self, cx: &Context, function: &Term, argument: &Term) -> Typed {
        let (t, mut s) = (self.infer(cx, function)?, self.infer(cx, argument)?);
        let not_a_function = || mismatch(function, Role::Function, &t, Type::any_function());
        let domain = t.domain()?.ok_or_else(not_a_function)?;
        if self.rules.planted(Fault::ApplOverlap) && !s.is_disjoint(&domain)? {
            s = s.and(&domain);
        }
        if self.rules.planted(Fault::ApplCoarse) {
            s = s.or(&domain);
        }
        t.apply(&s)?.ok_or_else(|| mismatch(argument, Role::Argument, &s, domain))
    }

    fn arith(&mut self, cx: &Context, operator: Operator, left: &Term, right: &Term) -> Typed {
        require(left, &self.infer(cx, left)?, &Type::int(), || Role::Operand)?;
        let t = self.infer(cx, right)?;
        if !self.rules.planted(Fault::ArithRightUnchecked) {
            require(right, &t, &Type::int(), || Role::Operand)?;
        }
        Ok(operator.result())
    }

    /// ```text
    /// T = ⋀ tᵢσⱼ → sᵢσⱼ    Δ ∪ var(T); Γ, f : T, x : tᵢσⱼ ⊢ e@[σⱼ] : s′ᵢⱼ    s′ᵢⱼ ≤ sᵢσⱼ
    /// ──────────────────────────────────────────────────────────────────────────────── (ALG-ABSTR)
    ///                   Δ; Γ ⊢ fun rec f (tᵢ → sᵢ; …) [σⱼ, …] x => e : T
    /// ```
    fn abstr(&mut self, cx: &Context, function: &Term, head: &Head, body: &Term) -> Typed {
        let rules = self.rules;
        // Reduction copies closed functions and leaves them alone, so each is checked once.
        let reusable = function.reach() == 0 && self.derivations.is_none();
        if reusable && function.accepted_by().get() == Some(rules) {
            return Ok(head.ty().clone());
        }
        limits::nodes(head.decoration.len() * head.interface.len())?;
        let up_to = |fault| if rules.planted(fault) { 1 } else { usize::MAX };
        for subst in head.decoration.iter().take(up_to(Fault::AbstrFirstSubst)) {
            let body = match subst.is_empty() || rules.planted(Fault::AbstrNoRelabel) {
                true => body.clone(),
                false => rules.relabel(body, &Substs::single(subst.clone()))?,
            };
            for (domain, codomain) in head.arrows(subst).take(up_to(Fault::AbstrFirstArrow)) {
                let found = self.infer(&cx.inside(head, domain.clone()), &body)?;
                let role =
                    || Role::Body { parameter: head.parameter, domain, subst: subst.clone() };
                require(&body, &found, &codomain, role)?;
            }
        }
        function.accepted_by().set(reusable.then_some(rules));
        Ok(head.ty().clone())
    }

    /// ```text
    /// Δ; Γ ⊢ e : s    s ≰ ¬t ⇒ Δ; Γ ⊢ e₁ : u₁    s ≰ t ⇒ Δ; Γ ⊢ e₂ : u₂
    /// ───────────────────────────────────────────────────────────────── (ALG-CASE-…)
    ///                 Δ; Γ ⊢ e ∈ t ? e₁ : e₂ : ⋁ uᵢ
    /// ```
    ///
    /// With a name, the branches have `x : s ∧ t` and `x : s ∧ ¬t` (ALG-NARROW).
    fn case(
        &mut self,
        cx: &Context,
        name: Option<Name>,
        tested: &Term,
        t: &Type,
        [yes, no]: &[Term; 2],
    ) -> Typed<(Rule, Type)> {
        let (rules, s) = (self.rules, self.infer(cx, tested)?);
        let may_pass = !s.is_disjoint(t)? || rules.planted(Fault::CaseDeadBranch);
        let may_fail = !(s.is_subtype(t)? || may_pass && rules.planted(Fault::CaseOneBranch));
        let mut branch = |branch: &Term, passed: bool| match name {
            Some(x) => self.infer(&cx.with(x, if passed { s.and(t) } else { s.minus(t) }), branch),
            None => self.infer(cx, branch),
        };
        let same = rules.planted(Fault::NarrowSameType);
        let (rule, ty) = match (may_pass, may_fail) {
            (false, false) => (Rule::CaseNone, Type::empty()),
            (true, false) => (Rule::CaseFst, branch(yes, true)?),
            (false, true) => (Rule::CaseSnd, branch(no, false)?),
            (true, true) => (Rule::CaseBoth, branch(yes, true)?.or(&branch(no, same)?)),
        };
        Ok((if name.is_some() { Rule::Narrow } else { rule }, ty))
    }

    /// ```text
    /// Δ; Γ ⊢ e : t    σⱼ ♯ Δ
    /// ────────────────────── (ALG-INST)
    /// Δ; Γ ⊢ e[σⱼ] : ⋀ tσⱼ
    /// ```
    fn inst(
        &mut self,
        cx: &Context,
        at: &Term,
        e: &Term,
        set: &Substs,
        clash: Option<Var>,
    ) -> Typed {
        match clash.filter(|_| !self.rules.planted(Fault::InstMonomorphic)) {
            Some(var) => Err(TypeError::new(at.span(), Problem::Monomorphic(var))),
            None => Ok(set.apply(&self.infer(cx, e)?)),
        }
    }

    /// ```text
    /// Δ; Γ ⊢ v : s    v ∈ t
    /// ────────────────────── (ALG-KNOWN)
    /// Δ; Γ ⊢ ⟨v : t⟩ : s ∧ t
    /// ```
    fn known(&mut self, cx: &Context, value: &Term, t: &Type) -> Typed {
        if !(self.rules.repaired() && value.is_value() && self.rules.test().contains(t, value)?) {
            return Err(TypeError::new(value.span(), Problem::NotKnown(t.clone())));
        }
        Ok(self.infer(cx, value)?.and(t))
    }

    fn spend(&mut self) -> Result<(), Diagnostic> {
        self.spent += 1;
        if self.spent <= RULE_LIMIT {
            return Ok(());
        }
        Err(Diagnostic::limit(format!("the derivation grew past {RULE_LIMIT} rules")))
    }
}
