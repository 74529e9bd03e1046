//! Files that earlier releases wrote must keep opening. Add fixtures; never change one.

use std::fs;

use crate::scratch::{Scratch, assert_has, each, repository, text};

fn format_1() -> Scratch {
    let here = Scratch::new();
    for file in fs::read_dir(repository("tests/fixtures/format-1")).unwrap().map(Result::unwrap) {
        here.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    here
}

#[test]
fn shards_of_format_1_merge() {
    let merged = format_1().json("merge shard-1.json shard-2.json", 1);
    let row = &merged["results"][0];
    assert_eq!((row["cases"].as_u64(), text(&row["status"])), (Some(200), "refuted"));
    assert_eq!(text(&row["counterexample"]["source"]).trim(), "tl (cons 0 nil)");
}

#[test]
fn reports_of_format_1_make_a_page() {
    let command = "report shard-1.json shard-2.json exhaustive.json mutants.json errata.json -o -";
    let page = format_1().run(command).ends(0).stdout;
    for part in ["1 refuted", "up to 3 nodes", "redex-5", "Theorem 4.7.6"] {
        assert_has(&page, part);
    }
}

#[test]
fn saved_counterexamples_of_format_1_verify() {
    assert_eq!(format_1().json("verify .", 0)["passed"], 3);
}

#[test]
fn a_new_field_is_ignored_and_a_later_format_refused() {
    let here = format_1();
    let saved = here.read("exhaustive.json");
    here.write("wider.json", saved.replacen('{', "{\"new\":0,", 1));
    assert!(!each(&here.json("merge wider.json", 0)["results"]).is_empty());
    here.write("later.json", saved.replace("\"format\":1", "\"format\":2"));
    assert_has(text(&here.error("merge later.json", 2, "usage")["message"]), "format 2");
}
