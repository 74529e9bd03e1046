//! Section 4.5 and appendix A.4: type safety, and the lemmas on the way to it.
//!
//! A file has no assumptions, but the nodes of its derivation have any `Σ` and any `Γ`. So a claim
//! about open terms is tested at every node where its premises stand side by side.

use kit::{Fuel, Name, Named};
use lambda_vl::Context;
use lambda_vl::shared::generate::LABELS;
use properties::{Calculus, Claim, Property, Stop, Trial, Verdict, ensure, given};
use semiring::{Grade, Version};

use super::each_equation;
use crate::derivation::Typing;
use crate::syntax::{Form, Normal, Pattern, Program, Term};
use crate::typing::Scene;
use crate::{Demand, Derivation, LambdaVlPoly, Rule, generate};

type Gamma = Context<Normal, Grade>;

/// Tests a claim at one node, and says whether its premises were met there.
type Lemma = fn(&mut Site) -> Result<bool, Stop>;

pub(super) fn properties() -> Vec<Property<LambdaVlPoly>> {
    let lemma = |name, reference, statement, lemma: Lemma| {
        let claim = Claim::new(name, reference, statement);
        Property::of_programs(claim, move |c, program, _, trial| {
            everywhere(*c, program, trial, lemma)
        })
    };
    vec![
        Property::preservation("Theorem 4.5.5").closed(),
        Property::progress("Theorem 4.5.5"),
        lemma(
            "open-preservation",
            "Theorem 4.5.5",
            "Γ ⊢ t : A and t ⇝ t' imply Γ ⊢ t' : A, for any Γ",
            open_preservation,
        ),
        lemma(
            "linear-substitution",
            "Lemma 4.5.1",
            "Δ ⊢ t' : A and Γ, x : A ⊢ t : B imply Γ + Δ ⊢ [t'/x]t : B",
            linear_substitution,
        ),
        lemma(
            "versioned-substitution",
            "Lemma 4.5.2",
            "[Δ] ⊢ t' : A and Γ, x : [A]ᵣ ⊢ t : B imply Γ + r·Δ ⊢ [t'/x]t : B",
            versioned_substitution,
        ),
        // Nearly every program with a `let` refutes this as published, which `replay` should not
        // hold against the program. So its input is not marked as one.
        Property::of_inputs(
            Claim::new(
                "pattern-progress",
                "Lemma 4.5.3",
                "a term matches each pattern of its type",
            ),
            |choices| generate::program(choices, properties::Context::Open),
            |c: &LambdaVlPoly, program, trial| {
                given(c.check(program).is_ok(), "ill typed")?;
                everywhere(*c, program, trial, pattern_progress)
            },
        ),
        lemma("linear-pattern", "Lemma 4.5.3", "Γ₁ + Γ₂ ⊢ (t'' ▷ p)t : B", linear_pattern),
        lemma(
            "versioned-pattern",
            "Lemma 4.5.4",
            "under a box of grade r, Γ₁ + r·Γ₂ ⊢ (t'' ▷ p)t : B",
            versioned_pattern,
        ),
        lemma("inversion", "Lemma A.4.1", "the type of a value tells its form", inversion),
        lemma("overwriting", "Lemma A.4.2", "[Γ] ⊢ t : A implies {l}·[Γ] ⊢ t@l : A", overwriting),
    ]
}

/// One node of a derivation.
struct Site<'a> {
    calculus: LambdaVlPoly,
    scene: Scene<'a>,
    node: &'a Derivation,
    conclusion: &'a Typing,
    fuel: &'a mut Fuel,
}

fn everywhere(
    calculus: LambdaVlPoly,
    program: &Program,
    trial: &mut Trial,
    lemma: Lemma,
) -> Verdict {
    let (mut met, mut fuel) = (false, trial.machine_fuel());
    each_equation(calculus, program, trial, |scene, derivation| {
        for node in derivation.nodes() {
            let Some(conclusion) = node.conclusion.typing() else { continue };
            met |= lemma(&mut Site { calculus, scene, node, conclusion, fuel: &mut fuel })?;
        }
        Ok(())
    })?;
    given(met, "no instance of the lemma")
}

