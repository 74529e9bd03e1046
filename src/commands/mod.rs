//! The subcommands. Each is its arguments, its help, and a `run` method.

mod bench;
mod check;
mod compile;
mod completions;
mod errata;
mod generate;
mod list;
mod merge;
mod mutants;
mod prove;
mod repl;
mod replay;
mod report;
mod run;
mod subtype;
mod test;
mod verify;

use clap::Subcommand;

use crate::reply::{Ending, Reply};

#[derive(Subcommand)]
pub(crate) enum Command {
    Test(test::Test),
    Check(check::Check),
    Run(run::Run),
    Replay(replay::Replay),
    Verify(verify::Verify),
    Gen(generate::Gen),
    Mutants(mutants::Mutants),
    Errata(errata::Errata),
    List(list::List),
    Subtype(subtype::Subtype),
    Prove(prove::Prove),
    Compile(compile::Compile),
    Bench(bench::Bench),
    Merge(merge::Merge),
    Report(report::Report),
    Repl(repl::Repl),
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        match self {
            Command::Test(command) => command.run(reply),
            Command::Check(command) => command.run(reply),
            Command::Run(command) => command.run(reply),
            Command::Replay(command) => command.run(reply),
            Command::Verify(command) => command.run(reply),
            Command::Gen(command) => command.run(reply),
            Command::Mutants(command) => command.run(reply),
            Command::Errata(command) => command.run(reply),
            Command::List(command) => command.run(reply),
            Command::Subtype(command) => command.run(reply),
            Command::Prove(command) => command.run(reply),
            Command::Compile(command) => command.run(reply),
            Command::Bench(command) => command.run(reply),
            Command::Merge(command) => command.run(reply),
            Command::Report(command) => command.run(reply),
            Command::Repl(command) => command.run(reply),
            Command::Completions(command) => command.run(reply),
        }
    }
}
