//! Derivations, and a checker for them that knows figure 4.1 and nothing else.
//!
//! It infers nothing and has no planted faults. Each arm compares a conclusion with its premises,
//! so trusting a derivation means reading this file and [`Context`].

use std::fmt;

use properties::RuleSet;
use semiring::{Label, Semiring, Version};

use crate::context::Assumption::{Linear, Versioned};
use crate::syntax::{Dialect, Fields, Form, Plain, Term, Type};
use crate::{Context, Rule};

/// `Γ ⊢ t : A`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgment<D: Dialect = Plain> {
    /// `Γ`
    pub context: Gamma<D>,
    /// `t`
    pub term: Term<D>,
    /// `A`
    pub type_: Type<D::Value>,
}

/// The context of a judgment.
pub type Gamma<D> = Context<Type<<D as Dialect>::Value>, <D as Dialect>::Demand>;

/// A tree of judgments.
pub type Derivation<D = Plain> = kit::Derivation<Rule, Judgment<D>>;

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
    Some(match (rule, term.form(), type_, premises) {
        (Rule::Abs, Form::Abs(x, annotation, t), Type::Arrow(a, b), [body]) => {
            body.says(t, b)
                && annotation.as_ref().is_none_or(|written| written == a)
                && body.context == context.comma(&Context::single(x.name, Linear((**a).clone())))?
        }
        (Rule::Let, Form::Let(x, t1, t2), b, [bound, body]) => {
            let Type::Box(r, a) = &bound.type_ else { return None };
            bound.term == *t1
                && body.says(t2, b)
                && *body.context.get(x.name)? == Versioned((**a).clone(), (**r).clone().into())
                && *context == bound.context.plus(&body.context.without(x.name))?
        }
        (Rule::Ann, Form::Ascribe(t, written), a, [inner]) => {
            inner.says(t, a) && **written == *a && *context == inner.context
        }
        _ => follows_in_any_dialect(rule, conclusion, premises, rules)?,
    })
}

/// Whether `conclusion` follows by `rule`, for the rules that bind no variable and read no annotation.
pub fn follows_in_any_dialect<D: Dialect>(
    rule: Rule,
    conclusion: &Judgment<D>,
    premises: &[&Judgment<D>],
    rules: RuleSet,
) -> Option<bool> {
    let Judgment { context, term, type_ } = conclusion;
    let single = |l| D::Value::from(Version::single(l));
    let plain = |l| single(l).into();
    Some(match (rule, term.form(), type_, premises) {
        (Rule::Int, Form::Int(_), Type::Int, []) => *context == Context::EMPTY,
        (Rule::Var, Form::Var(x), a, []) => *context == Context::single(*x, Linear(a.clone())),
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
        (Rule::Pr, Form::Promote(t), Type::Box(r, a), [content]) => {
            content.says(t, a) && *context == content.context.scaled(&(**r).clone().into())?
        }
        (Rule::Extr, Form::Extract(t, l), a, [subject]) => {
            let Type::Box(r, content) = &subject.type_ else { return None };
            subject.term == *t
                && **content == *a
                && single(*l).leq(r)
                && *context == subject.context
        }
        (Rule::Ver, Form::Record(fields), Type::Box(r, a), _) => {
            **r == fields.labels().into() && *context == field_sum(fields, a, premises, plain)?
        }
        (Rule::Veri, Form::Computation(fields), a, _) => {
            let factor = |l| if rules == RuleSet::Repaired { D::sealed(l) } else { plain(l) };
            *context == field_sum(fields, a, premises, factor)?
        }
        (_, _, _, [premise]) => {
            premise.says(term, type_) && structural::<D>(rule, &premise.context, context)?
        }
        _ => false,
    })
}

/// Whether (WEAK), (DER) or (SUB) takes the context `above` to the one `below`.
fn structural<D: Dialect>(rule: Rule, above: &Gamma<D>, below: &Gamma<D>) -> Option<bool> {
    if rule == Rule::Weak {
        let added = below.outside(above);
        return Some(*below == above.comma(&added.scaled(&D::Demand::zero())?)?);
    }
    let (x, new) = below.entries().iter().find(|(x, new)| above.get(*x) != Some(new))?;
    let allowed = match (rule, above.get(*x)?, new) {
        (Rule::Der, Linear(a), Versioned(b, s)) => a == b && *s == D::Demand::one(),
        (Rule::Sub, Versioned(a, r), Versioned(b, s)) => a == b && r.leq(s),
        _ => false,
    };
    Some(allowed && above.without(*x) == below.without(*x))
}

/// `⋃ᵢ factor(lᵢ) · [Γᵢ]`, if the premises are `[Γᵢ] ⊢ tᵢ : A`.
fn field_sum<D: Dialect>(
    fields: &Fields<Term<D>>,
    a: &Type<D::Value>,
    premises: &[&Judgment<D>],
    factor: impl Fn(Label) -> D::Demand,
) -> Option<Gamma<D>> {
    if premises.len() != fields.entries().len() {
        return None;
    }
    fields.entries().iter().zip(premises).try_fold(Context::EMPTY, |sum, ((l, t), premise)| {
        sum.plus(&premise.context.scaled(&factor(*l)).filter(|_| premise.says(t, a))?)
    })
}

impl<D: Dialect> Judgment<D> {
    /// Whether it gives this term this type, in whatever context.
    pub fn says(&self, term: &Term<D>, type_: &Type<D::Value>) -> bool {
        self.term == *term && self.type_ == *type_
    }
}

impl<D: Dialect> fmt::Display for Judgment<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ⊢ {} : {}", self.context, self.term, self.type_)
    }
}
