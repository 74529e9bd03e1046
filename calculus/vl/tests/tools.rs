//! The stages that `compile` shows, and what other programs make of them.

use std::fs;
use std::process::Command;

use kit::Fuel;
use properties::{Calculus, Choices, Context, Rules};
use vl::{Project, Vl};

use crate::{check, with_modules};

fn stage(text: &str, stage: &str) -> String {
    Vl::default().compile(&text.parse().unwrap(), Some(stage)).unwrap().text
}

fn generated() -> impl Iterator<Item = Project> {
    (0..).filter_map(|seed| Vl::generate(&mut Choices::random(seed, 80), Context::Closed))
}

/// What a tool prints when it is run on a file of this name and text.
fn output_of(tool: &str, arguments: &[&str], name: &str, text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    let output = Command::new(tool).args(arguments).arg(name).current_dir(folder.path()).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
    assert!(output.status.success(), "{}\n{text}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

#[test]
fn the_stages_are_in_the_notation_of_the_thesis() {
    let text = with_modules("main = g 1 + h 1");
    assert!(stage(&text, "vlmini").contains("g = [λ[x]. (+) [x] [1]]"));
    assert!(stage(&text, "constraints").contains("⪯ ⟨B ↦ 1.0.0⟩"));
    assert!(stage(&text, "smtlib").ends_with("(check-sat)\n"));
}

#[test]
#[ignore = "needs ghc"]
fn haskell_agrees() {
    let awkward = [
        "main = []",
        "data = 1\ndo type' = type' - data\nmain = let print = do in (print 0, [-3], (0 - 7) / 2)",
        "loop x = loop x\né = True || loop 0 == loop 1\nmain = (é, (-) 1 2, 2 * -3)",
    ];
    let written = awkward
        .map(String::from)
        .into_iter()
        .chain([with_modules("main = let b = a in (unversion g b, unversion h b)")]);
    let written = written.map(|text| check(&text).unwrap());
    let typings =
        written.chain(generated().filter_map(|project| Vl::default().check(&project).ok()));
    let runs =
        typings.filter_map(|it| Some((it.run(Fuel::steps(10_000)).ok()?, it.haskell().unwrap())));
    for (value, haskell) in runs.take(60) {
        assert_eq!(output_of("ghc", &["-e", "main"], "Main.hs", &haskell), value, "{haskell}");
    }
}

#[test]
#[ignore = "needs z3"]
fn z3_agrees_on_which_constraints_have_a_solution() {
    let published = Vl::new(Rules::PUBLISHED);
    let (mut script, mut expected) = (String::new(), Vec::new());
    for project in generated().take(300) {
        let Ok(constraints) = published.compile(&project, Some("smtlib")) else { continue };
        script.extend([&constraints.text, "(reset)\n"]);
        expected.push(if published.check(&project).is_ok() { "sat" } else { "unsat" });
    }
    assert!(expected.contains(&"sat") && expected.contains(&"unsat"));
    assert_eq!(Vec::from_iter(output_of("z3", &[], "all.smt2", &script).lines()), expected);
}
