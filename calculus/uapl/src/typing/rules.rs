//! Figures 2 and 3. Each rule takes the contexts of its premises to that of its conclusion.

use super::context::Aspect::{self, Destroyed, Read, Shared};
use super::context::{Context, Entry};
use crate::code::{Expr, Use, Var};
use crate::faults::{Fault, Rules};
use crate::rule::Rule;
use crate::syntax::Callee;
use crate::types::Type;

/// The aspects of each function's parameters.
pub(crate) type Signatures = [Vec<Aspect>];

/// Two uses of one variable that a side condition forbids.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clash {
    pub first: Entry,
    pub second: Entry,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// ×-INTRO: one of the uses overwrites.
    Pair,
    /// LET: the first use overwrites.
    Overwritten,
    /// LET: the first use shares with the bound variable, which is used like this.
    Aliased(Entry),
    /// LET: the second use overwrites, and the bound variable shares with this common variable.
    Mixed(Entry),
}

/// The rules, with the signatures that calls are typed by.
#[derive(Clone, Copy)]
pub(crate) struct Figures<'a> {
    pub rules: Rules,
    pub signatures: &'a Signatures,
}

/// The one rule for a form of expression.
pub(crate) fn rule_for(expr: &Expr) -> Rule {
    match expr {
        Expr::Var(_) => Rule::TVar,
        Expr::Let(..) => Rule::Let,
        Expr::Call(Callee::True | Callee::False, _) => Rule::TBool,
        Expr::Call(Callee::Nil, _) => Rule::TNil,
        Expr::Call(Callee::Fst, _) => Rule::TFst,
        Expr::Call(Callee::Snd, _) => Rule::TSnd,
        Expr::Call(Callee::Tensor, _) => Rule::TTensor,
        Expr::Call(Callee::Cons, _) => Rule::TCons,
        Expr::Call(Callee::Defined(_), _) => Rule::TCall,
        Expr::If(..) => Rule::If,
        Expr::Pair(..) => Rule::PairIntro,
        Expr::Split(..) => Rule::TensorElim,
        Expr::Match(..) => Rule::ListElim,
    }
}

impl<'a> Figures<'a> {
    /// Applies the rule for `expr`, given a premise for each of [`Expr::parts`].
    pub(crate) fn conclude(self, expr: &Expr, premises: &[Context]) -> Result<Context, Clash> {
        Ok(match expr {
            Expr::Var(x) => self.var(*x),
            Expr::Call(f, xs) => Context::of(xs.iter().copied().zip(self.of(*f).iter().copied())),
            Expr::Let(x, ..) => self.let_(&premises[0], &premises[1], *x)?,
            Expr::If(x, ..) => self.if_(&premises[0], &premises[1], *x),
            Expr::Pair(..) => self.pair_intro(&premises[0], &premises[1])?,
            Expr::Split(x, parts, _) => self.tensor_elim(&premises[0], *x, *parts),
            Expr::Match(x, _, cell, _) => self.list_elim(&premises[0], &premises[1], *x, *cell),
        })
    }

    /// `x :² A ⊢ x : A`
    fn var(self, x: Use) -> Context {
        Context::of([(x, if self.planted(Fault::VarOnlyReads) { Read } else { Shared })])
    }

