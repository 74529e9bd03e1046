//! Terms (Definition A.7, with sections 5.4 and 6 and appendix E).
//!
//! A term is either *written*, as the parser and the generators make it, or *resolved*: then each
//! variable knows its binder and each `let` the type variables that it generalises. The rules work
//! on resolved terms. Term variables are de Bruijn indices there; type variables keep their names,
//! which matter, and their binders are renamed when they are in the way.

mod forms;
mod substs;
mod vars;

use std::cell::{Cell, OnceCell};
use std::convert::Infallible;
use std::rc::Rc;

use kit::{Name, Span};
use properties::Tree;
use set_types::{Type, Var};
use smallvec::{SmallVec, smallvec};

pub(crate) use self::forms::{Constant, Head, Operator, Side, Slot, Variable};
pub(crate) use self::substs::{Instances, Substs, image};
pub(crate) use self::vars::Vars;
use crate::SetTheoretic;
use crate::membership::Memo;

/// The type variables that a `let` generalises, in the order of the [`Instances`] of its uses.
pub(crate) type Generalised = Rc<[Var]>;

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    Const(Constant),
    Var(Variable),
    Pair(Term, Term),
    Proj(Side, Term),
    App(Term, Term),
    Arith(Operator, Term, Term),
    /// `fun rec f (aᵢ -> bᵢ; …) σs x => e`
    Fun(Rc<Head>, Term),
    /// `if e is t then e₁ else e₂`, or with a name `case x = e is t then e₁ else e₂`.
    Case(Option<Name>, Term, Type, [Term; 2]),
    /// `e σs`, with a variable of the domain that was monomorphic where it was written.
    Inst(Term, Substs, Option<Var>),
    /// `let x = e₁ in e₂`
    Let(Name, Option<Generalised>, Term, Term),
    /// `⟨v : t⟩`, a value that remembers being in `t`.
    Known(Term, Type),
}

#[derive(Clone)]
pub(crate) struct Term(Rc<Node>);

struct Node {
    kind: Kind,
    span: Span,
    size: u32,
    reach: u32,
    is_value: bool,
    has_functions: bool,
    type_vars: OnceCell<Vars>,
    memo: Memo,
    accepted_by: Cell<Option<SetTheoretic>>,
}

impl Kind {
    /// The subterms, each with whether it is under one more term binder.
    pub(crate) fn parts(&self) -> SmallVec<[(&Term, bool); 3]> {
        match self {
            Kind::Const(_) | Kind::Var(_) => smallvec![],
            Kind::Proj(_, e) | Kind::Inst(e, ..) | Kind::Known(e, _) => smallvec![(e, false)],
            Kind::Pair(l, r) | Kind::App(l, r) | Kind::Arith(_, l, r) => {
                smallvec![(l, false), (r, false)]
            }
            Kind::Fun(_, body) => smallvec![(body, true)],
            Kind::Case(x, e, _, [yes, no]) => {
                smallvec![(e, false), (yes, x.is_some()), (no, x.is_some())]
            }
            Kind::Let(_, _, bound, body) => smallvec![(bound, false), (body, true)],
        }
    }

    pub(crate) fn at(self, span: Span) -> Term {
        let (mut size, mut reach, mut values, mut functions) = (1u32, 0, true, false);
        for (part, bound) in self.parts() {
            size = size.saturating_add(part.0.size);
            reach = reach.max(part.0.reach.saturating_sub(u32::from(bound)));
            values &= part.0.is_value;
            functions |= part.0.has_functions;
        }
        if let Kind::Var(Variable { slot: Some(slot), .. }) = self {
            reach = slot.index + 1;
        }
        Term(Rc::new(Node {
            span,
            size,
            reach,
            is_value: match self {
                Kind::Const(_) | Kind::Fun(..) => true,
                Kind::Pair(..) | Kind::Known(..) => values,
                _ => false,
            },
            has_functions: functions || matches!(self, Kind::Fun(..)),
            kind: self,
            type_vars: OnceCell::new(),
            memo: Memo::default(),
            accepted_by: Cell::new(None),
        }))
    }
}

impl From<Kind> for Term {
    fn from(kind: Kind) -> Term {
        kind.at(Span::NONE)
    }
}

impl Term {
    pub(crate) fn int(n: i64) -> Term {
        Kind::Const(Constant::Int(n)).into()
    }

    pub(crate) fn name(name: Name) -> Term {
        Kind::Var(Variable { name, slot: None, instances: None }).into()
    }

    pub(crate) fn pair(left: Term, right: Term) -> Term {
        Kind::Pair(left, right).into()
    }

