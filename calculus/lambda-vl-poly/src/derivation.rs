//! Derivations, and a checker for them that knows section 4.3 and nothing else.
//!
//! It infers nothing and has no planted faults. The rules that λVL has too are checked by its code.

use std::fmt;

use kit::print::joined;
use lambda_vl::Assumption::{Linear, Versioned};
use lambda_vl::Context;
use lambda_vl::shared::{Gamma, follows_in_any_dialect};
use properties::RuleSet;
use semiring::{Grade, Semiring};

use crate::Rule;
use crate::kinding::is_type;
use crate::syntax::{
    Definition, Form, Normal, Pattern, Poly, Program, Substitution, Type, normalized, written,
};
use crate::typing::Scene;

/// `Γ ⊢ t : A`
pub(crate) type Typing = lambda_vl::Judgment<Poly>;

/// The conclusion of a rule. Its `D` and `Σ` are those of the equation that it stands above.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Judgment {
    /// Every definition is well typed.
    File(Program),
    /// `D ⊢ x p₁ … pₙ = t : T`
    Equation(Definition),
    /// `Γ ⊢ t : A`
    Term(lambda_vl::Judgment<Poly>),
    /// `∅ ⊢ x : θA`, with its `θ`.
    Instance(lambda_vl::Judgment<Poly>, Substitution),
    /// `r ⊢ p : A ▷ Δ`
    Pattern {
        /// `r`, or `None` for `−`.
        grade: Option<Grade>,
        /// `p`
        pattern: Pattern,
        /// `A`
        type_: Normal,
        /// `Δ`
        binds: Gamma<Poly>,
    },
}

/// A tree of judgments.
pub type Derivation = kit::Derivation<Rule, Judgment>;

impl Judgment {
    pub(crate) fn typing(&self) -> Option<&Typing> {
        if let Judgment::Term(it) | Judgment::Instance(it, _) = self { Some(it) } else { None }
    }
}

/// The first node of a file's derivation that is not an instance of its rule, if there is one.
pub fn invalid_step(derivation: &Derivation, rules: RuleSet) -> Option<&Derivation> {
    let (Rule::Defs, Judgment::File(program)) = (derivation.rule, &derivation.conclusion) else {
        return Some(derivation);
    };
    let (definitions, equations) = (program.definitions(), derivation.premises());
    let stated = equations.iter().map(|node| match &node.conclusion {
        Judgment::Equation(definition) => Some(definition),
        _ => None,
    });
    if !stated.eq(definitions.clone().map(Some)) {
        return Some(derivation);
    }
    definitions.zip(equations).find_map(|(definition, equation)| {
        invalid_step_in(Scene::of(program, definition), equation, rules)
    })
}

/// The same, for the derivation of one equation.
pub(crate) fn invalid_step_in<'a>(
    scene: Scene,
    equation: &'a Derivation,
    rules: RuleSet,
) -> Option<&'a Derivation> {
    equation.nodes().find(|node| follows(scene, node, rules) != Some(true))
}

