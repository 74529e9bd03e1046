//! Programs in the paper's own grammar, where most operands are variables.
//!
//! Names are resolved: each binder of a function has a number of its own, which is both its key in
//! a context and its slot in the machine's frame.

use std::convert::Infallible;
use std::ops::Index;

use kit::{Name, Span};
use smallvec::{SmallVec, smallvec};

use crate::syntax::{Callee, Form, Term};
use crate::types::Type;

/// The functions of a program that has plain types.
#[derive(Debug)]
pub(crate) struct Code {
    pub functions: Vec<Function>,
    pub types: Vec<Type>,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub name: Name,
    pub arity: usize,
    /// The parameters, and then every variable that the body binds.
    pub binders: Vec<Binder>,
    /// Each expression comes after its parts, so the body is the last.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Binder {
    pub name: Name,
    pub ty: TypeId,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub expr: Expr,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Expr {
    Var(Use),
    Let(Var, ExprId, ExprId),
    /// A defined function is known by its place in [`Code::functions`].
    Call(Callee<usize>, Uses),
    If(Use, ExprId, ExprId),
    Pair(ExprId, ExprId),
    Split(Use, [Var; 2], ExprId),
    Match(Use, ExprId, [Var; 3], ExprId),
}

/// An occurrence of a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub var: Var,
    pub span: Span,
}

pub(crate) type Uses = SmallVec<[Use; 3]>;

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident)+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) struct $name(u32);

        impl $name {
            /// The limit on tokens keeps every index far below 2³².
            pub(crate) const fn new(index: usize) -> $name {
                $name(index as u32)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )+};
}

indices! {
    /// A place in [`Function::binders`].
    Var
    /// A place in [`Function::nodes`].
    ExprId
    /// A place in [`Code::types`].
    TypeId
}

impl Code {
    pub(crate) fn named(&self, callee: Callee<usize>) -> Callee<Name> {
        let Ok(callee) = callee.try_map(|f| Ok::<_, Infallible>(self.functions[f].name));
        callee
    }

    /// The type of a function's result.
    pub(crate) fn result(&self, function: &Function) -> &Type {
        &self[function[function.body()].ty]
    }

    /// Each expression of `function` as a term, in the order of [`Function::nodes`].
    pub(crate) fn terms(&self, function: &Function) -> Vec<Term> {
        let name = |x: Var| function[x].name;
        let var = |x: &Use| Term::var(name(x.var));
        let mut terms: Vec<Term> = Vec::with_capacity(function.nodes.len());
        for node in &function.nodes {
            let term = |e: &ExprId| terms[e.index()].clone();
            let form = match &node.expr {
                Expr::Var(x) => Form::Var(name(x.var)),
                Expr::Let(x, e1, e2) => Form::Let(name(*x), term(e1), term(e2)),
                Expr::Call(f, xs) => Form::Call(self.named(*f), xs.iter().map(var).collect()),
                Expr::If(x, e1, e2) => Form::If(var(x), term(e1), term(e2)),
                Expr::Pair(e1, e2) => Form::Pair(term(e1), term(e2)),
                Expr::Split(x, xs, e) => Form::Split(var(x), xs.map(name), term(e)),
                Expr::Match(x, e1, xs, e2) => Form::Match(var(x), term(e1), xs.map(name), term(e2)),
            };
            terms.push(form.into());
        }
        terms
    }
}

impl Function {
    pub(crate) fn body(&self) -> ExprId {
        ExprId::new(self.nodes.len() - 1)
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = Var> + Clone + use<> {
        (0..self.arity).map(Var::new)
    }
}

impl Expr {
    /// The subexpressions, each with the variables that are bound in it.
    pub(crate) fn parts(&self) -> SmallVec<[(ExprId, &[Var]); 2]> {
        let none: &[Var] = &[];
        match self {
            Expr::Var(_) | Expr::Call(..) => smallvec![],
            Expr::Let(x, e1, e2) => smallvec![(*e1, none), (*e2, std::slice::from_ref(x))],
            Expr::If(_, e1, e2) | Expr::Pair(e1, e2) => smallvec![(*e1, none), (*e2, none)],
            Expr::Split(_, xs, e) => smallvec![(*e, &xs[..])],
            Expr::Match(_, e1, xs, e2) => smallvec![(*e1, none), (*e2, &xs[..])],
        }
    }
}

impl Index<TypeId> for Code {
    type Output = Type;

    fn index(&self, ty: TypeId) -> &Type {
        &self.types[ty.index()]
    }
}

impl Index<Var> for Function {
    type Output = Binder;

    fn index(&self, var: Var) -> &Binder {
        &self.binders[var.index()]
    }
}

impl Index<ExprId> for Function {
    type Output = Node;

    fn index(&self, expr: ExprId) -> &Node {
        &self.nodes[expr.index()]
    }
}
