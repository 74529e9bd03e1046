//! What a user is told about a bad file.

use crate::check;

/// The error for `text`, with each label after the piece of text that it points at.
fn report(text: &str) -> String {
    let error = check(text).expect_err("the program is meant to be refused");
    let labels = error.labels().iter().map(|label| {
        let piece = &text[label.span.range().expect("a label has a place")];
        format!("\n«{piece}» {}", label.text).trim_end().to_owned()
    });
    format!("{}: {error}{}", error.kind().name(), String::from_iter(labels))
}

#[track_caller]
fn refused(text: &str, lines: &[&str]) {
    assert_eq!(report(text), lines.join("\n"));
}

#[test]
fn section_4_2_5_names_the_variable_the_version_and_the_binder() {
    let program = |argument: &str, label: &str| {
        format!(r"let [f] = {{l1 = \u. u, l2 = \u. u}} in let [x] = {argument} in [f x].{label}")
    };
    refused(
        &program("{l3 = 0}", "l3"),
        &[
            "type: `f` is not available in version `l3` (PR: a context r · [Γ])",
            "«f» used here",
            "«f» bound here, with versions {l1, l2}",
            "«[f x]» this promotion needs it in l3",
            "«l3» because l3 is extracted here",
        ],
    );
    refused(
        &program("{l1 = 0}", "l2"),
        &[
            "type: `x` is not available in version `l2` (PR: a context r · [Γ])",
            "«x» used here",
            "«x» bound here, with versions {l1}",
            "«[f x]» this promotion needs it in l2",
            "«l2» because l2 is extracted here",
        ],
    );
}

#[test]
fn a_need_is_followed_through_other_variables_to_its_cause() {
    refused(
        "let [x] = {l1 = 1} in let [y] = [x] in let [z] = [y] in [z].l2",
        &[
            "type: `x` is not available in version `l2` (PR: a context r · [Γ])",
            "«x» used here",
            "«x» bound here, with versions {l1}",
            "«[x]» this promotion needs it in l2",
            "«y» because `y` is needed in l2 here",
            "«z» because `z` is needed in l2 here",
            "«l2» because l2 is extracted here",
        ],
    );
}

#[test]
fn a_field_needs_its_variables_in_its_own_version() {
    refused(
        "assume y : [Int] {l1}; {l1 = y, l2 = y + 1}",
        &[
            "type: `y` is not available in version `l2` (VER: a context {lᵢ} · [Γᵢ])",
            "«y» used here",
            "«y» bound here, with versions {l1}",
            "«y + 1» this field needs it in l2",
        ],
    );
}

#[test]
fn each_premise_has_its_error() {
    for (text, first_line) in [
        ("y", "`y` is not bound (VAR: an assumption x : A)"),
        (r"\x. 1", "the linear variable `x` is never used (ABS: Γ, x : A ⊢ t : B)"),
        (
            "assume x : Int; 1",
            "the linear variable `x` is never used (WEAK: a versioned context [Δ]₀)",
        ),
        (r"\x. x + x", "the linear variable `x` is used twice (ADD: a defined Γ₁ + Γ₂)"),
        (
            r"\x. 1 + (\y. x + y) x",
            "the linear variable `x` is used twice (APP: a defined Γ₁ + Γ₂)",
        ),
        (
            r"\x. let [y] = x in x.l1 + y",
            "the linear variable `x` is used twice (LET: a defined Γ₁ + Γ₂)",
        ),
        (
            r"\x. [x]",
            "the linear variable `x` is used inside a promotion (PR: a versioned context [Γ])",
        ),
        (
            r"\x. <l1 = x>",
            "the linear variable `x` is used inside a field (VERI: a versioned context [Γ])",
        ),
        ("assume x : [Int] bot; x", "`x` has grade `bot`, so it cannot be used (DER: x : [A]₁)"),
        ("{l1 = 1}.l2", "there is no version `l2` to extract (EXTR: l ∈ r)"),
        ("1 2", "expected a function, found `Int` (APP: t₁ : A → B)"),
        ("(1).l1", "expected a versioned value, found `Int` (EXTR: t : □ᵣ A)"),
        ("let [x] = 1 in x", "expected a versioned value, found `Int` (LET: t₁ : □ᵣ A)"),
        ("1 + [1]", "expected `Int`, found `Box _ Int` (ADD: tᵢ : Int)"),
        (r"{l1 = 1, l2 = \x. x}", "expected `Int`, found `_ -> _` (VER: tᵢ : A)"),
        (
            r"(\b : Box {l1} Int. b) {l1 = 1, l2 = 2}",
            "expected `Box {l1} Int`, found `Box {l1, l2} Int` (APP: t₂ : A)",
        ),
        ("(1 : Int -> Int)", "expected `Int -> Int`, found `Int` (ANN: t : A)"),
        (r"let [f] = [\x. x] in f f", "this needs a type that contains itself (APP: t₂ : A)"),
    ] {
        assert_eq!(report(text).lines().next(), Some(&*format!("type: {first_line}")), "{text}");
    }
}

#[test]
fn syntax_errors_name_their_cause() {
    refused("{l1 = 1 | l2}", &["syntax: the default `l2` is not one of the labels", "«l2»"]);
    refused("<l1 = 1, l1 = 2>", &["syntax: `l1` labels two fields", "«l1»", "«l1» first here"]);
    refused(
        "assume x : Int; assume x : Int; x",
        &["syntax: `x` is assumed twice", "«x»", "«x» first here"],
    );
    refused("{}", &["syntax: expected a label, found `}`", "«}»"]);
    refused("let x = 1 in x", &["syntax: expected `[`, found `x`", "«x»"]);
    refused("3 - 2", &["syntax: there is no subtraction", "«-»"]);
}
