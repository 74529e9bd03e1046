//! Programs of any length of evaluation, on which to compare the strategies.

use properties::Workload;

pub(crate) const ALL: [Workload; 2] = [
    Workload { name: "tower", source: tower },
    Workload { name: "shared-sums", source: shared_sums },
];

/// A tower of versioned functions. In version `l2`, each storey is the one below it applied twice.
/// There is nothing to share, and the pending additions make the evaluation context deep.
fn tower(steps: usize) -> String {
    storeys(
        steps / 5,
        r"{l1 = \x. x, l2 = \x. x + 1}",
        |below| format!(r"{{l1 = \x. x, l2 = \x. {below} ({below} x)}}"),
        |total, storey| format!("{storey} ({total})"),
    )
}

/// A tower of versioned integers. In version `l2`, each storey is the one below it added to itself,
/// which call by need works out once.
fn shared_sums(steps: usize) -> String {
    storeys(
        steps / 3,
        "{l1 = 0, l2 = 1}",
        |below| format!("{{l1 = 0, l2 = {below} + {below}}}"),
        |total, storey| format!("{storey} + ({total})"),
    )
}

/// A program whose value is `count`. Storey `n` of its tower is worth `2ⁿ`, and the body combines
/// the storeys that the binary digits of `count` name.
fn storeys(
    count: usize,
    ground: &str,
    above: fn(&str) -> String,
    combine: fn(&str, &str) -> String,
) -> String {
    let (mut bindings, mut total) = (String::new(), "0".to_owned());
    let mut definition = ground.to_owned();
    for n in 0..=count.max(1).ilog2() {
        let storey = format!("s{n}");
        bindings += &format!("let [{storey}] = {definition} in\n");
        if count >> n & 1 == 1 {
            total = combine(&total, &storey);
        }
        definition = above(&storey);
    }
    format!("{bindings}[{total}].l2\n")
}
