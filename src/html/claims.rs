//! What `test` found in one calculus.

use maud::{Markup, html};
use properties::report::{Outcome, Report, Status};

use super::{Tone, badge, chart, prose, witness};
use crate::options::Variant;
use crate::reproduce;
use crate::text::{self, count, stats};

/// The table of claims, then an account of each that did not hold.
pub(super) fn verdicts(report: &Report, id: &str, rows: &[&Outcome]) -> Markup {
    let covered = report.enumerated.iter().find(|covered| covered.calculus == id);
    html! {
        .scroll {
            table .claims {
                thead { tr {
                    th { "Property" } th { "Claim" } th .number { "Cases" }
                    th .number { "Discards" } th .number { "Size" } th .number { "Steps" }
                    th { "Verdict" }
                } }
                tbody {
                    @for row in rows {
                        tr {
                            td .name { (row.property) }
                            td { span .reference { (row.reference) } " " (prose(&row.statement)) }
                            td .number { (count(row.cases)) }
                            td .number { (count(row.discarded)) }
                            td .number { (format!("{:.1}", row.mean_size)) }
                            td .number { (format!("{:.1}", row.mean_steps)) }
                            td { (badge(Tone::of(row.status), row.status.name())) }
                        }
                    }
                }
            }
        }
        @if let Some(covered) = covered { p { (prose(&text::report::coverage(report, covered))) } }
        @for row in rows.iter().filter(|row| row.status != Status::Held) { (account(report, row)) }
    }
}

fn account(report: &Report, outcome: &Outcome) -> Markup {
    let variant = Variant::from(&report.settings);
    html! {
        article {
            h4 {
                (outcome.reference) " " code { (outcome.property) } " "
                (badge(Tone::of(outcome.status), outcome.status.name()))
            }
            @if outcome.status == Status::Inconclusive {
                p { (text::report::doubt(report, outcome)) }
            }
            @for found in outcome.counterexamples() {
                @let command = reproduce::test(report, outcome, found);
                (witness::render(&outcome.calculus, &variant, found, &command))
            }
        }
    }
}

/// How large the cases were, and what they reached.
pub(super) fn statistics(report: &Report, id: &str, rows: &[&Outcome]) -> Markup {
    let distributions = stats::distributions(rows.iter().copied());
    let rules = stats::ranked(report.coverage.get(id));
    let premises = stats::ranked(report.failed_premises.get(id));
    html! {
        .pair {
            @for (title, buckets) in &distributions {
                @if !buckets.is_empty() { (chart::columns(title, buckets)) }
            }
        }
        @if !rules.is_empty() { (chart::ranking("Uses of each rule", &rules)) }
        @if !premises.is_empty() {
            details .premises {
                summary { "Premises that made the checker refuse a near miss" }
                (chart::ranking("Refusals", &premises))
            }
        }
    }
}
