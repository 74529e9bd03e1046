//! Programs as they are written: any term may stand where the paper wants a variable.

use std::rc::Rc;

use kit::{Name, Span};
use properties::Tree;
use smallvec::{SmallVec, smallvec};

use crate::types::{Product, Type};

/// A file: function definitions, and perhaps a `run` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    /// Never empty.
    pub(crate) definitions: Vec<Definition>,
    pub(crate) run: Option<Run>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Definition {
    pub name: Name,
    pub span: Span,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parameter {
    pub name: Name,
    pub span: Span,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term(Rc<(Form, Span, usize)>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Var(Name),
    /// `let x = e₁ in e₂`
    Let(Name, Term, Term),
    /// `f(e, …)`
    Call(Callee<Name>, Arguments),
    /// `if e then e₁ else e₂`
    If(Term, Term, Term),
    /// `(e₁, e₂)`
    Pair(Term, Term),
    /// `match e with x₁ ⊗ x₂ ⇒ e′`
    Split(Term, [Name; 2], Term),
    /// `match e with nil ⇒ e₁ | cons(h, t, d) ⇒ e₂`
    Match(Term, Term, [Name; 3], Term),
}

pub(crate) type Arguments = SmallVec<[Term; 3]>;

/// One of the predefined functions of figure 3, or a function `F` of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee<F> {
    True,
    False,
    Nil,
    Fst,
    Snd,
    Tensor,
    Cons,
    Defined(F),
}

/// `run f(v, …) where #l = cell, …`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub function: Name,
    pub span: Span,
    pub arguments: Vec<Literal>,
    pub cells: Vec<LabelledCell>,
}

/// `#l = {hd = v, tl = v}`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LabelledCell {
    pub label: Name,
    pub span: Span,
    pub fields: [Literal; 2],
}

/// A value in a `run` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Bool(bool),
    Diamond,
    Label(Name),
    Pair(Product, Box<[Literal; 2]>),
    List(Box<[Literal]>),
}

impl Program {
    /// The nodes of all the bodies and of the values in the `run` line.
    pub(crate) fn nodes(&self) -> usize {
        let bodies = self.definitions.iter().map(|definition| definition.body.size());
        bodies.chain(self.run.iter().flat_map(Run::literals).map(Literal::size)).sum()
    }
}

impl Parameter {
    pub(crate) fn new(name: Name, ty: Type) -> Parameter {
        Parameter { name, span: Span::NONE, ty }
    }
}

impl Term {
    pub(crate) fn at(span: Span, form: Form) -> Term {
        let size = 1 + form.children().into_iter().map(Term::size).sum::<usize>();
        Term(Rc::new((form, span, size)))
    }

    pub(crate) fn var(name: Name) -> Term {
        Form::Var(name).into()
    }

    pub(crate) fn call(callee: Callee<Name>, arguments: impl IntoIterator<Item = Term>) -> Term {
        Form::Call(callee, arguments.into_iter().collect()).into()
    }

    pub(crate) fn form(&self) -> &Form {
        &self.0.0
    }

    pub(crate) fn span(&self) -> Span {
        self.0.1
    }

    pub(crate) fn size(&self) -> usize {
        self.0.2
    }
}

impl From<Form> for Term {
    fn from(form: Form) -> Term {
        Term::at(Span::NONE, form)
    }
}

impl Form {
    fn children(&self) -> SmallVec<[&Term; 3]> {
        match self {
            Form::Var(_) => smallvec![],
            Form::Call(_, arguments) => arguments.iter().collect(),
            Form::Let(_, a, b) | Form::Pair(a, b) | Form::Split(a, _, b) => smallvec![a, b],
            Form::If(a, b, c) | Form::Match(a, b, _, c) => smallvec![a, b, c],
        }
    }

    /// The variables that this form binds, all of them in its last subterm.
    pub(crate) fn binders(&self) -> &[Name] {
        match self {
            Form::Let(x, ..) => std::slice::from_ref(x),
            Form::Split(_, names, _) => names,
            Form::Match(_, _, names, _) => names,
            Form::Var(_) | Form::Call(..) | Form::If(..) | Form::Pair(..) => &[],
        }
    }
}

impl Tree for Term {
    fn children(&self) -> Vec<&Term> {
        self.form().children().into_vec()
    }

    fn with_child(&self, index: usize, child: Term) -> Term {
        let mut form = self.form().clone();
        let mut places: SmallVec<[&mut Term; 3]> = match &mut form {
            Form::Var(_) => smallvec![],
            Form::Call(_, arguments) => arguments.iter_mut().collect(),
            Form::Let(_, a, b) | Form::Pair(a, b) | Form::Split(a, _, b) => smallvec![a, b],
            Form::If(a, b, c) | Form::Match(a, b, _, c) => smallvec![a, b, c],
        };
        *places[index] = child;
        drop(places);
        form.into()
    }
}

impl<F> Callee<F> {
    /// The same callee, with a defined function known by something else.
    pub(crate) fn try_map<G, E>(
        self,
        find: impl FnOnce(F) -> Result<G, E>,
    ) -> Result<Callee<G>, E> {
        Ok(match self {
            Callee::True => Callee::True,
            Callee::False => Callee::False,
            Callee::Nil => Callee::Nil,
            Callee::Fst => Callee::Fst,
            Callee::Snd => Callee::Snd,
            Callee::Tensor => Callee::Tensor,
            Callee::Cons => Callee::Cons,
            Callee::Defined(function) => Callee::Defined(find(function)?),
        })
    }
}

impl Run {
    /// The arguments, and then the fields of the cells.
    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.arguments.iter().chain(self.cells.iter().flat_map(|cell| &cell.fields))
    }

    pub(crate) fn literals_mut(&mut self) -> impl Iterator<Item = &mut Literal> {
        self.arguments.iter_mut().chain(self.cells.iter_mut().flat_map(|cell| &mut cell.fields))
    }
}

impl Literal {
    pub(crate) fn pair(product: Product, left: Literal, right: Literal) -> Literal {
        Shape::Pair(product, Box::new([left, right])).into()
    }

    pub(crate) fn list(elements: impl IntoIterator<Item = Literal>) -> Literal {
        Shape::List(elements.into_iter().collect()).into()
    }

    pub(crate) fn parts(&self) -> &[Literal] {
        match &self.shape {
            Shape::Pair(_, parts) => &parts[..],
            Shape::List(elements) => elements,
            Shape::Bool(_) | Shape::Diamond | Shape::Label(_) => &[],
        }
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.parts().iter().map(Literal::size).sum::<usize>()
    }
}

impl From<Shape> for Literal {
    fn from(shape: Shape) -> Literal {
        Literal { shape, span: Span::NONE }
    }
}

impl Tree for Literal {
    fn children(&self) -> Vec<&Literal> {
        self.parts().iter().collect()
    }

    fn with_child(&self, index: usize, child: Literal) -> Literal {
        let mut whole = self.clone();
        match &mut whole.shape {
            Shape::Pair(_, parts) => parts[index] = child,
            Shape::List(elements) => elements[index] = child,
            Shape::Bool(_) | Shape::Diamond | Shape::Label(_) => {}
        }
        whole
    }
}