    /// Figure 3, and the signatures of the program's own functions.
    fn of(self, callee: Callee<usize>) -> &'a [Aspect] {
        match callee {
            Callee::Fst if self.planted(Fault::FstOnlyReads) => &[Read],
            Callee::Cons if self.planted(Fault::ConsKeepsDiamond) => &[Shared, Shared, Shared],
            Callee::Cons if self.planted(Fault::ConsOnlyReadsHead) => &[Read, Shared, Destroyed],
            Callee::True | Callee::False | Callee::Nil => &[],
            Callee::Fst | Callee::Snd => &[Shared],
            Callee::Tensor => &[Shared, Shared],
            Callee::Cons => &[Shared, Shared, Destroyed],
            Callee::Defined(f) => &self.signatures[f],
        }
    }

    /// ```text
    /// Γ ⊢ e : A    A heap-free
    /// ──────────────────────── RAISE
    ///        Γ³ ⊢ e : A
    /// ```
    pub(crate) fn raise(self, gamma: &Context, ty: &Type) -> Option<Context> {
        let heap_free = match ty {
            Type::List(element) if self.planted(Fault::RaiseOnLists) => element.is_heap_free(),
            Type::Pair(pair) if self.planted(Fault::RaiseOnHalfPairs) => {
                pair.parts.iter().any(Type::is_heap_free)
            }
            _ => ty.is_heap_free(),
        };
        if self.planted(Fault::RaiseLiftsOnes) {
            return heap_free.then(|| gamma.map(|_| Read));
        }
        heap_free.then(|| gamma.scaled(Read))
    }

    /// ```text
    /// Γ₁ ⊢ e₁ : A    Γ₂, x :ⁱ A ⊢ e₂ : A′
    /// either ∀z ∈ |Γ₁| ∩ |Γ₂|. Γ₁[z] = 3,  or i = 3 and ∀z ∈ |Γ₁| ∩ |Γ₂|. Γ₁[z], Γ₂[z] ≥ 2
    /// ──────────────────────────────────────────────────────────────────────────────────── LET
    ///                         Γ₁ⁱ ∧ Γ₂ ⊢ let x = e₁ in e₂ : A′
    /// ```
    fn let_(self, gamma1: &Context, gamma2: &Context, x: Var) -> Result<Context, Clash> {
        let i = gamma2.aspect(x);
        let scaled = match self.rules.fault {
            Some(Fault::LetDoesNotScale) => gamma1.clone(),
            Some(Fault::LetScalesOnes) => {
                gamma1.map(|z| if z.aspect == Destroyed { i } else { z.aspect })
            }
            _ => gamma1.scaled(i),
        };
        let tested = if self.planted(Fault::LetTestsScaled) { &scaled } else { gamma1 };
        self.let_condition(tested.common(gamma2), gamma2.get(x))?;
        Ok(scaled.meet(gamma2).without(&[x]))
    }

    fn let_condition(
        self,
        common: impl Iterator<Item = (Entry, Entry)> + Clone,
        x: Option<Entry>,
    ) -> Result<(), Clash> {
        let find = |bad: &dyn Fn(Aspect, Aspect) -> bool| {
            common.clone().find(|(first, second)| bad(first.aspect, second.aspect))
        };
        let forbid = |uses: Option<(Entry, Entry)>, cause, lapse| match uses {
            Some((first, second)) if !self.planted(lapse) => Err(Clash { first, second, cause }),
            _ => Ok(()),
        };
        let least = if self.planted(Fault::LetAcceptsKept) { Shared } else { Read };
        let Some(shared) = find(&|first, _| first < least) else { return Ok(()) };
        // The first alternative has failed, so all three parts of the second must hold.
        forbid(find(&|first, _| first < Shared), Cause::Overwritten, Fault::LetForgetsBound)?;
        if let Some(x) = x.filter(|x| x.aspect < Read) {
            forbid(Some(shared), Cause::Aliased(x), Fault::LetForgetsAspect)?;
        }
        forbid(find(&|_, second| second < Shared), Cause::Mixed(shared.0), Fault::LetForgetsBody)
    }

    /// ```text
    ///           Γ₁ ⊢ e₁ : A    Γ₂ ⊢ e₂ : A
    /// ────────────────────────────────────────────── IF
    /// Γ₁ ∧ Γ₂, x :³ Bool ⊢ if x then e₁ else e₂ : A
    /// ```
    fn if_(self, gamma1: &Context, gamma2: &Context, x: Use) -> Context {
        let gamma = gamma1.meet(gamma2).with(x, Read);
        if self.planted(Fault::IfPrefersThen) {
            return gamma.map(|z| gamma1.get(z.var).unwrap_or(z).aspect);
        }
        gamma
    }

    /// ```text
    /// Γ₁ ⊢ e₁ : A₁    Γ₂ ⊢ e₂ : A₂    ∀z ∈ |Γ₁| ∩ |Γ₂|. Γ₁[z], Γ₂[z] ≥ 2
    /// ─────────────────────────────────────────────────────────────────── ×-INTRO
    ///                   Γ₁ ∧ Γ₂ ⊢ (e₁, e₂) : A₁ × A₂
    /// ```
    fn pair_intro(self, gamma1: &Context, gamma2: &Context) -> Result<Context, Clash> {
        let allowed = |first: Aspect, second: Aspect| match self.rules.fault {
            Some(Fault::PairForgetsLeft) => second >= Shared,
            Some(Fault::PairForgetsRight) => first >= Shared,
            Some(Fault::PairWantsTwo) => first == Shared && second == Shared,
            _ => first >= Shared && second >= Shared,
        };
        match gamma1.common(gamma2).find(|(first, second)| !allowed(first.aspect, second.aspect)) {
            Some((first, second)) => Err(Clash { first, second, cause: Cause::Pair }),
            None => Ok(gamma1.meet(gamma2)),
        }
    }

    /// ```text
    /// Γ, x₁ :ⁱ¹ A₁, x₂ :ⁱ² A₂ ⊢ e : A′    i = min(i₁, i₂)
    /// ──────────────────────────────────────────────────── ⊗-ELIM
    /// Γ, x :ⁱ A₁ ⊗ A₂ ⊢ match x with x₁ ⊗ x₂ ⇒ e : A′
    /// ```
    fn tensor_elim(self, gamma: &Context, x: Use, parts: [Var; 2]) -> Context {
        let [i1, i2] = parts.map(|part| gamma.aspect(part));
        let i = if self.planted(Fault::TensorElimTakesMax) { i1.max(i2) } else { i1.min(i2) };
        gamma.clone().without(&parts).with(x, i)
    }

    /// ```text
    /// Γ₁ ⊢ e₁ : A′    Γ₂, h :ⁱʰ A, t :ⁱᵗ L(A), d :ⁱᵈ ◇ ⊢ e₂ : A′    i = min(ih, it, id)
    /// ────────────────────────────────────────────────────────────────────────────────── LIST-ELIM
    ///     Γ₁ ∧ Γ₂, x :ⁱ L(A) ⊢ match x with nil ⇒ e₁ | cons(h, t, d) ⇒ e₂ : A′
    /// ```
    fn list_elim(self, gamma1: &Context, gamma2: &Context, x: Use, cell: [Var; 3]) -> Context {
        let [ih, it, id] = cell.map(|part| gamma2.aspect(part));
        let i = match self.rules.fault {
            Some(Fault::ListElimForgetsDiamond) => ih.min(it),
            Some(Fault::ListElimForgetsHead) => it.min(id),
            _ => ih.min(it).min(id),
        };
        gamma1.meet(gamma2).without(&cell).with(x, i)
    }

    fn planted(self, fault: Fault) -> bool {
        self.rules.planted(fault)
    }
}
