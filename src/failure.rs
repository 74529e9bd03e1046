//! Why a command has no result: a diagnostic, and the text that it points into.

use std::fmt::{self, Display};
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use kit::{Diagnostic, ErrorKind, Source};
use serde_json::{Value, json};

pub(crate) struct Failure {
    pub(crate) diagnostic: Diagnostic,
    source: Option<Source>,
}

/// A label of a diagnostic, in the terms of the file that it lies in.
pub(crate) struct Mark<'a> {
    pub(crate) file: String,
    /// The whole text of that file.
    pub(crate) text: &'a str,
    /// Bytes of `text`, between characters.
    pub(crate) bytes: Range<usize>,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) remark: &'a str,
}

impl Failure {
    /// The most labels that are shown. A cycle of definitions can have thousands.
    const MARKS: usize = 24;

    /// Whether the question has been answered, with a no.
    pub(crate) fn is_a_no(&self) -> bool {
        matches!(self.diagnostic.kind(), ErrorKind::Type | ErrorKind::Stuck)
    }

    /// The places, the main one first.
    pub(crate) fn marks(&self) -> Vec<Mark<'_>> {
        let Some(source) = &self.source else { return Vec::new() };
        let marks = self.diagnostic.labels().iter().filter_map(|label| {
            let bytes = label.span.range()?;
            let place = source.place(bytes.start);
            let text = &source.text()[place.extent.clone()];
            let within = |offset: usize| {
                let offset = (offset - place.extent.start).min(text.len());
                (0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
            };
            // The other files of a program are named from the folder of its first.
            let file = match place.extent.start {
                0 => place.file.to_owned(),
                _ => {
                    Path::new(source.place(0).file).with_file_name(place.file).display().to_string()
                }
            };
            let bytes = within(bytes.start)..within(bytes.end);
            let (line, column) = (place.line, place.column);
            Some(Mark { file, text, bytes, line, column, remark: &label.text })
        });
        marks.take(Failure::MARKS).collect()
    }

    /// The value of the field `error`.
    pub(crate) fn to_json(&self) -> Value {
        let (diagnostic, marks) = (&self.diagnostic, self.marks());
        let mut error = json!({"kind": diagnostic.kind().name(), "message": diagnostic.message()});
        if let Some(main) = marks.first() {
            error["line"] = json!(main.line);
            error["column"] = json!(main.column);
            error["file"] = json!(main.file);
            let label = |Mark { file, line, column, remark, .. }: &Mark| json!({"file": file, "line": line, "column": column, "text": remark});
            error["labels"] = marks.iter().map(label).collect();
        }
        if let Some(premise) = diagnostic.failed_premise() {
            error["rule"] = json!(premise.rule);
            error["premise"] = json!(premise.asks);
        }
        if !diagnostic.notes().is_empty() {
            error["notes"] = json!(diagnostic.notes());
        }
        error
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::text::error::render(&self.diagnostic, &self.marks()))
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure { diagnostic, source: None }
    }
}

impl From<&clap::Error> for Failure {
    fn from(error: &clap::Error) -> Failure {
        let text = error.to_string();
        let paragraphs = text.trim_start_matches("error:").split("\n\n");
        let mut paragraphs = paragraphs.map(|paragraph| paragraph.split_whitespace().join(" "));
        let summary = Diagnostic::usage(paragraphs.next().unwrap_or_default());
        paragraphs.fold(summary, Diagnostic::note).into()
    }
}

/// Ties an error to the text that its spans are about.
pub(crate) trait Within<T> {
    fn within(self, source: &Source) -> Result<T, Failure>;
}

impl<T> Within<T> for Result<T, Diagnostic> {
    fn within(self, source: &Source) -> Result<T, Failure> {
        self.map_err(|diagnostic| Failure { diagnostic, source: Some(source.clone()) })
    }
}

/// The first panic since the last was reported. Those after it only pass it between threads.
static PANIC: Mutex<Option<String>> = Mutex::new(None);

/// Keeps panics for [`guarded`] to report, rather than printing them.
pub(crate) fn hush_panics() {
    panic::set_hook(Box::new(|panic| {
        let mut first = PANIC.lock().unwrap_or_else(PoisonError::into_inner);
        first.get_or_insert_with(|| panic.to_string().replace('\n', " "));
    }));
}

/// Does `work`, and makes a failure of a panic in it.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let panic = PANIC.lock().unwrap_or_else(PoisonError::into_inner).take();
        let message = format!("internal error: {}", panic.as_deref().unwrap_or("a panic"));
        Err(Diagnostic::limit(message)
            .note("this is a bug in metacheck, or in the calculus")
            .into())
    })
}

#[cfg(test)]
mod tests {
    use kit::Span;

    use super::*;

    #[test]
    fn a_panic_on_another_thread_is_a_failure_without_an_answer() {
        let failure = guarded::<()>(|| kit::with_deep_stack(|| panic!("on purpose"))).unwrap_err();
        assert!(failure.diagnostic.message().starts_with("internal error"));
        assert!(!failure.is_a_no());
    }

    #[test]
    fn a_place_in_a_module_is_named_from_the_folder_of_the_entry_file() {
        let mut source = Source::new("app/Main.hs", "import M");
        let start = source.append("M/1.0.0/M.hs", "x =\n  ?");
        let error = Diagnostic::syntax(Span::new(start + 6..start + 7), "unexpected");
        let json = Err::<(), _>(error).within(&source).unwrap_err().to_json();
        assert!(Path::new(json["file"].as_str().unwrap()) == Path::new("app/M/1.0.0/M.hs"));
        assert_eq!((&json["line"], &json["column"]), (&json!(2), &json!(3)));
    }

    #[test]
    fn a_span_that_does_not_fit_its_text_is_still_shown() {
        let error = Diagnostic::syntax(Span::new(1..99), "astray").at(Span::new(50..60));
        let failure = Err::<(), _>(error).within(&Source::new("f", "λx")).unwrap_err();
        assert!(failure.to_string().contains("λx"));
    }
}
