//! `run`: a program's value, and how it comes about.

use std::ops::Range;

use clap::Args;
use itertools::Itertools;
use kit::{Diagnostic, ErrorKind};
use properties::{Evaluation, Model, Traced};
use serde::Serialize;

use super::check::say_facts;
use crate::choose::Part;
use crate::failure::Within;
use crate::latex;
use crate::options::{Budget, Input, Loaded};
use crate::reply::{Answer, Ending, Reply, warn};
use crate::text::style::{FAINT, paint};
use crate::text::trace;

/// The steps that are shown of a trace that reaches a limit, unless the user has set the fuel.
const GLIMPSE: usize = 100;

/// Type-check a program, then evaluate it
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck run program.lvl --trace
  metacheck run program.sett --strategy compiled --fuel 1000000000
  metacheck run program.mix --trace --latex > trace.tex
  metacheck run append.uapl --unchecked --graph | dot -Tsvg > heap.svg")]
pub(crate) struct Run {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    manner: Manner,
}

#[derive(Args, Default)]
pub(super) struct Manner {
    /// The way to evaluate, of those that `list` shows [default: the first]
    #[arg(long, value_name = "S")]
    strategy: Option<String>,

    /// Show every step, with the redex marked
    #[arg(long)]
    trace: bool,

    /// Print only the trace, as a LaTeX document
    #[arg(long)]
    latex: bool,

    /// Print only the final heap, as Graphviz DOT (uapl)
    #[arg(long, conflicts_with = "latex")]
    graph: bool,

    #[command(flatten)]
    budget: Budget,

    /// Evaluate even if the program is ill typed
    #[arg(long)]
    unchecked: bool,

    /// Whether the text gives the type after the value.
    #[arg(skip)]
    typed: bool,
}

impl Run {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        self.manner.evaluate(&self.input.load()?, reply)
    }
}

impl Manner {
    pub(super) fn typed() -> Manner {
        Manner { typed: true, ..Manner::default() }
    }

    pub(super) fn traced() -> Manner {
        Manner { trace: true, ..Manner::default() }
    }

    pub(super) fn evaluate(&self, loaded: &Loaded, reply: &mut Reply) -> Ending {
        let (model, strategy) = (loaded.subject.model(), self.strategy.as_deref());
        strategy.map_or(Ok(()), |name| Part::Strategy.require(&[model], name))?;
        let program = loaded.parse()?;
        let mut ascription = String::new();
        if !self.unchecked {
            let type_ = program.check(None).within(&loaded.source)?.type_;
            if self.typed {
                ascription = paint(FAINT, format_args!(" : {type_}"));
            }
            reply.field("type", type_);
        }
        let mut run = Evaluation::new(self.budget.fuel());
        (run.tracing, run.drawing) = (self.trace || self.latex, self.graph);
        run.unchecked = self.unchecked;
        let value = program.run(strategy, &mut run);
        let value =
            value.map_err(|error| self.advise(error, model, &mut run)).within(&loaded.source);
        reply.field("steps", run.fuel.spent());
        reply.facts(&run.facts);
        self.show_records(&run, reply);
        let value = value?;
        if self.graph && run.graph.is_none() {
            let id = model.about.id;
            return Err(Diagnostic::usage(format!("this strategy of {id} draws no graph")).into());
        }
        if run.tracing && run.start.is_none() && run.trace.is_empty() && run.fuel.spent() > 0 {
            warn(
                "this way of evaluating records no trace: leave out `--strategy` and `--unchecked`",
            );
        }
        reply.field("value", &value);
        if !self.graph && !self.latex {
            let gap = if run.start.is_some() || !run.trace.is_empty() { "\n" } else { "" };
            reply.say(format_args!("{gap}{}{ascription}", value.trim_end()));
            say_facts(&run.facts, reply);
        }
        Ok(Answer::Yes)
    }

    /// Says what to try after a limit, and cuts a trace that was not going to end.
    fn advise(&self, mut error: Diagnostic, model: &Model, run: &mut Evaluation) -> Diagnostic {
        if error.kind() != ErrorKind::Limit || self.budget.steps.is_some() {
            return error;
        }
        if run.trace.len() > GLIMPSE {
            run.trace.truncate(GLIMPSE);
            error = error.note(format!("the trace shows the first {GLIMPSE} steps"));
        }
        let others = model.strategies.iter().skip(1).map(|other| other.name).join(", ");
        // Other limits, such as an overflow, would stop any strategy.
        let is_slow = run.fuel.clone().tick().is_err();
        match is_slow && self.strategy.is_none() && !others.is_empty() {
            true => error.note(format!("another `--strategy` may be faster: {others}")),
            false => error,
        }
    }

    /// These are shown for a run that fails too, since they say how it did.
    fn show_records(&self, run: &Evaluation, reply: &mut Reply) {
        if run.tracing && reply.is_json() {
            reply.field("start", &run.start);
            reply.field("trace", Vec::from_iter(run.trace.iter().map(Step::of)));
        }
        let states = Vec::from_iter(trace::states(run));
        if let Some(graph) = &run.graph {
            reply.say(graph.trim_end());
            reply.field("graph", graph);
        } else if self.latex {
            let document = latex::trace(&states);
            reply.say(&document);
            reply.field("latex", document);
        } else if !states.is_empty() && !self.graph {
            reply.say(trace::lines(&states, &[]));
        }
    }
}

/// A step in JSON.
#[derive(Serialize)]
struct Step<'a> {
    rule: &'a str,
    term: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    redex: Option<Range<usize>>,
}

impl Step<'_> {
    fn of(step: &Traced) -> Step<'_> {
        Step { rule: step.rule, term: &step.term, redex: step.redex.clone() }
    }
}
