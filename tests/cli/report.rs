//! `report`.

use serde_json::Value;

use crate::scratch::{Scratch, assert_has};

/// Markup that would end each element and attribute that it was put in unescaped.
pub(crate) const MARKUP: &str = "\"'></pre></style><b id=leak>&amp;";

/// Saves reports of every kind, in which all free text is [`MARKUP`].
pub(crate) fn save_marked_up_reports(here: &Scratch) {
    fn mark_up(json: &mut Value) {
        match json {
            Value::String(text) => text.push_str(MARKUP),
            Value::Array(items) => items.iter_mut().for_each(mark_up),
            Value::Object(fields) => {
                let free = fields
                    .iter_mut()
                    .filter(|(key, _)| !["status", "rules"].contains(&key.as_str()));
                free.for_each(|(_, value)| mark_up(value));
            }
            _ => {}
        }
    }
    for (name, search, status) in [
        ("test", "test stlc-lists --mutant redex-5 --cases 200", 1),
        ("mutants", "mutants stlc-lists --mutant redex-5", 0),
        ("errata", "errata lambda-vl", 0),
    ] {
        let mut json = here.json(&format!("{search} --seed 1"), status);
        mark_up(&mut json);
        here.write(&format!("{name}.json"), json.to_string());
    }
}

#[test]
fn a_run_gives_a_page_of_claims_charts_and_faults() {
    let here = Scratch::new();
    here.run("report stlc-lists --cases 100 --seed 1 --hunt-time 1h -o page.html").ends(0);
    let page = here.read("page.html");
    for part in ["4 held", "9 of 9", "E-BETA", "nodes in a case", "redex-5", "<mark>"] {
        assert_has(&page, part);
    }
    assert_eq!(here.list("."), ["page.html"]);
}

#[test]
fn an_erratum_is_stepped_through_to_where_its_type_is_lost() {
    let here = Scratch::new();
    let page = here.feed("report - -o -", here.run("errata lambda-vl --seed 1 --json").stdout);
    let page = page.ends(0).stdout;
    ["Repair", "Step by step", "E-CLET", "Ill typed"]
        .iter()
        .for_each(|part| assert_has(&page, part));
}

#[test]
fn text_stays_text() {
    let here = Scratch::new();
    save_marked_up_reports(&here);
    let page = here.run("report test.json mutants.json errata.json -o -").ends(0).stdout;
    assert_has(&page, "&lt;b id=leak&gt;&amp;amp;");
    assert!(!page.contains("<b id=leak"));
}

#[test]
fn a_report_that_fails_leaves_files_as_they_were() {
    let here = Scratch::with("page.html", "the old page");
    here.write("saved.json", "{");
    here.error("report saved.json -o page.html", 2, "syntax");
    here.error("report saved.json -o saved.json", 2, "usage");
    here.error("report saved.json --cases 5 -o page.html", 2, "usage");
    here.error("report -o absent/page.html", 2, "io");
    assert_eq!([here.read("page.html"), here.read("saved.json")], ["the old page", "{"]);
}
