//! Top-level definitions, and the programs made of them.

use std::rc::Rc;

use kit::{Name, Span};

use super::{Form, Pattern, Scheme, Substitution, Term};
use crate::kinding::Sigma;

/// `x : T; x p₁ … pₙ = t`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// `x`.
    pub name: Name,
    /// `T`.
    pub scheme: Scheme,
    /// `\p₁. … \pₙ. t`
    term: Term,
    /// `n`.
    arity: usize,
}

impl Definition {
    /// The definition of `name` by the equation `name patterns = body`.
    pub fn new(name: Name, scheme: Scheme, patterns: &[Pattern], body: Term) -> Definition {
        let term = patterns.iter().rfold(body, |body, pattern| pattern.over(body));
        Definition { name, scheme, term, arity: patterns.len() }
    }

    /// What the name stands for: `\p₁. … \pₙ. t`.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The two sides of the equation: `p₁ … pₙ`, and `t`.
    pub fn equation(&self) -> (Vec<Pattern>, &Term) {
        let (mut patterns, mut body) = (Vec::new(), &self.term);
        while let (true, Form::Abs(p, None, t)) = (patterns.len() < self.arity, body.form()) {
            patterns.push(*p);
            body = t;
        }
        (patterns, body)
    }

    /// A variable that two of the equation's patterns bind, and those two.
    pub(crate) fn repeated_variable(&self) -> Option<(Name, Span, Span)> {
        let (patterns, _) = self.equation();
        let mut bound: Vec<_> =
            patterns.iter().filter_map(|p| Some((p.variable?, p.span))).collect();
        bound.sort_by_key(|(x, _)| *x);
        bound
            .windows(2)
            .find(|pair| pair[0].0 == pair[1].0)
            .map(|pair| (pair[0].0, pair[0].1, pair[1].1))
    }

    /// The same equation under another signature.
    #[must_use]
    pub fn with_scheme(&self, scheme: Scheme) -> Definition {
        Definition { scheme, ..self.clone() }
    }

    /// The definition with `θ` applied to all its types, whose variables are then those of `sigma`.
    pub(crate) fn instance(&self, sigma: &Sigma, theta: &Substitution) -> Definition {
        let scheme = Scheme::new(sigma, theta.on_type(&self.scheme.body));
        Definition { scheme, term: theta.on_term(&self.term), ..*self }
    }

    /// The same signature for another term, which keeps what it can of the equation's patterns.
    #[must_use]
    pub fn with_term(&self, term: Term) -> Definition {
        let mut changed = Definition { term, ..self.clone() };
        changed.arity = changed.equation().0.len();
        changed
    }
}

/// A whole file: definitions with distinct names, one of them `main`.
#[derive(Clone, Debug)]
pub struct Program {
    /// The entry for `main` in here is out of date once the program has taken a step.
    table: Rc<Table>,
    main: Definition,
}

#[derive(Debug)]
struct Table {
    definitions: Vec<Definition>,
    /// Each name and its position, sorted by name.
    positions: Vec<(Name, usize)>,
    size_without_main: usize,
}

impl Program {
    /// The name of the definition that is run.
    pub const MAIN: Name = Name::short("main");

    /// The program, if there is a `main` and no name is defined twice.
    pub fn new(definitions: Vec<Definition>) -> Option<Program> {
        let main = definitions.iter().find(|definition| definition.name == Self::MAIN)?.clone();
        let mut positions: Vec<_> = definitions.iter().map(|d| d.name).zip(0..).collect();
        positions.sort_unstable();
        let distinct = positions.windows(2).all(|pair| pair[0].0 != pair[1].0);
        let size: usize = definitions.iter().map(|definition| definition.term.size()).sum();
        let table = Table { definitions, positions, size_without_main: size - main.term.size() };
        distinct.then(|| Program { table: Rc::new(table), main })
    }

    /// The definition of `main`.
    pub fn main(&self) -> &Definition {
        &self.main
    }

    /// The definitions, in order.
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> + Clone {
        self.table.definitions.iter().map(|definition| self.current(definition))
    }

    /// The definition of `name`, and how many come before it.
    pub fn find(&self, name: Name) -> Option<(usize, &Definition)> {
        let Table { definitions, positions, .. } = &*self.table;
        let (_, position) =
            positions[positions.binary_search_by_key(&name, |entry| entry.0).ok()?];
        Some((position, self.current(&definitions[position])))
    }

    /// What `name` stands for in evaluation, however far `main` has been reduced.
    pub(crate) fn unfold(&self, name: Name) -> Option<&Term> {
        self.find(name).map(|(position, _)| self.table.definitions[position].term())
    }

    /// The same program with another term for `main`.
    #[must_use]
    pub fn with_main(&self, term: Term) -> Program {
        Program { table: self.table.clone(), main: self.main.with_term(term) }
    }

    /// The number of nodes in all the definitions.
    pub fn size(&self) -> usize {
        self.table.size_without_main + self.main.term.size()
    }

    fn current<'a>(&'a self, definition: &'a Definition) -> &'a Definition {
        if definition.name == Self::MAIN { &self.main } else { definition }
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Program) -> bool {
        self.definitions().eq(other.definitions())
    }
}

impl Eq for Program {}
