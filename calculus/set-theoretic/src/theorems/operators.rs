//! The lemmas of appendix C.2, on projections, domains and applications.

use std::fmt::Display;

use properties::{Choices, Claim, Property, Stop, Verdict, ensure, given};
use set_types::{Answer, Subst, Type, Var};

use super::{Written, decided};
use crate::SetTheoretic;
use crate::generate::types::{any_type, widened};
use crate::syntax::{Side, Substs};

/// Two types of the kind that a lemma is about, and three others.
type Types = (Written, Written, Written, Written, Written);

type Constructor = fn(&Type, &Type) -> Type;

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let law = |claim, constructor: Constructor, test: fn([&Type; 5]) -> Verdict| {
        let generate = move |choices: &mut Choices| Some(types(choices, constructor));
        Property::law(claim, generate, move |(a, b, c, d, e): &Types| {
            test([&a.0, &b.0, &c.0, &d.0, &e.0])
        })
    };
    vec![
        law(
            Claim::new(
                "projection",
                "Lemmas C.3 to C.8",
                "πᵢ is least, and commutes laxly with ∧ and σ",
            ),
            Type::pair,
            projection,
        ),
        law(
            Claim::new(
                "domain",
                "Lemmas C.11, C.15 to C.17",
                "dom is greatest, and commutes laxly with ∧ and σ",
            ),
            Type::arrow,
            domain,
        ),
        law(
            Claim::new(
                "application",
                "Lemmas C.12 to C.14, C.18 to C.20",
                "t · s is least and monotone, and commutes laxly with ∧ and σ",
            ),
            Type::arrow,
            application,
        ),
    ]
}

fn vars() -> [Var; 2] {
    ["a", "b"].map(Var::new)
}

fn types(choices: &mut Choices, constructor: Constructor) -> Types {
    let leaves = vars().map(|var| Type::var(&var));
    let literal = |c: &mut Choices| constructor(&any_type(c, 1, &leaves), &any_type(c, 1, &leaves));
    let clause = |c: &mut Choices| {
        (0..c.below(3)).fold(literal(c), |clause, _| match c.below(5) {
            0..3 => clause & literal(c),
            3 => clause - literal(c),
            _ => clause & if c.flip() { leaves[0].clone() } else { !&leaves[1] },
        })
    };
    let mut union = || Type::union((0..choices.between(1..=2)).map(|_| choices.part(clause)));
    let (t, s) = (union(), union());
    let (u, v) = (any_type(choices, 2, &leaves), any_type(choices, 2, &leaves));
    let w = widened(choices, &u);
    (Written(t), Written(s), Written(u), Written(v), Written(w))
}

/// One substitution, and a set that holds it.
fn sets(u: &Type, v: &Type) -> [Substs; 2] {
    let subst =
        |images: [&Type; 2]| -> Subst { vars().into_iter().zip(images.map(Type::clone)).collect() };
    [Substs::single(subst([u, v])), Substs::new(vec![subst([u, v]), subst([v, u])])]
}

fn below(lemma: &str, left: &Type, right: &Type) -> Verdict {
    ensure(decided(left.is_subtype(right))?, || failure(lemma, left, right))
}

/// That `a ≤ b` just if `c ≤ d`.
fn just_if(lemma: &str, (a, b): (&Type, &Type), (c, d): (&Type, &Type)) -> Verdict {
    ensure(decided(a.is_subtype(b))? == decided(c.is_subtype(d))?, || {
        failure(lemma, format!("{a} <= {b}"), format!("{c} <= {d}"))
    })
}

fn failure(lemma: &str, left: impl Display, right: impl Display) -> Stop {
    Stop::violated(lemma, format!("Lemma {lemma} fails")).with("left", left).with("right", right)
}

fn exists(lemma: &str, answer: Answer<Option<Type>>) -> Result<Type, Stop> {
    decided(answer)?.ok_or_else(|| Stop::violated(lemma, "an operator is not defined"))
}

