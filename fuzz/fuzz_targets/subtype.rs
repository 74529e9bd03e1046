#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| metacheck_fuzz::with_text(bytes, query));

/// A type parses back from its text, and a witness lies in the one type and not in the other.
fn query(text: &str) {
    let Ok((s, t)) = set_types::parse_query(text) else { return };
    let again: set_types::Type = s.to_string().parse().expect("a printed type parses");
    assert_ne!(again.is_equivalent(&s), Ok(false));
    let Ok(Some(witness)) = s.counterexample(&t) else { return };
    assert_ne!(s.is_subtype(&t), Ok(true));
    assert_ne!(s.contains(&witness), Ok(false));
    assert_ne!(t.contains(&witness), Ok(true));
}
