//! `Γ ⊢ t : T`.

use kit::Name;
use properties::Rules;

use super::syntax::{Const, Kind, Term};
use super::{Fault, Rule};
use crate::error::Reason;
use crate::{Type, TypeError};

/// `Γ`, outermost first.
pub(super) type Context = Vec<(Name, Type)>;

#[inline]
pub(super) fn signature(constant: Const) -> Type {
    match constant {
        Const::Int(_) => Type::INT,
        Const::Nil => Type::LIST,
        Const::Cons => Type::INT.to(Type::LIST.to(Type::LIST)),
        Const::Hd => Type::LIST.to(Type::INT),
        Const::Tl => Type::LIST.to(Type::LIST),
        Const::Plus => Type::INT.to(Type::INT.to(Type::INT)),
    }
}

/// The type of a closed term. `concluded` sees the rule and type of each subterm, premises first.
pub(super) fn infer(rules: Rules<Fault>, term: &Term, concluded: impl FnMut(Rule, Type)) -> Typed {
    Checker { rules, context: Vec::with_capacity(16), concluded }.infer(term)
}

type Typed = Result<Type, TypeError>;

struct Checker<F> {
    rules: Rules<Fault>,
    context: Context,
    concluded: F,
}

impl<F: FnMut(Rule, Type)> Checker<F> {
    /// This is inlined so that a leaf costs no call.
    #[inline(always)]
    fn infer(&mut self, term: &Term) -> Typed {
        let unbound = || Reason::Unbound.at(term.span);
        let (rule, ty) = match &term.kind {
            Kind::Var(x) => (Rule::Var, self.look_up(*x).ok_or_else(unbound)?),
            Kind::Const(Const::Cons) if self.rules.planted(Fault::ConsGivesInt) => {
                (Rule::Const, Type::INT.to(Type::LIST.to(Type::INT)))
            }
            Kind::Const(constant) => (Rule::Const, signature(*constant)),
            Kind::Abs(abs) => (Rule::Abs, self.abs(abs)?),
            Kind::App(app) => (Rule::App, self.app(app)?),
            Kind::Error => return Err(unbound()),
        };
        (self.concluded)(rule, ty);
        Ok(ty)
    }

    fn look_up(&self, x: Name) -> Option<Type> {
        let any = self.rules.planted(Fault::NearestBinder);
        let (_, ty) = self.context.iter().rfind(|(y, _)| x == *y || any)?;
        Some(if self.rules.planted(Fault::VariableIsInt) { Type::INT } else { *ty })
    }

    /// ```text
    ///     Γ, x : A ⊢ t : B
    /// ──────────────────────── (T-ABS)
    /// Γ ⊢ λx : A. t : A → B
    /// ```
    fn abs(&mut self, (x, a, t): &(Name, Type, Term)) -> Typed {
        self.context.push((*x, *a));
        let b = self.infer(t)?;
        self.context.pop();
        Ok(a.to(b))
    }

    /// ```text
    /// Γ ⊢ t : A → B    Γ ⊢ u : A
    /// ────────────────────────── (T-APP)
    ///        Γ ⊢ t u : B
    /// ```
    fn app(&mut self, (t, u): &(Term, Term)) -> Typed {
        let (function, found) = (self.infer(t)?, self.infer(u)?);
        let (a, b) = function.arrow().ok_or_else(|| Reason::NotAFunction(function).at(t.span))?;
        let (wanted, range) = match self.rules.fault {
            Some(Fault::ArgumentAgainstRange) => (b, b),
            Some(Fault::ArrowSwapped) => (b, a),
            _ => (a, b),
        };
        if found == wanted { Ok(range) } else { Err(Reason::Argument { wanted, found }.at(u.span)) }
    }
}
