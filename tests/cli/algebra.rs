//! `subtype` and `prove`.

use serde_json::json;

use crate::scratch::{Scratch, each};

#[test]
fn subtype_gives_a_witness_for_a_no() {
    let here = Scratch::new();
    assert_eq!(here.json("subtype -3 '(..0)'", 0)["holds"], true);
    let answer = here.json("subtype '(0..3)' '(0..1) | 3'", 1);
    assert_eq!((&answer["holds"], &answer["witness"]), (&json!(false), &json!("2")));
    assert_eq!(here.error("subtype int 'int |'", 2, "syntax")["file"], "T");
}

#[test]
fn a_batch_is_answered_up_to_its_first_bad_line() {
    let here = Scratch::with("queries", "1 <= int\n\n-- a comment\nint <= 1\n");
    assert_eq!(here.json("subtype --batch queries", 0)["results"], json!([true, false]));
    let answer = here.feed("subtype --batch - --json", "1 <= int\nint <=\n").ends(2).json();
    assert_eq!((&answer["results"], &answer["error"]["line"]), (&json!([true]), &json!(2)));
}

#[test]
fn prove_gives_a_proof_or_a_countermodel() {
    let here = Scratch::new();
    let proved = here.json("prove '(p + q) * r = r * q + r * p'", 0);
    assert!(proved["holds"] == true && !each(&proved["proof"]).is_empty(), "{proved}");
    let refuted = here.json("prove 'p <= p * q'", 1);
    assert_eq!((&refuted["holds"], &refuted["countermodel"]["q"]), (&json!(false), &json!("bot")));
    here.error("prove 'p + q'", 2, "syntax");
}
