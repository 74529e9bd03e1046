//! Expressions (figure 1) and values (figure 3).

use std::fmt;
use std::rc::Rc;

use kit::{Name, Span};
use properties::Tree;

use super::{Arithmetic, Binder, Binding, Operator, Structure, Summary, Variable};
use crate::typing::Memo;

/// An expression. Cloning shares it.
#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    form: Form,
    span: Span,
    summary: Summary,
    is_value: bool,
    memo: Memo,
}

/// The outermost construct of a [`Term`]. Its binders, if it has any, scope over all its subterms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// `x`
    Variable(Variable),
    /// `{X₁ = e₁ … Xₙ = eₙ}`
    Record(Vec<(Name, Term)>),
    /// `let rec b in e`
    LetRec(Binding, Term),
    /// `⟨ι | o⟩`
    Structure(Structure),
    /// `e₁ + e₂`
    Sum(Term, Term),
    /// `op[e]`
    Operator(Operator, Term),
    /// `n`
    Integer(i64),
    /// `fun (x : T) => e`
    Function(Binder, Term),
    /// `e₁ e₂`
    Apply(Term, Term),
    /// `add(e₁, e₂)` and the like
    Arithmetic(Arithmetic, Term, Term),
    /// `ifz e₀ then e₁ else e₂`
    IfZero(Term, Term, Term),
}

impl Form {
    /// The term of this form that was written at `span`.
    pub fn at(self, span: Span) -> Term {
        let inside = match &self {
            Form::Variable(x) => Summary::of(*x),
            Form::LetRec(binding, body) => binding.summary().and(body.summary()),
            Form::Structure(structure) => structure.summary(),
            Form::Function(binder, body) => Summary::of(binder.variable).and(body.summary()),
            form => {
                let mut summary = Summary::default();
                form.each_child(|child| summary = summary.and(child.summary()));
                summary
            }
        };
        let is_value = match &self {
            Form::Variable(_) | Form::Structure(_) | Form::Integer(_) | Form::Function(..) => true,
            Form::Record(fields) => fields.iter().all(|(_, field)| field.is_value()),
            _ => false,
        };
        let (summary, memo) = (inside.and(Summary::NODE), Memo::default());
        Term(Rc::new(Node { form: self, span, summary, is_value, memo }))
    }

    /// Whether `test` holds of an immediate subterm. They are tried left to right.
    #[inline]
    pub(crate) fn any_child<'t>(&'t self, mut test: impl FnMut(&'t Term) -> bool) -> bool {
        match self {
            Form::Variable(_) | Form::Integer(_) => false,
            Form::Record(fields) => fields.iter().any(|(_, field)| test(field)),
            Form::LetRec(b, e) => b.iter().any(|equation| test(&equation.body)) || test(e),
            Form::Structure(s) => s.definitions.iter().any(|d| test(&d.equation.body)),
            Form::Operator(_, e) | Form::Function(_, e) => test(e),
            Form::Sum(a, b) | Form::Apply(a, b) | Form::Arithmetic(_, a, b) => test(a) || test(b),
            Form::IfZero(a, b, c) => test(a) || test(b) || test(c),
        }
    }

    #[inline]
    pub(crate) fn each_child<'t>(&'t self, mut visit: impl FnMut(&'t Term)) {
        self.any_child(|child| {
            visit(child);
            false
        });
    }

    pub(crate) fn each_binder<'t>(&'t self, mut visit: impl FnMut(&'t Binder)) {
        match self {
            Form::LetRec(binding, _) => binding.iter().for_each(|e| visit(&e.binder)),
            Form::Structure(structure) => structure.domain().for_each(|(_, binder)| visit(binder)),
            Form::Function(binder, _) => visit(binder),
            _ => {}
        }
    }

    /// The same form over other subterms.
    #[inline]
    pub(crate) fn map(&self, mut f: impl FnMut(&Term) -> Term) -> Form {
        match self {
            Form::Variable(_) | Form::Integer(_) => self.clone(),
            Form::Record(fields) => Form::Record(fields.iter().map(|(x, e)| (*x, f(e))).collect()),
            Form::LetRec(binding, body) => {
                Form::LetRec(binding.iter().map(|e| e.with_body(f(&e.body))).collect(), f(body))
            }
            Form::Structure(Structure { imports, definitions }) => {
                let definitions = definitions
                    .iter()
                    .map(|d| d.with_equation(d.equation.with_body(f(&d.equation.body))));
                Form::Structure(Structure::new(imports.clone(), definitions.collect()))
            }
            Form::Sum(a, b) => Form::Sum(f(a), f(b)),
            Form::Operator(operator, e) => Form::Operator(operator.clone(), f(e)),
            Form::Function(binder, body) => Form::Function(binder.clone(), f(body)),
            Form::Apply(a, b) => Form::Apply(f(a), f(b)),
            Form::Arithmetic(operation, a, b) => Form::Arithmetic(*operation, f(a), f(b)),
            Form::IfZero(a, b, c) => Form::IfZero(f(a), f(b), f(c)),
        }
    }
}

impl From<Form> for Term {
    fn from(form: Form) -> Term {
        form.at(Span::NONE)
    }
}

impl Term {
    /// Its outermost construct.
    #[inline]
    pub fn form(&self) -> &Form {
        &self.0.form
    }

    /// Where it was written.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The number of expressions in it, itself included.
    pub fn size(&self) -> usize {
        self.0.summary.size as usize
    }

    /// Whether it is a variable, a structure, an integer, a function or a record of values.
    #[inline]
    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    #[inline]
    pub(crate) fn summary(&self) -> Summary {
        self.0.summary
    }

    pub(crate) fn memo(&self) -> &Memo {
        &self.0.memo
    }

    /// The same for two live terms just if one is a clone of the other.
    pub(crate) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(crate) fn as_variable(&self) -> Option<Variable> {
        if let Form::Variable(x) = self.form() { Some(*x) } else { None }
    }

    pub(crate) fn as_structure(&self) -> Option<&Structure> {
        if let Form::Structure(structure) = self.form() { Some(structure) } else { None }
    }

    pub(crate) fn as_let_rec(&self) -> Option<(&Binding, &Term)> {
        if let Form::LetRec(binding, body) = self.form() { Some((binding, body)) } else { None }
    }

    /// `op[self]`
    pub(crate) fn under(self, operator: Operator) -> Term {
        Form::Operator(operator, self).into()
    }

    /// `x ∈ FV(e)`
    #[inline]
    pub(crate) fn has_free(&self, x: Variable) -> bool {
        self.summary().may_mention(x) && self.search(x)
    }

    fn search(&self, x: Variable) -> bool {
        match self.form() {
            Form::Variable(y) => x == *y,
            Form::LetRec(b, body) => !b.binds(x) && (b.uses(x) || body.has_free(x)),
            Form::Structure(structure) if structure.binds(x) => false,
            Form::Function(binder, _) if binder.variable == x => false,
            form => form.any_child(|child| child.has_free(x)),
        }
    }
}

impl Tree for Term {
    fn children(&self) -> Vec<&Term> {
        let mut children = Vec::new();
        self.form().each_child(|child| children.push(child));
        children
    }

    fn with_child(&self, index: usize, child: Term) -> Term {
        let (mut indices, mut child) = (0.., Some(child));
        let pick = |old: &Term| {
            child.take_if(|_| indices.next() == Some(index)).unwrap_or_else(|| old.clone())
        };
        self.form().map(pick).at(self.span())
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.size() == other.size() && self.form() == other.form()
    }
}

impl Eq for Term {}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
