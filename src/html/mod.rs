//! The report as one web page, with no script and nothing to fetch.
//!
//! All text goes through `maud`, which escapes it. Only the style sheet is set as it stands.

mod chart;
mod claims;
mod hunts;
mod witness;

use itertools::Itertools;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use properties::report::{Kill, Outcome, Refutation, Report, Status};

use crate::choose;
use crate::saved::Findings;
use crate::text::{self, count, time};

const STYLE: &str = include_str!("style.css");

/// Even text that escaped its quoting could then neither run nor fetch anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// All that was found about one calculus. A hunt comes with its seed.
struct Chapter<'a> {
    id: &'a str,
    tests: Vec<(&'a Report, Vec<&'a Outcome>)>,
    errata: Vec<(u64, &'a Refutation)>,
    kills: Vec<(u64, &'a Kill)>,
}

pub(crate) fn page(findings: &Findings) -> String {
    let chapters = chapters(findings);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "metacheck report" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                header {
                    h1 { "metacheck report" }
                    p .faint {
                        "Each claim was tested on generated programs. "
                        "A counterexample refutes it; a pass is evidence, not proof."
                    }
                    @if findings.interrupted() {
                        p .notice { "A search was interrupted, so this report is incomplete." }
                    }
                    (overview(&chapters))
                }
                main { @for chapter in &chapters { (chapter.section()) } }
                footer .faint { "Written by metacheck " (env!("CARGO_PKG_VERSION")) }
            }
        }
    };
    page.into_string()
}

fn chapters(findings: &Findings) -> Vec<Chapter<'_>> {
    let outcomes = findings.tests.iter().flat_map(|report| &report.results);
    let errata = findings.refutations.iter().flat_map(|r| r.errata.iter().map(|e| (r.seed, e)));
    let kills = findings.kills.iter().flat_map(|k| k.mutants.iter().map(|kill| (k.seed, kill)));
    let ids = outcomes
        .map(|outcome| &outcome.calculus)
        .chain(errata.clone().map(|(_, erratum)| &erratum.calculus))
        .chain(kills.clone().map(|(_, kill)| &kill.calculus));
    let chapter = |id| {
        let tests = findings.tests.iter().map(|report| {
            (report, report.results.iter().filter(|row| row.calculus == id).collect_vec())
        });
        Chapter {
            id,
            tests: tests.filter(|(_, rows)| !rows.is_empty()).collect(),
            errata: errata.clone().filter(|(_, erratum)| erratum.calculus == id).collect(),
            kills: kills.clone().filter(|(_, kill)| kill.calculus == id).collect(),
        }
    };
    ids.unique().map(String::as_str).map(chapter).collect()
}

fn overview(chapters: &[Chapter]) -> Markup {
    html! {
        nav .scroll {
            table {
                thead { tr {
                    th { "Calculus" } th { "Claims" } th .number { "Cases" }
                    th .number { "Rules reached" } th .number { "Errata found" }
                    th .number { "Faults found" } th .number { "Slowest" }
                } }
                tbody { @for chapter in chapters { (chapter.summary()) } }
            }
        }
    }
}

impl Chapter<'_> {
    fn summary(&self) -> Markup {
        let outcomes = self.tests.iter().flat_map(|(_, rows)| rows);
        let statuses = outcomes.clone().map(|outcome| outcome.status).sorted().dedup_with_count();
        let cases = outcomes.fold(0_u64, |sum, outcome| sum.saturating_add(outcome.cases));
        let coverage = self.tests.iter().filter_map(|(report, _)| report.coverage.get(self.id));
        let reached = coverage.flatten().into_grouping_map().max().into_values().map(|&n| n > 0);
        let killed = self.kills.iter().filter(|(_, kill)| kill.killed);
        let slowest = killed.map(|(_, kill)| kill.seconds).reduce(f64::max);
        html! {
            tr {
                td {
                    a href={ "#" (self.id) } { (self.id) }
                    @if let Some(model) = choose::find(self.id) { small { (model.about.title) } }
                }
                td {
                    @if self.tests.is_empty() { "–" }
                    @for (number, status) in statuses {
                        (badge(Tone::of(status), format!("{number} {}", status.name()))) " "
                    }
                }
                td .number { @if self.tests.is_empty() { "–" } @else { (count(cases)) } }
                (share(reached))
                (share(self.errata.iter().map(|(_, erratum)| erratum.found)))
                (share(self.kills.iter().map(|(_, kill)| kill.killed)))
                td .number { (slowest.map_or("–".to_owned(), time)) }
            }
        }
    }

    fn section(&self) -> Markup {
        let about = choose::find(self.id).map(|model| model.about);
        html! {
            section id=(self.id) {
                h2 { (self.id) @if let Some(about) = about { small { (about.title) } } }
                @if let Some(about) = about { p .faint { (about.citation) } }
                @for (report, rows) in &self.tests {
                    h3 { "Claims" small { (text::report::settings(report)) } }
                    (claims::verdicts(report, self.id, rows))
                    (claims::statistics(report, self.id, rows))
                }
                @if !self.errata.is_empty() {
                    h3 { "Errata" small { "claims that are false under the published rules" } }
                    @for &(seed, erratum) in &self.errata { (hunts::erratum(seed, erratum)) }
                }
                @if !self.kills.is_empty() {
                    h3 {
                        "Planted faults"
                        small { "the time to find each, on a logarithmic scale; open one to see how" }
                    }
                    (hunts::kills(&self.kills))
                }
            }
        }
    }
}

/// A cell that says how many of the `trials` succeeded.
fn share(trials: impl Iterator<Item = bool>) -> Markup {
    let (done, all) = trials.fold((0, 0), |(done, all), one| (done + u64::from(one), all + 1));
    html! { td .number .short[done < all] { @if all == 0 { "–" } @else { (done) " of " (all) } } }
}

#[derive(Clone, Copy)]
enum Tone {
    Good,
    Doubt,
    Bad,
}

impl Tone {
    fn of(status: Status) -> Tone {
        match status {
            Status::Held => Tone::Good,
            Status::Inconclusive => Tone::Doubt,
            Status::Refuted => Tone::Bad,
        }
    }
}

fn badge(tone: Tone, text: impl AsRef<str>) -> Markup {
    let class = match tone {
        Tone::Good => "badge good",
        Tone::Doubt => "badge doubt",
        Tone::Bad => "badge bad",
    };
    html! { span class=(class) { (text.as_ref()) } }
}

/// Prose, in which backquotes mark code.
fn prose(text: &str) -> Markup {
    let paired = text.matches('`').count().is_multiple_of(2);
    html! {
        @if paired {
            @for (index, part) in text.split('`').enumerate() {
                @if index % 2 == 1 { code { (part) } } @else { (part) }
            }
        } @else { (text) }
    }
}
