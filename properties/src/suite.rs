//! The tests that every calculus gets from [`test_suite!`](crate::test_suite). Each panics if it
//! fails.

use kit::{ErrorKind, Fuel, with_deep_stack};
use proptest::test_runner::{
    Config, FileFailurePersistence, RngSeed, TestCaseError, TestRunner, contextualize_config,
};

use crate::report::Status;
use crate::search::sampler::Sampler;
use crate::strategy::Samples;
use crate::{Context, Evaluation, Model, Program, RuleSet, Search, Stop, Trial};

const SEED: u64 = 1;

/// The cases of each theorem, unless `PROPTEST_CASES` says otherwise.
const CASES: u32 = 300;

/// The cases of each property after which a hunt gives up.
const HUNT_CASES: u64 = 500_000;

/// Makes each listed property of a calculus a `proptest` test of that name, with `_` for `-`, and
/// adds the other tests of [`suite`](crate::suite).
///
/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` widen the search. A failure's seed is saved under
/// `proptest-regressions/` and tried first from then on.
#[macro_export]
macro_rules! test_suite {
    (@each $calculus:ty: $($test:ident),+) => {
        $(#[test]
        fn $test() {
            $crate::suite::$test(&$crate::Model::of::<$calculus>());
        })+
    };
    ($calculus:ty: $($property:ident),+ $(,)?) => {
        $(#[test]
        fn $property() {
            let saved = concat!("proptest-regressions/", stringify!($property), ".txt");
            $crate::suite::theorem(&$crate::Model::of::<$calculus>(), stringify!($property), saved);
        })+

        #[test]
        fn every_property_has_a_test() {
            let tests = [$(stringify!($property)),+];
            $crate::suite::every_property_has_a_test(&$crate::Model::of::<$calculus>(), &tests);
        }

        $crate::test_suite!(@each $calculus:
            every_planted_fault_is_found,
            every_erratum_is_found,
            cases_are_large_and_reach_every_rule,
            strategies_agree_on_the_workloads,
            the_default_run_takes_the_steps_of_the_first_strategy,
            mangled_text_never_panics
        );
    };
}

fn test_name(property: &str) -> String {
    property.replace(['-', '.'], "_").to_lowercase()
}

/// The property that the test `name` stands for holds under the repaired rules.
pub fn theorem(model: &Model, name: &str, regressions: &'static str) {
    let test = model.tests.iter().find(|test| test_name(test.claim.name) == name);
    let test = test.unwrap_or_else(|| panic!("{} has no property {name}", model.about.id));
    let target = Search::new(SEED).target(model.under(RuleSet::Repaired), test);
    let config = contextualize_config(Config {
        cases: CASES,
        max_shrink_iters: 100_000,
        rng_seed: RngSeed::Fixed(SEED),
        failure_persistence: Some(Box::new(FileFailurePersistence::Direct(regressions))),
        ..Config::default()
    });
    let rejects = config.cases.saturating_mul(100);
    let config = Config { max_global_rejects: rejects, max_local_rejects: rejects, ..config };
    with_deep_stack(|| {
        let samples = Samples(|seed| Sampler::new(target, seed).draw());
        let result = TestRunner::new(config).run(&samples, |sample| {
            let verdict =
                test.judge(target.subject.variant, &*sample.0, &mut Trial::brief(test.fuel));
            verdict.map_err(|stop| match stop {
                Stop::Discard(why) => TestCaseError::reject(why),
                Stop::Limit(_) => TestCaseError::reject("a limit was reached"),
                Stop::Violated(violation) => TestCaseError::fail(format!("{violation}\n")),
            })
        });
        result.unwrap_or_else(|error| {
            panic!("{} ({}): {error}", test.claim.name, test.claim.reference)
        });
    });
}

/// `tests` names every property.
pub fn every_property_has_a_test(model: &Model, tests: &[&str]) {
    let names = model.claims().map(|claim| test_name(claim.name));
    let missing: Vec<_> = names.filter(|name| !tests.contains(&name.as_str())).collect();
    assert!(missing.is_empty(), "add to test_suite!: {}", missing.join(", "));
}

fn hunt() -> Search {
    Search { cases: Some(HUNT_CASES), shrink: false, ..Search::new(SEED) }
}

/// The ordinary search finds each planted fault, with a counterexample that replays.
pub fn every_planted_fault_is_found(model: &Model) {
    for mutant in &model.mutants {
        let kill = hunt().kill(model, mutant.name).unwrap_or_else(|error| panic!("{error}"));
        let found = kill.counterexample.unwrap_or_else(|| panic!("{} survived", mutant.name));
        assert!(found.replayed, "for {}, this does not replay:\n{}", mutant.name, found.source);
    }
}

/// The ordinary search refutes each published claim that is listed as false, and the repaired
/// rules do not fail on what it finds.
pub fn every_erratum_is_found(model: &Model) {
    for erratum in &model.errata {
        let refutation = hunt().refute(model, erratum).unwrap_or_else(|error| panic!("{error}"));
        let found = refutation.counterexample.unwrap_or_else(|| panic!("not found: {erratum:?}"));
        assert!(found.replayed, "for {}, this does not replay:\n{}", erratum.claim, found.source);
        let replay = || model.under(RuleSet::Repaired).replay(&found.source, Some(1000));
        let violated = with_deep_stack(replay).unwrap_or_else(|error| panic!("{error}")).violated;
        assert!(violated.is_empty(), "repaired, {violated:?} on:\n{}", found.source);
    }
}

/// A short search uses every rule under one rule set or the other, and the cases of the soundness
/// theorems average 25 nodes or more.
pub fn cases_are_large_and_reach_every_rule(model: &Model) {
    let search = Search { cases: Some(CASES.into()), shrink: false, ..Search::new(SEED) };
    let test = |set| search.test(&[model.under(set)]).unwrap_or_else(|error| panic!("{error}"));
    let (id, repaired) = (model.about.id, test(RuleSet::Repaired));
    for (row, test) in repaired.results.iter().zip(&model.tests) {
        assert_eq!(row.status, Status::Held, "{}: {:#?}", row.property, row.counterexample);
        let large = row.mean_size >= 25.0 || !test.is_soundness();
        assert!(large, "the cases of {} average {} nodes", row.property, row.mean_size);
    }
    let mut unreached: Vec<_> = repaired.unreached(id).collect();
    if !unreached.is_empty() {
        let published = test(RuleSet::Published);
        unreached.retain(|&rule| published.unreached(id).any(|other| other == rule));
    }
    assert!(unreached.is_empty(), "no case used {}", unreached.join(", "));
}

/// Each workload is well typed, and has one value under every strategy.
pub fn strategies_agree_on_the_workloads(model: &Model) {
    for workload in &model.workloads {
        let values = with_deep_stack(|| {
            let program = model.under(RuleSet::Repaired).parse(&(workload.source)(100))?;
            program.check(None)?;
            let run = |name| program.run(Some(name), &mut Evaluation::new(Fuel::steps(1 << 24)));
            model
                .strategies
                .iter()
                .map(|strategy| run(strategy.name))
                .collect::<Result<Vec<_>, _>>()
        });
        let values = values.unwrap_or_else(|error| panic!("{}: {error}", workload.name));
        assert!(values.iter().all(|value| *value == values[0]), "{}: {values:?}", workload.name);
    }
}

/// A run that names no strategy may take a shortcut, which must change nothing under any rules.
pub fn the_default_run_takes_the_steps_of_the_first_strategy(model: &Model) {
    let repaired = model.under(RuleSet::Repaired);
    let planted = |name| repaired.with_mutant(name).unwrap_or_else(|error| panic!("{error}"));
    let faulty = model.mutants.iter().map(|mutant| planted(mutant.name));
    let sound = [(repaired, CASES as usize), (model.under(RuleSet::Published), CASES as usize)];
    with_deep_stack(|| {
        for (subject, cases) in sound.into_iter().chain(faulty.map(|subject| (subject, 30))) {
            for (program, _) in subject.programs(SEED, None, Context::Open).take(cases) {
                default_run_agrees(model, &program);
            }
        }
    });
}

fn default_run_agrees(model: &Model, program: &Program) {
    let outcome = |strategy| {
        let mut evaluation = Evaluation::new(Fuel::steps(200));
        let value = program.run(strategy, &mut evaluation).map_err(|error| error.to_string());
        (value, evaluation.fuel.spent())
    };
    let first = model.strategies.first().map(|strategy| strategy.name);
    assert_eq!(outcome(None), outcome(first), "on:\n{}", program.print());
}

/// Programs with pieces of text dropped, repeated and swapped pass [`exercise`].
pub fn mangled_text_never_panics(model: &Model) {
    with_deep_stack(|| {
        let programs = model.under(RuleSet::Repaired).programs(SEED, Some(15), Context::Open);
        let mut rng = fastrand::Rng::with_seed(SEED);
        for (program, _) in programs.take(100) {
            let text = program.print();
            let pieces: Vec<_> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
            for _ in 0..20 {
                let mut mangled = pieces.clone();
                let [here, there] = [(); 2].map(|()| rng.u32(..pieces.len() as u32) as usize);
                match rng.u8(..4) {
                    0 => mangled.truncate(here),
                    1 => mangled[here] = "",
                    2 => mangled[here] = pieces[there],
                    _ => mangled.swap(here, there),
                }
                exercise(model, &mangled.concat());
            }
        }
    });
}

/// Does to any text what the commands do: it must not panic, an error must point into the text,
/// and a well-typed program must not violate a property. Call it on a deep stack.
pub fn exercise(model: &Model, text: &str) {
    let subject = model.under(RuleSet::Repaired);
    let placed = |error: kit::Diagnostic| {
        let spans = error.labels().iter().filter_map(|label| label.span.range());
        assert!(spans.into_iter().all(|at| text.get(at).is_some()), "{error:?} is not in:\n{text}");
        error.kind()
    };
    model.parse_type(text).err().map(placed);
    let Ok(program) = subject.parse(text).map_err(placed) else { return };
    let checked = program.check(None).and_then(|_| program.derive(None)).map_err(placed);
    for strategy in &model.strategies {
        let mut evaluation = Evaluation::new(Fuel::steps(200));
        evaluation.unchecked = checked.is_err();
        program.run(Some(strategy.name), &mut evaluation).err().map(placed);
    }
    default_run_agrees(model, &program);
    if checked.err() != Some(ErrorKind::Limit) {
        let violated = subject.replay(text, Some(200)).map(|replay| replay.violated);
        assert!(violated.as_ref().map_or(true, Vec::is_empty), "{violated:?} on:\n{text}");
    }
}
