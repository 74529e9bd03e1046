//! A counterexample: the program, how it fails, and how to find it again.

use itertools::Itertools;
use properties::report::Counterexample;

use super::style::{DOUBT, FAINT, STRONG, paint};
use super::{counted, indented};

/// Why a counterexample that was not replayed may not be what it seems.
pub(crate) const NOT_REPLAYED: &str =
    "this text does not fail when it is read back, so the printer or parser is at fault too";

pub(crate) fn render(found: &Counterexample, reproduce: &str) -> String {
    let source = found.source.lines().map(|line| paint(STRONG, line)).join("\n");
    let mut paragraphs = vec![
        format!("  Counterexample of {}:", counted(found.size, "node")),
        indented("      ", &source),
        indented("  ", &found.violation.to_string()),
    ];
    if !found.replayed {
        paragraphs.push(format!("  {}: {NOT_REPLAYED}", paint(DOUBT, "warning")));
    }
    paragraphs.push(format!("  {} {reproduce}", paint(FAINT, "reproduce:")));
    paragraphs.join("\n\n")
}
