//! Times each strategy of each calculus on each of its workloads.

#[path = "../src/calculi.rs"]
mod calculi;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use kit::Fuel;
use properties::{Evaluation, Model, RuleSet, Workload};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Small enough for the literal semantics to be sampled. The `scaling` benchmark goes further.
const STEPS: [usize; 2] = [100, 1000];

fn compare(criterion: &mut Criterion, model: &Model, workload: &Workload) {
    let mut group = criterion.benchmark_group(format!("{}/{}", model.about.id, workload.name));
    for steps in STEPS {
        let program = model.under(RuleSet::Repaired).parse(&(workload.source)(steps));
        let program = program.expect("a workload is a program");
        group.throughput(Throughput::Elements(steps as u64));
        for strategy in &model.strategies {
            let run = || program.run(Some(strategy.name), &mut Evaluation::new(Fuel::standard()));
            match run() {
                Ok(_) => {
                    _ = group
                        .bench_function(BenchmarkId::new(strategy.name, steps), |b| b.iter(run))
                }
                Err(error) => println!("{} gives up at {steps} steps: {error}", strategy.name),
            }
        }
    }
    group.finish();
}

fn main() {
    kit::with_deep_stack(|| {
        let mut criterion = Criterion::default()
            .sample_size(20)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1))
            .configure_from_args();
        for model in calculi::models() {
            model.workloads.iter().for_each(|workload| compare(&mut criterion, &model, workload));
        }
        criterion.final_summary();
    });
}
