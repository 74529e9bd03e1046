//! A counterexample, stepped through under the rules that it breaks.

use kit::print::bounded;
use kit::{ErrorKind, Fuel};
use maud::{Markup, html};
use properties::report::Counterexample;
use properties::{Evaluation, Subject};

use super::prose;
use crate::choose;
use crate::failure::{self, Failure};
use crate::options::Variant;
use crate::text::counted;
use crate::text::counterexample::NOT_REPLAYED;
use crate::text::trace::{self, State};

/// The most steps that are shown.
const STEPS: u64 = 30;

/// The most bytes of a state or a type that are shown.
const TERM: usize = 2000;

pub(super) fn render(id: &str, variant: &Variant, found: &Counterexample, command: &str) -> Markup {
    let violation = &found.violation;
    // There are no steps to show if this build lacks the calculus, the input is no program, or
    // the fault is a panic.
    let steps = failure::guarded(|| steps(variant.of(choose::calculus(id)?)?, &found.source));
    html! {
        .witness {
            h5 { "Counterexample of " (counted(found.size, "node")) }
            pre { (found.source.trim_end()) }
            p .violation { (prose(&violation.message)) }
            dl .details { @for (label, text) in &violation.details { dt { (label) } dd { (text) } } }
            @if !found.replayed { p .notice { (NOT_REPLAYED) } }
            (steps.unwrap_or_default())
            p .command { code { (command) } }
        }
    }
}

fn steps(subject: Subject, source: &str) -> Result<Markup, Failure> {
    let mut run = Evaluation::new(Fuel::steps(STEPS));
    run.tracing = true;
    let end = subject.parse(source)?.run(None, &mut run);
    let is_stuck = end.as_ref().is_err_and(|error| error.kind() == ErrorKind::Stuck);
    Ok(html! {
        @if !run.trace.is_empty() || is_stuck {
            h5 { "Step by step" }
            table .steps {
                tbody {
                    @for state in trace::states(&run) { (row(subject, &state)) }
                    tr {
                        td colspan="2" {}
                        @match end {
                            Ok(value) => td .faint { "The value is " code { (cut(&value)) } },
                            Err(why) if is_stuck => td .lost { "Stuck: " (prose(why.message())) },
                            Err(_) => td .faint { "The steps go on." },
                        }
                    }
                }
            }
        }
    })
}

/// A state with its redex marked, and what the checker says of it if it is a program.
fn row(subject: Subject, state: &State) -> Markup {
    let is_short = state.term.len() <= TERM;
    let program = is_short.then(|| subject.parse(state.term).ok()).flatten();
    html! {
        tr {
            td .number .faint { (state.number) }
            td .rule { (state.rule.unwrap_or_default()) }
            td {
                pre {
                    @match state.split.filter(|_| is_short) {
                        Some([before, redex, after]) => { (before) mark { (redex) } (after) },
                        None => (cut(state.term)),
                    }
                }
                @match program.map(|program| program.check(None)) {
                    Some(Ok(checked)) => pre .faint { ": " (cut(&checked.type_)) },
                    Some(Err(why)) if why.kind() == ErrorKind::Type => {
                        span .lost { "Ill typed: " (prose(&cut(&why.to_string()))) }
                    },
                    _ => {},
                }
            }
        }
    }
}

fn cut(text: &str) -> String {
    bounded(text.trim_end(), TERM).unwrap_or_else(|start| start + "…")
}
