//! The command as users and scripts meet it: arguments in; text, JSON, files and a status out.

mod algebra;
mod campaigns;
mod compatibility;
#[cfg(unix)]
mod docs;
mod input;
mod modules;
mod programs;
mod repl;
mod report;
mod scratch;
mod searches;
#[cfg(unix)]
mod terminal;
mod tools;
mod usage;
