//! The command line, from the arguments to the exit status.

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::failure::{self, Failure};
use crate::reply::Reply;

const EXAMPLES: &str = "\
Examples:
  metacheck test                                   test the theorems of every calculus
  metacheck test set-theoretic --rules published   find what is false as printed
  metacheck check program.lvl --derivation         infer a type and show why
  metacheck run program.mix --trace                evaluate, step by step
  metacheck help test                              the flags and examples of one command

Exit status:
  0  yes: well typed, evaluated, every property held, a subtype, proved
  1  no: ill typed, stuck, a counterexample, not a subtype, refuted, a mutant survived
  2  no answer: usage, unreadable file, syntax error, a limit, nothing was tested";

/// Runs published typed calculi and tests their theorems on generated programs.
#[derive(Parser)]
#[command(name = "metacheck", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Print JSON, and nothing else, on standard output
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

pub(crate) fn run() -> ExitCode {
    failure::hush_panics();
    let Cli { command, json } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return refuse(&error),
    };
    let mut reply = Reply::new(json);
    let ending = failure::guarded(|| kit::with_deep_stack(|| command.run(&mut reply)));
    reply.finish(ending)
}

/// Shows the help, the version, or what is wrong with the arguments.
fn refuse(error: &clap::Error) -> ExitCode {
    let mut flags = std::env::args_os().take_while(|argument| argument != "--");
    if error.use_stderr() && flags.any(|flag| flag == "--json") {
        return Reply::new(true).finish(Err(Failure::from(error)));
    }
    // There is nowhere left to report a stream that cannot be written.
    let _ = error.print();
    ExitCode::from(if error.use_stderr() { 2 } else { 0 })
}
