//! The checker of derivations accepts the real ones, and no forgery.

use kit::{Name, Named};
use lambda_vl::{Assumption, Derivation, Form, LambdaVl, Program, Rule, Type, invalid_step};
use properties::RuleSet;
use semiring::Version;

/// A program whose derivation uses every typing rule.
const TOUR: &str = r"
    assume y : [Int] {l1, l2};
    assume unused : [Int] bot;
    let [f] = {l1 = \x. x + y, l2 = \x. (x : Int)} in [f <l1 = 1, l2 = y>].l2";

fn derive(calculus: LambdaVl, text: &str) -> Derivation {
    let program: Program = text.parse().unwrap();
    calculus.derivation(&program, &calculus.infer(&program).unwrap()).unwrap()
}

/// Copies of the derivation with one thing wrong in its last step.
fn forgeries(node: &Derivation) -> Vec<Derivation> {
    let changed = |change: &dyn Fn(&mut Derivation)| {
        let mut forgery = node.clone();
        change(&mut forgery);
        forgery
    };
    let (judgment, stranger) = (&node.conclusion, Name::new("stranger"));
    let mut all = vec![
        changed(&|it| it.conclusion.type_ = Type::arrow(Type::Int, judgment.type_.clone())),
        changed(&|it| it.conclusion.term = Form::Promote(judgment.term.clone()).into()),
        changed(&|it| {
            it.conclusion.context = judgment.context.with(stranger, Assumption::Linear(Type::Int));
        }),
    ];
    for &rule in Rule::ALL.iter().filter(|&&rule| rule != node.rule) {
        all.push(changed(&|it| it.rule = rule));
    }
    for (x, assumption) in judgment.context.entries() {
        let idle = Assumption::Versioned(assumption.type_().clone(), Version::BOTTOM.into());
        // (SUB) may leave a grade where it is, but no real derivation does.
        if *assumption != idle && node.rule != Rule::Sub {
            all.push(changed(&|it| {
                it.conclusion.context = judgment.context.with(*x, idle.clone())
            }));
        }
    }
    if let [_, rest @ ..] = node.premises() {
        all.push(Derivation::by(node.rule, judgment.clone(), rest));
    }
    all
}

#[test]
fn every_rule_is_checked_and_every_forgery_is_caught() {
    let derivation = derive(LambdaVl::PUBLISHED, TOUR);
    assert_eq!(invalid_step(&derivation, RuleSet::Published), None);
    for rule in Rule::ALL.iter().filter(|rule| !rule.name().starts_with("E-")) {
        assert!(derivation.nodes().any(|node| node.rule == *rule), "{rule} is not used");
    }
    for forgery in derivation.nodes().flat_map(forgeries) {
        let (rule, judgment) = (forgery.rule, &forgery.conclusion);
        assert_eq!(invalid_step(&forgery, RuleSet::Published), Some(&forgery), "{rule} {judgment}");
    }
}

#[test]
fn a_sealed_grade_is_no_part_of_the_published_rules() {
    let derivation = derive(LambdaVl::REPAIRED, "assume y : [Int] {l1}; {l2 = <l1 = y>}");
    assert_eq!(invalid_step(&derivation, RuleSet::Repaired), None);
    let invalid = invalid_step(&derivation, RuleSet::Published).unwrap();
    assert_eq!(invalid.conclusion.to_string(), "y : [Int] <l1> ⊢ <l1 = y> : Int");
}

#[test]
fn example_4_5_5_is_var_der_and_sub() {
    let derivation = derive(LambdaVl::PUBLISHED, "assume f : [Int -> Int] {l1}; f");
    let rules = Vec::from_iter(derivation.nodes().map(|node| node.rule));
    assert_eq!(rules, [Rule::Sub, Rule::Der, Rule::Var]);
}
