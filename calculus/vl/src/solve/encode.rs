//! Clauses about the picks, made only for the paths along which a clash was seen.
//!
//! There are three kinds of variable: a site takes an alternative, a node needs a version, and an
//! instance counts. Only the first kind is decided. The others follow by Horn clauses, and no node
//! of an instance that counts may need two versions of a module.

use std::rc::Rc;

use batsat::Lit;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::propagate::{Origin, Reason};
use super::sat::Sat;
use super::{Node, Pick, SOLVING, Site, Solution, System};
use crate::error::{TypeError, Work};
use crate::mini::Need;
use crate::simplify::Inflow;

/// The culprits above which it is too slow to try leaving each out.
const CULPRITS: usize = 200;

/// What a clause says, if it is something that a person could change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Culprit {
    /// An occurrence of a name from this module must take some version.
    Use(Site, u32),
    /// One of an instance's pins holds.
    Pin(usize, u32),
    /// The needs that meet at a node must agree on a module.
    Meeting(Node, u32),
}

#[derive(Default)]
pub(crate) struct Encoding {
    sat: Sat,
    clauses: Vec<(SmallVec<[Lit; 4]>, Option<Culprit>)>,
    /// For each alternative, that it is taken. If several are, any of them will do.
    takes: FxHashMap<Site, Rc<[Lit]>>,
    /// For each version of a module, that a node needs it.
    needs: FxHashMap<(Node, u32), Rc<[Lit]>>,
    counts: FxHashMap<usize, Lit>,
    /// What has its clauses already. An inflow has them for one module and pick at a time.
    inflows: FxHashSet<(Node, u32, Inflow, usize)>,
    picks: FxHashSet<Pick>,
    meetings: FxHashSet<(Node, u32)>,
    surrounded: FxHashSet<(Node, u32)>,
}

impl Encoding {
    /// Overwrites the `picks` that the clauses mention with a model that has those `wanted`. If
    /// there is none, gives the last of those that is to blame, if any is.
    pub(super) fn solve(
        &mut self,
        system: System,
        wanted: &[Pick],
        picks: &mut [u32],
        work: &mut Work,
    ) -> Result<Result<(), Option<usize>>, TypeError> {
        let literal = |(site, pick): &Pick| self.takes.get(site).map(|takes| takes[*pick]);
        let assumptions = Vec::from_iter(wanted.iter().filter_map(literal));
        if !self.sat.solve(&assumptions, work)? {
            let is_used = |pick| literal(pick).is_some_and(|it| self.sat.used(it));
            return Ok(Err(wanted.iter().rposition(is_used)));
        }
        for (&site, takes) in &self.takes {
            let pick = &mut picks[system.site_index(site)];
            if !self.sat.holds(takes[*pick as usize]) {
                *pick =
                    takes.iter().position(|&it| self.sat.holds(it)).map_or(*pick, |it| it as u32);
            }
        }
        Ok(Ok(()))
    }

    /// Adds clauses that rule out the clashes of a candidate.
    pub(super) fn exclude(
        &mut self,
        system: System,
        candidate: &Solution,
        work: &mut Work,
    ) -> Result<(), TypeError> {
        let mut traced = FxHashSet::default();
        for &(node, needs) in &candidate.clashes {
            let (clauses, steps) = (self.clauses.len(), traced.len());
            let mut refinement = Refinement { encoding: self, system, candidate };
            refinement.meeting(node, needs[0].module);
            refinement.surroundings(node, needs[0].module);
            for need in needs {
                let mut next = Some(node);
                while let Some(node) = next.filter(|&node| traced.insert((node, need))) {
                    next = refinement.trace(node, need);
                }
            }
            let grown = self.clauses.len() - clauses + traced.len() - steps;
            work.spend(grown * 2 * Work::ALLOCATION, SOLVING)?;
        }
        Ok(())
    }

    /// A few culprits whose clauses have no model, when all the clauses have none.
    pub(super) fn blame(self) -> Vec<Culprit> {
        let mut sat = Sat::default();
        for _ in 0..self.sat.variables() {
            sat.choice(false);
        }
        let (mut selectors, mut culprits) = (FxHashMap::default(), Vec::new());
        for (clause, culprit) in self.clauses {
            let selector = culprit.map(|culprit| {
                *selectors.entry(culprit).or_insert_with(|| {
                    culprits.push(culprit);
                    sat.choice(false)
                })
            });
            sat.add(clause.into_iter().chain(selector.map(|selector| !selector)));
        }
        let mut work = Work::new();
        let mut core_of = |mut some: Vec<Culprit>| {
            let assumptions = Vec::from_iter(some.iter().map(|it| selectors[it]));
            let refuted = matches!(sat.solve(&assumptions, &mut work), Ok(false));
            some.retain(|it| sat.used(selectors[it]));
            refuted.then_some(some)
        };
        let mut core = core_of(culprits.clone()).unwrap_or(culprits);
        for candidate in core.clone().into_iter().rev().take(CULPRITS) {
            let others = Vec::from_iter(core.iter().copied().filter(|&it| it != candidate));
            core = core_of(others).unwrap_or(core);
        }
        core
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>, culprit: Option<Culprit>) {
        let clause = SmallVec::from_iter(clause);
        self.sat.add(clause.iter().copied());
        self.clauses.push((clause, culprit));
    }
}

/// Encodes parts of the system, as a candidate's picks connect them.
struct Refinement<'a> {
    encoding: &'a mut Encoding,
    system: System<'a>,
    candidate: &'a Solution,
}

