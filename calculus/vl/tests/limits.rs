//! Large inputs work, and endless ones get a `limit` error.

use kit::{ErrorKind, Fuel, with_deep_stack};

use crate::{check, run, with_modules};

fn outcome(text: String) -> Result<String, ErrorKind> {
    with_deep_stack(|| run(&text).map_err(|error| error.kind()))
}

#[test]
fn ten_thousand_nested_lets_work() {
    let lets = String::from_iter((1..=10_000).map(|n| format!("let v{n} = v{} + 1 in ", n - 1)));
    assert_eq!(outcome(format!("v0 = 0\nmain = {lets}v10000")).unwrap(), "10000");
    let copied = format!("main = let v0 = x in {lets}(unversion g v10000, unversion h v10000)");
    assert_eq!(outcome(with_modules(&copied)).unwrap(), "(10002,10004)");
}

#[test]
fn a_long_sum_of_imported_names_is_not_quadratic() {
    assert_eq!(
        outcome(with_modules(&format!("main = g 0{}", " + x".repeat(10_000)))).unwrap(),
        "10001"
    );
}

#[test]
fn thousands_of_occurrences_that_must_agree_are_decided_together() {
    let chain = String::from_iter((1..=3_000).map(|n| format!("d{n} = d{} + x\n", n - 1)));
    let with = |main| outcome(with_modules(&format!("d0 = 0\n{chain}main = {main}"))).unwrap();
    assert_eq!(with("(unversion g d3000, unversion h d3000)"), "(3001,6002)");
    assert_eq!(with("version {B = 1.0.0} of d3000"), "3000");
}

#[test]
fn deep_recursion_works() {
    let text = "depth n = if n == 0 then 0 else 1 + depth (n - 1)\nmain = depth 300000";
    assert_eq!(run(text).unwrap(), "300000");
}

#[test]
fn what_has_no_end_is_a_limit() {
    let endless =
        ["main = main + 1", "loop n = loop n\nmain = loop 0 + 1", "main = 9223372036854775807 + 1"];
    for text in endless {
        let error = check(text).unwrap().run(Fuel::steps(10_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{text}");
    }
    assert_eq!(outcome("main = 1 : main".to_owned()), Err(ErrorKind::Limit));
    assert_eq!(outcome(format!("main = {}", "(".repeat(100_000))), Err(ErrorKind::Limit));
}

#[test]
fn a_type_that_doubles_is_a_limit() {
    let levels = String::from_iter((1..40).map(|n| format!("d{n} x = d{0} (d{0} x)\n", n - 1)));
    assert_eq!(outcome(format!("d0 x = (x, x)\n{levels}main = 1")), Err(ErrorKind::Limit));
}
