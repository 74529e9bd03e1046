//! The intermediate language, and compilation into it (sections 5.3 and 5.4, Definition D.22).

use std::rc::Rc;

use kit::{Diagnostic, Name, Scope, Span};
use set_types::{Type, Var};

use crate::syntax::{
    Constant, Generalised, Head, Kind, Operator, Side, Slot, Substs, Term, Variable, Vars,
};

pub(super) enum Code {
    Const(Constant),
    Var(Slot),
    /// `x_Σ`
    Use(Slot, Box<Sigma>),
    Unbound(Name, Span),
    Fun(Box<Lambda>),
    /// A form whose operand is evaluated first.
    Strict(Box<Strict>),
    /// `e σs`, which compilation removes.
    Inst(Layer, Box<Code>),
}

pub(super) struct Strict {
    pub(super) operand: Code,
    pub(super) then: Then,
    pub(super) span: Span,
}

/// What is done with the value of an operand.
pub(super) enum Then {
    Project(Side),
    Combine(Binary, Code),
    Test { ty: Type, binds: bool, branches: [Code; 2] },
    Bind(Code),
}

#[derive(Clone, Copy)]
pub(super) enum Binary {
    Pair,
    App,
    Arith(Operator),
}

/// `fun t Σ x => e`
pub(super) struct Lambda {
    pub(super) head: Rc<Head>,
    pub(super) sigma: Sigma,
    pub(super) body: Code,
    /// Whether the interface has no variable, so that no test needs `Σ`.
    pub(super) is_ground: bool,
    /// The body before compilation, and what each enclosing binder generalises: for reading back.
    pub(super) source: (Term, Scope<Generalised>),
}

impl Lambda {
    /// `outer ∘ inner`, for the set of a use and that of a closure of this function.
    pub(super) fn instantiated(
        &self,
        outer: &Substs,
        inner: &Substs,
    ) -> Result<Substs, Diagnostic> {
        outer.compose(inner, &self.sigma.own().useful)
    }
}

/// A set to compose with, and the variables for which the result needs entries.
#[derive(Clone)]
pub(super) struct Layer {
    pub(super) substs: Substs,
    pub(super) useful: Vars,
}

impl Layer {
    /// `outer ∘ self`
    pub(super) fn under(&self, outer: &Substs) -> Result<Substs, Diagnostic> {
        outer.compose(&self.substs, &self.useful)
    }
}

/// `comp(… comp(Σ₀, σs₁) …, σsₙ)`, where `Σ₀` is `ι` or a `sel`.
#[derive(Clone, Default)]
pub(super) struct Sigma {
    /// The binders outside the function whose parameter selects, if one does.
    pub(super) selector: Option<u32>,
    /// `σsₙ` first.
    pub(super) layers: Scope<Layer>,
}

impl Sigma {
    fn comp(&self, substs: Substs, useful: Vars) -> Sigma {
        Sigma { selector: self.selector, layers: self.layers.with(Layer { substs, useful }) }
    }

    /// `σsₙ`: the decoration of a function, or the set that a use carries.
    pub(super) fn own(&self) -> &Layer {
        self.layers.split().expect("a function or a use composes a set of its own").0
    }
}

/// `⟦e⟧ι`. If `keep_instances`, each `e σs` stays, for a machine that composes sets as it goes.
pub(super) fn compile(term: &Term, keep_instances: bool) -> Code {
    let mut compiler = Compiler { keep_instances, binders: Scope::EMPTY, level: 0, lets: 0 };
    compiler.term(term, &Sigma::default())
}

/// The variable that a generalised one is a copy of, or the variable itself.
pub(super) fn original(var: &Var) -> Var {
    var.name().split_once('#').map_or(*var, |(name, _)| Var::new(name))
}

struct Compiler {
    keep_instances: bool,
    binders: Scope<Generalised>,
    level: u32,
    lets: usize,
}

