//! Layout, names, types and evaluation, in one file.

use kit::{ErrorKind, Fuel};
use properties::{Evaluation, Model, RuleSet};
use vl::Vl;

use crate::{check, marked, run, with_modules};

#[test]
fn layout_follows_haskell() {
    let programs = [
        "module Main where { main = f 1; f x = x + 2 }",
        "  main = 1\n    + 2",
        "main = let a = 1; b = 2\n           c = 0 in a + b + c",
        "main = let a = let b = 3\n               in b\n       in a",
        "main = let {\na = 3\n} in a",
        "main = (case 1 of 0 -> 0\n                  _ -> 3)",
        "main = case 1 of\n  1 -> y\n  where\n  y = 3",
        "main = x where\n  x = if False\n  then 0\n  else 3",
        "main = let in 3 where",
        "main = let\ta = 1\n\t\tb = 2 in a + b",
        "main = {- a {- nested -}\n-} 3",
    ];
    for text in programs {
        assert_eq!(run(text).unwrap_or_else(|error| panic!("{error} in:\n{text}")), "3", "{text}");
    }
}

#[test]
fn operators_have_the_precedences_of_haskell() {
    let values = [
        ("let k = 5 in k -1", "4"),
        ("2 * -3", "-6"),
        ("(- 7 / 2, -7 / 2)", "(-3,-4)"),
        (r"(\ -1 -> 3) (-1)", "3"),
        ("let k = 7 in - k / 2 + 1", "-2"),
        ("((0 - 7) / 2, 7 / -2, -7 / -2)", "(-4,-4,3)"),
        ("1 + 2 : 3 : []", "[3,3]"),
        ("False && False || True", "True"),
        ("(:) ((/) 9 2) []", "[4]"),
        ("1 + if False then 0 else 2 * 3", "7"),
    ];
    for (main, value) in values {
        assert_eq!(run(&format!("main = {main}")).unwrap(), value, "{main}");
    }
}

#[test]
fn a_syntax_error_points_at_its_token() {
    let errors = [
        ("main = 1 == 2 /= 3", "/=", "do not chain"),
        ("main = 1 +\n2", "2", "expected an expression"),
        ("main = 1\nimport M", "import", "imports come before"),
        ("(a, b) = (1, 2)", "(a, b)", "only by `let`"),
        ("main = let { x :: Int } in 1", "::", "only top-level"),
        ("main = (+ 1)", "+", "expected an expression"),
        ("main = version {M = 1.0} of 1", "}", "a version"),
        ("main = 1)", ")", "cannot stand here"),
    ];
    for (text, token, message) in errors {
        let error = check(text).unwrap_err();
        assert_eq!((error.kind(), marked(&error, text)[0]), (ErrorKind::Syntax, token), "{text}");
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn a_type_error_names_its_rule_and_points_at_its_cause() {
    let errors = [
        ("main = 1 + True", "True", "⇒APP"),
        ("main = 1 2", "1", "⇒APP"),
        ("f x = x x\nmain = 1", "x", "⇒APP"),
        ("main = [1, []]", "[]", "⇒[·]"),
        ("main = if True then 1 else False", "False", "⇒CASE"),
        ("main = case 1 of (a, b) -> a", "(a, b)", "[PCON]"),
        ("main = let id x = x in (id 1, id True)", "True", "⇒APP"),
        ("main = nothing", "nothing", "⇒GR"),
        ("f x x = 1\nmain = 1", "x", "[PVAR]"),
        ("f 0 = 1\nmain = 1\nf n = 2", "f", "[PVAR]"),
        ("f 0 = 1\nf a b = 2\nmain = 1", "f", "⇒CASE"),
        ("f :: a -> a\nf x = x + 1\nmain = 1", "f :: a -> a", "T-GROUP"),
        ("f :: Int -> Int\nf x = x\nmain = f True", "True", "⇒APP"),
        ("g :: Int\nmain = 1", "g :: Int", "T-GROUP"),
        ("main = version {M = 1.0.0} of 1", "M = 1.0.0", "T-VERSION"),
        ("f = 1", "", "T-PROGRAM"),
    ];
    for (text, cause, rule) in errors {
        let error = check(text).unwrap_err();
        assert_eq!((error.kind(), marked(&error, text)[0]), (ErrorKind::Type, cause), "{text}");
        assert_eq!(error.failed_premise().unwrap().rule, rule, "{text}");
    }
}

#[test]
fn main_may_be_polymorphic_but_a_function_does_not_run() {
    let typing = check("main = \\f x -> f x").unwrap();
    assert_eq!(typing.main_type().to_string(), "(a -> b) -> a -> b");
    assert_eq!(typing.run(Fuel::steps(10)).unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(typing.haskell().unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn only_what_is_needed_can_fail() {
    assert_eq!(run("main = let (a, [b]) = (1, []) in 2").unwrap(), "2");
    assert_eq!(run("f _ = 1\nmain = f (1 / 0)").unwrap(), "1");
    for text in ["main = let (a, [b]) = (1, []) in a", "main = 1 / 0", "f 0 = 1\nmain = f 1"] {
        assert_eq!(run(text).unwrap_err().kind(), ErrorKind::Stuck, "{text}");
    }
}

#[test]
fn an_argument_is_evaluated_once() {
    let text =
        "twice x = x + x\ntower n = if n == 0 then 1 else twice (tower (n - 1))\nmain = tower 60";
    assert_eq!(check(text).unwrap().run(Fuel::steps(1_000)).unwrap(), (1_i64 << 60).to_string());
}

#[test]
fn an_unchecked_run_takes_the_newest_of_each_module() {
    let unchecked = |entry| {
        let mut evaluation = Evaluation::new(Fuel::steps(1_000));
        evaluation.unchecked = true;
        let program = Model::of::<Vl>().under(RuleSet::Repaired).parse(&with_modules(entry))?;
        program.run(None, &mut evaluation)
    };
    assert_eq!(unchecked("main = if True then h a else g 1").unwrap(), "10");
    assert_eq!(unchecked("main = g 1").unwrap_err().kind(), ErrorKind::Stuck);
}