/// Contracts each redex, and takes the body of each λ as far as it goes.
fn open_preservation(site: &mut Site) -> Result<bool, Stop> {
    let (calculus, program) = (site.calculus, site.scene.program);
    let is_function = site.node.rule == Rule::Abs;
    let start = if is_function { typing(site.node, 1) } else { site.conclusion };
    if start.term.is_value() || matches!(site.node.rule, Rule::Weak | Rule::Sub | Rule::Der) {
        return Ok(false);
    }
    let (gamma, mut term) = site.apart(start);
    let step = if is_function { LambdaVlPoly::evaluate } else { LambdaVlPoly::contract };
    let mut met = false;
    while let Some(step) = step(calculus, program, &term).ok().flatten() {
        met = site.derivable(step.rule.name(), Some(gamma.clone()), &step.next, &start.type_)?;
        term = step.next;
        if !is_function {
            break;
        }
    }
    Ok(met)
}

fn linear_substitution(site: &mut Site) -> Result<bool, Stop> {
    let Some(call) = site.call().filter(|call| !call.p.unboxes) else { return Ok(false) };
    let Some(x) = call.p.variable else { return Ok(false) };
    let argument = typing(site.node, 1);
    let result = site.calculus.shared.substitute(&argument.term, x, &call.body.term);
    site.derivable("[t'/x]t", call.gamma.plus(&context(argument)), &result, &call.body.type_)
}

fn versioned_substitution(site: &mut Site) -> Result<bool, Stop> {
    let shared = site.calculus.shared;
    under_a_box(site, |content, p, body| Some(shared.substitute(content, p.variable?, body)))
}

/// As published the lemma is about every term. The repaired one lets a box pattern ask for a value.
fn pattern_progress(site: &mut Site) -> Result<bool, Stop> {
    let Some(Call { p, body, .. }) = site.call() else { return Ok(false) };
    let argument = typing(site.node, 1).term.erased();
    if site.calculus.rules.repaired() && p.unboxes && !site.calculus.is_value(&argument) {
        return Ok(false);
    }
    let unmatched = || {
        Stop::violated(
            "no match",
            format!("`{}` does not match `{p}`", kit::print::brief(&argument)),
        )
    };
    ensure(site.calculus.matched(&argument, p, &body.term).is_some(), || {
        unmatched().with("given", site.conclusion)
    })?;
    Ok(true)
}

fn linear_pattern(site: &mut Site) -> Result<bool, Stop> {
    let Some(Call { p, gamma, body }) = site.call() else { return Ok(false) };
    let argument = typing(site.node, 1);
    let Some((rule, result)) = site.calculus.matched(&argument.term, p, &body.term) else {
        return Ok(false);
    };
    site.derivable(rule.name(), gamma.plus(&context(argument)), &result, &body.type_)
}

fn versioned_pattern(site: &mut Site) -> Result<bool, Stop> {
    let calculus = site.calculus;
    under_a_box(site, |content, p, body| {
        let matched = calculus.matched(content, Pattern { unboxes: false, ..p }, body);
        Some(matched.expect("a pattern without a box matches every term").1)
    })
}

/// Tests `Γ₁ + r·Γ₂ ⊢ result(t'', p, t) : B` at `(λ[p].t) v`, for each `t''` directly inside `v`.
fn under_a_box(
    site: &mut Site,
    result: impl Fn(&Term, Pattern, &Term) -> Option<Term>,
) -> Result<bool, Stop> {
    let Some(Call { p, gamma, body }) = site.call().filter(|call| call.p.unboxes) else {
        return Ok(false);
    };
    let boxed = &site.node.premises()[1];
    let (Rule::Pr | Rule::Ver, Normal::Box(r, _)) = (boxed.rule, &typing(site.node, 1).type_)
    else {
        return Ok(false);
    };
    let mut met = false;
    for content in (0..boxed.premises().len()).map(|index| typing(boxed, index)) {
        let Some(result) = result(&content.term, p, &body.term) else { continue };
        let sum = context(content).scaled(r).and_then(|scaled| gamma.plus(&scaled));
        met |= site.derivable("the match", sum, &result, &body.type_)?;
    }
    Ok(met)
}

