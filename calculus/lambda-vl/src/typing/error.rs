//! Why a program has no type, and the words for it.

use kit::print::brief;
use kit::{Diagnostic, Name, Premise, Rejection, Span};
use semiring::{Label, Version};

use super::unify::{Clash, Showable, TypeId, show};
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
    /// A premise of an extension.
    Other(Premise),
}

#[derive(Debug)]
pub(super) enum Cause {
    Unbound(Name),
    /// A linear variable, bound by a λ (ABS) or assumed (WEAK), has no use.
    Unused(Rule, Name),
    /// A linear variable has a second use.
    Copied {
        x: Binder,
        first: Occurrence,
        /// The rule that has one use on each side, once the error has got that far out.
        split_by: Option<Rule>,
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
        types: Box<dyn Showable>,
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
        /// Why the box needs it, the nearest reason first.
        reasons: Vec<Reason>,
    },
    /// An extension's reason, already in words.
    Other(Premise, Diagnostic),
    Limit(Diagnostic),
}

/// One use of a linear variable.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub(super) span: Span,
    /// How many subterms had been typed before it.
    pub(super) position: usize,
}

/// Why a grade must have a label.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// The label is extracted here.
    Extracted(Span),
    /// A variable of that grade is used here, in a box that has the label.
    Needed(Name, Span),
}

impl TypeError {
    /// The error on its way out of a `rule` with `Γ₁ + Γ₂`, whose subterms begin at `start`.
    #[cold]
    pub(super) fn leaving(mut self, rule: Rule, start: usize) -> TypeError {
        if let Cause::Copied { first, split_by: split_by @ None, .. } = &mut self.0.0 {
            *split_by = (first.position >= start).then_some(rule);
        }
        self
    }
}

/// The error for a premise of an extension that fails or, with no premise, for a limit.
#[cold]
pub fn refusal(premise: Option<Premise>, explanation: Diagnostic) -> TypeError {
    match premise {
        Some(premise) => Cause::Other(premise, explanation).at(Span::NONE),
        None => Cause::Limit(explanation).at(Span::NONE),
    }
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
            Equation::Other(premise) => premise,
        }
    }

    /// What the program does with the term that has the wrong type.
    fn role(self) -> &'static str {
        match self {
            Equation::Function => "this is applied to an argument",
            Equation::Argument => "this argument does not fit the function",
            Equation::Operand => "this is an operand of `+`",
            Equation::Unboxed => "this is unboxed",
            Equation::Extracted => "a version is extracted from this",
            Equation::Field(_) => "this field differs from the first",
            Equation::Annotation => "this does not have the type asked of it",
            Equation::Other(_) => "",
        }
    }
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        Some(match self.0.0 {
            Cause::Unbound(_) => Premise::of(Rule::Var, "an assumption x : A"),
            Cause::Unused(Rule::Weak, _) => Premise::of(Rule::Weak, "a versioned context [Δ]₀"),
            Cause::Unused(rule, _) => Premise::of(rule, "Γ, x : A ⊢ t : B"),
            Cause::Copied { split_by, .. } => {
                Premise::of(split_by.unwrap_or(Rule::App), "a defined Γ₁ + Γ₂")
            }
            Cause::Boxed { rule, .. } => Premise::of(rule, "a versioned context [Γ]"),
            Cause::Mismatch { equation, .. } => equation.premise(),
            Cause::NoSuchVersion { .. } => Premise::of(Rule::Extr, "l ∈ r"),
            Cause::AtBottom { .. } => Premise::of(Rule::Der, "x : [A]₁"),
            Cause::Unavailable { rule: Rule::Pr, .. } => Premise::of(Rule::Pr, "a context r · [Γ]"),
            Cause::Unavailable { rule, .. } => Premise::of(rule, "a context {lᵢ} · [Γᵢ]"),
            Cause::Other(premise, _) => premise,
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
            Cause::Copied { x, first, .. } => {
                error(format!("the linear variable `{x}` is used twice"), "second use")
                    .label(first.span, "first use")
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
            Cause::Mismatch { equation, expected, found, clash, types } => {
                let [expected, found] = [expected, found].map(|a| brief(show(&**types, *a)));
                let expected = match equation {
                    Equation::Function => "a function".to_owned(),
                    Equation::Unboxed | Equation::Extracted => "a versioned value".to_owned(),
                    _ => format!("`{expected}`"),
                };
                let message = match clash {
                    Clash::Cycle => "this needs a type that contains itself".to_owned(),
                    _ => format!("expected {expected}, found `{found}`"),
                };
                let error = error(message, equation.role());
                match clash {
                    Clash::Grades => error.note("grades must be equal: types have no subtyping"),
                    _ => error,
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
            Cause::Unavailable { x, label, available, rule, enclosure, reasons } => {
                let error =
                    error(format!("`{x}` is not available in version `{label}`"), "used here")
                        .label(x.span, format!("bound here, with versions {}", brief(available)))
                        .label(*enclosure, format!("this {} needs it in {label}", box_of(*rule)));
                reasons.iter().fold(error, |error, reason| match *reason {
                    Reason::Extracted(span) => {
                        error.label(span, format!("because {label} is extracted here"))
                    }
                    Reason::Needed(y, span) => {
                        error.label(span, format!("because `{y}` is needed in {label} here"))
                    }
                })
            }
            Cause::Other(_, worded) | Cause::Limit(worded) => worded.clone(),
        }
    }
}

const LINEAR: &str =
    "a linear variable has exactly one use, outside all boxes; `let [x] = …` binds a versioned one";

fn box_of(rule: Rule) -> &'static str {
    if rule == Rule::Pr { "promotion" } else { "field" }
}
