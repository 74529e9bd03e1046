//! Subtyping against the two independent meanings of the model.

use itertools::Itertools;
use set_types::Type;

use crate::model::{Element, World};
use crate::{below, cases};

#[test]
fn subtyping_agrees_with_the_textbook_procedure() {
    let (mut asked, mut answers) = (0, [0, 0]);
    for mut world in cases(4_000).map(World::new) {
        let (s, t) = (world.tree(), world.tree());
        asked += 1;
        if let Some(expected) = world.is_empty(&s.minus(&t)) {
            let (s, t) = (world.parse(&s), world.parse(&t));
            assert_eq!(below(&s, &t), expected, "{s} <= {t}");
            answers[usize::from(expected)] += 1;
        }
    }
    assert!(answers[0] > asked / 2 && answers[1] > asked / 8, "{answers:?} of {asked}");
}

/// A search that runs long starts again with other methods. Pairing both sides with this very wide
/// type makes it do so at once, and does not change the answer.
fn ballast() -> Type {
    Type::union((0..6_000).map(|n| Type::integer(2 * n)))
}

#[test]
fn a_long_search_answers_as_a_short_one() {
    let ballast = ballast();
    let mut answers = [0, 0];
    for mut world in cases(3_000).map(World::new) {
        let tree = world.tree();
        let s = world.parse(&tree);
        world.redefine();
        let similar = world.parse(&tree);
        for t in [!&similar, similar, world.ty()].into_iter().filter(|t| *t != s) {
            let expected = below(&s, &t);
            let weighted = below(&Type::pair(&s, &ballast), &Type::pair(&t, &ballast));
            assert_eq!(weighted, expected, "{s} <= {t}");
            answers[usize::from(expected)] += 1;
        }
    }
    assert!(answers.iter().all(|&count| count > 1_000), "{answers:?}");
}

/// Nests the cells into pairs, in a way that the seed decides.
fn tuple(cells: &[Type], seed: u64) -> Type {
    if let [cell] = cells {
        return cell.clone();
    }
    let (left, right) = cells.split_at(fastrand::Rng::with_seed(seed).usize(1..cells.len()));
    Type::pair(&tuple(left, seed + 1), &tuple(right, seed + 2))
}

/// Each cell is a set of the integers 0 to 2, as a mask, so all tuples can be tried.
#[test]
fn unions_of_tuples_agree_with_brute_force() {
    let (ballast, mut answers) = (ballast(), [0, 0]);
    let cell = |&mask: &u8| match mask {
        7 => Type::any(),
        _ => Type::union((0..3).filter(|n| mask >> n & 1 == 1).map(Type::integer)),
    };
    for mut rng in cases(400) {
        let (width, count, nesting) = (rng.usize(3..7), rng.usize(3..40), rng.u64(..1 << 32));
        let mut row = || (0..width).map(|_| rng.u8(1..12).min(7)).collect_vec();
        let rows = (0..count).map(|_| row()).collect_vec();
        let covered = (0..width).map(|_| 0..3).multi_cartesian_product().all(|point| {
            rows.iter().any(|row| row.iter().zip(&point).all(|(mask, n)| mask >> n & 1 == 1))
        });
        let weighted = |cells: Vec<Type>| Type::pair(&tuple(&cells, nesting), &ballast);
        let all = weighted(vec![Type::interval(Some(0), Some(2)); width]);
        let union = Type::union(rows.iter().map(|row| weighted(row.iter().map(cell).collect())));
        let witness = all.counterexample(&union).unwrap();
        assert_eq!(witness.is_none(), covered, "{rows:?}");
        assert!(witness.is_none_or(|value| (all - union).contains(&value).unwrap()), "{rows:?}");
        answers[usize::from(covered)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 80), "{answers:?}");
}

