//! The commands in the manual and in `--help`.
//!
//! A `console` block is run, and each line of output that it shows must appear, in order. The
//! commands of an `sh` block may be long searches, so only their flags are checked.

use std::fs;
use std::path::PathBuf;

use itertools::Itertools;

use crate::scratch::{Ran, Scratch, assert_has, repository};

/// What a `console` block may run. Its other commands are passed over.
const RUNNABLE: [&str; 5] = ["metacheck ", "echo ", "printf ", "cat ", "ls "];

/// The commands whose figures change with the clock, the generators or the examples.
const MEASURING: [&str; 7] = ["test", "merge", "mutants", "errata", "bench", "list", "verify"];

fn pages() -> Vec<(PathBuf, String)> {
    let folders =
        ["docs", "papers", "."].iter().flat_map(|name| fs::read_dir(repository(name)).unwrap());
    let paths = folders.map(|entry| entry.unwrap().path());
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The fenced blocks of one language. Each starts with a newline.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)).filter(|b| b.starts_with('\n'))
}

/// The words of a line, less its figures and their units if those vary.
fn words(line: &str, measuring: bool) -> Vec<&str> {
    let varies = |word: &&str| {
        word.starts_with(|first: char| first.is_ascii_digit() || ('█'..='▏').contains(&first))
            || ["s", "ms", "µs", "ns"].contains(word)
    };
    line.split_whitespace().filter(|word| !(measuring && varies(word))).collect()
}

/// Why the command does not do what is `shown` below it.
fn mismatch(here: &Scratch, command: &str, shown: &str) -> Option<String> {
    let ran = Ran::of(here.program("sh").arg("-c").arg(format!("exec 2>&1\n{command}")));
    let measuring = MEASURING.iter().any(|name| command.contains(&format!("metacheck {name}")));
    let mut printed = ran.stdout.lines().map(|line| words(line, measuring));
    let mut wanted = shown.lines().filter(|line| !["", "…", "..."].contains(&line.trim()));
    let why = match wanted.find(|line| !printed.contains(&words(line, measuring))) {
        Some(line) => format!("does not print `{line}`"),
        None if shown.trim().is_empty() && !matches!(ran.status, Some(0 | 1)) => "fails".to_owned(),
        None => return None,
    };
    Some(format!("`{command}` {why}:\n{}", ran.stdout))
}

#[test]
fn console_blocks_show_what_their_commands_print() {
    let (mut commands, mut mismatches) = (0, Vec::new());
    for (path, page) in pages() {
        let here = Scratch::new();
        std::os::unix::fs::symlink(repository("examples"), here.path("examples")).unwrap();
        let page = page.replace(" \\\n", " ");
        for entry in blocks(&page, "console").flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
            if RUNNABLE.iter().any(|start| command.starts_with(start)) {
                commands += 1;
                let why = mismatch(&here, command, shown);
                mismatches.extend(why.map(|why| format!("{}: {why}", path.display())));
            }
        }
    }
    assert!(commands > 0 && mismatches.is_empty(), "{}", mismatches.join("\n"));
}

/// With `--help` at its end, a command line is read and not carried out.
#[track_caller]
fn assert_is_accepted(line: &str) {
    let Some(arguments) = line.trim().strip_prefix("metacheck ") else { return };
    if arguments.starts_with("help") || arguments.contains('$') {
        return;
    }
    let ends = ["  ", " > ", " && ", " # "].iter().filter_map(|end| arguments.find(end));
    let words = shlex::split(&arguments[..ends.min().unwrap_or(arguments.len())]).unwrap();
    let words = words.into_iter().take_while(|word| word != "|");
    let ran = Ran::of(Scratch::new().command("").args(words).arg("--help"));
    assert_eq!(ran.status, Some(0), "{line}\n{}", ran.stderr);
}

#[test]
fn shell_blocks_use_flags_that_exist() {
    for (_, page) in pages() {
        blocks(&page.replace(" \\\n", " "), "sh").flat_map(str::lines).for_each(assert_is_accepted);
    }
}

#[test]
fn every_command_has_examples_and_all_its_flags_in_the_manual() {
    let (here, manual) =
        (Scratch::new(), fs::read_to_string(repository("docs/commands.md")).unwrap());
    let overview = here.run("--help").ends(0).stdout;
    let listed = overview.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names =
        listed.map_while(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    for name in names {
        let help = here.run(&format!("help {name}")).ends(0).stdout;
        let (flags, examples) = help.split_once("Examples:").expect(name);
        examples.lines().for_each(assert_is_accepted);
        assert_has(&manual, &format!("`{name}"));
        let flags =
            flags.split_whitespace().filter(|word| word.starts_with("--") && word.len() > 2);
        flags.for_each(|flag| assert_has(&manual, flag.trim_end_matches([']', ',', '`'])));
    }
}
