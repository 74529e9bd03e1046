//! Algebraic laws, on random types with variables and recursion.

use set_types::{Clause, Solver, Subst, Type, Var, View};

use crate::model::{VARS, World};
use crate::{assert_equivalent, below, cases};

fn triples(count: u64) -> impl Iterator<Item = (World, [Type; 3])> {
    cases(count).map(World::new).map(|mut world| {
        let types = [(); 3].map(|()| world.ty());
        (world, types)
    })
}

pub(crate) fn subst(world: &mut World) -> Subst {
    let entry = |name| world.rng.bool().then(|| (Var::new(name), world.ty()));
    VARS.into_iter().filter_map(entry).collect()
}

/// The same type with recursion unfolded here and there.
fn unrolled(ty: &Type, world: &mut World, depth: usize) -> Type {
    if depth == 0 || world.rng.u8(0..8) == 0 {
        return ty.clone();
    }
    let mut go = |part: &Type| unrolled(part, world, depth - 1);
    match ty.view() {
        View::Basic(_) | View::Var(_) => ty.clone(),
        View::Pair(left, right) => Type::pair(&go(left), &go(right)),
        View::Arrow(domain, codomain) => Type::arrow(&go(domain), &go(codomain)),
        View::Not(inner) => !go(inner),
        View::And(members) => Type::intersection(members.iter().map(go)),
        View::Or(members) => Type::union(members.iter().map(go)),
        View::Recursive(body) => go(&body),
    }
}

#[test]
fn types_form_a_boolean_algebra() {
    for (_, [a, b, c]) in triples(1_000) {
        assert_equivalent(&(&a & &(&b | &c)), &((&a & &b) | (&a & &c)));
        assert_equivalent(&(&a | &(&b & &c)), &((&a | &b) & (&a | &c)));
        assert_equivalent(&!(&a & &b), &(!&a | !&b));
        assert_equivalent(&((&a & &b) | (&a - &b)), &a);
        assert_equivalent(&(&a & &(&a | &b)), &a);
        assert_equivalent(&(&a | &!&a), &Type::any());
        assert_eq!(below(&a, &b), below(&!&b, &!&a));
        assert_eq!(a.is_disjoint(&b), (&a & &b).is_empty());
    }
}

#[test]
fn constructors_distribute() {
    for (_, [a, b, c]) in triples(1_000) {
        let (pair, arrow) = (Type::pair, Type::arrow);
        assert_equivalent(&pair(&(&a | &b), &c), &(pair(&a, &c) | pair(&b, &c)));
        assert_equivalent(&pair(&c, &(&a - &b)), &(pair(&c, &a) - pair(&c, &b)));
        assert_equivalent(&arrow(&(&a | &b), &c), &(arrow(&a, &c) & arrow(&b, &c)));
        assert_equivalent(&arrow(&c, &(&a & &b)), &(arrow(&c, &a) & arrow(&c, &b)));
        assert_eq!(below(&Type::list(&a), &Type::list(&b)), below(&a, &b));
    }
}

#[test]
fn subtyping_is_transitive_and_stable_under_substitution() {
    let mut chains = 0;
    for mut world in cases(300).map(World::new) {
        let mut types: Vec<Type> = (0..10).map(|_| world.ty()).collect();
        types.retain(|ty| !ty.is_empty().unwrap() && !below(&Type::any(), ty));
        let sigma = subst(&mut world);
        for (a, b) in itertools::iproduct!(&types, &types).filter(|(a, b)| a != b && below(a, b)) {
            assert!(below(&a.substitute(&sigma), &b.substitute(&sigma)), "{a} <= {b}, {sigma}");
            for c in types.iter().filter(|&c| c != b && below(b, c)) {
                assert!(below(a, c), "{a} <= {b} <= {c}");
                chains += 1;
            }
        }
    }
    assert!(chains > 200, "{chains} chains");
}

#[test]
fn substitutions_compose_and_commute_with_unrolling() {
    for (mut world, [a, ..]) in triples(1_000) {
        let (outer, inner) = (subst(&mut world), subst(&mut world));
        let image = a.substitute(&inner);
        assert_equivalent(&image.substitute(&outer), &a.substitute(&outer.compose(&inner)));
        assert_equivalent(&image, &unrolled(&a, &mut world, 6).substitute(&inner));
        let trivial: Subst = a.vars().iter().map(|var| (*var, Type::var(var))).collect();
        assert_eq!(a.substitute(&trivial), a);
        assert!(
            a.substitute(&a.vars().iter().map(|var| (*var, Type::int())).collect()).is_ground()
        );
    }
}

