//! Generated projects.
//!
//! A module is given an interface, and each of its versions defines most of the names in it. Terms
//! are aimed at types. Most definitions and `unversion`s keep to the imports of one era, but use
//! their own file's names freely, so conflicts arise as they do in a migration.

mod edit;
mod enumerate;
mod patterns;
mod terms;

use kit::{Name, Span};
use properties::Choices;

pub(crate) use self::edit::{perturb, shrinks, simpler};
pub(crate) use self::enumerate::{UNIVERSE, enumerate};
use self::terms::{Entry, Era, Generator, Setting};
use crate::syntax::{File, MAIN, Project, Release, Signature, Version};
use crate::types::Type;

/// Each module, with the names that it may offer.
const MODULES: [(&str, [&str; 3]); 3] =
    [("B", ["f", "g", "h"]), ("A", ["a", "b", "c"]), ("C", ["k", "m", "n"])];

/// The last is newer than the second only if numbers are compared as numbers.
const VERSIONS: [Version; 3] = [Version([1, 0, 0]), Version([2, 0, 0]), Version([10, 0, 0])];

/// The names of the entry file. The last may hide an import.
const OWN: [&str; 4] = ["p", "q", "r", "f"];

/// The variable of polymorphic definitions.
const A: Name = Name::short("a");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purity {
    /// No `version` and no `unversion`.
    Pure,
    Mixed,
}

#[derive(Clone, Copy)]
struct Style {
    purity: Purity,
    /// Whether definitions mostly just combine other names. Those are then all about integers, so
    /// that any can meet any other, and the constraints are dense.
    glue: bool,
}

impl Style {
    /// The type of a top-level name.
    fn scheme(self, choices: &mut Choices) -> Type {
        if self.glue { self.local(choices) } else { scheme(choices) }
    }

    /// The type of a local binding.
    fn local(self, choices: &mut Choices) -> Type {
        match self.glue {
            true if choices.chance(1, 5) => Type::arrow(Type::Int, Type::Int),
            true => Type::Int,
            false => monotype(choices, 2),
        }
    }
}

/// What the versions of a module have in common.
struct Interface {
    module: Name,
    versions: &'static [Version],
    names: Vec<(Name, Type)>,
    /// Each name, with each version that defines it.
    defined: Vec<(Name, Version)>,
}

impl Interface {
    /// The names that a version lacks.
    fn missing(&self, version: Version) -> impl Iterator<Item = Name> {
        self.names
            .iter()
            .map(|it| it.0)
            .filter(move |&name| !self.defined.contains(&(name, version)))
    }
}

pub(crate) fn project(choices: &mut Choices, purity: Purity) -> Option<Project> {
    let size = choices.size();
    let modules = choices.weighted(&[(1, 0), (9, 1), (8, 2), (3, 3)])?.min(size / 5);
    let style = Style { purity, glue: choices.chance(2, 5) };
    let (mut interfaces, mut releases) = (Vec::new(), Vec::new());
    for (module, names) in &MODULES[..modules] {
        let versions = &VERSIONS[..choices.weighted(&[(2, 1), (7, 2), (2, 3)])?];
        let count = names.len() - usize::from(!style.glue && choices.chance(1, 4));
        let mut names =
            Vec::from_iter(names[..count].iter().map(|&it| (it.into(), style.scheme(choices))));
        let (module, share) = (Name::new(module), size / (2 * modules * versions.len()));
        let mut defined = Vec::new();
        for &version in versions {
            // The first name tends to last, the second to be dropped, and the third to be added.
            let [seldom, often] = if style.glue { [1, 9] } else { [2, 7] };
            let absence =
                if version == versions[0] { [1, seldom, often] } else { [1, often, seldom] };
            let kept = names.iter().zip(absence).filter(|it| !choices.chance(it.1, 10));
            let own = Vec::from_iter(kept.map(|(it, _)| it.clone()));
            defined.extend(own.iter().map(|(name, _)| (*name, version)));
            let file = choices.part(|choices| file(choices, style, &interfaces, own, share))?;
            releases.push(Release { module, version, file });
        }
        names.retain(|(name, _)| defined.iter().any(|it| it.0 == *name));
        interfaces.push(Interface { module, versions, names, defined });
    }
    let many = if style.glue { 12 } else { 4 };
    let count = choices.weighted(&[(2, 0), (2, 1), (3, 2), (many, 3), (2, 4)])?.min(size / 6);
    let mut own = Vec::from_iter(OWN[..count].iter().map(|&it| (it.into(), style.scheme(choices))));
    own.push((MAIN, if style.glue { Type::Int } else { data(choices, 2) }));
    let share = if modules == 0 { size } else { size / 2 };
    let entry = choices.part(|choices| file(choices, style, &interfaces, own, share))?;
    Some(Project { entry, releases })
}

