//! Every well-scoped program of a given size, over finite sets of signatures and arguments.

use kit::{Name, Span};
use properties::{Choices, Tree};

use super::heaps::label;
use super::{FUNCTIONS, definition, parameters};
use crate::syntax::{Callee, Form, LabelledCell, Literal, Program, Run, Shape, Term};
use crate::types::{Product, Type};

pub(crate) const UNIVERSE: &str = "one function of one or two parameters, with a signature over Bool, \
    Diamond, List Bool, List Diamond, Diamond * Diamond and Diamond @ Diamond, run on tt, ff, <>, \
    [], [tt], [<>], #a and pairs of <> and #a, where #a = {hd = #a, tl = []}";

pub(crate) fn enumerate(c: &mut Choices, nodes: usize) -> Option<Program> {
    let arity = c.between(1..=2);
    let parameters = parameters(Vec::from_iter((0..arity).map(|_| ty(c))));
    let arguments: Vec<_> = parameters.iter().map(|x| argument(c, &x.ty)).collect();
    let shared = Literal::from(Shape::Label(label(0)));
    let is_used = arguments.iter().any(|argument| argument.subterms().contains(&&shared));
    let cell =
        LabelledCell { label: label(0), span: Span::NONE, fields: [shared, Literal::list([])] };
    let cells = Vec::from_iter(is_used.then_some(cell));
    let run = Run { function: FUNCTIONS[0], span: Span::NONE, arguments, cells };
    let nodes = nodes.checked_sub(run.literals().map(Literal::size).sum())?;
    let mut terms = Terms { scope: parameters.iter().map(|x| x.name).collect(), arity };
    let body = terms.term(c, nodes)?;
    Some(Program {
        definitions: vec![definition(run.function, parameters, ty(c), body)],
        run: Some(run),
    })
}

fn ty(c: &mut Choices) -> Type {
    match c.below(6) {
        0 => Type::Bool,
        1 => Type::Diamond,
        2 => Type::list(Type::Bool),
        3 => Type::list(Type::Diamond),
        4 => Type::pair(Product::Cartesian, Type::Diamond, Type::Diamond),
        _ => Type::pair(Product::Tensor, Type::Diamond, Type::Diamond),
    }
}

fn argument(c: &mut Choices, ty: &Type) -> Literal {
    let shared = || Shape::Label(label(0)).into();
    match ty {
        Type::Bool => Shape::Bool(c.flip()).into(),
        Type::Diamond if c.flip() => shared(),
        Type::Diamond => Shape::Diamond.into(),
        Type::List(_) if !c.flip() => Literal::list([]),
        Type::List(element) if **element == Type::Bool => Literal::list([Shape::Bool(true).into()]),
        Type::List(_) if c.flip() => shared(),
        Type::List(_) => Literal::list([Shape::Diamond.into()]),
        Type::Pair(pair) => {
            let [left, right] = pair.parts.each_ref().map(|part| argument(c, part));
            Literal::pair(pair.product, left, right)
        }
    }
}

/// The raw grammar. A binder is named by its depth, so no two terms differ in names alone.
struct Terms {
    scope: Vec<Name>,
    arity: usize,
}

/// A form of term that has subterms.
#[derive(Clone, Copy)]
enum Head {
    Call(Callee<Name>),
    Let,
    Pair,
    Split,
    If,
    Match,
}

impl Terms {
    fn term(&mut self, c: &mut Choices, nodes: usize) -> Option<Term> {
        if nodes == 1 {
            let constants = [Callee::True, Callee::False, Callee::Nil];
            let leaf = c.below(constants.len() + self.scope.len());
            let variable = || Term::var(self.scope[leaf - constants.len()]);
            return Some(constants.get(leaf).map_or_else(variable, |&it| Term::call(it, [])));
        }
        // Each form, with its number of subterms and of binders.
        let heads = [
            (Head::Call(Callee::Fst), 1, 0),
            (Head::Call(Callee::Snd), 1, 0),
            (Head::Call(Callee::Defined(FUNCTIONS[0])), self.arity, 0),
            (Head::Call(Callee::Tensor), 2, 0),
            (Head::Call(Callee::Cons), 3, 0),
            (Head::Let, 2, 1),
            (Head::Pair, 2, 0),
            (Head::Split, 2, 2),
            (Head::If, 3, 0),
            (Head::Match, 3, 3),
        ];
        let &(head, count, binders) = c.pick_from(heads.iter().filter(|head| head.1 < nodes))?;
        let (outer, mut left, mut parts) = (self.scope.len(), nodes - 1, Vec::new());
        for later in (1..count).rev() {
            let size = c.between(1..=left - later);
            left -= size;
            parts.push(self.term(c, size)?);
        }
        let name = |offset| Name::numbered("v", outer + offset);
        self.scope.extend((0..binders).map(name));
        parts.push(self.term(c, left)?);
        self.scope.truncate(outer);
        let part = |index: usize| parts[index].clone();
        Some(Term::from(match head {
            Head::Call(callee) => Form::Call(callee, parts.into()),
            Head::Let => Form::Let(name(0), part(0), part(1)),
            Head::Pair => Form::Pair(part(0), part(1)),
            Head::Split => Form::Split(part(0), std::array::from_fn(name), part(1)),
            Head::If => Form::If(part(0), part(1), part(2)),
            Head::Match => Form::Match(part(0), part(1), std::array::from_fn(name), part(2)),
        }))
    }
}
