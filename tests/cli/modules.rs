//! Programs of several files, and `compile`.

use serde_json::json;

use crate::scratch::{Scratch, assert_has, text};

/// A VL project, in a folder that is not the current one. Only the older version has `old`.
fn project() -> Scratch {
    let here = Scratch::with("app/Main.hs", "import M\nmain = old + shared\n");
    here.write("app/M/1.0.0/M.hs", "module M where\nold = 1\nshared = 10\n");
    here.write("app/M/2.0.0/M.hs", "module M where\nshared = 20\n");
    here
}

#[test]
fn modules_are_found_beside_the_entry_file() {
    assert_eq!(project().json("run app/Main.hs", 0)["value"], "11");
}

#[test]
fn an_error_in_a_module_is_placed_in_its_file() {
    let here = project();
    here.write("app/M/2.0.0/M.hs", "module M where\nshared = )\n");
    let error = here.error("check app/Main.hs", 2, "syntax");
    assert_eq!(here.path(text(&error["file"])), here.path("app/M/2.0.0/M.hs"));
    assert_eq!(error["line"], 2);
    here.write("lost/Main.hs", "import M\nmain = 1\n");
    here.error("check lost/Main.hs", 2, "io");
}

#[test]
fn compile_writes_what_it_would_print() {
    let here = project();
    let printed = here.json("compile app/Main.hs", 0);
    assert_eq!(printed["versions"], json!({"M": ["1.0.0"]}));
    here.run("compile app/Main.hs -o Plain.hs").ends(0);
    assert_eq!(here.read("Plain.hs"), printed["code"]);
    assert_has(&here.run("compile app/Main.hs --emit smtlib").ends(0).stdout, "(check-sat)");
    here.error("compile app/Main.hs --emit llvm", 2, "usage");
}

#[test]
fn compile_overwrites_no_source_and_nothing_when_it_fails() {
    let here = project();
    here.error("compile app/Main.hs -o app/Main.hs", 2, "usage");
    here.error("compile app/Main.hs -o app/M/2.0.0/M.hs", 2, "usage");
    here.write("Plain.hs", "the old output");
    here.write("app/Main.hs", "main = 1 1\n");
    here.error("compile app/Main.hs -o Plain.hs", 1, "type");
    assert_eq!(here.read("Plain.hs"), "the old output");
}
