//! The syntax of VL (section 6.1.2), and projects: an entry file with the versions of its modules.

use std::rc::Rc;

use kit::{Name, Span};

use crate::types::Type;

/// The name of the definition that a project is about.
pub(crate) const MAIN: Name = Name::short("main");

/// An entry file and the versions of its modules.
///
/// As text, the entry comes first, and a line `-- file: M/1.0.0/M.hs` starts each other file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Project {
    pub(crate) entry: File,
    pub(crate) releases: Vec<Release>,
}

/// The three numbers of a version, compared from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(pub(crate) [u64; 3]);

/// One version of a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Release {
    pub(crate) module: Name,
    pub(crate) version: Version,
    pub(crate) file: File,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct File {
    pub(crate) imports: Vec<(Name, Span)>,
    pub(crate) signatures: Vec<Signature>,
    pub(crate) equations: Vec<Equation>,
}

/// `f :: T`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) name: Name,
    pub(crate) type_: Type,
    pub(crate) span: Span,
}

/// `f p … p = e where …`, or `p = e` with no parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub(crate) head: Pattern,
    pub(crate) parameters: Vec<Pattern>,
    pub(crate) body: Expr,
    pub(crate) wheres: Vec<Equation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expr {
    pub(crate) form: Rc<Form>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Int(i64),
    Bool(bool),
    Var(Name),
    /// `(op)`
    Operator(Operator),
    Binary(Operator, Expr, Expr),
    Negate(Expr),
    Apply(Expr, Expr),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Lambda(Vec<Pattern>, Expr),
    Let(Vec<Equation>, Expr),
    If(Expr, Expr, Expr),
    Case(Expr, Vec<(Pattern, Expr)>),
    /// `version {M = V, …} of e`
    Version(Vec<(Name, Version, Span)>, Expr),
    Unversion(Expr),
}

/// A pattern that binds variables of type `V`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pattern<V = Name> {
    pub(crate) shape: Shape<V>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape<V> {
    Var(V),
    Wildcard,
    Int(i64),
    Bool(bool),
    Tuple(Vec<Pattern<V>>),
    List(Vec<Pattern<V>>),
    Cons(Box<[Pattern<V>; 2]>),
    /// `[p]`, which only VLMini has.
    Promoted(Box<Pattern<V>>),
}

kit::named! {
    /// The infix operators.
    pub(crate) enum Operator {
        Times = "*",
        Divide = "/",
        Plus = "+",
        Minus = "-",
        Cons = ":",
        Equal = "==",
        Unequal = "/=",
        Less = "<",
        AtMost = "<=",
        Greater = ">",
        AtLeast = ">=",
        And = "&&",
        Or = "||",
    }
}

impl Operator {
    /// The level of the comparisons, which do not chain.
    pub(crate) const COMPARISON: u8 = 4;

    /// Its precedence in Haskell, and the least precedence of its left and right operands.
    pub(crate) fn levels(self) -> (u8, u8, u8) {
        match self {
            Operator::Times | Operator::Divide => (7, 7, 8),
            Operator::Plus | Operator::Minus => (6, 6, 7),
            Operator::Cons => (5, 6, 5),
            Operator::And => (3, 4, 3),
            Operator::Or => (2, 3, 2),
            _ => (Operator::COMPARISON, 5, 5),
        }
    }
}

impl Version {
    /// Reads the name of a version's folder.
    pub(crate) fn from_folder(name: &str) -> Option<Version> {
        let number = |part: &str| part.parse().ok().filter(|_| !part.starts_with('+'));
        let numbers: Vec<u64> = name.split('.').map(number).collect::<Option<_>>()?;
        numbers.try_into().ok().map(Version)
    }
}

impl Project {
    /// The entry, and then the other files.
    pub(crate) fn files(&self) -> impl Iterator<Item = &File> + Clone {
        std::iter::once(&self.entry).chain(self.releases.iter().map(|release| &release.file))
    }

    /// Every expression of every file.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = Vec::new();
        self.files().for_each(|file| bodies(&file.equations, &mut pending));
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            expr.push_parts(&mut pending);
            Some(expr)
        })
    }

    /// Whether it has no `version` and no `unversion`.
    pub(crate) fn is_pure(&self) -> bool {
        !self.expressions().any(|e| matches!(*e.form, Form::Version(..) | Form::Unversion(_)))
    }
}

impl Release {
    pub(crate) fn path(&self) -> String {
        path(self.module, self.version)
    }
}

/// Where this version of a module lies, from the folder of the entry file.
pub(crate) fn path(module: Name, version: Version) -> String {
    format!("{module}/{version}/{module}.hs")
}

impl File {
    pub(crate) fn defines(&self, name: Name) -> bool {
        self.equations.iter().any(|equation| equation.name() == Some(name))
    }
}

impl Equation {
    /// `name parameters = body`
    pub(crate) fn new(name: Name, parameters: Vec<Pattern>, body: Expr) -> Equation {
        Equation { head: Shape::Var(name).into(), parameters, body, wheres: Vec::new() }
    }

