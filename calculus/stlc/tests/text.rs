//! What users write, and what they are told.

use kit::{Diagnostic, ErrorKind, Fuel, with_deep_stack};
use properties::{Calculus, Evaluation, Input, Model, RuleSet, Rules, SmallStep};
use stlc::de_bruijn::Term;
use stlc::{DeBruijn, Lists};

fn run<C: Calculus>(text: &str) -> Result<String, Diagnostic> {
    with_deep_stack(|| {
        let program = Model::of::<C>().under(RuleSet::Repaired).parse(text)?;
        program.check(None)?;
        program.run(None, &mut Evaluation::new(Fuel::steps(1000)))
    })
}

#[test]
fn lists_evaluate_by_value() {
    assert_eq!(run::<Lists>(r"(λf : Int → Int. f (f −1)) (plus 3)").unwrap(), "5");
    assert_eq!(run::<Lists>(r"(\x : Int. \x : List. x) 1").unwrap(), r"\x : List. x");
    assert_eq!(run::<Lists>(r"(\x : Int. 0) (hd nil)").unwrap(), "error");
    let overflow = run::<Lists>("plus 9223372036854775807 1").unwrap_err();
    assert_eq!(overflow.kind(), ErrorKind::Limit);
}

#[test]
fn indices_reduce_under_a_lambda() {
    assert_eq!(run::<DeBruijn>(r"\Bool. (\Bool. \Bool. 1) 0").unwrap(), r"\Bool. \Bool. 1");
}

#[test]
fn an_error_names_its_premise_and_its_place() {
    let error = run::<Lists>("cons 1 (hd nil)").unwrap_err();
    assert_eq!(error.to_string(), "the function takes List, and is given Int (T-APP: Γ ⊢ u : A)");
    assert_eq!(error.labels()[0].span.range(), Some(8..14));
    let error = run::<DeBruijn>(r"\Int. 0").unwrap_err();
    assert_eq!(error.message(), "expected a type over `Bool`, found `Int`");
}

#[test]
fn one_parallel_step_that_explodes_is_a_limit() {
    let double = r"(\Bool. 1 0 0) (";
    let text = format!(r"\Bool -> Bool -> Bool. {}true{}", double.repeat(60), ")".repeat(60));
    assert_eq!(run::<DeBruijn>(&text).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn redexes_that_explode_side_by_side_are_stopped_within_the_step() {
    let half_the_limit = format!("({}true{}) ", r"(\Bool. 1 0 0) (".repeat(18), ")".repeat(18));
    let term: Term = Input::parse(&format!(r"\Bool. 0 {}", half_the_limit.repeat(4))).unwrap();
    let step = DeBruijn::new(Rules::REPAIRED).step(&term);
    assert_eq!(step.err().map(|error| error.kind()), Some(ErrorKind::Limit));
}

#[test]
fn ten_thousand_binders_nest() {
    let lambdas = format!("{}9999", r"\Bool. ".repeat(10_000));
    assert_eq!(run::<DeBruijn>(&lambdas).unwrap(), lambdas);
    let lambdas = format!("{}x", r"\x : Int. ".repeat(10_000));
    assert_eq!(run::<Lists>(&lambdas).unwrap(), lambdas);
    let lets = format!("{}9999{} true", r"(\Bool. ".repeat(10_000), ") false".repeat(9_999) + ")");
    assert_eq!(run::<DeBruijn>(&lets).unwrap(), "true");
}

#[test]
fn an_error_in_an_array_of_nodes_has_its_place() {
    let error = run::<DeBruijn>(r"\Bool -> Bool -> Bool. 0 true (0 false)").unwrap_err();
    assert_eq!(error.message(), "the function takes Bool, and is given Bool -> Bool");
    assert_eq!(error.labels()[0].span.range(), Some(31..38));
}
