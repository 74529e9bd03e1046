//! Small changes to written terms: towards simpler ones for shrinking, and at random for near misses.

use kit::Name;
use properties::{Choices, Tree, omissions};
use set_types::{Subst, Type, View};

use super::types::{any_type, variables, widened};
use crate::syntax::{Constant, Head, Kind, Side, Substs, Term, Variable};

type Constructor = fn(Vec<Type>) -> Type;

/// Simpler terms of much the same form.
pub(crate) fn simpler(term: &Term) -> Vec<Term> {
    let constants = [Constant::Int(0), Constant::Nil, Constant::Bool(true)];
    let mut all: Vec<Term> = constants.map(|constant| Kind::Const(constant).into()).into();
    if term.size() > 2 {
        let (x, int) = (Name::short("x"), Type::int());
        let head = Head::new(None, [(int.clone(), int)], Substs::identity(), x);
        all.push(Term::fun(head, Term::name(x)));
    }
    match term.kind() {
        Kind::Fun(head, body) => {
            let bodies = [body.clone(), Term::name(head.parameter), Term::int(0)];
            let functions = simpler_heads(head).into_iter().flat_map(|head| {
                bodies.iter().map(move |body| Term::fun(head.clone(), body.clone()))
            });
            all.extend(functions.chain([Term::fun(Head::clone(head), bodies[1].clone())]));
        }
        Kind::Inst(e, substs, _) => {
            all.extend(simpler_sets(substs).into_iter().map(|set| e.clone().inst(set)));
            if let Kind::Fun(head, body) = e.kind() {
                all.push(Term::fun(head.decorated(substs.clone()), body.clone()));
            }
        }
        Kind::Case(name, e, test, branches) => {
            let case = |name, test| Term::from(Kind::Case(name, e.clone(), test, branches.clone()));
            all.extend(simpler_types(test).into_iter().map(|test| case(*name, test)));
            all.push(case(None, test.clone()));
            all.extend(name.iter().flat_map(|x| branches.iter().map(|body| inlined(body, *x, e))));
        }
        Kind::Let(x, _, bound, body) => all.push(inlined(body, *x, bound)),
        Kind::App(function, argument) => {
            if let Kind::Fun(head, body) = function.kind() {
                all.push(inlined(body, head.parameter, argument));
            }
        }
        _ => {}
    }
    all
}

/// `body` with `value` for each variable called `x`, with no care for scope.
fn inlined(body: &Term, x: Name, value: &Term) -> Term {
    match body.kind() {
        Kind::Var(variable) if variable.name == x => value.clone(),
        _ => body.map(|part, _| inlined(part, x, value)),
    }
}

fn simpler_heads(head: &Head) -> Vec<Head> {
    let fewer = omissions(&head.interface).filter(|arrows| !arrows.is_empty());
    let mut all: Vec<Head> = fewer.map(|arrows| head.with_interface(arrows)).collect();
    for (index, (a, b)) in head.interface.iter().enumerate() {
        let domains = simpler_types(a).into_iter().map(|a| (a, b.clone()));
        let codomains = simpler_types(b).into_iter().map(|b| (a.clone(), b));
        for arrow in domains.chain(codomains).chain([(a.clone(), a.clone())]) {
            let mut arrows = head.interface.to_vec();
            arrows[index] = arrow;
            all.push(head.with_interface(arrows));
        }
    }
    all.extend(simpler_sets(&head.decoration).into_iter().map(|set| head.decorated(set)));
    if !head.decoration.is_identity() {
        let arrows: Vec<_> = head.decoration.iter().flat_map(|subst| head.arrows(subst)).collect();
        all.push(head.with_interface(arrows).decorated(Substs::identity()));
    }
    if head.itself.is_some() {
        all.push(Head::new(None, head.interface.clone(), head.decoration.clone(), head.parameter));
    }
    all
}

