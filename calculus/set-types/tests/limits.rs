//! Large, deep and hard input.

use itertools::Itertools;
use kit::ErrorKind;
use set_types::{Solver, Subst, Type, Var, parse_query};

use crate::families::FAMILIES;
use crate::{below, ty};

#[test]
fn each_family_is_answered_at_ten_times_its_size() {
    for (family, scale) in FAMILIES.iter().cartesian_product([1, 10]) {
        let (s, t) = parse_query(&(family.query)(family.size * scale)).unwrap();
        let witness = s.counterexample(&t).unwrap_or_else(|_| panic!("{} is hard", family.name));
        assert_eq!(witness.is_none(), family.holds, "{} at {scale} times", family.name);
        assert!(witness.is_none_or(|value| (s - t).contains(&value).unwrap()), "{}", family.name);
    }
}

#[test]
fn many_overloads_whose_domains_overlap_are_applied() {
    for domain in [|n| format!("[{n}]"), |n| format!("({n} -> {n})")] {
        let function = ty(&(1..=100).map(|n| format!("({} -> {n})", domain(n))).join(" & "));
        let domain = function.domain().unwrap().unwrap();
        assert_eq!(function.apply(&domain), Ok(Some(ty("(1..100)"))));
    }
}

#[test]
fn many_unions_of_overloads_are_applied() {
    let function = ty(&(1..=160).map(|n| format!("(({n} -> on) | ({n} -> {n}))")).join(" & "));
    assert_eq!(function.domain(), Ok(Some(ty("(1..160)"))));
    assert_eq!(function.apply(&ty("7 | 9")), Ok(Some(ty("on | 7 | 9"))));
}

/// `holes + 1` pigeons, each alone in a hole: empty, but only after exponentially many cases.
fn pigeons(holes: usize) -> Type {
    let sits = |pigeon, hole| Type::var(&Var::new(&format!("p{pigeon}h{hole}")));
    let housed = (0..=holes).map(|pigeon| Type::union((0..holes).map(|hole| sits(pigeon, hole))));
    let meetings = (0..=holes).tuple_combinations().cartesian_product(0..holes);
    let alone = meetings.map(|((one, other), hole)| !(sits(one, hole) & sits(other, hole)));
    Type::intersection(housed.chain(alone))
}

#[test]
fn a_hard_query_is_given_up_and_leaves_no_trace() {
    let hasty = Solver::with_limit(100_000);
    assert_eq!(hasty.is_empty(&pigeons(12)).unwrap_err().limit, 100_000);
    assert!(hasty.is_empty(&pigeons(4)).is_err());
    assert_eq!(pigeons(4).is_empty(), Ok(true));
    assert!(hasty.is_empty(&pigeons(4)).is_err());
}

#[test]
fn a_type_that_doubles_stays_cheap() {
    let doubled = |leaf| (0..200).fold(ty(leaf), |half, _| Type::pair(&half, &half));
    let (open, ints) = (doubled("'a"), doubled("int"));
    assert_eq!(open.substitute(&Subst::from_iter([(Var::new("a"), Type::int())])), ints);
    assert_eq!(open.vars(), [Var::new("a")]);
    assert!(below(&doubled("1"), &ints));
    assert!(!ints.counterexample(&doubled("1")).unwrap().unwrap().is_writable());
    assert!(ints.sample().unwrap().unwrap().to_string().len() < 1_000_000);
    assert!(ints.to_string().len() < 10_000);
    assert_eq!(ty(&ints.to_string()), ints.simplified());
}

/// A test's thread has a stack of only two megabytes.
#[test]
fn deep_text_is_handled_or_refused_on_an_ordinary_thread() {
    let tuple = ty(&format!("{}'a{}", "(1, ".repeat(20_000), ")".repeat(20_000)));
    let list = tuple.substitute(&"{'a := nil}".parse().unwrap());
    assert!(below(&list, &ty("[int]")));
    let witness = list.counterexample(&ty("[2]")).unwrap().unwrap();
    assert_eq!(witness.to_string(), list.to_string());
    assert_eq!(ty(&tuple.to_string()), tuple);
    assert_eq!(Type::recursive(&Var::new("a"), &tuple).unwrap().simplified(), Type::empty());
    for opening in ["(", "[", "~", "1 -> ", "1 × "] {
        let error = opening.repeat(40_000).parse::<Type>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{opening}");
    }
}

#[test]
fn a_huge_text_is_refused() {
    let error = format!("{}1", "1|".repeat(500_000)).parse::<Type>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn unions_that_copy_one_another_are_refused() {
    let unions = (0..5_000).map(|n| format!("X{n} = {} | X{}", 2 * n, n + 1)).join(" and ");
    let error = format!("X0 where {unions} and X5000 = nil").parse::<Type>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn a_deep_type_is_freed_without_a_deep_stack() {
    let chain = |leaf| (0..100_000).fold(Type::integer(leaf), |inner, _| Type::list(&inner));
    assert_eq!(chain(1).size(), 100_001);
    assert_eq!(chain(2).size(), 100_001);
    assert!(set_types::stored_types() < 200_000);
}
