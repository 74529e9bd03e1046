//! Solving the constraints (section 6.1.4).
//!
//! Given a pick for every occurrence, the labels follow by propagation, so only the picks are
//! searched for. The thesis gives the solver a vector for every resource, which is quadratic in the
//! modules. Here every pick starts at a good guess, and the SAT solver is told only of the paths
//! along which two versions were seen to meet. Most projects never start it.

mod conflict;
mod encode;
mod labels;
mod newest;
mod propagate;
mod sat;
mod system;

use rustc_hash::FxHashMap;

pub(crate) use self::conflict::Conflict;
use self::encode::Encoding;
pub(crate) use self::propagate::Solution;
use self::system::Node;
pub(crate) use self::system::{Instances, Site, System, Targets};
use crate::error::{Problem, TypeError, Work};
use crate::mini::Need;

const SOLVING: &str = "choosing versions";

/// A site, and one of its alternatives.
type Pick = (Site, usize);

pub(crate) enum Unsolved {
    /// There is no solution, and these clauses show it.
    Conflict(Box<Encoding>),
    Limit(TypeError),
}

impl From<TypeError> for Unsolved {
    fn from(limit: TypeError) -> Unsolved {
        Unsolved::Limit(limit)
    }
}

impl Unsolved {
    pub(crate) fn error(self, system: System) -> TypeError {
        match self {
            Unsolved::Conflict(clauses) => {
                Problem::Conflict(Conflict::new(system, clauses.blame())).at(kit::Span::NONE)
            }
            Unsolved::Limit(limit) => limit,
        }
    }
}

impl System<'_> {
    /// Some solution.
    pub(crate) fn solve(self, work: &mut Work) -> Result<Solution, Unsolved> {
        let mut search = Search::new(self);
        search.extend(&[], work)?.or_else(|_| unreachable!("there is no pick to refute"))
    }

    /// The labels that follow from the first guess at each pick.
    pub(crate) fn guess(self, work: &mut Work) -> Result<Solution, TypeError> {
        Solution::propagate(self, self.guesses(), work)
    }

    /// For each site, the version that suits most occurrences of its module in its file, and then
    /// in all files. Ties go to the oldest, which keeps what `main` does not reach out of the way
    /// of what it does.
    fn guesses(self) -> Vec<usize> {
        let program = &self.analysis.program;
        let file =
            |site: Site| program.definitions[program.groups[self.group(site.instance)][0]].release;
        let ballot = |module: u32| vec![0; program.modules[module as usize].versions.len()];
        let mut overall = Vec::from_iter((0..program.modules.len() as u32).map(ballot));
        let mut local = FxHashMap::<(Option<Need>, u32), Vec<usize>>::default();
        for site in self.sites() {
            let bundle = self.bundle(site);
            let Some(module) = bundle.module() else { continue };
            let local = local.entry((file(site), module)).or_insert_with(|| ballot(module));
            for version in bundle.versions() {
                local[version] += 1;
                overall[module as usize][version] += 1;
            }
        }
        let guess = |site| {
            let bundle = self.bundle(site);
            let module = bundle.module()?;
            let (local, overall) = (&local[&(file(site), module)], &overall[module as usize]);
            let best =
                bundle.versions().enumerate().rev().max_by_key(|&(_, v)| (local[v], overall[v]));
            best.map(|(pick, _)| pick)
        };
        self.sites().map(|site| guess(site).unwrap_or(0)).collect()
    }
}

struct Search<'a> {
    system: System<'a>,
    guesses: Vec<usize>,
    /// What is known about the picks, once anything has clashed.
    encoding: Option<Box<Encoding>>,
}

/// The place of a pick that no solution has together with the picks before it.
struct Refuted(usize);

impl<'a> Search<'a> {
    fn new(system: System<'a>) -> Search<'a> {
        Search { system, guesses: system.guesses(), encoding: None }
    }

    /// Looks for a solution that has the `wanted` picks.
    ///
    /// Each round rules out the clashes of the last, and there are finitely many, so this ends.
    fn extend(
        &mut self,
        wanted: &[Pick],
        work: &mut Work,
    ) -> Result<Result<Solution, Refuted>, Unsolved> {
        let system = self.system;
        loop {
            let mut picks = self.guesses.clone();
            if let Some(mut encoding) = self.encoding.take() {
                let answer = encoding.solve(system, wanted, &mut picks, work)?;
                if let Err(None) = answer {
                    return Err(Unsolved::Conflict(encoding));
                }
                self.encoding = Some(encoding);
                if let Err(Some(place)) = answer {
                    return Ok(Err(Refuted(place)));
                }
            }
            wanted.iter().for_each(|&(site, pick)| picks[system.site_index(site)] = pick);
            let candidate = Solution::propagate(system, picks, work)?;
            if candidate.clashes.is_empty() {
                return Ok(Ok(candidate));
            }
            self.encoding.get_or_insert_default().exclude(system, &candidate, work)?;
        }
    }
}
