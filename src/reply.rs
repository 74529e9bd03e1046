//! What a command answers: text or JSON on standard output, and an exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use properties::Fact;
use properties::report::FORMAT;
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::failure::Failure;
use crate::text::style::DOUBT;

/// The answer to the question that a command asks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Answer {
        if yes { Answer::Yes } else { Answer::No }
    }
}

/// How a command ends.
pub(crate) type Ending = Result<Answer, Failure>;

/// Standard output. A command states each finding both ways, and the way not asked for is dropped.
///
/// Text is written at once. Fields are kept until the end, so a failure's JSON has them too.
pub(crate) struct Reply {
    json: bool,
    /// The fields of the JSON object under way.
    fields: Map<String, Value>,
    /// Whether the JSON is a series of objects that the command ends itself.
    streamed: bool,
    broken: Option<io::Error>,
}

impl Reply {
    pub(crate) fn new(json: bool) -> Reply {
        Reply { json, fields: Map::new(), streamed: false, broken: None }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    /// Whether nothing more can be written, as when the reader of a pipe has gone.
    pub(crate) fn is_closed(&self) -> bool {
        self.broken.is_some()
    }

    /// Writes lines of text.
    pub(crate) fn say(&mut self, text: impl Display) {
        if !self.json {
            self.write(anstream::stdout(), text);
        }
    }

    /// Sets a field of the JSON.
    pub(crate) fn field(&mut self, key: &str, value: impl Serialize) {
        if self.json {
            self.fields.insert(key.to_owned(), json!(value));
        }
    }

    /// Sets every field that `object` has.
    pub(crate) fn fields(&mut self, object: impl Serialize) {
        if let Some(Value::Object(fields)) = self.json.then(|| json!(object)) {
            self.fields.extend(fields);
        }
    }

    /// Sets the fields that only some calculi have.
    pub(crate) fn facts(&mut self, facts: &[Fact]) {
        facts.iter().for_each(|fact| self.field(fact.key, &fact.json));
    }

    /// Makes the JSON a series of objects, one for each [`Reply::end_object`].
    pub(crate) fn stream(&mut self) {
        self.streamed = true;
    }

    /// Writes the fields so far as one line of JSON, and starts another object.
    pub(crate) fn end_object(&mut self) {
        if self.json {
            let mut object = Map::from_iter([("format".to_owned(), json!(FORMAT))]);
            object.extend(std::mem::take(&mut self.fields));
            self.write(io::stdout(), Value::Object(object));
        }
    }

    /// Shows a failure: as a field of the JSON, or else on standard error.
    pub(crate) fn fail(&mut self, failure: &Failure) {
        if self.json { self.field("error", failure.to_json()) } else { complain(failure) }
    }

    /// Shows the failure, if there is one, and gives the exit status.
    pub(crate) fn finish(mut self, ending: Ending) -> ExitCode {
        if let Err(failure) = &ending {
            self.fail(failure);
        }
        if !self.streamed || ending.is_err() {
            self.end_object();
        }
        // A reader that has gone has all it wants, and the answer stands.
        if let Some(error) = self.broken.filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            complain(Failure::from(crate::files::cannot("write", "standard output", &error)));
            return ExitCode::from(2);
        }
        ExitCode::from(match ending {
            Ok(Answer::Yes) => 0,
            Ok(Answer::No) => 1,
            Err(failure) if failure.is_a_no() => 1,
            Err(_) => 2,
        })
    }

    fn write(&mut self, stream: impl Write, text: impl Display) {
        if self.broken.is_none() {
            let mut stream = BufWriter::new(stream);
            self.broken = writeln!(stream, "{text}").and_then(|()| stream.flush()).err();
        }
    }
}

/// Writes lines to standard error, if that can be written.
pub(crate) fn complain(text: impl Display) {
    let _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(crate) fn warn(text: impl Display) {
    complain(format_args!("{DOUBT}warning{DOUBT:#}: {text}"));
}
