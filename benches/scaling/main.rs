//! How time and memory grow: with the work of each strategy, and with the length of a campaign.
//!
//! `cargo bench --bench scaling -- [CALCULUS…] [memory] [--write]`

#[path = "../../src/calculi.rs"]
mod calculi;
#[path = "../common/mod.rs"]
mod common;
mod plot;
mod series;

use mimalloc::MiMalloc;
use peakmem_alloc::{PeakMemAlloc, PeakMemAllocTrait};
use properties::{Model, RuleSet, Search};

use common::{Outcome, chosen, figure, file, table, writing};

#[global_allocator]
static ALLOCATOR: PeakMemAlloc<MiMalloc> = PeakMemAlloc::new(MiMalloc);

/// What `work` gives, and the most bytes of heap that it added at any time.
fn with_peak<T>(work: impl FnOnce() -> T) -> (T, f64) {
    ALLOCATOR.reset_peak_memory();
    (work(), ALLOCATOR.get_peak_memory() as f64)
}

fn strategies(model: &Model) -> Outcome {
    let (id, all) = (model.about.id, series::measure(model)?);
    if writing() {
        plot::draw(&file(&format!("docs/plots/{id}.svg")), &all)?;
    }
    let text =
        format!("{}\n![Time against work in {id}](plots/{id}.svg)\n", series::tabulate(&all));
    common::show("docs/strategies.md", id, &text)
}

fn memory() -> Outcome<String> {
    let model = Model::of::<stlc::Lists>();
    let row = |cases| {
        let mut search = Search::new(1);
        (search.cases, search.properties) = (Some(cases), vec!["preservation".to_owned()]);
        let (report, bytes) = with_peak(|| search.test(&[model.under(RuleSet::Repaired)]));
        Ok(vec![figure(report?.results[0].cases as f64), format!("{} kB", figure(bytes / 1e3))])
    };
    let rows =
        [100_000, 1_000_000, 10_000_000].into_iter().map(row).collect::<Outcome<Vec<_>>>()?;
    Ok(table(0, &["cases", "peak heap"], &rows))
}

fn main() -> Outcome {
    for model in calculi::models() {
        if chosen(model.about.id) && !model.workloads.is_empty() {
            kit::with_deep_stack(|| strategies(&model))?;
        }
    }
    common::run("docs/benchmarks.md", &[("memory", memory)])
}
