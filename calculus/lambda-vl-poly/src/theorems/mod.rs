//! The claims of chapter 4 and appendix A, and what ties this implementation to them.

mod contexts;
mod implementation;
mod instantiation;
mod safety;
mod unifiers;

use kit::ErrorKind;
use properties::{Erratum, Property, SmallStep, Trial, Verdict};

use crate::typing::Scene;
use crate::{Derivation, LambdaVlPoly, Program};

pub(crate) fn properties() -> Vec<Property<LambdaVlPoly>> {
    let mut properties = safety::properties();
    properties.push(instantiation::property());
    properties.extend(unifiers::properties());
    properties.extend(implementation::properties());
    properties.extend(contexts::properties());
    properties
}

pub(crate) fn errata() -> Vec<Erratum> {
    let loses_the_type = |claim, property| Erratum {
        claim,
        property,
        kind: "PBETA-VER",
        flaw: "On an open term, (▷ver) can lose the type. It moves a record's fields under the \
               boxes around each use of the variable, and those multiply the fields' contexts by \
               versions that the record never asked for.",
        repair: "(VERI) multiplies the context of field l by a sealed grade <l>, to which no box \
                 further out adds a label. Programs without <…> are typed as before.",
    };
    vec![
        Erratum {
            claim: "Theorem 4.5.5",
            property: "progress",
            kind: "stuck, well typed",
            flaw: "A box pattern matches only a promotion or a record, and no rule evaluates an \
                   argument. So a function with a box pattern, or a let, is stuck on any other term.",
            repair: "If t steps to t', then (\\[p]. u) t steps to (\\[p]. u) t'.",
        },
        Erratum {
            claim: "Lemma 4.5.3",
            property: "pattern-progress",
            kind: "",
            flaw: "The lemma has every term of a box type match [x]. Its proof treats the argument \
                   as if it were the content of a promotion.",
            repair: "The lemma holds where the argument of a box pattern is a value.",
        },
        loses_the_type("Theorem 4.5.5", "open-preservation"),
        loses_the_type("Lemma 4.5.3", "linear-pattern"),
        Erratum {
            claim: "Figure 4.2",
            property: "unification",
            kind: "",
            flaw: "(UVAR∃) has no occurs check. It takes a variable to a type that contains it, \
                   which does not make the two equal, and which definition 4.3.2 calls unsafe.",
            repair: "(UVAR∃) kinds the type without the variable, as (EXT) does.",
        },
        Erratum {
            claim: "Lemma A.2.6",
            property: "context-distribution",
            kind: "",
            flaw: "The lemma has (r₁·Γ) + (r₂·Γ) = (r₁ ⊗ r₂)·Γ, which is false if just one of the \
                   two grades is ⊥.",
            repair: "The right side is (r₁ ⊕ r₂)·Γ, which is how the proof of lemma A.3.2 uses it.",
        },
    ]
}

/// Tests the derivation of each equation, and then that of `main` after each step.
fn each_equation(
    calculus: LambdaVlPoly,
    program: &Program,
    trial: &mut Trial,
    mut test: impl FnMut(Scene, &Derivation) -> Verdict,
) -> Verdict {
    for definition in program.definitions() {
        let scene = Scene::of(program, definition);
        test(scene, &calculus.equation(scene, definition)?)?;
    }
    let reduced = calculus.reduce(program, trial, |_, step, _| {
        let scene = Scene::of(&step.next, step.next.main());
        match calculus.equation(scene, step.next.main()) {
            // A reduct that the checker refuses is a matter for preservation.
            Err(error) if error.kind() == ErrorKind::Type => Ok(()),
            derivation => test(scene, &derivation?),
        }
    });
    reduced.map(drop)
}
