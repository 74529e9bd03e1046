//! The theorems, and the behaviour that a user of the crate sees.

#[path = "../benches/chains/project.rs"]
mod chains;
mod files;
mod generating;
mod language;
mod limits;
mod tools;
mod versions;

use kit::{Diagnostic, Fuel};
use properties::{Calculus, Rules};
use vl::{Typing, Vl};

properties::test_suite!(Vl:
    no_missing_definition,
    single_choice,
    completeness,
    conservativity,
    inference_soundness,
    vlmini_soundness,
    linearity,
    unification,
    newest,
    sharing_is_exact,
    strategies_agree,
    round_trip,
);

/// The modules of figure 6.2.
const MODULES: &str = "
-- file: A/1.0.0/A.hs
import B
a = f x
-- file: A/2.0.0/A.hs
import B
a = f (f x)
-- file: B/1.0.0/B.hs
x = 1
f x = x * 1
g x = x + 1
-- file: B/2.0.0/B.hs
x = 2
f x = x * 2
h x = x + 2
";

/// A project whose entry file imports the modules of figure 6.2.
fn with_modules(entry: &str) -> String {
    format!("import A\nimport B\n{entry}{MODULES}")
}

fn check(text: &str) -> Result<Typing, Diagnostic> {
    Ok(Vl::default().check(&text.parse()?)?)
}

fn check_published(text: &str) -> Result<Typing, Diagnostic> {
    Ok(Vl::new(Rules::PUBLISHED).check(&text.parse()?)?)
}

fn run(text: &str) -> Result<String, Diagnostic> {
    check(text)?.run(Fuel::steps(20_000_000))
}

/// The pieces of `text` that an error points at.
fn marked<'a>(error: &Diagnostic, text: &'a str) -> Vec<&'a str> {
    error.labels().iter().map(|label| &text[label.span.range().unwrap()]).collect()
}
