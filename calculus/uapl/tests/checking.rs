//! Aspects, rejections and derivations.

use kit::ErrorKind;
use properties::Calculus;
use uapl::{Program, Uapl};

use crate::{LIBRARY, check, parse};

fn aspects(definitions: &str) -> Vec<u8> {
    let program: Program = format!("{LIBRARY}{definitions}").parse().unwrap();
    let typing = Uapl::default().check(&program).unwrap();
    typing.aspects("f").unwrap().iter().map(|aspect| aspect.number()).collect()
}

#[test]
fn aspects_are_the_strongest() {
    let of =
        |result, body| aspects(&format!("def f(x : List Bool, y : List Bool) : {result} = {body}"));
    assert_eq!(of("List Bool", "append(x, y)"), [1, 2]);
    assert_eq!(of("Bool", "even(append(x, y))"), [1, 3]);
    assert_eq!(of("List Bool", "let z = tail(x) in reverse(z)"), [1, 3]);
    assert_eq!(of("List Bool", "let z = tail(x) in y"), [3, 2]);
    assert_eq!(of("List Bool", "f(y, x)"), [3, 3]);
    assert_eq!(of("List Bool", "if even(x) then reverse(x) else f(y, x)"), [1, 1]);
    assert_eq!(
        of("List Bool", "match x with nil => x | cons(h, t, d) => if h then x else y"),
        [2, 2]
    );
    assert_eq!(of("List Bool * List Bool", "(x, tail(x))"), [2, 3]);
}

#[test]
fn raise_looks_at_the_result_and_not_at_the_variable() {
    let of = |body| aspects(&format!("def f(b : Bool, d : Diamond) : List Bool = {body}"));
    assert_eq!(of("cons(b, nil, d)"), [2, 1]);
    assert_eq!(of("reverse(cons(b, nil, d))"), [1, 1]);
    assert_eq!(of("let c = b in reverse(cons(c, nil, d))"), [3, 1]);
}

/// The premise that fails, and the body with `^` before each place that the error points at.
fn clash(body: &str) -> (String, String) {
    let head = format!("{LIBRARY}def f(x : List Bool, y : List Bool) : Bool = ");
    let error = check(&format!("{head}{body}")).unwrap_err();
    let marked =
        |at| error.labels().iter().any(|l| l.span.range().unwrap().start == head.len() + at);
    let mark = |(at, character)| format!("{}{character}", if marked(at) { "^" } else { "" });
    (error.failed_premise().unwrap().to_string(), body.char_indices().map(mark).collect())
}

#[test]
fn a_rejection_shows_both_uses() {
    for (premise, marked) in [
        ("LET: Γ₁[z] ≥ 2", "let z = reverse(^x) in even(^x)"),
        ("LET: Γ₁[z] = 3, or i = 3", "even(append(^x, ^x))"),
        ("LET: Γ₁[z] = 3, or i = 3", "let z = tail(^x) in fst((even(reverse(^z)), even(^x)))"),
        ("LET: Γ₁[z] = 3, or Γ₂[z] ≥ 2", "let z = tail(^x) in even(reverse(^x))"),
        ("LET: Γ₁[z] = 3, or Γ₂[z] ≥ 2", "let z = (even(^x), ^y) in even(append(^x, y))"),
        ("×-INTRO: Γ₁[z], Γ₂[z] ≥ 2", "fst((even(^x), reverse(^x)))"),
    ] {
        assert_eq!(clash(&marked.replace('^', "")), (premise.to_owned(), marked.to_owned()));
    }
}

#[test]
fn plain_errors_are_type_errors() {
    for (text, message) in [
        ("def f() : Bool = x", "the variable `x` is not in scope"),
        ("def f() : Bool = g()", "there is no function `g`"),
        ("def f() : Bool = f(tt)", "the function takes 0 arguments, not 1"),
        ("def f() : Bool = tt def f() : Bool = ff", "`f` is defined twice"),
        ("def f(x : Bool, x : Bool) : Bool = x", "`x` is defined twice"),
        ("def f() : Bool = match tt @ tt with x @ x => x", "`x` is defined twice"),
        ("def f() : Bool = fst(tt @ nil)", "expected `_ * _`, found `Bool @ List _`"),
        ("def f(d : Diamond) : Bool = let n = nil in cons(n, n, d)", "a type would contain itself"),
        ("def f(d : Diamond) : Bool = tt run f([tt])", "this is not a value of type `Diamond`"),
        ("def f(p : Bool @ Bool) : Bool = tt run f((tt, tt))", "not a value of type `Bool @ Bool`"),
        ("def f() : Bool = tt run f() where #a = {hd = #b, tl = []}", "no cell has the label `#b`"),
        (
            "def f(x : List Bool) : Bool = tt run f(#1) where #1 = {hd = tt, tl = #1}",
            "back to `#1`",
        ),
        ("def f(x : List Bool) : Bool = tt run f(#1) where #1 = {hd = <>, tl = []}", "`#2` stands"),
    ] {
        let error = check(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Type, "{text}");
        assert!(error.message().contains(message), "{text}: {error}");
    }
}

#[test]
fn the_papers_symbols_are_read_and_mixed_products_are_not() {
    let pasted = "def f(p : ◇ ⊗ (Bool × Bool)) : ⋄ = match p with d ⊗ b ⇒ d run f(◇ ⊗ (tt, ff))";
    assert_eq!(check(pasted).unwrap().type_, "Diamond");
    let mixed = check("def f(p : Bool * Bool @ Bool) : Bool = tt");
    assert_eq!(mixed.unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn check_reports_signatures_and_linearity() {
    let facts = |body| {
        let text = format!("def f(x : List Bool, b : Bool) : List Bool = {body}");
        Vec::from_iter(check(&text).unwrap().facts.into_iter().map(|fact| fact.text))
    };
    let signature = "f(x :2 List Bool, b :3 Bool) : List Bool";
    assert_eq!(facts("if b then x else fst((x, f(x, b)))"), [signature, "typable in linear LFPL"]);
    let reuse = "not typable in linear LFPL: `f` uses `x` twice";
    assert_eq!(facts("let y = x in x"), [signature, reuse]);
}

#[test]
fn a_derivation_spells_out_raise_and_weak() {
    let proof = parse("def f(b : Bool, d : Diamond) : Bool = b").unwrap().derive(None).unwrap();
    let lines = Vec::from_iter(proof.nodes().map(|node| (node.rule, node.conclusion.as_str())));
    let expected = [
        ("T-PROGRAM", "⊢ f(b :3 Bool, d :3 Diamond) : Bool"),
        ("WEAK", "b :3 Bool, d :3 Diamond ⊢ b : Bool"),
        ("RAISE", "b :3 Bool ⊢ b : Bool"),
        ("T-VAR", "b :2 Bool ⊢ b : Bool"),
    ];
    assert_eq!(lines, expected);
}
