//! Programs that scale, on which the strategies are compared.

use kit::print::joined;
use properties::Workload;

use crate::print::boolean;

pub(crate) const ALL: [Workload; 3] = [
    Workload { name: "reverse", source: reverse },
    Workload { name: "insertion-sort", source: insertion_sort },
    Workload { name: "append", source: append },
];

/// `[tt, ff, tt, …]`
fn alternating(length: usize) -> String {
    format!("[{}]", joined((0..length).map(|place| boolean(place % 2 == 0)), ", "))
}

/// Four steps a cell, in constant stack.
fn reverse(steps: usize) -> String {
    format!(
        "def onto(x : List Bool, acc : List Bool) : List Bool =
  match x with nil => acc | cons(h, t, d) => onto(t, cons(h, acc, d))
run onto({}, [])",
        alternating(steps / 4)
    )
}

/// Four steps a cell, with a frame for each.
fn append(steps: usize) -> String {
    format!(
        "def append(x : List Bool, y : List Bool) : List Bool =
  match x with nil => y | cons(h, t, d) => cons(h, append(t, y), d)
run append({}, [tt])",
        alternating(steps / 4)
    )
}

/// Each `tt` passes every later `ff`, at nine steps a time: `9n²/8` steps for `n` cells.
fn insertion_sort(steps: usize) -> String {
    format!(
        "def leq(a : Bool, b : Bool) : Bool = if a then b else tt
def insert(a : Bool, x : List Bool, e : Diamond) : List Bool =
  match x with
    nil => cons(a, nil, e)
  | cons(h, t, d) =>
      if leq(a, h) then cons(a, cons(h, t, d), e) else cons(h, insert(a, t, e), d)
def sort(x : List Bool) : List Bool =
  match x with nil => nil | cons(h, t, d) => insert(h, sort(t), d)
run sort({})",
        alternating((steps / 9 * 8).isqrt())
    )
}
