//! Traces, values, and programs that get stuck.

use kit::{ErrorKind, Named};
use mixin::{Mm, Program};
use properties::{Expectation, Model, SmallStep};

use crate::{STRATEGIES, run, value};

/// The rules of a program's steps, and its last state.
fn trace(text: &str) -> (String, String) {
    let (mut state, mut rules): (Program, _) = (text.parse().unwrap(), Vec::new());
    while let Some(step) = Mm::REPAIRED.step(&state).unwrap() {
        rules.push(step.rule.name());
        state = step.next;
    }
    (rules.join(" "), state.to_string())
}

#[test]
fn a_variable_is_looked_up_only_when_it_is_needed() {
    let cases = [
        ("let rec x : Int = 1 in {A = x}", ""),
        ("let rec m : mixin {} = mixin {} in m + m hide ()", "SUBST HIDE SUBST SUM"),
        ("let rec x : Int = 1 and y : Int = x in add(y, x)", "SUBST SUBST SUBST ADD"),
        ("let rec x : Int = 1 in (fun (x : Int) => x) x", "BETA EM"),
        ("let rec r : {A : Int} = {A = let rec in 1} in r.A", "LIFT IM SUBST SELECT"),
        ("(close mixin { export A as a : Int = mul(2, 3); }).A", "CLOSE LIFT MUL SELECT"),
    ];
    for (text, rules) in cases {
        assert_eq!(trace(text).0, rules, "{text}");
    }
}

#[test]
fn close_keeps_the_written_order_where_it_can() {
    let text = "close mixin { local a : {} = c; local b : {} = {}; local c : {} = {}; }";
    assert_eq!(trace(text).1, "let rec b : {} = {} and c : {} = {} and a : {} = c in {}");
    let text = "close mixin { local a : Int after (b) = 1; local b : Int = 2; }";
    assert_eq!(trace(text).1, "let rec b : Int = 2 and a : Int = 1 in {}");
}

#[test]
fn values_print_with_their_variables_looked_up() {
    let text = "let rec n : Int = -2 and m : Int = n in
        {C = mixin { export A as a : Int = 1; import B as b : Int; }, B = {Z = m}, A = fun (x : Int) => x}";
    assert_eq!(value(text), "{A = <fun>, B = {Z = -2}, C = <mixin import B; export A;>}");
    assert_eq!(value("assume x : Int; let rec y : Int = x in {A = y}"), "{A = x}");
}

#[test]
fn an_ill_typed_program_gets_stuck_under_both_strategies() {
    let cases = [
        "let rec x : {X : Int} = {X = z} and y : Int = x.X.Z and z : {Z : Int} = {Z = 0} in y",
        "close mixin { local a : Int = b; local b : Int = a; }",
        "close mixin { import A as a : Int; }",
        "mixin { export A as a : Int = 1; } + mixin { export A as a : Int = 1; }",
        "mixin {} freeze A",
        "add(1, x)",
        "1 2",
    ];
    for (text, strategy) in cases.iter().flat_map(|text| STRATEGIES.map(|s| (text, s))) {
        let error = run(text, strategy, 100).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Stuck, "{text}");
        assert!(!error.labels().is_empty(), "{text}");
    }
}

#[test]
fn the_examples_do_what_they_say() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/mixin");
    let model = Model::of::<Mm>();
    for file in folder.read_dir().unwrap() {
        let path = file.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let expectations = Expectation::all_in(&text).unwrap();
        assert!(!expectations.is_empty(), "{path:?} expects nothing");
        for expectation in expectations {
            assert_eq!(expectation.verify(&model, &text), Ok(()), "{path:?}: {expectation}");
        }
    }
}
