//! The terms of both languages, which differ only in their atoms and in how a λ binds.

use std::fmt::{self, Debug, Display, Formatter};
use std::rc::Rc;

use kit::{Diagnostic, Lexicon, Span, Tokens};
use properties::{Choices, Input, Tree};

use crate::Type;

/// The variables and constants of a language.
pub trait Atom: Copy + Eq + Debug + Display + 'static {
    /// What a λ binds: a name, or nothing.
    type Binder: Copy + Eq + Debug;

    /// The words and symbols of the language.
    const LEXICON: Lexicon;

    /// Its types other than arrows.
    const BASES: &[Type];

    /// One or two of each kind of constant, the simplest first.
    const CONSTANTS: &[Self];

    /// A binder, with a name of its own for each `number` if binders have names.
    fn binder(number: usize) -> Self::Binder;

    /// The variable of a binder that has `index` others between it and the variable.
    fn variable(binder: Self::Binder, index: usize) -> Self;

    /// Reads an atom, if one is next.
    fn parse(tokens: &mut Tokens) -> Result<Option<Self>, Diagnostic>;

    /// Reads what stands between `\` and the annotation.
    fn parse_binder(tokens: &mut Tokens) -> Result<Self::Binder, Diagnostic>;

    /// Writes what stands between `\` and the annotation.
    fn print_binder(binder: Self::Binder, f: &mut Formatter<'_>) -> fmt::Result;
}

/// A term. Cloning shares it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term<A: Atom> {
    /// A variable or a constant.
    Atom(A, Span),
    /// `\x : T. t`.
    Abs(Rc<Abs<A>>),
    /// `t u`.
    App(Rc<App<A>>),
}

/// `\binder : domain. body`.
#[derive(Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Abs<A: Atom> {
    pub binder: A::Binder,
    pub domain: Type,
    pub body: Term<A>,
    size: usize,
    span: Span,
}

/// `function argument`.
#[derive(Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct App<A: Atom> {
    pub function: Term<A>,
    pub argument: Term<A>,
    size: usize,
    span: Span,
}

impl<A: Atom> From<A> for Term<A> {
    fn from(atom: A) -> Self {
        Term::Atom(atom, Span::NONE)
    }
}

impl<A: Atom> Term<A> {
    /// `\binder : domain. body`.
    pub fn abs(binder: A::Binder, domain: Type, body: Self) -> Self {
        let size = body.size().saturating_add(1);
        Term::Abs(Rc::new(Abs { binder, domain, body, size, span: Span::NONE }))
    }

    /// `self argument`.
    #[must_use]
    pub fn app(self, argument: Self) -> Self {
        let size = self.size().saturating_add(argument.size()).saturating_add(1);
        Term::App(Rc::new(App { function: self, argument, size, span: Span::NONE }))
    }

    /// Where the term was written.
    pub fn span(&self) -> Span {
        match self {
            Term::Atom(_, span) => *span,
            Term::Abs(abs) => abs.span,
            Term::App(app) => app.span,
        }
    }

    /// A term that the parser has just built, with its place.
    pub(crate) fn at(mut self, place: Span) -> Self {
        let span = match &mut self {
            Term::Atom(_, span) => Some(span),
            Term::Abs(abs) => Rc::get_mut(abs).map(|abs| &mut abs.span),
            Term::App(app) => Rc::get_mut(app).map(|app| &mut app.span),
        };
        span.into_iter().for_each(|span| *span = place);
        self
    }

    /// Shows `visit` every subterm, each after those within it.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Term::Atom(..) => {}
            Term::Abs(abs) => abs.body.walk(visit),
            Term::App(app) => {
                [&app.function, &app.argument].into_iter().for_each(|t| t.walk(visit))
            }
        }
        visit(self);
    }

    /// A term of exactly `nodes` nodes under `depth` binders, with no regard for types.
    pub(crate) fn enumerate(choices: &mut Choices, nodes: usize, depth: usize) -> Self {
        if nodes <= 1 {
            let atom = choices.below(A::CONSTANTS.len() + depth);
            return Term::from(match atom.checked_sub(A::CONSTANTS.len()) {
                None => A::CONSTANTS[atom],
                Some(index) => A::variable(A::binder(depth - 1 - index), index),
            });
        }
        if nodes > 2 && choices.chance(2, 3) {
            let (left, right) = choices.split(nodes - 1);
            return Term::enumerate(choices, left, depth)
                .app(Term::enumerate(choices, right, depth));
        }
        let domain = Type::generate(choices, A::BASES, 1);
        Term::abs(A::binder(depth), domain, Term::enumerate(choices, nodes - 1, depth + 1))
    }
}

impl<A: Atom> Abs<A> {
    /// This λ with another body.
    pub fn with_body(&self, body: Term<A>) -> Term<A> {
        Term::abs(self.binder, self.domain.clone(), body)
    }
}

impl<A: Atom> App<A> {
    /// This application with the parts that are given, or nothing if neither is.
    #[inline]
    pub(crate) fn with_parts(&self, t: Option<Term<A>>, u: Option<Term<A>>) -> Option<Term<A>> {
        (t.is_some() || u.is_some()).then(|| {
            let t = t.unwrap_or_else(|| self.function.clone());
            t.app(u.unwrap_or_else(|| self.argument.clone()))
        })
    }
}

impl<A: Atom> Tree for Term<A> {
    fn children(&self) -> Vec<&Self> {
        match self {
            Term::Atom(..) => vec![],
            Term::Abs(abs) => vec![&abs.body],
            Term::App(app) => vec![&app.function, &app.argument],
        }
    }

    fn with_child(&self, index: usize, child: Self) -> Self {
        match (self, index) {
            (Term::Atom(..), _) => self.clone(),
            (Term::Abs(abs), _) => abs.with_body(child),
            (Term::App(app), 0) => child.app(app.argument.clone()),
            (Term::App(app), _) => app.function.clone().app(child),
        }
    }
}

impl<A: Atom> Input for Term<A> {
    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Tokens::parse(text, &A::LEXICON, crate::text::term)
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        match self {
            Term::Atom(..) => 1,
            Term::Abs(abs) => abs.size,
            Term::App(app) => app.size,
        }
    }

    fn shrinks(&self) -> Vec<Self> {
        self.simplifications(&|term| {
            let mut simpler: Vec<Self> = A::CONSTANTS.iter().map(|&atom| atom.into()).collect();
            if let Term::Abs(abs) = term {
                let retyped = |base: &Type| Term::abs(abs.binder, base.clone(), abs.body.clone());
                simpler.extend(A::BASES.iter().map(retyped));
            }
            simpler
        })
    }

    fn perturb(&self, choices: &mut Choices) -> Option<Self> {
        self.perturbation(choices, |term, choices| match term {
            Term::Atom(..) => Some(Term::enumerate(choices, 1, 2)),
            Term::Abs(abs) => {
                Some(Term::abs(abs.binder, Type::generate(choices, A::BASES, 2), abs.body.clone()))
            }
            Term::App(app) => Some(app.argument.clone().app(app.function.clone())),
        })
    }
}
