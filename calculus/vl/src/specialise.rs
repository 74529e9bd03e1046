//! Code generation (section 6.1.5): each occurrence is replaced by the definition that it takes.
//!
//! The thesis inlines that definition. Here it becomes a top-level definition of the output, once
//! for each instance, so the output is no larger than the constraints were.

use std::collections::{BTreeMap, BTreeSet};

use kit::Name;
use rustc_hash::FxHashMap;

use crate::check::Typing;
use crate::faults::Fault;
use crate::mini::{self, Definition, Global, Kind, Local, Target, Term};
use crate::solve::Site;
use crate::syntax::{Equation, Expr, File, Form, MAIN, Pattern, Project, Version};

/// The definitions that `main` reaches through its picks, with `main` first.
pub(crate) struct Specialised<'a> {
    typing: &'a Typing,
    /// Each definition, with the instance that holds its picks.
    reached: Vec<(usize, usize)>,
    numbers: FxHashMap<(usize, usize), usize>,
}

impl<'a> Specialised<'a> {
    pub(crate) fn new(typing: &'a Typing) -> Specialised<'a> {
        let main = (typing.analysis.program.main, typing.system().main());
        let numbers = FxHashMap::from_iter([(main, 0)]);
        let mut specialised = Specialised { typing, reached: vec![main], numbers };
        let mut next = 0;
        while next < specialised.reached.len() {
            specialised.definition(next).body.for_each_global(&mut |global| {
                let target = specialised.target(next, global);
                specialised.numbers.entry(target).or_insert_with(|| {
                    specialised.reached.push(target);
                    specialised.reached.len() - 1
                });
            });
            next += 1;
        }
        specialised
    }

    pub(crate) fn len(&self) -> usize {
        self.reached.len()
    }

    pub(crate) fn definition(&self, number: usize) -> &'a Definition {
        &self.typing.analysis.program.definitions[self.reached[number].0]
    }

    /// The file that a definition comes from.
    pub(crate) fn path(&self, number: usize) -> String {
        self.typing.analysis.program.path(self.reached[number].0)
    }

    fn target(&self, user: usize, global: Global) -> (usize, usize) {
        let (system, instance) = (self.typing.system(), self.reached[user].1);
        let Some(occurrence) = system.template(instance).constraints.occurrence(global) else {
            let Target::Own(recursive) = global.target else {
                unreachable!("imports are occurrences")
            };
            return (recursive, instance);
        };
        let site = Site { instance, occurrence };
        let mut pick = self.typing.solution.pick(system, site);
        if system.analysis.rules.planted(Fault::SpecialiseToNewest) {
            pick = system.bundle(site).alternatives.len() - 1;
        }
        let (alternative, instance) = system.target(site, pick);
        (alternative.definition, instance)
    }

    /// The definition that a name in the definition `user` stands for.
    pub(crate) fn resolve(&self, user: usize, global: Global) -> usize {
        self.numbers[&self.target(user, global)]
    }

    /// The versions of each module that the output draws on.
    pub(crate) fn versions(&self) -> BTreeMap<Name, BTreeSet<Version>> {
        let mut versions = BTreeMap::<_, BTreeSet<_>>::new();
        for need in (0..self.len()).filter_map(|number| self.definition(number).release) {
            let (module, version) = self.typing.analysis.program.release(need);
            versions.entry(module).or_default().insert(version);
        }
        versions
    }

    /// What the output calls a definition.
    pub(crate) fn name(&self, number: usize) -> Name {
        suffixed(self.definition(number).name, '\'', number)
    }

    /// A definition without its boxes, `version`s and `unversion`s.
    pub(crate) fn equation(&self, number: usize) -> Equation {
        Equation::new(self.name(number), vec![], self.erase(number, &self.definition(number).body))
    }

    /// The output, as a project without modules.
    pub(crate) fn project(&self) -> Project {
        let main = Equation::new(MAIN, vec![], Form::Var(self.name(0)).into());
        let equations = (0..self.len()).map(|number| self.equation(number)).chain([main]).collect();
        Project { entry: File { equations, ..File::default() }, releases: Vec::new() }
    }

    /// The inverse of Girard's translation.
    fn erase(&self, user: usize, t: &Term) -> Expr {
        let erase = |t| self.erase(user, t);
        if let Some((operator, left, right)) = t.as_binary() {
            return Expr::new(Form::Binary(operator, erase(left), erase(right)), t.span);
        }
        let form = match &*t.kind {
            Kind::Promote(t) | Kind::Version(_, t) | Kind::Unversion(t) => return erase(t),
            Kind::Int(n) => Form::Int(*n),
            Kind::Bool(value) => Form::Bool(*value),
            Kind::Var(x) => Form::Var(local(*x)),
            Kind::Global(f) => Form::Var(self.name(self.resolve(user, *f))),
            Kind::Operator(operator) => Form::Operator(*operator),
            Kind::Lambda(p, t) => Form::Lambda(vec![pattern(p)], erase(t)),
            Kind::Apply(t1, t2) => Form::Apply(erase(t1), erase(t2)),
            Kind::Tuple(items) => Form::Tuple(items.iter().map(erase).collect()),
            Kind::List(items) => Form::List(items.iter().map(erase).collect()),
            Kind::Case(t, arms) => {
                Form::Case(erase(t), arms.iter().map(|(p, t)| (pattern(p), erase(t))).collect())
            }
            Kind::Let(group, t) => {
                let equations = group.iter().map(|(p, t)| Equation {
                    head: pattern(p),
                    parameters: Vec::new(),
                    body: erase(t),
                    wheres: Vec::new(),
                });
                Form::Let(equations.collect(), erase(t))
            }
        };
        Expr::new(form, t.span)
    }
}

fn pattern(p: &mini::Pattern) -> Pattern {
    p.unpromoted().map(&mut local)
}

fn local(x: Local) -> Name {
    suffixed(x.name, '_', x.number)
}

/// Its number keeps a name apart from the others of its kind, and from Haskell's keywords.
fn suffixed(name: Name, mark: char, number: usize) -> Name {
    let stem = name.as_str().replace(|c: char| !c.is_ascii(), "u");
    Name::new(&format!("{stem}{mark}{number}"))
}
