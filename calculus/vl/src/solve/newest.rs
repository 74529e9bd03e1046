//! Which solution is taken: the newest versions win.
//!
//! For each module in turn, importers first, walk `main` in source order, entering each definition
//! that is already picked where it is first met. Each occurrence met of a name from that module
//! takes the newest version with which a solution still exists.
//!
//! Asking the solver at each occurrence would be quadratic. So the walk is optimistic, and skips
//! only versions that are known to be impossible. If its picks have a solution, they are the best.
//! If not, the first that fails is banned for good, since those before it are final.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pick, SOLVING, Site, Solution, System, Unsolved};
use crate::bundle::Alternative;
use crate::constraints::{Occurrence, Region};
use crate::error::{TypeError, Work};
use crate::faults::Fault;

impl System<'_> {
    /// The solution in which `main` takes the newest versions.
    pub(crate) fn newest(self, work: &mut Work) -> Result<Solution, Unsolved> {
        let mut banned = FxHashSet::default();
        let (mut wanted, mut leaders) = Walk::picks(self, &banned, work)?;
        let mut base = self.guesses();
        let mut candidate = Solution::new(self, &self.following(&base, &wanted, 0), work)?;
        // The picks that are known to be final. Past the first round, `base` is a solution with them.
        let mut settled = 0;
        while let Some(module) = candidate.clashes.iter().map(|(_, needs)| needs[0].module).min() {
            // Later picks would change if one of these were banned, so they wait.
            let module_of = |&(site, _): &Pick| self.bundle(site).module();
            let last = wanted.get(settled).and_then(module_of).max(Some(module));
            let (mut end, mut failed) = (wanted.partition_point(|it| module_of(it) <= last), None);
            let start = |end| self.following(&base, &wanted[..end], settled.min(end));
            while let Some(place) =
                self.extend(&mut candidate, &start(end), &wanted[..end], work)?
            {
                (end, failed) = (leaders[place], Some(wanted[leaders[place]]));
            }
            (settled, base) = (end, candidate.picks.clone());
            if let Some(failed) = failed {
                // Only a planted fault can make the walk take a pick that is banned.
                banned.insert(failed).then_some(()).ok_or_else(|| Work::exhausted(SOLVING))?;
                (wanted, leaders) = Walk::picks(self, &banned, work)?;
            }
            let picks = self.following(&base, &wanted, settled.min(wanted.len()));
            candidate.repick(self, &picks, work)?;
        }
        Ok(candidate)
    }
}

/// A region of an instance. All occurrences whose needs reach it must agree.
type Anchor = (usize, Region);

struct Walk<'a> {
    system: System<'a>,
    banned: &'a FxHashSet<Pick>,
    entered: Vec<bool>,
    /// The occurrences met that have no pick yet, in order, each with its module.
    pending: Vec<(u32, Site, Anchor)>,
    /// The version of a module that a pin is known to ask of an anchor.
    pinned: FxHashMap<(Anchor, u32), u32>,
}

impl<'a> Walk<'a> {
    /// The picks in order, except that those of one anchor and module follow the first, their
    /// leader, which decides them all. Also gives the place of each one's leader.
    fn picks(
        system: System<'a>,
        banned: &'a FxHashSet<Pick>,
        work: &mut Work,
    ) -> Result<(Vec<Pick>, Vec<usize>), TypeError> {
        let (entered, pinned) = (vec![false; system.size().0], FxHashMap::default());
        let mut walk = Walk { system, banned, entered, pending: Vec::new(), pinned };
        walk.enter((&system.analysis.main().alternatives[0], system.main()), None);
        let (mut picks, mut leaders) = (Vec::new(), Vec::new());
        while let Some(module) = walk.pending.iter().map(|it| it.0).min() {
            work.spend(8 * walk.pending.len(), SOLVING)?;
            let offers = walk.offers(module);
            let (mut numbers, mut tied) = (FxHashMap::default(), Vec::new());
            for met @ (of, site, anchor) in std::mem::take(&mut walk.pending) {
                if of != module {
                    walk.pending.push(met);
                    continue;
                }
                let pick = walk.best(site, &offers[&anchor]);
                tied.push((*numbers.entry(anchor).or_insert(tied.len()), (site, pick)));
                walk.enter(system.target(site, pick), Some(anchor));
            }
            tied.sort_by_key(|&(number, _)| number);
            for together in tied.chunk_by(|a, b| a.0 == b.0) {
                leaders.extend(std::iter::repeat_n(picks.len(), together.len()));
                picks.extend(together.iter().map(|&(_, pick)| pick));
            }
        }
        Ok((picks, leaders))
    }

    /// Meets the occurrences in a definition's group. Its own needs reach the `outer` anchor.
    fn enter(&mut self, (definition, instance): (&Alternative, usize), outer: Option<Anchor>) {
        if std::mem::replace(&mut self.entered[instance], true) {
            return;
        }
        let system = self.system;
        let constraints = &system.template(instance).constraints;
        let top = constraints.region(definition.member);
        for site in system.sites_of(instance) {
            let Occurrence { region, ref pins, .. } = *system.occurrence(site);
            let anchor = outer.filter(|_| region == top).unwrap_or((instance, region));
            let pins = constraints.pins[pins.clone()].iter().map(|(_, pin)| pin.need);
            self.pinned.extend(pins.map(|need| ((anchor, need.module), need.version)));
            match system.bundle(site).module() {
                Some(module) => self.pending.push((module, site, anchor)),
                None => self.enter(system.target(site, 0), Some(anchor)),
            }
        }
    }

    /// The alternatives of a site that are not banned, each with its version.
    fn open(&self, site: Site) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let all = self.system.bundle(site).versions().enumerate();
        all.filter(move |&(pick, _)| !self.banned.contains(&(site, pick)))
    }

    /// For each anchor and each version of `module`, how many of its occurrences could take that.
    fn offers(&self, module: u32) -> FxHashMap<Anchor, Vec<usize>> {
        let versions = self.system.analysis.program.modules[module as usize].versions.len();
        let mut offers = FxHashMap::<_, Vec<_>>::default();
        for &(_, site, anchor) in self.pending.iter().filter(|it| it.0 == module) {
            let counts = offers.entry(anchor).or_insert_with(|| vec![0; versions]);
            let pinned = self.pinned.get(&(anchor, module));
            let open =
                self.open(site).filter(|it| pinned.is_none_or(|&only| only as usize == it.1));
            open.for_each(|(_, version)| counts[version] += 1);
        }
        offers
    }

    /// The newest version that all the occurrences of the anchor offer. If there is none, an
    /// earlier pick is at fault, and the solver will say which.
    fn best(&self, site: Site, offers: &[usize]) -> usize {
        let best = match self.system.analysis.rules.planted(Fault::OldestWins) {
            true => self.open(site).rev().max_by_key(|&(_, version)| offers[version]),
            false => self.open(site).max_by_key(|&(_, version)| offers[version]),
        };
        best.map_or(0, |(pick, _)| pick)
    }
}
