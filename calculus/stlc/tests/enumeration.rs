//! The counts of `--exhaustive`, against brute force over the text of the raw grammar.

use properties::{Model, RuleSet, Search};

/// Every term of `nodes` nodes as text. Variables need not be in scope, and a λ's depth
/// decides its name, so that no two terms differ only by renaming.
fn raw(
    nodes: usize,
    depth: usize,
    atoms: &[&str],
    lambdas: fn(usize) -> Vec<String>,
) -> Vec<String> {
    if nodes == 1 {
        return atoms.iter().map(ToString::to_string).collect();
    }
    let mut terms = Vec::new();
    for body in raw(nodes - 1, depth + 1, atoms, lambdas) {
        terms.extend(lambdas(depth).iter().map(|lambda| format!("({lambda}. {body})")));
    }
    for left in 1..nodes - 1 {
        let arguments = raw(nodes - 1 - left, depth, atoms, lambdas);
        for function in raw(left, depth, atoms, lambdas) {
            terms.extend(arguments.iter().map(|argument| format!("({function} {argument})")));
        }
    }
    terms
}

fn agree(model: &Model, most: usize, atoms: &[&str], lambdas: fn(usize) -> Vec<String>) {
    let subject = model.under(RuleSet::Repaired);
    let well_typed = |text: &&String| subject.parse(text).unwrap().check(None).is_ok();
    let count = |nodes| raw(nodes, 0, atoms, lambdas).iter().filter(well_typed).count() as u64;
    let report = Search::new(0).exhaust(&[subject], most).unwrap();
    assert_eq!(report.enumerated[0].by_size, Vec::from_iter((1..=most).map(count)));
    assert_eq!(report.enumerated[0].complete_to, most);
}

#[test]
fn lists() {
    let atoms = ["0", "nil", "cons", "hd", "tl", "plus", "v0", "v1", "v2", "v3"];
    agree(&Model::of::<stlc::Lists>(), 5, &atoms, |depth| {
        let types = ["Int", "List", "Int -> Int", "Int -> List", "List -> Int", "List -> List"];
        types.iter().map(|ty| format!("\\v{depth} : {ty}")).collect()
    });
}

#[test]
fn de_bruijn() {
    let atoms = ["true", "false", "0", "1", "2", "3", "4"];
    agree(&Model::of::<stlc::DeBruijn>(), 6, &atoms, |_| {
        vec!["\\Bool".to_owned(), "\\Bool -> Bool".to_owned()]
    });
}
