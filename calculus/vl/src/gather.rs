//! Finding the files of a project: version `V` of module `M` is `M/V/M.hs` beside the entry file.

use std::collections::VecDeque;
use std::io;

use kit::{Diagnostic, ErrorKind, Folder, Name, Source, Span, TokenKind, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Problem;
use crate::parse::{self, FILE_MARK, LEXICON};
use crate::syntax::Version;

/// The bytes in all the files of a project.
const PROJECT_BYTES: usize = 2 * limits::SOURCE_BYTES;

/// Appends every version of every module that is imported, unless the text is a project already.
pub(crate) fn gather(source: &mut Source, folder: &dyn Folder) -> Result<(), Diagnostic> {
    if parse::marks(source.text()).next().is_some() {
        return Ok(());
    }
    let mut wanted = VecDeque::from(imports(source, 0)?);
    let mut loaded = FxHashSet::default();
    while let Some((module, import)) = wanted.pop_front() {
        if !loaded.insert(module) {
            continue;
        }
        for path in paths(source, folder, module, import)? {
            let bytes = folder.read(&path).map_err(|error| unreadable(&path, &error, import))?;
            let text =
                kit::decode(&bytes).map_err(|it| it.at(import).note(format!("in {path}")))?;
            if source.text().len() + text.len() > PROJECT_BYTES {
                let message = format!("the project is larger than {} MiB", PROJECT_BYTES >> 20);
                return Err(Diagnostic::limit(message).at(import));
            }
            let start = source.append(&path, &without_marks(text));
            wanted.extend(imports(source, start)?);
        }
    }
    Ok(())
}

/// The files of a module's versions.
fn paths(
    source: &Source,
    folder: &dyn Folder,
    module: Name,
    import: Span,
) -> Result<Vec<String>, Diagnostic> {
    let names = folder.list(module.as_str()).or_else(|error| match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Ok(Vec::new()),
        _ => Err(unreadable(module.as_str(), &error, import)),
    })?;
    let is_file = |name| {
        let listing = folder.list(&format!("{module}/{name}"));
        listing.is_err_and(|error| error.kind() == io::ErrorKind::NotADirectory)
    };
    let (mut paths, mut seen) = (Vec::new(), FxHashMap::default());
    for name in &names {
        let Some(version) = Version::from_folder(name).filter(|_| !is_file(name)) else { continue };
        if let Some(other) = seen.insert(version, name) {
            let message =
                format!("{module}/{other} and {module}/{name} are both version {version}");
            return Err(Diagnostic::syntax(import, message));
        }
        paths.push(format!("{module}/{name}/{module}.hs"));
    }
    if paths.is_empty() {
        let importer = source.place(import.range().map_or(0, |at| at.start)).file.to_owned();
        return Err(Problem::MissingModule { module, importer }.at(import).into());
    }
    Ok(paths)
}

fn unreadable(path: &str, error: &io::Error, import: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("cannot read {path}: {}", error.kind())).at(import)
}

/// In a module's own file, `-- file:` is only a comment. Blanking the colon keeps every column.
fn without_marks(mut text: String) -> String {
    let colons = parse::marks(&text).map(|mark| mark.line.start + FILE_MARK.len() - 1);
    for colon in Vec::from_iter(colons) {
        text.replace_range(colon..=colon, " ");
    }
    text
}

/// The imports of the last file, which begins at `start`.
fn imports(source: &Source, start: usize) -> Result<Vec<(Name, Span)>, Diagnostic> {
    let tokens = LEXICON.lex(source.text(), start..source.text().len())?;
    let imports = tokens.windows(2).filter(|pair| {
        pair[0].is("import")
            && pair[1].kind == TokenKind::Word
            && parse::is_module(pair[1].text.as_str())
    });
    Ok(imports.map(|pair| (pair[1].text, pair[0].span.to(pair[1].span))).collect())
}
