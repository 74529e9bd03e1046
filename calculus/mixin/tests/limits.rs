//! Inputs that are large, and inputs that are too large.

use kit::{Diagnostic, ErrorKind, with_deep_stack};
use mixin::Mm;
use properties::Calculus;

use crate::{STRATEGIES, check, run, value};

fn is_limit<T>(result: Result<T, Diagnostic>) -> bool {
    result.is_err_and(|error| error.kind() == ErrorKind::Limit)
}

#[test]
fn ten_thousand_lets_check_and_run() {
    let lets = (0..10_000).map(|n| format!("let rec x{} : Int = x{n} in ", n + 1));
    let text = format!("let rec x0 : Int = 7 in {} x10000", String::from_iter(lets));
    assert_eq!(with_deep_stack(|| value(&text)), "7");
}

#[test]
fn a_thousand_mixins_check_and_close() {
    let text = (Mm::workloads()[0].source)(21_000);
    with_deep_stack(|| {
        assert_eq!(check(&text).unwrap(), "Int");
        assert_eq!(run(&text, "machine", 1 << 20).unwrap(), "10000");
    });
}

#[test]
fn a_long_cycle_is_explained_in_brief() {
    let link = |n| format!("local x{n} : Int = x{};", (n + 1) % 20_000);
    let error = check(&format!("mixin {{ {} }}", String::from_iter((0..20_000).map(link))));
    let error = error.unwrap_err();
    assert!(error.labels().len() < 20 && error.message().len() < 400, "{error}");
}

#[test]
fn the_machine_needs_no_stack_for_deep_recursion_or_long_chains() {
    let sum = "let rec f : Int -> Int = fun (n : Int) => ifz n then 0 else add(f (sub(n, 1)), n) in f 100000";
    assert_eq!(run(sum, "machine", 1 << 20).unwrap(), "5000050000");
    let overrides = (Mm::workloads()[1].source)(19 * 30_000);
    assert_eq!(run(&overrides, "machine", 1 << 20).unwrap(), "30000");
}

#[test]
fn deep_text_is_a_limit() {
    for (start, piece) in [("", "("), ("", "close "), ("", "m + "), ("fun (x : ", "{A : ")] {
        let text = start.to_owned() + &piece.repeat(kit::limits::NESTING + 1);
        assert!(with_deep_stack(|| is_limit(check(&text))));
    }
}

#[test]
fn endless_recursion_overflow_and_a_record_in_itself_are_limits() {
    let cases = [
        "let rec f : Int -> Int = fun (n : Int) => f n in f 0",
        "mul(4294967296, 4294967296)",
        "let rec r : {} = {A = r} in r",
    ];
    for text in cases {
        assert!(
            with_deep_stack(|| STRATEGIES.iter().all(|s| is_limit(run(text, s, 1_000)))),
            "{text}"
        );
    }
}

#[test]
fn a_mixin_that_doubles_is_linked_in_linear_time_and_then_is_a_limit() {
    let doubled = |times: usize, body: &str| {
        let sums = (0..times).map(|n| format!("let rec m{} : mixin {{}} = m{n} + m{n} in ", n + 1));
        let first = format!("let rec m0 : mixin {{}} = mixin {{ local a : Int = {body}; }} in");
        format!("{first} {} m{times}", String::from_iter(sums))
    };
    assert_eq!(value(&doubled(15, "0")), "<mixin>");
    let wide =
        format!("{{{}}}.A0", Vec::from_iter((0..2_000).map(|n| format!("A{n} = 0"))).join(", "));
    assert!(is_limit(run(&doubled(40, &wide), "small-step", 1 << 20)));
}
