//! The commands of the REPL, and the program that they are about.

use std::path::Path;

use itertools::Itertools;
use kit::{Diagnostic, ErrorKind, Fuel, Source};
use properties::{Evaluation, Model, Subject};

use crate::commands::check::Question;
use crate::commands::run::Manner;
use crate::commands::{list, replay};
use crate::failure::{self, Within};
use crate::options::{self, Budget, Loaded, Variant};
use crate::reply::{Answer, Ending, Reply};
use crate::text::table::Align::Left;
use crate::text::table::table;
use crate::text::trace;
use crate::{choose, files};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verb {
    Run,
    Type,
    Step,
    Trace,
    Derive,
    Replay,
    Load,
    Rules,
    Mutant,
    Help,
    Quit,
}

/// Each command's name, its argument, and what it does. A prefix stands for the first it fits.
const VERBS: [(&str, Verb, &str, &str); 11] = [
    (":type", Verb::Type, "[PROGRAM]", "infer the type"),
    (":run", Verb::Run, "[PROGRAM]", "check and evaluate, as a bare program does"),
    (":step", Verb::Step, "[PROGRAM]", "take one step, and one more each time it is repeated"),
    (":trace", Verb::Trace, "[PROGRAM]", "show every step"),
    (":derive", Verb::Derive, "[PROGRAM]", "show the typing derivation"),
    (":replay", Verb::Replay, "[PROGRAM]", "test the theorems on it"),
    (":load", Verb::Load, "FILE", "read a program, and infer its type"),
    (":rules", Verb::Rules, "[SET]", "list the rules, or switch to `published` or `repaired`"),
    (":mutant", Verb::Mutant, "[NAME]", "plant a fault, or take it out"),
    (":help", Verb::Help, "", "show this"),
    (":quit", Verb::Quit, "", "leave"),
];

const ADVICE: &str = "\
A PROGRAM is all that a file would hold. Without one, a command is about the last.
A program that is cut short goes on in the next line, and an empty line ends it.
Put several definitions between the lines `:{` and `:}`.";

pub(super) struct Entry {
    pub(super) verb: Verb,
    argument: String,
}

impl Entry {
    pub(super) fn parse(text: &str) -> Result<Entry, Diagnostic> {
        let text = text.trim();
        if !text.starts_with(':') {
            return Ok(Entry { verb: Verb::Run, argument: text.to_owned() });
        }
        let (word, argument) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        match VERBS.iter().find(|(name, ..)| word != ":" && name.starts_with(word)) {
            Some(&(_, verb, ..)) => Ok(Entry { verb, argument: argument.trim().to_owned() }),
            None => Err(choose::unknown("there is no command", word, VERBS.map(|(name, ..)| name))),
        }
    }

    /// The program that comes with the command.
    fn program(&self) -> Option<&str> {
        let takes_one = VERBS.iter().any(|row| row.1 == self.verb && row.2 == "[PROGRAM]");
        (takes_one && !self.argument.is_empty()).then_some(&self.argument)
    }
}

pub(super) struct Session {
    variant: Variant,
    subject: Subject<'static>,
    /// The last program.
    last: Option<Loaded>,
    /// How many of its states `:step` has shown.
    shown: usize,
}

impl Session {
    pub(super) fn new(model: &'static Model, variant: Variant) -> Result<Session, Diagnostic> {
        Ok(Session { subject: variant.of(model)?, variant, last: None, shown: 0 })
    }

    /// Whether `text` holds a program whose only fault so far is that it ends too soon.
    pub(super) fn wants_more(&self, text: &str) -> bool {
        let entry = Entry::parse(text).ok();
        let Some(program) = entry.as_ref().and_then(Entry::program) else { return false };
        let parsed = failure::guarded(|| Ok(self.subject.parse(program)?));
        parsed.is_err_and(|failure| ends_too_soon(program, &failure.diagnostic))
    }

