//! Types, errors, derivations and drawings.

use kit::{Diagnostic, ErrorKind};
use mixin::{Derivation, Mm, Program, Rule, Term, Type};

use crate::check;

/// Each label of an error: the text that it points at, and what it says.
fn labels<'t>(text: &'t str, error: &Diagnostic) -> Vec<(&'t str, String)> {
    let labels = error.labels().iter();
    labels.map(|label| (&text[label.span.range().unwrap()], label.text.clone())).collect()
}

#[test]
fn an_error_names_its_premise_and_points_at_its_cause() {
    let cases = [
        ("{A = y}", "T-VARIABLE: x ∈ dom(Γ)", "y"),
        ("{A = 1, A = 2}", "T-RECORD: nothing is bound twice", "2"),
        ("{A = 1}.B", "T-RSELECT: X ∈ dom(O)", "{A = 1}.B"),
        ("let rec x : Int = 1 and x : {} = {} in x", "T-LETREC: nothing is bound twice", "x : {}"),
        ("let rec x : Int = {} in x", "T-LETREC: Γ⟨Γ_b⟩ ⊢ b : Γ_b", "{}"),
        ("let rec x : Int = x in 1", "T-LETREC: ⊢ b", "x : Int"),
        ("fun (r : {A : Int, A : Int}) => 1", "T-FUN: ⊢ T", "r : {A : Int, A : Int}"),
        ("fun (m : mixin { weak A -> A; }) => 1", "T-FUN: ⊢ T", "m : mixin { weak A -> A; }"),
        ("(fun (n : Int) => n) {}", "T-APP: Γ ⊢ e₂ : S", "{}"),
        ("ifz 0 then 1 else {}", "T-IFZ: Γ ⊢ e₂ : T", "{}"),
        ("mixin {} + 1", "T-SUM: Γ ⊢ e : ⟨I; O; D⟩", "1"),
        ("mixin {} freeze A", "T-FREEZE: X ∈ dom(O)", "mixin {} freeze A"),
        ("mixin {} show (A)", "T-SHOW: {X₁ … Xₙ} ⊂ dom(O)", "mixin {} show (A)"),
        ("mixin { local a : Int = a; }", "T-STRUCT: ⊢ →⟨ι|o⟩", "local a : Int"),
        (
            "mixin { import A as a : Int; import A as b : Int; }",
            "T-STRUCT: nothing is bound twice",
            "import A as b : Int",
        ),
        (
            "mixin {} rename (A -> C, B -> C)",
            "T-RENAME: r is an injective map",
            "mixin {} rename (A -> C, B -> C)",
        ),
    ];
    for (text, premise, place) in cases {
        let error = check(text).unwrap_err();
        assert_eq!(error.failed_premise().unwrap().to_string(), premise, "{text}");
        assert_eq!(labels(text, &error)[0].0, place, "{text}");
    }
}

const CYCLE: &str = "
    let rec m : mixin { import X : Int; export Y : Int -> Int; weak X -> Y; } =
      mixin { import X as x : Int; export Y as y : Int -> Int = fun (n : Int) => x; }
    in m rename (Y -> F) + mixin { import F as f : Int -> Int; export X as x : Int = f 0; }";

#[test]
fn a_cycle_is_traced_through_variables_and_operators_to_its_definitions() {
    let error = check(CYCLE).unwrap_err();
    assert_eq!(
        error.message(),
        "ill-founded recursion through `F`, `X`: the edge `F -> X` is strict"
    );
    let expected = [
        ("export X as x : Int", "`X` depends strictly on `F`".to_owned()),
        ("export Y as y : Int -> Int", "`F` depends weakly on `X`".to_owned()),
    ];
    assert_eq!(labels(CYCLE, &error), expected);
}

#[test]
fn example_1_is_explained_by_its_path() {
    let text = "let rec x : {X : {Z : Int}} = {X = z} and y : Int = x.X.Z and z : {Z : Int} = {Z = 0} in y";
    let error = check(text).unwrap_err();
    assert_eq!(error.message(), "`y` may need the value of `z`, which comes later");
    let places = Vec::from_iter(labels(text, &error).into_iter().map(|label| label.0));
    assert_eq!(places, ["y : Int", "x : {X : {Z : Int}}", "z : {Z : Int}"]);
}

