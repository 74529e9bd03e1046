//! Hypotheses 1 and 2, as claims about the `Predictable` and `Degree` of section 3, and
//! proposition 5.

use properties::{Claim, Property, Stop, Tree, Verdict, ensure, given};

use super::contexts::{self, Hole};
use super::{Instance, of_subterms, within_reach};
use crate::derivation::graphs::free;
use crate::step::Alpha;
use crate::syntax::Fresh;
use crate::{Degree, Form, Mm, Program, Term, generate};

pub(super) fn properties() -> Vec<Property<Mm>> {
    let claim = Claim::new;
    vec![
        of_subterms(
            claim(
                "shapes",
                "Hypothesis 1",
                "values are predictable but for variables, and renaming and steps keep that",
            ),
            shapes,
        ),
        Property::of_inputs(
            claim(
                "shapes-in-context",
                "Hypothesis 1",
                "a predictable filler or a value keeps a context predictable",
            ),
            generate::replacement,
            |rules: &Mm, input, _| each_hole(*rules, input, shapes_in_context),
        ),
        of_subterms(
            claim(
                "degrees",
                "Hypothesis 2, proposition 5",
                "what is weak is predictable and stays weak; needs and bindings are strict enough",
            ),
            degrees,
        ),
        Property::of_inputs(
            claim(
                "degrees-in-context",
                "Hypothesis 2",
                "a filler with lower degrees gives a context lower degrees",
            ),
            generate::replacement,
            |rules: &Mm, input, _| each_hole(*rules, input, degrees_in_context),
        ),
    ]
}

/// The condition with this number, as the paper lists them.
fn condition(number: u8, met: bool) -> Verdict {
    ensure(met, || {
        Stop::violated(format!("condition {number}"), format!("condition {number} is not met"))
    })
}

fn reduct(rules: Mm, e: &Term) -> Option<Term> {
    rules.reduce_once(e).ok()?.map(|step| step.next)
}

fn shapes(rules: Mm, e: &Term) -> Instance {
    let predictable = rules.is_predictable(e);
    condition(1, !(e.as_variable().is_some() && predictable))?;
    condition(2, predictable || !e.is_value() || e.as_variable().is_some())?;
    let mut fresh = Fresh::avoiding(e.summary())?;
    let sigma = Alpha::new(rules, free(e).into_iter().map(|x| (x, fresh.like(x))));
    condition(3, rules.is_predictable(&sigma.term(e)) == predictable)?;
    condition(5, !predictable || reduct(rules, e).is_none_or(|next| rules.is_predictable(&next)))?;
    Ok(true)
}

fn degrees(rules: Mm, e: &Term) -> Instance {
    let free = free(e);
    if free.is_empty() {
        return Ok(false);
    }
    let weak = rules.degree(e) == Degree::Weak;
    condition(1, !weak || rules.is_predictable(e))?;
    condition(2, !weak || reduct(rules, e).is_none_or(|next| rules.degree(&next) == Degree::Weak))?;
    condition(3, !weak || !contexts::needs_free_variable(e))?;
    if let Form::LetRec(..) = e.form() {
        let is_open = |part: &&Term| free.iter().any(|&x| part.has_free(x));
        let mut parts = e.children().into_iter().filter(is_open);
        condition(6, parts.all(|part| rules.degree(e) <= rules.degree(part)))?;
    }
    Ok(true)
}

/// Tests a claim about `𝔼[e]` and `𝔼[e′]` at each hole of a term.
fn each_hole(
    rules: Mm,
    (program, new): &(Program, Term),
    test: fn(Mm, &Term, &Hole, &Term) -> Instance,
) -> Verdict {
    within_reach(&program.term)?;
    let mut applied = false;
    for hole in contexts::holes(&program.term) {
        let verdict = test(rules, &program.term, &hole, new);
        applied |= verdict.map_err(|stop| stop.with("replaced", hole.filler).with("by", new))?;
    }
    given(applied, "no hole meets the premise")
}

fn shapes_in_context(rules: Mm, whole: &Term, hole: &Hole, new: &Term) -> Instance {
    let (before, after) =
        (rules.is_predictable(whole), rules.is_predictable(&hole.plug(whole, new)));
    let substitutes = hole.filler.as_variable().is_some() && new.is_value() && before;
    let both = rules.is_predictable(hole.filler) && rules.is_predictable(new);
    condition(4, !substitutes || after)?;
    condition(6, !both || before == after)?;
    Ok(substitutes || both)
}

fn degrees_in_context(rules: Mm, whole: &Term, hole: &Hole, new: &Term) -> Instance {
    let (old, replaced) = (hole.filler, hole.plug(whole, new));
    let framed = hole.in_frame(new);
    let in_context = |x| !old.has_free(x) && !new.has_free(x);
    let values = old.is_value() && new.is_value() && free(hole.framed).into_iter().any(in_context);
    condition(4, !values || rules.degree(hole.framed) == rules.degree(&framed))?;

    let lower = |a: &Term, b: &Term| {
        free(b).into_iter().all(|x| !a.has_free(x) || rules.degree(a) <= rules.degree(b))
    };
    let comparable = free(old).is_subset(&free(new)) && lower(new, old);
    let premise = comparable && (old.is_value() || !new.is_value() || !rules.repaired());
    condition(5, !premise || lower(&replaced, whole))?;
    Ok(values || premise)
}
