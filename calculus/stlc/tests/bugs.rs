//! Every bug is found on every seed, and shrunk to about the least that shows it.

use properties::report::Status;
use properties::{Model, RuleSet, Search};

const SEEDS: u64 = 20;

/// The nodes by which a counterexample may exceed the least one.
const SLACK: usize = 2;

fn all_are_found_and_shrunk(model: &Model) {
    for mutant in &model.mutants {
        let size = |seed| {
            let mut search = Search::new(seed);
            search.cases = Some(100_000);
            let found = search.kill(model, mutant.name).unwrap().counterexample;
            let found = found.unwrap_or_else(|| panic!("{} survived seed {seed}", mutant.name));
            assert!(found.replayed, "{}", found.source);
            found.size
        };
        let largest = (0..SEEDS).map(size).max().unwrap();
        let subject = model.under(RuleSet::Repaired).with_mutant(mutant.name).unwrap();
        let mut search = Search::new(0);
        search.properties = vec!["preservation".to_owned(), "progress".to_owned()];
        for nodes in 1..largest.saturating_sub(SLACK) {
            let status = search.exhaust(&[subject], nodes).unwrap().status();
            assert_ne!(status, Status::Refuted, "{}: {largest} nodes for {nodes}", mutant.name);
        }
    }
}

#[test]
fn redex() {
    all_are_found_and_shrunk(&Model::of::<stlc::Lists>());
}

#[test]
fn etna() {
    all_are_found_and_shrunk(&Model::of::<stlc::DeBruijn>());
}
