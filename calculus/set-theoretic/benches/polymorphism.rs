//! Section 5.3 claims that compiled polymorphic code is as fast as its monomorphic twin: the same
//! syntax tree with closed types. This times both, on each machine.

use std::time::{Duration, Instant};

use kit::{Diagnostic, Fuel};
use properties::{Calculus, Evaluation, Model, Program, RuleSet};
use set_theoretic::SetTheoretic;

/// The work in one run, in steps of the literal semantics.
const STEPS: usize = 20_000;

/// The twins take turns, and the quickest run of each counts, so that other load cancels out.
const ROUNDS: usize = 300;

/// The one case in which the paper expects a cost: testing a polymorphic partial application.
fn tested_closure(steps: usize) -> String {
    format!(
        "(fun ((int -> int -> int) -> int) constant =>
  (fun rec loop (int -> int) n =>
    if n is (..0) then n else if constant n is int -> int then loop (n - 1) else 1) {})
(fun ('a -> 'a -> 'a) x => fun ('a -> 'a) y => x)[{{'a := int}}]",
        steps / 5
    )
}

/// The program without its sets of substitutions, and with closed types for its variables.
fn twin(source: &str) -> String {
    let between_sets = source.split("[{").map(|text| text.rsplit("}]").next().unwrap_or(text));
    let text = String::from_iter(between_sets);
    text.replace("'a \\ int", "nil").replace("'a", "int").replace("'b", "bool")
}

fn timed(program: &Program, strategy: &str) -> Result<(Duration, String), Diagnostic> {
    let started = Instant::now();
    let value = program.run(Some(strategy), &mut Evaluation::new(Fuel::steps(u64::MAX)))?;
    Ok((started.elapsed(), value))
}

fn compare(name: &str, source: &str) -> Result<(), Diagnostic> {
    let model = Model::of::<SetTheoretic>();
    let parse = |text: &str| model.under(RuleSet::Repaired).parse(text);
    let twins = [parse(source)?, parse(&twin(source))?];
    twins.iter().try_for_each(|program| program.check(None).map(drop))?;
    for (strategy, rounds) in [("compiled", ROUNDS), ("big-step", ROUNDS / 10)] {
        let (mut polymorphic, mut monomorphic) = (Duration::MAX, Duration::MAX);
        for _ in 0..rounds {
            let (first, second) = (timed(&twins[0], strategy)?, timed(&twins[1], strategy)?);
            assert_eq!(first.1, second.1, "the twins of {name} have different values");
            (polymorphic, monomorphic) = (polymorphic.min(first.0), monomorphic.min(second.0));
        }
        let ratio = polymorphic.div_duration_f64(monomorphic);
        println!("{name:16}{strategy:10}{polymorphic:>12.2?}{monomorphic:>13.2?}{ratio:>7.2}");
    }
    Ok(())
}

fn main() -> Result<(), Diagnostic> {
    println!(
        "{:16}{:10}{:>12}{:>13}{:>7}",
        "workload", "strategy", "polymorphic", "monomorphic", "ratio"
    );
    kit::with_deep_stack(|| {
        for workload in SetTheoretic::workloads() {
            compare(workload.name, &(workload.source)(STEPS))?;
        }
        compare("tested-closure", &tested_closure(STEPS))
    })
}
