//! What makes inference right: propositions 3.3 and 3.4, and theorem 2.6.

use std::fmt::Display;

use kit::print::{joined, with};
use kit::{Diagnostic, Rejection};
use properties::{Claim, Stop, Trial, Verdict, ensure};

use super::{given_condition, given_small};
use crate::Uapl;
use crate::code::Function;
use crate::declarative::{Search, validate};
use crate::rule::Rule;
use crate::syntax::Program;
use crate::typing::{Aspect, Context, Instance, Typing, prepare};

pub(super) const MONOTONICITY: Claim = Claim::new(
    "monotonicity",
    "Proposition 3.3",
    "from weaker premises a rule draws a weaker conclusion",
);

pub(super) const STABILITY: Claim = Claim::new(
    "stability",
    "Proposition 3.4",
    "a rule that applies to some premises applies to stronger ones",
);

pub(super) const STRONGEST: Claim = Claim::new(
    "strongest-annotation",
    "Theorem 2.6",
    "inference finds an annotation if there is one, and it is the strongest",
);

pub(super) const VALIDITY: Claim = Claim::new(
    "derivation-validity",
    "Figures 2 and 3",
    "the checker's derivation follows the declarative rules",
);

/// The variables of a premise whose aspects are varied.
const VARIED: usize = 16;

pub(super) fn monotonicity(_: &Program, typing: &Typing, _: &mut Trial) -> Verdict {
    each_variant(typing, |original, stronger, variant| match variant {
        Some(variant) if stronger => original.is_at_most(variant),
        Some(variant) => variant.is_at_most(original),
        None => true,
    })
}

pub(super) fn stability(_: &Program, typing: &Typing, _: &mut Trial) -> Verdict {
    each_variant(typing, |_, stronger, variant| !stronger || variant.is_some())
}

/// Applies each rule of the derivation again, with one aspect of one premise changed. `holds` is
/// given the first conclusion, whether the premise is now stronger, and the second conclusion.
fn each_variant(typing: &Typing, holds: fn(&Context, bool, Option<&Context>) -> bool) -> Verdict {
    given_small(typing)?;
    let mut verdict = Ok(());
    let visited = typing.visit(|instance| {
        if verdict.is_ok() && instance.rule != Rule::Weak {
            verdict = vary(typing, &instance, holds);
        }
    });
    visited.map_err(Diagnostic::from)?;
    verdict
}

fn vary(
    typing: &Typing,
    &Instance { rule, function, expr, premises, conclusion }: &Instance,
    holds: fn(&Context, bool, Option<&Context>) -> bool,
) -> Verdict {
    let (function, figures) = (&typing.code.functions[function], typing.figures());
    let mut varied = premises.to_vec();
    for (place, premise) in premises.iter().enumerate() {
        let changes =
            premise.entries().iter().take(VARIED).flat_map(|z| Aspect::ALL.map(|i| (z, i)));
        for (z, aspect) in changes {
            let Some(changed) = premise.changed(z.var, aspect) else { continue };
            varied[place] = changed;
            let variant = match rule {
                Rule::Raise => figures.raise(&varied[0], &typing.code[function[expr].ty]),
                _ => figures.conclude(&function[expr].expr, &varied).ok(),
            };
            ensure(holds(conclusion, aspect > z.aspect, variant.as_ref()), || {
                let change =
                    format!("`{}` goes from {} to {aspect}", function[z.var].name, z.aspect);
                Stop::violated(rule, format!("{rule} misbehaves when {change} in a premise"))
                    .with("before", inference(function, premises, Some(conclusion)))
                    .with("after", inference(function, &varied, variant.as_ref()))
            })?;
        }
        varied[place] = premise.clone();
    }
    Ok(())
}

fn inference(
    function: &Function,
    premises: &[Context],
    conclusion: Option<&Context>,
) -> impl Display {
    let context = |gamma: &Context| {
        let entries = gamma.entries().iter();
        format!(
            "[{}]",
            joined(entries.map(|z| format!("{} :{}", function[z.var].name, z.aspect)), ", ")
        )
    };
    with(move |f| {
        let conclusion = conclusion.map_or("nothing".to_owned(), context);
        write!(f, "from {} follows {conclusion}", joined(premises.iter().map(context), " and "))
    })
}

pub(super) fn validity(_: &Program, typing: &Typing, _: &mut Trial) -> Verdict {
    let derivation = typing.derivation().or(Err(Stop::Discard("the derivation is too large")))?;
    validate(&derivation).map_err(|node| {
        let stop = Stop::violated(node.rule, format!("{} does not allow this step", node.rule));
        let stop =
            node.premises().iter().fold(stop, |stop, it| stop.with("premise", &it.conclusion));
        stop.with("conclusion", &node.conclusion)
    })
}

pub(super) fn strongest(uapl: &Uapl, program: &Program, _: &mut Trial) -> Verdict {
    let (code, _) = prepare(uapl.rules, program).or(Err(Stop::Discard("no plain type")))?;
    let valid = Search::annotations(&code).ok_or(Stop::Discard("too large for brute force"))?;
    let show = |annotation: &[Vec<u8>]| {
        let functions = code.functions.iter().zip(annotation);
        let each = functions.map(|(f, aspects)| format!("{}({})", f.name, joined(aspects, ", ")));
        joined(each, "; ").to_string()
    };
    let typing = match Typing::infer(uapl.rules, program) {
        Ok(typing) => typing,
        Err(error) => {
            return ensure(valid.is_empty() && error.premise().is_some(), || {
                let stop = Stop::rejected("incomplete", "inference finds no annotation", &error);
                valid.last().into_iter().fold(stop, |stop, it| stop.with("derivable", show(it)))
            });
        }
    };
    given_condition(&typing)?;
    let numbers = |aspects: &Vec<Aspect>| Vec::from_iter(aspects.iter().map(|i| i.number()));
    let inferred = Vec::from_iter(typing.signatures.iter().map(numbers));
    let violated = |kind, message| Stop::violated(kind, message).with("inferred", show(&inferred));
    ensure(valid.contains(&inferred), || violated("unsound", "the rules do not derive this"))?;
    valid.iter().try_for_each(|other| {
        let mut pairs = other.iter().flatten().zip(inferred.iter().flatten());
        ensure(pairs.all(|(i, j)| i <= j), || {
            violated("not strongest", "another annotation is not weaker")
                .with("derivable", show(other))
        })
    })
}
