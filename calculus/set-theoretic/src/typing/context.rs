//! `Δ; Γ`

use std::fmt::{self, Display, Formatter};

use kit::print::{joined, with};
use kit::{Name, Scope};
use set_types::{Type, Var};

use crate::syntax::{Generalised, Head, Slot, Variable, Vars};

/// The monomorphic type variables, and the types of the term variables.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Context {
    pub(crate) delta: Vars,
    pub(crate) gamma: Scope<Binding>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Binding {
    pub(crate) name: Name,
    pub(crate) ty: Type,
    /// The `f : T` of a `fun rec`.
    pub(crate) itself: Option<(Name, Type)>,
    pub(crate) generalised: Option<Generalised>,
}

impl Binding {
    pub(crate) fn generalised(&self) -> &[Var] {
        self.generalised.as_deref().unwrap_or_default()
    }
}

impl Context {
    pub(crate) fn assuming(assumptions: &[(Name, Type)]) -> Context {
        assumptions.iter().fold(Context::default(), |all, (x, ty)| all.with(*x, ty.clone()))
    }

    /// `Δ ∪ var(t); Γ, x : t`
    pub(crate) fn with(&self, name: Name, ty: Type) -> Context {
        self.with_scheme(name, None, ty)
    }

    /// `Γ, x : t`, where `Δ` gains the variables of `t` that are not generalised.
    pub(crate) fn with_scheme(&self, name: Name, vars: Option<Generalised>, ty: Type) -> Context {
        let binding = Binding { name, ty, itself: None, generalised: vars };
        let delta = self.fixing(binding.ty.vars(), binding.generalised());
        Context { delta, gamma: self.gamma.with(binding) }
    }

    /// `Δ ∪ var(T); Γ, f : T, x : a`, for the body of a function of type `T`.
    pub(crate) fn inside(&self, head: &Head, domain: Type) -> Context {
        let itself = head.itself.map(|f| (f, head.ty().clone()));
        let binding = Binding { name: head.parameter, ty: domain, itself, generalised: None };
        Context { delta: self.fixing(head.ty().vars(), &[]), gamma: self.gamma.with(binding) }
    }

    /// `Γ(x)`, at the instances that this use carries.
    pub(crate) fn lookup(&self, variable: &Variable) -> Option<Type> {
        let Slot { index, recursive } = variable.slot?;
        let binding = self.gamma.iter().nth(index as usize)?;
        Some(match (&binding.itself, &variable.instances) {
            (Some((_, ty)), _) if recursive => ty.clone(),
            (_, Some(instances)) => instances.of(binding.generalised()).apply(&binding.ty),
            _ => binding.ty.clone(),
        })
    }

    fn fixing(&self, vars: &[Var], except: &[Var]) -> Vars {
        let new = vars.iter().filter(|var| !self.delta.has(var) && !except.contains(var));
        self.delta.union(&new.copied().collect())
    }
}

impl Display for Context {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let bindings: Vec<&Binding> = self.gamma.iter().collect();
        let bindings = bindings.iter().rev().map(|binding| {
            with(move |f| {
                binding.itself.iter().try_for_each(|(name, ty)| write!(f, "{name} : {ty}, "))?;
                write!(f, "{}", binding.name)?;
                if !binding.generalised().is_empty() {
                    write!(f, "<{}>", joined(binding.generalised(), ", "))?;
                }
                write!(f, " : {}", binding.ty.simplified())
            })
        });
        if !self.delta.is_empty() {
            write!(f, "{}; ", joined(self.delta.iter(), ", "))?;
        }
        joined(bindings, ", ").fmt(f)
    }
}
