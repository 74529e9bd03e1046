//! The constraints of a whole program: instances of the groups' templates, linked by occurrences.

use std::ops::Range;

use smallvec::SmallVec;

use crate::analysis::Analysis;
use crate::bundle::{Alternative, Bundle};
use crate::constraints::Occurrence;
use crate::simplify::Template;

/// Copies of groups, each with labels and picks of its own. A copy comes after those that it uses.
#[derive(Debug, Default)]
pub(crate) struct Instances {
    list: Vec<Instance>,
    /// For each site and alternative, the instance that it refers to. If there is no table, each
    /// group has just one instance, as in the thesis.
    targets: Option<Vec<Targets>>,
    nodes: usize,
    sites: usize,
}

pub(crate) type Targets = SmallVec<[u32; 4]>;

#[derive(Clone, Copy, Debug)]
struct Instance {
    group: usize,
    first_node: usize,
    first_site: usize,
}

/// An occurrence in an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Site {
    pub(crate) instance: usize,
    pub(crate) occurrence: usize,
}

/// A node of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) instance: usize,
    pub(crate) node: u32,
}

impl Instances {
    /// One instance of each group. All of them count.
    pub(crate) fn shared(analysis: &Analysis) -> Instances {
        let mut instances = Instances::default();
        analysis.templates.iter().enumerate().for_each(|(group, it)| instances.push(group, it));
        instances
    }

    /// Adds an instance whose occurrences refer to `targets`, and gives its number. Among instances
    /// made like this, only those count that the last one reaches through its picks.
    pub(crate) fn add(&mut self, group: usize, template: &Template, targets: Vec<Targets>) -> u32 {
        self.targets.get_or_insert_default().extend(targets);
        self.push(group, template);
        self.list.len() as u32 - 1
    }

    fn push(&mut self, group: usize, template: &Template) {
        self.list.push(Instance { group, first_node: self.nodes, first_site: self.sites });
        self.nodes += template.size;
        self.sites += template.constraints.occurrences.len();
    }

    pub(crate) fn are_shared(&self) -> bool {
        self.targets.is_none()
    }
}

/// Instances, with the analysis that they are instances of.
#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    pub(crate) analysis: &'a Analysis,
    instances: &'a Instances,
}

impl<'a> System<'a> {
    pub(crate) fn new(analysis: &'a Analysis, instances: &'a Instances) -> System<'a> {
        System { analysis, instances }
    }

    /// The numbers of instances, of nodes and of sites.
    pub(crate) fn size(self) -> (usize, usize, usize) {
        (self.instances.list.len(), self.instances.nodes, self.instances.sites)
    }

    /// The instance of `main`'s group.
    pub(crate) fn main(self) -> usize {
        match self.instances.targets {
            Some(_) => self.instances.list.len() - 1,
            None => self.analysis.main().alternatives[0].group,
        }
    }

    pub(super) fn is_shared(self) -> bool {
        self.instances.are_shared()
    }

    pub(crate) fn group(self, instance: usize) -> usize {
        self.instances.list[instance].group
    }

    pub(crate) fn template(self, instance: usize) -> &'a Template {
        &self.analysis.templates[self.group(instance)]
    }

    pub(crate) fn sites_of(self, instance: usize) -> impl Iterator<Item = Site> + use<> {
        let occurrences = 0..self.template(instance).constraints.occurrences.len();
        occurrences.map(move |occurrence| Site { instance, occurrence })
    }

    /// Every site, in the order of [`System::site_index`].
    pub(crate) fn sites(self) -> impl Iterator<Item = Site> + 'a {
        (0..self.instances.list.len()).flat_map(move |instance| self.sites_of(instance))
    }

    pub(crate) fn site_index(self, site: Site) -> usize {
        self.instances.list[site.instance].first_site + site.occurrence
    }

    pub(super) fn site_indices(self, instance: usize) -> Range<usize> {
        let Instances { list, sites, .. } = self.instances;
        list[instance].first_site..list.get(instance + 1).map_or(*sites, |next| next.first_site)
    }

    pub(super) fn node_index(self, node: Node) -> usize {
        self.instances.list[node.instance].first_node + node.node as usize
    }

    pub(crate) fn occurrence(self, site: Site) -> &'a Occurrence {
        &self.template(site.instance).constraints.occurrences[site.occurrence]
    }

    pub(crate) fn bundle(self, site: Site) -> &'a Bundle {
        self.analysis.bundle(self.occurrence(site))
    }

    /// An alternative of a site, and the instance that it refers to.
    pub(crate) fn target(self, site: Site, pick: usize) -> (&'a Alternative, usize) {
        let alternative = &self.bundle(site).alternatives[pick];
        let copy = self.instances.targets.as_ref().map(|all| all[self.site_index(site)][pick]);
        (alternative, copy.map_or(alternative.group, |instance| instance as usize))
    }

    /// The node whose needs reach one place of a site, if it takes this alternative.
    pub(super) fn source(self, site: Site, pick: usize, place: u32) -> Option<Node> {
        let (alternative, instance) = self.target(site, pick);
        let node = self.template(instance).node(alternative.resources[place as usize]?)?;
        Some(Node { instance, node })
    }
}
