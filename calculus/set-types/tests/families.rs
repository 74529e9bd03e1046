//! Families of queries that take exponential time in simple implementations. The benchmark times
//! the same ones.

use itertools::Itertools;

pub(crate) struct Family {
    pub(crate) name: &'static str,
    /// A size that is met in practice, and at which such an implementation is already slow.
    pub(crate) size: usize,
    pub(crate) holds: bool,
    pub(crate) query: fn(usize) -> String,
}

const fn family(
    name: &'static str,
    size: usize,
    holds: bool,
    query: fn(usize) -> String,
) -> Family {
    Family { name, size, holds, query }
}

pub(crate) const FAMILIES: &[Family] = &[
    family("overloads, covering", 16, true, |n| curried(n, n)),
    family("overloads, one short", 16, false, |n| curried(n, n + 1)),
    family("overloads, overlapping", 16, true, |n| {
        let arrows = each(n, " & ", |i| format!("(({i}..{}) -> {i} | ok)", i + n / 2));
        format!("{arrows} <= (1..{n}) -> (1..{n}) | ok")
    }),
    family("overloads, on pairs", 16, true, |n| {
        let arrows = each(n, " & ", |i| format!("(({i}, [int]) -> 'r{i})"));
        format!("{arrows} <= ((1..{n}), [0]) -> {}", each(n, " | ", |i| format!("'r{i}")))
    }),
    family("overloads, on variables", 16, true, |n| {
        let arrows = each(n, " & ", |i| format!("('a{i} -> 'b{i})"));
        let union = |stem| each(n, " | ", |i| format!("'{stem}{i}"));
        format!("{arrows} <= {} -> {}", union("a"), union("b"))
    }),
    family("overloads, on functions", 16, true, |n| {
        let arrows = each(n, " & ", |i| format!("(({i} -> {i}) -> {i})"));
        format!("{arrows} <= {} -> (1..{n})", each(n, " | ", |i| format!("({i} -> {i})")))
    }),
    family("overloads, each a union", 16, true, |n| {
        let arrows = each(n, " & ", |i| format!("(({i} -> on) | ({i} -> off))"));
        format!("{arrows} <= (1..{n}) -> on | off")
    }),
    family("overloads, on overlapping tuples", 7, true, |n| {
        let row = |at, state| right_nested(&cells(n, |i| if i == at { state } else { "any" }));
        let flip = |at, from, to| format!("({} -> {})", row(at - 1, from), row(at - 1, to));
        let arrows = each(n, " & ", |at| flip(at, "on", "off") + " & " + &flip(at, "off", "on"));
        let switches = right_nested(&cells(n, |_| "on | off"));
        format!("{arrows} <= {switches} -> {switches}")
    }),
    family("tuples, one missing", 7, false, |n| windows(n, false, right_nested)),
    family("tuples, covering", 7, true, |n| windows(n, true, right_nested)),
    family("tuples, nested leftwards", 7, false, |n| windows(n, false, left_nested)),
    family("tuples, by position", 7, true, |n| {
        let row =
            |at, marked, other| right_nested(&cells(n, |i| if i == at { marked } else { other }));
        let rows = each(n, " | ", |at| row(at - 1, "on", "any"));
        format!("{} <= {rows} | {}", row(0, "on | off", "on | off"), row(0, "off", "off"))
    }),
    family("tuples, mirrored", 7, false, |n| {
        let rows = (0..n / 2).cartesian_product(STATES);
        switches(n, rows.map(|(at, state)| vec![(at, state), (n - 1 - at, state)]))
    }),
    family("tuples, random with a gap", 7, false, |n| {
        let spares_the_gap = |row: &Row| row.iter().any(|&(at, state)| state != STATES[at % 2]);
        switches(n, random_rows(n).filter(spares_the_gap).take(4 * n))
    }),
    family("tuples, random and covering", 7, true, |n| switches(n, random_rows(n).take(10 * n))),
    family("pairs, staircase", 16, true, |n| {
        let steps = each(n, " | ", |i| format!("((..{i}), (..{}))", n + 1 - i));
        format!("{} <= {steps}", each(n, " | ", |i| format!("({i}, (0..{}))", n + 1 - i)))
    }),
    family("pairs, intersected unions", 16, true, |n| {
        let unions = each(n, " & ", |i| format!("((~{i}, any) | (any, ~{i}))"));
        format!("{unions} <= ~(1, 1) & ~({n}, {n})")
    }),
    family("lists, nested", 4, true, |n| {
        let by_parity =
            |inner| format!("(X where X = nil | (E, nil) | (E, (E, X)) and E = {inner})");
        format!("{} <= {}", nest(n, "int", |t| format!("[{t}]")), nest(n, "int", by_parity))
    }),
    family("lists, nested unions", 4, false, |n| {
        let list = |leaf| nest(n, leaf, |t| format!("[{t} | a]"));
        format!("{} <= {} | {}", list("1 | 2"), list("1"), list("2"))
    }),
    family("lists, long periods", 3, true, |n| {
        let cycle = |length| nest(length, "X", |t| format!("(a, {t})"));
        let list = |length| format!("(X where X = nil | {})", cycle(length));
        format!("{} & {} <= {}", list(n), list(n + 1), list(n * (n + 1)))
    }),
    family("lists, many kinds", 8, false, |n| {
        format!("[(1..{n})] <= {}", each(n, " | ", |i| format!("[int \\ {i}]")))
    }),
    family("lists, every depth", 4, false, |n| {
        let depths = each(n, " | ", |depth| nest(depth, "int", |t| format!("[{t}]")));
        format!("[X] where X = int | [X] <= {depths}")
    }),
    family("trees, mutually recursive", 6, true, |n| {
        format!("{} <= {}", grammar(n, "1"), grammar(n, "int"))
    }),
    family("variables, normal forms", 16, true, |n| {
        let union = |extra| each(n, " | ", |i| format!("'a{i} & 'b{i} & {extra}"));
        format!("{} <= {}", union("'c"), union("any"))
    }),
];

