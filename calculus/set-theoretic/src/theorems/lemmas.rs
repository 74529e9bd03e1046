//! The syntactic lemmas of appendix B.1, each at the steps of a derivation that give its premises.

use std::slice;

use itertools::Itertools;
use kit::Scope;
use properties::{Claim, Property, Stop, ensure};
use set_types::{Subst, Type, Var};

use super::{has_type, of_steps, same};
use crate::SetTheoretic;
use crate::derivation::{Judgment, Proof};
use crate::substitute::Replacement;
use crate::syntax::{Kind, Substs, Term, Vars};
use crate::typing::{Binding, Context};

/// Whether the lemma applied at a step, and held.
type Applied = Result<bool, Stop>;

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let lemma = |name, at, says, test| of_steps(Claim::new(name, at, says), test);
    vec![
        lemma(
            "relabel-twice",
            "Lemmas B.4 and C.26",
            "(e@σs)@σs′ = e@(σs′ ∘ σs), no larger than e",
            relabel_twice,
        ),
        lemma("relabel-substitute", "Lemma B.5", "(eϱ)@σs = (e@σs)ϱ", relabel_substitute),
        lemma(
            "substitution",
            "Lemma B.6",
            "a term of a variable's type can replace it",
            substitution,
        ),
        lemma("weakening", "Lemma B.8", "a larger Δ and a smaller Γ keep a type", weakening),
        lemma(
            "useless-substitutions",
            "Lemmas B.9 and B.10",
            "useless entries and the substitutions that they tell apart change no type",
            useless_substitutions,
        ),
        lemma("relabeling", "Lemma B.11, Corollary B.12", "e : t gives e@σs : t σs", relabeling),
        lemma(
            "merging",
            "Lemmas B.2 and B.13, Corollary B.14",
            "relabeling by a union of sets gives the intersection of the types",
            merging,
        ),
    ]
}

/// Sets that rotate, nest and close the `vars`. They are fixed, so that a program is a whole case.
fn sets_for(vars: &[Var]) -> [Substs; 2] {
    let rotated = |wrap: fn(Type) -> Type| -> Subst {
        let next = vars.iter().cycle().skip(1).map(|var| wrap(Type::var(var)));
        vars.iter().copied().zip(next).collect()
    };
    let closing =
        |ty: Type| -> Subst { vars.iter().take(1).map(|var| (*var, ty.clone())).collect() };
    let overloaded = [closing(Type::int()), rotated(|ty| Type::arrow(&ty, &ty))];
    [Substs::new(overloaded.into()), Substs::new(vec![rotated(|ty| ty), closing(!Type::int())])]
}

fn relabel_twice(rules: SetTheoretic, node: &Proof) -> Applied {
    let (e, inner) = match node.conclusion.term.kind() {
        Kind::Inst(e, substs, _) => (e, substs.clone()),
        Kind::Fun(head, body) if !head.decoration.is_identity() => (body, head.decoration.clone()),
        Kind::Let(..) => {
            (&node.conclusion.term, sets_for(node.conclusion.term.type_vars())[1].clone())
        }
        _ => return Ok(false),
    };
    let once = rules.relabel(e, &inner)?;
    let [outer, _] = sets_for(&once.type_vars().union(e.type_vars()));
    ensure(once.size() <= e.size(), || Stop::violated("size", "relabeling made the term larger"))?;
    let composed = outer.compose(&inner, e.type_vars())?;
    same(&rules.relabel(&once, &outer)?, &rules.relabel(e, &composed)?)?;
    Ok(!e.type_vars().is_empty())
}

/// What is in the scope of a `let`, a call or a narrowing, and what its variables are replaced by.
fn binding(term: &Term) -> Option<(&[Term], Replacement<'_>)> {
    match term.kind() {
        Kind::Let(_, Some(vars), e, body) => {
            Some((slice::from_ref(body), Replacement::of(e).generalising(vars)))
        }
        Kind::App(function, argument) => match function.kind() {
            Kind::Fun(head, body) => {
                let itself = head.itself.map(|_| function);
                Some((slice::from_ref(body), Replacement::of(argument).recursive(itself)))
            }
            _ => None,
        },
        Kind::Case(Some(_), tested, _, branches) => Some((branches, Replacement::of(tested))),
        _ => None,
    }
}

fn relabel_substitute(rules: SetTheoretic, node: &Proof) -> Applied {
    let Some((scope, rho)) = binding(&node.conclusion.term) else { return Ok(false) };
    let mut applied = false;
    for e in scope {
        let [substs, _] = sets_for(&e.type_vars().without(&rho.type_vars()));
        let before = rules.relabel(&rules.substitute(e, &rho), &substs)?;
        let after = rules.substitute(&rules.relabel(e, &substs)?, &rho);
        // A use of a polymorphic variable leaves an instantiation on one side only.
        same(&rules.embed(&before)?, &rules.embed(&after)?)?;
        applied |= !substs.is_identity();
    }
    Ok(applied)
}