/// Lemmas C.3 and C.11: a variable at the top of `t` does not help it into `s`. They ask that
/// neither has a variable at the top already.
fn ignores_variable(lemma: &str, t: &Type, s: &Type) -> Verdict {
    let (t_clauses, s_clauses) = (decided(t.clauses())?, decided(s.clauses())?);
    let mut tops = t_clauses.iter().chain(s_clauses.iter()).map(|clause| &clause.vars);
    if tops.any(|vars| !vars.positive.is_empty() || !vars.negative.is_empty()) {
        return Ok(());
    }
    just_if(lemma, (&t.and(&Type::var(&vars()[0])), s), (t, s))
}

fn projection([t, s, u, v, w]: [&Type; 5]) -> Verdict {
    given(decided(t.or(s).is_subtype(&Type::any_pair()))?, "not pair types")?;
    ignores_variable("C.3", t, s)?;
    let rectangles = decided(t.rectangles())?;
    for (left, right) in &rectangles {
        ensure(!decided(Type::pair(left, right).is_empty())?, || failure("C.4", left, right))?;
    }
    let (union, bound) =
        (Type::union(rectangles.iter().map(|(l, r)| Type::pair(l, r))), Type::pair(w, v));
    just_if("C.4", (t, &bound), (&union, &bound))?;
    for side in Side::BOTH {
        let pi = |lemma, ty: &Type| exists(lemma, side.project(ty));
        let of_t = pi("C.5", t)?;
        below("C.5", t, &side.pairs_with(&of_t))?;
        just_if("C.5", (t, &side.pairs_with(w)), (&of_t, w))?;
        below("C.6", &pi("C.6", &t.and(s))?, &of_t.and(&pi("C.6", s)?))?;
        for (lemma, set) in ["C.7", "C.8"].into_iter().zip(sets(u, v)) {
            below(lemma, &pi(lemma, &set.apply(t))?, &set.apply(&of_t))?;
        }
    }
    Ok(())
}

fn domain([t, s, u, v, _]: [&Type; 5]) -> Verdict {
    given(decided(t.or(s).is_subtype(&Type::any_function()))?, "not function types")?;
    ignores_variable("C.11", t, s)?;
    let dom = |lemma, ty: &Type| exists(lemma, ty.domain());
    let of_t = dom("C.12", t)?;
    just_if("C.12", (t, &Type::arrow(u, &Type::any())), (u, &of_t))?;
    below("C.15", &of_t.or(&dom("C.15", s)?), &dom("C.15", &t.and(s))?)?;
    let mut sets = ["C.16", "C.17"].into_iter().zip(sets(u, v));
    sets.try_for_each(|(lemma, set)| below(lemma, &set.apply(&of_t), &dom(lemma, &set.apply(t))?))
}

/// The arguments are cut to the domains, so that the applications exist.
fn application([t, s, u, v, w]: [&Type; 5]) -> Verdict {
    given(decided(t.or(s).is_subtype(&Type::any_function()))?, "not function types")?;
    let apply = |lemma, function: &Type, argument: &Type| exists(lemma, function.apply(argument));
    let (x, y) = (w.and(&exists("C.12", t.domain())?), v.and(&exists("C.12", s.domain())?));
    let result = apply("C.13", t, &x)?;
    below("C.13", t, &Type::arrow(&x, &result))?;
    just_if("C.13", (t, &Type::arrow(&x, v)), (&result, v))?;
    below("C.14", &apply("C.14", t, &x.and(u))?, &result)?;
    below("C.14", &apply("C.14", &t.and(s), &x)?, &result)?;
    below("C.18", &apply("C.18", &t.and(s), &x.and(&y))?, &result.and(&apply("C.18", s, &y)?))?;
    ["C.19", "C.20"].into_iter().zip(sets(u, v)).try_for_each(|(lemma, set)| {
        below(lemma, &apply(lemma, &set.apply(t), &set.apply(&x))?, &set.apply(&result))
    })
}
