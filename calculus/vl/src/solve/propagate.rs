//! Given a pick for every occurrence, the least labels, and the nodes where they clash.

use super::labels::{Disagreement, Label, Labels};
use super::{Node, SOLVING, Site, System};
use crate::bundle::Alternative;
use crate::error::{TypeError, Work};
use crate::mini::{Need, Resource};
use crate::simplify::Inflow;

/// A pick for each site, and the labels that follow. It is a solution if nothing clashes.
#[derive(Debug)]
pub(crate) struct Solution {
    pub(super) picks: Vec<u32>,
    /// For each site, the instance that its pick refers to.
    targets: Vec<u32>,
    labels: Labels,
    /// For each node.
    values: Vec<Label>,
    /// For each instance, why it counts.
    reasons: Vec<Option<Reason>>,
    pub(super) clashes: Vec<(Node, Disagreement)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    Root,
    PickedBy(Site),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Need(Need),
    Node(Node),
}

impl Solution {
    pub(super) fn new(
        system: System,
        picks: &[u32],
        work: &mut Work,
    ) -> Result<Solution, TypeError> {
        let (instances, nodes, sites) = system.size();
        let mut solution = Solution {
            picks: vec![u32::MAX; sites],
            targets: vec![0; sites],
            labels: Labels::default(),
            values: vec![Label::default(); nodes],
            reasons: vec![None; instances],
            clashes: Vec::new(),
        };
        solution.repick(system, picks, work).map(|()| solution)
    }

    /// Changes the picks, and labels again only the instances that the change can reach.
    pub(super) fn repick(
        &mut self,
        system: System,
        picks: &[u32],
        work: &mut Work,
    ) -> Result<(), TypeError> {
        work.spend(picks.len() / 4, SOLVING)?;
        let mut stale = vec![false; self.reasons.len()];
        for (instance, stale) in stale.iter_mut().enumerate() {
            for (occurrence, index) in system.site_indices(instance).enumerate() {
                if std::mem::replace(&mut self.picks[index], picks[index]) != picks[index] {
                    self.targets[index] =
                        self.target(system, Site { instance, occurrence }).1 as u32;
                    *stale = true;
                }
            }
        }
        let reasons = self.reasons(system);
        let before = std::mem::replace(&mut self.reasons, reasons);
        let (earlier, mut changed) = (std::mem::take(&mut self.clashes), vec![false; stale.len()]);
        for (instance, stale) in stale.iter_mut().enumerate() {
            let targets = &self.targets[system.site_indices(instance)];
            *stale |= before[instance].is_some() != self.counts(instance)
                || targets.iter().any(|&target| changed[target as usize]);
            changed[instance] =
                *stale && self.counts(instance) && self.relabel(system, instance, work)?;
        }
        self.clashes.extend(earlier.into_iter().filter(|(node, _)| !stale[node.instance]));
        Ok(())
    }

    fn reasons(&self, system: System) -> Vec<Option<Reason>> {
        let instances = 0..self.reasons.len();
        if system.is_shared() {
            return vec![Some(Reason::Root); instances.len()];
        }
        let mut reasons = vec![None; instances.len()];
        reasons[system.main()] = Some(Reason::Root);
        for instance in instances.rev() {
            for site in system.sites_of(instance) {
                if reasons[instance].is_some() {
                    let target = self.targets[system.site_index(site)];
                    reasons[target as usize].get_or_insert(Reason::PickedBy(site));
                }
            }
        }
        reasons
    }

    /// Labels the nodes of an instance, and tells whether any label has changed.
    fn relabel(
        &mut self,
        system: System,
        instance: usize,
        work: &mut Work,
    ) -> Result<bool, TypeError> {
        let (inflows, before) = (&system.template(instance).inflows, self.labels.size());
        let mut changed = false;
        for inflows in inflows.chunk_by(|a, b| a.0 == b.0) {
            let (node, mut label) = (Node { instance, node: inflows[0].0 }, Label::default());
            for &(_, inflow) in inflows {
                let incoming = self.incoming(system, instance, inflow);
                let (union, clash) = self.labels.union(label, incoming);
                label = union;
                self.clashes.extend(clash.map(|clash| (node, clash)));
            }
            changed |= std::mem::replace(&mut self.values[system.node_index(node)], label) != label;
        }
        let grown = self.labels.size() - before;
        work.spend(2 * inflows.len() + grown * Work::ALLOCATION, SOLVING).map(|()| changed)
    }

    fn incoming(&mut self, system: System, instance: usize, inflow: Inflow) -> Label {
        match self.origin(system, instance, inflow) {
            Some(Origin::Need(need)) => self.labels.only(need),
            Some(Origin::Node(node)) => self.values[system.node_index(node)],
            None => Label::default(),
        }
    }

    /// Where an inflow of an instance comes from, under these picks.
    pub(super) fn origin(&self, system: System, instance: usize, inflow: Inflow) -> Option<Origin> {
        let site = |occurrence: u32| Site { instance, occurrence: occurrence as usize };
        match inflow {
            Inflow::Flow(node) => Some(Origin::Node(Node { instance, node })),
            Inflow::Pin(pin) => {
                Some(Origin::Need(system.template(instance).constraints.pins[pin as usize].1.need))
            }
            Inflow::Pick(occurrence) => {
                self.target(system, site(occurrence)).0.need.map(Origin::Need)
            }
            Inflow::Link { occurrence, place } => {
                let site = site(occurrence);
                system.source(site, self.pick(system, site), place).map(Origin::Node)
            }
        }
    }

    pub(super) fn gives(&self, system: System, origin: Origin, need: Need) -> bool {
        match origin {
            Origin::Need(given) => given == need,
            Origin::Node(node) => self.labels.contains(self.values[system.node_index(node)], need),
        }
    }

    /// Which of its alternatives a site takes.
    pub(crate) fn pick(&self, system: System, site: Site) -> usize {
        self.picks[system.site_index(site)] as usize
    }

    /// The alternative that a site takes, and the instance that it refers to.
    pub(crate) fn target<'a>(&self, system: System<'a>, site: Site) -> (&'a Alternative, usize) {
        system.target(site, self.pick(system, site))
    }

    /// Whether the constraints of an instance are in force.
    pub(crate) fn counts(&self, instance: usize) -> bool {
        self.reasons[instance].is_some()
    }

    pub(super) fn reason(&self, instance: usize) -> Option<Reason> {
        self.reasons[instance]
    }

    /// The label of a resource in an instance, in the order of the modules.
    pub(crate) fn label(&self, system: System, instance: usize, r: Resource) -> Vec<Need> {
        let node = system.template(instance).node(r).map(|node| Node { instance, node });
        let label = node.map(|node| self.values[system.node_index(node)]);
        self.labels.needs(label.unwrap_or_default()).collect()
    }

    /// For each instance, whether there is a clash in it or in something that its picks reach.
    pub(crate) fn spoilt(&self, system: System) -> Vec<bool> {
        let mut spoilt = vec![false; self.reasons.len()];
        self.clashes.iter().for_each(|(node, _)| spoilt[node.instance] = true);
        system
            .sites()
            .for_each(|site| spoilt[site.instance] |= spoilt[self.target(system, site).1]);
        spoilt
    }
}
