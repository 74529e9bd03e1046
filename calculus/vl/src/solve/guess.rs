//! Where the search starts. Guesses decide how soon a solution is found, and never which.

use rustc_hash::FxHashMap;

use super::{Pick, System};
use crate::mini::Need;

impl System<'_> {
    /// The version of a module that an instance's definitions belong to.
    fn file(self, instance: usize) -> Option<Need> {
        let program = &self.analysis.program;
        program.definitions[program.groups[self.group(instance)][0]].release
    }

    /// For each site, the version that suits most occurrences of its module in its file, and then
    /// in all files. Ties go to the oldest, which keeps what `main` does not reach out of the way
    /// of what it does.
    pub(super) fn guesses(self) -> Vec<u32> {
        let modules = &self.analysis.program.modules;
        let ballot = |module: u32| vec![0; modules[module as usize].versions.len()];
        let mut overall = Vec::from_iter((0..modules.len() as u32).map(ballot));
        let mut local = FxHashMap::<_, Vec<usize>>::default();
        for site in self.sites() {
            let bundle = self.bundle(site);
            let Some(module) = bundle.module() else { continue };
            let local =
                local.entry((self.file(site.instance), module)).or_insert_with(|| ballot(module));
            for version in bundle.versions() {
                local[version] += 1;
                overall[module as usize][version] += 1;
            }
        }
        let guess = |site| {
            let bundle = self.bundle(site);
            let module = bundle.module()?;
            let (local, overall) =
                (&local[&(self.file(site.instance), module)], &overall[module as usize]);
            let best =
                bundle.versions().enumerate().rev().max_by_key(|&(_, v)| (local[v], overall[v]));
            best.map(|(pick, _)| pick as u32)
        };
        self.sites().map(|site| guess(site).unwrap_or(0)).collect()
    }

    /// The picks `base`, changed to have those `wanted`. Of these, the `settled` ones are in `base`
    /// already. The rest of a file follows the others where it can, since its users will mix them.
    pub(super) fn following(self, base: &[u32], wanted: &[Pick], settled: usize) -> Vec<u32> {
        let mut picks = base.to_vec();
        let mut leads = FxHashMap::default();
        for &(site, pick) in wanted[settled..].iter().filter(|_| self.is_shared()) {
            let need = self.target(site, pick).0.need;
            leads.extend(need.map(|need| ((self.file(site.instance), need), site.instance)));
        }
        let mut leads = Vec::from_iter(leads);
        leads.sort_unstable();
        for ((file, need), leader) in leads {
            let in_file = |instance: &usize| self.file(*instance) == file;
            let (before, after) = ((0..leader).rev().take_while(in_file), leader..self.size().0);
            for instance in before.chain(after.take_while(in_file)) {
                let sites = self
                    .sites_of(instance)
                    .filter(|&it| self.bundle(it).module() == Some(need.module));
                let alike = sites.map(|site| {
                    let pick =
                        self.bundle(site).versions().position(|it| it == need.version as usize)?;
                    Some((self.site_index(site), pick as u32))
                });
                for (index, pick) in alike.collect::<Option<Vec<_>>>().unwrap_or_default() {
                    picks[index] = pick;
                }
            }
        }
        wanted.iter().for_each(|&(site, pick)| picks[self.site_index(site)] = pick as u32);
        picks
    }
}
