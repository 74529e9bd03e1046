//! Claims that compare a pure program with what a package manager could do for it: choose one
//! version of each module. They read the source text, and none of the compiler's stages.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use kit::Name;
use properties::{Calculus, Claim, Stop, Tree, Trial, Verdict, ensure, given};

use super::{given_printable, observed, run, unless_conflict};
use crate::Vl;
use crate::check::Typing;
use crate::plain::{self, Choice};
use crate::syntax::{Equation, Expr, File, Form, MAIN, Pattern, Project};

/// The most choices, and the most nodes, that are searched by brute force.
const CHOICES: usize = 1_000;
const NODES: usize = 2_000;

pub(super) const SINGLE_CHOICE: Claim = Claim::new(
    "single-choice",
    "Section 6.1.2",
    "a pure program takes one version of each module, and means what it plainly means under those",
);

pub(super) fn single_choice(
    _: &Vl,
    project: &Project,
    typing: &Typing,
    trial: &mut Trial,
) -> Verdict {
    given(project.is_pure(), "not pure")?;
    given(properties::Input::size(project) <= NODES, "too large")?;
    given_printable(typing)?;
    let mut choice = Choice::new();
    for (module, versions) in typing.versions() {
        let only = versions.iter().exactly_one().map_err(|_| {
            Stop::violated("mixed", format!("main draws on several versions of {module}"))
                .with("versions", versions.iter().format(", "))
        })?;
        choice.insert(module, *only);
    }
    let violated = |kind, message| Stop::violated(kind, message).with("choice", shown(&choice));
    ensure(fits(project, &choice, &project.entry, MAIN), || {
        violated("unfit", "main reaches a name that the versions picked lack")
    })?;
    let compiled = observed(run(typing, trial))?;
    let plain = observed(plain::evaluate(project, &choice, &mut trial.machine_fuel()))?;
    ensure(compiled == plain, || {
        violated("result", "the result is not that of plain evaluation")
            .with("compiled", compiled)
            .with("plain", plain)
    })
}

pub(super) const COMPLETENESS: Claim = Claim::new(
    "completeness",
    "Section 6.3.2",
    "a pure, well-typed program is accepted exactly when each definition has a choice that fits it",
);

pub(super) fn completeness(vl: &Vl, project: &Project, _: &mut Trial) -> Verdict {
    given(project.is_pure(), "not pure")?;
    let accepted = unless_conflict(vl.check(project))?.is_some();
    let loaded = loaded(project);
    let count =
        loaded.values().fold(1_usize, |count, versions| count.saturating_mul(versions.len()));
    given(count <= CHOICES && properties::Input::size(project) <= NODES, "too large")?;
    let each = loaded
        .iter()
        .map(|(&module, releases)| releases.iter().map(move |it| (module, it.version)));
    let choices = Vec::from_iter(each.multi_cartesian_product().map(Choice::from_iter));
    let files = loaded.values().flatten().map(|it| &it.file).chain([&project.entry]);
    let mut definitions =
        files.flat_map(|file| file.equations.iter().filter_map(move |it| Some((file, it.name()?))));
    match definitions.find(|&(file, name)| !choices.iter().any(|it| fits(project, it, file, name)))
    {
        Some((_, name)) if accepted => {
            Err(Stop::violated("accepted", format!("it is accepted, but no choice fits `{name}`")))
        }
        None if !accepted => {
            Err(Stop::violated("refused", "it is refused, but some choice fits each definition"))
        }
        _ => Ok(()),
    }
}

fn shown(choice: &Choice) -> String {
    choice.iter().map(|(module, version)| format!("{module} = {version}")).join(", ")
}

/// The versions of the modules that the entry file imports, directly or not.
fn loaded(project: &Project) -> BTreeMap<Name, Vec<&crate::syntax::Release>> {
    let (mut loaded, mut pending) = (BTreeMap::new(), vec![&project.entry]);
    while let Some(file) = pending.pop() {
        for &(module, _) in &file.imports {
            loaded.entry(module).or_insert_with(|| {
                let releases =
                    Vec::from_iter(project.releases.iter().filter(|it| it.module == module));
                pending.extend(releases.iter().map(|it| &it.file));
                releases
            });
        }
    }
    loaded
}

/// Whether every name that a definition reaches, evaluated or not, is defined in the version chosen.
fn fits(project: &Project, choice: &Choice, file: &File, name: Name) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![(file, name)]);
    while let Some((user, name)) = pending.pop() {
        let imported =
            user.imports.iter().filter_map(|&(module, _)| project.chosen(choice, module));
        let Some(file) = std::iter::once(user).chain(imported).find(|it| it.defines(name)) else {
            return false;
        };
        if seen.insert((std::ptr::from_ref(file), name)) {
            let equations = file.equations.iter().filter(|it| it.name() == Some(name));
            pending.extend(equations.flat_map(free_in_equation).map(|name| (file, name)));
        }
    }
    true
}

fn free(e: &Expr) -> BTreeSet<Name> {
    match &*e.form {
        Form::Var(x) => BTreeSet::from([*x]),
        Form::Lambda(parameters, body) => without(free(body), parameters),
        Form::Let(block, body) => free_in_block(block, body),
        Form::Case(subject, arms) => arms
            .iter()
            .flat_map(|(p, body)| without(free(body), [p]))
            .chain(free(subject))
            .collect(),
        _ => e.children().into_iter().flat_map(free).collect(),
    }
}

fn free_in_equation(equation: &Equation) -> BTreeSet<Name> {
    without(free_in_block(&equation.wheres, &equation.body), &equation.parameters)
}

fn free_in_block(block: &[Equation], body: &Expr) -> BTreeSet<Name> {
    let names = block.iter().flat_map(free_in_equation).chain(free(body)).collect();
    without(names, block.iter().map(|equation| &equation.head))
}

fn without<'a>(
    mut names: BTreeSet<Name>,
    binders: impl IntoIterator<Item = &'a Pattern>,
) -> BTreeSet<Name> {
    for (bound, _) in binders.into_iter().flat_map(Pattern::variables) {
        names.remove(&bound);
    }
    names
}
