//! Subject reduction as appendix A.4 states it: for a redex in any context.

use kit::{Diagnostic, ErrorKind};
use properties::{
    Calculus, Choices, Claim, Input, Property, SmallStep, Tree, Trial, Verdict, given,
};

use super::{LEMMA_NODES, has_type};
use crate::step::Reduction;
use crate::syntax::{Kind, Term, Vars};
use crate::typing::Context;
use crate::{Program, SetTheoretic, generate};

pub(super) const TEST_UNDER_BINDER: &str = "Rcase, under a binder";

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    let claim = Claim::new(
        "preservation-anywhere",
        "Theorem B.15, for any context",
        "a step under a function, in a branch or inside an instance keeps the type",
    );
    let generate = |choices: &mut Choices| generate::program(choices, properties::Context::Closed);
    vec![Property::of_inputs(claim, generate, preserved_anywhere)]
}

/// Takes every step there is from each state of the ordinary reduction.
fn preserved_anywhere(rules: &SetTheoretic, program: &Program, trial: &mut Trial) -> Verdict {
    given(rules.check(program).is_ok(), "ill typed")?;
    let context = Context::assuming(&program.assumptions);
    rules.along(program, trial, |state, _| {
        given(state.size() <= LEMMA_NODES / 10, "too large")?;
        // A state that has lost its type is for `preservation` to report.
        let Ok(typing) = rules.check(state) else { return Ok(()) };
        for (step, captured) in steps(*rules, &state.term(*rules), &Vars::default())? {
            let place = if captured { ", under a binder of its type variables" } else { "" };
            has_type(*rules, &context, &step.next, &typing.ty, &format!("{}{place}", step.rule))
                .map_err(|stop| stop.with("before", state).with("redex", &step.redex))?;
        }
        Ok(())
    })
}

/// (Rctx), for the contexts `C[_]` of Definition A.14. Each step comes with whether its redex has
/// one of the type variables that are `bound` around it.
fn steps(
    rules: SetTheoretic,
    term: &Term,
    bound: &Vars,
) -> Result<Vec<(Reduction, bool)>, Diagnostic> {
    let is_value =
        |e: &Term| e.is_value() && e.reach() == 0 && rules.infer(&Context::default(), e).is_ok();
    let is_redex = !term.is_value() && term.size() > 1 && term.operands().all(is_value);
    let captured = term.type_vars().iter().any(|var| bound.has(var));
    let mut all = Vec::new();
    if is_redex && !(captured && rules.repaired()) {
        match rules.contract(term) {
            Ok((rule, next)) => all.push((Reduction { rule, redex: term.clone(), next }, captured)),
            Err(error) if error.kind() == ErrorKind::Stuck => {}
            Err(limit) => return Err(limit),
        }
    }
    for (index, part) in term.children().into_iter().enumerate() {
        let binds: Vars = match term.kind() {
            Kind::Fun(head, _) => head.decoration.domain().copied().collect(),
            Kind::Inst(_, substs, _) => substs.domain().copied().collect(),
            Kind::Let(_, Some(vars), ..) if index == 0 => vars.iter().copied().collect(),
            _ => Vars::default(),
        };
        for (step, captured) in steps(rules, part, &bound.union(&binds))? {
            all.push((Reduction { next: term.with_child(index, step.next), ..step }, captured));
        }
    }
    Ok(all)
}
