//! Searching until the first failure: the hunts for planted faults and for errata.

use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use kit::Diagnostic;

use super::batch::{Batch, cases_before, quota};
use super::shrink::{Shrinker, Wanted};
use super::{Search, Target, lock};
use crate::property::Domain;
use crate::report::{Counterexample, Kill, Origin, Refutation};
use crate::{Erratum, Model, RuleSet, Stop, Trial};

struct Catch {
    found: Option<(&'static str, Counterexample)>,
    cases: u64,
    seconds: f64,
    shrink_seconds: f64,
}

/// What the threads of a hunt have found.
#[derive(Default)]
struct Bag<'a> {
    /// The earliest failure, with its batch's turn in the order of all batches.
    first: Option<(usize, Target<'a>, Origin)>,
    cases: u64,
    /// The turns that may yet prove to be later than the first failure, and their cases.
    recent: Vec<(usize, u64)>,
}

impl Search {
    /// Plants the fault `name` in the repaired rules, and searches until some property fails.
    ///
    /// An input that fails without the fault too does not count.
    pub fn kill(&self, model: &Model, name: &str) -> Result<Kill, Diagnostic> {
        let sound = model.under(RuleSet::Repaired);
        let targets = self.targets(sound.with_mutant(name)?);
        let targets = targets.filter(|target| target.test.domain != Domain::Law).collect();
        let catch = self.hunt(targets, &|target, _, input| {
            let without = Target { subject: sound, ..target };
            let verdict = without.judge(input, &mut Trial::brief(target.test.fuel));
            !matches!(verdict, Err(Stop::Violated(_)))
        });
        let (property, counterexample) = catch.found.unzip();
        let fault = model.mutants.iter().find(|mutant| mutant.name == name);
        Ok(Kill {
            calculus: model.about.id.to_owned(),
            name: name.to_owned(),
            fault: fault.map_or("", |fault| fault.about).to_owned(),
            killed: counterexample.is_some(),
            seconds: catch.seconds,
            shrink_seconds: catch.shrink_seconds,
            cases: catch.cases,
            property: property.map(str::to_owned),
            counterexample,
        })
    }

    /// Searches afresh, under the published rules, for the failure that `erratum` describes.
    pub fn refute(&self, model: &Model, erratum: &Erratum) -> Result<Refutation, Diagnostic> {
        let target = self.target(model.under(RuleSet::Published), model.test(erratum.property)?);
        let catch =
            self.hunt(vec![target], &|_, violation, _| violation.kind.contains(erratum.kind));
        Ok(Refutation {
            calculus: model.about.id.to_owned(),
            claim: erratum.claim.to_owned(),
            property: erratum.property.to_owned(),
            found: catch.found.is_some(),
            seconds: catch.seconds,
            cases: catch.cases,
            counterexample: catch.found.map(|(_, counterexample)| counterexample),
            flaw: erratum.flaw.to_owned(),
            repair: erratum.repair.to_owned(),
        })
    }

    /// The batches of an ordinary search, in a fixed order that gives each target its share of the
    /// cases.
    fn turns<'a>(&self, targets: Vec<Target<'a>>) -> impl Iterator<Item = (Target<'a>, u64)> {
        let mut next = Vec::from_iter(targets.into_iter().map(|target| (target, 0)));
        std::iter::from_fn(move || {
            let open = next.iter_mut().filter(|(_, number)| quota(*number, self.cases) > 0);
            let (target, number) = open.min_by_key(|(target, number)| {
                cases_before(number + 1) / u64::from(target.test.share())
            })?;
            *number += 1;
            Some((*target, *number - 1))
        })
    }

    fn hunt(&self, targets: Vec<Target>, quarry: Wanted) -> Catch {
        let (started, over) = (Instant::now(), self.alarm());
        let (turns, bag) =
            (Mutex::new(self.turns(targets.clone()).enumerate()), Mutex::new(Bag::default()));
        // Earlier turns run to their end, so the catch does not depend on the number of threads.
        let earliest = AtomicUsize::new(usize::MAX);
        let due = |turn: usize| turn < earliest.load(Relaxed) && !over();
        let next = || lock(&turns).next().filter(|&(turn, _)| due(turn));
        self.on_every_job(|| {
            while let Some((turn, (target, number))) = next() {
                let mut batch = Batch::new(target, number, quota(number, self.cases));
                let mut cases = 0;
                let failure = batch.by_ref().take_while(|_| due(turn)).find(|attempt| {
                    cases += u64::from(attempt.is_case());
                    matches!((&attempt.verdict, &attempt.input),
                        (Err(Stop::Violated(how)), Some(input)) if quarry(target, how, &**input))
                });
                self.monitor.count(cases, 0);
                let mut bag = lock(&bag);
                if let Some(attempt) = failure.filter(|_| earliest.fetch_min(turn, Relaxed) > turn)
                {
                    let origin =
                        Origin { size: attempt.nodes, batch: number, attempt: attempt.number };
                    bag.first = Some((turn, target, origin));
                }
                bag.count(turn, cases);
            }
        });
        let (bag, searched) = (std::mem::take(&mut *lock(&bag)), started.elapsed());
        let found = bag.first.map(|(_, target, origin)| {
            let is_rival = |other: &&Target| {
                other.test.is_soundness() && other.test.claim.name != target.test.claim.name
            };
            let rivals: Vec<_> = targets.iter().filter(is_rival).copied().collect();
            kit::with_deep_stack(|| {
                Shrinker::new(target, quarry, self.shrink).counterexample(origin, &rivals)
            })
        });
        let shrink_seconds = (started.elapsed() - searched).as_secs_f64();
        Catch {
            found,
            cases: bag.cases_to_first(),
            seconds: searched.as_secs_f64(),
            shrink_seconds,
        }
    }
}

impl Bag<'_> {
    /// How far one thread may run ahead of another before the count of cases is only approximate.
    const WINDOW: usize = 1 << 14;

    fn count(&mut self, turn: usize, cases: u64) {
        self.cases += cases;
        if self.recent.len() == 2 * Bag::WINDOW {
            self.recent.drain(..Bag::WINDOW);
        }
        self.recent.push((turn, cases));
    }

    fn cases_to_first(&self) -> u64 {
        let later = |turn: usize| self.first.is_some_and(|(first, ..)| turn > first);
        self.cases
            - self.recent.iter().filter(|(turn, _)| later(*turn)).map(|(_, n)| n).sum::<u64>()
    }
}