impl Compiler {
    fn term(&mut self, term: &Term, sigma: &Sigma) -> Code {
        let span = term.span();
        let (operand, then) = match term.kind() {
            Kind::Const(constant) => return Code::Const(*constant),
            Kind::Var(variable) => return self.variable(variable, span, sigma),
            Kind::Fun(head, body) => return self.function(head, body, sigma),
            Kind::Inst(e, substs, _) => return self.instance(e, substs, sigma),
            Kind::Known(value, _) => return self.term(value, sigma),
            Kind::Pair(l, r) => (l, Then::Combine(Binary::Pair, self.term(r, sigma))),
            Kind::App(l, r) => (l, Then::Combine(Binary::App, self.term(r, sigma))),
            Kind::Arith(op, l, r) => (l, Then::Combine(Binary::Arith(*op), self.term(r, sigma))),
            Kind::Proj(side, e) => (e, Then::Project(*side)),
            Kind::Case(name, e, ty, branches) => {
                let branches = branches.each_ref().map(|branch| match name {
                    Some(_) => self.under(Generalised::default(), branch, sigma),
                    None => self.term(branch, sigma),
                });
                (e, Then::Test { ty: ty.clone(), binds: name.is_some(), branches })
            }
            Kind::Let(_, generalised, bound, body) => {
                let generalised = generalised.as_deref().unwrap_or_default();
                let copies = self.copies(generalised);
                let renaming = generalised.iter().copied().zip(copies.iter().map(Type::var));
                let operand = self.term(&bound.renamed(&renaming.collect()), sigma);
                let then = Then::Bind(self.under(copies, body, sigma));
                return Code::Strict(Box::new(Strict { operand, then, span }));
            }
        };
        Code::Strict(Box::new(Strict { operand: self.term(operand, sigma), then, span }))
    }

    /// `⟦x⟧Σ = x`, or `x_Σ` if `x` is polymorphic.
    fn variable(&self, variable: &Variable, span: Span, sigma: &Sigma) -> Code {
        let Some(slot) = variable.slot.filter(|slot| slot.index < self.level) else {
            return Code::Unbound(variable.name, span);
        };
        let Some(instances) = &variable.instances else { return Code::Var(slot) };
        let copies = self.binders.iter().nth(slot.index as usize).expect("it is within the level");
        let sigma = sigma.comp(instances.of(copies), copies.iter().copied().collect());
        Code::Use(slot, Box::new(sigma))
    }

    /// `⟦fun t σs x => e⟧Σ = fun t Σ′ x => ⟦e⟧sel(x, t, Σ′)`, where `Σ′ = comp(Σ, σs)`
    fn function(&mut self, head: &Rc<Head>, body: &Term, sigma: &Sigma) -> Code {
        let selection = Sigma { selector: Some(self.level), layers: Scope::EMPTY };
        Code::Fun(Box::new(Lambda {
            head: head.clone(),
            sigma: sigma.comp(head.decoration.clone(), head.scope(body)),
            body: self.under(Generalised::default(), body, &selection),
            is_ground: head.interface.iter().all(|(a, b)| a.is_ground() && b.is_ground()),
            source: (body.clone(), self.binders.clone()),
        }))
    }

    /// `⟦e σs⟧Σ = ⟦e⟧comp(Σ, σs)`
    fn instance(&mut self, e: &Term, substs: &Substs, sigma: &Sigma) -> Code {
        if substs.is_identity() {
            return self.term(e, sigma);
        }
        let inner = sigma.comp(substs.clone(), e.type_vars().clone());
        let code = self.term(e, &inner);
        if self.keep_instances { Code::Inst(inner.own().clone(), Box::new(code)) } else { code }
    }

    /// Names for generalised variables that no other `let` has, and that no program can write.
    fn copies(&mut self, generalised: &[Var]) -> Generalised {
        self.lets += usize::from(!generalised.is_empty());
        generalised.iter().map(|var| Var::new(&format!("{}#{}", var.name(), self.lets))).collect()
    }

    fn under(&mut self, generalised: Generalised, term: &Term, sigma: &Sigma) -> Code {
        let inner = self.binders.with(generalised);
        let outer = std::mem::replace(&mut self.binders, inner);
        self.level += 1;
        let code = self.term(term, sigma);
        (self.binders, self.level) = (outer, self.level - 1);
        code
    }
}
