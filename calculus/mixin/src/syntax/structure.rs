//! Structures, the values of mixin types.

use kit::Name;

use super::{Binder, Equation, Summary, Variable};

/// `⟨ι | o⟩`
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Structure {
    /// The input `ι`.
    pub imports: Vec<Import>,
    /// The output `o`, in written order.
    pub definitions: Vec<Definition>,
}

/// `X ▷ x`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    /// `X`
    pub name: Name,
    /// `x`, and its type.
    pub binder: Binder,
}

/// `L[x₁ … xₙ] ▷ x = e`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name it is exported as, unless it is local.
    pub label: Option<Name>,
    /// Its fake dependencies, in order and each once.
    pub after: Box<[Variable]>,
    /// `x = e`
    pub equation: Equation,
}

impl Import {
    /// `name ▷ binder`
    pub fn new(name: Name, binder: Binder) -> Import {
        Import { name, binder }
    }
}

impl Definition {
    /// `label[after] ▷ equation`
    pub fn new(
        label: Option<Name>,
        after: impl IntoIterator<Item = Variable>,
        equation: Equation,
    ) -> Definition {
        let mut after = Vec::from_iter(after);
        after.sort_unstable();
        after.dedup();
        Definition { label, after: after.into(), equation }
    }

    pub(crate) fn labelled(&self, label: Option<Name>) -> Definition {
        Definition { label, ..self.clone() }
    }

    pub(crate) fn with_equation(&self, equation: Equation) -> Definition {
        Definition { label: self.label, after: self.after.clone(), equation }
    }

    /// `Input(d)`: the import that takes an export's place.
    pub(crate) fn as_import(&self) -> Option<Import> {
        Some(Import::new(self.label?, self.equation.binder.clone()))
    }
}

impl Structure {
    /// `⟨imports | definitions⟩`
    pub fn new(imports: Vec<Import>, definitions: Vec<Definition>) -> Structure {
        Structure { imports, definitions }
    }

    /// `dom(⟨ι | o⟩)`: the definitions, then the imports. A variable's *slot* is its index here.
    pub(crate) fn domain(&self) -> impl Iterator<Item = (Option<Name>, &Binder)> + Clone {
        let definitions = self.definitions.iter().map(|d| (d.label, &d.equation.binder));
        definitions.chain(self.imports.iter().map(|import| (Some(import.name), &import.binder)))
    }

    /// The label and binder of a slot.
    pub(crate) fn slot(&self, slot: u32) -> (Option<Name>, &Binder) {
        match self.definitions.get(slot as usize) {
            Some(definition) => (definition.label, &definition.equation.binder),
            None => {
                let import = &self.imports[slot as usize - self.definitions.len()];
                (Some(import.name), &import.binder)
            }
        }
    }

    /// `x ∈ Variables(⟨ι | o⟩)`
    pub(crate) fn binds(&self, x: Variable) -> bool {
        self.domain().any(|(_, binder)| binder.variable == x)
    }

    /// The binder of an imported or exported name.
    pub(crate) fn binder_of(&self, name: Name) -> Option<&Binder> {
        self.domain().find(|(label, _)| *label == Some(name)).map(|(_, binder)| binder)
    }

    /// The index of the definition that is exported as `name`.
    pub(crate) fn export(&self, name: Name) -> Option<usize> {
        self.definitions.iter().position(|definition| definition.label == Some(name))
    }

    pub(super) fn summary(&self) -> Summary {
        let imports = self.imports.iter().map(|import| Summary::of(import.binder.variable));
        let definitions = self.definitions.iter().map(|definition| {
            let after = definition.after.iter().copied().map(Summary::of);
            after.fold(definition.equation.summary(), Summary::and)
        });
        imports.chain(definitions).fold(Summary::default(), Summary::and)
    }
}
