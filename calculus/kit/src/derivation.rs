//! Derivation trees.

use std::rc::Rc;

/// A judgment `J`, concluded by a rule `R` from the derivations of its premises.
///
/// Cloning shares the premises.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation<R, J> {
    /// The last rule applied.
    pub rule: R,
    /// What it concludes.
    pub conclusion: J,
    premises: Option<Rc<[Derivation<R, J>]>>,
}

impl<R: Copy, J> Derivation<R, J> {
    /// A rule without premises.
    pub fn axiom(rule: R, conclusion: J) -> Self {
        Derivation { rule, conclusion, premises: None }
    }

    /// A rule applied to premises, given as an array or a vector.
    pub fn by(rule: R, conclusion: J, premises: impl Into<Rc<[Self]>>) -> Self {
        Derivation { rule, conclusion, premises: Some(premises.into()) }
    }

    /// The derivations of the premises, left to right.
    pub fn premises(&self) -> &[Self] {
        self.premises.as_deref().unwrap_or_default()
    }

    /// Every subderivation, each before its premises.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.premises().iter().rev());
            Some(node)
        })
    }

    /// The same tree with each rule and judgment translated.
    pub fn map<S: Copy, K>(&self, translate: &mut impl FnMut(R, &J) -> (S, K)) -> Derivation<S, K> {
        let (rule, conclusion) = translate(self.rule, &self.conclusion);
        let premises: Rc<[_]> = self.premises().iter().map(|node| node.map(translate)).collect();
        Derivation::by(rule, conclusion, premises)
    }
}
