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
    picks: Vec<usize>,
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

impl Solution {
    pub(super) fn propagate(
        system: System,
        picks: Vec<usize>,
        work: &mut Work,
    ) -> Result<Solution, TypeError> {
        let (instances, nodes, _) = system.size();
        let (values, reasons) = (vec![Label::default(); nodes], reasons(system, &picks));
        let mut solution =
            Solution { picks, labels: Labels::default(), values, reasons, clashes: vec![] };
        for instance in 0..instances {
            if !solution.counts(instance) {
                continue;
            }
            let (inflows, before) = (&system.template(instance).inflows, solution.labels.size());
            for &(node, inflow) in inflows {
                let node = Node { instance, node };
                let (index, incoming) =
                    (system.node_index(node), solution.incoming(system, instance, inflow));
                let (label, clash) = solution.labels.union(solution.values[index], incoming);
                solution.values[index] = label;
                solution.clashes.extend(clash.map(|clash| (node, clash)));
            }
            let grown = solution.labels.size() - before;
            work.spend(2 * inflows.len() + grown * Work::ALLOCATION, SOLVING)?;
        }
        Ok(solution)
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
        self.picks[system.site_index(site)]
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

#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Need(Need),
    Node(Node),
}

fn reasons(system: System, picks: &[usize]) -> Vec<Option<Reason>> {
    let instances = 0..system.size().0;
    let mut reasons =
        Vec::from_iter(instances.clone().map(|it| system.is_root(it).then_some(Reason::Root)));
    if reasons.iter().all(Option::is_some) {
        return reasons;
    }
    for instance in instances.rev() {
        if reasons[instance].is_some() {
            for site in system.sites_of(instance) {
                let (_, target) = system.target(site, picks[system.site_index(site)]);
                reasons[target].get_or_insert(Reason::PickedBy(site));
            }
        }
    }
    reasons
}
