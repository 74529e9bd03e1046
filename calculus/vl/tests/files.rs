//! Projects that lie in folders.

use std::collections::BTreeSet;
use std::io;

use kit::{Diagnostic, ErrorKind, Folder, Source};
use properties::Calculus;
use vl::Vl;

use crate::{check, marked, run};

/// Paths and their texts.
struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Folder for Files<'_> {
    fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let inside =
            self.0.iter().filter_map(|(path, _)| path.strip_prefix(folder)?.strip_prefix('/'));
        let names = BTreeSet::from_iter(inside.filter_map(|rest| rest.split('/').next()));
        if self.read(folder).is_ok() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        if names.is_empty() {
            return Err(io::ErrorKind::NotFound.into());
        }
        Ok(names.into_iter().map(str::to_owned).collect())
    }

    fn read(&self, wanted: &str) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(path, _)| *path == wanted);
        file.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

fn gather(entry: &str, files: &[(&str, &str)]) -> Result<String, Diagnostic> {
    let mut source = Source::new("Main.hs", entry);
    Vl::gather(&mut source, &Files(files)).map(|()| source.text().to_owned())
}

#[test]
fn two_folders_of_one_version_are_both_named() {
    let files = [("M/01.0.0/M.hs", "n = 1"), ("M/1.0.0/M.hs", "n = 2")];
    let error = gather("import M\nmain = n", &files).unwrap_err();
    assert_eq!(error.message(), "M/01.0.0 and M/1.0.0 are both version 1.0.0");
}

#[test]
fn only_the_version_folders_of_imported_modules_are_read() {
    let files = [
        ("M/1.9.0/M.hs", "n = 9"),
        ("M/1.10.0/M.hs", "-- file: M/1.10.0/M.hs\r\nimport N\r\nn = ten"),
        ("M/draft/M.hs", "?"),
        ("M/2.0/M.hs", "?"),
        ("M/3.0.0", "?"),
        ("N/1.0.0/N.hs", "ten = 10"),
        ("Other/1.0.0/Other.hs", "?"),
    ];
    assert_eq!(run(&gather("import M\n-- import Other\nmain = n", &files).unwrap()).unwrap(), "10");
}

#[test]
fn a_project_in_one_text_reads_nothing_else() {
    let text = "import M\nmain = n\n-- file: M/1.0.0/M.hs\nn = 1";
    assert_eq!(gather(text, &[("M/2.0.0/M.hs", "n = 2")]).unwrap(), text);
}

#[test]
fn a_missing_module_is_named_with_its_importer() {
    let in_folders = gather("import M\nmain = 1", &[("M/1.0.0/M.hs", "import N")]).unwrap_err();
    let in_one_text = check("import M\nmain = 1\n-- file: M/1.0.0/M.hs\nimport N").unwrap_err();
    for error in [in_folders, in_one_text] {
        assert_eq!(error.kind(), ErrorKind::Io);
        assert_eq!(error.message(), "M/1.0.0/M.hs imports `N`, which is not found");
    }
    let error = gather("import M\nmain = 1", &[("M/1.0.0/Wrong.hs", "")]).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.message().contains("M/1.0.0/M.hs"));
}

#[test]
fn a_cycle_names_its_files_and_no_others() {
    let files = [
        ("A/1.0.0/A.hs", ""),
        ("B/1.0.0/B.hs", ""),
        ("B/2.0.0/B.hs", "import C"),
        ("C/1.0.0/C.hs", "import A\nimport B"),
    ];
    let text = gather("import B\nmain = 1", &files).unwrap();
    let error = check(&text).unwrap_err();
    assert_eq!(
        error.message(),
        "the imports form a cycle: C/1.0.0/C.hs imports B, B/2.0.0/B.hs imports C"
    );
    assert_eq!(marked(&error, &text), ["import B", "import C"]);
}

#[test]
fn types_that_do_not_unify_name_their_files_and_no_others() {
    let files =
        [("M/1.0.0/M.hs", "n = [1]"), ("M/2.0.0/M.hs", "n = []"), ("M/3.0.0/M.hs", "n = [True]")];
    let error = check(&gather("import M\nmain = 1", &files).unwrap()).unwrap_err();
    assert_eq!(error.message(), "`n` has type [Int] in M/1.0.0/M.hs and [Bool] in M/3.0.0/M.hs");
}

#[test]
fn a_name_that_two_imports_offer_is_an_error_only_where_it_is_used() {
    let files = [("M/1.0.0/M.hs", "n = 1"), ("N/1.0.0/N.hs", "n = 2")];
    let with = |rest| run(&gather(&format!("import M\nimport N\nimport M\n{rest}"), &files)?);
    assert_eq!(with("main = n").unwrap_err().message(), "both `M` and `N` offer `n`");
    assert_eq!(with("n = 3\nmain = n").unwrap(), "3");
}