/// For each premise under one more binder, substitutes a term that has the variable's type.
fn substitution(rules: SetTheoretic, node: &Proof) -> Applied {
    let Judgment { context, term, .. } = &node.conclusion;
    let Some((_, rho)) = binding(term) else { return Ok(false) };
    let (bodies, given) = match (term.kind(), node.premises()) {
        (Kind::App(..), [function, argument]) => (function.premises(), &argument.conclusion.ty),
        (_, [bound, bodies @ ..]) => (bodies, &bound.conclusion.ty),
        _ => return Ok(false),
    };
    let mut applied = false;
    for Judgment { context: inner, term: body, ty } in bodies.iter().map(|body| &body.conclusion) {
        let wanted = inner.gamma.split().map(|(binding, _)| &binding.ty);
        if wanted.is_some_and(|wanted| given.is_subtype(wanted) == Ok(true)) {
            let context = Context { delta: inner.delta.clone(), gamma: context.gamma.clone() };
            has_type(rules, &context, &rules.substitute(body, &rho), ty, "substitution")?;
            applied = true;
        }
    }
    Ok(applied)
}

/// Cuts each monomorphic assumption by a variable that is new to `Δ`, or by a closed type.
fn weakening(rules: SetTheoretic, node: &Proof) -> Applied {
    let Judgment { context, term, ty } = &node.conclusion;
    if term.reach() == 0 || !matches!(term.kind(), Kind::App(..) | Kind::Case(..) | Kind::Inst(..))
    {
        return Ok(false);
    }
    let var = Var::new("a");
    let cuts = [Type::var(&var), !Type::int(), !Type::arrow(&Type::int(), &Type::int())];
    let bindings = context.gamma.iter().zip(cuts.iter().cycle().skip(term.size())).collect_vec();
    let gamma = bindings.into_iter().rev().fold(Scope::EMPTY, |gamma, (binding, cut)| {
        let ty =
            if binding.generalised().is_empty() { binding.ty.and(cut) } else { binding.ty.clone() };
        gamma.with(Binding { ty, ..binding.clone() })
    });
    let delta = context.delta.union(&Vars::from_iter([var]));
    has_type(rules, &Context { delta, gamma }, term, ty, "weakening").map(|()| true)
}

fn useless_substitutions(rules: SetTheoretic, node: &Proof) -> Applied {
    let Kind::Inst(e, substs, _) = node.conclusion.term.kind() else { return Ok(false) };
    let taken = |var: &Var| e.type_vars().has(var) || substs.domain().contains(var);
    let useless = Var::new("a").fresh(taken);
    let padded = substs.iter().cartesian_product([Type::int(), Type::nil()]).map(|(subst, ty)| {
        subst.iter().map(|(var, image)| (*var, image.clone())).chain([(useless, ty)]).collect()
    });
    let terms = [rules.relabel(e, substs)?, rules.relabel(e, &Substs::new(padded.collect()))?];
    for (this, other) in terms.iter().zip(terms.iter().rev()) {
        if let Ok(typing) = rules.infer(&node.conclusion.context, this) {
            has_type(rules, &node.conclusion.context, other, &typing.ty, "useless")?;
        }
    }
    Ok(true)
}

/// By the term's own set if it is an instantiation, and else by sets for its polymorphic variables.
fn relabeling(rules: SetTheoretic, node: &Proof) -> Applied {
    let Judgment { context, term, ty } = &node.conclusion;
    let (relabeled, ty) = match term.kind() {
        Kind::Inst(e, substs, _) => (rules.relabel(e, substs)?, ty.clone()),
        _ if remembers(term) => return Ok(false),
        _ => {
            let [substs, _] = sets_for(&term.type_vars().without(&context.delta));
            if substs.is_identity() {
                return Ok(false);
            }
            (rules.relabel(term, &substs)?, substs.apply(ty))
        }
    };
    has_type(rules, context, &relabeled, &ty, "relabeling").map(|()| true)
}

/// Whether a value in the term remembers a type, which forbids instantiating it.
fn remembers(term: &Term) -> bool {
    matches!(term.kind(), Kind::Known(..)) || term.kind().parts().iter().any(|(e, _)| remembers(e))
}

/// Merges a function's premises in twos, in threes and all at once, as subject reduction needs.
fn merging(rules: SetTheoretic, node: &Proof) -> Applied {
    let Kind::Fun(head, body) = node.conclusion.term.kind() else { return Ok(false) };
    let substs = head.decoration.iter().flat_map(|s| std::iter::repeat_n(s, head.interface.len()));
    let premises = substs.zip(node.premises().iter().map(|it| &it.conclusion)).collect_vec();
    for group in [2, 3, premises.len().max(4)].into_iter().flat_map(|n| premises.windows(n)) {
        let parameters = group.iter().filter_map(|(_, premise)| premise.context.gamma.split());
        let domain = Type::intersection(parameters.map(|(x, _)| x.ty.clone()));
        let substs = Substs::new(group.iter().map(|&(subst, _)| subst.clone()).collect());
        let ty = Type::intersection(group.iter().map(|(_, premise)| premise.ty.clone()));
        let context = node.conclusion.context.inside(head, domain);
        has_type(rules, &context, &rules.relabel(body, &substs)?, &ty, "merging")?;
    }
    Ok(node.premises().len() > 1)
}
