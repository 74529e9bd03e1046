#![no_main]

use semiring::{Decision, Statement};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| metacheck_fuzz::with_text(bytes, law));

/// A law parses back from its text, and has a proof only if it is true.
fn law(text: &str) {
    let Ok(law) = text.parse::<Statement>() else { return };
    let again: Statement = law.to_string().parse().expect("a printed law parses");
    let (Ok(decision), Ok(decision_again)) = (law.decide(), again.decide()) else { return };
    assert_eq!(decision, decision_again);
    assert!(law.prove().is_err() || decision == Decision::Holds);
}
