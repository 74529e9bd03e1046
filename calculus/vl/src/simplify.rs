//! The constraints of a group, made ready to be solved again and again.
//!
//! Resources that no need can reach are dropped. Those on a cycle have one label, and become one
//! *node*. What remains is acyclic, so one pass in the order of the nodes finds the least labels.

use crate::bundle::Bundles;
use crate::constraints::Constraints;
use crate::faults::{Fault, Rules};
use crate::mini::Resource;

#[derive(Debug)]
pub(crate) struct Template {
    pub(crate) constraints: Constraints,
    /// The node of each resource.
    nodes: Vec<Option<u32>>,
    pub(crate) size: usize,
    /// Each node in turn, with each way for a need to reach it.
    pub(crate) inflows: Vec<(u32, Inflow)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Inflow {
    /// One of the group's pins.
    Pin(u32),
    /// The version that an occurrence takes.
    Pick(u32),
    /// What the definition that an occurrence takes needs at one place.
    Link { occurrence: u32, place: u32 },
    /// An earlier node.
    Flow(u32),
}

impl Template {
    pub(crate) fn new(rules: Rules, constraints: Constraints, bundles: &Bundles) -> Template {
        let edges = Vec::from_iter(constraints.flows.iter().map(|(a, b)| (a.index(), b.index())));
        let component = kit::graph::components(constraints.resources, &edges);
        let component = |r: Resource| component[r.index()] as u32;

        let pins = constraints.pins.iter().zip(0..).map(|((r, _), pin)| (*r, Inflow::Pin(pin)));
        let flows = constraints.flows.iter().map(|&(a, b)| (a, Inflow::Flow(component(b))));
        let mut inflows = Vec::from_iter(pins.chain(flows));
        for (it, occurrence) in constraints.occurrences.iter().zip(0..) {
            let bundle = bundles.of(it.global.target);
            if bundle.module().is_some() && !rules.planted(Fault::BundleForgetsVersion) {
                inflows.push((it.resources[0], Inflow::Pick(occurrence)));
            }
            for ((&r, &live), place) in it.resources.iter().zip(&bundle.live).zip(0..) {
                let forgotten = match place {
                    0 => rules.planted(Fault::BundleForgetsDefinition),
                    _ => rules.planted(Fault::BundleForgetsParameters),
                };
                inflows.extend(
                    (live && !forgotten).then_some((r, Inflow::Link { occurrence, place })),
                );
            }
        }

        let mut inflows = Vec::from_iter(inflows.into_iter().map(|(r, from)| (component(r), from)));
        inflows.sort_unstable();
        let (mut node_of, mut size) = (vec![None; constraints.resources], 0);
        inflows.retain_mut(|(into, from)| {
            if let Inflow::Flow(source) = from {
                let Some(node) = node_of[*source as usize].filter(|_| source != into) else {
                    return false;
                };
                *source = node;
            }
            *into = *node_of[*into as usize].get_or_insert_with(|| {
                size += 1;
                size - 1
            });
            true
        });
        let resources = (0..constraints.resources as u32).map(Resource);
        let nodes = resources.map(|r| node_of[component(r) as usize]).collect();
        Template { constraints, nodes, size: size as usize, inflows }
    }

    /// The node of a resource, unless its label is always empty.
    pub(crate) fn node(&self, r: Resource) -> Option<u32> {
        self.nodes[r.index()]
    }

    /// The ways for a need to reach a node.
    pub(crate) fn inflows_of(&self, node: u32) -> impl Iterator<Item = Inflow> {
        let start = self.inflows.partition_point(|(into, _)| *into < node);
        self.inflows[start..].iter().take_while(move |(into, _)| *into == node).map(|it| it.1)
    }
}
