//! The evaluation of the intermediate language (section 5.3). Only a type test on a closure ever
//! computes a set of substitutions.

use std::cell::OnceCell;

use kit::Diagnostic;

use super::code::{Lambda, Layer, Sigma};
use super::value::{Closure, Env, Frame, Value};
use super::{Outcome, Semantics, map_closures};
use crate::syntax::Substs;
use crate::{Fault, SetTheoretic};

/// The most `Σ`s that may wait for one another.
const NESTING_LIMIT: u32 = 200_000;

#[derive(Clone, Copy)]
pub(crate) struct Compiled {
    rules: SetTheoretic,
    nesting: u32,
}

impl Compiled {
    pub(crate) fn new(rules: SetTheoretic) -> Compiled {
        Compiled { rules, nesting: 0 }
    }

    /// `eval(E, Σ)`
    fn eval(self, env: &Env, sigma: &Sigma) -> Outcome<Substs> {
        if self.nesting == NESTING_LIMIT {
            let message = format!("a type test depends on more than {NESTING_LIMIT} calls");
            return Err(Diagnostic::limit(message));
        }
        let selector = sigma.selector.and_then(|level| env.frames().find(|f| f.level == level));
        let base = match selector {
            Some(frame) => Compiled { nesting: self.nesting + 1, ..self }.sel(frame)?,
            None => Substs::identity(),
        };
        let layers: Vec<&Layer> = sigma.layers.iter().collect();
        layers.iter().rev().try_fold(base, |outer, layer| layer.under(&outer))
    }

    /// `sel(x, t, Σ′)` for the call that made `frame`. As published `Σ′` is the one that the
    /// function was compiled with; the repair takes that of the closure called.
    fn sel(self, frame: &Frame) -> Outcome<Substs> {
        let Some(callee) = &frame.callee else { return Ok(Substs::identity()) };
        let substs = match &callee.instance {
            Some(_) if !self.rules.repaired() => self.eval(&callee.env, &callee.lambda.sigma)?,
            _ => self.substs(callee)?,
        };
        if substs.is_identity() || self.rules.planted(Fault::CompiledNoSelect) {
            return Ok(substs);
        }
        Ok(self.test().select(&callee.lambda.head, &substs, &frame.value)?.0)
    }
}

impl Semantics for Compiled {
    type Ambient = ();

    const INSTANTIATES: bool = false;

    fn rules(self) -> SetTheoretic {
        self.rules
    }

    fn start(self) {}

    /// (OE-CLOSURE)
    #[inline]
    fn close<'c>(self, f: &'c Lambda, env: &Env<'c>, (): &()) -> Outcome<Closure<'c>> {
        Ok(Closure::new(f, env, OnceCell::new()))
    }

    fn instance(self, _: &Layer, (): &()) -> Outcome<()> {
        Ok(())
    }

    /// (OE-APPLY) is the monomorphic rule.
    #[inline]
    fn enter(self, _: &Closure, _: &Value) -> Outcome<()> {
        Ok(())
    }

    /// (OE-PVAR): each closure's `Σ′` becomes `comp(⟨E, Σ⟩, Σ′)`.
    #[inline]
    fn relabel<'c>(
        self,
        value: &Value<'c>,
        sigma: &'c Sigma,
        env: &Env<'c>,
        (): &(),
    ) -> Outcome<Value<'c>> {
        if matches!(value, Value::Pair(_)) && self.rules.planted(Fault::CompiledSkipsPairs) {
            return Ok(value.clone());
        }
        let misplaced = self.rules.planted(Fault::CompiledWrongEnv);
        map_closures(value, &mut |f| Ok(f.composed(if misplaced { &f.env } else { env }, sigma)))
    }

    fn substs(self, closure: &Closure) -> Outcome<Substs> {
        if let Some(known) = closure.substs.get() {
            return Ok(known.clone());
        }
        let substs = match &closure.instance {
            Some((env, sigma, original)) => {
                let deeper = Compiled { nesting: self.nesting + 1, ..self };
                closure.lambda.instantiated(&self.eval(env, sigma)?, &deeper.substs(original)?)?
            }
            None => self.eval(&closure.env, &closure.lambda.sigma)?,
        };
        Ok(closure.substs.get_or_init(|| substs).clone())
    }
}
