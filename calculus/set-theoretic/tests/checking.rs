//! Types, errors and derivations.

use kit::{Derivation, ErrorKind, Rejection};
use properties::{Calculus, RuleSet};
use set_theoretic::{Program, Rule, SetTheoretic};

use crate::{ID, check, parse};

const RULES: SetTheoretic = SetTheoretic::REPAIRED;

/// The rule that refuses a program, and the text that the error points at.
fn refusal(text: &str) -> (&'static str, &str) {
    let error = RULES.check(&text.parse().unwrap()).unwrap_err();
    let place = error.diagnostic().labels()[0].span.range().unwrap();
    (error.premise().unwrap().rule, &text[place])
}

#[test]
fn the_least_type_is_found() {
    for (text, least) in [
        ("(1, nil)", "(1, nil)"),
        ("if 1 == 2 is true then 1 else nil", "1 | nil"),
        ("if 1 is bool then fst 0 else 2", "2"),
        ("(fun (int -> bool; bool -> int) x => if x is int then true else 0) false", "int"),
        ("assume p : (int, nil) | (bool, 0); snd p", "0 | nil"),
        ("assume x : 'a | int; case x is int then 0 else x", "0 | 'a \\ int"),
        ("(fun ('a -> 'a) x => x)[{'a := 'b}][{'b := nil}]", "nil -> nil"),
        ("(fun (('a, 'b) -> 'a) p => fst p)[{'a := 'b, 'b := 'a}]", "('b, 'a) -> 'b"),
    ] {
        let found = RULES.check(&text.parse().unwrap()).unwrap();
        assert_eq!(found.least_type().is_equivalent(&least.parse().unwrap()), Ok(true), "{text}");
    }
}

#[test]
fn an_error_names_its_rule_and_points_at_its_cause() {
    for (text, rule, cause) in [
        ("if 1 is int then 0 else y", "ALG-VAR", "y"),
        ("(1, 2) 3", "ALG-APPL", "(1, 2)"),
        ("(fun (int -> int) x => x) true", "ALG-APPL", "true"),
        ("snd (1 + 2)", "ALG-PROJ", "1 + 2"),
        ("1 + nil", "ALG-ARITH", "nil"),
        ("fun (int -> int; nil -> int) x => x", "ALG-ABSTR", "x"),
        ("fun ('a -> int) x => x[{'a := int}]", "ALG-INST", "x[{'a := int}]"),
        ("(0, if 0 is 'a then 1 else 2)", "ALG-CASE", "if 0 is 'a then 1 else 2"),
        ("<1 : bool>", "ALG-KNOWN", "1"),
        ("let f<'a> = fst (0, 1) in f", "ALG-LET", "fst (0, 1)"),
    ] {
        assert_eq!(refusal(text), (rule, cause), "{text}");
    }
}

#[test]
fn a_mismatch_shows_the_instance_and_a_value_that_does_not_fit() {
    let error = check("fun ('a -> int) [{'a := int}, {'a := nil}] x => x").unwrap_err();
    let notes = error.notes().join("\n");
    assert!(notes.contains("under {'a := nil}") && notes.contains("`nil` is in"), "{notes}");
}

#[test]
fn malformed_text_is_a_syntax_error() {
    for text in [
        "",
        "1 == 2 == 3",
        "0[]",
        "0[{'a := int, 'a := nil}]",
        "fun () x => x",
        "fun (int) x => x",
        "fun ((int -> int) & (nil -> nil)) x => x",
        "fun (X -> int) x => 0",
        "let nil = 0 in nil",
        "case (0, 1) is int then 0 else 1",
    ] {
        assert_eq!(check(text).unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
}

#[test]
fn the_symbols_of_the_paper_are_read() {
    assert_eq!(check("λ (int ∧ ¬0 → int) x => if x ∈ 1 ∨ 2 then 0 else x").unwrap(), {
        check("fun (int & ~0 -> int) x => if x is 1 | 2 then 0 else x").unwrap()
    });
}

#[test]
fn only_the_published_let_generalises_an_application() {
    let text = format!("let f = {ID}[{{'a := 'a -> 'a}}] {ID} in f[{{'a := int}}] 1");
    assert_eq!(parse(RuleSet::Published, &text).unwrap().check(None).unwrap().type_, "int");
    assert_eq!(refusal(&text), ("ALG-INST", "f[{'a := int}]"));
}

#[test]
fn only_the_repaired_rules_let_a_value_remember() {
    let text = "<fun (int -> int) x => x : ~(nil -> nil)>";
    let has = |set| parse(set, text).unwrap().check(Some("(int -> int) \\ (nil -> nil)")).is_ok();
    assert_eq!(RuleSet::ALL.map(has), [false, true]);
}

#[test]
fn what_a_value_remembers_cannot_be_instantiated() {
    assert!(check("<0 : ~'a>").is_ok());
    for text in ["<0 : ~'a>[{'a := int}]", "let x = <0 : ~'a> in x[{'a := int}]"] {
        assert_eq!(refusal(text), ("ALG-KNOWN", "<0 : ~'a>"));
    }
}

#[test]
fn a_derivation_with_a_premise_missing_or_misplaced_is_invalid() {
    let program: Program = "fun (int -> int; nil -> nil) x => x".parse().unwrap();
    let proof = RULES.derive(&program, &RULES.check(&program).unwrap()).unwrap();
    assert!(RULES.invalid_step(&proof).unwrap().is_none());
    let [first, second] = proof.premises() else { panic!("each arrow has a premise") };
    for premises in [vec![first.clone()], vec![first.clone(); 2], vec![second.clone(); 2]] {
        let forged = Derivation::by(Rule::Abstr, proof.conclusion.clone(), premises);
        assert_eq!(RULES.invalid_step(&forged).unwrap().map(|step| step.rule), Some(Rule::Abstr));
    }
}
