//! Grades with variables, in a normal form that decides `=` and `⊑`.
//!
//! Both operations commute and are idempotent, so a grade is a sum of products, each of a set of
//! labels and a set of variables. A product is `⊥` as soon as one of its variables is. Otherwise
//! it brings its own labels and those of its variables. So a product adds nothing to a sum exactly
//! when the summands that need no other variable already bring all of that: `r * s ⊑ r + s`, but
//! not `r * s ⊑ r + s * t`, since `t` may be `⊥`. The normal form keeps what does add something.

use std::fmt;
use std::sync::Arc;

use kit::{Diagnostic, Name};

use crate::{Expr, JoinSemiring, Semiring, Version};

/// A version resource with variables, up to the laws of the semiring.
///
/// `==` and [`Semiring::leq`] mean "for all values of the variables, `⊥` among them".
///
/// ```
/// use semiring::{Expr, Semiring};
///
/// let grade = |text: &str| text.parse::<Expr>()?.normalize();
/// assert_eq!(grade("(r + s) * (s + r)")?, grade("r + s")?);
/// assert!(grade("{l1}")?.leq(&grade("r + {l1}")?));
/// assert!(!grade("{l1}")?.leq(&grade("r * {l1}")?));
/// # Ok::<(), kit::Diagnostic>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Grade(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Constant(Version),
    /// Sorted by variables, the fewest first. The last product has some.
    Sum(Arc<[Product]>),
}

/// `labels ⊗ v₁ ⊗ … ⊗ vₙ`: one summand of a [`Grade`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Product {
    /// A set of names, never `⊥`, as `labels` is.
    pub(crate) variables: Version,
    pub(crate) labels: Version,
}

impl Product {
    pub(crate) fn var(name: Name) -> Product {
        Product { variables: Version::single(name), labels: Version::EMPTY }
    }

    pub(crate) fn constant(labels: &Version) -> Option<Product> {
        (!labels.is_bottom()).then(|| Product { variables: Version::EMPTY, labels: labels.clone() })
    }

    /// The labels.
    pub fn labels(&self) -> &Version {
        &self.labels
    }

    /// `self ⊗ other`
    #[must_use]
    pub fn times(&self, other: &Product) -> Product {
        let variables = self.variables.times(&other.variables);
        Product { variables, labels: self.labels.times(&other.labels) }
    }

    /// The variables, and then the labels unless there are none.
    pub(crate) fn factors(&self) -> impl Iterator<Item = Expr> {
        let labels = Some(&self.labels).filter(|&labels| *labels != Version::EMPTY);
        let variables = self.variables.labels().iter().copied().map(Expr::var);
        variables.chain(labels.cloned().map(Expr::Constant))
    }

    pub(crate) fn to_expr(&self) -> Expr {
        Expr::product(self.factors())
    }

    /// Whether each of its variables and labels is one of `other`'s.
    pub fn is_among(&self, other: &Product) -> bool {
        self.variables.leq(&other.variables) && self.labels.leq(&other.labels)
    }

    pub(crate) fn is_within(&self, other: &Product) -> bool {
        self.variables == other.variables && self.labels.leq(&other.labels)
    }
}

/// What the summands bring that need no variable outside `world`.
fn brought(sum: &[Product], world: &Version) -> Option<Product> {
    let mut alive = sum.iter().filter(|product| product.variables.leq(world));
    let first = alive.next()?.clone();
    Some(alive.fold(first, |brought, product| brought.times(product)))
}

impl Grade {
    /// The most products that the checked operations put in a sum, before they simplify it.
    pub const WIDTH: usize = 4096;

    /// The variable `name`.
    pub fn var(name: Name) -> Grade {
        Grade(Form::Sum(Arc::new([Product::var(name)])))
    }

    /// The value, if it is the same for all values of the variables.
    pub fn as_constant(&self) -> Option<&Version> {
        match &self.0 {
            Form::Constant(version) => Some(version),
            Form::Sum(_) => None,
        }
    }

    /// How many products the normal form has. The cost of an operation grows with this.
    pub fn width(&self) -> usize {
        match &self.0 {
            Form::Constant(version) => usize::from(!version.is_bottom()),
            Form::Sum(products) => products.len(),
        }
    }

