//! The model, the normal form and the two provers, against the semiring and against each other.

use std::collections::BTreeSet;

use kit::{ErrorKind, Name, Named};
use quickcheck::Gen;
use semiring::{
    Axiom, Comparison, Decision, Expr, Grade, Label, Method, Proof, Semiring, Statement, Version,
    laws,
};

use crate::steps::follows;

fn law(text: &str) -> Statement {
    text.parse().unwrap()
}

fn any_expr(source: &mut Gen, operators: usize) -> Expr {
    if operators == 0 {
        let leaves = ["p", "p", "p", "q", "q", "q", "r", "r", "0", "1", "{l1}", "{l2}", "{l1, l2}"];
        return source.choose(&leaves).unwrap().parse().unwrap();
    }
    let on_left = *source.choose(&Vec::from_iter(0..operators)).unwrap();
    let (left, right) = (any_expr(source, on_left), any_expr(source, operators - 1 - on_left));
    if *source.choose(&[true, false]).unwrap() { left + right } else { left * right }
}

/// Random equations are seldom true, so every third has a normal form for its right side.
fn random_laws(seed: u64, operators: usize) -> impl Iterator<Item = Statement> {
    let mut source = Gen::from_size_and_seed(8, seed);
    (0..).map(move |round| {
        let left = any_expr(&mut source, round % (operators + 1));
        let (comparison, right) = match round % 3 {
            0 => (Comparison::Equal, left.normalize().unwrap().to_expr()),
            1 => (Comparison::Equal, any_expr(&mut source, round % 2)),
            _ => (Comparison::Below, any_expr(&mut source, operators)),
        };
        Statement { left, comparison, right }
    })
}

fn relates<S: Semiring>(comparison: Comparison, left: &S, right: &S) -> bool {
    if comparison == Comparison::Equal { left == right } else { left.leq(right) }
}

/// Tries `p`, `q` and `r` at every grade over the labels of the laws here, and one more.
fn holds_concretely(law: &Statement) -> bool {
    let grades = Version::all_over(&["l1", "l2", "l3"].map(Label::new));
    (0..grades.len().pow(3)).all(|digits| {
        let value_of = |name: Name| {
            let place = ["p", "q", "r"].iter().position(|&text| name == text).unwrap();
            grades[digits / grades.len().pow(place as u32) % grades.len()].clone()
        };
        relates(law.comparison, &law.left.evaluate(&value_of), &law.right.evaluate(&value_of))
    })
}

fn assert_proves(proof: &Proof, law: &Statement) {
    let mut last = match law.comparison {
        Comparison::Equal => law.left.clone(),
        Comparison::Below => law.left.clone() + law.right.clone(),
    };
    assert_eq!(proof.start, last);
    for step in &proof.steps {
        assert!(follows(&last, step.axiom, &step.result), "at {:#} in\n{proof}", step.result);
        last = step.result.clone();
    }
    assert_eq!(last, law.right, "{proof}");
}

#[test]
fn every_axiom_holds_of_the_semiring() {
    let equations: Vec<_> = Axiom::ALL.iter().flat_map(|axiom| axiom.equations()).collect();
    assert!(equations.len() > 10);
    equations.iter().for_each(|equation| assert!(holds_concretely(equation), "{equation}"));
}

#[test]
fn the_model_and_the_normal_form_agree_with_the_semiring() {
    let mut true_laws = 0;
    for law in random_laws(1, 6).take(1500) {
        let holds = holds_concretely(&law);
        let [left, right] = [&law.left, &law.right].map(|side| side.normalize().unwrap());
        assert_eq!(relates(law.comparison, &left, &right), holds, "{law}");
        assert_eq!(law.to_string().parse::<Statement>().unwrap(), law);
        let Decision::Refuted(model) = law.decide().unwrap() else {
            assert!(holds, "{law}");
            true_laws += 1;
            continue;
        };
        let value_of = |name| model.values.iter().find(|(own, _)| *own == name).unwrap().1.clone();
        assert_eq!(law.left.evaluate(&value_of), model.left);
        assert_eq!(law.right.evaluate(&value_of), model.right);
        assert!(!relates(law.comparison, &model.left, &model.right), "{law}");
    }
    assert!((600..1200).contains(&true_laws), "{true_laws}");
}

