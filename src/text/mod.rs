//! What people read on a terminal.
//!
//! Text is always built with its colours. The stream drops them for a pipe or under `NO_COLOR`.

pub(crate) mod counterexample;
pub(crate) mod error;
pub(crate) mod proof;
pub(crate) mod report;
pub(crate) mod stats;
pub(crate) mod style;
pub(crate) mod table;
pub(crate) mod trace;

use indicatif::HumanCount;
use itertools::Itertools;

/// The width to which prose is wrapped.
const WIDTH: usize = 96;

/// `12,345`.
pub(crate) fn count(number: u64) -> String {
    HumanCount(number).to_string()
}

/// `1 case`, `2 cases`, `3 properties`.
pub(crate) fn counted(number: impl TryInto<u64>, noun: &str) -> String {
    match (number.try_into().unwrap_or(u64::MAX), noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (number, Some(stem)) => format!("{} {stem}ies", count(number)),
        (number, None) => format!("{} {noun}s", count(number)),
    }
}

/// A time to three figures, in the unit that suits it.
pub(crate) fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")];
    let fitting = units.into_iter().find(|(scale, _)| seconds * scale >= 1.0);
    let (scale, unit) = fitting.unwrap_or((1e9, "ns"));
    let number = seconds * scale;
    let decimals = usize::from(number < 100.0) + usize::from(number < 10.0);
    format!("{number:.decimals$} {unit}")
}

/// The lines of `text`, run together.
pub(crate) fn one_line(text: &str) -> String {
    text.lines().map(str::trim).join(" ")
}

/// Each line of `text` after `margin`.
pub(crate) fn indented(margin: &str, text: &str) -> String {
    textwrap::indent(text.trim_end(), margin)
}

/// A paragraph that starts with `lead` and hangs from its end.
pub(crate) fn hanging(lead: &str, text: &str) -> String {
    let margin = " ".repeat(textwrap::core::display_width(lead));
    let options = textwrap::Options::new(WIDTH)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .break_words(false);
    textwrap::fill(text, options.initial_indent(lead).subsequent_indent(&margin))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_have_three_figures() {
        assert_eq!([2.5, 0.0123, 0.000_456].map(time), ["2.50 s", "12.3 ms", "456 µs"]);
    }
}
