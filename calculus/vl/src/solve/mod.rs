//! Solving the constraints (section 6.1.4).
//!
//! Given a pick for every occurrence, the labels follow by propagation, so only the picks are
//! searched for. The thesis gives the solver a vector for every resource, which is quadratic in the
//! modules. Here every pick starts at a good guess, and the SAT solver is told only of the paths
//! along which two versions were seen to meet. Most projects never start it.

mod conflict;
mod encode;
mod guess;
mod labels;
mod newest;
mod propagate;
mod sat;
mod system;

pub(crate) use self::conflict::Conflict;
use self::encode::Encoding;
pub(crate) use self::propagate::Solution;
use self::system::Node;
pub(crate) use self::system::{Instances, Site, System, Targets};
use crate::error::{Problem, TypeError, Work};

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
        let guesses = self.guesses();
        let mut candidate = Solution::new(self, &guesses, work)?;
        self.extend(&mut candidate, &guesses, &[], work)?;
        Ok(candidate)
    }

    /// The labels that follow from the first guess at each pick.
    pub(crate) fn guess(self, work: &mut Work) -> Result<Solution, TypeError> {
        Solution::new(self, &self.guesses(), work)
    }

    /// Turns the candidate into a solution that has the `wanted` picks, and stays near `start`,
    /// which has them too. If there is none, gives the place of a wanted pick that no solution has
    /// together with those before it.
    ///
    /// Each round rules out the clashes of the last, and there are finitely many, so this ends.
    fn extend(
        self,
        candidate: &mut Solution,
        start: &[u32],
        wanted: &[Pick],
        work: &mut Work,
    ) -> Result<Option<usize>, Unsolved> {
        candidate.repick(self, start, work)?;
        if candidate.clashes.is_empty() {
            return Ok(None);
        }
        let mut encoding = Box::new(Encoding::default());
        while !candidate.clashes.is_empty() {
            encoding.exclude(self, candidate, work)?;
            let mut picks = start.to_vec();
            match encoding.solve(self, wanted, &mut picks, work)? {
                Ok(()) => candidate.repick(self, &picks, work)?,
                Err(None) => return Err(Unsolved::Conflict(encoding)),
                Err(refuted) => return Ok(refuted),
            }
        }
        Ok(None)
    }
}
