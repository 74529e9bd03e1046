//! Binding the names of a written term, once, before it is typed or run.
//!
//! The paper leaves the scope of type variables informal. Here a set of substitutions binds its
//! domain, and `let` binds the type variables of its definition that are not monomorphic. Whether
//! a variable is monomorphic is judged on the names as they are written.

use kit::{Name, Scope, Span};
use set_types::{Type, Var};

use crate::program::Resolved;
use crate::syntax::{Generalised, Instances, Kind, Slot, Term, Variable};
use crate::typing::Problem;
use crate::{Fault, SetTheoretic, TypeError};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Polymorphic,
    /// In `Δ`.
    Monomorphic,
    /// An enclosing decoration replaces it: it is not in `Δ`, and no `let` generalises it.
    Replaced,
}

#[derive(Clone, Default)]
struct Statuses(Scope<(Var, Status)>);

impl Statuses {
    fn of(&self, var: &Var) -> Status {
        self.0.get(var).copied().unwrap_or(Status::Polymorphic)
    }

    /// Binds each variable anew.
    fn binding<'v>(&self, vars: impl IntoIterator<Item = &'v Var>, status: Status) -> Statuses {
        let changed = vars.into_iter().filter(|var| self.of(var) != status);
        Statuses(changed.fold(self.0.clone(), |scope, var| scope.with((*var, status))))
    }

    /// `Δ ∪ vars`
    fn fixing(&self, vars: &[Var]) -> Statuses {
        self.binding(vars.iter().filter(|v| self.of(v) == Status::Polymorphic), Status::Monomorphic)
    }
}

struct Binder {
    name: Name,
    itself: Option<Name>,
    generalised: Option<Generalised>,
}

impl Binder {
    fn plain(name: Name) -> Binder {
        Binder { name, itself: None, generalised: None }
    }
}

struct Resolver {
    rules: SetTheoretic,
    binders: Vec<Binder>,
    /// The type variables of each `⟨v : t⟩` so far. What it says is false of some instances.
    remembered: Vec<(Var, Span)>,
    error: Option<TypeError>,
}

pub(crate) fn resolve(rules: SetTheoretic, assumptions: &[(Name, Type)], term: &Term) -> Resolved {
    let binders = assumptions.iter().map(|(name, _)| Binder::plain(*name)).collect();
    let statuses = assumptions.iter().fold(Statuses::default(), |all, (_, t)| all.fixing(t.vars()));
    let mut resolver = Resolver { rules, binders, remembered: Vec::new(), error: None };
    (resolver.term(term, &statuses), resolver.error)
}

impl Resolver {
    fn term(&mut self, term: &Term, statuses: &Statuses) -> Term {
        let (span, mark) = (term.span(), self.remembered.len());
        let kind = match term.kind() {
            Kind::Var(variable) => Kind::Var(self.variable(variable, span)),
            Kind::Fun(head, body) => {
                let domain = head.decoration.domain();
                let inner = statuses.fixing(head.ty().vars());
                let inner = inner.binding(domain.clone(), Status::Replaced);
                let binder = Binder { itself: head.itself, ..Binder::plain(head.parameter) };
                let body = self.under(binder, body, &inner);
                self.spare_remembered(mark, domain);
                Kind::Fun(head.clone(), body)
            }
            Kind::Inst(e, substs, _) => {
                let clash = substs.domain().find(|var| statuses.of(var) == Status::Monomorphic);
                let e = self.term(e, &statuses.binding(substs.domain(), Status::Polymorphic));
                self.spare_remembered(mark, substs.domain());
                Kind::Inst(e, substs.clone(), clash.copied())
            }
            Kind::Case(name, tested, test, branches) => {
                if !test.is_ground() && !self.rules.planted(Fault::CaseOpenType) {
                    self.refuse(span, Problem::OpenTest(test.clone()));
                }
                let tested = self.term(tested, statuses);
                let branches = branches.each_ref().map(|branch| match name {
                    Some(x) => {
                        self.under(Binder::plain(*x), branch, &statuses.fixing(tested.type_vars()))
                    }
                    None => self.term(branch, statuses),
                });
                Kind::Case(*name, tested, test.clone(), branches)
            }
            Kind::Let(name, stated, bound, body) => {
                let (bound, generalised) = self.definition(bound, stated.as_ref(), statuses);
                let inner = statuses.fixing(&bound.type_vars().without(&generalised));
                let generalised = Some(generalised);
                let binder = Binder { name: *name, itself: None, generalised: generalised.clone() };
                Kind::Let(*name, generalised, bound, self.under(binder, body, &inner))
            }
            Kind::Known(value, ty) => {
                let known = Kind::Known(self.term(value, statuses), ty.clone()).at(span);
                self.remembered.extend(known.type_vars().iter().map(|var| (*var, span)));
                return known;
            }
            _ => return term.map(|part, _| self.term(part, statuses)),
        };
        kind.at(span)
    }

    fn under(&mut self, binder: Binder, term: &Term, statuses: &Statuses) -> Term {
        self.binders.push(binder);
        let term = self.term(term, statuses);
        self.binders.pop();
        term
    }

    /// The definition of a `let`, and what is generalised in it.
    fn definition(
        &mut self,
        bound: &Term,
        stated: Option<&Generalised>,
        statuses: &Statuses,
    ) -> (Term, Generalised) {
        let (rules, mark) = (self.rules, self.remembered.len());
        let inner =
            statuses.binding(stated.iter().flat_map(|vars| vars.iter()), Status::Polymorphic);
        let bound = self.term(bound, &inner);
        let may_generalise =
            !rules.repaired() || rules.planted(Fault::LetExpansive) || bound.is_non_expansive();
        let generalised = stated.cloned().unwrap_or_else(|| {
            let is_free = |var: &&Var| {
                statuses.of(var) == Status::Polymorphic || rules.planted(Fault::LetMonomorphic)
            };
            bound.type_vars().iter().filter(|_| may_generalise).filter(is_free).copied().collect()
        });
        if !may_generalise && !generalised.is_empty() {
            self.refuse(bound.span(), Problem::Expansive);
        }
        self.spare_remembered(mark, generalised.iter());
        (bound, generalised)
    }

    fn variable(&mut self, variable: &Variable, span: Span) -> Variable {
        let name = variable.name;
        let mut binders = (0..).zip(self.binders.iter().rev());
        let Some((index, binder)) = binders.find(|(_, b)| b.name == name || b.itself == Some(name))
        else {
            self.refuse(span, Problem::Unbound(name));
            return variable.clone();
        };
        let slot = Some(Slot { index, recursive: binder.name != name });
        let generalised = binder.generalised.as_deref().unwrap_or_default();
        let (wanted, mut instances) = (generalised.len(), variable.instances.clone());
        let misfit = instances.take_if(|set| set.rows().iter().any(|row| row.len() != wanted));
        let instances = instances.or_else(|| (wanted > 0).then(|| Instances::plain(generalised)));
        if misfit.is_some() {
            self.refuse(span, Problem::Arity(name, wanted));
        }
        Variable { name, slot, instances }
    }

    /// Refuses a binder of a variable that some value since `mark` remembers a fact about.
    fn spare_remembered<'v>(&mut self, mark: usize, mut bound: impl Iterator<Item = &'v Var>) {
        let since = &self.remembered[mark..];
        if let Some(&(var, span)) = bound.find_map(|var| since.iter().find(|(v, _)| v == var)) {
            self.refuse(span, Problem::RememberedInstance(var));
        }
    }

    fn refuse(&mut self, span: Span, problem: Problem) {
        self.error.get_or_insert_with(|| TypeError::new(span, problem));
    }
}
