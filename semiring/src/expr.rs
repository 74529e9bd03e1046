//! Grade expressions, as they are written.

use std::fmt;
use std::ops::{Add, Mul};
use std::sync::Arc;

use kit::{Diagnostic, Name, Span, print};

use crate::{Grade, Semiring, Version};

/// A version resource with variables (master's thesis, section 4.2).
///
/// `==` compares syntax. For the equality of the semiring, [normalize](Expr::normalize) both sides.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// `0`, `1` or a set of labels.
    Constant(Version),
    /// A variable, and where it was written.
    Var(Name, Span),
    /// `r ⊕ s`.
    Plus(Arc<Expr>, Arc<Expr>),
    /// `r ⊗ s`.
    Times(Arc<Expr>, Arc<Expr>),
}

impl Expr {
    /// The variable `name`.
    pub fn var(name: Name) -> Expr {
        Expr::Var(name, Span::NONE)
    }

    /// Every subexpression, left to right, each before its operands.
    pub fn nodes(&self) -> impl Iterator<Item = &Expr> {
        let (mut next, mut pending) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            let node = next.take().or_else(|| pending.pop())?;
            if let Expr::Plus(left, right) | Expr::Times(left, right) = node {
                next = Some(left);
                pending.push(&**right);
            }
            Some(node)
        })
    }

    /// Each occurrence of a variable.
    pub fn variables(&self) -> impl Iterator<Item = (Name, Span)> {
        self.nodes().filter_map(|node| match node {
            Expr::Var(name, span) => Some((*name, *span)),
            _ => None,
        })
    }

    /// Each occurrence of a constant.
    pub fn constants(&self) -> impl Iterator<Item = &Version> {
        self.nodes().filter_map(|node| match node {
            Expr::Constant(version) => Some(version),
            _ => None,
        })
    }

    /// The value, given those of the variables.
    pub fn evaluate(&self, value_of: &impl Fn(Name) -> Version) -> Version {
        match self {
            Expr::Constant(version) => version.clone(),
            Expr::Var(name, _) => value_of(*name),
            Expr::Plus(left, right) => left.evaluate(value_of).plus(&right.evaluate(value_of)),
            Expr::Times(left, right) => left.evaluate(value_of).times(&right.evaluate(value_of)),
        }
    }

    /// Replaces, all at once, each variable for which `image` has an expression.
    #[must_use]
    pub fn substitute(&self, image: &impl Fn(Name) -> Option<Expr>) -> Expr {
        match self {
            Expr::Constant(_) => self.clone(),
            Expr::Var(name, _) => image(*name).unwrap_or_else(|| self.clone()),
            Expr::Plus(left, right) => left.substitute(image) + right.substitute(image),
            Expr::Times(left, right) => left.substitute(image) * right.substitute(image),
        }
    }

    /// The normal form, unless it would have more than [`Grade::WIDTH`] products.
    pub fn normalize(&self) -> Result<Grade, Diagnostic> {
        match self {
            Expr::Constant(version) => Ok(version.clone().into()),
            Expr::Var(name, _) => Ok(Grade::var(*name)),
            Expr::Plus(left, right) => left.normalize()?.checked_plus(&right.normalize()?),
            Expr::Times(left, right) => left.normalize()?.checked_times(&right.normalize()?),
        }
    }

    /// `r₁ ⊕ … ⊕ rₙ`, or `0`.
    pub(crate) fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
        terms.into_iter().reduce(Expr::add).unwrap_or(Expr::Constant(Version::BOTTOM))
    }

    /// `r₁ ⊗ … ⊗ rₙ`, or `1`.
    pub(crate) fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
        factors.into_iter().reduce(Expr::mul).unwrap_or(Expr::Constant(Version::EMPTY))
    }

    /// Writes the expression, in parentheses if its operator binds more loosely than `context`.
    fn write(&self, context: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (left, operator, level, right) = match self {
            Expr::Constant(version) if version.is_bottom() => return f.write_str("0"),
            Expr::Constant(version) if version.labels().is_empty() => return f.write_str("1"),
            Expr::Constant(version) => return write!(f, "{version}"),
            Expr::Var(name, _) => return write!(f, "{name}"),
            Expr::Plus(left, right) => (left, " + ", 0, right),
            Expr::Times(left, right) => (left, " * ", 1, right),
        };
        let operation = print::with(|f| {
            left.write(level, f)?;
            f.write_str(operator)?;
            right.write(level + 1, f)
        });
        write!(f, "{}", print::grouped(level < context, operation))
    }
}

impl From<Version> for Expr {
    fn from(version: Version) -> Expr {
        Expr::Constant(version)
    }
}

impl Add for Expr {
    type Output = Expr;

    fn add(self, other: Expr) -> Expr {
        Expr::Plus(Arc::new(self), Arc::new(other))
    }
}

impl Mul for Expr {
    type Output = Expr;

    fn mul(self, other: Expr) -> Expr {
        Expr::Times(Arc::new(self), Arc::new(other))
    }
}

/// Writes the expression as it stands after `Box`: `bot`, `r` or `(r * s + 1)`. With `{:#}`, writes
/// it as a side of a law: `0`, `r` or `r * s + 1`.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if f.alternate() => self.write(0, f),
            Expr::Constant(version) => write!(f, "{version}"),
            _ => self.write(2, f),
        }
    }
}
