//! Pattern type synthesis (figures 5.4 and 5.8): `Σ; R ⊢ p : A ▷ Γ; Σ′; θ`.

use super::{Inference, Inferred, TypeId, Unifier};
use crate::derivation::Subject;
use crate::faults::Fault;
use crate::mini::{Former, Pattern, Resource};
use crate::rule::Rule;
use crate::syntax::Shape;

impl Inference<'_> {
    /// Adds to Γ what `p` binds. The resource context `R` is `within`.
    pub(super) fn pattern(
        &mut self,
        within: Option<Resource>,
        p: &Pattern,
        a: TypeId,
    ) -> Inferred<()> {
        let start = self.steps_so_far();
        let (outside, inside) = match p.shape {
            Shape::Var(_) => (Rule::PVar, Rule::PVarBoxed),
            Shape::Wildcard => (Rule::PWildcard, Rule::PWildcard),
            Shape::Int(_) => (Rule::PInt, Rule::PIntBoxed),
            Shape::Promoted(_) => (Rule::PBox, Rule::PBoxBoxed),
            _ => (Rule::PCon, Rule::PConBoxed),
        };
        let rule = if within.is_some() { inside } else { outside };
        let con = "K α₁ … αₙ ∼ A";
        match &p.shape {
            Shape::Var(x) => self.context.assume(*x, p.span, a, within),
            Shape::Wildcard => {}
            Shape::Int(_) if self.rules.planted(Fault::IntPatternAnyType) => {}
            Shape::Int(_) => self.expect(rule, "A ∼ Int", p.span, Unifier::INT, a)?,
            Shape::Bool(_) => self.expect(rule, con, p.span, Unifier::BOOL, a)?,
            Shape::Promoted(inner) => {
                let (alpha, beta) = (self.unifier.resource(), self.unifier.variable());
                let boxed = self.unifier.form(Former::Box(alpha), &[beta]);
                self.expect(rule, "A ∼ □α β", p.span, boxed, a)?;
                let outer = within.filter(|_| !self.rules.planted(Fault::InnerBoxWins));
                let within = outer.map_or(alpha, |r| self.product(r, alpha));
                self.pattern(Some(within), inner, beta)?;
            }
            Shape::Tuple(parts) => {
                let alphas = Vec::from_iter(parts.iter().map(|_| self.unifier.variable()));
                let tuple = self.unifier.form(Former::Tuple, &alphas);
                self.expect(rule, con, p.span, tuple, a)?;
                parts
                    .iter()
                    .zip(alphas)
                    .try_for_each(|(p, alpha)| self.pattern(within, p, alpha))?;
            }
            Shape::List(_) | Shape::Cons(_) => {
                let alpha = self.unifier.variable();
                let list = self.unifier.form(Former::List, &[alpha]);
                self.expect(rule, con, p.span, list, a)?;
                let has_tail = matches!(p.shape, Shape::Cons(_))
                    && !self.rules.planted(Fault::TailIsAnElement);
                for (index, part) in p.parts().iter().enumerate() {
                    self.pattern(within, part, if has_tail && index == 1 { list } else { alpha })?;
                }
            }
        }
        self.conclude(start, rule, || Subject::Pattern(p.clone()), (a, within));
        Ok(())
    }

    /// `r ⊗ s`, which needs what either needs.
    fn product(&mut self, r: Resource, s: Resource) -> Resource {
        let product = self.unifier.resource();
        self.constraints.flows.extend([(product, r), (product, s)]);
        product
    }
}
