//! `replay`: the properties, on one file.

use clap::Args;
use properties::Violation;
use serde_json::{Map, json};

use crate::failure::Within;
use crate::options::{Budget, Input, Loaded};
use crate::reply::{Answer, Ending, Reply};
use crate::text::indented;
use crate::text::style::{BAD, DOUBT, FAINT, GOOD, STRONG, paint};
use crate::text::table::Align::Left;
use crate::text::table::table;

/// Test every property on one program, along its whole reduction
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck replay program.mix
  metacheck replay counterexample.sett --rules published
  metacheck replay counterexample.stlc --mutant redex-5")]
pub(crate) struct Replay {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    budget: Budget,
}

impl Replay {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        replay(&self.input.load()?, self.budget, reply)
    }
}

pub(super) fn replay(loaded: &Loaded, budget: Budget, reply: &mut Reply) -> Ending {
    let Loaded { subject, source, .. } = loaded;
    let replay = subject.replay(source.text(), budget.steps).within(source)?;
    let violation = |(name, how): &(&str, Violation)| ((*name).to_owned(), json!(how));
    reply.field("violated", Vec::from_iter(replay.violated.iter().map(|(name, _)| name)));
    reply.field("held", &replay.held);
    reply.field("skipped", Vec::from_iter(replay.skipped.iter().map(|(name, _)| name)));
    reply.field("limited", Vec::from_iter(replay.limited.iter().map(|(name, _)| name)));
    reply.field("violations", Map::from_iter(replay.violated.iter().map(violation)));
    if replay.refusal.is_none() || !replay.violated.is_empty() {
        reply.say(verdicts(&replay));
    }
    for (name, how) in &replay.violated {
        let (name, how) = (paint(STRONG, name), indented("  ", &how.to_string()));
        reply.say(format_args!("\n{name} {}\n{how}", paint(BAD, "violated")));
    }
    replay.error().map_or(Ok(Answer::from(replay.violated.is_empty())), Err).within(source)
}

fn verdicts(replay: &properties::Replay) -> String {
    let held = replay.held.iter().map(|name| (name, paint(GOOD, "held")));
    let skipped =
        replay.skipped.iter().map(|(name, why)| (name, paint(FAINT, format!("skipped: {why}"))));
    let limited = replay.limited.iter().map(|(name, _)| (name, paint(DOUBT, "reached a limit")));
    let violated = replay.violated.iter().map(|(name, _)| (name, paint(BAD, "violated")));
    let rows = held.chain(skipped).chain(limited).chain(violated);
    table(
        [("property", Left), ("verdict", Left)],
        rows.map(|(name, verdict)| [name.to_string(), verdict]),
    )
}
