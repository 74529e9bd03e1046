//! `repl`: programs and questions about them, one entry at a time.

mod lines;
mod session;

use clap::Args;
use kit::Diagnostic;

use self::lines::{Line, Lines};
use self::session::{Entry, Session, Verb};
use crate::options::Variant;
use crate::reply::{Answer, Ending, Reply};
use crate::{choose, failure, text};

/// Type, evaluate and step through programs interactively
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck repl lambda-vl
  metacheck repl set-theoretic --rules published
  echo ':trace [1 + 2].l1' | metacheck repl lambda-vl

Inside, `:help` lists the commands.")]
pub(crate) struct Repl {
    /// The calculus
    #[arg(value_name = "ID")]
    calculus: String,

    #[command(flatten)]
    variant: Variant,
}

impl Repl {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let model = choose::calculus(&self.calculus)?;
        let mut session = Session::new(model, self.variant)?;
        let mut lines = Lines::open(model.about.id);
        reply.stream();
        if lines.is_interactive() {
            let heading = text::report::heading(model.about.id);
            reply.say(format_args!("{heading}\nEnter a program, or :help. Ctrl-D leaves."));
        }
        while !reply.is_closed() {
            let Some(text) = next_entry(&mut lines, &session)? else { break };
            let outcome = match text.and_then(|text| Entry::parse(&text)) {
                Ok(Entry { verb: Verb::Quit, .. }) => break,
                Ok(entry) => failure::guarded(|| session.answer(&entry, reply)),
                Err(error) => Err(error.into()),
            };
            if let Err(failure) = outcome {
                reply.fail(&failure);
            }
            reply.end_object();
        }
        Ok(Answer::Yes)
    }
}

/// The text of an entry, or why it is unreadable.
type Text = Result<String, Diagnostic>;

/// Reads lines until they make a whole entry. `None` is the end of the input.
///
/// An entry goes on while its program is cut short, up to an empty line, or from `:{` to `:}`.
fn next_entry(lines: &mut Lines, session: &Session) -> Result<Option<Text>, Diagnostic> {
    let (mut text, mut in_block) = (String::new(), false);
    loop {
        let line = match lines.next(in_block || !text.is_empty())? {
            Line::Text(line) => line,
            Line::Unreadable(error) => return Ok(Some(Err(error))),
            Line::Cancelled => {
                (text, in_block) = (String::new(), false);
                continue;
            }
            Line::End if text.is_empty() => return Ok(None),
            Line::End => break,
        };
        match line.trim() {
            ":{" if text.is_empty() => in_block = true,
            ":}" if in_block => break,
            "" if !in_block && !text.is_empty() => break,
            blank if text.is_empty() && is_blank(blank) => {}
            _ => {
                text.extend([&line, "\n"]);
                if !in_block && !session.wants_more(&text) {
                    break;
                }
            }
        }
    }
    lines.remember(text.trim_end());
    Ok(Some(Ok(text)))
}

fn is_blank(text: &str) -> bool {
    text.lines().all(|line| line.trim_start().starts_with("--"))
}
