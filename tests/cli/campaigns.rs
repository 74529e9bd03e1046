//! `--shard` and `merge`.

use crate::scratch::{Scratch, assert_has, text, untimed};

const RANDOM: &str = "test stlc-lists --mutant redex-5 --seed 1 --cases 600";

/// A folder with the reports `1.json` to `3.json`.
fn shards(search: &str) -> Scratch {
    let here = Scratch::new();
    for part in 1..=3 {
        let report = here.run(&format!("{search} --shard {part}/3 --json")).stdout;
        here.write(&format!("{part}.json"), report);
    }
    here
}

#[test]
fn shards_merge_into_what_one_run_gives() {
    for (search, status) in [(RANDOM, 1), ("test stlc-debruijn --exhaustive 5", 0)] {
        let here = shards(search);
        let merged = here.json("merge 3.json 1.json 2.json", status);
        assert_eq!(untimed(merged), untimed(here.json(search, status)));
        assert_eq!(here.run("merge 1.json 2.json 3.json").stdout, here.run(search).stdout);
    }
}

#[test]
fn merge_refuses_all_but_the_parts_of_one_search() {
    let here = shards("test stlc-lists --seed 1 --cases 100");
    let other = here.run("test stlc-lists --seed 2 --cases 100 --shard 3/3 --json").stdout;
    here.write("other.json", other);
    here.write("cut.json", &here.read("3.json")[..100]);
    here.write("list.json", here.run("list --json").stdout);
    for (third, kind, cause) in [
        ("", "usage", "3/3 is missing"),
        ("2.json", "usage", "2/3 is given twice"),
        ("other.json", "usage", "differ in their seed"),
        ("cut.json", "syntax", "cut short"),
        ("list.json", "usage", "not a report"),
        ("absent.json", "io", "absent.json"),
    ] {
        let error = here.error(&format!("merge 1.json 2.json {third}"), 2, kind);
        assert_has(text(&error["message"]), cause);
    }
}
