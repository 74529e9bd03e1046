//! The tests of the public interface.

mod examples;
mod families;
mod history;
mod laws;
mod limits;
mod model;
mod oracles;
mod text;

use set_types::Type;

#[track_caller]
fn ty(text: &str) -> Type {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
fn below(s: &Type, t: &Type) -> bool {
    s.is_subtype(t).unwrap()
}

#[track_caller]
fn assert_equivalent(s: &Type, t: &Type) {
    assert!(s.is_equivalent(t) == Ok(true), "{s:?} is not found to be {t:?}");
}

/// A generator for each of `count` cases. `SET_TYPES_SCALE=100` makes a hundred times as many.
fn cases(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let scale = std::env::var("SET_TYPES_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(fastrand::Rng::with_seed)
}
