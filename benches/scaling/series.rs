//! One strategy on one workload, at growing sizes.

use std::time::Instant;

use kit::{ErrorKind, Fuel, limits};
use properties::{Evaluation, Model, Program, RuleSet};

use crate::common::{Outcome, figure, median, table, time};
use crate::with_peak;

/// The small steps of a workload.
pub(crate) const SIZES: [usize; 5] = [100, 1000, 10_000, 100_000, 1_000_000];

/// The index of the size at which strategies are compared.
const COMPARED: usize = 3;

pub(crate) struct Series {
    pub(crate) workload: &'static str,
    pub(crate) strategy: &'static str,
    /// For each of [`SIZES`], until a limit is reached.
    pub(crate) points: Vec<Point>,
    /// How long the run took that reached the limit.
    gave_up_after: Option<f64>,
}

pub(crate) struct Point {
    pub(crate) seconds: f64,
    bytes: f64,
}

impl Series {
    /// Adds the median of up to eleven runs, or of as many as start within a second.
    fn extend(&mut self, program: &Program) -> Outcome {
        let mut runs: Vec<Point> = Vec::new();
        while runs.len() < 11 && runs.iter().map(|run| run.seconds).sum::<f64>() < 1.0 {
            let (started, mut evaluation) = (Instant::now(), Evaluation::new(Fuel::standard()));
            let (value, bytes) = with_peak(|| program.run(Some(self.strategy), &mut evaluation));
            let seconds = started.elapsed().as_secs_f64();
            match value {
                Ok(_) => runs.push(Point { seconds, bytes }),
                Err(error) if error.kind() == ErrorKind::Limit => {
                    self.gave_up_after = Some(seconds);
                    return Ok(());
                }
                Err(error) => return Err(error.into()),
            }
        }
        let seconds = median(runs.iter().map(|run| run.seconds));
        self.points.push(Point { seconds, bytes: median(runs.iter().map(|run| run.bytes)) });
        Ok(())
    }

    /// The time at the compared size, or with `>` a bound on it if the clock ran out.
    fn compared(&self) -> Option<(&'static str, f64)> {
        let ran_out = self.gave_up_after.filter(|&after| after >= limits::TIME.as_secs_f64());
        let finished = self.points.get(COMPARED).map(|point| ("", point.seconds));
        finished.or(ran_out.map(|after| ("> ", after)))
    }
}

/// Every strategy on every workload, the literal strategy first.
pub(crate) fn measure(model: &Model) -> Outcome<Vec<Vec<Series>>> {
    let measure = |workload: &properties::Workload| {
        let start = |strategy| Series {
            workload: workload.name,
            strategy,
            points: vec![],
            gave_up_after: None,
        };
        let mut all = Vec::from_iter(model.strategies.iter().map(|strategy| start(strategy.name)));
        for steps in SIZES {
            let program = match model.under(RuleSet::Repaired).parse(&(workload.source)(steps)) {
                Err(error) if error.kind() == ErrorKind::Limit => break,
                parsed => parsed?,
            };
            let mut running = all.iter_mut().filter(|series| series.gave_up_after.is_none());
            running.try_for_each(|series| series.extend(&program))?;
        }
        Ok(all)
    };
    model.workloads.iter().map(measure).collect()
}

pub(crate) fn tabulate(workloads: &[Vec<Series>]) -> String {
    let row = |series: &Series, literal: &Series| {
        let gain = match (literal.compared(), series.compared()) {
            (Some((bound, literal)), Some(("", seconds))) => {
                bound.to_owned() + &figure(literal / seconds)
            }
            _ => String::new(),
        };
        let growth = |of: fn(&Point) -> f64| match series.points.get(COMPARED..) {
            Some([small, large]) => figure(of(large) / of(small)),
            _ => String::new(),
        };
        vec![
            series.workload.to_owned(),
            format!("`{}`", series.strategy),
            series
                .compared()
                .map_or("limit".to_owned(), |(bound, seconds)| bound.to_owned() + &time(seconds)),
            gain,
            growth(|point| point.seconds),
            growth(|point| point.bytes),
        ]
    };
    let rows = workloads.iter().flat_map(|all| all.iter().map(|series| row(series, &all[0])));
    let head =
        ["workload", "strategy", "10⁵ steps", "speed-up", "time, 10⁶ ÷ 10⁵", "heap, 10⁶ ÷ 10⁵"];
    table(2, &head, &Vec::from_iter(rows))
}
