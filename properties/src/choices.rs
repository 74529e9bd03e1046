//! The one interface through which generators decide anything.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::tape::{Playback, Tape};

/// The source of a generator's decisions: random, replayed from a shrunk record, or counted through
/// exhaustively. A generator must be a function of these alone.
///
/// Put the simplest option first: shrinking lowers choices, and takes the first option when its
/// record runs out, so a generator must end if it always gets that.
#[derive(Debug)]
pub struct Choices {
    size: usize,
    slips: bool,
    driver: Driver,
    tape: Tape,
}

#[derive(Debug)]
#[repr(u8)]
enum Driver {
    Random(Rng),
    /// Where the tape has nothing, the choice is the first.
    Replay(Playback),
    Odometer(Vec<Digit>, usize),
}

/// A choice made in an enumeration, and the option to take there next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Digit {
    value: usize,
    next: Option<usize>,
}

impl Choices {
    /// Random choices, for an input of about `size` nodes.
    pub fn random(seed: u64, size: usize) -> Choices {
        let driver = Driver::Random(Rng::with_seed(seed));
        Choices { size, slips: false, driver, tape: Tape::default() }
    }

    /// Everything that `build` can make, each series of choices once.
    pub fn exhaust<T>(mut build: impl FnMut(&mut Choices) -> Option<T>) -> impl Iterator<Item = T> {
        let (mut choices, mut more) = (Choices::odometer(Vec::new()), true);
        let series = std::iter::from_fn(move || {
            let built = more.then(|| build(&mut choices))?;
            more = choices.turn(0, usize::MAX);
            Some(built)
        });
        series.flatten()
    }

    /// About how many nodes the whole input should have. At least 1.
    pub fn size(&self) -> usize {
        self.size
    }

    /// A number below `bound`, or 0 if there is none.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        if bound <= 1 {
            return 0;
        }
        let choice = match &mut self.driver {
            Driver::Random(rng) => rng.u32(..bound as u32) as usize,
            driver => driver.decide(bound, |_| 1, bound as u64),
        };
        self.tape.record(choice);
        choice
    }

    /// A number in the range, or its start if it is empty.
    #[inline(always)]
    pub fn between(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below((range.end() + 1).saturating_sub(*range.start()))
    }

    /// True or false.
    #[inline]
    pub fn flip(&mut self) -> bool {
        self.below(2) == 1
    }

    /// True about `times` in every `out_of`.
    #[inline]
    pub fn chance(&mut self, times: u32, out_of: u32) -> bool {
        let (no, yes) = (u64::from(out_of.saturating_sub(times)), u64::from(times));
        if no + yes == 0 {
            return false;
        }
        let choice = match &mut self.driver {
            Driver::Random(rng) => usize::from(rng.u64(..no + yes) >= no),
            driver => driver.decide(2, move |option| [no, yes][option], no + yes),
        };
        self.tape.record(choice);
        choice == 1
    }

    /// One of the items, if there are any.
    #[inline]
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    /// One of the items, if there are any, without collecting them.
    #[inline]
    pub fn pick_from<I: Iterator + Clone>(&mut self, mut items: I) -> Option<I::Item> {
        let index = self.below(items.clone().count());
        items.nth(index)
    }

    /// One of the items, if there are any, to be changed.
    pub fn pick_mut<'a, T>(&mut self, items: &'a mut [T]) -> Option<&'a mut T> {
        items.get_mut(self.below(items.len()))
    }

    /// Shuffles the items. The first choices leave them as they are.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 0..items.len() {
            items.swap(index, self.between(index..=items.len() - 1));
        }
    }

    /// One of the options, by weight. An option of weight 0 is never taken.
    #[inline]
    pub fn weighted<T: Copy>(&mut self, options: &[(u32, T)]) -> Option<T> {
        let weight = move |option: usize| u64::from(options[option].0);
        let total = Some((0..options.len()).map(weight).sum()).filter(|&total| total > 0)?;
        let choice = match &mut self.driver {
            Driver::Random(rng) => sample(rng, options.len(), weight, total),
            driver => driver.decide(options.len(), weight, total),
        };
        self.tape.record(choice);
        Some(options[choice].1)
    }

    /// Two numbers that add up to `total`, each at least 1 if `total` allows.
    #[inline(always)]
    pub fn split(&mut self, total: usize) -> (usize, usize) {
        let left = self.between(1..=total.saturating_sub(1)).min(total);
        (left, total - left)
    }

    /// Whether to break the rules here, on purpose: to aim a subterm at the wrong type, use a label
    /// that is not there, or forget a side condition.
    ///
    /// This is true about once in a near miss, and never otherwise. Ask wherever the generator
    /// obeys a premise, and a checker that forgets the premise will be shown a term that needs it.
    #[inline]
    pub fn slip(&mut self) -> bool {
        self.slips && self.chance(2, self.size as u32 + 6)
    }

    /// Marks the choices of one subterm, so that shrinking can drop or move them together.
    #[inline(always)]
    pub fn part<T>(&mut self, build: impl FnOnce(&mut Choices) -> T) -> T {
        self.tape.open();
        if let Driver::Replay(playback) = &mut self.driver {
            playback.open();
        }
        let built = build(self);
        if let Driver::Replay(playback) = &mut self.driver {
            playback.close();
        }
        self.tape.close();
        built
    }

    /// Starts on another random input, keeping the tape's allocation.
    pub(crate) fn restart(&mut self, rng: Rng, size: usize, slips: bool) {
        (self.driver, self.size, self.slips) = (Driver::Random(rng), size, slips);
        self.tape.clear();
    }

    pub(crate) fn replay(tape: Tape, size: usize, slips: bool) -> Choices {
        let record = Tape::with_capacity(tape.len());
        let driver = Driver::Replay(Playback::new(tape));
        Choices { size, slips, driver, tape: record }
    }

    pub(crate) fn slips(&self) -> bool {
        self.slips
    }

    pub(crate) fn tape(&self) -> &Tape {
        &self.tape
    }

    /// The first series of choices that starts with `prefix`.
    pub(crate) fn odometer(prefix: Vec<Digit>) -> Choices {
        Choices {
            size: 1,
            slips: false,
            driver: Driver::Odometer(prefix, 0),
            tape: Tape::default(),
        }
    }

    /// The choices of the present series.
    pub(crate) fn digits(&self) -> &[Digit] {
        if let Driver::Odometer(digits, _) = &self.driver { digits } else { &[] }
    }

    /// Moves to the next series that keeps the first `fixed` choices and differs within the first
    /// `depth`, if there is one.
    pub(crate) fn turn(&mut self, fixed: usize, depth: usize) -> bool {
        let Driver::Odometer(digits, read) = &mut self.driver else { return false };
        self.tape.clear();
        digits.truncate(depth);
        *read = 0;
        while digits.len() > fixed {
            if let Some(value) = digits.pop().and_then(|digit| digit.next) {
                digits.push(Digit { value, next: None });
                return true;
            }
        }
        false
    }
}

