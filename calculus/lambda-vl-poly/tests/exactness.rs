//! The search for grades, against trying every grade.

use kit::{ErrorKind, Name};
use properties::Choices;
use semiring::{Expr, Grade, Semiring};

use crate::{check, has_type};

/// Every grade over the rigid variable `t` and the label `l`.
fn all_grades() -> Vec<Grade> {
    let mut grades = Vec::from(["0", "1", "{l}", "t"].map(grade));
    loop {
        let pairs = grades.iter().flat_map(|r| grades.iter().flat_map(|s| [r.plus(s), r.times(s)]));
        let Some(new) = pairs.into_iter().find(|it| !grades.contains(it)) else { return grades };
        grades.push(new);
    }
}

fn grade(text: &str) -> Grade {
    text.parse::<Expr>().and_then(|r| r.normalize()).unwrap()
}

fn expr(choices: &mut Choices, depth: usize) -> Expr {
    match choices.below(if depth == 0 { 1 } else { 4 }) {
        0 => choices.pick(&["p", "q", "p", "q", "1", "{l}"]).unwrap().parse().unwrap(),
        1 => expr(choices, depth - 1) * expr(choices, depth - 1),
        _ => expr(choices, depth - 1) + expr(choices, depth - 1),
    }
}

#[test]
fn an_instance_is_found_just_when_there_is_one() {
    let (grades, mut verdicts) = (all_grades(), [0; 2]);
    for seed in 0..400 {
        let choices = &mut Choices::random(seed, 1);
        let general = [expr(choices, 2), expr(choices, 2)];
        let at = |p: &Grade, q: &Grade| {
            let image = |x: Name| Some(if x == "p" { p } else { q }.to_expr());
            general.each_ref().map(|r| r.substitute(&image).normalize().unwrap())
        };
        let [p, q] = [(); 2].map(|()| choices.pick(&grades).unwrap());
        let wanted = if choices.flip() { at(p, q) } else { [p.clone(), q.clone()] };
        let exists = grades.iter().any(|p| grades.iter().any(|q| at(p, q) == wanted));

        let ([r, s], [r_, s_]) = (&general, &wanted);
        let file = format!(
            "main : forall {{p : Version, q : Version}}. Box {r} (Box {s} Int); main = [[0]];"
        );
        let scheme = format!("forall {{t : Version}}. Box {r_} (Box {s_} Int)");
        let found = has_type(&file, &scheme).map_err(|error| error.kind());
        assert_eq!(found, if exists { Ok(()) } else { Err(ErrorKind::Type) }, "{file} {scheme}");
        verdicts[usize::from(exists)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn a_sum_is_split_as_the_uses_need() {
    let split = "
        both : forall {r : Version, s : Version}. Box (r + s) Int -> Box r Int -> Box s Int -> Int;
        both [_] [_] [_] = 0;
        main : Int; main = let [x] = {l1 = 1} in let [y] = {l2 = 2} in";
    check(&format!("{split} both {{l1 = 0, l2 = 0}} [x] [y];")).unwrap();
    let short = check(&format!("{split} both {{l1 = 0, l2 = 0}} [x] [x];")).unwrap_err();
    assert_eq!(short.kind(), ErrorKind::Type);
}
