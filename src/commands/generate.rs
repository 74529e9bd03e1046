//! `gen`: generated programs.

use clap::Args;
use kit::Diagnostic;
use properties::Context;
use serde_json::json;

use crate::choose;
use crate::options::{self, Variant};
use crate::reply::{Answer, Ending, Reply};
use crate::text::style::{FAINT, paint};
use crate::text::{counted, one_line};

/// Print generated well-typed programs
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck gen lambda-vl --count 5 --size 12
  metacheck gen mixin --seed 7 > program.mix
  metacheck gen set-theoretic --count 1000 --json > corpus.jsonl")]
pub(crate) struct Gen {
    /// The calculus
    #[arg(value_name = "ID")]
    calculus: String,

    /// How many programs
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: usize,

    /// Their mean size [default: the calculus's own]
    #[arg(long, value_name = "N", value_parser = options::sizes())]
    size: Option<usize>,

    /// What all random choices follow from [default: random, and shown]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// Let the programs have assumptions
    #[arg(long)]
    open: bool,

    #[command(flatten)]
    variant: Variant,
}

impl Gen {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let subject = self.variant.of(choose::calculus(&self.calculus)?)?;
        let seed = self.seed.unwrap_or_else(options::random_seed);
        let context = if self.open { Context::Open } else { Context::Closed };
        let mut programs = subject.programs(seed, self.size, context);
        reply.stream();
        for number in 1..=self.count {
            if reply.is_closed() {
                break;
            }
            let none = || Diagnostic::limit("the checker refuses all that the generator makes");
            let (program, checked) = programs.next().ok_or_else(none)?;
            let (source, size, type_) = (program.print(), program.size(), checked.type_);
            let nodes = counted(size, "node");
            let about = format!("-- {number} of seed {seed}: {nodes}, type {}", one_line(&type_));
            let gap = if number == 1 { "" } else { "\n" };
            reply.say(format_args!("{gap}{}\n{}", paint(FAINT, about), source.trim_end()));
            reply.fields(json!({"source": source, "type": type_, "size": size, "seed": seed}));
            reply.end_object();
        }
        Ok(Answer::Yes)
    }
}
