//! Version polymorphism by duplication: the repair for section 6.3.2.
//!
//! The thesis duplicates occurrences, but each definition keeps one set of labels for all its
//! uses. Here the meaning is that of the *unshared* program. In it, each use of a `let` or `where`
//! binding has a copy of its group, and each occurrence of a top-level name has private copies of
//! its definitions. The top-level originals stay, so each must be solvable alone.
//!
//! Copying literally is exponential, so copies that must come out alike are shared.

mod definitions;
mod locals;
mod survey;

use crate::analysis::Analysis;
use crate::check::Typing;
use crate::error::{TypeError, Work};
use crate::faults::Fault;
use crate::solve::{Instances, System};

const COPYING: &str = "copying definitions for version polymorphism";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sharing {
    /// Copies that must come out alike are one.
    Alike,
    /// Every use has a copy. This is the definition, against which the other is tested.
    Never,
}

/// Solves the constraints of the unshared program.
pub(crate) fn solve(original: &Analysis, sharing: Sharing) -> Result<Typing, TypeError> {
    let (rules, mut work) = (original.rules, Work::new());
    let program = locals::unshared(original, sharing, &mut work)?;
    let analysis = Analysis::new(rules, program, Some(&original.bundles))?;
    let profiles = definitions::profiles(&analysis);
    let main = &analysis.main().alternatives[0];

    // Picks under which nothing that a group reaches clashes are a solution for its copies too.
    let shared = Instances::shared(&analysis);
    let shared = System::new(&analysis, &shared);
    let spoilt = shared.guess(&mut work)?.spoilt(shared);
    for (group, spoilt) in spoilt.into_iter().enumerate() {
        let doubtful = (spoilt || sharing == Sharing::Never) && group != main.group;
        if doubtful && !rules.planted(Fault::OriginalsUnchecked) {
            let copies = definitions::copies(&analysis, &profiles, sharing, (group, 0), &mut work)?;
            let system = System::new(&analysis, &copies);
            system.solve(&mut work).map_err(|unsolved| unsolved.error(system))?;
        }
    }

    let root = (main.group, main.member);
    let instances = definitions::copies(&analysis, &profiles, sharing, root, &mut work)?;
    let system = System::new(&analysis, &instances);
    let solution = system.newest(&mut work).map_err(|unsolved| unsolved.error(system))?;
    Ok(Typing { analysis, instances, solution })
}
