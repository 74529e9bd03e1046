//! Reduction and the machines.

use kit::ErrorKind;
use properties::{Calculus, RuleSet, SmallStep};
use set_theoretic::{Program, SetTheoretic};

use crate::{ID, STRATEGIES, run, value};

/// Each rule and reduct. Every step is taken from the printed text of the one before.
fn trace(text: &str) -> Vec<String> {
    let (rules, mut text, mut steps) = (SetTheoretic::REPAIRED, text.to_owned(), Vec::new());
    loop {
        let program: Program = text.parse().unwrap();
        rules.check(&program).unwrap();
        let Some(step) = rules.step(&program).unwrap() else { return steps };
        text = step.next.to_string();
        steps.push(format!("{}: {text}", step.rule));
    }
}

#[test]
fn a_call_keeps_only_the_substitutions_that_fit() {
    let daffy = "(fun ('a -> 'a) x => (fun ('a -> 'a) y => x) x)[{'a := int}, {'a := bool}] 7";
    assert_eq!(
        trace(daffy),
        [
            "Rinst: (fun ('a -> 'a) [{'a := int}, {'a := bool}] x => (fun ('a -> 'a) y => x) x) 7",
            "Rappl: (fun ('a -> 'a) [{'a := int}] y => 7) 7",
            "Rappl: 7",
        ]
    );
}

#[test]
fn a_value_remembers_only_what_its_type_does_not_say() {
    let test = |ty| trace(&format!("case f = (fun (0 -> 0) x => x) is {ty} then f else f"));
    assert_eq!(test("0 -> int"), ["Rnarrow: fun (0 -> 0) x => x"]);
    assert_eq!(test("1 -> 1"), ["Rnarrow: <fun (0 -> 0) x => x : ~(1 -> 1)>"]);
}

#[test]
fn a_relabeled_use_of_a_definition_prints_its_instances() {
    let text = format!("(let f = {ID} in f)[{{'a := int}}, {{'a := nil}}]");
    assert_eq!(trace(&text)[0], "Rinst: let f = fun ('a -> 'a) x => x in f<int; nil>");
}

#[test]
fn substitution_captures_no_type_variable() {
    let holds = "(fun (any -> any) x => (fun ('a -> any) y => x)[{'a := int}] 0)";
    assert_eq!(value(&format!("if {holds} {ID} is int -> int then 1 else 2")), "2");
}

#[test]
fn substitution_captures_no_assumption() {
    let steps =
        trace("assume y : 0; (fun (any -> any) x => fun (1 -> any) y => x) (fun (2 -> 0) z => y)");
    assert_eq!(steps, ["Rappl: assume y : 0; fun (1 -> any) y1 => fun (2 -> 0) z => y"]);
}

#[test]
fn a_definition_is_instantiated_by_the_call_around_its_use() {
    let text = format!(
        "let p = (0, {ID}) in
         let at = fun ('b -> any) y => snd p[{{'a := 'b}}] in
         let is_on_ints = fun (any -> bool) f => if f is int -> int then true else false in
         let both = at[{{'b := int}}, {{'b := nil}}] in
         (is_on_ints (both 1), is_on_ints (both nil))"
    );
    assert_eq!(value(&text), "(true, false)");
}

#[test]
fn arithmetic_has_its_precedences_and_a_euclidean_remainder() {
    assert_eq!(value("(10 - 3 - 2 * 2, 1 + 8 mod 3 == 3)"), "(3, true)");
    assert_eq!(value("(-1 mod 5, (6 mod -4, -2 mod 0))"), "(4, (2, -2))");
    assert_eq!(value("-9223372036854775808 mod -1"), "0");
}

#[test]
fn every_strategy_says_where_an_unchecked_program_is_stuck() {
    for (text, redex) in [("(0, fst 1)", "fst 1"), ("1 + 2 3", "2 3"), ("(nil * 2, 0)", "nil * 2")]
    {
        for strategy in STRATEGIES {
            let error = run(RuleSet::Repaired, text, strategy).unwrap_err();
            let place = error.labels()[0].span.range().unwrap();
            assert_eq!((error.kind(), &text[place]), (ErrorKind::Stuck, redex), "{strategy}");
        }
    }
}

#[test]
fn the_published_machines_go_wrong_where_reduction_does_not() {
    let outcomes = |closure: &str| {
        let text = format!("{closure} is int -> int then 1 else 2");
        STRATEGIES.map(|strategy| run(RuleSet::Published, &text, strategy).unwrap())
    };
    let constant = "(fun ('b -> 'b -> 'b) x => fun ('b -> 'b) y => x)";
    assert_eq!(outcomes(&format!("let k = {constant} in if k[{{'b := int}}] 0")), ["1", "1", "2"]);
    let partial = format!("let k = {constant}[{{'b := 'a -> 'a}}] {ID} in");
    let instance = format!("{partial} if k[{{'a := int}}] {ID}[{{'a := int}}]");
    assert_eq!(outcomes(&instance), ["1", "2", "2"]);
}
