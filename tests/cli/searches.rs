//! `test`, `mutants` and `errata`.

use serde_json::{Value, json};

use crate::scratch::{Scratch, assert_has, each, text, untimed};

const FAULTY: &str = "test stlc-lists --mutant redex-5 --property preservation --seed 1";

fn arguments_to_reproduce(found: &Value) -> &str {
    text(&found["reproduce"]).strip_prefix("metacheck ").unwrap()
}

#[test]
fn every_calculus_is_tested_by_default() {
    let here = Scratch::new();
    let (report, list) = (here.json("test --cases 3 --seed 1", 0), here.json("list", 0));
    let listed = each(&list["calculi"]).iter().flat_map(|calculus| {
        each(&calculus["properties"]).iter().map(|property| (&calculus["id"], property))
    });
    let rows = each(&report["results"]);
    assert!(rows.iter().map(|row| (&row["calculus"], &row["property"])).eq(listed));
    assert!(rows.iter().all(|row| row["status"] == "held" && row["cases"].as_u64() > Some(0)));
    for field in ["discarded", "mean_size", "mean_steps", "seconds"] {
        assert!(rows[0][field].is_number(), "{field}");
    }
    assert!(report["coverage"]["lambda-vl"]["APP"].as_u64() > Some(0));
}

#[test]
fn a_seed_is_chosen_and_shown() {
    let here = Scratch::new();
    let first = here.json("test stlc-lists --cases 20", 0);
    assert!(first["seed"].as_u64() < Some(1 << 32));
    let again = here.json(&format!("test stlc-lists --cases 20 --seed {}", first["seed"]), 0);
    assert_eq!(untimed(first), untimed(again));
}

#[test]
fn the_number_of_jobs_changes_nothing() {
    let report = |jobs| untimed(Scratch::new().json(&format!("{FAULTY} --jobs {jobs}"), 1));
    assert_eq!(report(1), report(3));
}

#[test]
fn a_counterexample_replays_and_is_found_again_by_its_command() {
    let here = Scratch::new();
    let found = here.json(FAULTY, 1)["results"][0]["counterexample"].take();
    here.write("found.stlc", text(&found["source"]));
    let replay = here.json("replay found.stlc --mutant redex-5", 1);
    assert!(each(&replay["violated"]).contains(&json!("preservation")));
    let again = here.json(arguments_to_reproduce(&found), 1);
    assert_eq!(again["results"][0]["counterexample"], found);
    assert_has(&here.run(FAULTY).stdout, text(&found["reproduce"]));
}

#[test]
fn no_cases_are_no_pass() {
    for budget in ["--cases 0", "--time 0s"] {
        let report = Scratch::new().json(&format!("test stlc-lists {budget}"), 2);
        assert_eq!(report["results"][0]["status"], "inconclusive");
    }
}

#[test]
fn stats_warn_of_a_rule_never_reached() {
    let shown = Scratch::new().run("test stlc-lists --exhaustive 3 --stats").ends(0).stdout;
    for part in ["program of up to 3 nodes", "rules used", "█", "never reached: E-"] {
        assert_has(&shown, part);
    }
}

#[test]
fn a_saved_counterexample_verifies_and_overwrites_nothing() {
    let name = "stlc-lists-redex-5-preservation";
    let here = Scratch::with(&format!("kept/{name}.stlc"), "-- the user's own");
    for _ in 0..2 {
        here.run(&format!("{FAULTY} --save kept")).ends(1);
    }
    assert_eq!(here.list("kept"), [format!("{name}-2.stlc"), format!("{name}.stlc")]);
    assert_eq!(here.read(&format!("kept/{name}.stlc")), "-- the user's own");
    assert_eq!(here.json("verify kept", 0)["passed"], 1);
}

#[test]
fn a_folder_that_cannot_be_made_fails_before_the_search() {
    let report = Scratch::with("file", "").json(&format!("{FAULTY} --save file/kept"), 2);
    assert_eq!((text(&report["error"]["kind"]), report.get("results")), ("io", None));
}

#[test]
fn mutants_are_killed_or_said_to_survive() {
    let here = Scratch::new();
    let hunts = here.json("mutants stlc-debruijn --seed 1 --time 1h", 0);
    assert_eq!(each(&hunts["mutants"]).len(), 10);
    let found = &hunts["mutants"][2]["counterexample"];
    assert_eq!(&here.json(arguments_to_reproduce(found), 0)["mutants"][0]["counterexample"], found);
    let hurried = here.json("mutants stlc-debruijn --time 0s", 1);
    assert_eq!(hurried["mutants"][0]["killed"], false);
}

#[test]
fn errata_are_found_afresh_and_can_be_kept() {
    let here = Scratch::new();
    let hunts = here.json("errata lambda-vl --seed 1 --time 1h --save kept", 0);
    let erratum = &hunts["errata"][0];
    assert!(erratum["found"] == true && erratum["repair"].is_string(), "{erratum}");
    let again = here.json(arguments_to_reproduce(&erratum["counterexample"]), 0);
    assert_eq!(again["errata"][0]["counterexample"], erratum["counterexample"]);
    assert_eq!(here.json("verify kept", 0)["passed"], each(&hunts["saved"]).len());
    assert_eq!(here.json("errata lambda-vl --time 0s", 1)["errata"][0]["found"], false);
}