fn inversion(site: &mut Site) -> Result<bool, Stop> {
    let Typing { term: v, type_, .. } = site.conclusion;
    let canonical = match (v.form(), type_) {
        _ if !site.calculus.is_value(v) => return Ok(false),
        (Form::Record(fields), Normal::Box(r, _)) => **r == fields.labels().into(),
        (form, a) => matches!(
            (form, a),
            (Form::Int(_), Normal::Int)
                | (Form::Abs(..), Normal::Arrow(..))
                | (Form::Promote(_), Normal::Box(..))
        ),
    };
    let violation = || Stop::violated("form", "this value does not have the form of its type");
    ensure(canonical, || violation().with("given", site.conclusion)).map(|()| true)
}

fn overwriting(site: &mut Site) -> Result<bool, Stop> {
    let Typing { term, type_, context: gamma, .. } = site.conclusion;
    if !term.has_computation() || !gamma.is_versioned() {
        return Ok(false);
    }
    // Only the label of a computation can change the term. Others scale the context all the same.
    let mut labels = Version::single(LABELS[0]);
    for subterm in properties::Tree::subterms(term) {
        if let Form::Computation(fields) = subterm.form() {
            fields.entries().iter().for_each(|(l, _)| labels.insert(*l));
        }
    }
    for &l in labels.labels() {
        let scaled = context(site.conclusion).scaled(&Version::single(l).into());
        site.derivable("t@l", scaled, &site.calculus.shared.overwrite(term, l), type_)?;
    }
    Ok(true)
}

/// The function of `(λp.t) t''`.
struct Call<'a> {
    p: Pattern,
    /// `Γ₁`
    gamma: Gamma,
    /// `Γ₁, Δ ⊢ t : B`
    body: &'a Typing,
}

impl<'a> Site<'a> {
    fn call(&self) -> Option<Call<'a>> {
        let (Rule::App, [function, _]) = (self.node.rule, self.node.premises()) else {
            return None;
        };
        let outside = typing(self.node, 0);
        let Form::Abs(p, ..) = outside.term.form() else { return None };
        Some(Call { p: *p, gamma: context(outside), body: typing(function, 1) })
    }

    /// The context and the erased term, with no variable that is spelt like a definition.
    fn apart(&self, judgment: &Typing) -> (Gamma, Term) {
        let (mut gamma, mut term) = (context(judgment), judgment.term.erased());
        let is_defined = |x: Name| self.scene.program.find(x).is_some();
        for (x, assumption) in gamma.clone().entries().iter().filter(|(x, _)| is_defined(*x)) {
            let y = x.fresh(|y| is_defined(y) || gamma.get(y).is_some());
            term = LambdaVlPoly::PUBLISHED.shared.substitute(&Form::Var(y).into(), *x, &term);
            gamma = gamma.without(*x).with(y, assumption.clone());
        }
        (gamma, term)
    }

    /// Tests the conclusion `gamma ⊢ term : type_` of a claim whose premises stand here.
    fn derivable(
        &mut self,
        kind: &str,
        gamma: Option<Gamma>,
        term: &Term,
        type_: &Normal,
    ) -> Result<bool, Stop> {
        let Some(gamma) = gamma else { return Ok(false) };
        (0..=term.size() / 8).try_for_each(|_| self.fuel.tick())?;
        self.calculus.derivable(self.scene, &gamma, term, type_).map(|()| true).map_err(|error| {
            Stop::rejected(kind, format!("the result of {kind} is ill typed"), &error)
                .with("given", self.conclusion)
                .with("not derivable", format_args!("{gamma} ⊢ {term} : {type_}"))
        })
    }
}

fn typing(node: &Derivation, premise: usize) -> &Typing {
    node.premises()[premise].conclusion.typing().expect("this premise is about a term")
}

/// The context of a judgment as the thesis has contexts: (⊑) lifts any seal.
fn context(judgment: &Typing) -> Gamma {
    judgment.context.regraded(Demand::unsealed)
}
