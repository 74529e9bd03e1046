//! Which versions are taken, and what is said when none will do.

use kit::Fuel;

use crate::chains::{Calls, chain};
use crate::{check, check_published, marked, run, with_modules};

#[test]
fn the_figures_of_chapter_6_have_their_values() {
    let figures = [
        ("g 1 + h 1", None, None),
        ("g 1 + unversion (h 1)", Some("5"), Some("5")),
        ("g a + unversion (h 1)", Some("5"), Some("5")),
        ("(unversion g a) + (unversion h a)", Some("8"), Some("8")),
        ("let b = a in (unversion g b) + (unversion h b)", None, Some("12")),
        (
            "let b = version {A = 2.0.0} of a in (unversion g b, unversion h b)",
            None,
            Some("(2,10)"),
        ),
        ("(\\b -> (unversion g b) + (unversion h b)) a", None, None),
    ];
    for (main, published, repaired) in figures {
        let text = with_modules(&format!("main = {main}"));
        let value = check_published(&text).and_then(|it| it.run(Fuel::steps(100)));
        assert_eq!(
            (value.ok().as_deref(), run(&text).ok().as_deref()),
            (published, repaired),
            "{main}"
        );
    }
}

#[test]
fn a_conflict_points_at_just_the_uses_that_clash() {
    let text = with_modules("p = f (g x)\nq = f (h x)\nmain = (a, p + f q)");
    for error in [check(&text).unwrap_err(), check_published(&text).unwrap_err()] {
        assert_eq!(error.message(), "version conflict: no version of B has both `g` and `h`");
        assert_eq!(marked(&error, &text), ["g", "h"]);
        assert_eq!(error.labels()[0].text, "`g` is in B 1.0.0");
        assert!(error.notes()[0].contains("`main`") && error.notes()[1].contains("unversion"));
    }
}

#[test]
fn a_conflict_with_a_pin_points_at_the_pin() {
    let text = with_modules("main = g (version {B = 2.0.0} of x)");
    assert_eq!(marked(&check(&text).unwrap_err(), &text), ["g", "B = 2.0.0"]);
}

#[test]
fn a_pin_on_a_parameter_reaches_the_argument() {
    let old = "old y = unversion (version {B = 1.0.0} of y)";
    assert_eq!(run(&with_modules(&format!("{old}\nmain = old x"))).unwrap(), "1");
    assert!(check(&with_modules(&format!("{old}\nmain = old (h 1)"))).is_err());
}

#[test]
fn a_definition_counts_even_if_main_does_not_reach_it() {
    assert!(check(&with_modules("unused = g (h 1)\nmain = 1")).is_err());
}

#[test]
fn a_version_is_given_up_for_a_reason_two_modules_away() {
    let text = "import Top\nimport Low\nmain = top + old
-- file: Top/1.0.0/Top.hs\ntop = 1
-- file: Top/2.0.0/Top.hs\nimport Mid\ntop = mid
-- file: Mid/1.0.0/Mid.hs\nimport Low\nmid = new
-- file: Low/1.0.0/Low.hs\nold = 10
-- file: Low/2.0.0/Low.hs\nnew = 20";
    assert_eq!(run(text).unwrap(), "11");
}

#[test]
fn importers_see_the_most_general_unifier() {
    let module =
        "-- file: M/1.0.0/M.hs\np x y = (x + 1, y)\n-- file: M/2.0.0/M.hs\np x y = (x, [] : y)";
    let typing = check(&format!("import M\nmain = p\n{module}")).unwrap();
    assert_eq!(typing.main_type().to_string(), "Int -> [[a]] -> (Int, [[a]])");
}

/// Each level uses the one below twice, so literal copies would number 2⁴⁰.
#[test]
fn copies_that_come_out_alike_are_shared() {
    let levels =
        |line: &dyn Fn(usize, usize) -> String| String::from_iter((1..=40).map(|n| line(n, n - 1)));
    let both = "(unversion g t40) - (unversion h t40)";
    let towers = [
        format!("t0 = x\n{}main = {both}", levels(&|n, m| format!("t{n} = t{m} - t{m}\n"))),
        format!("main = let t0 = x{} in {both}", levels(&|n, m| format!("; t{n} = t{m} - t{m}"))),
        format!(
            "t0 = x\n{}main = {both}",
            levels(&|n, m| format!("t{n} = 0 * f ((unversion g t{m}) + (unversion h t{m}))\n"))
        ),
        format!(
            "t40 = let u0 y = y * x{} in u40 0\nmain = {both}",
            levels(&|n, m| format!("; u{n} y = if y == 0 then u{m} y else u{m} 1"))
        ),
        format!(
            "main = (unversion g (u40 0)) - (unversion h (u40 0)) where {{ u0 y = y * x{} }}",
            levels(&|n, m| format!("; u{n} y = if y == 0 then u{m} y else u{m} (u{m} 1)"))
        ),
        format!(
            "c = x\np = g c\nq = h c\nmain = u40 (\\z -> z - 1) 0 where {{ u0 k y = k y{} }}",
            levels(&|n, m| format!("; u{n} k y = if y == 0 then u{m} k y else u{m} k 1"))
        ),
    ];
    for tower in towers {
        let typing =
            check(&with_modules(&tower)).unwrap_or_else(|error| panic!("{error}: {tower}"));
        assert!(typing.is_polymorphic());
        assert_eq!(typing.run(Fuel::steps(100_000)).unwrap(), "-1");
    }
}

/// The published rules refuse this. Unshared, each use of `w` is `let w = … in w`, in which `w` is
/// not free, so its pin does not reach `h`.
#[test]
fn a_copy_keeps_the_pin_on_its_own_variable_to_itself() {
    let entry = "main = let w = version {B = 1.0.0} of w in h (if True then 1 else w)";
    assert_eq!(run(&with_modules(entry)).unwrap(), "3");
}

#[test]
fn a_chain_takes_one_version_of_each_module_and_not_always_the_newest() {
    for calls in [Calls::Layered, Calls::Tangled] {
        let versions = check_published(&chain(calls, 12, 4, 1)).unwrap().versions();
        assert_eq!(versions.values().map(|all| all.len()).collect::<Vec<_>>(), [1; 12]);
        assert!(versions.values().flatten().any(|version| version.to_string() != "4.0.0"));
    }
}