/// A file that defines `own`, and imports some of the `earlier` modules. The entry imports all.
fn file(
    choices: &mut Choices,
    style: Style,
    earlier: &[Interface],
    mut own: Vec<(Name, Type)>,
    size: usize,
) -> Option<File> {
    let is_entry = own.last().is_some_and(|(name, _)| *name == MAIN);
    let imported = Vec::from_iter(earlier.iter().filter(|_| is_entry || !choices.chance(1, 5)));
    let imports = imported.iter().map(|it| (it.module, Span::NONE)).collect();
    let pins =
        earlier.iter().flat_map(|it| it.versions.iter().map(|&version| (it.module, version)));
    let scope = imported.iter().flat_map(|it| &it.names).map(|(name, it)| Entry::global(*name, it));
    let scope = Vec::from_iter(scope);
    let added = imported.iter().flat_map(|it| it.missing(it.versions[0])).collect();
    let dropped =
        imported.iter().flat_map(|it| it.missing(it.versions[it.versions.len() - 1])).collect();
    let mut signatures = Vec::new();
    for (name, type_) in &mut own {
        if choices.slip() {
            *type_ = scheme(choices);
        }
        if choices.chance(1, 6) {
            let type_ = if choices.slip() { scheme(choices) } else { type_.clone() };
            signatures.push(Signature { name: *name, type_, span: Span::NONE });
        }
    }
    let setting = &Setting { style, pins: pins.collect(), imported: scope.len(), added, dropped };
    let eras = &mut [Era::Oldest, Era::Newest];
    eras.rotate_left(choices.below(2));
    let mut generator = Generator { choices, setting, era: Era::Neither, eras, scope };
    Some(File { imports, signatures, equations: generator.top_level(&own, size)? })
}

/// A type without arrows.
fn data(choices: &mut Choices, depth: usize) -> Type {
    let compound = if depth == 0 { 0 } else { 2 };
    match choices.weighted(&[(9, 'i'), (2, 'b'), (compound, 'l'), (compound, 't')]) {
        Some('b') => Type::Bool,
        Some('l') => Type::list(data(choices, depth - 1)),
        Some('t') => Type::Tuple(
            (0..2 + usize::from(choices.chance(1, 5))).map(|_| data(choices, depth - 1)).collect(),
        ),
        _ => Type::Int,
    }
}

fn monotype(choices: &mut Choices, depth: usize) -> Type {
    if depth == 0 || !choices.chance(2, 5) {
        return data(choices, 1);
    }
    Type::arrow(monotype(choices, depth - 1), monotype(choices, depth - 1))
}

/// The type of a top-level name. If it is polymorphic, its first parameter gives it an `a`.
fn scheme(choices: &mut Choices) -> Type {
    if !choices.chance(1, 7) {
        return monotype(choices, 2);
    }
    let a = || Type::Var(A);
    let result = match choices.below(4) {
        0 => a(),
        1 => Type::list(a()),
        2 => Type::arrow(Type::arrow(a(), a()), a()),
        _ => Type::arrow(Type::list(a()), Type::Int),
    };
    Type::arrow(a(), result)
}
