//! Modules and top-level names: what is loaded, in which order, and what a free name means.

use std::collections::{BTreeMap, BTreeSet};

use kit::{Name, Span};
use rustc_hash::FxHashMap;

use crate::error::{Problem, TypeError};
use crate::faults::{Fault, Rules};
use crate::girard::{Globals, Translation};
use crate::mini::{Definition, ENTRY, Export, Module, Need, Pin, Program, Target};
use crate::syntax::{self, Equation, File, MAIN, Project, Release, Version};

/// The versions of each module that is loaded, oldest first.
type Loaded<'a> = BTreeMap<Name, Vec<&'a Release>>;

/// Resolves the names of a project, and translates it to VLMini.
pub(crate) fn resolve(rules: Rules, project: &Project) -> Result<Program, TypeError> {
    let loaded = load(project)?;
    let order = importers_first(&loaded)?;
    let modules = order.iter().map(|&name| {
        let versions = loaded[&name].iter().map(|release| release.version).collect();
        Module { name, versions, groups: 0..0, exports: 0..0 }
    });
    let mut linker = Linker {
        rules,
        program: Program { modules: modules.collect(), ..Program::default() },
        places: order.iter().copied().zip(0..).collect(),
        offers: FxHashMap::default(),
    };
    for (place, module) in order.iter().enumerate().rev() {
        linker.add_module(place, &loaded[module])?;
    }
    let entry = linker.add_file(&project.entry, None)?;
    let mut program = linker.program;
    let main = (entry..program.definitions.len()).find(|&it| program.definitions[it].name == MAIN);
    program.main = main.ok_or_else(|| Problem::NoMain.at(Span::new(0..0)))?;
    Ok(program)
}

/// The modules that the entry file imports, directly or through any version of another.
fn load(project: &Project) -> Result<Loaded<'_>, TypeError> {
    let mut given = Loaded::new();
    project.releases.iter().for_each(|it| given.entry(it.module).or_default().push(it));
    let (mut loaded, mut pending) = (Loaded::new(), vec![None::<&Release>]);
    while let Some(importer) = pending.pop() {
        for &(module, span) in &importer.map_or(&project.entry, |it| &it.file).imports {
            if let Some(mut releases) = given.remove(&module) {
                releases.sort_by_key(|release| release.version);
                pending.extend(releases.iter().copied().map(Some));
                loaded.insert(module, releases);
            } else if !loaded.contains_key(&module) {
                let importer = importer.map_or(ENTRY.to_owned(), Release::path);
                return Err(Problem::MissingModule { module, importer }.at(span));
            }
        }
    }
    Ok(loaded)
}

fn imports<'a>(releases: &[&'a Release]) -> impl Iterator<Item = (&'a Release, Name, Span)> {
    releases.iter().flat_map(|&it| it.file.imports.iter().map(move |&(name, at)| (it, name, at)))
}

/// Repeatedly takes the alphabetically first module that no remaining one imports.
fn importers_first(loaded: &Loaded) -> Result<Vec<Name>, TypeError> {
    let mut importers = BTreeMap::from_iter(loaded.keys().map(|&module| (module, 0)));
    for (_, module, _) in loaded.values().flat_map(|releases| imports(releases)) {
        *importers.entry(module).or_default() += 1;
    }
    let mut ready = BTreeSet::from_iter(importers.keys().copied().filter(|it| importers[it] == 0));
    let mut order = Vec::new();
    while let Some(next) = ready.pop_first() {
        order.push(next);
        importers.remove(&next);
        for (_, module, _) in imports(&loaded[&next]) {
            let count = importers.entry(module).or_default();
            *count -= 1;
            ready.extend((*count == 0).then_some(module));
        }
    }
    let remaining = Vec::from_iter(importers.into_keys());
    if remaining.is_empty() { Ok(order) } else { Err(cycle(loaded, &remaining)) }
}

/// Each remaining module has a remaining importer, so following those ends in a cycle.
fn cycle(loaded: &Loaded, remaining: &[Name]) -> TypeError {
    let all = remaining.iter().flat_map(|module| imports(&loaded[module]));
    let mut importer = FxHashMap::from_iter(all.map(|import| (import.1, import)));
    let (mut trail, mut module) = (Vec::new(), remaining[0]);
    while let Some((release, imported, span)) = importer.remove(&module) {
        trail.push((release.path(), imported, span));
        module = release.module;
    }
    trail.drain(..trail.iter().position(|link| link.1 == module).unwrap_or(0));
    trail.reverse();
    Problem::Cycle(trail).at(Span::NONE)
}

struct Linker {
    rules: Rules,
    program: Program,
    /// Where each module is in the program.
    places: FxHashMap<Name, u32>,
    /// The export for each module and name.
    offers: FxHashMap<(Name, Name), usize>,
}

