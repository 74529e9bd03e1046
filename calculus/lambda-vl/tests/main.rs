//! The theorems, and the behaviour that a user of the crate sees.

mod derivations;
mod errors;
mod exactness;
mod generating;
mod limits;
mod running;

use kit::{Diagnostic, Fuel};
use lambda_vl::{LambdaVl, Program, Type};
use properties::{Calculus, Choices, Evaluation, Model, RuleSet};

properties::test_suite!(LambdaVl:
    preservation,
    progress,
    reduction,
    linear_substitution,
    versioned_substitution,
    overwriting,
    extraction,
    inversion,
    derivation,
    determinism,
    round_trip,
    by_name_agrees,
    by_need_agrees,
    saturation_agrees,
    context_collapse,
    context_shuffle,
    context_composition,
    context_distribution,
    context_disjoint_collapse,
    plus_associative,
    plus_commutative,
    plus_identity,
    times_associative,
    times_identity,
    left_distributive,
    right_distributive,
    zero_absorbs,
    order_reflexive,
    order_antisymmetric,
    order_transitive,
    zero_least,
    plus_upper_bound,
    plus_monotone,
    times_monotone,
    plus_least,
);

const STRATEGIES: [&str; 4] = ["small-step", "by-name", "by-need", "saturation"];

fn check(text: &str) -> Result<Type, Diagnostic> {
    Ok(LambdaVl::REPAIRED.infer(&text.parse()?)?)
}

/// The value of a program, well typed or not, and the steps that the strategy took.
fn run(text: &str, strategy: &str, fuel: u64) -> Result<(String, u64), Diagnostic> {
    thread_local!(static MODEL: Model = Model::of::<LambdaVl>());
    let program = MODEL.with(|model| model.under(RuleSet::Repaired).parse(text))?;
    let mut evaluation = Evaluation::new(Fuel::steps(fuel));
    Ok((program.run(Some(strategy), &mut evaluation)?, evaluation.fuel.spent()))
}

/// Every well-scoped program of exactly `nodes` nodes.
fn programs(nodes: usize) -> impl Iterator<Item = Program> {
    Choices::exhaust(move |choices| LambdaVl::enumerate(choices, nodes))
}
