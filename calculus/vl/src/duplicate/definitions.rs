//! Private copies of top-level definitions.
//!
//! Take two copies of a definition whose needs reach one promotion. The picks that reach the
//! definition's own label must then agree. Its other picks, under `unversion`, face the same
//! constraints in both copies, so the newest solution makes them agree too, unless they can also
//! reach the user through a parameter. So one copy serves a whole [`Context`].

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::{COPYING, Sharing};
use crate::analysis::Analysis;
use crate::constraints::{Occurrence, Region};
use crate::error::{TypeError, Work};
use crate::faults::Fault;
use crate::mini::{Former, Graded};
use crate::simplify::{Inflow, Template};
use crate::solve::{Instances, Targets};

/// How far the picks of a group can be felt.
pub(super) struct Profile {
    /// Whether its users can see a pick that its own label does not show.
    leaks: bool,
    /// For each occurrence, whether no chain of constraints joins it to the group's users.
    isolated: Vec<bool>,
}

pub(super) fn profiles(analysis: &Analysis) -> Vec<Profile> {
    let mut profiles = Vec::<Profile>::with_capacity(analysis.templates.len());
    for template in &analysis.templates {
        let constraints = &template.constraints;
        let mut ports = Vec::new();
        constraints.types.iter().for_each(|type_| collect_ports(template, type_, &mut ports));
        let is_hidden = |it: &Occurrence| {
            let outside =
                it.region != Region(0) || constraints.has_unversion && constraints.types.len() > 1;
            outside || analysis.bundle(it).alternatives.iter().any(|it| profiles[it.group].leaks)
        };
        let seen = upstream(template, &ports);
        let is_seen = |it| nodes(template, it).any(|node| seen[node as usize]);
        let leaks = constraints.occurrences.iter().any(|it| is_seen(it) && is_hidden(it));
        profiles.push(Profile { leaks, isolated: isolated(template, &ports) });
    }
    profiles
}

/// The nodes that the group's users can link to.
fn collect_ports(template: &Template, type_: &Graded, ports: &mut Vec<u32>) {
    if let Graded::Formed(former, parts) = type_ {
        if let Former::Box(r) = former {
            ports.extend(template.node(*r));
        }
        parts.iter().for_each(|part| collect_ports(template, part, ports));
    }
}

fn nodes(template: &Template, occurrence: &Occurrence) -> impl Iterator<Item = u32> {
    occurrence.resources.iter().filter_map(|&r| template.node(r))
}

fn flows(template: &Template) -> impl DoubleEndedIterator<Item = (u32, u32)> {
    template.inflows.iter().filter_map(|&(into, inflow)| match inflow {
        Inflow::Flow(from) => Some((into, from)),
        _ => None,
    })
}

/// For each node, whether its needs reach a port.
fn upstream(template: &Template, ports: &[u32]) -> Vec<bool> {
    let mut reaches = vec![false; template.size];
    ports.iter().for_each(|&port| reaches[port as usize] = true);
    flows(template).rev().for_each(|(into, from)| reaches[from as usize] |= reaches[into as usize]);
    reaches
}

fn isolated(template: &Template, ports: &[u32]) -> Vec<bool> {
    let (users, occurrences) = (template.size as u32, &template.constraints.occurrences);
    // After the nodes come one element for the users, and one for each region.
    let region = |it: &Occurrence| users + 1 + it.region.0;
    let mut joined =
        UnionFind::new(occurrences.iter().map(region).fold(users, u32::max) as usize + 1);
    let members =
        occurrences.iter().flat_map(|it| nodes(template, it).map(|node| (node, region(it))));
    for (a, b) in flows(template).chain(members).chain(ports.iter().map(|&port| (port, users))) {
        joined.union(a, b);
    }
    occurrences.iter().map(|it| !joined.equiv(region(it), users)).collect()
}

/// Where the needs of a copy meet those of others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Context {
    /// A region of one copy.
    Private(usize, Region),
    /// A region of a group that is isolated, and so comes out alike in all the group's copies.
    Isolated(usize, Region),
}

/// A copy of the definition `(group, member)`, after copies of all that it could use.
pub(super) fn copies(
    analysis: &Analysis,
    profiles: &[Profile],
    sharing: Sharing,
    root: (usize, usize),
    work: &mut Work,
) -> Result<Instances, TypeError> {
    let (instances, made) = Default::default();
    let mut copier = Copier { analysis, profiles, sharing, work, instances, made, started: 0 };
    copier.copy(root, Context::Private(0, Region(0)))?;
    Ok(copier.instances)
}

struct Copier<'a> {
    analysis: &'a Analysis,
    profiles: &'a [Profile],
    sharing: Sharing,
    work: &'a mut Work,
    instances: Instances,
    /// By context, group and the region of the definition.
    made: FxHashMap<(Context, usize, Region), u32>,
    started: usize,
}

impl Copier<'_> {
    fn copy(
        &mut self,
        (group, member): (usize, usize),
        context: Context,
    ) -> Result<u32, TypeError> {
        let (analysis, profile) = (self.analysis, &self.profiles[group]);
        let template = &analysis.templates[group];
        let top = template.constraints.region(member);
        self.work.spend(4, COPYING)?;
        if let Some(&instance) = self.made.get(&(context, group, top)) {
            return Ok(instance);
        }
        let size = 4 + template.size + 2 * template.constraints.occurrences.len();
        self.work.spend(size * Work::ALLOCATION, COPYING)?;
        self.started += 1;
        let (this, mut targets) = (self.started, Vec::new());
        for (occurrence, &isolated) in
            template.constraints.occurrences.iter().zip(&profile.isolated)
        {
            let context = match occurrence.region {
                region if region == top => context,
                _ if analysis.rules.planted(Fault::CopiesCrossUnversion) => context,
                region if isolated => Context::Isolated(group, region),
                region => Context::Private(this, region),
            };
            let alternatives = analysis.bundle(occurrence).alternatives.iter();
            let copies = alternatives.map(|it| self.copy((it.group, it.member), context));
            targets.push(copies.collect::<Result<Targets, _>>()?);
        }
        let instance = self.instances.add(group, template, targets);
        if self.sharing == Sharing::Alike && !profile.leaks {
            self.made.insert((context, group, top), instance);
        }
        Ok(instance)
    }
}