#[test]
fn a_recursive_type_is_its_partly_unrolled_copy() {
    for (mut world, [a, b, _]) in triples(2_000) {
        let both = Type::pair(&a, &b);
        assert_equivalent(&both, &unrolled(&both, &mut world, 8));
    }
}

/// Equations this tangled can reach the limit, but must never be told from their copies.
#[test]
fn a_system_is_the_same_with_its_bodies_unrolled() {
    let (unknowns, solver) = (VARS.map(Var::new), Solver::with_limit(1_000_000));
    let (mut asked, mut answered) = (0, 0);
    for mut world in cases(100).map(World::new) {
        let mut body = || {
            let mut side = || Type::var(&unknowns[world.rng.usize(..3)]) | world.ty();
            Type::pair(&side(), &side())
                | (Type::pair(&side(), &side()) - Type::pair(&side(), &side()))
        };
        let equations = unknowns.map(|var| (var, Type::nil() | body()));
        let once = Subst::from_iter([equations[0].clone()]);
        let longer = equations.clone().map(|(var, body)| (var, body.substitute(&once)));
        let [short, long] = [equations, longer].map(|all| Type::solve(&all).unwrap().remove(1));
        let answer = solver.is_equivalent(&short, &long);
        assert_ne!(answer, Ok(false), "{short} against {long}");
        asked += 1;
        answered += usize::from(answer.is_ok());
    }
    assert!(answered * 10 >= asked * 9, "{answered} of {asked} answered");
}

#[test]
fn solutions_satisfy_their_equations() {
    let mut solved = 0;
    for (_, [a, b, _]) in triples(1_000) {
        let equations = [(Var::new("a"), a), (Var::new("b"), b)];
        let Ok(solutions) = Type::solve(&equations) else { continue };
        let knot: Subst = equations.iter().map(|(var, _)| *var).zip(solutions).collect();
        for (var, body) in &equations {
            assert_equivalent(knot.get(var).unwrap(), &body.substitute(&knot));
            solved += usize::from(body.vars().contains(var));
        }
    }
    assert!(solved > 130, "{solved} recursive equations");
}

#[test]
fn clauses_and_simplification_keep_the_meaning() {
    for (_, [a, b, c]) in triples(1_000) {
        let ty = (a | b) - c;
        let clauses: Vec<Type> = ty.clauses().unwrap().iter().map(Clause::to_type).collect();
        assert!(clauses.iter().all(|clause| !clause.is_empty().unwrap()), "{ty}");
        assert_equivalent(&Type::union(clauses), &ty);
        assert_equivalent(&ty.simplified(), &ty);
        assert!(ty.simplified().size() <= ty.size());
    }
}

#[test]
fn projections_are_least() {
    for (_, [a, b, c]) in triples(1_000) {
        assert_eq!(a.first().unwrap().is_some(), below(&a, &Type::any_pair()));
        let pairs = (Type::pair(&b, &c) | (&a & &Type::any_pair())) - Type::pair(&c, &a);
        let (first, second) = (pairs.first().unwrap().unwrap(), pairs.second().unwrap().unwrap());
        assert!(below(&pairs, &Type::pair(&first, &second)), "{pairs}");
        for bound in [&a, &b, &c, &(&first - &a), &(&second - &b)] {
            assert_eq!(below(&pairs, &Type::pair(bound, &Type::any())), below(&first, bound));
            assert_eq!(below(&pairs, &Type::pair(&Type::any(), bound)), below(&second, bound));
        }
        let (lefts, rights): (Vec<_>, Vec<_>) = pairs.rectangles().unwrap().into_iter().unzip();
        assert_equivalent(&Type::union(lefts), &first);
        assert_equivalent(&Type::union(rights), &second);
    }
}

#[test]
fn the_domain_is_greatest_and_the_result_least() {
    for (mut world, [a, b, c]) in triples(1_000) {
        assert_eq!(a.domain().unwrap().is_some(), below(&a, &Type::any_function()));
        let overloaded = Type::arrow(&a, &b) & Type::arrow(&c, &world.ty());
        let function = overloaded | (world.ty() & Type::arrow(&world.ty(), &c));
        let domain = function.domain().unwrap().unwrap();
        for argument in [&a, &b, &domain, &(&domain & &c), &(&domain - &b)] {
            let result = function.apply(argument).unwrap();
            assert_eq!(result.is_some(), below(argument, &domain));
            assert_eq!(result.is_some(), below(&function, &Type::arrow(argument, &Type::any())));
            let Some(result) = result else { continue };
            for bound in [&result, &b, &c, &(&result - &a)] {
                let promised = below(&function, &Type::arrow(argument, bound));
                assert_eq!(promised, below(&result, bound), "{function} on {argument}: {bound}");
            }
        }
    }
}
