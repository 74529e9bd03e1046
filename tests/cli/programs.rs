//! The commands that take one program, and `verify`.

use serde_json::json;

use crate::scratch::{Ran, Scratch, THREE, assert_has, each, repository, text};

#[test]
fn check_infers_a_type_or_decides_one() {
    let here = Scratch::with("a.lvl", THREE);
    assert_eq!(here.json("check a.lvl", 0)["type"], "Int");
    assert_eq!(here.run("check a.lvl --type Int").ends(0).stdout, "Int\n");
    here.error("check a.lvl --type 'Int -> Int'", 1, "type");
    assert_eq!(here.error("check a.lvl --type 'Int ->'", 2, "syntax")["file"], "--type");
}

#[test]
fn a_type_error_shows_its_line_and_names_its_rule() {
    let here = Scratch::with("a.lvl", "let [y] = {l1 = 1} in\n[y].l2\n");
    let error = here.error("check a.lvl", 1, "type");
    assert_eq!((&error["line"], &error["column"]), (&json!(2), &json!(2)));
    let ran = here.run("check a.lvl").ends(1);
    assert_eq!(ran.stdout, "");
    for part in ["a.lvl:2:2", "2 | [y].l2", text(&error["rule"])] {
        assert_has(&ran.stderr, part);
    }
}

#[test]
fn a_derivation_is_a_tree() {
    let here = Scratch::with("a.lvl", "1 + 2");
    let root = &here.json("check a.lvl --derivation", 0)["derivation"];
    assert_eq!((text(&root["rule"]), each(&root["premises"]).len()), ("ADD", 2));
    assert_has(&here.run("check a.lvl --derivation").stdout, "\n└─ INT  ∅ ⊢ 2 : Int\n");
}

#[test]
fn run_gives_the_value_and_marks_each_redex() {
    let here = Scratch::with("a.lvl", THREE);
    let run = here.json("run a.lvl --trace", 0);
    assert_eq!((&run["value"], &run["steps"]), (&json!("3"), &json!(5)));
    let rules = Vec::from_iter(each(&run["trace"]).iter().map(|step| text(&step["rule"])));
    assert_eq!(rules, ["E-CLET", "E-EX1", "E-VERI", "E-ABS", "E-ADD"]);
    here.write("b.lvl", "1 + (2 + 3)");
    assert_has(&here.run("run b.lvl --trace").stdout, "«2 + 3»");
}

#[test]
fn a_run_that_runs_out_of_fuel_keeps_its_trace() {
    let run = Scratch::with("a.lvl", THREE).json("run a.lvl --fuel 2 --trace", 2);
    assert_eq!((text(&run["error"]["kind"]), each(&run["trace"]).len()), ("limit", 2));
}

#[test]
fn a_trace_that_ends_at_a_limit_is_cut() {
    let here = Scratch::with("a.lvl", format!("0{} + {}", " + 1".repeat(120), i64::MAX));
    let run = here.json("run a.lvl --trace", 2);
    assert_eq!((run["steps"].as_u64(), each(&run["trace"]).len()), (Some(120), 100));
}

#[test]
fn only_an_unchecked_run_gets_stuck() {
    let here = Scratch::with("a.lvl", "1 2");
    here.error("run a.lvl", 1, "type");
    here.error("run a.lvl --unchecked", 1, "stuck");
}

#[test]
fn bench_times_every_strategy() {
    let here = Scratch::with("a.lvl", THREE);
    let bench = here.json("bench a.lvl --time 0", 0);
    let listed = &here.json("list lambda-vl", 0)["calculi"][0]["strategies"];
    assert_eq!(each(&bench["strategies"]).len(), each(listed).len());
    assert!(each(&bench["strategies"]).iter().all(|timing| timing["value"] == "3"));
    here.error("bench a.lvl --fuel 0", 2, "limit");
}

#[test]
fn replay_names_what_is_violated() {
    let here = Scratch::with("a.stlc", "tl (cons 0 nil)");
    assert_eq!(here.json("replay a.stlc", 0)["violated"], json!([]));
    assert_eq!(here.json("replay a.stlc --mutant redex-5", 1)["violated"], json!(["preservation"]));
    here.error("replay a.stlc --fuel 0", 2, "limit");
    here.write("b.stlc", "0 0");
    here.error("replay b.stlc", 1, "type");
}

#[test]
fn a_calculus_says_what_it_cannot_do() {
    let here = Scratch::with("a.lvl", THREE);
    for command in ["compile a.lvl -o a.hs", "check a.lvl --graph", "run a.lvl --graph"] {
        here.error(command, 2, "usage");
    }
    assert_eq!(here.list("."), ["a.lvl"]);
}

#[test]
fn every_calculus_checks_runs_and_replays_what_it_generates() {
    let here = Scratch::new();
    for calculus in each(&here.json("list", 0)["calculi"]) {
        let (id, extension) = (text(&calculus["id"]), text(&calculus["extensions"][0]));
        let programs = here.run(&format!("gen {id} --count 3 --size 8 --seed 1 --json")).objects();
        assert_eq!(programs.len(), 3);
        let mut values = 0;
        for program in programs {
            here.write(&format!("a.{extension}"), text(&program["source"]));
            assert_eq!(here.json(&format!("check a.{extension}"), 0)["type"], program["type"]);
            let run = here.run(&format!("run a.{extension} --fuel 10000 --json")).json();
            // A well-typed program may diverge.
            if run["error"]["kind"] != "limit" {
                assert!(run["value"].is_string() && run["steps"].is_u64(), "{run}");
                here.json(&format!("replay a.{extension} --fuel 10000"), 0);
                values += 1;
            }
        }
        assert!(values >= 2, "{values} programs of {id} have a value");
    }
}

#[test]
fn the_examples_meet_their_expectations() {
    let here = Scratch::new();
    let verified =
        Ran::of(here.command("verify --json").arg(repository("examples"))).ends(0).json();
    assert!(verified["passed"].as_u64() > Some(50), "{verified}");
}

#[test]
fn verify_counts_files_and_says_what_happened_instead() {
    let here = Scratch::with("suite/deep/good.lvl", "-- expect: value 1\n1");
    here.write("suite/bad.lvl", "\n-- expect: value 2\n1");
    here.write("suite/plain.lvl", "1");
    let tally = here.json("verify suite", 1);
    assert_eq!([&tally["passed"], &tally["failed"], &tally["skipped"]], [1, 1, 1]);
    assert_eq!(tally["failures"][0]["line"], 2);
    assert_has(text(&tally["failures"][0]["message"]), "its value is 1");
}

#[test]
fn verifying_nothing_is_no_pass() {
    let here = Scratch::with("plain.lvl", "1");
    here.error("verify .", 2, "usage");
    here.error("verify missing.lvl", 2, "io");
    here.write("misspelt.lvl", "-- expect: valeu 1\n1");
    here.error("verify misspelt.lvl", 2, "syntax");
}
