//! The theorems, and the behaviour that a user of the crate sees.

mod checking;
mod generating;
mod limits;
mod running;

use kit::{Diagnostic, Fuel};
use mixin::Mm;
use properties::{Evaluation, Model, RuleSet};

properties::test_suite!(Mm:
    preservation,
    progress,
    soundness,
    subject_contraction,
    determinism,
    types_well_formed,
    weakening,
    lift_context,
    evaluation_context,
    graphs_model_contraction,
    lift_keeps_paths,
    lift_commutes,
    lift_commutes_with_sum,
    operators_keep_correctness,
    sum_keeps_correctness,
    redex_graph,
    contractum_graph,
    close_can_reorder,
    close_orders_binding,
    comparison_transitive,
    relax,
    merged_paths,
    internal_merge,
    external_merge,
    internal_substitution,
    shapes,
    shapes_in_context,
    degrees,
    degrees_in_context,
    derivation_validity,
    checker_complete,
    strategies_agree,
    round_trip,
);

const STRATEGIES: [&str; 2] = ["small-step", "machine"];

fn check(text: &str) -> Result<String, Diagnostic> {
    Ok(Mm::REPAIRED.infer(&text.parse()?)?.to_string())
}

/// Evaluates a program without checking it.
fn run(text: &str, strategy: &str, steps: u64) -> Result<String, Diagnostic> {
    let program = Model::of::<Mm>().under(RuleSet::Repaired).parse(text)?;
    program.run(Some(strategy), &mut Evaluation::new(Fuel::steps(steps)))
}

/// The value that both strategies give a well-typed program.
fn value(text: &str) -> String {
    check(text).unwrap();
    let [literal, machine] = STRATEGIES.map(|strategy| run(text, strategy, 1 << 20).unwrap());
    assert_eq!(literal, machine);
    literal
}
