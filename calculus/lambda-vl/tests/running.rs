//! The semantics, and the strategies beside it.

use kit::ErrorKind;
use lambda_vl::{LambdaVl, Program, Rule};
use properties::{Calculus, Choices, SmallStep};

use crate::{STRATEGIES, run};

#[track_caller]
fn evaluates(text: &str, value: &str) {
    for strategy in STRATEGIES {
        assert_eq!(run(text, strategy, 1000).unwrap().0, value, "{strategy}");
    }
}

#[test]
fn example_4_6_3_takes_the_steps_of_the_thesis() {
    use Rule::{EAbs, EClet, EEx1, EVeri};
    let text = r"let [f] = {l1 = \x. x, l2 = \x. x + 1} in let [y] = {l1 = 1, l2 = 2} in [f y].l1";
    let (mut program, mut rules): (Program, _) = (text.parse().unwrap(), Vec::new());
    while let Some(step) = LambdaVl::PUBLISHED.step(&program).unwrap() {
        rules.push(step.rule);
        program = step.next;
    }
    assert_eq!(rules, [EClet, EClet, EEx1, EVeri, EAbs, EVeri]);
    assert_eq!(program.to_string(), "1");
}

#[test]
fn overwriting_reaches_only_what_is_already_substituted() {
    evaluates(r"let [x] = {l1 = 1, l2 = 20} in [\y. x + y].l2 x", "21");
    evaluates("[let [x] = {l1 = 1, l2 = 2} in x].l2", "1");
}

#[test]
fn overwriting_stops_at_a_box_and_passes_a_computation_without_the_label() {
    evaluates("[[<l1 = 1, l2 = 2>]].l2", "[<l1 = 1, l2 = 2 | l1>]");
    evaluates("[<l1 = 1, l2 = 2 | l2>].l3", "2");
}

/// Only an ill-typed program can overwrite one term twice.
#[test]
fn the_last_overwriting_that_applies_wins() {
    let twice = |first, second| format!(r"[(\x. [x].{second}) <l1 = 1, l2 = 2, l3 = 3>].{first}");
    evaluates(&twice("l2", "l3"), "3");
    evaluates(&twice("l2", "l9"), "2");
}

#[test]
fn a_redex_and_its_reduct_differ_under_a_box() {
    evaluates("<l1 = 1, l2 = 2> + [<l1 = 1, l2 = 2>].l2 + [1].l2", "4");
}

#[test]
fn substitution_renames_a_binder_that_would_capture() {
    let (value, _) = run(r"assume y : [Int] {}; (\x. \y. y x) y", "small-step", 10).unwrap();
    assert_eq!(value, r"\y1. y1 y");
}

#[test]
fn a_free_variable_is_stuck_only_when_it_is_needed() {
    evaluates("assume y : [Int] {}; let [x] = [y] in 1", "1");
    for strategy in STRATEGIES {
        let error = run("assume y : Int; 1 + y", strategy, 100).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Stuck, "{strategy}");
    }
}

/// The properties compare the strategies on well-typed programs only.
#[test]
fn the_strategies_agree_without_types_too() {
    let raw = (0..3000).filter_map(|seed| {
        LambdaVl::enumerate(&mut Choices::random(seed, 1), 4 + seed as usize % 12)
    });
    for program in raw.filter(LambdaVl::is_closed) {
        let text = program.to_string();
        let ends = STRATEGIES.map(|it| run(&text, it, 1000).map(|end| end.0).map_err(|e| e.kind()));
        assert!(ends.iter().all(|end| *end == ends[0]), "{text}: {ends:?}");
    }
}

fn workload(name: &str, steps: usize) -> String {
    (LambdaVl::workloads().iter().find(|workload| workload.name == name).unwrap().source)(steps)
}

#[test]
fn a_workload_takes_about_the_steps_asked() {
    for name in LambdaVl::workloads().iter().map(|workload| workload.name) {
        let (_, steps) = run(&workload(name, 2000), "small-step", 10_000).unwrap();
        assert!(steps.abs_diff(2000) < 200, "{name} takes {steps}");
    }
}

#[test]
fn call_by_need_works_a_shared_sum_out_once() {
    let text = workload("shared-sums", 3 << 50);
    assert_eq!(run(&text, "by-need", 1000).unwrap().0, (1_u64 << 50).to_string());
}

/// The erratum needs a free variable, so type safety for closed programs stands as published.
#[test]
fn closed_programs_keep_their_types_under_the_published_rules() {
    let (calculus, closed) = (LambdaVl::PUBLISHED, properties::Context::Closed);
    for seed in 0..1000 {
        let mut state = LambdaVl::generate(&mut Choices::random(seed, 40), closed);
        let Some(Ok(type_)) = state.as_ref().map(|program| calculus.infer(program)) else {
            continue;
        };
        while let Some(program) = state {
            assert!(calculus.has_type(&program, &type_).is_ok(), "{program}");
            state = calculus.step(&program).unwrap().map(|step| step.next);
        }
    }
}