impl Refinement<'_> {
    /// A site takes at least one alternative. The solver tries the candidate's first.
    fn takes(&mut self, site: Site) -> Rc<[Lit]> {
        if let Some(takes) = self.encoding.takes.get(&site) {
            return takes.clone();
        }
        let (all, present) =
            (self.system.bundle(site).versions(), self.candidate.pick(self.system, site));
        let takes = Rc::from_iter((0..all.len()).map(|it| self.encoding.sat.choice(it == present)));
        let culprit = self.system.bundle(site).module().map(|module| Culprit::Use(site, module));
        self.encoding.add(takes.iter().copied(), culprit);
        self.encoding.takes.insert(site, takes.clone());
        takes
    }

    /// That a site takes what it takes in the candidate.
    fn taken(&mut self, site: Site) -> Lit {
        self.takes(site)[self.candidate.pick(self.system, site)]
    }

    fn needs(&mut self, node: Node, module: u32) -> Rc<[Lit]> {
        let Encoding { needs, sat, .. } = self.encoding;
        let versions = &self.system.analysis.program.modules[module as usize].versions;
        let fresh = || versions.iter().map(|_| sat.consequence()).collect();
        needs.entry((node, module)).or_insert_with(fresh).clone()
    }

    /// That an instance counts, unless it always does.
    fn counts(&mut self, instance: usize) -> Option<Lit> {
        let Reason::PickedBy(site) = self.candidate.reason(instance)? else { return None };
        let Encoding { counts, sat, .. } = self.encoding;
        let counts = *counts.entry(instance).or_insert_with(|| sat.consequence());
        let (user, taken) = (self.counts(site.instance), self.taken(site));
        if self.encoding.picks.insert((site, self.candidate.pick(self.system, site))) {
            self.encoding.add(user.map(|user| !user).into_iter().chain([!taken, counts]), None);
        }
        Some(counts)
    }

    /// A node needs at most one version of a module, if its instance counts.
    fn meeting(&mut self, node: Node, module: u32) {
        let idle = self.counts(node.instance).map(|counts| !counts);
        if !self.encoding.meetings.insert((node, module)) {
            return;
        }
        let needs = self.needs(node, module);
        for (index, &one) in needs.iter().enumerate() {
            for &other in &needs[..index] {
                let clause = idle.into_iter().chain([!one, !other]);
                self.encoding.add(clause, Some(Culprit::Meeting(node, module)));
            }
        }
    }

    /// Encodes what reaches a node from within its file, whatever is picked. Occurrences that must
    /// agree are then changed together, rather than one in each round.
    fn surroundings(&mut self, node: Node, module: u32) {
        let (system, mut pending) = (self.system, vec![node]);
        while let Some(node) = pending.pop() {
            if !self.encoding.surrounded.insert((node, module)) {
                continue;
            }
            for inflow in system.template(node.instance).inflows_of(node.node) {
                let imported = linked(node, inflow).and_then(|site| system.bundle(site).module());
                match self.candidate.origin(system, node.instance, inflow) {
                    Some(Origin::Need(need)) if need.module == module => {
                        self.inflow(node, inflow, Origin::Need(need), module);
                    }
                    Some(Origin::Node(source)) if imported.is_none() => {
                        self.inflow(node, inflow, Origin::Node(source), module);
                        pending.push(source);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Encodes an inflow by which a node has `need`, and gives the node that it comes from.
    fn trace(&mut self, node: Node, need: Need) -> Option<Node> {
        let (system, candidate, instance) = (self.system, self.candidate, node.instance);
        let (inflow, origin) =
            system.template(instance).inflows_of(node.node).find_map(|inflow| {
                let origin = candidate.origin(system, instance, inflow)?;
                candidate.gives(system, origin, need).then_some((inflow, origin))
            })?;
        self.inflow(node, inflow, origin, need.module);
        if let Origin::Node(source) = origin { Some(source) } else { None }
    }

    /// What an inflow needs of a module, its node needs too.
    fn inflow(&mut self, node: Node, inflow: Inflow, origin: Origin, module: u32) {
        let (system, instance, link) = (self.system, node.instance, linked(node, inflow));
        let pick = link.map_or(0, |site| self.candidate.pick(system, site));
        if !self.encoding.inflows.insert((node, module, inflow, pick)) {
            return;
        }
        let into = self.needs(node, module);
        match (inflow, origin) {
            (_, Origin::Node(source)) => {
                let other = link.map(|site| !self.taken(site));
                for (&from, &into) in self.needs(source, module).iter().zip(&*into) {
                    self.encoding.add(other.into_iter().chain([!from, into]), None);
                }
            }
            (Inflow::Pin(pin), Origin::Need(need)) => {
                self.encoding.add([into[need.version as usize]], Some(Culprit::Pin(instance, pin)));
            }
            (Inflow::Pick(occurrence), _) => {
                let site = Site { instance, occurrence: occurrence as usize };
                for (&taken, version) in self.takes(site).iter().zip(system.bundle(site).versions())
                {
                    self.encoding.add([!taken, into[version]], None);
                }
            }
            _ => unreachable!("a need comes from a pin or a pick"),
        }
    }
}

/// The site on whose pick an inflow's source depends.
fn linked(node: Node, inflow: Inflow) -> Option<Site> {
    let Inflow::Link { occurrence, .. } = inflow else { return None };
    Some(Site { instance: node.instance, occurrence: occurrence as usize })
}
