//! Reading files within bounds, and writing them whole or not at all.

use std::cell::RefCell;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use kit::{Diagnostic, ErrorKind, Folder, Source, limits};
use properties::Model;
use tempfile::NamedTempFile;

/// Whether `path` stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call an input.
pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub(crate) fn cannot(verb: &str, what: impl Display, error: &io::Error) -> Diagnostic {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
    Diagnostic::new(ErrorKind::Io, format!("cannot {verb} {what}: {cause}"))
}

/// The text of a file, or of standard input.
pub(crate) fn read(path: &Path) -> Result<Source, Diagnostic> {
    let bytes =
        if is_standard(path) { bounded(io::stdin()) } else { File::open(path).and_then(bounded) };
    let bytes = bytes.map_err(|error| cannot("read", name(path), &error))?;
    let text = kit::decode(&bytes).map_err(|error| error.note(format!("in {}", name(path))))?;
    Ok(Source::new(name(path), text))
}

/// One byte past the limit is enough for [`kit::decode`] to refuse an endless input.
fn bounded(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Appends the modules of the program whose entry file is `path`, and gives all its files.
pub(crate) fn gather(
    model: &Model,
    source: &mut Source,
    path: &Path,
) -> Result<Vec<PathBuf>, Diagnostic> {
    let disk = Disk { folder: folder_of(path), opened: RefCell::new(vec![path.to_owned()]) };
    model.gather(source, &disk)?;
    Ok(disk.opened.into_inner())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

struct Disk<'a> {
    folder: &'a Path,
    opened: RefCell<Vec<PathBuf>>,
}

impl Folder for Disk<'_> {
    fn list(&self, path: &str) -> io::Result<Vec<String>> {
        let entries = fs::read_dir(self.folder.join(path))?;
        let names = entries.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
        let mut names = names.collect::<io::Result<Vec<_>>>()?;
        names.sort();
        Ok(names)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.opened.borrow_mut().push(self.folder.join(path));
        bounded(File::open(self.folder.join(path))?)
    }
}

/// Fails, before any work is done, if `output` is one of the `inputs` or has no folder to go in.
pub(crate) fn check_output(output: &Path, inputs: &[impl AsRef<Path>]) -> Result<(), Diagnostic> {
    fs::metadata(folder_of(output)).map_err(|error| cannot("write", output.display(), &error))?;
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|real| real.is_file());
    if real(output).is_some() && inputs.iter().any(|input| real(input.as_ref()) == real(output)) {
        return Err(Diagnostic::usage(format!("`-o` would overwrite the input {}", name(output))));
    }
    Ok(())
}

/// Writes a file, or replaces it, in one step.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), Diagnostic> {
    let written = match fs::metadata(path) {
        // A device or a pipe must stay what it is.
        Ok(existing) if !existing.is_file() => fs::write(path, text),
        existing => {
            let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            draft(folder_of(&real), text).and_then(|draft| {
                if let Ok(existing) = existing {
                    draft.as_file().set_permissions(existing.permissions())?;
                }
                Ok(draft.persist(&real).map(drop)?)
            })
        }
    };
    written.map_err(|error| cannot("write", path.display(), &error))
}

/// Writes `text` as `stem.extension`, or as `stem-2.extension` and so on if that name holds
/// something else. A file that holds this text already is left as it is.
pub(crate) fn keep(folder: &Path, stem: &str, extension: &str, text: &str) -> io::Result<PathBuf> {
    let (mut draft, mut number) = (draft(folder, text)?, 1);
    let mut path = folder.join(format!("{stem}.{extension}"));
    loop {
        match draft.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => draft = taken.file,
            Err(other) => return Err(other.error),
        }
        if path.is_file() && File::open(&path).and_then(bounded).is_ok_and(|b| b == text.as_bytes())
        {
            return Ok(path);
        }
        number += 1;
        path = folder.join(format!("{stem}-{number}.{extension}"));
    }
}

/// A complete file under a temporary name, with the permissions of an ordinary new one.
fn draft(folder: &Path, text: &str) -> io::Result<NamedTempFile> {
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(draft)
}
