//! `completions`: a script for the user's shell.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, CommandFactory};
use clap_complete::Shell;
use itertools::Itertools;

use crate::choose::{self, Part};
use crate::cli::Cli;
use crate::reply::{Answer, Ending, Reply};

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  source <(metacheck completions bash)
  metacheck completions zsh > ~/.zfunc/_metacheck
  metacheck completions fish > ~/.config/fish/completions/metacheck.fish")]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self, reply: &mut Reply) -> Ending {
        let mut command = Cli::command().mut_subcommands(|command| command.mut_args(with_names));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "metacheck", &mut script);
        let script = String::from_utf8_lossy(&script);
        reply.say(script.trim_end());
        reply.field("script", script);
        Ok(Answer::Yes)
    }
}

/// Offers the names that the commands look up for themselves.
fn with_names(argument: Arg) -> Arg {
    let models = choose::all().iter();
    let all = |part: Part| models.clone().flat_map(|model| part.names(model)).unique().collect();
    let names: Vec<_> = match argument.get_id().as_str() {
        "calculus" | "calculi" => models.clone().map(|model| model.about.id).collect(),
        "properties" => all(Part::Property),
        "strategy" => all(Part::Strategy),
        "mutant" | "mutants" => all(Part::Mutant),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(names))
}