impl Driver {
    /// One of `count` options, whose weights add up to a positive `total`.
    #[cold]
    fn decide(&mut self, count: usize, weight: impl Fn(usize) -> u64, total: u64) -> usize {
        let first_from = |start: usize| (start..count).find(|&option| weight(option) > 0);
        let first = || first_from(0).expect("some weight is positive");
        match self {
            Driver::Random(rng) => sample(rng, count, weight, total),
            Driver::Replay(playback) => playback
                .next()
                .filter(|&option| option < count && weight(option) > 0)
                .unwrap_or_else(first),
            Driver::Odometer(digits, read) => {
                if *read == digits.len() {
                    digits.push(Digit { value: first(), next: None });
                }
                let digit = &mut digits[*read];
                digit.next = first_from(digit.value + 1);
                *read += 1;
                digit.value
            }
        }
    }
}

/// Counts the options that end at or before a random point. A search that stopped at the point
/// would take a branch that no processor can predict.
#[inline]
fn sample(rng: &mut Rng, count: usize, weight: impl Fn(usize) -> u64, total: u64) -> usize {
    let (point, mut end) = (rng.u64(..total), 0);
    let ends = (0..count - 1).map(|option| {
        end += weight(option);
        end
    });
    ends.filter(|&end| end <= point).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exhausting_takes_every_open_option_once() {
        let build = |choices: &mut Choices| {
            let letter = choices.weighted(&[(0, 'a'), (5, 'b'), (0, 'c'), (1, 'd')])?;
            Some((letter, if letter == 'b' { choices.between(1..=3) } else { 0 }))
        };
        let all: Vec<_> = Choices::exhaust(build).collect();
        assert_eq!(all, [('b', 1), ('b', 2), ('b', 3), ('d', 0)]);
    }

    #[test]
    fn emptying_one_part_leaves_the_next_alone() {
        let list = |c: &mut Choices| Vec::from_iter((0..c.below(9)).map(|_| c.below(100)));
        let build = |choices: &mut Choices| (choices.part(list), choices.part(list));
        let mut random = Choices::random(3, 1);
        let (first, second) = build(&mut random);
        assert!(!first.is_empty() && !second.is_empty());
        let emptied = random.tape().spliced(random.tape().parts()[0].clone(), 0..0);
        assert_eq!(build(&mut Choices::replay(emptied, 1, false)), (vec![], second));
    }
}
