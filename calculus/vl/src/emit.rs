//! The intermediate stages as text. Each shows the program as the thesis treats it, before any
//! definition is copied, and whether or not its constraints have a solution.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use kit::print::{joined, with};

use crate::analysis::Analysis;
use crate::constraints::{Atom, Bound};
use crate::mini::{Need, Program, Resource};

/// Each definition after Girard's translation, with its type.
pub(crate) fn vlmini(analysis: &Analysis) -> impl Display {
    by_group(analysis, move |f, group| {
        let types = &analysis.templates[group].constraints.types;
        analysis.program.groups[group].iter().zip(types).try_for_each(|(&member, type_)| {
            let definition = &analysis.program.definitions[member];
            writeln!(f, "{0} : {type_}\n{0} = {1}", definition.name, definition.body)
        })
    })
}

/// The constraints of each group. A resource of another group is written `name.r`.
pub(crate) fn constraints(analysis: &Analysis) -> impl Display {
    let program = &analysis.program;
    by_group(analysis, move |f, group| {
        let atom = move |Atom(r, bound)| {
            with(move |f| match bound {
                Bound::Need(need) => {
                    let (module, version) = program.release(need);
                    write!(f, "{r} ⪯ ⟨{module} ↦ {version}⟩")
                }
                Bound::Resource(of, s) if of == group => write!(f, "{r} ⪯ {s}"),
                Bound::Resource(of, s) => {
                    write!(f, "{r} ⪯ {}.{s}", program.definitions[program.groups[of][0]].name)
                }
            })
        };
        let constraints = &analysis.templates[group].constraints;
        for (&member, type_) in program.groups[group].iter().zip(&constraints.types) {
            writeln!(f, "{} : {type_}", program.definitions[member].name)?;
        }
        analysis.atoms(group).try_for_each(|it| writeln!(f, "  {}", atom(it)))?;
        constraints.occurrences.iter().try_for_each(|occurrence| {
            let cases = analysis.alternatives(occurrence);
            let cases = cases.iter().map(|atoms| joined(atoms.iter().copied().map(atom), " ∧ "));
            writeln!(f, "  -- {}\n  ({})", occurrence.global.name, joined(cases, ")\n  ∨ ("))
        })
    })
}

/// The vector encoding of section 6.1.4: an integer for each resource and module, which is the
/// number of a version, or 0 if the label says nothing of that module.
pub(crate) fn smtlib(analysis: &Analysis) -> impl Display {
    with(move |f| {
        let modules = &analysis.program.modules;
        writeln!(
            f,
            "; The constraints of the published rules. gG.rR.M is the version of module M"
        )?;
        writeln!(f, "; in the label of resource R of group G, or 0 if that needs none.")?;
        for (module, number) in modules.iter().zip(0..) {
            writeln!(
                f,
                "; M = {number}: {}, from 1: {}",
                module.name,
                joined(&module.versions, " ")
            )?;
        }
        writeln!(f, "(set-logic QF_LIA)")?;
        for (group, r) in mentioned(analysis) {
            (0..modules.len())
                .try_for_each(|m| writeln!(f, "(declare-const g{group}.{r}.{m} Int)"))?;
        }
        for (group, template) in analysis.templates.iter().enumerate() {
            let vectorise = move |atom| vectorised(&analysis.program, group, atom);
            analysis.atoms(group).try_for_each(|it| writeln!(f, "(assert {})", vectorise(it)))?;
            for occurrence in &template.constraints.occurrences {
                let cases = analysis.alternatives(occurrence);
                let cases =
                    cases.iter().map(|atoms| joined(atoms.iter().copied().map(vectorise), " "));
                writeln!(f, "(assert (or (and {})))", joined(cases, ") (and "))?;
            }
        }
        writeln!(f, "(check-sat)")
    })
}

/// Definition 6.1.3, except that `α ⪯ β` leaves `α` free where `β` is 0.
fn vectorised(program: &Program, group: usize, Atom(r, bound): Atom) -> impl Display {
    with(move |f| match bound {
        Bound::Need(Need { module, version }) => {
            write!(f, "(= g{group}.{r}.{module} {})", version + 1)
        }
        Bound::Resource(..) if program.modules.is_empty() => f.write_str("true"),
        Bound::Resource(of, s) => {
            f.write_str("(and")?;
            for m in 0..program.modules.len() {
                write!(f, " (or (= g{of}.{s}.{m} 0) (= g{group}.{r}.{m} g{of}.{s}.{m}))")?;
            }
            f.write_str(")")
        }
    })
}

/// Each resource that a constraint mentions, with its group.
fn mentioned(analysis: &Analysis) -> BTreeSet<(usize, Resource)> {
    let mut mentioned = BTreeSet::new();
    for (group, template) in analysis.templates.iter().enumerate() {
        let occurrences = template.constraints.occurrences.iter();
        let guarded = occurrences.flat_map(|it| analysis.alternatives(it)).flatten();
        for Atom(r, bound) in analysis.atoms(group).chain(guarded) {
            mentioned.insert((group, r));
            if let Bound::Resource(of, s) = bound {
                mentioned.insert((of, s));
            }
        }
    }
    mentioned
}

/// Writes each group, under the name of its file.
fn by_group(
    analysis: &Analysis,
    write: impl Fn(&mut Formatter<'_>, usize) -> fmt::Result,
) -> impl Display {
    with(move |f| {
        let (program, mut file) = (&analysis.program, None);
        for (group, members) in program.groups.iter().enumerate() {
            let release = Some(program.definitions[members[0]].release);
            if std::mem::replace(&mut file, release) != release {
                writeln!(f, "-- {}\n", program.path(members[0]))?;
            }
            write(f, group)?;
            writeln!(f)?;
        }
        Ok(())
    })
}
