//! What the fuzz targets share. See `docs/architecture.md` for how to run them.

/// Reads the bytes as the command reads a file, and gives `test` the text on a deep stack.
pub fn with_text(bytes: &[u8], test: impl FnOnce(&str) + Send) {
    if let Ok(text) = kit::decode(bytes) {
        kit::with_deep_stack(|| test(&text));
    }
}

/// The target for a calculus: its parser, checker, evaluators and theorems.
#[macro_export]
macro_rules! calculus {
    ($calculus:ty) => {
        static MODEL: std::sync::LazyLock<properties::Model> =
            std::sync::LazyLock::new(properties::Model::of::<$calculus>);

        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| $crate::with_text(bytes, |text| {
            let _ = properties::Expectation::all_in(text);
            properties::suite::exercise(&MODEL, text);
        }));
    };
}
