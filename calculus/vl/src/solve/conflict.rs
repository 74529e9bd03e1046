//! Saying where a version conflict lies.

use itertools::Itertools;
use kit::{Diagnostic, Name, Span};

use super::System;
use super::encode::Culprit;
use crate::print::enumeration;
use crate::syntax::Version;

/// The most uses or definitions that a sentence names.
const NAMED: usize = 4;

/// Uses that cannot all have their way, although any fewer can.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    demands: Vec<Demand>,
    /// The modules on which they disagree.
    modules: Vec<Name>,
    /// The definitions in which they meet, each with its file.
    meetings: Vec<(Name, String)>,
}

/// An occurrence of a name, or a pin if there is no name.
#[derive(Clone, Debug)]
struct Demand {
    name: Option<Name>,
    span: Span,
    /// Where it would take its version from, unless it is a name of the same file.
    offer: Option<(Name, Vec<Version>)>,
}

impl Conflict {
    pub(super) fn new(system: System, culprits: Vec<Culprit>) -> Conflict {
        let program = &system.analysis.program;
        let (mut demands, mut modules, mut meetings) = (Vec::new(), Vec::new(), Vec::new());
        for culprit in culprits {
            match culprit {
                Culprit::Use(site) => {
                    let (occurrence, bundle) = (system.occurrence(site), system.bundle(site));
                    let module = bundle.module().map(|module| &program.modules[module as usize]);
                    let offer = module
                        .map(|m| (m.name, bundle.versions().map(|v| m.versions[v]).collect()));
                    demands.push(Demand {
                        name: Some(occurrence.global.name),
                        span: occurrence.span,
                        offer,
                    });
                }
                Culprit::Pin(instance, pin) => {
                    let (_, pin) = system.template(instance).constraints.pins[pin as usize];
                    let offer = Some((pin.module, vec![pin.version]));
                    demands.push(Demand { name: None, span: pin.span, offer });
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
        let is_direct = |demand: &Demand| {
            demand.name.is_some() && demand.offer.as_ref().is_some_and(|it| self.modules == [it.0])
        };
        let message = match self.demands.iter().all(is_direct) {
            true => format!("version conflict: no version of {modules} has all of {subjects}"),
            false => format!("version conflict: {subjects} cannot agree on a version of {modules}"),
        };
        let message = match self.demands.len() {
            2 => message.replacen("has all of", "has both", 1),
            _ => message,
        };
        let labelled = |error: Diagnostic, it: &Demand| error.label(it.span, it.remark());
        let meetings = self.meetings.iter().map(|(name, file)| format!("`{name}` of {file}"));
        self.demands
            .iter()
            .fold(Diagnostic::ill_typed(message), labelled)
            .note(format!("they meet in {}", few(meetings)))
            .note("if it is safe to mix the versions, wrap one side in `unversion (…)`")
    }
}

impl Demand {
    fn subject(&self) -> String {
        match (self.name, &self.offer) {
            (None, Some((module, versions))) => format!("`{module} = {}`", versions[0]),
            (name, _) => format!("`{}`", name.iter().format("")),
        }
    }

    fn remark(&self) -> String {
        match (self.name, &self.offer) {
            (Some(name), Some((module, all))) => {
                format!("`{name}` is in {module} {}", enumeration(all))
            }
            (None, Some((module, pinned))) => format!("this asks for {module} {}", pinned[0]),
            (_, None) => "this needs what its definition needs".to_owned(),
        }
    }
}

fn few(items: impl Iterator<Item = String>) -> String {
    let mut items = Vec::from_iter(items);
    if items.len() > NAMED + 1 {
        let others = items.drain(NAMED..).count();
        items.push(format!("{others} more"));
    }
    enumeration(items)
}
