//! Shrinking and perturbing, for any syntax that can name its subterms.

use crate::Choices;

/// A term with subterms of its own type.
pub trait Tree: Clone {
    /// The immediate subterms, left to right.
    fn children(&self) -> Vec<&Self>;

    /// This term with `child` in place of the subterm at `index` of [`Tree::children`].
    #[must_use]
    fn with_child(&self, index: usize, child: Self) -> Self;

    /// This term and all the terms in it, outermost first.
    fn subterms(&self) -> Vec<&Self> {
        let mut all = vec![self];
        let mut visited = 0;
        while let Some(&term) = all.get(visited) {
            all.extend(term.children());
            visited += 1;
        }
        all
    }

    /// Every way to replace one subterm by a term inside it, or by one that `simpler` offers for
    /// it: a constant, its reduct, the same form with one field fewer.
    fn simplifications(&self, simpler: &impl Fn(&Self) -> Vec<Self>) -> Vec<Self> {
        let mut all = simpler(self);
        all.extend(self.subterms().into_iter().skip(1).cloned());
        for (index, child) in self.children().into_iter().enumerate() {
            let inner = child.simplifications(simpler);
            all.extend(inner.into_iter().map(|child| self.with_child(index, child)));
        }
        all
    }

    /// This term with one subterm replaced: by a copy of another, or by what `edit` makes of it,
    /// such as the same form with another label, annotation or variable.
    fn perturbation(
        &self,
        choices: &mut Choices,
        edit: impl FnOnce(&Self, &mut Choices) -> Option<Self>,
    ) -> Option<Self> {
        // Each subterm, with its parent's position here and its own index under that parent.
        let mut places = vec![(self, 0, 0)];
        let mut visited = 0;
        while let Some(&(term, ..)) = places.get(visited) {
            let children = term.children().into_iter().enumerate();
            places.extend(children.map(|(index, child)| (child, visited, index)));
            visited += 1;
        }
        let mut place = choices.below(places.len());
        let mut new = match choices.chance(1, 3) {
            true => choices.pick(&places)?.0.clone(),
            false => edit(places[place].0, choices)?,
        };
        while place != 0 {
            let (_, parent, index) = places[place];
            (new, place) = (places[parent].0.with_child(index, new), parent);
        }
        Some(new)
    }
}
