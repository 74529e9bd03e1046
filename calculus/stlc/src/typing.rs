//! `Γ ⊢ t : T`, for both languages.

use kit::{Derivation, Named, Scope};
use properties::Tree;

use crate::error::Reason;
use crate::{App, Atom, Judgment, Term, Type, TypeError};

/// `Γ`, innermost first.
pub(crate) type Context<A> = Scope<(<A as Atom>::Binder, Type)>;

/// The typing rules, as far as they differ between languages or have faults planted in them.
pub(crate) trait Statics<A: Atom> {
    /// T-VAR, and the types of constants.
    fn atom(&self, context: &Context<A>, atom: A) -> Option<Type>;

    /// What T-APP takes for the domain and the range of `a -> b`.
    fn arrow<'t>(&self, a: &'t Type, b: &'t Type) -> (&'t Type, &'t Type) {
        (a, b)
    }

    /// The type of a closed term.
    fn type_closed(&self, term: &Term<A>) -> Result<Type, TypeError> {
        self.infer(&Scope::EMPTY, term, &mut |_, _, _| ())
    }

    /// The derivation for a closed term. `rule_for` names the rule that concludes about a term.
    fn derivation<R: Named>(
        &self,
        term: &Term<A>,
        rule_for: fn(&Term<A>) -> R,
    ) -> Result<Derivation<R, Judgment<A>>, TypeError> {
        let mut done = Vec::new();
        self.infer(&Scope::EMPTY, term, &mut |context, term, ty| {
            let premises = done.split_off(done.len() - term.children().len());
            let judgment =
                Judgment { context: context.clone(), term: term.clone(), type_: ty.clone() };
            done.push(Derivation::by(rule_for(term), judgment, premises));
        })?;
        Ok(done.pop().expect("inference concludes about every term that it accepts"))
    }

    /// The type of `term`. `concluded` sees each judgment on the way, premises first.
    fn infer(
        &self,
        context: &Context<A>,
        term: &Term<A>,
        concluded: &mut impl FnMut(&Context<A>, &Term<A>, &Type),
    ) -> Result<Type, TypeError> {
        let ty = match term {
            Term::Atom(atom, at) => {
                self.atom(context, *atom).ok_or_else(|| Reason::Unbound.at(*at))?
            }
            Term::Abs(abs) => {
                let inner = context.with((abs.binder, abs.domain.clone()));
                abs.domain.clone().to(self.infer(&inner, &abs.body, concluded)?)
            }
            Term::App(app) => {
                let function = self.infer(context, &app.function, concluded)?;
                let argument = self.infer(context, &app.argument, concluded)?;
                self.app(app, function, argument)?
            }
        };
        concluded(context, term, &ty);
        Ok(ty)
    }

    /// ```text
    /// Γ ⊢ t : A → B    Γ ⊢ u : A
    /// ────────────────────────── (T-APP)
    ///        Γ ⊢ t u : B
    /// ```
    #[inline]
    fn app(&self, app: &App<A>, t: Type, u: Type) -> Result<Type, TypeError> {
        let Some((a, b)) = t.arrow().map(|(a, b)| self.arrow(a, b)) else {
            return Err(Reason::NotAFunction(t).at(app.function.span()));
        };
        if u != *a {
            return Err(Reason::Argument { wanted: a.clone(), found: u }.at(app.argument.span()));
        }
        Ok(b.clone())
    }
}
