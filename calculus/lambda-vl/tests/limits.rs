//! Inputs that are large, and inputs that are too large.

use kit::{Diagnostic, ErrorKind, with_deep_stack};
use lambda_vl::{LambdaVl, Program, Type};
use properties::{Calculus, SmallStep};

use crate::{STRATEGIES, check, run};

fn is_limit<T>(result: Result<T, Diagnostic>) -> bool {
    result.is_err_and(|error| error.kind() == ErrorKind::Limit)
}

#[test]
fn ten_thousand_lets_check_print_and_run() {
    let lets = String::from_iter((0..10_000).map(|n| format!("let [x{}] = [x{n}] in ", n + 1)));
    let text = format!("let [x0] = {{l1 = 1, l2 = 2 | l1}} in {lets}[x10000].l2");
    with_deep_stack(|| {
        let program: Program = text.parse().unwrap();
        assert!(program.to_string() == text && program == text.parse().unwrap());
        assert_eq!(check(&text).unwrap(), Type::Int);
        assert!(LambdaVl::REPAIRED.derivation(&program, &Type::Int).is_ok());
        for strategy in ["small-step", "by-name", "by-need"] {
            assert_eq!(run(&text, strategy, 100_000).unwrap().0, "2", "{strategy}");
        }
    });
}

#[test]
fn deep_text_is_a_limit() {
    let deep = ["(", "[", r"\x. ", "1 + ", "f ", "<l = "].map(|piece| piece.repeat(50_000) + "1");
    let types = ["(", "Int -> ", "Box bot "].map(|piece| format!("(1 : {}", piece.repeat(50_000)));
    with_deep_stack(|| {
        for text in deep.iter().chain(&types).chain([&format!("x{}", ".l".repeat(50_000))]) {
            assert!(is_limit(check(text)), "{}", &text[..20]);
        }
    });
}

#[test]
fn a_diverging_term_runs_out_of_fuel() {
    let text = r"(\x. x x + 1) (\x. x x + 1)";
    for strategy in STRATEGIES {
        assert!(with_deep_stack(|| is_limit(run(text, strategy, 500))), "{strategy}");
    }
}

#[test]
fn a_value_that_doubles_is_a_limit() {
    let text = format!("let [x] = [1] in {} [x]", "let [x] = [x + x] in ".repeat(100));
    // Both machines read their value back in the same way.
    for strategy in ["small-step", "by-name", "saturation"] {
        assert!(with_deep_stack(|| is_limit(run(&text, strategy, 10_000))), "{strategy}");
    }
}

#[test]
fn a_type_that_doubles_is_a_limit_only_when_it_is_written_out() {
    let lets = format!("let [x] = [1] in {}", r"let [x] = [\f. f x x] in ".repeat(100));
    assert_eq!(check(&format!("{lets} 0")).unwrap(), Type::Int);
    assert!(is_limit(check(&format!("{lets} x"))));
}

#[test]
fn overflow_is_a_limit() {
    let text = format!("{} + 1", i64::MAX);
    assert!(STRATEGIES.iter().all(|strategy| is_limit(run(&text, strategy, 100))));
}

#[test]
fn the_machines_need_no_stack_for_a_deep_context() {
    let text = (LambdaVl::workloads()[0].source)(250_000);
    for strategy in ["by-name", "by-need"] {
        assert_eq!(run(&text, strategy, u64::MAX).unwrap().0, "50000", "{strategy}");
    }
}

#[test]
fn one_substitution_renames_ten_thousand_binders() {
    let names = Vec::from_iter((0..10_000).map(|n| format!("v{n}")));
    let lets = String::from_iter(names.iter().map(|v| format!("let [{v}] = [1] in ")));
    let (sum, calculus) = (names.join(" + "), LambdaVl::REPAIRED);
    with_deep_stack(|| {
        let program: Program = format!(r"(\x. {lets} {sum} + x) ({sum})").parse().unwrap();
        let reduct = calculus.step(&program).unwrap().unwrap().next;
        assert_eq!(reduct.term.free_variables().len(), names.len());
    });
}
