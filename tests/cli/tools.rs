//! The command's output in the programs that it is meant for. `cargo test -- --ignored` runs these.

use crate::report::{MARKUP, save_marked_up_reports};
use crate::scratch::{Ran, Scratch, assert_has, each, text, untimed};

/// The document that Chromium makes of a page. It leaves a picture of it in `page.png`.
fn browse(here: &Scratch, page: &str) -> String {
    let is_root = Ran::of(here.program("id").arg("-u")).stdout.trim() == "0";
    let profile = Scratch::new();
    let mut chromium = here.program("chromium");
    chromium.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.arg("--disable-sync").arg(format!("--user-data-dir={}", profile.path("").display()));
    chromium.args(is_root.then_some("--no-sandbox"));
    chromium.args(["--enable-logging=stderr", "--dump-dom", "--screenshot=page.png"]);
    let ran = Ran::of(chromium.arg(format!("file://{}", here.path(page).display()))).ends(0);
    // Anything that the page tried to run or fetch would be refused there, by its own policy.
    assert!(!ran.stderr.contains(":CONSOLE"), "{}", ran.stderr);
    assert!(here.path("page.png").is_file());
    ran.stdout
}

#[test]
#[ignore = "needs chromium"]
fn a_browser_reads_the_report_as_it_was_written() {
    let here = Scratch::new();
    here.run("report stlc-lists lambda-vl --cases 100 --hunt-time 200ms -o page.html").ends(0);
    let (written, read) = (here.read("page.html"), browse(&here, "page.html"));
    // A browser mends bad nesting by moving and adding elements.
    let tags = |page: &str| {
        let tags = page.split('<').skip(2).filter_map(|tag| tag.split([' ', '>']).next());
        Vec::from_iter(tags.map(str::to_owned))
    };
    assert_eq!(tags(&written), tags(&read));
}

#[test]
#[ignore = "needs chromium"]
fn a_browser_shows_markup_in_a_report_as_text() {
    let here = Scratch::new();
    save_marked_up_reports(&here);
    here.run("report test.json mutants.json errata.json -o page.html").ends(0);
    let read = browse(&here, "page.html");
    assert_has(&read, &MARKUP.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
    assert!(!read.contains("<b id=\"leak\""));
}

#[test]
#[ignore = "needs pdflatex and mathpartir"]
fn the_derivations_and_traces_of_every_calculus_compile() {
    let here = Scratch::new();
    for calculus in each(&here.json("list", 0)["calculi"]) {
        let id = text(&calculus["id"]);
        // A well-typed program may diverge.
        let generate = |seed| here.run(&format!("gen {id} --size 20 --seed {seed}")).ends(0).stdout;
        let ends = |program: &String| {
            here.feed(&format!("run - --calculus {id} --fuel 1000"), program).status == Some(0)
        };
        let program = (1..20).map(generate).find(ends).expect("some program has a value");
        for command in ["check --derivation", "run --trace"] {
            let document = here.feed(&format!("{command} - --calculus {id} --latex"), &program);
            let document = document.ends(0).stdout;
            assert!(!document.contains("[U+"), "a symbol has no LaTeX:\n{document}");
            here.write("a.tex", document);
            Ran::of(here.program("pdflatex").args(["-halt-on-error", "a.tex"])).ends(0);
        }
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn shards_run_by_gnu_parallel_merge_into_what_one_run_gives() {
    let (here, search) = (Scratch::new(), "test lambda-vl --rules published --seed 7 --cases 200");
    let job = format!("metacheck {search} --jobs 1 --shard {{}}/4 --json > {{}}.json");
    let mut parallel = here.program("parallel");
    Ran::of(parallel.env("PARALLEL_HOME", here.path("")).args([&job, ":::", "1", "2", "3", "4"]));
    let merged = here.json("merge 1.json 2.json 3.json 4.json", 1);
    assert_eq!(untimed(merged), untimed(here.json(search, 1)));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_graphs() {
    let here = Scratch::with("a.mix", "mixin { import X as x' : Int; export Y' as y : Int = x'; }");
    here.write("a.uapl", "def f(x' : List Bool) : List Bool = x' run f([tt, ff])");
    for (command, label) in [("check a.mix", "Y&#39;"), ("run a.uapl", "tt")] {
        here.write("a.dot", here.run(&format!("{command} --graph")).ends(0).stdout);
        assert_has(&Ran::of(here.program("dot").args(["-Tsvg", "a.dot"])).ends(0).stdout, label);
    }
}