#[test]
fn grades_with_variables_are_a_semiring() {
    let grades: Vec<Grade> =
        random_laws(2, 4).take(24).map(|law| law.left.normalize().unwrap()).collect();
    for law in laws::all() {
        assert_eq!(law.counterexample(&grades), None, "{}", law.statement);
    }
}

#[test]
fn expansion_proves_exactly_the_true_laws() {
    let mut used = BTreeSet::new();
    for law in random_laws(3, 7).take(1500) {
        let proof = law.prove_by(Method::Expansion);
        assert_eq!(proof.is_ok(), law.decide().unwrap() == Decision::Holds, "{law}");
        if let Ok(proof) = proof {
            assert_proves(&proof, &law);
            used.extend(proof.steps.iter().map(|step| step.axiom));
        }
    }
    assert_eq!(used.len(), Axiom::ALL.len() - 4, "{used:?}");
}

#[test]
fn saturation_proves_most_true_laws_and_no_false_one() {
    let (mut true_laws, mut proved) = (0, 0);
    for law in random_laws(4, 3).take(60) {
        let holds = law.decide().unwrap() == Decision::Holds;
        true_laws += usize::from(holds);
        if let Ok(proof) = law.prove_by(Method::Saturation) {
            assert!(holds, "{proof}");
            assert_proves(&proof, &law);
            proved += 1;
        }
    }
    assert!(proved * 10 >= true_laws * 9, "{proved} of {true_laws}");
}

#[test]
fn a_proof_reads_as_a_chain() {
    let proof = law("p <= p + q").prove().unwrap();
    assert_eq!(proof.method, Method::Saturation);
    let lines = [
        "A <= B means A + B = B:",
        "    p + (p + q)",
        "  = p + p + q    by plus-associative",
        "  = p + q        by plus-idempotent",
    ];
    assert_eq!(proof.to_string(), lines.join("\n"));
}

#[test]
fn a_countermodel_may_need_a_new_label() {
    let Ok(Decision::Refuted(model)) = law("p ⊑ {l1}").decide() else { panic!("it is false") };
    assert_eq!(model.values, [(Name::new("p"), Version::single(Label::new("l2")))]);
}

#[test]
fn laws_of_ten_variables_have_proofs() {
    for text in [
        "a + b + c + d + e + f + g + h + i + j = j + i + h + g + f + e + d + c + b + a",
        "a * b * c * d * e * f * g * h * i * j <= a + b + c + d + e + f + g + h + i + j",
        "(a + b) * (c + d) * (e + f) * (g + h) * (i + j) <= j + i + h + g + f + e + d + c + b + a",
        "(a + b + c + d + e) * (f + g + h + i + j) + a * j = (j + i + h + g + f) * (e + d + c + b + a)",
    ] {
        let law = law(text);
        assert_eq!(law.decide().unwrap(), Decision::Holds);
        assert_proves(&law.prove().unwrap(), &law);
    }
}

#[test]
fn the_last_variable_within_the_limit_still_counts() {
    let product = |count| Vec::from_iter((0..count).map(|i| format!("v{i:02}"))).join(" * ");
    let most = Statement::VARIABLES;
    let Ok(Decision::Refuted(model)) =
        law(&format!("{} <= {}", product(most), product(most - 1))).decide()
    else {
        panic!("the last variable may have a label that the others lack")
    };
    assert_eq!(model.values[most - 1].1.labels().len(), 1);
    let past = law(&format!("{} <= 1", product(most + 1))).decide();
    assert_eq!(past.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn huge_laws_meet_a_limit() {
    kit::with_deep_stack(|| {
        let kind = |text: String| text.parse::<Statement>().unwrap_err().kind();
        assert_eq!(kind("(".repeat(1_000_000)), ErrorKind::Limit);
        assert_eq!(kind("p + ".repeat(1_000_000)), ErrorKind::Limit);
        let wide = Vec::from_iter((0..40).map(|i| format!("(a{i} + b{i})"))).join(" * ");
        let law = law(&format!("{wide} = {wide} + 0"));
        assert_eq!(law.left.normalize().unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(law.prove_by(Method::Expansion).unwrap_err().kind(), ErrorKind::Limit);
    });
}
