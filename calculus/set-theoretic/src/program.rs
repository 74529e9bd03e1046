//! Whole programs: assumptions, and a term under them.

use std::cell::OnceCell;
use std::fmt::{self, Debug, Display, Formatter};
use std::rc::Rc;
use std::str::FromStr;

use kit::{Diagnostic, Name};
use properties::{Choices, Input, Tree};
use set_types::Type;

use crate::syntax::Term;
use crate::{SetTheoretic, TypeError, generate, parse, resolve, unresolve};

/// A term, with a type for each of its free variables.
///
/// Two programs are equal if they print alike.
#[derive(Clone)]
pub struct Program {
    pub(crate) assumptions: Rc<[(Name, Type)]>,
    term: Term,
    stage: Stage,
}

#[derive(Clone)]
enum Stage {
    /// With what it resolves to under the first rules that asked.
    Written(Rc<OnceCell<(SetTheoretic, Resolved)>>),
    Resolved,
}

/// A resolved term, and the first thing in it that is wrong even in an unchecked branch.
pub(crate) type Resolved = (Term, Option<TypeError>);

impl Program {
    pub(crate) fn written(assumptions: impl Into<Rc<[(Name, Type)]>>, term: Term) -> Program {
        Program { assumptions: assumptions.into(), term, stage: Stage::Written(Rc::default()) }
    }

    pub(crate) fn closed(term: Term) -> Program {
        Program::written([], term)
    }

    /// Another resolved term under the same assumptions.
    pub(crate) fn with_resolved(&self, term: Term) -> Program {
        Program { assumptions: self.assumptions.clone(), term, stage: Stage::Resolved }
    }

    pub(crate) fn resolve(&self, rules: SetTheoretic) -> Resolved {
        let Stage::Written(cache) = &self.stage else { return (self.term.clone(), None) };
        let resolve = || resolve::resolve(rules, &self.assumptions, &self.term);
        match cache.get_or_init(|| (rules, resolve())) {
            (cached, resolved) if *cached == rules => resolved.clone(),
            _ => resolve(),
        }
    }

    /// The resolved term, well formed or not.
    pub(crate) fn term(&self, rules: SetTheoretic) -> Term {
        self.resolve(rules).0
    }

    fn as_written(&self) -> Term {
        match self.stage {
            Stage::Written(_) => self.term.clone(),
            Stage::Resolved => unresolve::unresolve(&self.assumptions, &self.term),
        }
    }

    fn rewritten(&self, term: Term) -> Program {
        Program::written(self.assumptions.clone(), term)
    }
}

impl Input for Program {
    fn parse(text: &str) -> Result<Program, Diagnostic> {
        parse::program(text)
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.term.size()
    }

    fn shrinks(&self) -> Vec<Program> {
        let term = self.as_written();
        let fewer = properties::omissions(&self.assumptions);
        let fewer = fewer.map(|assumptions| Program::written(assumptions, term.clone()));
        let simpler = term.simplifications(&generate::simpler).into_iter();
        fewer.chain(simpler.map(|term| self.rewritten(term))).collect()
    }

    fn perturb(&self, choices: &mut Choices) -> Option<Program> {
        Some(self.rewritten(self.as_written().perturbation(choices, generate::edit)?))
    }
}

impl FromStr for Program {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Program, Diagnostic> {
        parse::program(text)
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Program) -> bool {
        self.assumptions == other.assumptions && self.as_written() == other.as_written()
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.assumptions.iter().try_for_each(|(name, ty)| write!(f, "assume {name} : {ty}; "))?;
        Display::fmt(&self.as_written(), f)
    }
}

impl Debug for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