fn simpler_sets(substs: &Substs) -> Vec<Substs> {
    let mut all: Vec<Vec<Subst>> = omissions(substs).filter(|_| !substs.is_identity()).collect();
    for var in substs.domain() {
        let mut fewer = substs.to_vec();
        fewer.iter_mut().for_each(|subst| subst.retain(|other, _| other != var));
        all.push(fewer);
        for (index, subst) in substs.iter().enumerate() {
            all.extend(subst.get(var).into_iter().flat_map(simpler_types).map(|image| {
                let mut set = substs.to_vec();
                set[index].insert(*var, image);
                set
            }));
        }
    }
    all.into_iter().map(Substs::new).collect()
}

/// Plain types, the parts of this one, and this one with a simpler part.
pub(crate) fn simpler_types(ty: &Type) -> Vec<Type> {
    let (parts, rebuild): (_, Constructor) = match ty.view() {
        View::Pair(l, r) => (vec![l.clone(), r.clone()], |p| Type::pair(&p[0], &p[1])),
        View::Arrow(a, b) => (vec![a.clone(), b.clone()], |p| Type::arrow(&p[0], &p[1])),
        View::Not(inner) => (vec![inner.clone()], |p| p[0].negate()),
        View::And(members) => (members.to_vec(), Type::intersection),
        View::Or(members) => (members.to_vec(), Type::union),
        View::Basic(_) | View::Var(_) | View::Recursive(_) => (Vec::new(), Type::union),
    };
    let mut all = [vec![Type::any(), Type::int(), Type::nil()], parts.clone()].concat();
    for (index, part) in parts.iter().enumerate().filter(|_| ty.size() < 100) {
        all.extend(simpler_types(part).into_iter().map(|simpler| {
            let mut parts = parts.clone();
            parts[index] = simpler;
            rebuild(parts)
        }));
    }
    all.retain(|other| other != ty);
    all
}

/// The term with one thing changed, with no regard for types.
pub(crate) fn edit(term: &Term, choices: &mut Choices) -> Option<Term> {
    let vars = variables().map(|var| Type::var(&var));
    let other = |choices: &mut Choices, ty: &Type| match choices.below(3) {
        0 => widened(choices, ty),
        1 => choices.pick(&simpler_types(ty)).unwrap_or(ty).clone(),
        _ => any_type(choices, 1, &vars),
    };
    let subst = |choices: &mut Choices| {
        Subst::from_iter([(variables()[choices.below(2)], any_type(choices, 1, &vars))])
    };
    if term.is_value() && choices.chance(1, 4) {
        let ty = any_type(choices, 2, &vars);
        return Some(Kind::Known(term.clone(), if choices.flip() { ty } else { !ty }).into());
    }
    Some(match (choices.below(4), term.kind()) {
        (0, _) => term.clone().inst(Substs::single(subst(choices))),
        (1, Kind::Fun(head, body)) => {
            let set = head.decoration.iter().filter(|s| !s.is_empty()).cloned();
            Term::fun(
                head.decorated(Substs::new(set.chain([subst(choices)]).collect())),
                body.clone(),
            )
        }
        (_, Kind::Fun(head, body)) => {
            let mut arrows = head.interface.to_vec();
            let (a, b) = choices.pick_from(0..arrows.len()).map(|index| &mut arrows[index])?;
            let side = if choices.flip() { a } else { b };
            *side = other(choices, side);
            Term::fun(head.with_interface(arrows), body.clone())
        }
        (1, Kind::Case(x, e, test, [yes, no])) => {
            Kind::Case(*x, e.clone(), test.clone(), [no.clone(), yes.clone()]).into()
        }
        (_, Kind::Case(x, e, test, branches)) => {
            Kind::Case(*x, e.clone(), other(choices, test), branches.clone()).into()
        }
        (_, Kind::Var(Variable { name, .. })) => {
            Term::name(Name::numbered(name.stem(), choices.below(3) + 1))
        }
        (1, _) => Kind::Proj(*choices.pick(&Side::BOTH)?, term.clone()).into(),
        _ => choices
            .pick(&[simpler(term), term.children().into_iter().cloned().collect()].concat())?
            .clone(),
    })
}
