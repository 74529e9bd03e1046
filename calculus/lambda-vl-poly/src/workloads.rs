//! Programs of any length of evaluation, on which to compare the strategies.

use properties::Workload;

pub(crate) const ALL: [Workload; 1] = [Workload { name: "polymorphic-tower", source: tower }];

/// A tower of definitions over a versioned function, each the one below it applied twice by a
/// polymorphic `twice`. The pending additions make the evaluation context deep.
fn tower(steps: usize) -> String {
    let mut source = r"
twice : forall {a : Type, r : Version}. Box (r + 1) (a -> a) -> a -> a; twice [f] x = f (f x);
succ : Box {l1, l2} (Int -> Int); succ = {l1 = \x. x, l2 = \x. x + 1};
s0 : Int -> Int; s0 = succ.l2;
"
    .to_owned();
    let (count, mut total) = ((steps / 9).max(1), "0".to_owned());
    for n in 0..=count.ilog2() {
        source += &format!("s{0} : Int -> Int; s{0} = twice [s{n}];\n", n + 1);
        if count >> n & 1 == 1 {
            total = format!("s{n} ({total})");
        }
    }
    format!("{source}main : Int; main = {total};\n")
}