#[test]
fn a_mismatch_names_the_edges_that_differ() {
    let error = check(
        "let rec m : mixin { import A : Int; export B : Int; weak A -> B; } =
           mixin { import A as a : Int; export B as b : Int = a; } in 0",
    );
    let notes =
        ["only the expected type has `weak A -> B`", "only the found type has `strict A -> B`"];
    assert_eq!(error.unwrap_err().notes(), notes);
}

#[test]
fn a_drawing_has_the_edges_of_the_type_or_of_the_cycle() {
    let dot = |text: &str| Mm::REPAIRED.dot(&text.parse().unwrap());
    let typed = dot("mixin { import A' as a : Int; export Node as b : Int = a; }").unwrap();
    assert!(typed.contains(r#""A'" -> "Node" [label = "strict", style = solid];"#), "{typed}");
    let refused = dot(CYCLE).unwrap();
    assert!(refused.contains(r#""X" -> "F" [label = "weak", style = dashed, color = red];"#));
    let closed = dot("close mixin { export A as a : Int = 1; export B as b : Int = a; }").unwrap();
    assert!(closed.contains(r#""A" -> "B""#), "{closed}");
    let local = dot("close mixin { local a : Int = 1; export B as b : Int = a; }").unwrap();
    assert!(local.contains(r#""a#1" -> "B#1""#), "{local}");
    let inner = dot("λ (x : Int) => mixin { export A as a : Int = x; export B as b : Int = a; }");
    assert!(inner.unwrap().contains(r#""A" -> "B""#));
    assert_eq!(dot("1 1").unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn the_validator_refuses_a_forged_derivation() {
    let derive = |text: &str| Mm::REPAIRED.derivation(&text.parse().unwrap()).unwrap();
    let honest = derive("mixin { import A as a : Int; export B as b : Int = a; } freeze B");
    assert_eq!(Mm::REPAIRED.invalid_step(&honest), None);
    let mut without_edge = honest.clone();
    without_edge.conclusion.type_ = "mixin { import A : Int; export B : Int; }".parse().unwrap();
    let forgeries = [
        without_edge,
        Derivation::by(Rule::THide, honest.conclusion.clone(), honest.premises()),
        Derivation::by(honest.rule, honest.conclusion.clone(), [derive("mixin {}")]),
        Derivation::axiom(honest.rule, honest.conclusion.clone()),
    ];
    assert!(forgeries.iter().all(|forged| Mm::REPAIRED.invalid_step(forged) == Some(forged)));
}

#[test]
fn a_shared_function_is_checked_again_under_other_assumptions() {
    let function: Program = "assume y : Int; fun (x : Int) => y".parse().unwrap();
    let other: Program = "assume y : {}; 0".parse().unwrap();
    let moved = Program::new(other.assumptions, function.term.clone());
    let types = [&function, &moved, &function].map(|p| Mm::REPAIRED.infer(p).unwrap().to_string());
    assert_eq!(types, ["Int -> Int", "Int -> {}", "Int -> Int"]);
    assert!(Mm::REPAIRED.infer(&function.term.into()).is_err());
}

#[test]
fn operators_group_as_documented() {
    let pairs = [
        ("close m.X", "close (m.X)"),
        ("∇a + b", "(close a) + b"),
        ("f x.A -1 freeze B + c + d", "((((f (x.A)) (-1)) freeze B) + c) + d"),
        ("m hide (B, A, B) rename (A → B)", "(m hide (A, B)) rename (A -> B)"),
        ("a + let rec in b + c", "a + (let rec in (b + c))"),
        ("assume x007 x0 x10", "((assume x007) x0) x10"),
    ];
    for (short, long) in pairs {
        let term: Term = short.parse().unwrap();
        assert_eq!(term, long.parse().unwrap());
        assert_eq!(term, term.to_string().parse().unwrap());
    }
    let type_ = |text: &str| text.parse::<Type>().unwrap();
    assert_eq!(
        type_("{B : Int, A : Int -> {} -> Int}"),
        type_("{A : Int -> ({} -> Int), B : Int}")
    );
    for text in
        ["X", "{a = 1}", "m split (A -> B, C -> D)", "mixin { local a : Int = 1 }", "1 - 1 -"]
    {
        assert_eq!(check(text).unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
}
