//! Definitions, schemes and patterns as text that the parser reads back.

use std::fmt::{self, Display, Formatter};

use kit::Name;
use kit::print::{joined, with};

use crate::syntax::{Definition, Image, Kind, Pattern, Program, Scheme, Substitution};

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = self.variable.unwrap_or(Name::short("_"));
        if self.unboxes { write!(f, "[{name}]") } else { write!(f, "{name}") }
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Type => "Type",
            Kind::Version => "Version",
        })
    }
}

/// `word {a : Type, r : Version}. `, or nothing if there are no variables.
pub(crate) fn quantifier(word: &str, variables: &[(Name, Kind)]) -> impl Display {
    let kinded = variables.iter().map(|(name, kind)| with(move |f| write!(f, "{name} : {kind}")));
    with(move |f| match variables {
        [] => Ok(()),
        _ => write!(f, "{word} {{{}}}. ", joined(kinded.clone(), ", ")),
    })
}

impl Display for Scheme {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", quantifier("forall", &self.variables), self.body)
    }
}

impl Definition {
    /// `x p₁ … pₙ = t`
    pub(crate) fn left_and_right(&self) -> impl Display {
        with(|f| {
            let (patterns, body) = self.equation();
            write!(f, "{}", self.name)?;
            patterns.iter().try_for_each(|pattern| write!(f, " {pattern}"))?;
            write!(f, " = {body}")
        })
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} : {}; {};", self.name, self.scheme, self.left_and_right())
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        joined(self.definitions(), "\n").fmt(f)
    }
}

impl Display for Substitution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let entries = self.0.iter().map(|(name, image)| {
            with(move |f| match image {
                Image::Type(a) => write!(f, "{name} := {a}"),
                Image::Version(r) => write!(f, "{name} := {r:#}"),
            })
        });
        write!(f, "{{{}}}", joined(entries, ", "))
    }
}
