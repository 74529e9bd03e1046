//! Theorem 3.6: the calculus expresses the intersection types of Barendregt, Coppo and Dezani.

mod derive;
mod pure;
mod subtyping;

use std::rc::Rc;

use kit::Name;
use properties::{Calculus, Choices, Claim, Property, Stop, Trial, Verdict, ensure, given};
use set_types::{Subst, Type, Var};

use self::derive::{Derivation, Premises};
use self::pure::Pure;
use crate::syntax::{Head, Kind, Substs, Term, image};
use crate::{Program, SetTheoretic};

/// The translation copies its variables at each abstraction, so it can need very many.
const VARIABLES: usize = 400;

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let claim = Claim::new(
        "intersection-types",
        "Theorems 3.6 and B.23, Lemmas B.21 and B.22",
        "a BCD derivation translates to a term with the same type and erasure",
    );
    let generate = |choices: &mut Choices| {
        let size = choices.size() / 2 + 2;
        Some(Pure::generate(choices, size, 0))
    };
    vec![Property::of_inputs(claim, generate, expresses), subtyping::property()]
}

fn expresses(rules: &SetTheoretic, pure: &Pure, _: &mut Trial) -> Verdict {
    let (context, derivation) = derive::derive(pure).ok_or(Stop::Discard("no small derivation"))?;
    let mut translator = Translator { variables: 0 };
    let (term, substs) = translator.translate(pure, &[vec![&derivation]]);
    given(translator.variables <= VARIABLES, "too large")?;
    let open = Program::written(context, term);
    let term = rules.relabel(&open.term(*rules), &Substs::new(substs))?;
    let failure = |stop: Stop| stop.with("type", &derivation.ty).with("translation", &term);
    ensure(erasure(&term).as_ref() == Some(pure), || {
        failure(Stop::violated("erasure", "the erasure differs"))
    })?;
    let typed = rules.check_against(&open.with_resolved(term.clone()), &derivation.ty);
    typed
        .map(drop)
        .map_err(|e| failure(Stop::rejected("type", "the translation lacks the type", &e)))
}

/// `⌈e⌉`, if the term is in the subcalculus (20).
fn erasure(term: &Term) -> Option<Pure> {
    Some(match term.kind() {
        Kind::Var(variable) => Pure::Var(variable.name),
        Kind::Fun(head, body) => Pure::Lam(head.parameter, Rc::new(erasure(body)?)),
        Kind::App(e1, e2) => Pure::App(Rc::new(erasure(e1)?), Rc::new(erasure(e2)?)),
        _ => return None,
    })
}

/// Derivations for one term, to be joined by (BCD inter).
type Group<'d> = Vec<&'d Derivation>;

struct Translator {
    variables: usize,
}

impl Translator {
    /// Lemma B.22: one term, and for each group a substitution that relabels it to the group's type.
    /// Passing a group down through applications is the normal form of Lemma B.21.
    fn translate(&mut self, pure: &Pure, groups: &[Group]) -> (Term, Vec<Subst>) {
        match pure {
            Pure::Var(x) => (Term::name(*x), vec![Subst::identity(); groups.len()]),
            Pure::App(m, n) => {
                let (functions, arguments): (Vec<_>, Vec<_>) = groups.iter().map(split).unzip();
                let ((e1, s1), (e2, s2)) =
                    (self.translate(m, &functions), self.translate(n, &arguments));
                (Term::app(e1, e2), s1.iter().zip(&s2).map(|(s1, s2)| s1.compose(s2)).collect())
            }
            Pure::Lam(x, body) => self.abstraction(*x, body, groups),
        }
    }

    /// `λ^{α → β}` decorated by one renaming for each member of the largest group.
    fn abstraction(&mut self, x: Name, body: &Pure, groups: &[Group]) -> (Term, Vec<Subst>) {
        let premises =
            groups.iter().flatten().filter_map(|derivation| match &derivation.premises {
                Premises::Abstr(domain, body) => Some((domain, &**body)),
                _ => None,
            });
        let singles: Vec<Group> = premises.clone().map(|(_, body)| vec![body]).collect();
        let (body, mut instances) = self.translate(body, &singles);
        let (alpha, beta) = (self.fresh(), self.fresh());
        for (instance, (domain, body)) in instances.iter_mut().zip(premises) {
            instance.insert(alpha, domain.clone());
            instance.insert(beta, body.ty.clone());
        }
        let width = groups.iter().map(Vec::len).max().filter(|_| self.variables <= VARIABLES);
        let (mut decoration, mut substs) = (Vec::new(), vec![Subst::identity(); groups.len()]);
        for j in 0..width.unwrap_or(0) {
            let copies: Vec<(Var, Var)> =
                instances[0].domain().map(|var| (*var, self.fresh())).collect();
            decoration.push(copies.iter().map(|(var, copy)| (*var, Type::var(copy))).collect());
            let mut first = 0;
            for (subst, group) in substs.iter_mut().zip(groups) {
                let instance = &instances[first + j.min(group.len() - 1)];
                copies
                    .iter()
                    .for_each(|(var, copy)| drop(subst.insert(*copy, image(instance, var))));
                first += group.len();
            }
        }
        let interface = [(Type::var(&alpha), Type::var(&beta))];
        (Term::fun(Head::new(None, interface, Substs::new(decoration), x), body), substs)
    }

    fn fresh(&mut self) -> Var {
        self.variables += 1;
        Var::new(Name::numbered("t", self.variables).as_str())
    }
}

/// The derivations of the functions and of the arguments, for a group of applications.
fn split<'d>(group: &Group<'d>) -> (Group<'d>, Group<'d>) {
    let (mut functions, mut arguments) = (Vec::new(), Vec::new());
    for derivation in group {
        if let Premises::App(function, uses) = &derivation.premises {
            functions.push(&**function);
            arguments.extend(uses);
        }
    }
    (functions, arguments)
}
