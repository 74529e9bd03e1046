//! Writing a resolved term so that it resolves to the same term again.
//!
//! Reduction moves terms under binders that they were not written under. So this renames what
//! would be misread there, and states the generalisations and instances that would not be inferred.

use kit::Name;
use set_types::Type;

use crate::syntax::{Generalised, Head, Instances, Kind, Term, Variable, Vars};

struct Binder {
    name: Name,
    itself: Option<Name>,
    /// Whether an inner binder of the same name may hide a use that was not written under it.
    exposed: bool,
    generalised: Option<Generalised>,
}

struct Writer {
    binders: Vec<Binder>,
    assumptions: usize,
}

pub(crate) fn unresolve(assumptions: &[(Name, Type)], term: &Term) -> Term {
    let binder = |&(name, _): &_| Binder { name, itself: None, exposed: true, generalised: None };
    let binders = assumptions.iter().map(binder).collect();
    let fixed = Vars::of_types(assumptions.iter().map(|(_, ty)| ty));
    Writer { binders, assumptions: assumptions.len() }.term(term, &fixed)
}

impl Writer {
    /// `fixed` holds every type variable that might not be read as polymorphic here.
    fn term(&mut self, term: &Term, fixed: &Vars) -> Term {
        match term.kind() {
            Kind::Var(variable) => Kind::Var(self.variable(variable)).into(),
            Kind::Fun(head, body) => {
                let own = head.ty().vars().iter().chain(head.decoration.domain()).copied();
                self.bind(head.parameter, head.itself, None, &[body]);
                let body = self.term(body, &fixed.union(&own.collect()));
                let Binder { name, itself, .. } = self.unbind();
                let interface = head.interface.clone();
                Term::fun(Head::new(itself, interface, head.decoration.clone(), name), body)
            }
            Kind::Inst(..) => match term.avoiding(fixed).kind() {
                Kind::Inst(e, substs, _) => self.term(e, fixed).inst(substs.clone()),
                _ => unreachable!("renaming keeps the form"),
            },
            Kind::Case(Some(name), tested, test, branches) => {
                let (inner, tested) = (fixed.union(tested.type_vars()), self.term(tested, fixed));
                self.bind(*name, None, None, &branches.each_ref());
                let branches = branches.each_ref().map(|branch| self.term(branch, &inner));
                Kind::Case(Some(self.unbind().name), tested, test.clone(), branches).into()
            }
            Kind::Let(name, generalised, bound, body) => {
                let vars = generalised.as_deref().unwrap_or_default();
                let evident = **bound.type_vars() == *vars && !vars.iter().any(|v| fixed.has(v));
                let inner = fixed.union(&bound.type_vars().without(vars));
                let bound = self.term(bound, fixed);
                self.bind(*name, None, generalised.clone(), &[body]);
                let body = self.term(body, &inner);
                let stated = generalised.clone().filter(|_| !evident);
                Kind::Let(self.unbind().name, stated, bound, body).into()
            }
            _ => term.map(|part, _| self.term(part, fixed)),
        }
    }

    fn variable(&self, variable: &Variable) -> Variable {
        let Some(slot) = variable.slot else { return variable.clone() };
        let binder = &self.binders[self.binders.len() - 1 - slot.index as usize];
        let plain = binder.generalised.as_deref().map(Instances::plain);
        Variable {
            name: binder.itself.filter(|_| slot.recursive).unwrap_or(binder.name),
            slot: None,
            instances: variable.instances.clone().filter(|set| Some(set) != plain.as_ref()),
        }
    }

    fn bind(&mut self, x: Name, f: Option<Name>, vars: Option<Generalised>, scope: &[&Term]) {
        let local = self.binders.len() - self.assumptions + 1;
        let is_open = scope.iter().any(|term| term.reach() as usize > local);
        let name = self.name(x, f, is_open);
        let itself = f.map(|f| self.name(f, Some(name), is_open));
        let exposed = (name, itself) != (x, f);
        self.binders.push(Binder { name, itself, exposed, generalised: vars });
    }

    /// `wanted`, unless it would hide an assumption in use or a name made up here.
    fn name(&self, wanted: Name, sibling: Option<Name>, is_open: bool) -> Name {
        let holds = |binder: &Binder, name| binder.name == name || binder.itself == Some(name);
        let at_risk = &self.binders[if is_open { 0 } else { self.assumptions }..];
        if self.assumptions == 0 || !at_risk.iter().any(|b| b.exposed && holds(b, wanted)) {
            return wanted;
        }
        wanted.fresh(|name| Some(name) == sibling || self.binders.iter().any(|b| holds(b, name)))
    }

    fn unbind(&mut self) -> Binder {
        self.binders.pop().expect("each binder is taken off once")
    }
}
