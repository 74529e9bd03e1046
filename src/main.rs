//! The `metacheck` command: arguments, files, and the text, JSON, LaTeX and HTML that it writes.
//!
//! Each subcommand is a module of [`commands`]. It states what it finds to a [`reply::Reply`], which
//! shows either the text or the JSON, and ends with an [`reply::Answer`] or a [`failure::Failure`].
//! Only [`calculi`] names a calculus.

mod calculi;
mod choose;
mod cli;
mod commands;
mod failure;
mod files;
mod html;
mod latex;
mod options;
mod regressions;
mod reply;
mod reproduce;
mod saved;
mod text;
mod watch;

use std::process::ExitCode;

/// Searches spend much of their time allocating terms.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    cli::run()
}
