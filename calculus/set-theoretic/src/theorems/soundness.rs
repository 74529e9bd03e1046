//! Type soundness (section 3.4), and what holds of values.

use properties::{
    Calculus, Claim, End, Property, SmallStep, Step, Stop, Tree, Trial, Verdict, ensure, given,
};
use set_types::Type;

use super::{LEMMA_NODES, Written, decided, has_type};
use crate::syntax::{Kind, Side, Term};
use crate::typing::Context;
use crate::{Program, Rule, SetTheoretic, Typing, generate};

pub(super) const CALL_ON_FUNCTION: &str = "Rappl, on an argument with a function";
pub(super) const CALL_ON_DATA: &str = "Rappl, on an argument with no function";

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let claim = Claim::new;
    vec![
        Property::of_programs(
            claim("preservation", "Theorems 3.3 and B.15", "every step keeps the program's type"),
            preservation,
        ),
        Property::progress("Theorems 3.4 and B.16"),
        Property::of_programs(
            claim(
                "soundness",
                "Corollaries 3.5 and B.17",
                "a result is a value of the program's type",
            ),
            soundness,
        )
        .closed(),
        Property::of_programs(
            claim("generation", "Lemma B.3", "a value's type is not empty, and tells its form"),
            generation,
        ),
        Property::of_inputs(
            claim("dichotomy", "Lemmas D.10 and D.11", "a value has type t if it is in t, else ~t"),
            |choices| {
                let (value, ty) = generate::value(choices)?;
                Some((value, Written(generate::types::test_of(choices, &ty))))
            },
            |rules, (value, Written(ty)), _| dichotomy(*rules, value, ty),
        ),
    ]
}

fn preservation(
    rules: &SetTheoretic,
    program: &Program,
    typing: &Typing,
    trial: &mut Trial,
) -> Verdict {
    let keeps_type = |before: &Program, step: &Step<Rule, Program>, trial: &mut Trial| {
        let Err(error) = rules.keeps_type(&step.next, typing) else { return Ok(()) };
        let kind = match rules.reduce_once(&before.term(*rules))?.redex.kind() {
            Kind::App(_, argument) if argument.has_functions() => CALL_ON_FUNCTION.to_owned(),
            Kind::App(..) => CALL_ON_DATA.to_owned(),
            _ => step.rule.to_string(),
        };
        let message = format!("step {}, by {}, loses the type", trial.fuel().spent(), step.rule);
        let after = rules.check(&step.next).map(|after| SetTheoretic::type_of(&after).to_string());
        Err(Stop::rejected(kind, message, &error)
            .with("before", before)
            .with("type before", SetTheoretic::type_of(typing))
            .with("after", &step.next)
            .with("type after", after.as_deref().unwrap_or("none")))
    };
    rules.reduce(program, trial, keeps_type).map(drop)
}

fn soundness(
    rules: &SetTheoretic,
    program: &Program,
    typing: &Typing,
    trial: &mut Trial,
) -> Verdict {
    given(SetTheoretic::is_closed(program), "open")?;
    match rules.reduce(program, trial, |_, _, _| Ok(()))? {
        End::Value(value) => {
            has_type(*rules, &Context::default(), &value.term(*rules), &typing.ty, "wrong value")
        }
        End::Stuck(state, why) => Err(Stop::violated("stuck", "the program has no value")
            .with("type", SetTheoretic::type_of(typing))
            .with("stuck at", state)
            .with("because", why)),
    }
}

/// Tests the operands of each redex, for as long as the reduction keeps it well typed.
fn generation(rules: &SetTheoretic, program: &Program, _: &Typing, trial: &mut Trial) -> Verdict {
    let (context, mut applied) = (Context::assuming(&program.assumptions), false);
    rules.reduce(program, trial, |state, _, _| {
        let redex = rules.reduce_once(&state.term(*rules))?.redex;
        if redex.size() <= LEMMA_NODES && rules.infer(&context, &redex).is_ok() {
            for value in redex.operands() {
                type_tells_form(*rules, &context, value)?;
                applied = true;
            }
        }
        Ok(())
    })?;
    given(applied, "no step to which it applies")
}

fn type_tells_form(rules: SetTheoretic, cx: &Context, value: &Term) -> Verdict {
    let ty = rules.infer(cx, value).map_err(kit::Diagnostic::from)?.ty;
    let failure = |kind| {
        Stop::violated(kind, "the value's type misleads").with("value", value).with("type", &ty)
    };
    let form = match value.bare().kind() {
        Kind::Const(constant) => constant.ty(),
        Kind::Pair(..) => Type::any_pair(),
        _ => Type::any_function(),
    };
    ensure(!decided(ty.is_empty())?, || failure("empty"))?;
    ensure(decided(ty.is_subtype(&form))?, || failure("form"))?;
    for (side, part) in Side::BOTH.into_iter().zip(value.children()) {
        if let (Kind::Pair(..), Some(projected)) = (value.kind(), decided(side.project(&ty))?) {
            has_type(rules, cx, part, &projected, "side")?;
        }
    }
    Ok(())
}

/// Under the repaired rules it is the value that remembers the test that has the type.
fn dichotomy(rules: SetTheoretic, program: &Program, ty: &Type) -> Verdict {
    let (value, cx) = (program.term(rules), Context::assuming(&program.assumptions));
    given(value.is_value() && rules.check(program).is_ok(), "not a well-typed value")?;
    let is_in = rules.test().contains(ty, &value)?;
    let (side, kind) = if is_in { (ty.clone(), "in") } else { (ty.negate(), "not in") };
    let value = rules.remember(&value, &side)?;
    has_type(rules, &cx, &value, &side, kind)?;
    ensure(!decided(rules.test().least(&value)?.is_disjoint(&side))?, || {
        Stop::violated("both", "the value has a type and its negation").with("type", ty)
    })
}
