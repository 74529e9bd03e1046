//! Charts, as boxes whose sizes the style sheet reads from `--part`.

use maud::{Markup, html};

use crate::text::count;

/// A bar that fills this `part` of its track.
pub(super) fn bar(part: f64) -> Markup {
    html! { span .track { span .bar style=(sized(part)) {} } }
}

/// A histogram, whose axis gives the start of each bucket.
pub(super) fn columns(title: &str, buckets: &[(String, u64)]) -> Markup {
    let most = buckets.iter().map(|&(_, times)| times).max().unwrap_or(0);
    html! {
        figure {
            figcaption { (title) }
            .columns {
                @for (label, times) in buckets {
                    .column title=(label) {
                        span .tally { (count(*times)) }
                        span .bar style=(sized(*times as f64 / most as f64)) {}
                        span .label { (label.split('–').next().unwrap_or_default()) }
                    }
                }
            }
        }
    }
}

/// Named counts. They differ by orders of magnitude, so the scale is logarithmic.
pub(super) fn ranking(title: &str, counts: &[(String, u64)]) -> Markup {
    let scale = |times: u64| (times as f64).ln_1p();
    let most = counts.iter().map(|&(_, times)| times).max().unwrap_or(0);
    html! {
        figure {
            figcaption { (title) small { "logarithmic" } }
            .ranking {
                @for (label, times) in counts {
                    .rank .short[*times == 0] {
                        span .label { (label) }
                        (bar(scale(*times) / scale(most)))
                        span .number { @if *times == 0 { "never" } @else { (count(*times)) } }
                    }
                }
            }
        }
    }
}

fn sized(part: f64) -> String {
    format!("--part: {:.3}", if part.is_nan() { 0.0 } else { part.clamp(0.0, 1.0) })
}
