//! Kinds, type schemes, and substitution for type and version variables (definition A.1.1).

use std::convert::Infallible;
use std::rc::Rc;

use kit::{Diagnostic, Name, Span};
use semiring::Expr;

use super::{Form, Normal, Term, Type};

/// The kind of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// It stands for a type.
    Type,
    /// It stands for a grade. The thesis writes `↑Version`.
    Version,
}

/// `T ::= ∀{α : κ, …}. A`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scheme {
    /// The variables, which are distinct. They are the `Σ` in which the rest is read.
    pub variables: Rc<[(Name, Kind)]>,
    /// `A`.
    pub body: Type,
    /// Where the scheme was written.
    pub span: Span,
}

impl Scheme {
    /// `∀{variables}. body`
    pub fn new(variables: impl Into<Rc<[(Name, Kind)]>>, body: Type) -> Scheme {
        Scheme { variables: variables.into(), body, span: Span::NONE }
    }
}

/// What a variable is replaced by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Image {
    Type(Type),
    Version(Expr),
}

impl Image {
    pub(crate) fn mentions(&self, variable: Name) -> bool {
        fn in_type(a: &Type, variable: Name) -> bool {
            match a {
                Type::Int => false,
                Type::Var(name) => *name == variable,
                Type::Arrow(a, b) => in_type(a, variable) || in_type(b, variable),
                Type::Box(r, a) => in_grade(r, variable) || in_type(a, variable),
            }
        }

        fn in_grade(r: &Expr, variable: Name) -> bool {
            r.variables().any(|(name, _)| name == variable)
        }

        match self {
            Image::Type(a) => in_type(a, variable),
            Image::Version(r) => in_grade(r, variable),
        }
    }
}

/// `θ`, which replaces all of its variables at once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution(pub(crate) Vec<(Name, Image)>);

impl Substitution {
    pub(crate) fn get(&self, variable: Name) -> Option<&Image> {
        self.0.iter().find(|(name, _)| *name == variable).map(|(_, image)| image)
    }

    pub(crate) fn on_grade(&self, r: &Expr) -> Expr {
        r.substitute(&|name| match self.get(name)? {
            Image::Version(image) => Some(image.clone()),
            Image::Type(_) => None,
        })
    }

    pub(crate) fn on_type(&self, a: &Type) -> Type {
        match a {
            Type::Int => Type::Int,
            Type::Var(name) => match self.get(*name) {
                Some(Image::Type(image)) => image.clone(),
                _ => a.clone(),
            },
            Type::Arrow(a, b) => Type::arrow(self.on_type(a), self.on_type(b)),
            Type::Box(r, a) => Type::boxed(self.on_grade(r), self.on_type(a)),
        }
    }

    /// Substitutes in the term's annotations.
    pub(crate) fn on_term(&self, term: &Term) -> Term {
        let on_type = |a: &Rc<Type>| Rc::new(self.on_type(a));
        match term.form() {
            Form::Abs(p, a, t) => Form::Abs(*p, a.as_ref().map(on_type), self.on_term(t)).into(),
            Form::Ascribe(t, a) => Form::Ascribe(self.on_term(t), on_type(a)).into(),
            _ => term.map(|t| self.on_term(t)),
        }
    }
}

/// The normal form, unless a grade's is too large.
pub(crate) fn normalized(a: &Type) -> Result<Normal, Diagnostic> {
    regraded(a, &Expr::normalize)
}

/// The inverse of [`normalized`], up to the laws of the semiring.
pub(crate) fn written(a: &Normal) -> Type {
    let Ok(written) = regraded(a, &|r| Ok::<_, Infallible>(r.to_expr()));
    written
}

/// The same type, with no place in any text.
pub(crate) fn unplaced(a: &Type) -> Type {
    let Ok(a) = regraded(a, &|r| Ok::<_, Infallible>(r.substitute(&|name| Some(Expr::var(name)))));
    a
}

fn regraded<R, S, E>(
    a: &lambda_vl::Type<R>,
    change: &impl Fn(&R) -> Result<S, E>,
) -> Result<lambda_vl::Type<S>, E> {
    use lambda_vl::Type;
    Ok(match a {
        Type::Int => Type::Int,
        Type::Var(name) => Type::Var(*name),
        Type::Arrow(a, b) => Type::arrow(regraded(a, change)?, regraded(b, change)?),
        Type::Box(r, a) => Type::boxed(change(r)?, regraded(a, change)?),
    })
}
