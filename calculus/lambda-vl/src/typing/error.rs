//! Why a program has no type, and the words for it.

use kit::print::brief;
use kit::{Diagnostic, Name, Premise, Rejection, Span};
use semiring::{Label, Version};

use super::unify::{Clash, TypeId, Types};
use crate::Rule;
use crate::syntax::Binder;

/// The checker's reason for refusing a program. [`Rejection`] puts it into words.
#[derive(Debug)]
pub struct TypeError(Box<(Cause, Span)>);

/// The premises that ask two types to be equal.
#[derive(Clone, Copy, Debug)]
pub(super) enum Equation {
    Function,
    Argument,
    Operand,
    Unboxed,
    Extracted,
    Field(Rule),
    Annotation,
}

#[derive(Debug)]
pub(super) enum Cause {
    Unbound(Name),
    /// A linear variable, bound by a λ (ABS) or assumed (WEAK), has no use.
    Unused(Rule, Name),
    /// A linear variable has a second use.
    Copied {
        x: Binder,
        first: Span,
    },
    /// A linear variable is used inside a box.
    Boxed {
        x: Binder,
        rule: Rule,
        enclosure: Span,
    },
    /// The store comes along so that the types need be written out only if they are shown.
    Mismatch {
        equation: Equation,
        expected: TypeId,
        found: TypeId,
        clash: Clash,
        types: Types,
    },
    NoSuchVersion {
        label: Label,
        available: Version,
    },
    /// A variable of grade `⊥` is used.
    AtBottom {
        x: Binder,
    },
    /// A variable lacks a version that a box around its use needs.
    Unavailable {
        x: Binder,
        label: Label,
        available: Version,
        rule: Rule,
        enclosure: Span,
        extraction: Span,
    },
    Limit(Diagnostic),
}

impl Cause {
    #[cold]
    pub(super) fn at(self, span: Span) -> TypeError {
        TypeError(Box::new((self, span)))
    }
}

impl Equation {
    fn premise(self) -> Premise {
        match self {
            Equation::Function => Premise::of(Rule::App, "t₁ : A → B"),
            Equation::Argument => Premise::of(Rule::App, "t₂ : A"),
            Equation::Operand => Premise::of(Rule::Add, "tᵢ : Int"),
            Equation::Unboxed => Premise::of(Rule::Let, "t₁ : □ᵣ A"),
            Equation::Extracted => Premise::of(Rule::Extr, "t : □ᵣ A"),
            Equation::Field(rule) => Premise::of(rule, "tᵢ : A"),
            Equation::Annotation => Premise::of(Rule::Ann, "t : A"),
        }
    }
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        Some(match self.0.0 {
            Cause::Unbound(_) => Premise::of(Rule::Var, "x : A is the context"),
            Cause::Unused(Rule::Weak, _) => Premise::of(Rule::Weak, "[Δ]₀ is versioned"),
            Cause::Unused(rule, _) => Premise::of(rule, "Γ, x : A ⊢ t : B"),
            Cause::Copied { .. } => Premise::of(Rule::App, "Γ₁ + Γ₂ is defined"),
            Cause::Boxed { rule, .. } => Premise::of(rule, "[Γ] is versioned"),
            Cause::Mismatch { equation, .. } => equation.premise(),
            Cause::NoSuchVersion { .. } => Premise::of(Rule::Extr, "l ∈ r"),
            Cause::AtBottom { .. } => Premise::of(Rule::Der, "x : [A]₁"),
            Cause::Unavailable { rule: Rule::Pr, .. } => Premise::of(Rule::Pr, "r · [Γ]"),
            Cause::Unavailable { rule, .. } => Premise::of(rule, "{lᵢ} · [Γᵢ]"),
            Cause::Limit(_) => return None,
        })
    }

    fn explain(&self) -> Diagnostic {
        let (cause, span) = &*self.0;
        let error = |message: String, here: &str| Diagnostic::ill_typed(message).label(*span, here);
        match cause {
            Cause::Unbound(x) => error(format!("`{x}` is not bound"), ""),
            Cause::Unused(_, x) => {
                error(format!("the linear variable `{x}` is never used"), "bound here").note(LINEAR)
            }
            Cause::Copied { x, first } => {
                error(format!("the linear variable `{x}` is used twice"), "second use")
                    .label(*first, "first use")
                    .label(x.span, "bound here")
                    .note(LINEAR)
            }
            Cause::Boxed { x, rule, enclosure } => {
                let inside = box_of(*rule);
                error(format!("the linear variable `{x}` is used inside a {inside}"), "used here")
                    .label(*enclosure, format!("this {inside} takes only versioned variables"))
                    .label(x.span, "bound here")
                    .note(LINEAR)
            }
            Cause::Mismatch { expected, found, clash, types, .. } => {
                let [expected, found] = [expected, found].map(|a| brief(types.show(*a)));
                let error = error(format!("expected `{expected}`, found `{found}`"), "");
                match clash {
                    Clash::Shapes => error,
                    Clash::Grades => error.note("grades must be equal: types have no subtyping"),
                    Clash::Cycle => error.note("to make them equal, a type would contain itself"),
                }
            }
            Cause::NoSuchVersion { label, available } => {
                error(format!("there is no version `{label}` to extract"), "")
                    .note(format!("the versioned value has grade `{}`", brief(available)))
            }
            Cause::AtBottom { x } => {
                error(format!("`{x}` has grade `bot`, so it cannot be used"), "used here")
                    .label(x.span, "bound here")
            }
            Cause::Unavailable { x, label, available, rule, enclosure, extraction } => {
                error(format!("`{x}` is not available in version `{label}`"), "used here")
                    .label(x.span, format!("bound here, with versions {}", brief(available)))
                    .label(*enclosure, format!("this {} needs it in {label}", box_of(*rule)))
                    .label(*extraction, format!("because {label} is extracted here"))
            }
            Cause::Limit(limit) => limit.clone(),
        }
    }
}

const LINEAR: &str =
    "a linear variable has exactly one use, outside all boxes; `let [x] = …` binds a versioned one";

fn box_of(rule: Rule) -> &'static str {
    if rule == Rule::Pr { "promotion" } else { "field" }
}
