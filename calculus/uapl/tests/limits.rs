//! Inputs that are large, and inputs that are too large.

use kit::{ErrorKind, with_deep_stack};

use crate::{check, run};

const STRATEGIES: [&str; 2] = ["in-place", "denotational"];

fn is_limit<T>(result: Result<T, kit::Diagnostic>) -> bool {
    result.is_err_and(|error| error.kind() == ErrorKind::Limit)
}

#[test]
fn ten_thousand_lets_check_and_run() {
    let lets = String::from_iter((0..10_000).map(|n| format!("let x{} = x{n} in ", n + 1)));
    let text = format!("def f(x0 : List Bool) : List Bool = {lets} x10000 run f([tt])");
    with_deep_stack(|| {
        assert_eq!(check(&text).unwrap().type_, "List Bool");
        assert_eq!(STRATEGIES.map(|strategy| run(&text, strategy).unwrap()), ["[tt]"; 2]);
    });
}

#[test]
fn an_aspect_travels_down_a_long_chain_of_calls() {
    let link = |n| format!("def f{n}(d : Diamond) : List Bool = f{}(d)\n", n + 1);
    let chain = String::from_iter((0..5_000).map(link));
    let text = format!("{chain} def f5000(d : Diamond) : List Bool = cons(tt, nil, d)");
    assert_eq!(check(&text).unwrap().facts[0].json["f0"][0], 1);
}

#[test]
fn deep_text_is_a_limit() {
    for body in
        ["(".repeat(50_000), "tt @ ".repeat(50_000), format!("f(tt{})", ", tt".repeat(50_000))]
    {
        assert!(with_deep_stack(|| is_limit(check(&format!("def f() : Bool = {body}")))));
    }
}

#[test]
fn a_type_that_doubles_is_a_limit() {
    let text = format!("def f(x : Bool) : Bool = {} tt", "let x = (x, x) in ".repeat(100));
    assert!(is_limit(check(&text)));
}

#[test]
fn a_heap_that_represents_an_enormous_value_is_a_limit() {
    let cell = |n| format!("#{n} = {{hd = #{0}, tl = [#{0}]}}, ", n + 1);
    let (ty, cells) = ("List ".repeat(41), String::from_iter((0..40).map(cell)));
    let text = format!(
        "def f(x : {ty} Bool) : Bool = tt run f(#0) where {cells} #40 = {{hd = tt, tl = []}}"
    );
    assert!(is_limit(check(&text)));
}

#[test]
fn endless_recursion_is_a_limit() {
    let text = "def f() : Bool = let b = f() in b run f()";
    assert!(with_deep_stack(|| STRATEGIES.iter().all(|strategy| is_limit(run(text, strategy)))));
}
