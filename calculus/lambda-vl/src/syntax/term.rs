//! Terms.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use kit::{Name, Span};
use properties::Tree;
use semiring::Label;

use super::free::Free;
use super::{Binder, Dialect, Fields, Pattern, Plain, Type};

/// The outermost construct of a term. The grammar is closed, so a match can be exhaustive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form<D: Dialect = Plain> {
    /// `n`
    Int(i64),
    /// `x`
    Var(Name),
    /// `\x. t`, or `\x : A. t`
    Abs(D::Pattern, Option<Rc<Type<D::Grade>>>, Term<D>),
    /// `t₁ t₂`
    App(Term<D>, Term<D>),
    /// `t₁ + t₂`
    Add(Term<D>, Term<D>),
    /// `[t]`, a promotion: the same computation in every version.
    Promote(Term<D>),
    /// `let [x] = t₁ in t₂`, the contextual let.
    Let(Binder, Term<D>, Term<D>),
    /// `{l = t, … | lₖ}`, a versioned record.
    Record(Fields<Term<D>>),
    /// `t.l`, an extraction.
    Extract(Term<D>, Label),
    /// `<l = t, … | lₖ>`, a versioned computation: a choice of version that is still open.
    Computation(Fields<Term<D>>),
    /// `(t : A)`
    Ascribe(Term<D>, Rc<Type<D::Grade>>),
}

/// A term. Cloning shares it, and equality ignores where it was written.
#[derive(Clone)]
pub struct Term<D: Dialect = Plain>(Rc<Node<D>>);

/// A form, with what reduction needs to know in order to skip it.
struct Node<D: Dialect> {
    form: Form<D>,
    span: Span,
    size: u32,
    annotated: bool,
    has_computation: bool,
    free: Free,
}

impl<D: Dialect> Form<D> {
    /// The term of this form that stands at `span`.
    pub fn at(self, span: Span) -> Term<D> {
        let mut free = Free::NONE;
        if let Form::Var(name) = self {
            free.insert(name);
        }
        let mut size = 1_u32;
        let mut annotated = matches!(self, Form::Abs(_, Some(_), _) | Form::Ascribe(..));
        let mut has_computation = matches!(self, Form::Computation(_));
        self.for_each_child(|bound, Term(child)| {
            free.extend(&child.free, bound);
            size = size.saturating_add(child.size);
            annotated |= child.annotated;
            has_computation |= child.has_computation;
        });
        Term(Rc::new(Node { form: self, span, size, annotated, has_computation, free }))
    }

    /// The `p`, `t` and `u` of `(\[p]. u) t`, which is how a dialect with patterns has `let`.
    pub(crate) fn as_sugared_let(&self) -> Option<(&D::Pattern, &Term<D>, &Term<D>)> {
        let Form::App(function, t) = self else { return None };
        let Form::Abs(p, None, u) = function.form() else { return None };
        p.unboxes().then_some((p, t, u))
    }

    /// Visits the immediate subterms, left to right, each with the variable bound around it.
    #[inline]
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(Option<Name>, &'a Term<D>)) {
        match self {
            Form::Int(_) | Form::Var(_) => {}
            Form::Abs(pattern, _, t) => visit(pattern.variable(), t),
            Form::Promote(t) | Form::Extract(t, _) | Form::Ascribe(t, _) => visit(None, t),
            Form::App(t1, t2) | Form::Add(t1, t2) => {
                visit(None, t1);
                visit(None, t2);
            }
            Form::Let(x, t1, t2) => {
                visit(None, t1);
                visit(Some(x.name), t2);
            }
            Form::Record(fields) | Form::Computation(fields) => {
                fields.terms().for_each(|t| visit(None, t));
            }
        }
    }
}

impl<D: Dialect> From<Form<D>> for Term<D> {
    fn from(form: Form<D>) -> Self {
        form.at(Span::NONE)
    }
}

impl<D: Dialect> Term<D> {
    /// The outermost construct.
    #[inline]
    pub fn form(&self) -> &Form<D> {
        &self.0.form
    }

    /// Where the term was written.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The number of nodes, with a shared subterm counted each time it occurs.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// Whether this is a value (definition 4.6.1): `v ::= n | λx.t | [t] | {l = t, … | lₖ}`.
    pub fn is_value(&self) -> bool {
        matches!(self.form(), Form::Int(_) | Form::Abs(..) | Form::Promote(_) | Form::Record(_))
    }

    /// Whether there is a versioned computation anywhere in the term.
    pub fn has_computation(&self) -> bool {
        self.0.has_computation
    }

    /// False only if `name` is not free here. It takes constant time, and is nearly always exact.
    #[inline]
    pub fn may_mention(&self, name: Name) -> bool {
        self.0.free.names().is_none_or(|names| names.contains(&name))
    }

    /// The free variables.
    pub fn free_variables(&self) -> BTreeSet<Name> {
        if let Some(names) = self.0.free.names() {
            return names.iter().copied().collect();
        }
        let mut all = BTreeSet::new();
        self.form().for_each_child(|bound, child| {
            let mut more = child.free_variables();
            if let Some(bound) = bound {
                more.remove(&bound);
            }
            // Moving the smaller set keeps a long chain from taking quadratic time.
            if more.len() > all.len() {
                std::mem::swap(&mut all, &mut more);
            }
            all.extend(more);
        });
        all
    }

    /// The same construct in the same place, with each immediate subterm changed, left to right.
    #[inline]
    #[must_use]
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let form = match self.form() {
            Form::Int(_) | Form::Var(_) => return self.clone(),
            Form::Abs(pattern, a, t) => Form::Abs(pattern.clone(), a.clone(), change(t)),
            Form::App(t1, t2) => Form::App(change(t1), change(t2)),
            Form::Add(t1, t2) => Form::Add(change(t1), change(t2)),
            Form::Promote(t) => Form::Promote(change(t)),
            Form::Let(x, t1, t2) => Form::Let(*x, change(t1), change(t2)),
            Form::Record(fields) => Form::Record(fields.map(change)),
            Form::Extract(t, l) => Form::Extract(change(t), *l),
            Form::Computation(fields) => Form::Computation(fields.map(change)),
            Form::Ascribe(t, a) => Form::Ascribe(change(t), a.clone()),
        };
        form.at(self.span())
    }

    /// The term without its annotations, which only constrain typing.
    #[must_use]
    pub fn erased(&self) -> Self {
        match self.form() {
            _ if !self.0.annotated => self.clone(),
            Form::Ascribe(t, _) => t.erased(),
            Form::Abs(pattern, _, t) => {
                Form::Abs(pattern.clone(), None, t.erased()).at(self.span())
            }
            _ => self.map(Term::erased),
        }
    }
}

impl<D: Dialect> Tree for Term<D> {
    fn children(&self) -> Vec<&Self> {
        let mut children = Vec::new();
        self.form().for_each_child(|_, child| children.push(child));
        children
    }

    fn with_child(&self, index: usize, child: Self) -> Self {
        let mut indices = 0..;
        self.map(|old| if indices.next() == Some(index) { child.clone() } else { old.clone() })
    }
}

impl<D: Dialect> PartialEq for Term<D> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.form() == other.form()
    }
}

impl<D: Dialect> Eq for Term<D> {}

impl<D: Dialect> fmt::Debug for Term<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}
