//! Subtyping against the two independent meanings of the model.

use set_types::Type;

use crate::model::{Element, World};
use crate::{below, cases};

#[test]
fn subtyping_agrees_with_the_textbook_procedure() {
    let (mut asked, mut answers) = (0, [0, 0]);
    for mut world in cases(6_000).map(World::new) {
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

/// A search that runs long starts again with other methods. Pairing both sides with a very wide
/// type makes it do so at once, and does not change the answer.
#[test]
fn a_long_search_answers_as_a_short_one() {
    let ballast = Type::union((0..6_000).map(|n| Type::integer(2 * n)));
    let mut answers = [0, 0];
    for mut world in cases(4_000).map(World::new) {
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
