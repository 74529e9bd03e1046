//! Nothing that can be observed depends on what the thread did before, and memory stays level.

use std::thread;

use fastrand::Rng;
use set_types::{Solver, Type, stored_types};

use crate::laws::subst;
use crate::model::World;

/// All that the library says about some random types, under a limit that is often reached.
fn transcript(seed: u64) -> String {
    let mut world = World::new(Rng::with_seed(seed));
    let (s, t) = (world.ty().substitute(&subst(&mut world)), world.ty());
    let (all, pairs) = (&s | &t, &s & &Type::any_pair());
    let answers = [Solver::with_limit(250), Solver::default()].map(|solver| {
        let verdicts = (solver.is_subtype(&s, &t), solver.counterexample(&s, &t));
        format!("{:?}", (verdicts, solver.clauses(&all), solver.second(&pairs)))
    });
    format!("{all} {:?} {} {answers:?}", s.cmp(&t), all.simplified())
}

#[test]
fn a_warm_store_answers_as_a_cold_one() {
    let cold: Vec<String> =
        (0..500).map(|seed| thread::spawn(move || transcript(seed)).join().unwrap()).collect();
    let limited = cold.iter().filter(|text| text.contains("LimitExceeded")).count();
    assert!((50..450).contains(&limited), "{limited} reached the limit");
    for seed in (0..500).rev().chain(0..500) {
        assert_eq!(transcript(seed), cold[seed as usize]);
    }
}

#[test]
fn a_long_campaign_keeps_a_small_store_and_its_live_types() {
    let kept = crate::ty("X where X = (X, 7 | 'a) | nil");
    let mut peak = 0;
    for n in 0..100_000 {
        let list = Type::list(&Type::integer(n));
        let cell = Type::pair(&Type::integer(n), &list);
        assert!(crate::below(&cell, &list));
        peak = peak.max(stored_types());
    }
    assert!(peak < 40_000, "{peak} nodes");
    assert_eq!(kept, crate::ty("Y where Y = nil | (Y, 'a | 7)"));
}
