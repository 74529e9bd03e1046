//! Files as people save them, and files past the limits.

use serde_json::json;

use crate::scratch::{Scratch, THREE, assert_has, each, text};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn the_usual_ways_to_save_a_file_give_the_same_result() {
    let marked = format!("\u{FEFF}{THREE}");
    let here = Scratch::new();
    for (name, bytes) in [
        ("marked.lvl", marked.clone().into_bytes()),
        ("little.lvl", utf16(&marked, u16::to_le_bytes)),
        ("big.lvl", utf16(&marked, u16::to_be_bytes)),
        ("crlf.lvl", THREE.replace('\n', "\r\n").into_bytes()),
        ("tabs.lvl", THREE.replace(' ', "\t").into_bytes()),
        ("no-break.lvl", THREE.replace(' ', "\u{A0}").into_bytes()),
        ("unended.lvl", THREE.trim_end().into()),
        ("UPPER.LVL", THREE.into()),
        ("legacy.lvl", [b"-- caf\xE9\n", THREE.as_bytes()].concat()),
        ("pasted.lvl", "((λx’. x' + −1) : Int ⟶ Int) 4".into()),
    ] {
        here.write(name, bytes);
        assert_eq!(here.json(&format!("run {name}"), 0)["value"], "3", "{name}");
    }
}

#[test]
fn an_unreadable_file_is_told_why() {
    let here = Scratch::with("unmarked.lvl", utf16(THREE, u16::to_le_bytes));
    assert_has(text(&here.error("run unmarked.lvl", 2, "syntax")["message"]), "UTF-16");
    here.write("legacy.lvl", b"1 +\n caf\xE9");
    assert_eq!(here.error("run legacy.lvl", 2, "syntax")["line"], 2);
    here.error("run absent.lvl", 2, "io");
    here.error("run . --calculus lambda-vl", 2, "io");
}

#[test]
fn standard_input_is_read_as_the_calculus_named() {
    assert_eq!(Scratch::new().feed("run - --calculus lambda-vl", THREE).ends(0).stdout, "3\n");
}

#[cfg(unix)]
#[test]
fn an_endless_file_is_a_limit() {
    Scratch::new().error("check /dev/zero --calculus lambda-vl", 2, "limit");
}

#[test]
fn a_million_parentheses_are_a_limit_shown_in_brief() {
    let here = Scratch::new();
    for calculus in each(&here.json("list", 0)["calculi"]) {
        let id = text(&calculus["id"]);
        let start = match id {
            "lambda-vl-poly" => "main : Int; main = ",
            "uapl" => "def f() : Bool = ",
            "vl" => "main = ",
            _ => "",
        };
        let ran = here
            .feed(&format!("check - --calculus {id}"), start.to_owned() + &"(".repeat(1_000_000));
        let shown = ran.ends(2).stderr;
        assert!(shown.starts_with("limit") && shown.len() < 1000, "{id}: {shown:.1000}");
    }
}

#[test]
fn ten_thousand_nested_lets_work() {
    let lets = (0..10_000).map(|n| format!("let [x{}] = [x{n}] in\n", n + 1));
    let here =
        Scratch::with("a.lvl", format!("let [x0] = [7] in {} x10000", String::from_iter(lets)));
    let run = here.json("run a.lvl --strategy by-need --fuel 1000000", 0);
    assert_eq!((&run["value"], &run["type"]), (&json!("7"), &json!("Int")));
}

#[test]
fn ten_thousand_lets_that_count_work_by_small_steps() {
    let boxed = format!("let [x] = [0] in {} x", "let [x] = [x + 1] in\n".repeat(10_000));
    let nested = format!("{} 10000 {}", "let x = ".repeat(10_000), "in x ".repeat(10_000));
    let main = format!("main : Int; main = {boxed};");
    for (file, text) in [("a.lvl", boxed), ("a.plvl", main), ("a.sett", nested)] {
        let run = Scratch::with(file, text).json(&format!("run {file} --fuel 1000000"), 0);
        assert_eq!(run["value"], "10000", "{file}");
    }
}
