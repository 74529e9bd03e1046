//! Programs that scale, for comparing the strategies.

use properties::Workload;

/// `[1, …, n]`, built by a loop so that no term is deep.
const UPTO: &str = "\
let upto = fun rec u (int -> [int] -> [int]) n => fun ([int] -> [int]) l =>
  if n is (..0) then l else u (n - 1) (n, l) in";

/// Counts the `true`s of a list.
const COUNT: &str = "\
let count = fun rec c (int -> [any] -> int) n => fun ([any] -> int) l =>
  case l is nil then n else c (if fst l is true then n + 1 else n) (snd l) in";

const MAP_BODY: &str = "l => case l is nil then nil else (f (fst l), m f (snd l))";

const EVEN_BODY: &str = "x => if x is int then x mod 2 == 0 else x";

/// The steps that the literal semantics takes for each element of the list.
const STEPS_PER_ELEMENT: usize = 20;

pub(crate) fn all() -> Vec<Workload> {
    vec![
        Workload { name: "map-even", source: map_even },
        Workload { name: "map-even-monomorphic", source: map_even_monomorphic },
        Workload { name: "twice", source: twice },
        Workload { name: "twice-monomorphic", source: twice_monomorphic },
    ]
}

/// `map even` at the three instances of type (1).
fn map_even(steps: usize) -> String {
    format!(
        "{UPTO}\n{COUNT}
let map = fun rec m (('a -> 'b) -> ['a] -> ['b]) f => fun (['a] -> ['b]) {MAP_BODY} in
let even = fun (int -> bool; 'a \\ int -> 'a \\ int) {EVEN_BODY} in
let map_even = map[{{'a := int, 'b := bool}}, {{'a := 'a \\ int, 'b := 'a \\ int}},
                   {{'a := 'a | int, 'b := ('a \\ int) | bool}}] even in
count 0 (map_even (upto {} nil))",
        steps / STEPS_PER_ELEMENT
    )
}

/// The same syntax tree with closed types, which is the paper's "similar expression".
fn map_even_monomorphic(steps: usize) -> String {
    format!(
        "{UPTO}\n{COUNT}
let map = fun rec m ((int -> bool) -> [int] -> [bool]) f => fun ([int] -> [bool]) {MAP_BODY} in
let even = fun (int -> bool; nil -> nil) {EVEN_BODY} in
let map_even = map even in
count 0 (map_even (upto {} nil))",
        steps / STEPS_PER_ELEMENT
    )
}

/// A loop that instantiates a `let`-bound function at each turn.
fn twice(steps: usize) -> String {
    twice_at("'a", "[{'a := int}]", steps / 10)
}

fn twice_monomorphic(steps: usize) -> String {
    twice_at("int", "", steps / 10)
}

fn twice_at(a: &str, instance: &str, turns: usize) -> String {
    format!(
        "let twice = fun (({a} -> {a}) -> {a} -> {a}) f => fun ({a} -> {a}) x => f (f x) in
let next = fun (int -> int) n => n - 1 in
(fun rec loop (int -> int) n => if n is (..0) then n else loop (twice{instance} next n)) {}",
        2 * turns
    )
}
