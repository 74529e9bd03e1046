//! `bench`: the strategies, compared on one program.

use std::time::{Duration, Instant};

use clap::Args;
use itertools::Itertools;
use kit::print::bounded;
use properties::{Evaluation, Program};
use serde_json::{Value, json};

use crate::choose::{self, Part};
use crate::failure::{Failure, Within};
use crate::options::{self, Budget, Input, Loaded};
use crate::reply::{Answer, Ending, Reply};
use crate::text::style::{BAD, DOUBT, paint};
use crate::text::table::Align::{Left, Right};
use crate::text::table::table;
use crate::text::{count, one_line, time};

/// The most runs of one strategy.
const RUNS: usize = 10_000;

/// Compare the strategies on one program: value, steps and time
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck bench program.lvl
  metacheck bench program.sett --strategy big-step --strategy compiled --time 2s")]
pub(crate) struct Bench {
    #[command(flatten)]
    input: Input,

    /// Time only this strategy; may be repeated
    #[arg(long, value_name = "S")]
    strategy: Vec<String>,

    /// Repeat each strategy for this long, and report the median
    #[arg(long, value_name = "T", default_value = "200ms", value_parser = options::duration)]
    time: Duration,

    #[command(flatten)]
    budget: Budget,
}

struct Timing {
    strategy: &'static str,
    value: Result<String, Failure>,
    steps: u64,
    seconds: f64,
    runs: usize,
}

impl Bench {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let loaded = self.input.load()?;
        let model = loaded.subject.model();
        self.strategy.iter().try_for_each(|name| Part::Strategy.require(&[model], name))?;
        let program = loaded.parse()?;
        reply.field("type", program.check(None).within(&loaded.source)?.type_);
        let chosen = |name: &&str| choose::admits(&self.strategy, name);
        let strategies = Part::Strategy.names(model).into_iter().filter(chosen);
        let timings = Vec::from_iter(strategies.map(|name| self.measure(&loaded, &program, name)));
        let values = timings.iter().filter_map(|timing| timing.value.as_ref().ok());
        let (valued, agree) = (values.clone().next().is_some(), values.clone().all_equal());
        reply.say(comparison(&timings));
        reply.field("strategies", Vec::from_iter(timings.iter().map(Timing::to_json)));
        reply.field("agree", agree);
        if !agree {
            reply.say(format_args!("\n{}", paint(BAD, "The strategies disagree.")));
        }
        // One strategy may be too slow to finish. It is a failure if none does, or one is stuck.
        let mut failures = timings.into_iter().filter_map(|timing| timing.value.err());
        failures.find(|failure| !valued || failure.is_a_no()).map_or(Ok(Answer::from(agree)), Err)
    }

    fn measure(&self, loaded: &Loaded, program: &Program, strategy: &'static str) -> Timing {
        let (began, mut times) = (Instant::now(), Vec::new());
        loop {
            let (mut run, started) = (Evaluation::new(self.budget.fuel()), Instant::now());
            let value = program.run(Some(strategy), &mut run);
            times.push(started.elapsed());
            if value.is_err() || began.elapsed() >= self.time || times.len() == RUNS {
                times.sort();
                let (seconds, runs) = (times[times.len() / 2].as_secs_f64(), times.len());
                let (value, steps) = (value.within(&loaded.source), run.fuel.spent());
                return Timing { strategy, value, steps, seconds, runs };
            }
        }
    }
}

impl Timing {
    fn to_json(&self) -> Value {
        let Timing { strategy, value, steps, seconds, runs } = self;
        let mut json =
            json!({"strategy": strategy, "steps": steps, "seconds": seconds, "runs": runs});
        match value {
            Ok(value) => json["value"] = json!(value),
            Err(failure) => json["error"] = failure.to_json(),
        }
        json
    }
}

/// Speeds are multiples of the first strategy that finished.
fn comparison(timings: &[Timing]) -> String {
    let base =
        timings.iter().find(|timing| timing.value.is_ok()).map_or(0.0, |first| first.seconds);
    let row = |timing: &Timing| {
        let (speed, value) = match &timing.value {
            Ok(value) => (
                format!("{:.2}×", base / timing.seconds.max(1e-9)),
                bounded(one_line(value), 48).unwrap_or_else(|start| start + "…"),
            ),
            Err(failure) => (String::new(), paint(DOUBT, failure.diagnostic.message())),
        };
        [timing.strategy.to_owned(), count(timing.steps), time(timing.seconds), speed, value]
    };
    let columns =
        [("strategy", Left), ("steps", Right), ("time", Right), ("speed", Right), ("value", Left)];
    table(columns, timings.iter().map(row))
}
