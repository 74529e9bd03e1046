//! Terms.

use std::rc::Rc;

use kit::{Diagnostic, Name, Span};
use properties::{Choices, Input, Tree};

use super::{generate, parse};
use crate::Type;

/// A term. Cloning shares it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub(super) kind: Kind,
    pub(super) span: Span,
    size: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Var(Name),
    Const(Const),
    Abs(Rc<(Name, Type, Term)>),
    App(Rc<(Term, Term)>),
    /// The end of a program that took `nil` apart. No rule gives it a type.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Const {
    Int(i64),
    Nil,
    Cons,
    Hd,
    Tl,
    Plus,
}

impl Term {
    #[inline]
    pub(super) fn new(kind: Kind) -> Term {
        let below = match &kind {
            Kind::Abs(abs) => abs.2.size,
            Kind::App(app) => app.0.size.saturating_add(app.1.size),
            _ => 0,
        };
        Term { kind, span: Span::NONE, size: below.saturating_add(1) }
    }

    pub(super) fn abs(x: Name, domain: Type, body: Term) -> Term {
        Term::new(Kind::Abs(Rc::new((x, domain, body))))
    }

    pub(super) fn app(self, argument: Term) -> Term {
        Term::new(Kind::App(Rc::new((self, argument))))
    }
}

impl Tree for Term {
    fn children(&self) -> Vec<&Term> {
        match &self.kind {
            Kind::Abs(abs) => vec![&abs.2],
            Kind::App(app) => vec![&app.0, &app.1],
            _ => vec![],
        }
    }

    fn with_child(&self, index: usize, child: Term) -> Term {
        match (&self.kind, index) {
            (Kind::Abs(abs), _) => Term::abs(abs.0, abs.1, child),
            (Kind::App(app), 0) => child.app(app.1.clone()),
            (Kind::App(app), _) => app.0.clone().app(child),
            _ => self.clone(),
        }
    }
}

impl Input for Term {
    fn parse(text: &str) -> Result<Term, Diagnostic> {
        parse::program(text)
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.size
    }

    fn shrinks(&self) -> Vec<Term> {
        self.simplifications(&|term| {
            let mut simpler = generate::CONSTANTS.map(|c| Term::new(Kind::Const(c))).to_vec();
            if let Kind::Abs(abs) = &term.kind {
                simpler.extend([Type::INT, Type::LIST].map(|a| Term::abs(abs.0, a, abs.2.clone())));
            }
            simpler
        })
    }

    fn perturb(&self, choices: &mut Choices) -> Option<Term> {
        self.perturbation(choices, |term, choices| match &term.kind {
            Kind::Abs(abs) => Some(Term::abs(abs.0, generate::type_(choices, 2), abs.2.clone())),
            Kind::App(app) => Some(app.1.clone().app(app.0.clone())),
            _ => Some(generate::raw(choices, 1, 2)),
        })
    }
}