/// `None` where a premise has the wrong form, or an operation on contexts is not defined.
fn follows(scene: Scene, node: &Derivation, rules: RuleSet) -> Option<bool> {
    let premises: Vec<_> = node.premises().iter().map(|premise| &premise.conclusion).collect();
    let denotes = |written: &Type, a: &Normal| {
        is_type(scene.sigma, written) && normalized(written).is_ok_and(|normal| normal == *a)
    };
    Some(match (node.rule, &node.conclusion, &premises[..]) {
        (Rule::Eqn, Judgment::Equation(definition), [body]) => {
            let Typing { context, term, type_, .. } = body.typing()?;
            definition.repeated_variable().is_none()
                && *context == Context::EMPTY
                && term == definition.term()
                && denotes(&definition.scheme.body, type_)
        }
        (Rule::C, Judgment::Instance(Typing { context, term, type_, .. }, theta), []) => {
            let Form::Var(x) = term.form() else { return None };
            let scheme = scene.scheme(*x)?;
            *context == Context::EMPTY
                && theta.is_kinded(&scheme.variables, scene.sigma)
                && denotes(&theta.on_type(&scheme.body), type_)
        }
        (Rule::Abs, Judgment::Term(Typing { context, term, type_, .. }), [parameter, body]) => {
            let (Form::Abs(p, annotation, t), Normal::Arrow(a, b)) = (term.form(), type_) else {
                return None;
            };
            let (binds, body) = (binding(parameter, None, *p, a)?, body.typing()?);
            body.says(t, b)
                && annotation.as_ref().is_none_or(|written| denotes(written, a))
                && body.context == context.comma(binds)?
        }
        (Rule::Ann, Judgment::Term(Typing { context, term, type_, .. }), [inner]) => {
            let (Form::Ascribe(t, written), inner) = (term.form(), inner.typing()?) else {
                return None;
            };
            inner.says(t, type_) && denotes(written, type_) && *context == inner.context
        }
        (rule, Judgment::Pattern { grade, pattern, type_, binds }, _) => {
            is_type(scene.sigma, &written(type_))
                && *binds == bound_by(rule, grade.as_ref(), *pattern, type_, &premises)?
        }
        (rule, Judgment::Term(conclusion), _) => {
            let premises: Vec<_> = premises.iter().map(|it| it.typing()).collect::<Option<_>>()?;
            (!matches!(rule, Rule::Var | Rule::Pr)
                || is_type(scene.sigma, &written(&conclusion.type_)))
                && follows_in_any_dialect(rule.shared()?, conclusion, &premises, rules)?
        }
        _ => false,
    })
}

/// The `Δ` of `grade ⊢ p : A ▷ Δ`, if that follows from the premises by `rule` (figure 4.3).
fn bound_by(
    rule: Rule,
    grade: Option<&Grade>,
    p: Pattern,
    a: &Normal,
    premises: &[&Judgment],
) -> Option<Gamma<Poly>> {
    match (rule, grade, p.variable, p.unboxes, premises) {
        (Rule::PVar, None, Some(x), false, []) => Some(Context::single(x, Linear(a.clone()))),
        (Rule::BoxedPVar, Some(r), Some(x), false, []) => {
            Some(Context::single(x, Versioned(a.clone(), r.clone().into())))
        }
        (Rule::PWild, Some(r), None, false, []) => Grade::zero().leq(r).then_some(Context::EMPTY),
        (Rule::PBox, None, _, true, [inner]) => {
            let Normal::Box(r, content) = a else { return None };
            binding(inner, Some(r), Pattern { unboxes: false, ..p }, content).cloned()
        }
        _ => None,
    }
}

/// The `Δ` of a premise, if it is `r ⊢ p : A ▷ Δ`.
fn binding<'a>(
    premise: &'a Judgment,
    r: Option<&Grade>,
    p: Pattern,
    a: &Normal,
) -> Option<&'a Gamma<Poly>> {
    let Judgment::Pattern { grade, pattern, type_, binds } = premise else { return None };
    (grade.as_ref() == r && *pattern == p && type_ == a).then_some(binds)
}

impl fmt::Display for Judgment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Judgment::File(program) => {
                write!(f, "⊢ {}", joined(program.definitions().map(|it| it.name), ", "))
            }
            Judgment::Equation(it) => write!(f, "⊢ {} : {}", it.left_and_right(), it.scheme),
            Judgment::Instance(it, theta) if !theta.0.is_empty() => write!(f, "{it}, by {theta}"),
            Judgment::Term(it) | Judgment::Instance(it, _) => write!(f, "{it}"),
            Judgment::Pattern { grade, pattern, type_, binds } => {
                grade.as_ref().map_or(Ok(()), |r| write!(f, "{r} "))?;
                write!(f, "⊢ {pattern} : {type_} ▷ {binds}")
            }
        }
    }
}
