//! Derivations, and a checker for them that knows figure 4.1 and nothing else.
//!
//! It infers nothing and has no planted faults. Each arm compares a conclusion with its premises,
//! so trusting a derivation means reading this file and [`Context`].

use std::fmt;

use properties::RuleSet;
use semiring::{Label, Semiring, Version};

use crate::context::Assumption::{Linear, Versioned};
use crate::syntax::{Fields, Form, Term, Type};
use crate::{Context, Demand, Rule};

/// `Γ ⊢ t : A`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgment {
    /// `Γ`
    pub context: Context<Type, Demand>,
    /// `t`
    pub term: Term,
    /// `A`
    pub type_: Type,
}

/// A tree of judgments.
pub type Derivation = kit::Derivation<Rule, Judgment>;

/// The first node of `derivation` that is not an instance of its rule, if there is one.
pub fn invalid_step(derivation: &Derivation, rules: RuleSet) -> Option<&Derivation> {
    derivation.nodes().find(|node| {
        let premises: Vec<_> = node.premises().iter().map(|premise| &premise.conclusion).collect();
        follows(node.rule, &node.conclusion, &premises, rules) != Some(true)
    })
}

/// `None` where an operation on contexts is not defined.
fn follows(
    rule: Rule,
    conclusion: &Judgment,
    premises: &[&Judgment],
    rules: RuleSet,
) -> Option<bool> {
    let Judgment { context, term, type_ } = conclusion;
    let plain = |l| Version::single(l).into();
    Some(match (rule, term.form(), type_, premises) {
        (Rule::Int, Form::Int(_), Type::Int, []) => *context == Context::EMPTY,
        (Rule::Var, Form::Var(x), a, []) => *context == Context::single(*x, Linear(a.clone())),
        (Rule::Abs, Form::Abs(x, annotation, t), Type::Arrow(a, b), [body]) => {
            body.says(t, b)
                && annotation.as_ref().is_none_or(|written| written == a)
                && body.context == context.comma(&Context::single(x.name, Linear((**a).clone())))?
        }
        (Rule::App, Form::App(t1, t2), b, [function, argument]) => {
            function.says(t1, &Type::arrow(argument.type_.clone(), b.clone()))
                && argument.term == *t2
                && *context == function.context.plus(&argument.context)?
        }
        (Rule::Add, Form::Add(t1, t2), Type::Int, [left, right]) => {
            left.says(t1, &Type::Int)
                && right.says(t2, &Type::Int)
                && *context == left.context.plus(&right.context)?
        }
        (Rule::Let, Form::Let(x, t1, t2), b, [bound, body]) => {
            let Type::Box(r, a) = &bound.type_ else { return None };
            bound.term == *t1
                && body.says(t2, b)
                && *body.context.get(x.name)? == Versioned((**a).clone(), (**r).clone().into())
                && *context == bound.context.plus(&body.context.without(x.name))?
        }
        (Rule::Pr, Form::Promote(t), Type::Box(r, a), [content]) => {
            content.says(t, a) && *context == content.context.scaled(&(**r).clone().into())?
        }
        (Rule::Extr, Form::Extract(t, l), a, [subject]) => {
            let Type::Box(r, content) = &subject.type_ else { return None };
            subject.term == *t && **content == *a && r.contains(*l) && *context == subject.context
        }
        (Rule::Ver, Form::Record(fields), Type::Box(r, a), _) => {
            **r == fields.labels() && *context == field_sum(fields, a, premises, plain)?
        }
        (Rule::Veri, Form::Computation(fields), a, _) => {
            let factor = if rules == RuleSet::Repaired { Demand::sealed } else { plain };
            *context == field_sum(fields, a, premises, factor)?
        }
        (Rule::Ann, Form::Ascribe(t, written), a, [inner]) => {
            inner.says(t, a) && **written == *a && *context == inner.context
        }
        (_, _, _, [premise]) => {
            premise.says(term, type_) && structural(rule, &premise.context, context)?
        }
        _ => false,
    })
}

/// Whether (WEAK), (DER) or (SUB) takes the context `above` to the one `below`.
fn structural(
    rule: Rule,
    above: &Context<Type, Demand>,
    below: &Context<Type, Demand>,
) -> Option<bool> {
    if rule == Rule::Weak {
        let added = below.outside(above);
        return Some(*below == above.comma(&added.scaled(&Demand::zero())?)?);
    }
    let (x, new) = below.entries().iter().find(|(x, new)| above.get(*x) != Some(new))?;
    let allowed = match (rule, above.get(*x)?, new) {
        (Rule::Der, Linear(a), Versioned(b, s)) => a == b && *s == Demand::one(),
        (Rule::Sub, Versioned(a, r), Versioned(b, s)) => a == b && r.leq(s),
        _ => false,
    };
    Some(allowed && above.without(*x) == below.without(*x))
}

/// `⋃ᵢ factor(lᵢ) · [Γᵢ]`, if the premises are `[Γᵢ] ⊢ tᵢ : A`.
fn field_sum(
    fields: &Fields<Term>,
    a: &Type,
    premises: &[&Judgment],
    factor: fn(Label) -> Demand,
) -> Option<Context<Type, Demand>> {
    if premises.len() != fields.entries().len() {
        return None;
    }
    fields.entries().iter().zip(premises).try_fold(Context::EMPTY, |sum, ((l, t), premise)| {
        sum.plus(&premise.context.scaled(&factor(*l)).filter(|_| premise.says(t, a))?)
    })
}

impl Judgment {
    fn says(&self, term: &Term, type_: &Type) -> bool {
        self.term == *term && self.type_ == *type_
    }
}

impl fmt::Display for Judgment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ⊢ {} : {}", self.context, self.term, self.type_)
    }
}
