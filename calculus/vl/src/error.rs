//! Why a project is refused, and the words for it.

use kit::print::{brief, joined};
use kit::{Diagnostic, ErrorKind, Name, Premise, Rejection, Span};

use crate::print::enumeration;
use crate::rule::Rule;
use crate::solve::Conflict;
use crate::syntax::Version;
use crate::types::Type;

/// Why the checker refuses a project. [`Rejection::diagnostic`] words it.
#[derive(Clone, Debug)]
pub struct TypeError(Box<(Problem, Span)>);

#[derive(Clone, Debug)]
pub(crate) enum Problem {
    MissingModule {
        module: Name,
        importer: String,
    },
    /// Each file of the cycle, with the module that it imports and where.
    Cycle(Vec<(String, Name, Span)>),
    NoMain,
    Unbound(Name),
    Ambiguous {
        name: Name,
        imports: [(Name, Span); 2],
    },
    BoundTwice {
        name: Name,
        first: Span,
    },
    Arity {
        first: Span,
    },
    LoneSignature(Name),
    NotLoaded {
        module: Name,
        version: Version,
        known: Vec<Version>,
    },
    Mismatch {
        premise: Premise,
        found: Type,
        expected: Type,
        infinite: bool,
    },
    Signature {
        name: Name,
        inferred: Type,
        stated: Type,
    },
    /// The file, type and place of some definitions of one name.
    Incompatible {
        name: Name,
        definitions: Vec<(String, Type, Span)>,
    },
    Linear {
        name: Name,
        misuse: Misuse,
    },
    Conflict(Conflict),
    Limit(Diagnostic),
}

/// How a linear variable is not used exactly once.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Misuse {
    Unused,
    Reused,
    Promoted,
    Uneven,
}

impl Problem {
    #[cold]
    pub(crate) fn at(self, span: Span) -> TypeError {
        TypeError(Box::new((self, span)))
    }
}

impl TypeError {
    /// Whether the project is well typed, and only its versions cannot be reconciled.
    pub fn is_version_conflict(&self) -> bool {
        matches!(self.0.0, Problem::Conflict(_))
    }

    pub(crate) fn limit(limit: Diagnostic) -> TypeError {
        Problem::Limit(limit).at(Span::NONE)
    }
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        let (rule, asks) = match &self.0.0 {
            Problem::Limit(_) => return None,
            Problem::Mismatch { premise, .. } => return Some(*premise),
            Problem::MissingModule { .. } => (Rule::Program, "a version of each module imported"),
            Problem::Cycle(_) => (Rule::Program, "an order of the modules"),
            Problem::NoMain => (Rule::Program, "a definition of main"),
            Problem::Conflict(_) => (Rule::Program, "a solution of the constraints C"),
            Problem::Unbound(_) => (Rule::Gr, "(x : [A]r) ∈ Γ"),
            Problem::Ambiguous { .. } => (Rule::Bundle, "one module that offers the name"),
            Problem::Incompatible { .. } => (Rule::Bundle, "A ∼ B for the types of all versions"),
            Problem::BoundTwice { .. } => (Rule::PVarBoxed, "x ∉ Γ"),
            Problem::Arity { .. } => (Rule::Case, "patterns of one type"),
            Problem::LoneSignature(_) => (Rule::Group, "a definition for each signature"),
            Problem::Signature { .. } => (Rule::Group, "an instance of the inferred type"),
            Problem::NotLoaded { .. } => (Rule::Version, "a version that is loaded"),
            Problem::Linear { misuse: Misuse::Promoted, .. } => (Rule::Pr, "a versioned context"),
            Problem::Linear { .. } => (Rule::Lin, "one use on each path"),
        };
        Some(Premise::of(rule, asks))
    }

    fn explain(&self) -> Diagnostic {
        let (problem, span) = &*self.0;
        let error = |message: String| Diagnostic::ill_typed(message).at(*span);
        match problem {
            Problem::Limit(limit) => limit.clone().at(*span),
            Problem::Conflict(conflict) => conflict.explain(),
            Problem::MissingModule { module, importer } => {
                let message = format!("{importer} imports `{module}`, which is not found");
                let hint = format!(
                    "each version is a file such as {module}/1.0.0/{module}.hs, beside the entry file"
                );
                Diagnostic::new(ErrorKind::Io, message).at(*span).note(hint)
            }
            Problem::Cycle(links) => {
                let each = links.iter().map(|(file, module, _)| format!("{file} imports {module}"));
                let error = error(format!("the imports form a cycle: {}", joined(each, ", ")));
                links.iter().fold(error, |error, (.., import)| error.at(*import))
            }
            Problem::NoMain => error("the entry file does not define `main`".to_owned()),
            Problem::Unbound(name) => error(format!("`{name}` is not defined"))
                .note("VL has no Prelude, and a module does not pass on the names that it imports"),
            Problem::Ambiguous { name, imports: [(one, here), (other, there)] } => {
                error(format!("both `{one}` and `{other}` offer `{name}`")).at(*here).at(*there)
            }
            Problem::BoundTwice { name, first } => {
                error(format!("`{name}` is bound twice")).label(*first, "first here")
            }
            Problem::Arity { first } => {
                error("the equations of a function differ in their number of parameters".into())
                    .label(*first, "the first equation")
            }
            Problem::LoneSignature(name) => {
                error(format!("`{name}` has a signature and no definition"))
            }
            Problem::NotLoaded { module, known, .. } if known.is_empty() => {
                error(format!("no file of the project imports `{module}`"))
            }
            Problem::NotLoaded { module, version, known } => {
                error(format!("`{module}` has no version {version}"))
                    .note(format!("it has {}", enumeration(known)))
            }
            Problem::Mismatch { found, expected, infinite, .. } => {
                let error = error(format!("expected {}, found {}", brief(expected), brief(found)));
                if *infinite { error.note("a type cannot contain itself") } else { error }
            }
            Problem::Signature { name, inferred, stated } => {
                let (inferred, stated) = (brief(inferred), brief(stated));
                error(format!("`{name}` has type {inferred}, and {stated} is no instance of that"))
            }
            Problem::Incompatible { name, definitions } => {
                let each =
                    definitions.iter().map(|(file, it, _)| format!("{} in {file}", brief(it)));
                let error = error(format!("`{name}` has type {}", enumeration(each)))
                    .note("the types of one name must unify across the versions of its module");
                definitions.iter().fold(error, |error, (_, it, span)| error.label(*span, brief(it)))
            }
            Problem::Linear { name, misuse } => {
                let how = match misuse {
                    Misuse::Unused => "is never used",
                    Misuse::Reused => "is used twice",
                    Misuse::Promoted => "is used under a promotion",
                    Misuse::Uneven => "is used in some branches only",
                };
                error(format!("the linear variable `{name}` {how}"))
            }
        }
    }
}

/// The steps that checking one project may take. They are counted rather than timed, so that a
/// verdict does not depend on the machine.
#[derive(Debug)]
pub(crate) struct Work {
    left: usize,
}

impl Work {
    const STEPS: usize = 400_000_000;

    /// The steps that a few words of memory count for, so that the limit bounds memory too.
    pub(crate) const ALLOCATION: usize = 40;

    pub(crate) fn new() -> Work {
        Work { left: Work::STEPS }
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize, on: &str) -> Result<(), TypeError> {
        self.left = self.left.checked_sub(steps).ok_or_else(|| Work::exhausted(on))?;
        Ok(())
    }

    #[cold]
    pub(crate) fn exhausted(on: &str) -> TypeError {
        TypeError::limit(Diagnostic::limit(format!("the checker ran out of steps while {on}")))
    }
}
