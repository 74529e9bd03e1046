//! Searching for counterexamples.

/// A size for one case, such that the sizes of many average `mean`.
pub(crate) fn spread(rng: &mut fastrand::Rng, mean: usize) -> usize {
    rng.u32(1..(mean as u32).saturating_mul(2).max(2)) as usize
}
