//! Section 4.7 and appendix A.4: type safety, and the lemmas on the way to it.
//!
//! A lemma speaks of several terms and contexts. It is tested on one program, at every node of its
//! derivation where the lemma's premises stand side by side, and again after each step. Any
//! instance of a lemma can be set out like that, so nothing is lost, and `replay` can test it.

use kit::Named;
use properties::{Claim, Property, SmallStep, Stop, Tree, Trial, Verdict, ensure, given};
use semiring::{Label, Version};

use crate::syntax::{Form, Program, Term, Type};
use crate::{Context, Derivation, Judgment, LambdaVl, Rule};

/// Whether the premises of a lemma were met, if its conclusion did not fail.
type Tested = Result<bool, Stop>;

/// A lemma, as a test of one node of a derivation.
type Lemma = fn(LambdaVl, &Derivation) -> Tested;

pub(super) fn properties() -> Vec<Property<LambdaVl>> {
    let lemma = |name, reference, statement, test: Lemma| {
        Property::of_programs(
            Claim::new(name, reference, statement),
            move |c, program, a, trial| everywhere(*c, program, a, trial, test),
        )
    };
    vec![
        Property::preservation("Theorem 4.7.6"),
        Property::progress("Theorem 4.7.7"),
        lemma("reduction", "Theorem 4.7.5", "Γ ⊢ t : A and t ⇝ t' imply Γ ⊢ t' : A", reduction),
        lemma(
            "linear-substitution",
            "Lemma 4.7.1",
            "Δ ⊢ t' : A and Γ, x : A ⊢ t : B imply Γ + Δ ⊢ [t'/x]t : B",
            linear_substitution,
        ),
        lemma(
            "versioned-substitution",
            "Lemma 4.7.2",
            "[Δ] ⊢ t' : A and Γ, x : [A]ᵣ ⊢ t : B imply Γ + r·Δ ⊢ [t'/x]t : B",
            versioned_substitution,
        ),
        lemma("overwriting", "Lemma 4.7.3", "Γ ⊢ t : A implies Γ ⊢ t@l : A", overwriting),
        lemma(
            "extraction",
            "Lemma 4.7.4",
            "[Γ] ⊢ v : □ᵣ A and l ∈ r imply v.l ⟶ t' and [Γ] ⊢ t' : A",
            extraction,
        ),
        lemma("inversion", "Lemma A.4.1", "the type of a value tells its form", inversion),
    ]
}

/// Tests `lemma` at each node of the derivation of the program, and of each well-typed reduct.
fn everywhere(
    calculus: LambdaVl,
    program: &Program,
    type_: &Type,
    trial: &mut Trial,
    lemma: Lemma,
) -> Verdict {
    let (mut met, mut fuel) = (false, trial.machine_fuel());
    calculus.along(program, trial, |state, _| {
        let derivation = match calculus.derivation(state, type_) {
            Err(error) if error.kind() == kit::ErrorKind::Type => return Ok(()),
            derivation => derivation?,
        };
        for node in derivation.nodes() {
            if lemma(calculus, node)? {
                met = true;
                // The work is quadratic in the size of the term, so it is paid for by size.
                (0..node.conclusion.term.size() / 16).try_for_each(|_| fuel.tick())?;
            }
        }
        Ok(())
    })?;
    given(met, "no instance of the lemma")
}

fn reduction(calculus: LambdaVl, node: &Derivation) -> Tested {
    let before = &node.conclusion;
    let Some(step) = calculus.contract(&before.term).ok().flatten() else { return Ok(false) };
    derivable(calculus, step.rule.name(), node, Some(context(before)), step.next, &before.type_)
}

fn linear_substitution(calculus: LambdaVl, node: &Derivation) -> Tested {
    let (Rule::App, [function, argument]) = (node.rule, node.premises()) else { return Ok(false) };
    let (Form::Abs(x, ..), [body]) = (function.conclusion.term.form(), function.premises()) else {
        return Ok(false);
    };
    let (body, argument) = (&body.conclusion, &argument.conclusion);
    let sum = context(body).without(x.name).plus(&context(argument));
    let result = calculus.substitute(&argument.term, x.name, &body.term);
    derivable(calculus, "[t'/x]t", node, sum, result, &body.type_)
}