fn each(n: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (1..=n).map(item).join(separator)
}

fn nest(n: usize, core: &str, wrap: impl Fn(String) -> String) -> String {
    (0..n).fold(core.to_owned(), |inner, _| wrap(inner))
}

fn curried(overloads: usize, arguments: usize) -> String {
    let arrows = each(overloads, " & ", |i| format!("({i} -> bool -> {i})"));
    format!("{arrows} <= (1..{arguments}) -> bool -> int")
}

/// Trees of `n` sorts, each with two productions that the shape of a tree does not tell apart.
fn grammar(n: usize, leaf: &str) -> String {
    let equations = each(n, " and ", |i| {
        let [a, b, c, d] = [i, 3 * i + 1, 5 * i + 2, i * i].map(|sort| 1 + sort % n);
        format!("X{i} = {} | (X{a}, X{b}) | (X{c}, X{d})", if i % 2 == 0 { leaf } else { "nil" })
    });
    format!("X1 where {equations}")
}

fn cells(n: usize, cell: impl Fn(usize) -> &'static str) -> Vec<&'static str> {
    (0..n).map(cell).collect()
}

fn right_nested(cells: &[&str]) -> String {
    cells.iter().rfold("nil".to_owned(), |rest, cell| format!("({cell}, {rest})"))
}

fn left_nested(cells: &[&str]) -> String {
    cells.iter().fold("nil".to_owned(), |rest, cell| format!("({rest}, {cell})"))
}

const STATES: [&str; 2] = ["on", "off"];

/// The tuples in which these switches have these states.
type Row = Vec<(usize, &'static str)>;

/// Is each tuple of `n` switches in one of the rows?
fn switches(n: usize, rows: impl Iterator<Item = Row>) -> String {
    let mut rows = rows.map(|fixed| {
        right_nested(&cells(n, |i| fixed.iter().find(|cell| cell.0 == i).map_or("any", |c| c.1)))
    });
    format!("{} <= {}", right_nested(&cells(n, |_| "on | off")), rows.join(" | "))
}

/// Rows that fix three switches each: random instances of 3-SAT.
fn random_rows(n: usize) -> impl Iterator<Item = Row> {
    let mut rng = fastrand::Rng::with_seed(1);
    std::iter::repeat_with(move || {
        let places = std::iter::repeat_with(|| rng.u32(..n as u32) as usize);
        let places = places.unique().take(3).collect_vec();
        places.into_iter().map(|at| (at, STATES[usize::from(rng.bool())])).collect()
    })
}

/// Tuples of `n` cells, each constrained on three that follow one another round a circle. Is the
/// last within the others? Only if it is cut in two and added to them.
fn windows(n: usize, covering: bool, tuple: fn(&[&str]) -> String) -> String {
    let window = |start: usize, first| {
        tuple(&cells(n, |i| {
            [first, "on | off", "on | off"].get((i + n - start) % n).unwrap_or(&"any")
        }))
    };
    let others = (0..n - 1).map(|start| window(start, "on | off"));
    let halves = ["on", "off"].into_iter().filter(|_| covering).map(|half| window(n - 1, half));
    format!("{} <= {}", window(n - 1, "on | off"), others.chain(halves).join(" | "))
}
