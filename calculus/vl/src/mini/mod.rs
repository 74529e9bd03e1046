//! VLMini (section 5.2): λVL without the terms that mention labels, with every name resolved.

mod print;
mod types;

use std::ops::Range;
use std::rc::Rc;

use kit::{Name, Span};

pub(crate) use self::types::{Former, Graded, Namer, Resource};
use crate::syntax::{self, Operator, Signature, Version};

/// The translation of a whole project. Its parts refer to one another by index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    /// Each module comes before those that it imports, and otherwise alphabetically.
    pub(crate) modules: Vec<Module>,
    pub(crate) definitions: Vec<Definition>,
    /// The definitions of each recursive group. A group comes after those that it uses.
    pub(crate) groups: Vec<Vec<usize>>,
    pub(crate) exports: Vec<Export>,
    pub(crate) main: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub(crate) name: Name,
    /// The oldest first.
    pub(crate) versions: Vec<Version>,
    pub(crate) groups: Range<usize>,
    pub(crate) exports: Range<usize>,
}

/// A name that a module offers, with its definition in each version that has one, oldest first.
#[derive(Clone, Debug)]
pub(crate) struct Export {
    pub(crate) definitions: Vec<usize>,
}

/// `f = [t]`
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: Name,
    pub(crate) span: Span,
    /// The version of a module that it is part of. The entry file is none.
    pub(crate) release: Option<Need>,
    pub(crate) group: usize,
    pub(crate) signature: Option<Signature>,
    pub(crate) body: Term,
}

/// `⟨M ↦ V⟩`, as places in [`Program::modules`] and [`Module::versions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Need {
    pub(crate) module: u32,
    pub(crate) version: u32,
}

/// One `M = V` of a `version` term.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pin {
    pub(crate) module: Name,
    pub(crate) version: Version,
    pub(crate) need: Need,
    pub(crate) span: Span,
}

/// A local variable. No two that are in scope together have one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Local {
    pub(crate) name: Name,
    pub(crate) number: usize,
}

/// A use of a top-level name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Global {
    pub(crate) name: Name,
    pub(crate) target: Target,
    /// Tells it from the other uses in its group, and orders them as the source does.
    pub(crate) position: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// One of [`Program::definitions`], in the same file.
    Own(usize),
    /// One of [`Program::exports`].
    Imported(usize),
}

pub(crate) type Pattern = syntax::Pattern<Local>;

/// `[p] = [t]` of a `let`, or `p ↦ t` of a `case`.
pub(crate) type Clause = (Pattern, Term);

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) kind: Rc<Kind>,
    pub(crate) span: Span,
}

/// Definition 5.2.1, with what section 6.1.2 adds to it.
#[derive(Debug)]
pub(crate) enum Kind {
    Int(i64),
    Bool(bool),
    Var(Local),
    Global(Global),
    Operator(Operator),
    Lambda(Pattern, Term),
    Apply(Term, Term),
    /// `[t]`
    Promote(Term),
    Tuple(Vec<Term>),
    List(Vec<Term>),
    Case(Term, Vec<Clause>),
    /// One recursive group.
    Let(Vec<Clause>, Term),
    Version(Vec<Pin>, Term),
    Unversion(Term),
}

impl Term {
    pub(crate) fn new(kind: Kind, span: Span) -> Term {
        Term { kind: Rc::new(kind), span }
    }

    /// `[t]`
    pub(crate) fn promoted(self) -> Term {
        let span = self.span;
        Term::new(Kind::Promote(self), span)
    }

    /// The `t` of `[t]`, or the term itself.
    pub(crate) fn unpromoted(&self) -> &Term {
        if let Kind::Promote(inner) = &*self.kind { inner } else { self }
    }

    /// The operator and operands of `(op) t t`.
    pub(crate) fn as_binary(&self) -> Option<(Operator, &Term, &Term)> {
        let Kind::Apply(partial, right) = &*self.kind else { return None };
        let Kind::Apply(function, left) = &*partial.kind else { return None };
        let Kind::Operator(operator) = *function.kind else { return None };
        Some((operator, left, right))
    }

    /// Visits each use of a top-level name.
    pub(crate) fn for_each_global(&self, visit: &mut impl FnMut(Global)) {
        let mut walk = |t: &Term| t.for_each_global(visit);
        match &*self.kind {
            Kind::Global(global) => visit(*global),
            Kind::Int(_) | Kind::Bool(_) | Kind::Var(_) | Kind::Operator(_) => {}
            Kind::Lambda(_, t) | Kind::Promote(t) | Kind::Version(_, t) | Kind::Unversion(t) => {
                walk(t)
            }
            Kind::Apply(t1, t2) => [t1, t2].into_iter().for_each(walk),
            Kind::Tuple(items) | Kind::List(items) => items.iter().for_each(walk),
            Kind::Case(t, clauses) | Kind::Let(clauses, t) => {
                clauses.iter().map(|(_, t)| t).chain([t]).for_each(walk);
            }
        }
    }

    /// The body under the `let`s of these groups, the first outermost.
    pub(crate) fn under(self, groups: Vec<Vec<Clause>>, span: Span) -> Term {
        groups.into_iter().rfold(self, |body, group| Term::new(Kind::Let(group, body), span))
    }
}

impl Program {
    pub(crate) fn module(&self, need: Need) -> &Module {
        &self.modules[need.module as usize]
    }

    /// The module and the version that a need stands for.
    pub(crate) fn release(&self, need: Need) -> (Name, Version) {
        let module = self.module(need);
        (module.name, module.versions[need.version as usize])
    }

    /// The file of a definition.
    pub(crate) fn path(&self, definition: usize) -> String {
        let release = self.definitions[definition].release.map(|need| self.release(need));
        release.map_or(ENTRY.to_owned(), |(module, version)| syntax::path(module, version))
    }
}

/// What messages call the file of `main`, whose name a project does not hold.
pub(crate) const ENTRY: &str = "the entry file";
