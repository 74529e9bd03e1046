//! Why a program is refused, and the words for it.

use kit::print::brief;
use kit::{Diagnostic, Name, Premise, Rejection, Span};

use crate::code::TypeId;
use crate::heap::{Heap, Misfit};
use crate::plain::Unifier;
use crate::rule::Rule;
use crate::types::Type;
use crate::typing::{Aspect, Cause, Clash, Entry};

/// The checker's reason for refusing a program. It converts to a [`Diagnostic`].
#[derive(Debug)]
pub struct TypeError(Box<(Problem, Span)>);

#[derive(Debug)]
pub(crate) enum Problem {
    Unbound(Name),
    UnknownFunction(Name),
    UnknownLabel(Name),
    /// A name is bound or defined twice.
    Repeated(Rule, Name),
    Arity {
        wanted: usize,
        given: usize,
    },
    Mismatch {
        rule: Rule,
        found: TypeId,
        wanted: TypeId,
        cyclic: bool,
        types: Unifier,
    },
    /// The uses of `name` clash. The cause may involve an `other` variable.
    Clash {
        clash: Clash,
        name: Name,
        other: Name,
    },
    /// An argument is not written as a value of this type.
    Miswritten(Type),
    /// An argument represents no value of this type.
    Unrepresented(Type, Misfit, Heap),
    /// The program does not have the type that the user asked about.
    Result {
        found: Type,
        wanted: Type,
    },
    Limit(Diagnostic),
}

impl Problem {
    #[cold]
    pub(crate) fn at(self, span: Span) -> TypeError {
        TypeError(Box::new((self, span)))
    }
}

impl TypeError {
    /// The type of a body, if the error is that its definition states another.
    pub(crate) fn into_body_type(self) -> Option<Type> {
        let Problem::Mismatch { rule: Rule::Program, found, types, .. } = self.0.0 else {
            return None;
        };
        Some(types.solutions().ok()?.swap_remove(found.index()))
    }

    pub(crate) fn too_much(work: &str) -> TypeError {
        Diagnostic::limit(format!("{work} takes too much work")).into()
    }
}

/// The checker meets no other diagnostics than limits.
impl From<Diagnostic> for TypeError {
    fn from(limit: Diagnostic) -> TypeError {
        Problem::Limit(limit).at(Span::NONE)
    }
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        let (rule, asks) = match &self.0.0 {
            Problem::Unbound(_) => (Rule::TVar, "x ∈ |Γ|"),
            Problem::UnknownFunction(_) => (Rule::TCall, "f is a function of the program"),
            Problem::Arity { .. } => (Rule::TCall, "one argument for each parameter"),
            Problem::Repeated(rule, _) => (*rule, "the names are distinct"),
            Problem::Mismatch { rule, .. } => (*rule, "the plain types agree"),
            Problem::Result { .. } => (Rule::Program, "the plain types agree"),
            Problem::UnknownLabel(_) | Problem::Miswritten(_) | Problem::Unrepresented(..) => {
                (Rule::Program, "the arguments represent values of their types")
            }
            Problem::Clash { clash, .. } => match clash.cause {
                Cause::Pair => (Rule::PairIntro, "Γ₁[z], Γ₂[z] ≥ 2"),
                Cause::Overwritten => (Rule::Let, "Γ₁[z] ≥ 2"),
                Cause::Aliased(_) => (Rule::Let, "Γ₁[z] = 3, or i = 3"),
                Cause::Mixed(_) => (Rule::Let, "Γ₁[z] = 3, or Γ₂[z] ≥ 2"),
            },
            Problem::Limit(_) => return None,
        };
        Some(Premise::of(rule, asks))
    }

    fn explain(&self) -> Diagnostic {
        let (problem, span) = &*self.0;
        let message = match problem {
            Problem::Unbound(x) => format!("the variable `{x}` is not in scope"),
            Problem::UnknownFunction(f) => format!("there is no function `{f}`"),
            Problem::UnknownLabel(label) => format!("no cell has the label `{label}`"),
            Problem::Repeated(_, name) => format!("`{name}` is defined twice"),
            Problem::Arity { wanted, given } => {
                let plural = if *wanted == 1 { "" } else { "s" };
                format!("the function takes {wanted} argument{plural}, not {given}")
            }
            Problem::Mismatch { cyclic: true, .. } => "a type would contain itself".to_owned(),
            Problem::Mismatch { found, wanted, types, .. } => {
                format!("expected `{}`, found `{}`", types.show(*wanted), types.show(*found))
            }
            Problem::Clash { clash, name, other } => return explain_clash(clash, *name, *other),
            Problem::Miswritten(ty) => format!("this is not a value of type `{}`", brief(ty)),
            Problem::Unrepresented(ty, misfit, heap) => {
                format!("this represents no `{}`: {}", brief(ty), misfit.explain(heap))
            }
            Problem::Result { found, wanted } => {
                format!("the result has type `{}`, not `{}`", brief(found), brief(wanted))
            }
            Problem::Limit(limit) => return limit.clone(),
        };
        Diagnostic::ill_typed(message).at(*span)
    }
}

fn explain_clash(&Clash { first, second, cause }: &Clash, z: Name, other: Name) -> Diagnostic {
    let both = |message: String| {
        Diagnostic::ill_typed(message)
            .label(second.span, format!("second use, {}", treatment(second)))
            .label(first.span, format!("first use, {}", treatment(first)))
    };
    match cause {
        Cause::Pair => both(format!("both parts of a pair use `{z}`, and one may overwrite it")),
        Cause::Overwritten => both(format!("`{z}` is used after it may have been overwritten")),
        Cause::Aliased(alias) => {
            let error = both(format!("`{z}` is used again while another value shares its cells"));
            if !other.as_str().starts_with('%') {
                let text = format!("`{other}` shares with `{z}`, and has {}", treatment(alias));
                return error.label(alias.span, text);
            }
            error.note(format!(
                "the first use is in an implicit `let`, which runs first; its variable has {}",
                treatment(alias)
            ))
        }
        Cause::Mixed(shared) => {
            let message = format!("`{z}` may be overwritten while a value shares with `{other}`");
            match shared.var == first.var {
                true => both(message),
                false => both(message)
                    .label(shared.span, format!("`{other}` has {}", treatment(shared)))
                    .note("LET's side condition is one choice for all the common variables"),
            }
        }
    }
}

fn treatment(entry: Entry) -> &'static str {
    match entry.aspect {
        Aspect::Destroyed => "aspect 1: it may be overwritten",
        Aspect::Shared => "aspect 2: it may become part of a result",
        Aspect::Read => "aspect 3: it is only read",
    }
}
