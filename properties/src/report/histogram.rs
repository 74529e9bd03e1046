//! Distributions in constant space.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

/// Numbers, counted by their length in binary: 0, 1, 2 to 3, 4 to 7, and so on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Histogram {
    sum: u64,
    buckets: Vec<u64>,
}

impl Histogram {
    /// How many numbers there are.
    pub fn count(&self) -> u64 {
        self.buckets.iter().fold(0, |count, bucket| count.saturating_add(*bucket))
    }

    /// Their mean, to two decimal places, or 0 if there are none.
    pub fn mean(&self) -> f64 {
        (100.0 * self.sum as f64 / self.count().max(1) as f64).round() / 100.0
    }

    /// The range and count of each bucket, from the first that holds anything.
    pub fn buckets(&self) -> impl Iterator<Item = (RangeInclusive<u64>, u64)> {
        let range = |bits: u32| {
            let last = u64::MAX.checked_shr(u64::BITS - bits).unwrap_or(0);
            last.div_ceil(2)..=last
        };
        (0..=u64::BITS).map(range).zip(self.buckets.iter().copied()).skip_while(|&(_, n)| n == 0)
    }

    #[inline]
    pub(crate) fn add(&mut self, number: u64) {
        let bucket = (u64::BITS - number.leading_zeros()) as usize;
        if self.buckets.len() <= bucket {
            self.buckets.resize(bucket + 1, 0);
        }
        self.buckets[bucket] += 1;
        self.sum += number;
    }

    pub(crate) fn absorb(&mut self, other: &Histogram) {
        add_each(&mut self.buckets, &other.buckets);
        self.sum = self.sum.saturating_add(other.sum);
    }
}

/// Adds each count to the one at its index.
pub(super) fn add_each(sums: &mut Vec<u64>, counts: &[u64]) {
    sums.resize(sums.len().max(counts.len()), 0);
    sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum = sum.saturating_add(*count));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_lands_in_the_bucket_that_names_it() {
        let mut histogram = Histogram::default();
        [1, 4, 7, 8].into_iter().for_each(|number| histogram.add(number));
        let buckets: Vec<_> = histogram.buckets().collect();
        assert_eq!(buckets, [(1..=1, 1), (2..=3, 0), (4..=7, 2), (8..=15, 1)]);
        assert_eq!(histogram.mean(), 5.0);
    }
}