/// Unions of tuples, intersections of unions of arrows, and arrows to tuples have methods of their own.
#[test]
fn long_searches_among_tuples_and_arrows_answer_as_short_ones() {
    let (ballast, mut answers) = (ballast(), [0, 0]);
    for mut world in cases(500).map(World::new) {
        let pool = [world.ty(), world.ty(), world.ty(), Type::any()];
        let mut pick = || {
            let ty = &pool[world.rng.usize(..4)];
            if world.rng.u8(..4) == 0 { !ty } else { ty.clone() }
        };
        let mut triple = || Type::pair(&pick(), &Type::pair(&pick(), &pick()));
        let tuples = (triple() & triple(), Type::union((0..5).map(|_| triple())));
        let mut arrow = || Type::arrow(&pick(), &pick());
        let arrows = (Type::intersection((0..3).map(|_| arrow() | arrow())), arrow());
        let mut overload = || Type::arrow(&pick(), &Type::pair(&pick(), &pick()));
        let overloads = (Type::intersection((0..4).map(|_| overload())), overload());
        for (s, t) in [tuples, arrows, overloads] {
            let expected = below(&s, &t);
            let weighted = below(&Type::pair(&s, &ballast), &Type::pair(&t, &ballast));
            assert_eq!(weighted, expected, "{s} <= {t}");
            answers[usize::from(expected)] += 1;
        }
    }
    assert!(answers.iter().all(|&count| count > 100), "{answers:?}");
}

/// The extra overload is on a very wide type, so the search is long. No argument is in that type.
#[test]
fn a_long_application_answers_as_a_short_one() {
    let (spare, mut applied) = (Type::pair(&Type::atom("spare"), &Type::any()), 0);
    let ballast = Type::arrow(&Type::pair(&Type::atom("spare"), &ballast()), &ballast());
    for mut world in cases(300).map(World::new) {
        let pool = [world.ty(), world.ty(), world.ty(), Type::any()];
        let mut pick = || pool[world.rng.usize(..4)].clone();
        let mut arrow = || Type::arrow(&pick(), &pick());
        let function = Type::intersection((0..3).map(|_| arrow() | arrow()));
        let argument = pick().minus(&spare);
        let expected = function.apply(&argument).unwrap();
        let weighted = function.and(&ballast).apply(&argument).unwrap();
        assert_eq!(weighted.is_some(), expected.is_some(), "{function} to {argument}");
        for (weighted, expected) in weighted.iter().zip(&expected) {
            assert_eq!(weighted.is_equivalent(expected), Ok(true), "{function} to {argument}");
            applied += 1;
        }
    }
    assert!(applied > 100, "{applied}");
}

#[test]
fn a_no_has_a_value_and_a_yes_has_none() {
    let (mut witnesses, mut members) = (0, 0);
    for mut world in cases(4_000).map(World::new) {
        let (s, t) = (world.tree(), world.tree());
        let (s_type, t_type) = (world.parse(&s), world.parse(&t));
        if let Some(value) = s_type.counterexample(&t_type).unwrap() {
            let context = format!("{value} against {s_type} <= {t_type}");
            assert!(s_type.contains(&value).unwrap(), "{context}");
            assert!(!t_type.contains(&value).unwrap(), "{context}");
            if let Some(element) = Element::of(&value) {
                assert!(world.has(&s.minus(&t), &element), "{context}");
                witnesses += 1;
            }
            continue;
        }
        assert!(below(&s_type, &t_type));
        for _ in 0..40 {
            let element = world.element(3);
            if world.has(&s, &element) {
                assert!(world.has(&t, &element), "{s_type} <= {t_type}");
                members += 1;
            }
        }
    }
    assert!(witnesses > 1_000 && members > 1_000, "{witnesses} witnesses, {members} members");
}

#[test]
fn membership_agrees_with_the_model() {
    let mut answers = [0, 0];
    for mut world in cases(3_000).map(World::new) {
        let (tree, sample) = (world.tree(), world.ty().sample().unwrap());
        if let Some((element, value)) = sample.as_ref().and_then(Element::of).zip(sample) {
            let (ty, expected) = (world.parse(&tree), world.has(&tree, &element));
            assert_eq!(ty.contains(&value), Ok(expected), "{value} in {ty}");
            answers[usize::from(expected)] += 1;
        }
    }
    assert!(answers.iter().all(|&count| count > 300), "{answers:?}");
}
