//! What `--stats` adds: how large the cases were, what they reached, and what was thrown away.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use itertools::Itertools;
use properties::report::{Counts, Histogram, Outcome, Report};

use super::style::{DOUBT, FAINT, paint};
use super::table::Align::{Left, Right};
use super::table::table;
use super::{count, hanging, time};

/// The characters of the longest bar.
const BAR: u64 = 30;

/// The statistics of the `rows` of one calculus.
pub(crate) fn sections(report: &Report, rows: &[Outcome]) -> Vec<String> {
    let id = &rows[0].calculus;
    let discarded =
        rows.iter().flat_map(discards).into_grouping_map().reduce(|a, _, b| a.saturating_add(b));
    let discarded = Counts::from_iter(discarded.into_iter().map(|(why, n)| (why.to_owned(), n)));
    let [sizes, steps] = distributions(rows.iter());
    let charts = [
        sizes,
        steps,
        ("discards", ranked(Some(&discarded))),
        ("rules used", ranked(report.coverage.get(id))),
        ("premises that failed", ranked(report.failed_premises.get(id))),
    ];
    let charts = charts.into_iter().filter(|(_, bars)| !bars.is_empty());
    let mut sections = vec![by_property(rows)];
    sections.extend(charts.map(|(title, bars)| chart(title, &bars)));
    let unreached = report.unreached(id).join(", ");
    if !unreached.is_empty() {
        let lead = format!("  {}: ", paint(DOUBT, "warning"));
        sections.push(hanging(&lead, &format!("never reached: {unreached}")));
    }
    sections
}

/// Why attempts were not cases, and how often.
pub(crate) fn discards(outcome: &Outcome) -> impl Iterator<Item = (&str, u64)> {
    let reasons = outcome.discards.iter().map(|(why, &times)| (why.as_str(), times));
    reasons.chain([("out of fuel or past a limit", outcome.limited)]).filter(|&(_, n)| n > 0)
}

/// The nodes and the steps of the cases, each with its title. The inputs of algebraic laws would
/// swamp the programs, so properties that never take a step are left out, unless all are such.
pub(crate) fn distributions<'a>(
    rows: impl Iterator<Item = &'a Outcome> + Clone,
) -> [(&'static str, Vec<(String, u64)>); 2] {
    let evaluates = |row: &Outcome| row.mean_steps > 0.0;
    let any = rows.clone().any(evaluates);
    let title = if any { "nodes in a case that is evaluated" } else { "nodes in a case" };
    let rows = rows.filter(|row| evaluates(row) == any);
    let sizes = pooled(rows.clone().map(|row| &row.sizes));
    [(title, sizes), ("steps that it takes", pooled(rows.map(|row| &row.steps)))]
}

/// The buckets of all the histograms, added up and labelled.
fn pooled<'a>(histograms: impl Iterator<Item = &'a Histogram>) -> Vec<(String, u64)> {
    let label = |range: RangeInclusive<u64>| match range.into_inner() {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}–{last}"),
    };
    let buckets = histograms.flat_map(Histogram::buckets).into_grouping_map();
    let sums = buckets.reduce(|sum, _, more| sum.saturating_add(more)).into_iter();
    sums.sorted_by_key(|(range, _)| *range.start()).map(|(range, n)| (label(range), n)).collect()
}

/// The counts, the greatest first.
pub(crate) fn ranked(counts: Option<&Counts>) -> Vec<(String, u64)> {
    let counts = counts.into_iter().flatten().map(|(name, &times)| (name.clone(), times));
    counts.sorted_by_key(|&(_, times)| Reverse(times)).collect()
}

fn by_property(rows: &[Outcome]) -> String {
    let columns = [
        ("property", Left),
        ("failures", Right),
        ("limited", Right),
        ("time", Right),
        ("cases/s", Right),
    ];
    let row = |row: &Outcome| {
        let rate = if row.seconds > 0.0 { row.cases as f64 / row.seconds } else { 0.0 };
        let (failures, limited) = (count(row.failures), count(row.limited));
        [row.property.clone(), failures, limited, time(row.seconds), count(rate as u64)]
    };
    table(columns, rows.iter().map(row))
}

fn chart(title: &str, bars: &[(String, u64)]) -> String {
    let most = bars.iter().map(|&(_, times)| times).max().unwrap_or(0).max(1);
    let rows = bars.iter().map(|(label, times)| {
        [format!("  {label}"), count(*times), bar(*times as f64 / most as f64)]
    });
    format!("  {}\n{}", paint(FAINT, title), table([("", Left), ("", Right), ("", Left)], rows))
}

/// A bar in eighths of a character, which is empty only for nothing at all.
fn bar(part: f64) -> String {
    let eighths = (part * (8 * BAR) as f64).ceil() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