    /// `self ⊕ other`, or a limit error past [`Grade::WIDTH`].
    pub fn checked_plus(&self, other: &Grade) -> Result<Grade, Diagnostic> {
        within_width(self.width() + other.width()).map(|()| self.plus(other))
    }

    /// `self ⊗ other`, or a limit error past [`Grade::WIDTH`].
    pub fn checked_times(&self, other: &Grade) -> Result<Grade, Diagnostic> {
        within_width(self.width() * other.width()).map(|()| self.times(other))
    }

    /// The normal form as an expression.
    pub fn to_expr(&self) -> Expr {
        Expr::sum(self.products().iter().map(Product::to_expr))
    }

    /// For each summand, the set of variables that it needs in order not to be `⊥`.
    pub fn worlds(&self) -> Vec<Version> {
        self.products().iter().map(|product| product.variables.clone()).collect()
    }

    /// What the grade comes to when just the variables in the set `world` are not `⊥`: the labels
    /// and variables that it is the union of, or `None` for `⊥`.
    pub fn given(&self, world: &Version) -> Option<Product> {
        match &self.0 {
            Form::Constant(version) => Product::constant(version),
            Form::Sum(products) => brought(products, world),
        }
    }

    fn products(&self) -> Arc<[Product]> {
        match &self.0 {
            Form::Constant(version) => Product::constant(version).into_iter().collect(),
            Form::Sum(products) => products.clone(),
        }
    }

    fn of_products(mut products: Vec<Product>) -> Grade {
        let count = |product: &Product| product.variables.labels().len();
        products.sort_unstable_by(|a, b| (count(a), a).cmp(&(count(b), b)));
        let mut kept: Vec<Product> = Vec::new();
        for alike in products.chunk_by(|a, b| a.variables == b.variables) {
            let mut product = alike[1..].iter().fold(alike[0].clone(), |all, one| all.times(one));
            let fewer = kept.partition_point(|other| count(other) < count(&product));
            match brought(&kept[..fewer], &product.variables) {
                Some(brought) if product.is_within(&brought) => continue,
                Some(brought) => {
                    product.labels = product.labels.missing_from(&brought.labels).collect()
                }
                None => {}
            }
            kept.push(product);
        }
        match kept.as_slice() {
            [] => Grade::zero(),
            [only] if count(only) == 0 => only.labels.clone().into(),
            _ => Grade(Form::Sum(kept.into())),
        }
    }
}

fn within_width(products: usize) -> Result<(), Diagnostic> {
    if products <= Grade::WIDTH {
        return Ok(());
    }
    Err(Diagnostic::limit(format!("a grade expands to more than {} products", Grade::WIDTH)))
}

impl Semiring for Grade {
    fn zero() -> Grade {
        Version::BOTTOM.into()
    }

    fn one() -> Grade {
        Version::EMPTY.into()
    }

    fn plus(&self, other: &Grade) -> Grade {
        match (self.as_constant(), other.as_constant()) {
            (Some(left), Some(right)) => left.plus(right).into(),
            _ if self.width() == 0 => other.clone(),
            _ if other.width() == 0 || self == other => self.clone(),
            _ => Grade::of_products([&self.products()[..], &other.products()].concat()),
        }
    }

    fn times(&self, other: &Grade) -> Grade {
        match (self.as_constant(), other.as_constant()) {
            (Some(left), Some(right)) => left.times(right).into(),
            _ if *self == Grade::one() => other.clone(),
            _ if *other == Grade::one() || self == other => self.clone(),
            _ => {
                let (left, right) = (self.products(), other.products());
                let pairs = left.iter().flat_map(|l| right.iter().map(|r| l.times(r)));
                Grade::of_products(pairs.collect())
            }
        }
    }

    fn leq(&self, other: &Grade) -> bool {
        match (self.as_constant(), other.as_constant()) {
            (Some(left), Some(right)) => left.leq(right),
            _ if self.width() == 0 || self == other => true,
            _ => {
                let sum = other.products();
                let adds_nothing =
                    |p: &Product| brought(&sum, &p.variables).is_some_and(|b| p.is_within(&b));
                self.products().iter().all(adds_nothing)
            }
        }
    }
}

impl JoinSemiring for Grade {}

impl From<Version> for Grade {
    fn from(version: Version) -> Grade {
        Grade(Form::Constant(version))
    }
}

/// Writes the grade as it stands after `Box`.
impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_expr(), f)
    }
}

impl fmt::Debug for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
