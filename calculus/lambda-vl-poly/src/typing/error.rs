//! The words for the premises that λVL does not have.

use std::fmt::Display;

use kit::print::{brief, joined};
use kit::{Diagnostic, Name, Named, Premise, Rejection, Span};
use lambda_vl::shared::typing::{Extraction, Use, refusal};
use semiring::{Comparison, Decision, Grade, Statement};

use crate::Rule;
use crate::kinding::IllKinded;
use crate::syntax::Program;

type Refusal = lambda_vl::TypeError;

/// The checker's reason for refusing a program. [`Rejection`] puts it into words.
#[derive(Debug)]
pub struct TypeError(Refusal);

impl From<Refusal> for TypeError {
    fn from(refusal: Refusal) -> TypeError {
        TypeError(refusal)
    }
}

impl Rejection for TypeError {
    fn premise(&self) -> Option<Premise> {
        let premise = self.0.premise()?;
        let rule = lambda_vl::Rule::from_name(premise.rule).map(Rule::of);
        Some(Premise { rule: rule.map_or(premise.rule, Rule::name), ..premise })
    }

    fn explain(&self) -> Diagnostic {
        self.0.explain()
    }
}

pub(super) fn signature() -> Premise {
    Premise::of(Rule::Eqn, "the equation has the type of the signature")
}

pub(super) fn instance() -> Premise {
    Premise::of(Rule::C, "the type is θA, an instance of the scheme")
}

pub(super) fn box_pattern() -> Premise {
    Premise::of(Rule::PBox, "[p] : □ᵣ A")
}

pub(super) fn limit(limit: Diagnostic) -> Refusal {
    refusal(None, limit)
}

fn fails(rule: Rule, asks: &'static str, explanation: Diagnostic) -> Refusal {
    refusal(Some(Premise::of(rule, asks)), explanation)
}

pub(super) fn unbound(program: &Program, x: Name, span: Span) -> Refusal {
    let mut error = Diagnostic::ill_typed(format!("`{x}` is not bound")).at(span);
    if let Some((_, definition)) = program.find(x) {
        error = error
            .label(definition.scheme.span, format!("`{x}` is declared here"))
            .note("a definition may use only those before it");
    }
    fails(Rule::C, "(x : ∀{α:κ}. A) ∈ D", error)
}

pub(super) fn repeated(x: Name, first: Span, second: Span) -> Refusal {
    let error = Diagnostic::ill_typed(format!("two patterns of one equation bind `{x}`"));
    fails(Rule::Eqn, "Δ₁, …, Δₙ are disjoint", error.at(second).label(first, "first here"))
}

pub(super) fn bare_wildcard(span: Span) -> Refusal {
    let error = Diagnostic::ill_typed("`_` would drop a linear value").at(span);
    fails(Rule::PWild, "the pattern is under a box", error.note("`[_]` drops a versioned one"))
}

pub(super) fn ill_kinded(why: IllKinded, near: Span) -> Refusal {
    let IllKinded { variable, needed, bound, span } = why;
    let error = match bound {
        Some(kind) => {
            Diagnostic::ill_typed(format!("`{variable}` is a {kind}, and not a {needed}"))
        }
        None => Diagnostic::ill_typed(format!("no `forall` binds `{variable}`"))
            .note(format!("a signature binds it with `forall {{{variable} : {needed}}}.`")),
    };
    fails(Rule::KVar, "(α : κ) ∈ Σ", error.at(if span.range().is_some() { span } else { near }))
}

pub(super) fn no_such_version(it: &Extraction, grade: impl Display, values: Values) -> Refusal {
    let certain = values.is_some_and(|[_, r]| r.as_constant().is_some());
    let is = if certain { "is" } else { "may be" };
    let error = Diagnostic::ill_typed(format!("there {is} no version `{}` to extract", it.label))
        .at(it.span)
        .note(format!("the versioned value has grade `{}`", brief(grade)));
    fails(Rule::Rstr, "l ∈ r", with_reason(error, values))
}

pub(super) fn unavailable(
    it: &Use,
    innermost: Option<(lambda_vl::Rule, Span)>,
    grade: impl Display,
    values: Values,
) -> Refusal {
    let (x, grade) = (it.x, brief(grade));
    let message = match values {
        Some([demand, _]) => {
            format!("`{x}` is needed at grade `{}`, but has `{grade}`", brief(demand))
        }
        None => format!("`{x}` cannot have the grade that it needs here"),
    };
    let error = Diagnostic::ill_typed(message)
        .label(it.span, "used here")
        .label(x.span, format!("bound here, at grade {grade}"));
    let error = with_reason(error, values);
    let Some((rule, span)) = innermost else { return fails(Rule::Der, "x : [A]₁", error) };
    let asks = if rule == lambda_vl::Rule::Pr { "r · [Γ]" } else { "{lᵢ} · [Γᵢ]" };
    let is_larger = span.range() != it.span.range();
    fails(
        Rule::of(rule),
        asks,
        error.label(if is_larger { span } else { Span::NONE }, "inside this box"),
    )
}

pub(super) fn no_instance(name: Span, compound: impl Display, other: impl Display) -> Refusal {
    let [compound, other] = [brief(compound), brief(other)];
    let error = Diagnostic::ill_typed("no instance of the scheme fits here")
        .label(name, format!("its grade `{compound}` must equal `{other}`"));
    refusal(Some(instance()), with_reason(error, None))
}

/// The two sides of an `⊑` that is false, or `None` if the trouble is with every choice of them.
type Values<'a> = Option<[&'a Grade; 2]>;

fn with_reason(error: Diagnostic, values: Values) -> Diagnostic {
    let Some([left, right]) = values.map(|sides| sides.map(Grade::to_expr)) else {
        return error.note("no choice of grades meets this along with the other premises");
    };
    let statement = Statement { left, comparison: Comparison::Below, right };
    match statement.decide() {
        Ok(Decision::Refuted(model)) if !model.values.is_empty() => {
            let values = model.values.iter().map(|(name, value)| format!("{name} = {value}"));
            error.note(format!("`{}` fails for {}", brief(&statement), joined(values, ", ")))
        }
        _ => error,
    }
}
