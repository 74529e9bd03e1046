//! Programs that scale, on which the strategies are compared. Steps are those of the machine.

use properties::Workload;

pub(crate) const ALL: [Workload; 3] = [
    Workload { name: "two-versions", source: two_versions },
    Workload { name: "deep-sum", source: deep_sum },
    Workload { name: "sieve", source: sieve },
];

/// A loop in constant space that calls both versions of a module.
fn two_versions(steps: usize) -> String {
    format!(
        "import Step
loop 0 total = total
loop n total = if total < 0 then 0 else loop (n - 1) (unversion (old total) + unversion (new 1))
main = loop {} 0
-- file: Step/1.0.0/Step.hs
old x = x + 1
-- file: Step/2.0.0/Step.hs
new x = x * 2
",
        steps / 20 + 1
    )
}

/// A frame for each element.
fn deep_sum(steps: usize) -> String {
    format!(
        "down n = if n == 0 then [] else n : down (n - 1)
sum [] = 0
sum (x : xs) = x + sum xs
main = sum (down {})
",
        steps / 14 + 1
    )
}

/// The `n`th prime, from an endless list.
fn sieve(steps: usize) -> String {
    format!(
        "from n = n : from (n + 1)
without p (x : xs) = if x / p * p == x then without p xs else x : without p xs
sieve (p : xs) = p : sieve (without p xs)
nth n (x : xs) = if n == 0 then x else nth (n - 1) xs
main = nth {} (sieve (from 2))
",
        (steps / 8).isqrt()
    )
}