    /// The name that it defines, unless it binds a pattern.
    pub(crate) fn name(&self) -> Option<Name> {
        if let Shape::Var(name) = self.head.shape { Some(name) } else { None }
    }
}

/// The bindings of a block. The adjacent equations of one function are one binding.
pub(crate) fn bindings(block: &[Equation]) -> impl Iterator<Item = &[Equation]> {
    block.chunk_by(|a, b| !a.parameters.is_empty() && a.name() == b.name())
}

/// Collects the bodies of a block's equations, and of the equations under their `where`s.
pub(crate) fn bodies<'a>(block: &'a [Equation], all: &mut Vec<&'a Expr>) {
    for equation in block {
        all.push(&equation.body);
        bodies(&equation.wheres, all);
    }
}

impl Expr {
    pub(crate) fn new(form: Form, span: Span) -> Expr {
        Expr { form: Rc::new(form), span }
    }

    /// Collects the immediate subexpressions, left to right.
    pub(crate) fn push_parts<'a>(&'a self, parts: &mut Vec<&'a Expr>) {
        match &*self.form {
            Form::Int(_) | Form::Bool(_) | Form::Var(_) | Form::Operator(_) => {}
            Form::Negate(e) | Form::Lambda(_, e) | Form::Version(_, e) | Form::Unversion(e) => {
                parts.push(e);
            }
            Form::Binary(_, left, right) | Form::Apply(left, right) => parts.extend([left, right]),
            Form::Tuple(items) | Form::List(items) => parts.extend(items),
            Form::If(condition, yes, no) => parts.extend([condition, yes, no]),
            Form::Let(block, body) => {
                bodies(block, parts);
                parts.push(body);
            }
            Form::Case(subject, arms) => {
                parts.push(subject);
                parts.extend(arms.iter().map(|(_, body)| body));
            }
        }
    }
}

impl From<Form> for Expr {
    fn from(form: Form) -> Expr {
        Expr::new(form, Span::NONE)
    }
}

impl<V> From<Shape<V>> for Pattern<V> {
    fn from(shape: Shape<V>) -> Pattern<V> {
        Pattern { shape, span: Span::NONE }
    }
}

impl<V: Copy> Pattern<V> {
    /// The immediate subpatterns.
    pub(crate) fn parts(&self) -> &[Pattern<V>] {
        match &self.shape {
            Shape::Var(_) | Shape::Wildcard | Shape::Int(_) | Shape::Bool(_) => &[],
            Shape::Tuple(parts) | Shape::List(parts) => parts,
            Shape::Cons(parts) => &parts[..],
            Shape::Promoted(inner) => std::slice::from_ref(inner),
        }
    }

    /// The variables that it binds, left to right.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (V, Span)> {
        let mut pending = smallvec::SmallVec::<[&Self; 4]>::from_slice(&[self]);
        std::iter::from_fn(move || {
            loop {
                let pattern = pending.pop()?;
                if let Shape::Var(variable) = pattern.shape {
                    return Some((variable, pattern.span));
                }
                pending.extend(pattern.parts().iter().rev());
            }
        })
    }

    /// The same pattern with other variables.
    pub(crate) fn map<W>(&self, rename: &mut impl FnMut(V) -> W) -> Pattern<W> {
        let shape = match &self.shape {
            Shape::Var(variable) => Shape::Var(rename(*variable)),
            Shape::Wildcard => Shape::Wildcard,
            Shape::Int(n) => Shape::Int(*n),
            Shape::Bool(b) => Shape::Bool(*b),
            Shape::Tuple(parts) => Shape::Tuple(parts.iter().map(|p| p.map(rename)).collect()),
            Shape::List(parts) => Shape::List(parts.iter().map(|p| p.map(rename)).collect()),
            Shape::Cons(parts) => Shape::Cons(Box::new(parts.each_ref().map(|p| p.map(rename)))),
            Shape::Promoted(inner) => Shape::Promoted(Box::new(inner.map(rename))),
        };
        Pattern { shape, span: self.span }
    }

    /// `[p]`
    pub(crate) fn promoted(self) -> Pattern<V> {
        Pattern { span: self.span, shape: Shape::Promoted(Box::new(self)) }
    }

    /// The `p` of `[p]`, or the pattern itself.
    pub(crate) fn unpromoted(&self) -> &Pattern<V> {
        if let Shape::Promoted(inner) = &self.shape { inner } else { self }
    }
}

impl Form {
    /// The patterns that stand directly in it.
    pub(crate) fn patterns(&self) -> Vec<&Pattern> {
        match self {
            Form::Lambda(parameters, _) => parameters.iter().collect(),
            Form::Case(_, arms) => arms.iter().map(|(p, _)| p).collect(),
            Form::Let(block, _) => block.iter().map(|equation| &equation.head).collect(),
            _ => Vec::new(),
        }
    }
}
