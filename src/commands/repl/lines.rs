//! Lines of input: edited and remembered on a terminal, or else read as they come.

use std::env;
use std::fs;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use kit::{Diagnostic, limits};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::files;

pub(super) enum Line {
    Text(String),
    Unreadable(Diagnostic),
    /// Ctrl-C.
    Cancelled,
    End,
}

pub(super) struct Lines {
    id: &'static str,
    editor: Option<DefaultEditor>,
}

impl Lines {
    pub(super) fn open(id: &'static str) -> Lines {
        let mut editor = io::stdin().is_terminal().then(|| DefaultEditor::new().ok()).flatten();
        if let Some((editor, path)) = editor.as_mut().zip(history_file(id)) {
            // There is none on the first day.
            let _ = editor.load_history(&path);
        }
        Lines { id, editor }
    }

    pub(super) fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// The next line, under a prompt that shows whether it `continues` an entry.
    pub(super) fn next(&mut self, continues: bool) -> Result<Line, Diagnostic> {
        let Some(editor) = &mut self.editor else { return piped() };
        let prompt = match continues {
            true => format!("{:1$}| ", "", self.id.len()),
            false => format!("{}> ", self.id),
        };
        let unreadable = |error| files::cannot("read", "the terminal", &error);
        match editor.readline(&prompt) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(Line::Unreadable(unreadable(error)))
            }
            Err(error) => Err(unreadable(io::Error::other(error))),
        }
    }

    /// Adds an entry to the history. A history that cannot be saved still serves this run.
    pub(super) fn remember(&mut self, entry: &str) {
        let Some(editor) = &mut self.editor else { return };
        let _ = editor.add_history_entry(entry);
        if let Some(path) = history_file(self.id) {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = editor.append_history(&path);
        }
    }
}

fn piped() -> Result<Line, Diagnostic> {
    let (mut input, mut bytes) = (io::stdin().lock().take(limits::SOURCE_BYTES as u64 + 1), vec![]);
    input
        .read_until(b'\n', &mut bytes)
        .map_err(|error| files::cannot("read", "<stdin>", &error))?;
    match kit::decode(&bytes) {
        _ if bytes.is_empty() => Ok(Line::End),
        Ok(line) => Ok(Line::Text(line.trim_end_matches('\n').to_owned())),
        // The line may never end.
        Err(error) if input.limit() == 0 => Err(error),
        Err(error) => Ok(Line::Unreadable(error)),
    }
}

/// Where the XDG specification puts such state.
fn history_file(id: &str) -> Option<PathBuf> {
    let named = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let state = named.or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("metacheck").join(format!("{id}.history")))
}
