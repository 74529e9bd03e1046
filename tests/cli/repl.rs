//! `repl`, fed through a pipe.

use serde_json::Value;

use crate::scratch::{Scratch, THREE, each, text};

fn answers(input: impl AsRef<[u8]>) -> Vec<Value> {
    Scratch::with("a.lvl", THREE).feed("repl lambda-vl --json", input).ends(0).objects()
}

#[test]
fn an_entry_goes_on_while_it_is_cut_short() {
    let answers = answers("let [x] = [1] in -- more\n  x + x\n\n:{\n1\n+ 2\n:}\n(1 +\n\n4");
    let values = Vec::from_iter(answers.iter().map(|answer| answer["value"].as_str()));
    assert_eq!(values, [Some("2"), Some("3"), None, Some("4")]);
}

#[test]
fn commands_are_about_the_last_program() {
    let answers = answers(":load a.lvl\n:trace\n:derive\n:t \\x. x + 1\n:rules\n:quit\n1\n");
    let [load, trace, derive, type_, rules] = &answers[..] else { panic!("{answers:?}") };
    assert_eq!([&load["type"], &type_["type"]], ["Int", "Int -> Int"]);
    assert_eq!(each(&trace["trace"]).len(), 5);
    assert_eq!(derive["derivation"]["rule"], "LET");
    assert!(each(&rules["rules"]).contains(&"E-CLET".into()));
}

#[test]
fn each_step_goes_one_further() {
    let answers = answers(":step 1 + 2 + 3\n:step\n:step\n");
    assert_eq!(
        [&answers[0]["term"], &answers[1]["term"], &answers[2]["value"]],
        ["3 + 3", "6", "6"]
    );
}

#[test]
fn a_fault_can_be_planted_and_taken_out() {
    let input = ":mutant redex-5\n:replay tl (cons 0 nil)\n:mutant\n:replay\n";
    let answers = Scratch::new().feed("repl stlc-lists --json", input).objects();
    assert_eq!([1, 3].map(|entry| each(&answers[entry]["violated"]).len()), [1, 0]);
}

#[test]
fn no_error_ends_it() {
    let answers =
        answers(b":step\n1 )\n1 2\n:tpye\n:load absent\n\0\n9223372036854775807 + 1\n5\n");
    let (last, errors) = answers.split_last().unwrap();
    let kinds = Vec::from_iter(errors.iter().map(|answer| text(&answer["error"]["kind"])));
    assert_eq!(kinds, ["usage", "syntax", "type", "usage", "io", "syntax", "limit"]);
    assert_eq!(last["value"], "5");
}
