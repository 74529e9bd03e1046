//! The theorems, and the behaviour that a user of the crate sees.

mod checking;
mod generating;
mod limits;
mod running;

use kit::{Diagnostic, Fuel};
use properties::{Evaluation, Model, Program, RuleSet};
use set_theoretic::SetTheoretic;

properties::test_suite!(SetTheoretic:
    preservation,
    progress,
    soundness,
    generation,
    dichotomy,
    round_trip,
    preservation_anywhere,
    algorithm_sound,
    algorithm_complete,
    minimum_typing,
    embedding,
    big_step,
    compiled,
    adequacy,
    relabel_twice,
    relabel_substitute,
    substitution,
    weakening,
    useless_substitutions,
    relabeling,
    merging,
    embedding_types,
    embedding_steps,
    intersection_types,
    intersection_subtyping,
    projection,
    domain,
    application,
);

const STRATEGIES: [&str; 3] = ["small-step", "big-step", "compiled"];

const ID: &str = "(fun ('a -> 'a) x => x)";

fn parse(set: RuleSet, text: &str) -> Result<Program, Diagnostic> {
    Model::of::<SetTheoretic>().under(set).parse(text)
}

fn check(text: &str) -> Result<String, Diagnostic> {
    Ok(parse(RuleSet::Repaired, text)?.check(None)?.type_)
}

fn run(set: RuleSet, text: &str, strategy: &str) -> Result<String, Diagnostic> {
    parse(set, text)?.run(Some(strategy), &mut Evaluation::new(Fuel::steps(2_000_000)))
}

/// The value of a well-typed program, on which the strategies must agree.
#[track_caller]
fn value(text: &str) -> String {
    check(text).unwrap();
    let [literal, machines @ ..] = STRATEGIES.map(|way| run(RuleSet::Repaired, text, way).unwrap());
    assert_eq!(machines, [literal.as_str(); 2]);
    literal
}
