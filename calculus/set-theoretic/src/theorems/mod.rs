//! The paper's claims as properties, and those known to be false as published.

mod algorithm;
mod bcd;
mod contexts;
mod embedding;
mod evaluation;
mod lemmas;
mod operators;
mod round_trip;
mod soundness;

use kit::Diagnostic;
use properties::{Erratum, Input, Property, Stop, Trial, Verdict, ensure, given};
use set_types::{Answer, Type};

use crate::derivation::Proof;
use crate::equivalence::equivalent;
use crate::generate::simpler_types;
use crate::syntax::Term;
use crate::typing::{Context, Role, require};
use crate::{Program, SetTheoretic, Typing};

/// The lemmas are tested at each step of a derivation, which is too slow for a larger program.
const LEMMA_NODES: usize = 2_000;

pub(crate) fn all() -> Vec<Property<SetTheoretic>> {
    // A hunt takes them in this order, so the slow ones come late.
    let groups = [
        soundness::all,
        algorithm::all,
        evaluation::all,
        lemmas::all,
        embedding::all,
        contexts::all,
        bcd::all,
        operators::all,
        round_trip::all,
    ];
    groups.into_iter().flat_map(|group| group()).collect()
}

pub(crate) fn errata() -> Vec<Erratum> {
    const REMEMBER: &str = "Membership follows the connectives, and a value remembers the types \
                            that a call or a `case` found it in.";
    vec![
        Erratum {
            claim: "Theorem 3.3 (B.15), for a call",
            property: "preservation",
            kind: soundness::CALL_ON_FUNCTION,
            flaw: "The proof takes a value in a union to be in one of its members. No function has \
                   a negated arrow type, so one can be in B | ~B and in neither.",
            repair: REMEMBER,
        },
        Erratum {
            claim: "Theorem 3.3 (B.15), for a call on a constant",
            property: "preservation",
            kind: soundness::CALL_ON_DATA,
            flaw: "The same step fails with no function at all: a constant is in 'a | ~'a, and has \
                   neither type.",
            repair: REMEMBER,
        },
        Erratum {
            claim: "Theorem 3.3 (B.15), for the type-case of appendix E",
            property: "preservation",
            kind: "Rnarrow",
            flaw: "The second branch assumes x : ~t, but a function that lacks the type t need not \
                   have the type ~t.",
            repair: REMEMBER,
        },
        Erratum {
            claim: "Theorem B.15, for any context",
            property: "preservation-anywhere",
            kind: contexts::TEST_UNDER_BINDER,
            flaw: "(Rctx) allows a step under a function, a case that the proof omits. A type-case \
                   there is decided before the decoration has reached it, and may take a branch \
                   that was never checked.",
            repair: "A redex has no type variable that its context binds.",
        },
        Erratum {
            claim: "Corollary 3.5 (B.17)",
            property: "soundness",
            kind: "stuck",
            flaw: "A function that fails the tests for both B and ~B reaches code that was checked \
                   for other values, or not at all.",
            repair: REMEMBER,
        },
        Erratum {
            claim: "Lemma D.11",
            property: "dichotomy",
            kind: "",
            flaw: "A function that is not in an arrow type does not have its negation, and no \
                   value has the type 'a or the type ~'a.",
            repair: REMEMBER,
        },
        Erratum {
            claim: "Theorem 5.1 (D.20), with let",
            property: "big-step",
            kind: evaluation::DIFFERENT,
            flaw: "(PE-PVAR) relabels a closure but not its environment, which holds generalised \
                   variables too if the definition was an application.",
            repair: "`let` generalises only non-expansive terms.",
        },
        Erratum {
            claim: "Theorem 5.2 (D.27), with let",
            property: "compiled",
            kind: evaluation::DIFFERENT,
            flaw: "(OE-PVAR) changes the Σ of a closure, but its body was compiled to select from \
                   the old one.",
            repair: "A body selects from the Σ of the closure that was called.",
        },
    ]
}

/// A type, as the input of a law.
#[derive(Clone)]
struct Written(Type);

impl Input for Written {
    fn parse(text: &str) -> Result<Written, Diagnostic> {
        text.parse().map(Written)
    }

    fn print(&self) -> String {
        self.0.to_string()
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn shrinks(&self) -> Vec<Written> {
        simpler_types(&self.0).into_iter().map(Written).collect()
    }
}

fn decided<T>(answer: Answer<T>) -> Result<T, Stop> {
    Ok(answer.map_err(Diagnostic::from)?)
}

/// Tests `test` at each step of the program's derivation.
fn at_each_step(
    rules: SetTheoretic,
    program: &Program,
    test: impl FnMut(&Proof) -> Verdict,
) -> Verdict {
    given(program.size() <= LEMMA_NODES, "too large")?;
    let context = Context::assuming(&program.assumptions);
    let proof = rules.derivation(&context, &program.term(rules)).map_err(Diagnostic::from)?;
    given(proof.nodes().nth(10 * LEMMA_NODES).is_none(), "too large")?;
    proof.nodes().try_for_each(test)
}

/// A property that holds if `test` does at each step of a derivation where it applies. The test
/// says whether it did.
fn of_steps(
    claim: properties::Claim,
    test: fn(SetTheoretic, &Proof) -> Result<bool, Stop>,
) -> Property<SetTheoretic> {
    Property::of_programs(claim, move |rules, program, _: &Typing, _: &mut Trial| {
        let mut applied = false;
        at_each_step(*rules, program, |node| {
            applied |= test(*rules, node).map_err(|stop| stop.with("at", &node.conclusion))?;
            Ok(())
        })?;
        given(applied, "no step to which it applies")
    })
}

/// Fails unless the terms are equal, in the sense of the paper's lemmas.
fn same(left: &Term, right: &Term) -> Verdict {
    ensure(equivalent(left, right)?, || {
        Stop::violated("unequal", "the two terms differ").with("left", left).with("right", right)
    })
}

/// Fails, as `kind`, unless `Δ; Γ ⊢ e : t`.
fn has_type(rules: SetTheoretic, cx: &Context, term: &Term, ty: &Type, kind: &str) -> Verdict {
    let typed =
        rules.infer(cx, term).and_then(|found| require(term, &found.ty, ty, || Role::Program));
    typed.map_err(|error| {
        Stop::rejected(kind, "the term lacks the type", &error).with("term", term).with("type", ty)
    })
}