fn versioned_substitution(calculus: LambdaVl, node: &Derivation) -> Tested {
    let (Rule::Let, Form::Let(x, ..), [bound, body]) =
        (node.rule, node.conclusion.term.form(), node.premises())
    else {
        return Ok(false);
    };
    let Type::Box(r, _) = &bound.conclusion.type_ else { return Ok(false) };
    // The content of a promotion is a `t'`, and so is each field of a record.
    let contents = if matches!(bound.rule, Rule::Pr | Rule::Ver) { bound.premises() } else { &[] };
    let (body, gamma) = (&body.conclusion, context(&body.conclusion).without(x.name));
    for Derivation { conclusion: content, .. } in contents {
        let sum = context(content).scaled(r).and_then(|delta| gamma.plus(&delta));
        let result = calculus.substitute(&content.term, x.name, &body.term);
        derivable(calculus, "[t'/x]t", node, sum, result, &body.type_)?;
    }
    Ok(!contents.is_empty())
}

/// Tested with the labels of the computations that `@l` can reach, and with one label more.
fn overwriting(calculus: LambdaVl, node: &Derivation) -> Tested {
    let Judgment { term, type_, .. } = &node.conclusion;
    if !term.has_computation() || matches!(node.rule, Rule::Weak | Rule::Sub) {
        return Ok(false);
    }
    for &l in labels(term).labels() {
        let overwritten = calculus.overwrite(term, l);
        if overwritten != *term {
            derivable(calculus, "t@l", node, Some(context(&node.conclusion)), overwritten, type_)?;
        }
    }
    Ok(true)
}

fn labels(term: &Term) -> Version {
    fn collect(term: &Term, labels: &mut Vec<Label>) {
        match term.form() {
            Form::Computation(fields) => labels.extend(fields.entries().iter().map(|(l, _)| *l)),
            Form::Promote(_) | Form::Record(_) => {}
            _ => term.children().into_iter().for_each(|child| collect(child, labels)),
        }
    }

    let mut labels = Vec::new();
    collect(term, &mut labels);
    labels.push(Label::short("l1").fresh(|l| labels.contains(&l)));
    labels.into_iter().collect()
}

fn extraction(calculus: LambdaVl, node: &Derivation) -> Tested {
    let Judgment { context: gamma, term: v, type_ } = &node.conclusion;
    let Type::Box(r, a) = type_ else { return Ok(false) };
    if !calculus.is_value(v) || !gamma.is_versioned() {
        return Ok(false);
    }
    for &l in r.labels() {
        let Ok(Some(step)) = calculus.evaluate(&Form::Extract(v.clone(), l).into()) else {
            let message = format!("version {l} cannot be extracted");
            return Err(Stop::violated("no step", message).with("from", &node.conclusion));
        };
        derivable(calculus, step.rule.name(), node, Some(context(&node.conclusion)), step.next, a)?;
    }
    Ok(!r.labels().is_empty())
}

fn inversion(calculus: LambdaVl, node: &Derivation) -> Tested {
    let Judgment { term: v, type_, .. } = &node.conclusion;
    if !calculus.is_value(v) {
        return Ok(false);
    }
    let canonical = match (type_, v.form()) {
        (Type::Int, Form::Int(_))
        | (Type::Arrow(..), Form::Abs(..))
        | (Type::Box(..), Form::Promote(_)) => true,
        (Type::Box(r, _), Form::Record(fields)) => fields.labels().missing_from(r).next().is_none(),
        _ => false,
    };
    let violation = || Stop::violated("form", "a value does not have the form of its type");
    ensure(canonical, || violation().with("judgment", &node.conclusion)).map(|()| true)
}

/// The context of a judgment as the thesis has contexts: (SUB) lifts any seal.
fn context(judgment: &Judgment) -> Context<Type, Version> {
    judgment.context.regraded(|demand| demand.versions().clone())
}

/// Tests the conclusion `context ⊢ term : type_` of a lemma whose premises stand at `node`.
fn derivable(
    calculus: LambdaVl,
    kind: &str,
    node: &Derivation,
    context: Option<Context<Type, Version>>,
    term: Term,
    type_: &Type,
) -> Tested {
    let Some(context) = context else { return Ok(false) };
    kit::limits::nodes(term.size())?;
    let assumptions = context.entries().iter().map(|(x, a)| ((*x).into(), a.clone())).collect();
    let program = Program { assumptions, term };
    calculus.has_type(&program, type_).map(|()| true).map_err(|error| {
        Stop::rejected(kind, format!("the result of {kind} is ill typed"), &error)
            .with("given", &node.conclusion)
            .with("not derivable", format_args!("{context} ⊢ {} : {type_}", program.term))
    })
}
