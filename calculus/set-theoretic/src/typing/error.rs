//! Why a program is refused.

use kit::print::brief;
use kit::{Diagnostic, Name, Premise, Rejection, Span};
use set_types::{LimitExceeded, Subst, Type, Var};

use crate::Rule;

/// A premise that fails, and where. [`Rejection::diagnostic`] words it.
#[derive(Clone, Debug)]
pub struct TypeError(Box<(Span, Problem)>);

#[derive(Clone, Debug)]
pub(crate) enum Problem {
    Unbound(Name),
    /// A use that does not state this many types.
    Arity(Name, usize),
    OpenTest(Type),
    Monomorphic(Var),
    Expansive,
    RememberedInstance(Var),
    /// `⟨v : t⟩` under the published rules, or around something that is not a value in `t`.
    NotKnown(Type),
    NotSubtype {
        role: Role,
        found: Type,
        wanted: Type,
    },
    Limit(Diagnostic),
}

/// What a term is, whose type is too large.
#[derive(Clone, Debug)]
pub(crate) enum Role {
    Function,
    Argument,
    Projected,
    Operand,
    /// Checked with the parameter at `domain`, and relabeled by `subst`.
    Body {
        parameter: Name,
        domain: Type,
        subst: Subst,
    },
    Program,
}

impl TypeError {
    #[cold]
    pub(crate) fn new(span: Span, problem: Problem) -> TypeError {
        TypeError(Box::new((span, problem)))
    }

    /// Gives a place to an error that has none, as a limit of subtyping has not.
    pub(crate) fn or_at(mut self, span: Span) -> TypeError {
        if self.0.0.range().is_none() {
            self.0.0 = span;
        }
        self
    }
}

impl From<Diagnostic> for TypeError {
    fn from(limit: Diagnostic) -> TypeError {
        TypeError::new(Span::NONE, Problem::Limit(limit))
    }
}

impl From<LimitExceeded> for TypeError {
    fn from(limit: LimitExceeded) -> TypeError {
        Diagnostic::from(limit).into()
    }
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        let (rule, asks) = match &self.0.1 {
            Problem::Unbound(_) => (Rule::Var, "x ∈ dom(Γ)"),
            Problem::Arity(..) => (Rule::Var, "a type for each generalised variable"),
            Problem::OpenTest(_) => {
                return Some(Premise { rule: "ALG-CASE", asks: "var(t) = ∅" });
            }
            Problem::Monomorphic(_) => (Rule::Inst, "σⱼ ♯ Δ"),
            Problem::Expansive => (Rule::Let, "e₁ is non-expansive"),
            Problem::RememberedInstance(_) => (Rule::Known, "no variable of ⟨v : t⟩ is bound"),
            Problem::NotKnown(_) => (Rule::Known, "v ∈ t"),
            Problem::NotSubtype { role, .. } => match role {
                Role::Function => (Rule::Appl, "t ≤ 𝟘 → 𝟙"),
                Role::Argument => (Rule::Appl, "s ≤ dom(t)"),
                Role::Projected => (Rule::Proj, "t ≤ 𝟙 × 𝟙"),
                Role::Operand => (Rule::Arith, "t ≤ int"),
                Role::Body { .. } => (Rule::Abstr, "s′ᵢⱼ ≤ sᵢσⱼ"),
                Role::Program => return Some(Premise { rule: "subsum", asks: "s ≤ t" }),
            },
            Problem::Limit(_) => return None,
        };
        Some(Premise::of(rule, asks))
    }

    fn explain(&self) -> Diagnostic {
        let (span, problem) = &*self.0;
        let error = |message: String| Diagnostic::ill_typed(message).at(*span);
        match problem {
            Problem::Unbound(x) => error(format!("`{x}` is not bound")),
            Problem::Arity(x, n) => error(format!("`{x}` has {n} generalised type variables")),
            Problem::OpenTest(ty) => {
                error(format!("the tested type `{}` has a type variable", brief(ty)))
            }
            Problem::Monomorphic(var) => error(format!(
                "`{var}` is monomorphic here, so it cannot be instantiated"
            ))
            .note("an enclosing interface, `case` or `let` that does not generalise it fixes it"),
            Problem::Expansive => error("this definition cannot be generalised".into())
                .note("only constants, variables, functions, and their pairs and instances can"),
            Problem::RememberedInstance(var) => {
                error(format!("this value remembers a fact about `{var}`, which is instantiated"))
            }
            Problem::NotKnown(ty) => error(format!("this is not a value in `{}`", brief(ty)))
                .note("only the repaired rules have values that remember a type"),
            Problem::NotSubtype { role, found, wanted } => mismatch(*span, role, found, wanted),
            Problem::Limit(limit) => limit.clone().at(*span),
        }
    }
}

fn mismatch(span: Span, role: &Role, found: &Type, wanted: &Type) -> Diagnostic {
    let (has, needs) = (brief(found.simplified()), brief(wanted.simplified()));
    let message = match role {
        Role::Function => format!("this is applied, but its type `{has}` is not a function type"),
        Role::Argument => format!("the argument has type `{has}`, but the domain is `{needs}`"),
        Role::Projected => format!("this is projected, but its type `{has}` is not a pair type"),
        Role::Operand => format!("the operand has type `{has}`, but arithmetic takes `int`"),
        Role::Body { .. } => format!("the body has type `{has}`, but the interface says `{needs}`"),
        Role::Program => format!("the program has type `{has}`, which is not within `{needs}`"),
    };
    let mut error = Diagnostic::ill_typed(message).at(span);
    if let Role::Body { parameter, domain, subst } = role {
        let under = if subst.is_empty() { String::new() } else { format!(", under {subst}") };
        error =
            error.note(format!("checked with `{parameter} : {}`{}", brief(domain), brief(under)));
    }
    match found.counterexample(wanted) {
        Ok(Some(value)) => error
            .note(format!("for example, `{}` is in `{has}` and not in `{needs}`", brief(value))),
        _ => error,
    }
}
