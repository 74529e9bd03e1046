//! Derivations in VLMini, with the final substitution applied.

mod validate;

use std::fmt::{self, Display};

use kit::Name;
use kit::print::joined;

pub(crate) use self::validate::validate;
use crate::check::Typing;
use crate::error::TypeError;
use crate::mini::{Graded, Pattern, Resource, Term};
use crate::rule::Rule;
use crate::syntax::MAIN;

/// A derivation by the rules of figures 5.4, 5.5 and 5.8.
pub type Derivation = kit::Derivation<Rule, Judgment>;

/// `t ⇒ A`, `R ⊢ p : A`, or the types of a recursive group. Contexts are left out.
#[derive(Clone, Debug)]
pub struct Judgment {
    pub(crate) subject: Subject,
    pub(crate) type_: Graded,
    /// The resource of a versioned variable, or the resource context of a pattern.
    pub(crate) resource: Option<Resource>,
}

#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Term(Term),
    Pattern(Pattern),
    /// Its names and its file. Its type is the tuple of its definitions' types.
    Group(Vec<Name>, String),
    Program,
}

impl Typing {
    /// The derivations of all groups, each after those that it uses.
    pub(crate) fn derivation(&self) -> Result<Derivation, TypeError> {
        let premises = self.analysis.derivations().collect::<Result<Vec<_>, _>>()?;
        let main = &self.analysis.main().alternatives[0];
        let type_ = self.analysis.templates[main.group].constraints.types[main.member].clone();
        let judgment = Judgment { subject: Subject::Program, type_, resource: None };
        Ok(Derivation::by(Rule::Program, judgment, premises))
    }
}

impl Display for Judgment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let a = &self.type_;
        match (&self.subject, self.resource) {
            (Subject::Term(x), Some(r)) => write!(f, "{x} : [{a}]{r} ⊢ {x} ⇒ {a}"),
            (Subject::Term(t), None) => write!(f, "{t} ⇒ {a}"),
            (Subject::Pattern(p), Some(r)) => write!(f, "{r} ⊢ {p} : {a}"),
            (Subject::Pattern(p), None) => write!(f, "− ⊢ {p} : {a}"),
            (Subject::Group(names, file), _) => {
                write!(f, "{} : {} in {file}", joined(names, ", "), joined(a.parts(), ", "))
            }
            (Subject::Program, _) => write!(f, "{MAIN} : {a}"),
        }
    }
}
