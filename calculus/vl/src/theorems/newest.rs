//! The solver, against a literal reading of what it is to find: backtracking over the picks, on the
//! constraints as inference gave them.

use std::collections::{BTreeMap, BTreeSet};

use properties::{Claim, Stop, Trial, Verdict, ensure, given};
use rustc_hash::FxHashMap;

use super::{analysis, discarded};
use crate::Vl;
use crate::constraints::{Atom, Bound};
use crate::error::Work;
use crate::mini::Resource;
use crate::solve::{Instances, Site, System, Unsolved};
use crate::syntax::Project;

/// The most sites that are searched, and the most sets of picks that are tried.
const SITES: usize = 200;
const TRIES: usize = 400;

pub(super) const NEWEST: Claim = Claim::new(
    "newest",
    "Section 6.1.4",
    "the solver finds a solution if there is one, and each occurrence takes the newest it can",
);

pub(super) fn newest(vl: &Vl, project: &Project, _: &mut Trial) -> Verdict {
    let analysis = analysis(vl, project)?;
    let instances = Instances::shared(&analysis);
    let system = System::new(&analysis, &instances);
    given(system.size().2 <= SITES && properties::Input::size(project) <= 10 * SITES, "too large")?;
    let expected = Reference::new(system).newest()?;
    let (solution, expected) = match (system.newest(&mut Work::new()), expected) {
        (Err(Unsolved::Limit(limit)), _) => return Err(discarded(limit)),
        (Err(_), None) => return Ok(()),
        (Err(_), Some(_)) => return Err(Stop::violated("refused", "the solver misses a solution")),
        (Ok(_), None) => {
            return Err(Stop::violated("accepted", "the constraints have no solution"));
        }
        (Ok(solution), Some(expected)) => (solution, expected),
    };
    expected.into_iter().try_for_each(|(site, pick)| {
        let file = |pick| analysis.program.path(system.target(site, pick).0.definition);
        let (name, taken) = (system.occurrence(site).global.name, solution.pick(system, site));
        ensure(taken == pick, || {
            Stop::violated("pick", format!("an occurrence of `{name}` takes the wrong version"))
                .with("takes", file(taken))
                .with("newest", file(pick))
        })
    })
}

type Picks = BTreeMap<Site, usize>;

struct Reference<'a> {
    system: System<'a>,
    /// What holds whatever is picked, with the group of each atom.
    fixed: Vec<(usize, Atom)>,
    /// The disjunctions that have several alternatives.
    open: BTreeMap<Site, Vec<Vec<Atom>>>,
    tries: usize,
}

impl<'a> Reference<'a> {
    fn new(system: System<'a>) -> Reference<'a> {
        let (analysis, groups) = (system.analysis, 0..system.size().0);
        let mut fixed = Vec::from_iter(
            groups.flat_map(|group| analysis.atoms(group).map(move |it| (group, it))),
        );
        let mut open = BTreeMap::new();
        for site in system.sites() {
            match &analysis.alternatives(system.occurrence(site))[..] {
                [only] => fixed.extend(only.iter().map(|&atom| (site.instance, atom))),
                several => open.extend([(site, several.to_vec())]),
            }
        }
        Reference { system, fixed, open, tries: 0 }
    }

    /// The picks of the occurrences that `main` meets, if there is a solution.
    fn newest(mut self) -> Result<Option<Picks>, Stop> {
        let mut picks = Picks::new();
        if !self.solvable(&mut picks)? {
            return Ok(None);
        }
        for module in 0..self.system.analysis.program.modules.len() as u32 {
            self.walk(self.system.main(), module, &mut picks, &mut BTreeSet::new())?;
        }
        Ok(Some(picks))
    }

    fn walk(
        &mut self,
        group: usize,
        module: u32,
        picks: &mut Picks,
        met: &mut BTreeSet<usize>,
    ) -> Verdict {
        if !met.insert(group) {
            return Ok(());
        }
        for site in self.system.sites_of(group) {
            let bundle = self.system.bundle(site);
            if bundle.module() == Some(module) {
                for pick in (0..bundle.alternatives.len()).rev() {
                    picks.insert(site, pick);
                    if pick == 0 || self.solvable(picks)? {
                        break;
                    }
                }
            }
            if let Some(&pick) = picks.get(&site).or(bundle.module().is_none().then_some(&0)) {
                self.walk(bundle.alternatives[pick].group, module, picks, met)?;
            }
        }
        Ok(())
    }

    /// Whether some solution has these picks.
    fn solvable(&mut self, picks: &mut Picks) -> Result<bool, Stop> {
        self.tries += 1;
        given(self.tries <= TRIES, "too many picks to try")?;
        if !self.consistent(picks) {
            return Ok(false);
        }
        let next = self.open.iter().rfind(|(site, _)| !picks.contains_key(site));
        let Some((site, count)) = next.map(|(&site, all)| (site, all.len())) else {
            return Ok(true);
        };
        let mut found = false;
        for pick in 0..count {
            picks.insert(site, pick);
            found = found || self.solvable(picks)?;
        }
        picks.remove(&site);
        Ok(found)
    }

    /// Whether no resource comes to need two versions of a module.
    fn consistent(&self, picks: &Picks) -> bool {
        let picked = picks
            .iter()
            .filter_map(|(site, &pick)| Some((site.instance, &self.open.get(site)?[pick])));
        let picked = picked.flat_map(|(group, atoms)| atoms.iter().map(move |&atom| (group, atom)));
        let mut users = FxHashMap::<(usize, Resource), Vec<_>>::default();
        let mut pending = Vec::new();
        for (group, Atom(r, bound)) in self.fixed.iter().copied().chain(picked) {
            match bound {
                Bound::Need(need) => pending.push(((group, r), need)),
                Bound::Resource(of, s) => users.entry((of, s)).or_default().push((group, r)),
            }
        }
        let mut labels = FxHashMap::default();
        while let Some((r, need)) = pending.pop() {
            match labels.insert((r, need.module), need.version) {
                None => {
                    pending.extend(users.get(&r).into_iter().flatten().map(|&user| (user, need)))
                }
                Some(version) if version != need.version => return false,
                Some(_) => {}
            }
        }
        true
    }
}
