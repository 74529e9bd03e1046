//! Inputs that are large, and inputs that are too large.

use kit::{Diagnostic, ErrorKind, with_deep_stack};
use properties::{Calculus, RuleSet};
use set_theoretic::SetTheoretic;

use crate::{ID, STRATEGIES, check, run, value};

#[track_caller]
fn assert_limit(result: Result<String, Diagnostic>) {
    assert_eq!(result.map_err(|error| error.kind()), Err(ErrorKind::Limit));
}

#[test]
fn ten_thousand_polymorphic_definitions_check_and_run() {
    let lets = "let f = fun ('a -> 'a) x => f x in ".repeat(10_000);
    let text = format!("let f = {ID} in {lets} f[{{'a := int}}] 1");
    assert_eq!(with_deep_stack(|| value(&text)), "1");
}

#[test]
fn the_machines_need_no_deep_stack_for_a_long_list() {
    let text = (SetTheoretic::workloads()[0].source)(400_000);
    for machine in &STRATEGIES[1..] {
        assert_eq!(run(RuleSet::Repaired, &text, machine).unwrap(), "10000");
    }
}

#[test]
fn deep_text_is_a_limit() {
    for text in ["(".repeat(50_000), "1 + ".repeat(50_000), "f ".repeat(50_000)] {
        assert_limit(with_deep_stack(|| check(&text)));
    }
}

#[test]
fn a_type_or_a_set_that_doubles_is_a_limit() {
    assert_limit(check(&format!("let x = 0 in {} x", "let x = (x, x) in ".repeat(100))));
    let sets = "[{'a := ('a, int)}, {'a := ('a, nil)}]".repeat(20);
    assert_limit(run(RuleSet::Repaired, &format!("{ID}{sets}"), "small-step"));
}

#[test]
fn a_derivation_that_doubles_is_a_limit() {
    let overloads = "fun (int -> any; nil -> any) y => ".repeat(60);
    assert_limit(check(&format!("let x = 0 in {overloads} x")));
}

#[test]
fn a_limit_of_the_checker_points_at_the_term() {
    let text = format!("let x = 0 in {} x", "let x = (x, x) in ".repeat(100));
    let place = check(&text).unwrap_err().labels()[0].span.range().unwrap();
    assert_eq!(&text[place], "(x, x)");
}

#[test]
fn a_value_that_doubles_or_overflows_is_a_limit() {
    for text in ["(fun rec f (any -> empty) x => f (x, x)) 0", "9223372036854775807 + 1"] {
        STRATEGIES.iter().for_each(|strategy| assert_limit(run(RuleSet::Repaired, text, strategy)));
    }
}
