//! The theorems, and the behaviour that a user of the crate sees.

mod checking;
mod exactness;
mod generating;
mod limits;
mod running;

use kit::{Diagnostic, Fuel};
use lambda_vl_poly::LambdaVlPoly;
use properties::{Evaluation, Model, RuleSet};

properties::test_suite!(LambdaVlPoly:
    preservation,
    progress,
    open_preservation,
    linear_substitution,
    versioned_substitution,
    pattern_progress,
    linear_pattern,
    versioned_pattern,
    inversion,
    overwriting,
    instantiation,
    unification,
    checker_unification,
    derivation,
    extends_lambda_vl,
    round_trip,
    by_name_agrees,
    by_need_agrees,
    context_collapse,
    context_shuffle,
    context_distribution,
    context_disjoint_collapse,
);

const STRATEGIES: [&str; 3] = ["small-step", "by-name", "by-need"];

fn check(text: &str) -> Result<(), Diagnostic> {
    LambdaVlPoly::REPAIRED.signature(&text.parse()?)?;
    Ok(())
}

fn has_type(text: &str, scheme: &str) -> Result<(), Diagnostic> {
    Ok(LambdaVlPoly::REPAIRED.has_type(&text.parse()?, &scheme.parse()?)?)
}

fn run(rules: RuleSet, text: &str, strategy: &str) -> Result<String, Diagnostic> {
    let program = Model::of::<LambdaVlPoly>().under(rules).parse(text)?;
    program.run(Some(strategy), &mut Evaluation::new(Fuel::steps(1_000_000)))
}
