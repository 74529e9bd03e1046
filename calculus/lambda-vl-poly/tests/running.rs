//! Evaluation, where names and patterns make it differ from λVL's.

use kit::ErrorKind;
use properties::RuleSet::{Published, Repaired};

use crate::{STRATEGIES, run};

fn all_give(text: &str, value: &str) {
    for strategy in STRATEGIES {
        assert_eq!(run(Repaired, text, strategy).unwrap(), value, "{strategy}");
    }
}

#[test]
fn overwriting_stops_at_a_name() {
    all_give(
        "n : Int; n = <l1 = 1, l2 = 2 | l1>; main : Int; main = [n + <l1 = 10, l2 = 20>].l2;",
        "21",
    );
}

#[test]
fn a_name_is_not_captured() {
    let text = r"f : Int; f = 1; main : Int -> Int; main = (\x. \f. x + f) f;";
    all_give(text, r"\f1. f + f1");
}

#[test]
fn a_wildcard_forces_the_box_and_not_its_content() {
    all_give("main : Int; main = let [_] = [[9223372036854775807 + 1]].l1 in 5;", "5");
}

#[test]
fn definitions_may_follow_main_and_use_it() {
    all_give("main : Box 0 Int; main = [2]; after : Int; after = let [_] = main in 3;", "[2]");
}

#[test]
fn as_published_only_a_name_steps_under_a_box_pattern() {
    let named = "b : Box 1 Int; b = [1]; main : Int; main = let [x] = b in x;";
    assert_eq!(run(Published, named, "small-step").unwrap(), "1");
    let computed = "main : Int; main = let [x] = [[1]].l1 in x;";
    assert_eq!(run(Published, computed, "small-step").unwrap_err().kind(), ErrorKind::Stuck);
    assert_eq!(run(Published, computed, "by-name").unwrap_err().kind(), ErrorKind::Usage);
    all_give(computed, "1");
}

#[test]
fn a_tower_of_definitions_is_not_expanded_in_an_answer_and_is_evaluated_once_by_need() {
    let storey = |n| format!("c{n} : Int; c{n} = c{0} + c{0};", n - 1);
    let tower = format!("c0 : Int; c0 = 1; {}", String::from_iter((1..=40).map(storey)));
    all_give(&format!("{tower} main : Box 1 Int; main = [c40];"), "[c40]");
    let sum = run(Repaired, &format!("{tower} main : Int; main = c40;"), "by-need");
    assert_eq!(sum.unwrap(), (1_u64 << 40).to_string());
}

#[test]
fn a_wildcard_does_not_hide_a_definition_spelt_like_it() {
    all_give("_ : Int; _ = 1; main : Int; main = let [_] = [2] in _;", "1");
}
