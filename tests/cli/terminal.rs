//! Colour, pipes and signals.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::scratch::{Ran, Scratch};

#[test]
fn colour_is_for_terminals_and_yields_to_no_color() {
    let here = Scratch::new();
    let is_coloured = |variables: &[&str]| {
        let mut command = here.command("subtype 1 int");
        Ran::of(command.envs(variables.iter().map(|name| (name, "1")))).stdout.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let here = Scratch::new();
    let mut command = here.command("gen stlc-lists --count 1000000000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).ends(0).stderr, "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_no_answer() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let ran = Ran::of(Scratch::new().command("list").stdout(full)).ends(2);
    crate::scratch::assert_has(&ran.stderr, "cannot write standard output");
}

#[test]
fn ctrl_c_prints_the_report_so_far() {
    let here = Scratch::new();
    let mut command = here.command("test stlc-lists --time 1h --jobs 1 --shard 1/2 --json");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The warning about a shard without a seed comes once the signal has its handler.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    Ran::of(here.program("sh").args(["-c", &format!("kill -INT {}", child.id())])).ends(0);
    let report = Ran::from(child.wait_with_output().unwrap()).json();
    assert!(report["interrupted"] == true && report["results"][0]["cases"].is_u64(), "{report}");
}
