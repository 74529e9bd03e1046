//! The theorems, and the behaviour that a user of the crate sees.

mod checking;
mod generating;
mod limits;
mod running;

use kit::{Diagnostic, Fuel};
use properties::{Checked, Evaluation, Model, RuleSet};
use uapl::Uapl;

properties::test_suite!(Uapl:
    operational_correctness,
    locality,
    aspect_order,
    monotonicity,
    stability,
    rule_correctness,
    predefined_correctness,
    strongest_annotation,
    derivation_validity,
    strategies_agree,
    round_trip,
);

/// Definitions that a test can put before its own.
const LIBRARY: &str = "
    def append(x : List Bool, y : List Bool) : List Bool =
      match x with nil => y | cons(h, t, d) => cons(h, append(t, y), d)
    def onto(x : List Bool, acc : List Bool) : List Bool =
      match x with nil => acc | cons(h, t, d) => onto(t, cons(h, acc, d))
    def reverse(x : List Bool) : List Bool = onto(x, nil)
    def tail(x : List Bool) : List Bool = match x with nil => nil | cons(h, t, d) => t
    def even(x : List Bool) : Bool =
      match x with nil => tt | cons(h, t, d) => if even(t) then ff else tt
";

fn parse(text: &str) -> Result<properties::Program, Diagnostic> {
    Model::of::<Uapl>().under(RuleSet::Repaired).parse(text)
}

fn check(text: &str) -> Result<Checked, Diagnostic> {
    parse(text)?.check(None)
}

fn run(text: &str, strategy: &str) -> Result<String, Diagnostic> {
    parse(text)?.run(Some(strategy), &mut Evaluation::new(Fuel::steps(20_000_000)))
}
