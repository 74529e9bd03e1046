//! Times each family of hard queries at its usual size and at ten times that, on a cold store.

#[path = "../tests/families.rs"]
mod families;

use std::thread;
use std::time::{Duration, Instant};

use families::{FAMILIES, Family};
use set_types::parse_query;

const RUNS: usize = 5;

/// The best time to decide the query. Each run has a new thread, and so nothing cached.
fn time(family: &Family, size: usize) -> Duration {
    let text = (family.query)(size);
    let run = || {
        let (s, t) = parse_query(&text).expect("the query is well formed");
        let start = Instant::now();
        let holds = s.is_subtype(&t);
        let elapsed = start.elapsed();
        assert_eq!(holds, Ok(family.holds), "{} at size {size}", family.name);
        elapsed
    };
    let cold = |_| thread::scope(|scope| scope.spawn(run).join().expect("the answer is right"));
    (0..RUNS).map(cold).min().unwrap_or_default()
}

fn main() {
    println!("| family | size | time | at ten times the size | ratio |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for family @ Family { name, size, .. } in FAMILIES {
        let (small, large) = (time(family, *size), time(family, 10 * size));
        let ratio = large.div_duration_f64(small);
        println!("| {name} | {size} | {small:.1?} | {large:.1?} | {ratio:.0} |");
    }
}
