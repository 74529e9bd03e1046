//! The result of `test`: a table for each calculus, the counterexamples, and a summary.

use itertools::Itertools;
use properties::report::{Enumeration, Outcome, Report, Status};

use super::style::{BAD, DOUBT, GOOD, STRONG, paint};
use super::table::Align::{Left, Right};
use super::table::table;
use super::{count, counted, counterexample, hanging, stats};
use crate::options::Variant;
use crate::{choose, reproduce};

pub(crate) fn render(report: &Report, with_stats: bool) -> String {
    let mut sections = Vec::new();
    for rows in report.results.chunk_by(|a, b| a.calculus == b.calculus) {
        let id = &rows[0].calculus;
        sections.push(format!("{}\n{}", heading(id), verdicts(rows)));
        let covered = report.enumerated.iter().find(|covered| covered.calculus == *id);
        sections.extend(covered.map(|covered| hanging("  ", &coverage(report, covered))));
        if with_stats {
            sections.extend(stats::sections(report, rows));
        }
    }
    for outcome in &report.results {
        let heading = format!("{} of {}", outcome.property, outcome.calculus);
        let heading = format!("{} {}", paint(STRONG, heading), verdict(outcome.status));
        match outcome.status {
            Status::Held => {}
            Status::Inconclusive => {
                sections.push(format!("{heading}\n{}", hanging("  ", &doubt(report, outcome))));
            }
            Status::Refuted => {
                let claim = format!("{}: {}", outcome.reference, outcome.statement);
                sections.push(format!("{heading}\n{}", hanging("  ", &claim)));
                sections.extend(outcome.counterexamples().map(|found| {
                    counterexample::render(found, &reproduce::test(report, outcome, found))
                }));
            }
        }
    }
    sections.push(summary(report));
    sections.join("\n\n")
}

/// A calculus's id, and what it is if this build has it.
pub(crate) fn heading(id: &str) -> String {
    let title = choose::find(id).map(|model| format!(": {}", model.about.title));
    paint(STRONG, id) + &title.unwrap_or_default()
}

fn verdict(status: Status) -> String {
    let style = match status {
        Status::Held => GOOD,
        Status::Inconclusive => DOUBT,
        Status::Refuted => BAD,
    };
    paint(style, status.name())
}

fn verdicts(rows: &[Outcome]) -> String {
    let columns = [
        ("property", Left),
        ("claim", Left),
        ("cases", Right),
        ("discards", Right),
        ("size", Right),
        ("steps", Right),
        ("verdict", Left),
    ];
    let row = |row: &Outcome| {
        [
            row.property.clone(),
            row.reference.clone(),
            count(row.cases),
            count(row.discarded),
            format!("{:.1}", row.mean_size),
            format!("{:.1}", row.mean_steps),
            verdict(row.status),
        ]
    };
    table(columns, rows.iter().map(row))
}

/// Exactly what an exhaustive search tested.
pub(crate) fn coverage(report: &Report, covered: &Enumeration) -> String {
    let Enumeration { universe, complete_to, terms, by_size, skipped, .. } = covered;
    let whose = report.shard.map_or(String::new(), |shard| format!("shard {shard} of "));
    let (nodes, terms) = (counted(*complete_to, "node"), counted(*terms, "program"));
    let mut text = format!(
        "Covered {whose}every well-typed program of up to {nodes}, up to renaming, over: {}.\n",
        universe.trim_end_matches('.')
    );
    if let Some(asked) = report.settings.exhaustive.filter(|asked| asked != complete_to) {
        text += &format!("The search ended before it reached the {asked} nodes asked for.\n");
    }
    let sizes = (1..).zip(by_size).map(|(nodes, &terms)| format!("{nodes}: {}", count(terms)));
    text += &format!("Tested {terms} in all. By size, {}.", sizes.format("; "));
    if !skipped.is_empty() {
        text +=
            &format!("\nNot tested, as their input is not one program: {}.", skipped.join(", "));
    }
    text
}

/// Why a property that never failed has not held.
pub(crate) fn doubt(report: &Report, outcome: &Outcome) -> String {
    let cut_short = report.enumerated.iter().any(|covered| {
        covered.calculus == outcome.calculus
            && Some(covered.complete_to) != report.settings.exhaustive
    });
    if cut_short {
        return "No case failed, but not every program was tested.".to_owned();
    }
    let cases = counted(outcome.cases, "case");
    match stats::discards(outcome).map(|(why, times)| format!("{} {why}", count(times))).join(", ")
    {
        none if none.is_empty() => format!("Too little was tested: {cases}."),
        discards => format!("Too little was tested: {cases}. Discarded: {discards}."),
    }
}

fn summary(report: &Report) -> String {
    let verdicts = [Status::Held, Status::Refuted, Status::Inconclusive].into_iter();
    let tallies = verdicts.filter_map(|status| {
        let number = report.results.iter().filter(|outcome| outcome.status == status).count();
        (number > 0).then(|| format!("{number} {}", verdict(status)))
    });
    let tallies = Some(tallies.format(", ").to_string()).filter(|tallies| !tallies.is_empty());
    let cases = report.results.iter().fold(0_u64, |sum, row| sum.saturating_add(row.cases));
    let start = if report.interrupted { paint(DOUBT, "Interrupted. ") } else { String::new() };
    let tallies = tallies.as_deref().unwrap_or("No property");
    format!("{start}{tallies} in {} ({})", counted(cases, "case"), settings(report))
}

/// What was asked for, such as `repaired rules, seed 7`.
pub(crate) fn settings(report: &Report) -> String {
    let settings = &report.settings;
    let parts = [
        Some(Variant::from(settings).to_string()),
        settings.size.map(|size| format!("size {size}")),
        Some(match settings.exhaustive {
            Some(nodes) => format!("exhaustive to {}", counted(nodes, "node")),
            None => format!("seed {}", report.seed),
        }),
        report.shard.map(|shard| format!("shard {shard}")),
    ];
    parts.into_iter().flatten().join(", ")
}
