//! Derivations in the system of Barendregt, Coppo and Dezani, without `ω`.
//!
//! A term has one just if it is strongly normalising, and a run of the Krivine machine spells it
//! out: an argument is typed once for each time that it is used, and a variable has the
//! intersection of the types of its uses.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use kit::{Name, Scope};
use set_types::{Type, Var};

use super::pure::Pure;

/// The most rules in a derivation.
const BUDGET: usize = 150;

pub(super) struct Derivation {
    pub(super) ty: Type,
    pub(super) premises: Premises,
}

pub(super) enum Premises {
    /// (BCD var), then (BCD sub) to one member of the variable's intersection.
    Var,
    /// (BCD abstr), with the type of the parameter.
    Abstr(Type, Box<Derivation>),
    /// (BCD app), whose argument is typed by (BCD inter) from these derivations.
    App(Box<Derivation>, Vec<Derivation>),
}

/// `Γ`, and a derivation of `Γ ⊢ m : t`, unless that would be too large.
pub(super) fn derive(term: &Pure) -> Option<(Vec<(Name, Type)>, Derivation)> {
    let mut machine = Machine { budget: BUDGET, free: BTreeMap::new() };
    let derivation = machine.run(term, &Scope::EMPTY, &Scope::EMPTY)?;
    let context = machine.free.into_iter().map(|(x, uses)| (x, Type::intersection(uses)));
    Some((context.collect(), derivation))
}

/// What a variable is bound to, with the types that it has been used at.
#[derive(Default)]
struct Argument<'m> {
    closure: Option<(&'m Pure, Env<'m>)>,
    types: RefCell<Vec<Type>>,
    derivations: RefCell<Vec<Derivation>>,
}

type Env<'m> = Scope<(Name, Rc<Argument<'m>>)>;
type Stack<'m> = Scope<Rc<Argument<'m>>>;

struct Machine {
    budget: usize,
    free: BTreeMap<Name, Vec<Type>>,
}

impl Machine {
    /// A derivation for `term` whose type takes the arguments on `stack`.
    fn run<'m>(&mut self, term: &'m Pure, env: &Env<'m>, stack: &Stack<'m>) -> Option<Derivation> {
        self.budget = self.budget.checked_sub(1)?;
        let (ty, premises) = match term {
            Pure::Var(x) => match env.get(x) {
                Some(argument) => (self.enter(argument, stack)?, Premises::Var),
                None => {
                    let ty = self.opaque(stack)?;
                    self.free.entry(*x).or_default().push(ty.clone());
                    (ty, Premises::Var)
                }
            },
            Pure::Lam(x, body) => {
                let (argument, rest) =
                    stack.split().map(|(a, r)| (a.clone(), r.clone())).unwrap_or_default();
                let body = self.run(body, &env.with((*x, argument.clone())), &rest)?;
                let domain = self.type_of(&argument)?;
                (Type::arrow(&domain, &body.ty), Premises::Abstr(domain, Box::new(body)))
            }
            Pure::App(m, n) => {
                let argument =
                    Rc::new(Argument { closure: Some((n, env.clone())), ..Argument::default() });
                let function = self.run(m, env, &stack.with(argument.clone()))?;
                let set_types::View::Arrow(_, result) = function.ty.view() else { return None };
                (result.clone(), Premises::App(Box::new(function), argument.derivations.take()))
            }
        };
        Some(Derivation { ty, premises })
    }

    /// One more use of an argument.
    fn enter<'m>(&mut self, argument: &Argument<'m>, stack: &Stack<'m>) -> Option<Type> {
        let ty = match &argument.closure {
            Some((term, env)) => {
                let derivation = self.run(term, env, stack)?;
                let ty = derivation.ty.clone();
                argument.derivations.borrow_mut().push(derivation);
                ty
            }
            None => self.opaque(stack)?,
        };
        argument.types.borrow_mut().push(ty.clone());
        Some(ty)
    }

    /// With no `ω`, even an unused argument needs a type.
    fn type_of(&mut self, argument: &Argument) -> Option<Type> {
        if argument.types.borrow().is_empty() {
            self.enter(argument, &Scope::EMPTY)?;
        }
        Some(Type::intersection(argument.types.borrow().iter().cloned()))
    }

    /// A type for an unknown function of the arguments on `stack`.
    fn opaque(&mut self, stack: &Stack) -> Option<Type> {
        match stack.split() {
            Some((argument, rest)) => {
                Some(Type::arrow(&self.type_of(argument)?, &self.opaque(rest)?))
            }
            None => Some(Type::var(&Var::new(["a", "b", "c", "d", "e"][self.budget % 5]))),
        }
    }
}
