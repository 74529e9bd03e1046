//! The claims of section 4 as properties, and those that are false as published.

mod bindings;
pub(crate) mod contexts;
mod graphs;
mod hypotheses;
mod implementation;
mod soundness;

use kit::Diagnostic;
use properties::{Claim, Erratum, Property, SmallStep, Stop, Tree, Trial, Verdict, given};
use rustc_hash::FxHashMap;

use crate::derivation::is_syntactically_correct;
use crate::generate::untyped;
use crate::{Binder, Mm, Program, Term, Type};

/// Definitions that are followed word for word take cubic time, so they have a limit of their own.
const LITERAL_NODES: usize = 5_000;

pub(crate) fn properties() -> Vec<Property<Mm>> {
    let groups = [
        soundness::properties(),
        graphs::properties(),
        bindings::properties(),
        hypotheses::properties(),
        implementation::properties(),
    ];
    groups.into_iter().flatten().collect()
}

pub(crate) fn errata() -> Vec<Erratum> {
    let show = |claim, property, kind| Erratum {
        claim,
        property,
        kind,
        flaw: "Figure 13 shows names by hiding Targets(D) minus them. An export that depends on \
               nothing is no target, so its name stays in the graph after SHOW has made it local.",
        repair: "Showing hides dom(O) minus the names.",
    };
    vec![
        show("Lemma 16", "preservation", "SHOW"),
        show("Lemma 7", "subject-contraction", "SHOW"),
        show("Proposition 1", "graphs-model-contraction", "SHOW"),
        show("Proposition 3", "lift-commutes", ""),
        show("Proposition 4", "redex-graph", ""),
        show("Lemma 1", "contractum-graph", ""),
        Erratum {
            claim: "Proposition 1",
            property: "graphs-model-contraction",
            kind: "HIDE",
            flaw: "The redex need not be well typed, so it may hide an import. HIDE leaves the \
                   import as it is, while figure 13 replaces its name by a variable.",
            repair: "Hiding replaces exported names only. No type changes.",
        },
        Erratum {
            claim: "Proposition 7",
            property: "types-well-formed",
            kind: "",
            flaw: "Figure 15 lets an edge start from a name that is neither imported nor exported. \
                   Renaming or splitting onto that name can close a strict cycle.",
            repair: "T-RENAME and T-SPLIT also ask that their new names not be nodes of D.",
        },
        Erratum {
            claim: "Lemma 10",
            property: "evaluation-context",
            kind: "",
            flaw: "A predictable term need not be a value. Putting one for a value in a record \
                   makes all the record's other variables strict.",
            repair: "The lemma also assumes that e′ is a value if e is.",
        },
        Erratum {
            claim: "Hypothesis 2",
            property: "degrees-in-context",
            kind: "",
            flaw: "The paper's Degree does not meet the fifth condition: whether a record's field \
                   is a value changes the degree of the variables in its other fields.",
            repair: "The condition also assumes that e is a value if e′ is.",
        },
        Erratum {
            claim: "Definition 5",
            property: "comparison-transitive",
            kind: "",
            flaw: "Graph comparison is said to be transitive. But a weak edge may be matched by a \
                   strict one and that by a strict path, and a path does not match a weak edge.",
            repair: "A strict path also matches a weak edge.",
        },
    ]
}

fn within_reach(term: &Term) -> Result<(), Diagnostic> {
    if term.size() <= LITERAL_NODES {
        return Ok(());
    }
    Err(Diagnostic::limit(format!("the lemmas are tested on at most {LITERAL_NODES} nodes")))
}

/// What a test makes of one instance of a claim: `Ok(false)` if it does not meet the premise.
type Instance = Result<bool, Stop>;

/// Tests `program` and all that it reduces to. It is a case if some state was an instance.
fn each_state(
    rules: &Mm,
    program: &Program,
    trial: &mut Trial,
    mut test: impl FnMut(&Program, &mut Trial) -> Instance,
) -> Verdict {
    let mut applied = false;
    rules.along(program, trial, |state, trial| {
        within_reach(&state.term)?;
        applied |= test(state, trial)?;
        Ok(())
    })?;
    given(applied, "no subterm meets the premise")
}

/// Tests each subterm of each state, in its environment. A state shares most of its subterms with
/// the one before, and those are not tested again.
fn each_subterm(
    rules: &Mm,
    program: &Program,
    trial: &mut Trial,
    test: impl Fn(&[&Binder], &Term) -> Instance,
) -> Verdict {
    let mut tested: FxHashMap<usize, Term> = FxHashMap::default();
    each_state(rules, program, trial, |state, trial| {
        let mut environment = Vec::from_iter(state.assumptions.iter());
        let mut pending = vec![(&state.term, environment.len())];
        let (mut applied, mut work) = (false, trial.machine_fuel());
        while let Some((term, depth)) = pending.pop() {
            if tested.insert(term.address(), term.clone()).is_none() {
                work.tick()?;
                environment.truncate(depth);
                applied |= test(&environment, term)?;
                term.form().each_binder(|binder| environment.push(binder));
                term.form().each_child(|child| pending.push((child, environment.len())));
            }
        }
        Ok(applied)
    })
}

/// `Γ ⊢ e : T`
struct Judgment<'t> {
    environment: &'t [&'t Binder],
    term: &'t Term,
    type_: &'t Type,
}

/// A claim about the well-typed terms that it `concerns`, wherever they stand in a program.
fn of_judgments(
    claim: Claim,
    concerns: fn(&Term) -> bool,
    test: fn(Mm, &Judgment) -> Instance,
) -> Property<Mm> {
    Property::of_programs(claim, move |rules: &Mm, program, _, trial| {
        each_subterm(rules, program, trial, |environment, term| {
            match concerns(term).then(|| rules.infer_under(environment.iter().copied(), term)) {
                Some(Ok(type_)) => test(*rules, &Judgment { environment, term, type_: &type_ }),
                // A term that has lost its type is for `preservation` to report.
                _ => Ok(false),
            }
        })
    })
}

/// A claim about syntactically correct terms whatever their types, wherever they stand.
fn of_subterms(claim: Claim, test: fn(Mm, &Term) -> Instance) -> Property<Mm> {
    let property = Property::of_unchecked_programs(claim, move |rules: &Mm, program, trial| {
        each_subterm(rules, program, trial, |_, term| match test(*rules, term) {
            // Asked only now, since it hardly ever fails.
            Err(_) if !term.subterms().into_iter().all(is_syntactically_correct) => Ok(false),
            instance => instance.map_err(|stop| stop.with("in", term)),
        })
    });
    property.generated_by(untyped::program)
}

/// An instance of a claim, of which `conclusion` must hold.
fn holds(conclusion: bool, violation: impl FnOnce() -> Stop) -> Instance {
    properties::ensure(conclusion, violation).map(|()| true)
}
