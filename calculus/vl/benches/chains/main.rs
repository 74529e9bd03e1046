//! Compiles chains of modules from text to Haskell, and prints how that scales and how it compares
//! with `z3` on the thesis' encoding of the same constraints.
//!
//! `cargo bench -p metacheck-vl` takes layered chains. Add `-- tangled` for the hard ones.

mod project;

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use mimalloc::MiMalloc;
use peakmem_alloc::{PeakMemAlloc, PeakMemAllocTrait};
use properties::{Calculus, Compiled};
use vl::{Project, Vl};

use self::project::{Calls, chain};

/// The allocator of the command.
#[global_allocator]
static MEMORY: PeakMemAlloc<MiMalloc> = PeakMemAlloc::new(MiMalloc);

const SEEDS: [u64; 3] = [1, 2, 3];
const RUNS: usize = 5;

/// After this many seconds `z3` is stopped, and its time is a lower bound.
const PATIENCE: u64 = 30;

fn compile(text: &str, stage: Option<&str>) -> Compiled {
    let project: Project = text.parse().expect("a chain parses");
    Vl::default().compile(&project, stage).expect("a chain has a solution")
}

/// Prints and gives the mean, over the seeds, of the least time and of the peak heap.
fn measure(calls: Calls, seeds: &[u64], modules: usize, versions: usize) -> (Duration, usize) {
    let (mut time, mut memory, mut older) = (Duration::ZERO, 0, 0);
    for &seed in seeds {
        let text = chain(calls, modules, versions, seed);
        let timed = |_| {
            MEMORY.reset_peak_memory();
            let (start, compiled) = (Instant::now(), compile(&text, None));
            (start.elapsed(), MEMORY.get_peak_memory(), compiled)
        };
        let runs = if calls == Calls::Tangled { 1 } else { RUNS };
        let (least, peak, compiled) = (0..runs).map(timed).min_by_key(|run| run.0).expect("a run");
        let taken = compiled.facts[0].json.as_object().expect("the versions are a map");
        older += taken.values().filter(|all| all[0] != format!("{versions}.0.0")).count();
        (time, memory) = (time + least, memory + peak);
    }
    let (time, memory) = (time / seeds.len() as u32, memory / seeds.len());
    let mebibytes = memory as f64 / f64::from(1 << 20);
    let older = 100 * older / (modules * seeds.len());
    println!(
        "{modules:>3} × {versions:<2} {time:>9.2?} {mebibytes:>6.1} MiB  {older}% not the newest"
    );
    (time, memory)
}

fn compare(calls: Calls) {
    println!("{calls:?} chains of modules × versions, as the mean of {} seeds", SEEDS.len());
    let (small, large) = (measure(calls, &SEEDS, 10, 10), measure(calls, &SEEDS, 100, 10));
    let (time, memory) = (large.0.div_duration_f64(small.0), large.1 as f64 / small.1 as f64);
    println!("100 × 10 over 10 × 10: {time:.1} times the time, {memory:.1} times the memory");

    // One seed is enough to wait for.
    println!("The first seed alone");
    let (ours, _) = measure(calls, &SEEDS[..1], 5, 5);
    match z3(&compile(&chain(calls, 5, 5, SEEDS[0]), Some("smtlib")).text) {
        Some((theirs, finished)) => {
            let (bound, ratio) =
                (if finished { "" } else { "over " }, theirs.div_duration_f64(ours));
            println!(
                "z3 on 5 × 5: {bound}{theirs:.1?}, {bound}{ratio:.0} times the whole compilation"
            );
        }
        None => println!("z3 is not installed, so it is left out"),
    }
}

/// The time that `z3` takes if it is installed, and whether it found a model in that time.
fn z3(script: &str) -> Option<(Duration, bool)> {
    let start = Instant::now();
    let mut command = Command::new("z3");
    command.args(["-in", &format!("-T:{PATIENCE}")]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().ok()?;
    child.stdin.take()?.write_all(script.as_bytes()).expect("z3 reads its input");
    let answer = child.wait_with_output().expect("z3 ends").stdout;
    let answer = String::from_utf8_lossy(&answer);
    assert!(matches!(answer.trim(), "sat" | "timeout"), "z3 says {answer}");
    Some((start.elapsed(), answer.trim() == "sat"))
}

fn main() {
    let tangled = std::env::args().any(|argument| argument == "tangled");
    kit::with_deep_stack(|| compare(if tangled { Calls::Tangled } else { Calls::Layered }));
}
