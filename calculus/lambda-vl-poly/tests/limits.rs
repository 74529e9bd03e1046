//! Large inputs work, and past the limits the answer is `limit`.

use kit::print::joined;
use kit::{ErrorKind, with_deep_stack};
use properties::RuleSet::Repaired;

use crate::{STRATEGIES, check, has_type, run};

fn kind(result: Result<impl Sized, kit::Diagnostic>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn ten_thousand_nested_lets_work() {
    let text =
        format!("main : Int; main = let [x] = [0] in {}x;", "let [x] = [x + 1] in ".repeat(10_000));
    with_deep_stack(|| {
        check(&text).unwrap();
        assert_eq!(run(Repaired, &text, "by-name").unwrap(), "10000");
    });
}

#[test]
fn ten_thousand_definitions_work() {
    let link = |n| format!("f{0} : forall {{a : Type}}. a -> a; f{0} x = f{n} x;", n + 1);
    let chain = joined((0..10_000).map(link), "\n");
    let text =
        format!("f0 : forall {{a : Type}}. a -> a; f0 x = x; {chain} main : Int; main = f10000 7;");
    with_deep_stack(|| {
        check(&text).unwrap();
        STRATEGIES.into_iter().for_each(|it| assert_eq!(run(Repaired, &text, it).unwrap(), "7"));
    });
}

#[test]
fn endless_parentheses_are_a_limit_in_a_term_a_type_and_a_grade() {
    let open = "(".repeat(2 * kit::limits::NESTING);
    for start in ["main : Int; main = ", "main : ", "main : Box "] {
        assert_eq!(
            with_deep_stack(|| kind(check(&format!("{start}{open}")))),
            Some(ErrorKind::Limit)
        );
    }
}

#[test]
fn a_grade_too_wide_to_multiply_out_is_a_limit() {
    let variables = joined((0..20).map(|n| format!("r{n} : Version, s{n} : Version")), ", ");
    let product = joined((0..20).map(|n| format!("(r{n} + s{n})")), " * ");
    let text = format!("main : forall {{{variables}}}. Box ({product}) Int; main = [1];");
    assert_eq!(kind(check(&text)), Some(ErrorKind::Limit));
}

#[test]
fn a_search_over_too_many_variables_is_a_limit_and_not_a_type_error() {
    let file =
        "main : forall {p : Version, q : Version}. Box (p + q) (Box (p * q) Int); main = [[1]];";
    let scheme = |count| {
        let variables = joined((0..count).map(|n| format!("r{n} : Version")), ", ");
        let sum = joined((0..count).map(|n| format!("r{n}")), " + ");
        format!("forall {{{variables}}}. Box ({sum}) (Box 0 Int)")
    };
    assert_eq!(kind(has_type(file, &scheme(6))), None);
    assert_eq!(kind(has_type(file, &scheme(70))), Some(ErrorKind::Limit));
}