    pub(super) fn answer(&mut self, entry: &Entry, reply: &mut Reply) -> Ending {
        if let Some(program) = entry.program() {
            self.take(Source::new("<input>", program), Path::new("-"))?;
        }
        let argument = Some(entry.argument.as_str()).filter(|argument| !argument.is_empty());
        match (entry.verb, argument) {
            (Verb::Run, _) => Manner::typed().evaluate(&self.loaded()?, reply),
            (Verb::Type, _) => Question::default().ask(&self.loaded()?, reply),
            (Verb::Step, _) => self.step(reply),
            (Verb::Trace, _) => Manner::traced().evaluate(&self.loaded()?, reply),
            (Verb::Derive, _) => Question::with_derivation().ask(&self.loaded()?, reply),
            (Verb::Replay, _) => replay::replay(&self.loaded()?, Budget::default(), reply),
            (Verb::Load, None | Some("-")) => Err(Diagnostic::usage("`:load` takes a file").into()),
            (Verb::Load, Some(path)) => {
                let path = Path::new(path.trim_matches(['"', '\'']));
                self.take(files::read(path)?, path)?;
                Question::default().ask(&self.loaded()?, reply)
            }
            (Verb::Rules, None) => {
                let rules = &self.subject.model().rules;
                reply.say(list::entries(&self.variant.to_string(), rules));
                reply.field("rules", choose::names(rules));
                Ok(Answer::Yes)
            }
            (Verb::Rules, Some(name)) => {
                let rules = options::rule_set(name)?;
                self.switch(Variant { rules, ..self.variant.clone() }, reply)
            }
            (Verb::Mutant, name) => {
                self.switch(Variant { mutant: name.map(str::to_owned), ..self.variant }, reply)
            }
            (Verb::Help | Verb::Quit, _) => {
                let rows =
                    VERBS.map(|(name, _, takes, does)| [format!("{name} {takes}"), does.into()]);
                reply.say(format_args!("{}\n\n{ADVICE}", table([("", Left); 2], rows)));
                reply.field("commands", VERBS.iter().map(|(name, ..)| name).collect_vec());
                Ok(Answer::Yes)
            }
        }
    }

    fn take(&mut self, source: Source, path: &Path) -> Result<(), failure::Failure> {
        (self.last, self.shown) = (Some(Loaded::new(self.subject, source, path)?), 0);
        Ok(())
    }

    fn loaded(&self) -> Result<Loaded, Diagnostic> {
        let none =
            || Diagnostic::usage("there is no program yet").note("enter one, or `:load` one");
        Ok(Loaded { subject: self.subject, ..self.last.clone().ok_or_else(none)? })
    }

    fn switch(&mut self, variant: Variant, reply: &mut Reply) -> Ending {
        self.subject = variant.of(self.subject.model())?;
        reply.say(&variant);
        reply.field("rule_set", variant.rules);
        reply.field("mutant", &variant.mutant);
        (self.variant, self.shown) = (variant, 0);
        Ok(Answer::Yes)
    }

    /// Runs the program again, a little further. A state need not be a program to go on from.
    fn step(&mut self, reply: &mut Reply) -> Ending {
        let loaded = self.loaded()?;
        let program = loaded.parse()?;
        program.check(None).within(&loaded.source)?;
        let next = self.shown.max(1);
        // One step beyond the state shown, to know its redex.
        let mut run = Evaluation::new(Fuel::steps(next as u64 + 1));
        run.tracing = true;
        let value = program.run(None, &mut run);
        let states =
            trace::states(&run).filter(|state| (self.shown..=next).contains(&state.number));
        let states = states.collect_vec();
        if let Some(state) = states.last().filter(|last| last.number == next) {
            reply.say(trace::lines(&states, &self.subject.model().rules));
            reply.field("rule", state.rule);
            reply.field("term", state.term);
            self.shown = next + 1;
            return Ok(Answer::Yes);
        }
        if run.trace.is_empty() && value.as_ref().is_err_and(|e| e.kind() == ErrorKind::Limit) {
            let id = self.subject.model().about.id;
            return Err(Diagnostic::usage(format!("{id} has no steps to show")).into());
        }
        let value = value.within(&loaded.source)?;
        reply.say(format_args!("no more steps: the value is {}", value.trim_end()));
        reply.field("value", value);
        Ok(Answer::Yes)
    }
}

/// The parser wanted more at the end of `text`, or a block comment is still open.
fn ends_too_soon(text: &str, error: &Diagnostic) -> bool {
    let place = error.labels().first().and_then(|label| label.span.range());
    let rest = place.and_then(|place| text.get(place.start..));
    error.kind() == ErrorKind::Syntax
        && rest.is_some_and(|rest| super::is_blank(rest.trim()) || rest.starts_with("{-"))
}