impl Linker {
    fn add_module(&mut self, place: usize, releases: &[&Release]) -> Result<(), TypeError> {
        let (groups, exports) = (self.program.groups.len(), self.program.exports.len());
        for (release, version) in releases.iter().zip(0..) {
            let first =
                self.add_file(&release.file, Some(Need { module: place as u32, version }))?;
            let Program { definitions, exports, .. } = &mut self.program;
            for (index, definition) in definitions.iter().enumerate().skip(first) {
                let export = self.offers.entry((release.module, definition.name));
                let export = *export.or_insert_with(|| {
                    exports.push(Export { definitions: Vec::new() });
                    exports.len() - 1
                });
                exports[export].definitions.push(index);
            }
        }
        self.program.modules[place].groups = groups..self.program.groups.len();
        self.program.modules[place].exports = exports..self.program.exports.len();
        Ok(())
    }

    /// Adds the definitions of a file, and gives the index of its first.
    fn add_file(&mut self, file: &File, release: Option<Need>) -> Result<usize, TypeError> {
        let first = self.program.definitions.len();
        let bindings = Vec::from_iter(syntax::bindings(&file.equations));
        let own = own_names(&bindings)?;
        let mut scope = FileScope { linker: self, file, own: &own, first, uses: vec![], user: 0 };
        let mut definitions = Vec::with_capacity(bindings.len());
        let mut translation = Translation::new(self.rules, &mut scope);
        for (index, equations) in bindings.iter().enumerate() {
            translation.globals().user = index;
            let body = translation.binding(equations)?;
            let (name, span) = head(equations);
            definitions.push(Definition { name, span, release, group: 0, signature: None, body });
        }
        for signature in &file.signatures {
            let name = signature.name;
            let index = own.get(&name).ok_or(Problem::LoneSignature(name));
            let definition = &mut definitions[*index.map_err(|it| it.at(signature.span))?];
            if let Some(earlier) = definition.signature.replace(signature.clone()) {
                return Err(Problem::BoundTwice { name, first: earlier.span }.at(signature.span));
            }
        }
        for group in kit::graph::groups((first..first + bindings.len()).collect(), &scope.uses) {
            group.iter().for_each(|it| definitions[it - first].group = self.program.groups.len());
            self.program.groups.push(group);
        }
        self.program.definitions.extend(definitions);
        Ok(first)
    }
}

fn head(equations: &[Equation]) -> (Name, Span) {
    (equations[0].name().expect("a top-level equation defines a name"), equations[0].head.span)
}

/// The place of each name among the bindings of a file.
fn own_names(bindings: &[&[Equation]]) -> Result<FxHashMap<Name, usize>, TypeError> {
    let mut own = FxHashMap::default();
    for (index, (name, span)) in bindings.iter().map(|equations| head(equations)).enumerate() {
        if let Some(earlier) = own.insert(name, index) {
            return Err(Problem::BoundTwice { name, first: head(bindings[earlier]).1 }.at(span));
        }
    }
    Ok(own)
}

/// The top-level names that one file sees.
struct FileScope<'a> {
    linker: &'a Linker,
    file: &'a File,
    own: &'a FxHashMap<Name, usize>,
    /// The index in the program of the file's first definition.
    first: usize,
    /// Which of the file's bindings use which.
    uses: Vec<(usize, usize)>,
    /// The binding that is being translated.
    user: usize,
}

impl Globals for FileScope<'_> {
    fn lookup(&mut self, name: Name, span: Span) -> Result<Target, TypeError> {
        let mut offers = self.file.imports.iter().filter_map(|&(module, import)| {
            Some((*self.linker.offers.get(&(module, name))?, (module, import)))
        });
        let hidden =
            self.linker.rules.planted(Fault::ImportHidesOwnName) && offers.clone().next().is_some();
        if let Some(&index) = self.own.get(&name).filter(|_| !hidden) {
            self.uses.push((self.user, index));
            return Ok(Target::Own(self.first + index));
        }
        let (export, one) = offers.next().ok_or_else(|| Problem::Unbound(name).at(span))?;
        match offers.find(|(other, _)| *other != export) {
            Some((_, other)) => Err(Problem::Ambiguous { name, imports: [one, other] }.at(span)),
            None => Ok(Target::Imported(export)),
        }
    }

    fn pin(&self, module: Name, version: Version, span: Span) -> Result<Pin, TypeError> {
        let place = self.linker.places.get(&module).copied();
        let known = place.map_or(&[][..], |it| &self.linker.program.modules[it as usize].versions);
        let Some((place, index)) = place.zip(known.binary_search(&version).ok()) else {
            return Err(Problem::NotLoaded { module, version, known: known.to_vec() }.at(span));
        };
        Ok(Pin { module, version, need: Need { module: place, version: index as u32 }, span })
    }
}
