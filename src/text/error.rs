//! An error, with the lines that it points at.

use annotate_snippets::{Annotation, AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use itertools::Itertools;
use kit::print::bounded;
use kit::{Diagnostic, ErrorKind};

use crate::failure::Mark;

/// A line of more bytes than this is shown only around each mark.
const LONG_LINE: usize = 200;

/// The characters of a long line that are shown before a mark, in it and after it.
const WINDOW: usize = 32;

/// The most bytes of a message, a remark or a note that are shown.
const PROSE: usize = 4000;

pub(crate) fn render(diagnostic: &Diagnostic, marks: &[Mark]) -> String {
    let name = match diagnostic.kind() {
        ErrorKind::Syntax => "syntax error",
        ErrorKind::Type => "type error",
        ErrorKind::Stuck => "stuck",
        ErrorKind::Limit => "limit",
        _ => "error",
    };
    let files = marks.iter().map(|mark| &mark.file).unique();
    let excerpts = files.flat_map(|file| {
        let kind =
            |index| if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let kinds = marks.iter().enumerate().map(|(index, mark)| (kind(index), mark));
        excerpts(&Vec::from_iter(kinds.filter(|(_, mark)| mark.file == *file)))
    });
    let premise = diagnostic.failed_premise().map(|premise| {
        Level::NOTE.with_name("rule").message(format!("{} needs {}", premise.rule, premise.asks))
    });
    let notes = diagnostic.notes().iter().map(|note| Level::NOTE.message(prose(note)));
    let title = Level::ERROR.with_name(name).primary_title(prose(diagnostic.message()));
    let report = title.elements(excerpts).elements(premise).elements(notes);
    Renderer::styled().term_width(2 * LONG_LINE).render(&[report])
}

fn prose(text: &str) -> String {
    bounded(text, PROSE).unwrap_or_else(|start| start + "…")
}

/// The marked lines of one file.
fn excerpts<'a>(marks: &[(AnnotationKind, &'a Mark)]) -> Vec<Element<'a>> {
    let (_, first) = marks[0];
    let start = marks.iter().map(|(_, mark)| mark.bytes.start).min().unwrap_or(0);
    let end = marks.iter().map(|(_, mark)| mark.bytes.end).max().unwrap_or(0);
    let start = first.text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = first.text[end..].find('\n').map_or(first.text.len(), |newline| end + newline);
    let lines = &first.text[start..end];
    if lines.len() > 1 << 20 || lines.lines().any(|line| line.len() > LONG_LINE) {
        return marks.iter().flat_map(|&(kind, mark)| window(kind, mark)).collect();
    }
    let annotations = marks.iter().map(|&(kind, mark)| {
        remarked(kind.span(mark.bytes.start - start..mark.bytes.end - start), mark)
    });
    let line = marks.iter().map(|(_, mark)| mark.line).min().unwrap_or(1);
    vec![Snippet::source(lines).path(&first.file).line_start(line).annotations(annotations).into()]
}

/// The few characters around the start of one mark.
fn window<'a>(kind: AnnotationKind, mark: &'a Mark) -> [Element<'a>; 2] {
    let (before, rest) = mark.text.split_at(mark.bytes.start);
    let (before, rest) = (before.rsplit('\n').next(), rest.split('\n').next());
    let (before, rest) = (before.unwrap_or_default(), rest.unwrap_or_default());
    let before = match before.char_indices().nth_back(WINDOW) {
        Some((cut, _)) => format!("…{}", &before[cut..]),
        None => before.to_owned(),
    };
    let offset = |characters| rest.char_indices().nth(characters).map_or(rest.len(), |(at, _)| at);
    let (marked, shown) = (mark.bytes.len().min(offset(WINDOW)), offset(2 * WINDOW));
    let text = format!("{before}{}{}", &rest[..shown], if shown < rest.len() { "…" } else { "" });
    let annotation = remarked(kind.span(before.len()..before.len() + marked), mark);
    [
        Origin::path(&mark.file).line(mark.line).char_column(mark.column).into(),
        Snippet::source(text).line_start(mark.line).annotation(annotation).into(),
    ]
}

fn remarked<'a>(annotation: Annotation<'a>, mark: &Mark) -> Annotation<'a> {
    annotation.label((!mark.remark.is_empty()).then(|| prose(mark.remark)))
}
