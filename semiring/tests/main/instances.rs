//! The instances against the laws, and the laws against broken instances.

use std::collections::BTreeSet;
use std::fmt::Debug;

use quickcheck::{Arbitrary, Gen};
use semiring::laws::{self, Law, Outcome};
use semiring::{JoinSemiring, Label, Natural, Relation, Semiring, Version};

fn labels(count: usize) -> Vec<Label> {
    (1..=count).map(|i| Label::new(&format!("l{i}"))).collect()
}

fn holds_exhaustively<S: Debug>(laws: Vec<Law<S>>, grades: &[S]) {
    for law in laws {
        let found = law.counterexample(grades);
        assert!(found.is_none(), "{} fails at {found:?}", law.statement);
    }
}

/// Every other triple is made a chain, since random grades seldom meet a premise `p ⊑ q`.
fn holds_at_random<S: Semiring + Debug>(laws: Vec<Law<S>>, draw: impl Fn(&mut Gen) -> S) {
    for law in laws {
        let mut source = Gen::from_size_and_seed(12, 1);
        let mut cases = 0;
        for round in 0..1000 {
            let [p, mut q, mut r] = [(); 3].map(|()| draw(&mut source));
            if round % 2 == 0 {
                q = q.plus(&p);
                r = r.plus(&q);
            }
            let outcome = law.check(&p, &q, &r);
            assert_ne!(outcome, Outcome::Fails, "{} at {p:?}, {q:?}, {r:?}", law.statement);
            cases += usize::from(outcome == Outcome::Holds);
        }
        assert!(cases > 200, "{} met its premise only {cases} times", law.name);
    }
}

fn any_version(source: &mut Gen) -> Version {
    let numbers = Option::<Vec<u8>>::arbitrary(source);
    let label = |n: u8| Label::new(&format!("release_{}", n % 24));
    numbers.map_or(Version::BOTTOM, |numbers| numbers.into_iter().map(label).collect())
}

#[test]
fn versions_satisfy_every_law_up_to_four_labels() {
    for count in 0..=4 {
        let grades = Version::all_over(&labels(count));
        assert_eq!(grades.iter().collect::<BTreeSet<_>>().len(), (1 << count) + 1);
        holds_exhaustively(laws::all(), &grades);
    }
}

#[test]
fn random_versions_satisfy_every_law() {
    holds_at_random(laws::all(), any_version);
}

#[test]
fn versions_follow_the_definition() {
    let as_set = |r: &Version| (!r.is_bottom()).then(|| BTreeSet::from_iter(r.labels().to_vec()));
    let mut source = Gen::from_size_and_seed(12, 2);
    for _ in 0..1000 {
        let (p, q) = (any_version(&mut source), any_version(&mut source));
        let both = as_set(&p).zip(as_set(&q));
        let union = both.as_ref().map(|(p, q)| p | q);
        assert_eq!(as_set(&p.times(&q)), union);
        assert_eq!(as_set(&p.plus(&q)), union.or(as_set(&p)).or(as_set(&q)));
        assert_eq!(as_set(&p.meet(&q)), both.as_ref().map(|(p, q)| p & q));
        assert_eq!(p.leq(&q), p.is_bottom() || both.is_some_and(|(p, q)| p.is_subset(&q)));
    }
}

#[test]
fn the_number_of_labels_has_no_cap() {
    let all = Version::sum(labels(1000).into_iter().map(Version::single));
    assert_eq!(all.labels().len(), 1000);
    assert!(all.contains(Label::new("l1000")) && !all.contains(Label::new("l1001")));
}

#[test]
fn naturals_are_an_ordered_semiring_even_where_they_saturate() {
    let edges = [0, 1, 2, 3, 1 << 32, u64::MAX - 1, u64::MAX].map(Natural);
    holds_exhaustively(laws::ordered(), &edges);
    holds_at_random(laws::ordered(), |source| Natural(u32::arbitrary(source).into()));
}

#[test]
fn relations_satisfy_every_law_without_commuting() {
    let relation = |bits: u8| Relation::<2>::from_fn(|from, to| bits >> (2 * from + to) & 1 == 1);
    let all: Vec<_> = (0..16).map(relation).collect();
    assert_ne!(all[2].times(&all[4]), all[4].times(&all[2]));
    holds_exhaustively(laws::all(), &all);
    holds_at_random(laws::all(), |source| Relation::<3>::from_fn(|_, _| bool::arbitrary(source)));
}

/// The version semiring with one mistake in it.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Broken<const MISTAKE: u8>(Version);

const EMPTY_IS_ZERO: u8 = 0;
const TIMES_INTERSECTS: u8 = 1;
const PLUS_KEEPS_LEFT: u8 = 2;
const ORDER_BY_SIZE: u8 = 3;

impl<const MISTAKE: u8> Semiring for Broken<MISTAKE> {
    fn zero() -> Self {
        Self(if MISTAKE == EMPTY_IS_ZERO { Version::EMPTY } else { Version::BOTTOM })
    }

    fn one() -> Self {
        Self(Version::EMPTY)
    }

    fn plus(&self, Self(other): &Self) -> Self {
        let keep = MISTAKE == PLUS_KEEPS_LEFT && !self.0.is_bottom();
        Self(if keep { self.0.clone() } else { self.0.plus(other) })
    }

    fn times(&self, Self(other): &Self) -> Self {
        Self(if MISTAKE == TIMES_INTERSECTS { self.0.meet(other) } else { self.0.times(other) })
    }

    fn leq(&self, Self(other): &Self) -> bool {
        self.0.leq(other)
            || MISTAKE == ORDER_BY_SIZE && self.0.labels().len() == other.labels().len()
    }
}

impl<const MISTAKE: u8> JoinSemiring for Broken<MISTAKE> {}

fn breaks<const MISTAKE: u8>(name: &str) -> bool {
    let grades: Vec<_> = Version::all_over(&labels(2)).into_iter().map(Broken::<MISTAKE>).collect();
    laws::all().iter().any(|law| law.name == name && law.counterexample(&grades).is_some())
}

#[test]
fn broken_instances_fail_the_laws_they_break() {
    assert!(breaks::<EMPTY_IS_ZERO>("zero-absorbs") && breaks::<EMPTY_IS_ZERO>("zero-least"));
    assert!(breaks::<TIMES_INTERSECTS>("times-identity"));
    assert!(breaks::<PLUS_KEEPS_LEFT>("plus-commutative"));
    assert!(breaks::<ORDER_BY_SIZE>("order-antisymmetric"));
    assert!(breaks::<ORDER_BY_SIZE>("plus-least"));
    assert!(!breaks::<PLUS_KEEPS_LEFT>("plus-associative"));
}
