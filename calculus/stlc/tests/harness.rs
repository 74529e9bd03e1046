//! What the harness promises of every search, shown on a real calculus.

use std::num::NonZeroUsize;

use properties::report::{Report, Shard, Status};
use properties::{Model, RuleSet, Search, Subject};

/// Some properties hold under this bug and some fail, in more than one way.
fn faulty(model: &Model) -> Subject<'_> {
    model.under(RuleSet::Repaired).with_mutant("redex-3").unwrap()
}

fn search(jobs: usize, shard: Option<Shard>) -> Search {
    let mut search = Search::new(7);
    (search.jobs, search.shard) = (NonZeroUsize::new(jobs).unwrap(), shard);
    search
}

fn untimed(mut report: Report) -> Report {
    report.results.iter_mut().for_each(|row| row.seconds = 0.0);
    report
}

/// `run` gives one report on any number of threads, and in any number of shards.
fn divides(run: impl Fn(Search) -> Report) {
    let whole = untimed(run(search(1, None)));
    assert_eq!(whole.status(), Status::Refuted);
    assert_eq!(untimed(run(search(3, None))), whole);
    let shards: Vec<_> = (1..=3).map(|index| run(search(2, Shard::new(index, 3)))).collect();
    assert!(Report::merge(shards[1..].to_vec()).unwrap_err().message().contains("1/3 is missing"));
    assert_eq!(untimed(Report::merge(shards).unwrap()), whole);
}

#[test]
fn a_random_search_divides() {
    let model = Model::of::<stlc::Lists>();
    divides(|search| search.test(&[faulty(&model)]).unwrap());
}

#[test]
fn an_exhaustive_search_divides() {
    let model = Model::of::<stlc::Lists>();
    divides(|search| search.exhaust(&[faulty(&model)], 5).unwrap());
}

#[test]
fn a_hunt_ends_in_the_same_place_on_any_number_of_threads() {
    let model = Model::of::<stlc::Lists>();
    let kill = |jobs| search(jobs, None).kill(&model, "redex-4").unwrap();
    let (one, many) = (kill(1), kill(4));
    assert_eq!((one.cases, one.counterexample), (many.cases, many.counterexample));
}

#[test]
fn shards_of_different_searches_do_not_merge() {
    let model = Model::of::<stlc::Lists>();
    let shard = |index, seed| {
        let mut search = search(1, Shard::new(index, 2));
        (search.seed, search.cases) = (seed, Some(50));
        search.test(&[model.under(RuleSet::Repaired)]).unwrap()
    };
    let refusal = Report::merge(vec![shard(1, 1), shard(2, 2)]).unwrap_err();
    assert_eq!(refusal.message(), "shards 1/2 and 2/2 differ in their seed");
}

#[test]
fn failures_of_different_kinds_are_kept_apart_and_the_run_goes_on() {
    let model = Model::of::<stlc::Lists>();
    let subject = model.under(RuleSet::Repaired).with_mutant("redex-4").unwrap();
    let mut search = search(1, None);
    search.cases = Some(5000);
    let report = search.test(&[subject]).unwrap();
    assert!(report.results.iter().all(|row| row.cases == 5000));
    assert!(report.results.iter().flat_map(|row| row.counterexamples()).count() > 1);
    for found in report.results.iter().flat_map(|row| row.counterexamples()) {
        assert!(!subject.replay(&found.source, None).unwrap().violated.is_empty());
    }
}
