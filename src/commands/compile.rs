//! `compile`: VL to plain Haskell.

use std::path::PathBuf;

use clap::Args;

use super::check::say_facts;
use crate::failure::Within;
use crate::files;
use crate::options::Input;
use crate::reply::{Answer, Ending, Reply};

/// Compile a VL program to plain Haskell
#[derive(Args)]
#[command(after_help = "\
Examples:
  metacheck compile Main.hs -o Plain.hs && runghc Plain.hs
  metacheck compile Main.hs --emit smtlib | z3 -in")]
pub(crate) struct Compile {
    #[command(flatten)]
    input: Input,

    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Stop at this stage: vlmini, constraints or smtlib
    #[arg(long, value_name = "STAGE")]
    emit: Option<String>,
}

impl Compile {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let loaded = self.input.load()?;
        let output = self.output.as_deref().filter(|path| !files::is_standard(path));
        output.map_or(Ok(()), |path| files::check_output(path, &loaded.paths))?;
        let compiled = loaded.parse()?.compile(self.emit.as_deref()).within(&loaded.source)?;
        reply.facts(&compiled.facts);
        if let Some(path) = output {
            files::write(path, &compiled.text)?;
            reply.field("output", files::name(path));
            say_facts(&compiled.facts, reply);
        } else {
            reply.say(compiled.text.trim_end());
            reply.field("code", &compiled.text);
        }
        Ok(Answer::Yes)
    }
}
