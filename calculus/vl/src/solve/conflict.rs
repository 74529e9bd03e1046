//! Saying where a version conflict lies.

use itertools::Itertools;
use kit::{Diagnostic, Name, Span};

use super::System;
use super::encode::Culprit;
use crate::mini::{Module, Pin};
use crate::print::enumeration;
use crate::syntax::Version;

/// The most uses or definitions that a sentence names.
const NAMED: usize = 5;

/// Uses that cannot all have their way, although any fewer can.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    demands: Vec<Demand>,
    /// The modules on which they disagree.
    modules: Vec<Name>,
    /// The definitions in which they meet, each with its file.
    meetings: Vec<(Name, String)>,
}

/// An occurrence of a name, or a pin if there is no name, with the versions that would suit it.
#[derive(Clone, Debug)]
struct Demand {
    name: Option<Name>,
    span: Span,
    module: Name,
    versions: Vec<Version>,
}

impl Conflict {
    pub(super) fn new(system: System, culprits: Vec<Culprit>) -> Conflict {
        let program = &system.analysis.program;
        let (mut demands, mut modules, mut meetings) = (Vec::new(), Vec::new(), Vec::new());
        for culprit in culprits {
            match culprit {
                Culprit::Use(site, module) => {
                    let (Module { name, versions, .. }, it) =
                        (&program.modules[module as usize], system.occurrence(site));
                    let versions = system.bundle(site).versions().map(|v| versions[v]).collect();
                    demands.push(Demand {
                        name: Some(it.global.name),
                        span: it.span,
                        module: *name,
                        versions,
                    });
                }
                Culprit::Pin(instance, pin) => {
                    let (_, Pin { module, version, span, .. }) =
                        system.template(instance).constraints.pins[pin as usize];
                    demands.push(Demand { name: None, span, module, versions: vec![version] });
                }
                Culprit::Meeting(node, module) => {
                    let definition = program.groups[system.group(node.instance)][0];
                    modules.push(program.modules[module as usize].name);
                    meetings.push((program.definitions[definition].name, program.path(definition)));
                }
            }
        }
        let start = |demand: &Demand| demand.span.range().map(|bytes| bytes.start);
        let demands = demands.into_iter().sorted_by_key(start).unique_by(|it| (start(it), it.name));
        Conflict {
            demands: demands.collect(),
            modules: modules.into_iter().sorted().dedup().collect(),
            meetings: meetings.into_iter().unique().collect(),
        }
    }

    pub(crate) fn explain(&self) -> Diagnostic {
        let subjects = few(self.demands.iter().map(Demand::subject).unique());
        let modules = enumeration(&self.modules);
        let direct = self.demands.iter().all(|it| it.name.is_some() && self.modules == [it.module]);
        let message = match self.demands.len() {
            2 if direct => format!("no version of {modules} has both {subjects}"),
            _ if direct => format!("no version of {modules} has all of {subjects}"),
            _ => format!("{subjects} cannot agree on a version of {modules}"),
        };
        let error = Diagnostic::ill_typed(format!("version conflict: {message}"));
        let meetings = self.meetings.iter().map(|(name, file)| format!("`{name}` of {file}"));
        self.demands
            .iter()
            .fold(error, |error, demand| error.label(demand.span, demand.remark()))
            .note(format!("they meet in {}", few(meetings)))
            .note("if it is safe to mix the versions, wrap one side in `unversion (…)`")
    }
}

impl Demand {
    fn subject(&self) -> String {
        match self.name {
            Some(name) => format!("`{name}`"),
            None => format!("`{} = {}`", self.module, self.versions[0]),
        }
    }

    fn remark(&self) -> String {
        let (module, versions) = (self.module, enumeration(&self.versions));
        match self.name {
            Some(name) => format!("`{name}` is in {module} {versions}"),
            None => format!("this asks for {module} {versions}"),
        }
    }
}

fn few(items: impl Iterator<Item = String>) -> String {
    let mut items = Vec::from_iter(items);
    if items.len() > NAMED {
        let others = items.drain(NAMED - 1..).count();
        items.push(format!("{others} more"));
    }
    enumeration(items)
}
