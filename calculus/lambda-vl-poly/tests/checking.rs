//! What the checker says, and where it points.

use kit::ErrorKind;
use lambda_vl_poly::{Derivation, LambdaVlPoly, Program, Rule, invalid_step};
use properties::RuleSet;

use crate::{check, has_type};

/// The rule that a file fails, and the text that the error points at.
fn blame(text: &str) -> (&'static str, &str) {
    let error = check(text).expect_err(text);
    let place = error.labels()[0].span.range().expect("the error has a place");
    (error.failed_premise().expect(text).rule, &text[place])
}

#[test]
fn an_error_names_its_rule_and_points_at_its_cause() {
    let nest = "f : forall {r : Version}. Box (r * {l1}) Int -> Int; f [_] = 0;";
    for (text, rule, place) in [
        ("main : forall {r : Type}. Box r Int; main = [1];", "K-VAR", "r"),
        ("main : a -> a; main x = x;", "K-VAR", "a -> a"),
        ("main : forall {a : Type}. a -> Int; main x = x;", "EQN", "x = x"),
        ("main : Box 1 Int -> Box 1 Int -> Int; main [x] [x] = x;", "EQN", "[x]"),
        ("main : Int; main = later; later : Int; later = 1;", "C", "later"),
        ("main : Int; main = main;", "C", "main"),
        ("main : Int -> Int; main _ = 1;", "P-WILD", "_"),
        (r"main : Int -> Int; main = \[x] : Int. x;", "P-BOX", "[x]"),
        ("main : forall {r : Version}. Box r Int -> Int; main [x] = x;", "DER", "x"),
        ("main : forall {r : Version}. Box (r * {l}) Int -> Int; main x = x.l;", "RSTR", "x.l"),
        ("main : forall {r : Version}. Box 1 Int -> Box r Int; main [x] = [x];", "PR", "x"),
        ("main : Box {l1} Int -> Box {l2} Int; main [x] = {l2 = x};", "VER", "x"),
        (&format!("{nest} main : Int; main = f {{l2 = 1}};"), "C", "f"),
    ] {
        assert_eq!(blame(text), (rule, place), "{text}");
    }
}

#[test]
fn a_false_inequality_comes_with_values_that_break_it() {
    let text = "main : forall {r : Version, s : Version}. Box r Int -> Box s Int; main [x] = [x];";
    let error = check(text).unwrap_err();
    assert_eq!(error.message(), "`x` is needed at grade `s`, but has `r`");
    assert_eq!(error.notes(), ["`s <= r` fails for r = bot, s = {}"]);
}

#[test]
fn malformed_files_are_syntax_errors() {
    for text in [
        "",
        "f : Int; f = 1;",
        "main : Int; mian = 1;",
        "main : Int; main = 1; main : Int; main = 2;",
        "main : Box 1 (Box 1 Int) -> Int; main [[x]] = x;",
        "main : forall {a : Type, a : Type}. Int; main = 1;",
        "main : forall {a : Kind}. Int; main = 1;",
        "main : Box 2 Int; main = [1];",
        "main : Int; main = let x = 1 in x;",
    ] {
        assert_eq!(check(text).map_err(|error| error.kind()), Err(ErrorKind::Syntax), "{text}");
    }
}

#[test]
fn the_symbols_of_the_thesis_are_read() {
    check("main : ∀{r : Version}. □ (r ⊗ ∅ ⊕ ⊥) Int → □ r Int; main = λ[x]. [x];").unwrap();
}

#[test]
fn a_type_is_asked_of_the_signature_and_not_of_the_body() {
    let general = "main : forall {a : Type, r : Version}. Box r a -> Box r a; main x = x;";
    has_type(general, "forall {a : Version, r : Type}. Box (a * a) r -> Box a r").unwrap();
    assert!(has_type(general, "Int -> Int").is_err());
    let unbound = has_type(general, "Box s Int -> Box s Int").unwrap_err();
    assert_eq!((unbound.kind(), unbound.labels().len()), (ErrorKind::Type, 0));
}

#[test]
fn a_repair_rejects_nothing_where_a_box_may_be_bottom() {
    let text =
        "main : forall {r : Version}. Box (r * {l1}) Int -> Box r Int; main [y] = [<l1 = y>];";
    let program: Program = text.parse().unwrap();
    for (calculus, rules) in
        [(LambdaVlPoly::PUBLISHED, RuleSet::Published), (LambdaVlPoly::REPAIRED, RuleSet::Repaired)]
    {
        assert!(invalid_step(&calculus.derivation(&program).unwrap(), rules).is_none());
    }
}

/// The derivation with the node at `target`, in preorder, given another rule.
fn relabelled(derivation: &Derivation, target: usize, rule: Rule) -> Derivation {
    let mut positions = 0..;
    derivation
        .map(&mut |old, it| (if positions.next() == Some(target) { rule } else { old }, it.clone()))
}

#[test]
fn the_derivation_checker_refuses_every_wrong_rule() {
    let program = "
        first : forall {a : Type, r : Version}. a -> Box r Int -> a; first x [_] = x;
        main : Int; main = let [y] = {l1 = 1} in first ([y].l1 : Int) [2];";
    let derivation = LambdaVlPoly::REPAIRED.derivation(&program.parse().unwrap()).unwrap();
    assert!(invalid_step(&derivation, RuleSet::Repaired).is_none());
    for (position, node) in derivation.nodes().enumerate() {
        for &rule in <Rule as kit::Named>::ALL.iter().filter(|&&rule| rule != node.rule) {
            let wrong = relabelled(&derivation, position, rule);
            assert!(
                invalid_step(&wrong, RuleSet::Repaired).is_some(),
                "{rule}: {}",
                node.conclusion
            );
        }
    }
}
