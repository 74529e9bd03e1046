//! The guide quotes the code as it is, and the examples do what they say.

use std::fs;
use std::path::{Path, PathBuf};

use properties::{Expectation, Model};

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Whether `block` is a run of whole lines of `file`, less an indentation that they share.
fn is_excerpt(block: &str, file: &str) -> bool {
    let (block, file) = (Vec::from_iter(block.lines()), Vec::from_iter(file.lines()));
    file.windows(block.len()).any(|lines| {
        let Some(indent) = lines[0].strip_suffix(block[0]) else { return false };
        let unindented = lines.iter().map(|line| line.strip_prefix(indent).unwrap_or(line));
        indent.trim().is_empty() && unindented.eq(block.iter().copied())
    })
}

/// Each Rust block comes from the file of the last link before it.
#[test]
fn the_guide_quotes_the_code() {
    let guide = fs::read_to_string(repository("docs/guide.md")).unwrap();
    let pieces = Vec::from_iter(guide.split("```"));
    let mut quoted = 0;
    for pair in pieces.chunks_exact(2).filter(|pair| !pair[1].starts_with("sh\n")) {
        let block = pair[1].strip_prefix("rust\n").expect("a block is `rust` or `sh`");
        let (_, link) = pair[0].rsplit_once("](../").expect("a block follows a link to its file");
        let (path, _) = link.split_once(')').unwrap();
        let file = fs::read_to_string(repository(path)).expect(path);
        assert!(is_excerpt(block, &file), "this is not in {path}:\n{block}");
        quoted += 1;
    }
    assert!(quoted > 0 && pieces.len() % 2 == 1);
}

#[test]
fn the_examples_meet_their_expectations() {
    for model in [Model::of::<stlc::Lists>(), Model::of::<stlc::DeBruijn>()] {
        for entry in fs::read_dir(repository("examples").join(model.about.id)).unwrap() {
            let path = entry.unwrap().path();
            let text = fs::read_to_string(&path).unwrap();
            let lines = Expectation::all_in(&text).unwrap();
            assert!(!lines.is_empty(), "{} expects nothing", path.display());
            for line in lines {
                assert_eq!(line.verify(&model, &text), Ok(()), "{}: {line}", path.display());
            }
        }
    }
}
