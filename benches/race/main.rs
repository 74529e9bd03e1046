//! Measures the search, against its peers and against itself. See `docs/benchmarks.md`.
//!
//! `cargo bench --bench race -- [PART…] [--write]`

#[path = "../../src/calculi.rs"]
mod calculi;
#[path = "../common/mod.rs"]
mod common;
mod faults;
mod peers;
mod speed;

/// The command's allocator, so that the figures are the command's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> common::Outcome {
    let parts: [common::Part; 6] = [
        ("redex", faults::redex),
        ("faults", faults::every_calculus),
        ("tactics", faults::tactics),
        ("throughput", speed::throughput),
        ("quickcheck", speed::quickcheck),
        ("exhaustive", speed::exhaustive),
    ];
    common::run("docs/benchmarks.md", &parts)
}
