//! The big-step semantics of section 5.2, `σI; E ⊢ e ⇓ v`, which composes sets as it goes.

use super::code::{Lambda, Layer, Sigma};
use super::value::{Closure, Env, Value};
use super::{Outcome, Semantics, map_closures};
use crate::syntax::Substs;
use crate::{Fault, SetTheoretic};

#[derive(Clone, Copy)]
pub(crate) struct BigStep(pub(crate) SetTheoretic);

impl Semantics for BigStep {
    /// `σI`
    type Ambient = Substs;

    const INSTANTIATES: bool = true;

    fn rules(self) -> SetTheoretic {
        self.0
    }

    fn start(self) -> Substs {
        Substs::identity()
    }

    /// (PE-CLOSURE). The closure holds `σI ∘ σJ`, the only form in which the rules use the two.
    fn close<'c>(self, f: &'c Lambda, env: &Env<'c>, ambient: &Substs) -> Outcome<Closure<'c>> {
        Ok(Closure::new(f, env, f.sigma.own().under(ambient)?.into()))
    }

    /// (PE-INSTANCE): `σI ∘ σJ`
    fn instance(self, layer: &Layer, ambient: &Substs) -> Outcome<Substs> {
        if self.0.planted(Fault::BigStepNoInstance) {
            return Ok(ambient.clone());
        }
        layer.under(ambient)
    }

    /// (PE-APPLY): `σP`
    fn enter(self, closure: &Closure, argument: &Value) -> Outcome<Substs> {
        let substs = self.substs(closure)?;
        if substs.is_identity() || self.0.planted(Fault::BigStepAllSubsts) {
            return Ok(substs);
        }
        Ok(self.test().select(&closure.lambda.head, &substs, argument)?.0)
    }

    /// (PE-PVAR): `⟨λ, E′, σJ⟩` becomes `⟨λ, E′, σI ∘ σJ⟩`.
    fn relabel<'c>(
        self,
        value: &Value<'c>,
        sigma: &'c Sigma,
        _: &Env<'c>,
        ambient: &Substs,
    ) -> Outcome<Value<'c>> {
        let outer = sigma.own().under(ambient)?;
        map_closures(value, &mut |closure| {
            let substs = closure.lambda.instantiated(&outer, &self.substs(closure)?)?;
            Ok(Closure::new(closure.lambda, &closure.env, substs.into()))
        })
    }

    fn substs(self, closure: &Closure) -> Outcome<Substs> {
        Ok(closure.substs.get().expect("this machine gives every closure its set").clone())
    }
}
