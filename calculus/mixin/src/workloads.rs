//! Programs of any length of evaluation, on which to compare the strategies.

use std::fmt::Write;

use properties::Workload;

pub(crate) const ALL: [Workload; 3] = [
    Workload { name: "chain", source: chain },
    Workload { name: "overrides", source: overrides },
    Workload { name: "even-odd", source: even_odd },
];

/// The closed sum of a chain of mixins with ten definitions each, one in 21 steps. Each adds to the
/// export of the next, and is written backwards, so `close` reverses the whole.
fn chain(steps: usize) -> String {
    let links = (steps / 21).max(1);
    let mut text = "(close (".to_owned();
    for link in 0..links {
        _ = write!(
            text,
            "mixin {{ import X{} as a0 : Int; export X{link} as a10 : Int = add(a9, 1);",
            link + 1
        );
        for n in (1..10).rev() {
            _ = write!(text, " local a{n} : Int = add(a{}, 1);", n - 1);
        }
        text += " }\n+ ";
    }
    text + &format!("mixin {{ export X{links} as a : Int = 0; }})).X0\n")
}

/// A function that overrides a mixin's export again and again, each time in terms of the old one.
fn overrides(steps: usize) -> String {
    let counter = "mixin { export N : Int; }";
    format!(
        "let rec wrap : Int -> {counter} -> {counter} = fun (n : Int) => fun (m : {counter}) =>
  ifz n then m else wrap (sub(n, 1))
    ((m rename (N -> Old) + mixin {{ import Old as old : Int; export N as n : Int = add(old, 1); }})
     hide (Old))
in (close (wrap {} mixin {{ export N as n : Int = 0; }})).N\n",
        steps / 19
    )
}

/// Two functions that call each other across a sum.
fn even_odd(steps: usize) -> String {
    let half = |own: &str, other: &str, at_zero: u8| {
        format!(
            "mixin {{ import {other} as other : Int -> Int; export {own} as own : Int -> Int =
  fun (n : Int) => ifz n then {at_zero} else other (sub(n, 1)); }}"
        )
    };
    format!(
        "(close ({}\n+ {})).Even {}\n",
        half("Even", "Odd", 1),
        half("Odd", "Even", 0),
        steps / 7
    )
}
