//! Source text: decoding it, and finding the file, line and column of an offset.

use std::io;
use std::ops::Range;

use crate::{Diagnostic, ErrorKind, limits};

/// A line that starts like this begins another file of the same text.
const FILE_MARK: &str = "-- file:";

/// Turns a file's bytes into text with `\n` line ends.
///
/// UTF-8 and marked UTF-16 are read. A byte of any other encoding becomes U+FFFD, which the lexer
/// accepts only in a comment.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    let unreadable = |cause: &str| {
        Diagnostic::new(ErrorKind::Syntax, format!("the file {cause}")).note("save it as UTF-8")
    };
    if bytes.len() > limits::SOURCE_BYTES {
        let mebibytes = limits::SOURCE_BYTES >> 20;
        return Err(Diagnostic::limit(format!("the file is larger than {mebibytes} MiB")));
    }
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
        (pairs, []) => {
            Ok(String::from_utf16_lossy(&Vec::from_iter(pairs.iter().copied().map(unit))))
        }
        _ => Err(unreadable("is marked as UTF-16, but ends in half a character")),
    };
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(unreadable("is UTF-32")),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    };
    if text.contains('\0') {
        return Err(unreadable(
            "holds a NUL byte: it is binary, or UTF-16 with no byte order mark",
        ));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The folder that holds a program's entry file, for languages with modules.
///
/// Paths are relative to it, with `/` between their parts.
pub trait Folder {
    /// The names in the subfolder `path`, sorted.
    fn list(&self, path: &str) -> io::Result<Vec<String>>;

    /// The bytes of the file `path`.
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;
}

/// A program's text, and the names of the files it came from.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    /// Each file's name and bytes, in order.
    files: Vec<(String, Range<usize>)>,
}

/// Where an offset of a [`Source`] lies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// The bytes of [`Source::text`] that the file takes.
    pub extent: Range<usize>,
    /// The line in that file, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

impl Source {
    /// A program in one file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let text = text.into();
        Source { files: vec![(name.into(), 0..text.len())], text }
    }

    /// Adds a file, under a `-- file: NAME` line, and returns the offset at which it starts.
    pub fn append(&mut self, name: &str, text: &str) -> usize {
        self.text.extend(["\n", FILE_MARK, " ", name, "\n"]);
        let start = self.text.len();
        self.text.push_str(text);
        self.files.push((name.to_owned(), start..self.text.len()));
        start
    }

    /// All the text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the byte at `offset` was written.
    pub fn place(&self, offset: usize) -> Place<'_> {
        let after = self.files.partition_point(|(_, extent)| extent.start <= offset);
        let (file, extent) = &self.files[after - 1];
        let (mut line, mut column) = (1, 1);
        let characters = self.text[extent.clone()].char_indices();
        for (_, character) in characters.take_while(|(at, _)| extent.start + at < offset) {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        Place { file, extent: extent.clone(), line, column }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_encodings_give_the_same_text() {
        let marked = "\u{FEFF}λx\r\ny\r";
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [marked.as_bytes(), &little, &big] {
            assert_eq!(decode(bytes).unwrap(), "λx\ny\n");
        }
    }

    #[test]
    fn unmarked_utf16_is_named_as_the_cause() {
        assert!(decode(b"x\0y\0").unwrap_err().message().contains("UTF-16"));
    }

    #[test]
    fn a_place_counts_from_the_start_of_its_own_file() {
        let mut source = Source::new("Main.hs", "a\nb");
        let start = source.append("M.hs", "c\nλd");
        let Place { file, line, column, .. } = source.place(start + 4);
        assert_eq!((file, line, column), ("M.hs", 2, 2));
        assert_eq!(source.place(2).file, "Main.hs");
    }
}
