//! Mistakes on the command line, help, and completions.

use crate::scratch::{Scratch, THREE, assert_has, text};

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let here = Scratch::with("a.lvl", THREE);
    for (command, meant) in [
        ("test lamda-vl", "lambda-vl"),
        ("report stlc-list -o a.html", "stlc-lists"),
        ("test --property presevation", "preservation"),
        ("run a.lvl --strategy smallstep", "small-step"),
        ("mutants stlc-lists --mutant redex5", "redex-5"),
    ] {
        let error = here.error(command, 2, "usage");
        assert_has(text(&error["message"]), &format!("did you mean `{meant}`?"));
    }
}

#[test]
fn bad_arguments_are_usage_errors_in_json_too() {
    let here = Scratch::with("a.txt", "1");
    for command in [
        "tset",
        "check",
        "check -",
        "check a.txt",
        "test --cases -1",
        "test --jobs 0",
        "test --size 1000000000",
        "test --exhaustive 1000",
        "test --time soon",
        "test --shard 3/2",
        "test --rules printed",
    ] {
        here.error(command, 2, "usage");
        assert_eq!(here.run(command).ends(2).stdout, "");
    }
}

#[test]
fn completions_offer_the_names_in_the_calculi() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Scratch::new().run(&format!("completions {shell}")).ends(0).stdout;
        ["mutants", "lambda-vl", "preservation"].iter().for_each(|name| assert_has(&script, name));
    }
}
