//! A reduction sequence, with each redex marked.

use std::fmt::Display;

use properties::{Entry, Evaluation};

use super::style::{FAINT, REDEX, RULE};

/// One state of a trace.
pub(crate) struct State<'a> {
    /// The steps before it.
    pub(crate) number: usize,
    /// The rule of the step to it, unless it is the first.
    pub(crate) rule: Option<&'static str>,
    pub(crate) term: &'a str,
    /// The term in three parts, of which the next step rewrites the second.
    pub(crate) split: Option<[&'a str; 3]>,
}

pub(crate) fn states(run: &Evaluation) -> impl Iterator<Item = State<'_>> {
    let start = run.start.iter().map(|term| (0, None, term));
    let later = (1..).zip(&run.trace).map(|(number, step)| (number, Some(step.rule), &step.term));
    start.chain(later).map(|(number, rule, term)| {
        let term = term.trim_end();
        let redex = run.trace.get(number).and_then(|next| next.redex.clone());
        let split = redex.and_then(|at| {
            Some([term.get(..at.start)?, term.get(at.clone())?, term.get(at.end..)?])
        });
        State { number, rule, term, split }
    })
}

/// The states, a line each. Guillemets mark the redex, so that it shows without colour too.
/// The column of rules is wide enough for `others` too.
pub(crate) fn lines(states: &[State], others: &[Entry]) -> impl Display {
    let digits = states.last().map_or(0, |last| last.number.to_string().len());
    let rules = states.iter().filter_map(|state| state.rule).chain(others.iter().map(|e| e.name));
    let width = rules.map(|rule| rule.chars().count()).max().unwrap_or(0);
    let margin = format!("\n{:1$}", "", digits + width + 4);
    kit::print::with(move |f| {
        states.iter().enumerate().try_for_each(|(index, State { number, rule, term, split })| {
            let term = match split {
                Some([before, redex, after]) => format!("{before}{REDEX}«{redex}»{REDEX:#}{after}"),
                None => (*term).to_owned(),
            };
            let (rule, term) = (rule.unwrap_or_default(), term.replace('\n', &margin));
            f.write_str(if index == 0 { "" } else { "\n" })?;
            write!(f, "{FAINT}{number:digits$}{FAINT:#}  {RULE}{rule:width$}{RULE:#}  {term}")
        })
    })
}
