//! How soon planted faults are found.

use std::time::Duration;

use properties::report::Kill;
use properties::{Model, Search, Tactics};

use crate::calculi::models;
use crate::common::{Outcome, figure, median, table, time};
use crate::peers::Redex;

/// The seconds after which a hunt counts as a miss.
const CAP: f64 = 10.0;

const REDEX_GENERATORS: [&str; 4] = ["ordered", "adhoc", "typed", "enum"];

/// The hunts for one fault, on one job, with seeds from 1.
fn hunts(
    model: &Model,
    fault: &str,
    seeds: u64,
    adjust: impl Fn(&mut Search),
) -> Outcome<Vec<Kill>> {
    let hunt = |seed| {
        let mut search = Search::new(seed);
        (search.cases, search.time) = (None, Some(Duration::from_secs_f64(CAP)));
        adjust(&mut search);
        Ok(search.kill(model, fault)?)
    };
    (1..=seeds).map(hunt).collect()
}

/// Redex's best generator for a bug, with its median time over three seeds, if one finds it.
fn best_of_redex(redex: &mut Redex, model: &str) -> Outcome<(Option<&'static str>, f64)> {
    let mut best = (None, CAP);
    for generator in REDEX_GENERATORS {
        // A run past the best median so far, or a third run after two such, changes nothing.
        let mut times = Vec::new();
        for seed in 1..=3 {
            let run = redex.run(model, generator, seed, best.1)?;
            times.push(if run.found { run.seconds } else { f64::INFINITY });
            if times == [f64::INFINITY; 2] {
                break;
            }
        }
        let typical = median(times);
        best = if typical < best.1 { (Some(generator), typical) } else { best };
    }
    Ok(best)
}

/// The race on Redex's own benchmark.
pub(crate) fn redex() -> Outcome<String> {
    let (model, mut redex) = (Model::of::<stlc::Lists>(), Redex::start()?);
    let (mut rows, mut sums) = (Vec::new(), [0.0; 3]);
    for mutant in &model.mutants {
        let (generator, theirs) = best_of_redex(&mut redex, &mutant.name.replace("redex", "stlc"))?;
        // The other properties would see some of the bugs sooner, but Redex does not test them.
        let soundness = ["preservation", "progress"].map(str::to_owned);
        let kills =
            hunts(&model, mutant.name, 20, |search| search.properties = soundness.to_vec())?;
        let found = median(kills.iter().map(|kill| kill.seconds));
        let shrunk = median(kills.iter().map(|kill| kill.seconds + kill.shrink_seconds));
        let sizes: Vec<_> =
            kills.iter().filter_map(|kill| Some(kill.counterexample.as_ref()?.size)).collect();
        let times = [theirs, found, shrunk];
        sums.iter_mut().zip(times).for_each(|(sum, seconds)| *sum += seconds);
        let names = [mutant.name, generator.unwrap_or("none found it")].map(str::to_owned);
        let counts = [sizes.len(), sizes.iter().copied().max().unwrap_or(0)].map(|n| n.to_string());
        rows.push([&names[..], &times.map(time), &counts].concat());
    }
    let summary = |name: &str, figures: [String; 3]| {
        [&[format!("**{name}**"), String::new()][..], &figures, &[String::new(), String::new()]]
            .concat()
    };
    rows.push(summary("sum", sums.map(time)));
    rows.push(summary("Redex ÷ this", sums.map(|sum| figure(sums[0] / sum))));
    let head = [
        "bug",
        "Redex's best generator",
        "Redex",
        "found",
        "found and shrunk",
        "seeds of 20",
        "most nodes",
    ];
    Ok(table(2, &head, &rows))
}

/// Every calculus's faults, on five seeds.
pub(crate) fn every_calculus() -> Outcome<String> {
    let row = |model: &Model| {
        let kills = model.mutants.iter().map(|m| hunts(model, m.name, 5, |s| s.shrink = false));
        let kills = kills.collect::<Outcome<Vec<_>>>()?.concat();
        let slowest =
            kills.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no faults")?;
        Ok(vec![
            format!("`{}`", model.about.id),
            format!("`{}`", slowest.name),
            time(slowest.seconds),
            time(median(kills.iter().map(|kill| kill.seconds))),
            model.mutants.len().to_string(),
            kills.iter().filter(|kill| !kill.killed).count().to_string(),
        ])
    };
    let rows = models().iter().map(row).collect::<Outcome<Vec<_>>>()?;
    Ok(table(2, &["calculus", "slowest hunt", "its time", "median", "faults", "misses"], &rows))
}

/// What each tactic is worth: how soon faults are found without it.
pub(crate) fn tactics() -> Outcome<String> {
    type Switch = fn(&mut Tactics);
    const SEEDS: u64 = 5;
    let without: [(&str, Switch); 4] = [
        ("nothing", |_| ()),
        ("slips", |tactics| tactics.slips = false),
        ("perturbation", |tactics| tactics.perturbation = false),
        ("raw terms", |tactics| tactics.raw = false),
    ];
    let (models, mut rows) = (models(), Vec::new());
    for (name, switch) in without {
        let mut kills = Vec::new();
        for model in &models {
            for mutant in &model.mutants {
                kills.extend(hunts(model, mutant.name, SEEDS, |search| {
                    (search.shrink, search.time) = (false, Some(Duration::from_secs(1)));
                    switch(&mut search.tactics);
                })?);
            }
        }
        let logarithms = kills.iter().map(|kill| (kill.cases.max(1) as f64).ln());
        rows.push(vec![
            name.to_owned(),
            figure((logarithms.sum::<f64>() / kills.len() as f64).exp()),
            time(kills.iter().map(|kill| kill.seconds).sum()),
            format!("{} of {}", kills.iter().filter(|kill| !kill.killed).count(), kills.len()),
        ]);
    }
    Ok(table(1, &["turned off", "cases to a find", "total time", "misses in 1 s"], &rows))
}
