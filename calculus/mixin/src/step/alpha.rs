//! α-conversion, by which a redex is made to meet its rule's side conditions.

use smallvec::SmallVec;

use crate::syntax::Summary;
use crate::{Binding, Definition, Equation, Fault, Form, Import, Mm, Structure, Term, Variable};

/// New variables for old ones. No new one is bound inside what it is applied to, so nothing is
/// captured.
pub(crate) struct Alpha {
    rules: Mm,
    /// Sorted by the old variable.
    pairs: SmallVec<[(Variable, Variable); 4]>,
    old: Summary,
}

impl Alpha {
    pub(crate) fn new(rules: Mm, pairs: impl IntoIterator<Item = (Variable, Variable)>) -> Alpha {
        let mut pairs: SmallVec<[_; 4]> = pairs.into_iter().collect();
        pairs.sort_unstable();
        let old =
            pairs.iter().map(|pair| Summary::of(pair.0)).fold(Summary::default(), Summary::and);
        Alpha { rules, pairs, old }
    }

    fn position(&self, x: Variable) -> Option<usize> {
        self.pairs.binary_search_by_key(&x, |pair| pair.0).ok()
    }

    pub(super) fn variable(&self, x: Variable) -> Variable {
        self.position(x).map_or(x, |index| self.pairs[index].1)
    }

    /// Renames the free occurrences in a term.
    pub(crate) fn term(&self, term: &Term) -> Term {
        if !term.summary().may_meet(self.old) {
            return term.clone();
        }
        if let Form::Variable(x) = term.form() {
            return Form::Variable(self.variable(*x)).at(term.span());
        }
        let mut shadowed: SmallVec<[usize; 4]> = SmallVec::new();
        term.form().each_binder(|binder| shadowed.extend(self.position(binder.variable)));
        if shadowed.is_empty() || self.rules.planted(Fault::AlphaIgnoresShadowing) {
            return term.form().map(|child| self.term(child)).at(term.span());
        }
        shadowed.sort_unstable();
        let visible = (0..self.pairs.len()).filter(|index| shadowed.binary_search(index).is_err());
        Alpha::new(self.rules, visible.map(|index| self.pairs[index])).term(term)
    }

    /// Renames an equation's variable too.
    fn equation(&self, equation: &Equation) -> Equation {
        let binder = equation.binder.renamed(self.variable(equation.variable()));
        Equation::new(binder, self.term(&equation.body))
    }

    /// Renames the variables of a binding.
    pub(crate) fn binding(&self, binding: &Binding) -> Binding {
        if self.pairs.is_empty() {
            return binding.clone();
        }
        binding.iter().map(|equation| self.equation(equation)).collect()
    }

    /// Renames the variables of a structure.
    pub(super) fn structure(&self, structure: &Structure) -> Structure {
        if self.pairs.is_empty() {
            return structure.clone();
        }
        let import = |Import { name, binder }: &Import| {
            Import::new(*name, binder.renamed(self.variable(binder.variable)))
        };
        let definition = |Definition { label, after, equation }: &Definition| {
            let skipped = self.rules.planted(Fault::AlphaSkipsAfter);
            let after = after.iter().map(|&z| if skipped { z } else { self.variable(z) });
            Definition::new(*label, after, self.equation(equation))
        };
        let Structure { imports, definitions } = structure;
        Structure::new(
            imports.iter().map(import).collect(),
            definitions.iter().map(definition).collect(),
        )
    }
}
