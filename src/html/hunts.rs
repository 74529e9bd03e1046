//! What `errata` and `mutants` found in one calculus.

use itertools::Itertools;
use maud::{Markup, html};
use properties::report::{Kill, Refutation};

use super::{Tone, badge, chart, prose, witness};
use crate::options::Variant;
use crate::reproduce;
use crate::text::{counted, time};

/// The seconds at the two ends of the bars. All calculi share them, so that they can be compared.
const AXIS: (f64, f64) = (1e-5, 10.0);

pub(super) fn erratum(seed: u64, erratum: &Refutation) -> Markup {
    let effort = format!("in {} and {}", counted(erratum.cases, "case"), time(erratum.seconds));
    html! {
        article {
            h4 {
                (erratum.claim) " " code { (erratum.property) } " "
                @if erratum.found { (badge(Tone::Bad, "refuted")) }
                @else { (badge(Tone::Doubt, "not refuted")) }
                small { (effort) }
            }
            dl {
                dt { "Flaw" } dd { (prose(&erratum.flaw)) }
                dt { "Repair" } dd { (prose(&erratum.repair)) }
            }
            @if let Some(found) = &erratum.counterexample {
                @let command = reproduce::refutation(seed, erratum);
                (witness::render(&erratum.calculus, &Variant::PUBLISHED, found, &command))
            }
        }
    }
}

/// The planted faults, the hardest to find first.
pub(super) fn kills(kills: &[(u64, &Kill)]) -> Markup {
    let hardest_first = kills
        .iter()
        .sorted_by(|(_, a), (_, b)| a.killed.cmp(&b.killed).then(b.seconds.total_cmp(&a.seconds)));
    html! { .kills { @for &(seed, one) in hardest_first { (kill(seed, one)) } } }
}

fn kill(seed: u64, kill: &Kill) -> Markup {
    let (least, most) = AXIS;
    html! {
        details .short[!kill.killed] {
            summary {
                span .name { (kill.name) }
                (chart::bar((kill.seconds / least).ln() / (most / least).ln()))
                span .number { (time(kill.seconds)) }
                span .number .faint { (counted(kill.cases, "case")) }
                @match &kill.property {
                    Some(property) => span .faint { (property) },
                    None => span { (badge(Tone::Bad, "survived")) },
                }
            }
            article {
                p { (prose(&kill.fault)) }
                @if let Some(found) = &kill.counterexample {
                    @let command = reproduce::kill(seed, kill);
                    (witness::render(&kill.calculus, &Variant::planting(&kill.name), found, &command))
                }
            }
        }
    }
}
