//! From the names that users type to calculi, properties, strategies and mutants.

use std::path::Path;
use std::sync::LazyLock;

use itertools::Itertools;
use kit::Diagnostic;
use kit::print::brief;
use properties::{Entry, Model};

/// Every calculus.
pub(crate) fn all() -> &'static [Model] {
    static MODELS: LazyLock<Vec<Model>> = LazyLock::new(crate::calculi::models);
    &MODELS
}

pub(crate) fn find(id: &str) -> Option<&'static Model> {
    all().iter().find(|model| model.about.id == id)
}

pub(crate) fn calculus(id: &str) -> Result<&'static Model, Diagnostic> {
    let ids = all().iter().map(|model| model.about.id);
    find(id).ok_or_else(|| unknown("there is no calculus", id, ids))
}

/// The calculi named, once each, or all of them if none is.
pub(crate) fn calculi(ids: &[String]) -> Result<Vec<&'static Model>, Diagnostic> {
    match ids {
        [] => Ok(all().iter().collect()),
        _ => ids.iter().unique().map(|id| calculus(id)).collect(),
    }
}

/// The calculus whose files have the extension of `path`, in either case.
pub(crate) fn by_extension(path: &Path) -> Option<&'static Model> {
    let extension = path.extension()?;
    let is_its = |known: &&str| extension.eq_ignore_ascii_case(known);
    all().iter().find(|model| model.about.extensions.iter().any(is_its))
}

/// The calculus of a file: the one named, or else the one of its extension.
pub(crate) fn for_file(path: &Path, id: Option<&str>) -> Result<&'static Model, Diagnostic> {
    if let Some(id) = id {
        return calculus(id);
    }
    by_extension(path).ok_or_else(|| {
        let name = crate::files::name(path);
        let ids = all().iter().map(|model| model.about.id).join(", ");
        let extensions = all().iter().flat_map(|model| model.about.extensions).join(", .");
        Diagnostic::usage(format!("cannot tell which calculus {name} is written in"))
            .note(format!("pass `--calculus` with one of {ids}"))
            .note(format!("or give a file that ends in .{extensions}"))
    })
}

/// A kind of thing that a calculus has by name.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Property,
    Strategy,
    Mutant,
}

impl Part {
    pub(crate) fn names(self, model: &Model) -> Vec<&'static str> {
        match self {
            Part::Property => model.claims().map(|claim| claim.name).collect(),
            Part::Strategy => names(&model.strategies),
            Part::Mutant => names(&model.mutants),
        }
    }

    /// Those of `models` that have one of the `wanted` names, or all if none is wanted.
    /// It fails on a name that none has.
    pub(crate) fn having<'a>(
        self,
        models: &[&'a Model],
        wanted: &[String],
    ) -> Result<Vec<&'a Model>, Diagnostic> {
        wanted.iter().try_for_each(|name| self.require(models, name))?;
        let has_one = |model: &&Model| {
            let names = self.names(model);
            wanted.is_empty() || wanted.iter().any(|name| names.contains(&name.as_str()))
        };
        Ok(models.iter().copied().filter(has_one).collect())
    }

    /// Fails unless one of `models` has this name.
    pub(crate) fn require(self, models: &[&Model], name: &str) -> Result<(), Diagnostic> {
        let known = Vec::from_iter(models.iter().flat_map(|model| self.names(model)).unique());
        if known.contains(&name) {
            return Ok(());
        }
        let noun = match self {
            Part::Property => "property",
            Part::Strategy => "strategy",
            Part::Mutant => "mutant",
        };
        let lack = match models {
            [model] => format!("{} has no {noun}", model.about.id),
            _ => format!("none of these calculi has the {noun}"),
        };
        Err(unknown(&lack, name, known))
    }
}

/// Whether `name` is among the `chosen`. To choose none is to choose all.
pub(crate) fn admits(chosen: &[String], name: &str) -> bool {
    chosen.is_empty() || chosen.iter().any(|one| one == name)
}

pub(crate) fn names(entries: &[Entry]) -> Vec<&'static str> {
    entries.iter().map(|entry| entry.name).collect()
}

/// The error for a name that is not among the `known`, with the nearest that is.
pub(crate) fn unknown<'a>(
    lack: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    /// More choices than this are left to `list`.
    const SHOWN: usize = 12;

    let (name, known) = (brief(name), Vec::from_iter(known));
    let error = Diagnostic::usage(match nearest(&name, &known) {
        Some(near) => format!("{lack} `{name}`; did you mean `{near}`?"),
        None => format!("{lack} `{name}`"),
    });
    match known.len() {
        0 => error,
        1..=SHOWN => error.note(format!("choose from {}", known.join(", "))),
        _ => error.note("`metacheck list ID` shows the names in a calculus"),
    }
}

fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name = name.to_lowercase();
    let scored = known.iter().map(|&known| (strsim::jaro_winkler(&name, known), known));
    let best = scored.rev().max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|&(likeness, _)| likeness > 0.75).map(|(_, known)| known)
}
