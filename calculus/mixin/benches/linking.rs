//! How the cost of checking and closing a sum grows with the number of mixins in it, and how the
//! machine compares with the literal semantics on such a sum.

use std::time::{Duration, Instant};

use kit::{Diagnostic, Fuel};
use mixin::Mm;
use properties::{Evaluation, Model, RuleSet};

/// The quickest of these counts, so that other load cancels out.
const ROUNDS: usize = 30;

/// The steps that the `chain` workload takes for each mixin, which has ten definitions.
const STEPS_PER_MIXIN: usize = 21;

/// The time to check a sum of this many mixins, and the time to close it.
fn timed(mixins: usize, strategy: &str, rounds: usize) -> Result<[Duration; 2], Diagnostic> {
    let model = Model::of::<Mm>();
    let source = (model.workloads[0].source)(mixins * STEPS_PER_MIXIN);
    let mut best = [Duration::MAX; 2];
    for _ in 0..rounds {
        // Parsed each time, since a term remembers the types of its structures.
        let program = model.under(RuleSet::Repaired).parse(&source)?;
        let started = Instant::now();
        program.check(None)?;
        let checked = started.elapsed();
        let value = program.run(Some(strategy), &mut Evaluation::new(Fuel::steps(u64::MAX)))?;
        best = [best[0].min(checked), best[1].min(started.elapsed() - checked)];
        assert_eq!(value, (10 * mixins).to_string());
    }
    Ok(best)
}

fn main() -> Result<(), Diagnostic> {
    kit::with_deep_stack(|| {
        println!("{:>7}{:>12}{:>12}{:>18}", "mixins", "check", "close", "both ÷ row above");
        let mut above: Option<Duration> = None;
        for mixins in [100, 1_000, 10_000] {
            let [check, close] = timed(mixins, "machine", ROUNDS)?;
            let ratio =
                above.map(|above| format!("{:.1}", (check + close).div_duration_f64(above)));
            println!("{mixins:>7}{check:>12.2?}{close:>12.2?}{:>18}", ratio.unwrap_or_default());
            above = Some(check + close);
        }
        let mixins = 100_000 / STEPS_PER_MIXIN;
        let [_, literal] = timed(mixins, "small-step", 1)?;
        let [_, machine] = timed(mixins, "machine", ROUNDS)?;
        let ratio = literal.div_duration_f64(machine);
        println!(
            "100,000 steps: small-step {literal:.2?}, machine {machine:.2?}, ratio {ratio:.0}"
        );
        Ok(())
    })
}
