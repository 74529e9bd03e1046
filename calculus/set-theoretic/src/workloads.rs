//! Programs that scale, for comparing the strategies.

use properties::Workload;

pub(crate) fn all() -> Vec<Workload> {
    vec![Workload { name: "map-even", source: map_even }, Workload { name: "twice", source: twice }]
}

/// `map even` at the three instances of type (1). Loops build the list and count its `true`s.
fn map_even(steps: usize) -> String {
    let length = steps / 20;
    format!(
        r"let upto = fun rec u (int -> [int] -> [int]) n => fun ([int] -> [int]) l =>
  if n is (..0) then l else u (n - 1) (n, l) in
let count = fun rec c (int -> [any] -> int) n => fun ([any] -> int) l =>
  case l is nil then n else c (if fst l is true then n + 1 else n) (snd l) in
let map = fun rec m (('a -> 'b) -> ['a] -> ['b]) f => fun (['a] -> ['b]) l =>
  case l is nil then nil else (f (fst l), m f (snd l)) in
let even = fun (int -> bool; 'a \ int -> 'a \ int) x => if x is int then x mod 2 == 0 else x in
let map_even = map[{{'a := int, 'b := bool}}, {{'a := 'a \ int, 'b := 'a \ int}},
                   {{'a := 'a | int, 'b := ('a \ int) | bool}}] even in
count 0 (map_even (upto {length} nil))"
    )
}

/// A loop that instantiates a `let`-bound function at each turn.
fn twice(steps: usize) -> String {
    let start = 2 * (steps / 10);
    format!(
        "let twice = fun (('a -> 'a) -> 'a -> 'a) f => fun ('a -> 'a) x => f (f x) in
let next = fun (int -> int) n => n - 1 in
(fun rec loop (int -> int) n => if n is (..0) then n else loop (twice[{{'a := int}}] next n)) {start}"
    )
}