    pub(crate) fn app(function: Term, argument: Term) -> Term {
        Kind::App(function, argument).into()
    }

    pub(crate) fn fun(head: Head, body: Term) -> Term {
        Kind::Fun(Rc::new(head), body).into()
    }

    pub(crate) fn inst(self, substs: Substs) -> Term {
        Kind::Inst(self, substs, None).into()
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub(crate) fn span(&self) -> Span {
        self.0.span
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size as usize
    }

    /// How many enclosing binders the free variables reach through: 0 for a closed term.
    pub(crate) fn reach(&self) -> u32 {
        self.0.reach
    }

    pub(crate) fn is_value(&self) -> bool {
        self.0.is_value
    }

    pub(crate) fn has_functions(&self) -> bool {
        self.0.has_functions
    }

    pub(crate) fn memo(&self) -> &Memo {
        &self.0.memo
    }

    /// The rules that have found this closed function well typed.
    pub(crate) fn accepted_by(&self) -> &Cell<Option<SetTheoretic>> {
        &self.0.accepted_by
    }

    /// Whether evaluation can only relabel the term, so that it decides nothing about types.
    pub(crate) fn is_non_expansive(&self) -> bool {
        match self.kind() {
            Kind::Var(_) => true,
            _ if self.is_value() => true,
            Kind::Pair(left, right) => left.is_non_expansive() && right.is_non_expansive(),
            Kind::Inst(term, ..) => term.is_non_expansive(),
            _ => false,
        }
    }

    /// The value without what it remembers.
    pub(crate) fn bare(&self) -> &Term {
        if let Kind::Known(value, _) = self.kind() { value.bare() } else { self }
    }

    /// `tv(e)` (Definition A.8).
    pub(crate) fn type_vars(&self) -> &Vars {
        self.0.type_vars.get_or_init(|| match self.kind() {
            Kind::Var(Variable { instances: Some(instances), .. }) => {
                Vars::of_types(instances.rows().iter().flatten())
            }
            Kind::Fun(head, body) => head.decoration.image_vars(&head.scope(body)),
            Kind::Inst(term, substs, _) => substs.image_vars(term.type_vars()),
            Kind::Let(_, Some(generalised), bound, body) => {
                bound.type_vars().without(generalised).union(body.type_vars())
            }
            Kind::Known(value, ty) => value.type_vars().union(&Vars::of_types([ty])),
            kind => {
                kind.parts().iter().fold(Vars::default(), |all, (e, _)| all.union(e.type_vars()))
            }
        })
    }

    /// The same form around what `f` makes of each of [`Kind::parts`], left to right.
    pub(crate) fn try_map<E>(
        &self,
        mut f: impl FnMut(&Term, bool) -> Result<Term, E>,
    ) -> Result<Term, E> {
        let kind = match self.kind() {
            Kind::Const(_) | Kind::Var(_) => return Ok(self.clone()),
            Kind::Pair(l, r) => Kind::Pair(f(l, false)?, f(r, false)?),
            Kind::Proj(side, e) => Kind::Proj(*side, f(e, false)?),
            Kind::App(l, r) => Kind::App(f(l, false)?, f(r, false)?),
            Kind::Arith(operator, l, r) => Kind::Arith(*operator, f(l, false)?, f(r, false)?),
            Kind::Fun(head, body) => Kind::Fun(head.clone(), f(body, true)?),
            Kind::Case(x, e, test, [yes, no]) => {
                let e = f(e, false)?;
                Kind::Case(*x, e, test.clone(), [f(yes, x.is_some())?, f(no, x.is_some())?])
            }
            Kind::Inst(e, substs, clash) => Kind::Inst(f(e, false)?, substs.clone(), *clash),
            Kind::Let(x, vars, e1, e2) => Kind::Let(*x, vars.clone(), f(e1, false)?, f(e2, true)?),
            Kind::Known(value, ty) => Kind::Known(f(value, false)?, ty.clone()),
        };
        Ok(kind.at(self.span()))
    }

    /// [`Term::try_map`] for an `f` that cannot fail.
    pub(crate) fn map(&self, mut f: impl FnMut(&Term, bool) -> Term) -> Term {
        let Ok(term) = self.try_map(|part, bound| Ok::<_, Infallible>(f(part, bound)));
        term
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.kind() == other.kind()
    }
}

impl Tree for Term {
    fn children(&self) -> Vec<&Term> {
        self.kind().parts().into_iter().map(|(part, _)| part).collect()
    }

    fn with_child(&self, index: usize, child: Term) -> Term {
        let mut position = 0..;
        self.map(|part, _| if position.next() == Some(index) { &child } else { part }.clone())
    }
}
