//! Generated chains of modules, in which the newest version is not always possible.

use std::fmt::Write;

/// The functions of a module.
const FUNCTIONS: usize = 40;

/// Which two functions of the next module a function calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Calls {
    /// Its namesake and any other. What `main` reaches grows until it is the whole module.
    Layered,
    /// Any two. `main` never reaches a whole module, so at any depth it may take a version that
    /// thousands of other definitions must then work around. That is a hard search.
    Tangled,
}

/// Modules `M0`, `M1`, …, each of which imports the next.
///
/// A function calls two of the next module, and now and then one of its own file. In each module
/// one version has all the functions, and each other version lacks about two. So there is a
/// solution, and which versions `main` can take depends on the functions that it reaches.
pub(crate) fn chain(calls: Calls, modules: usize, versions: usize, seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut text = String::from("import M0\nmain = m0f0 1 + m0f1 2 + m0f2 3\n");
    for module in 0..modules {
        let (next, complete) = (module + 1, rng.usize(1..=versions));
        for version in 1..=versions {
            writeln!(text, "-- file: M{module}/{version}.0.0/M{module}.hs").unwrap();
            if next < modules {
                writeln!(text, "import M{next}").unwrap();
            }
            let mut defined = Vec::new();
            for function in 0..FUNCTIONS {
                if version != complete && rng.usize(..FUNCTIONS) < 2 {
                    continue;
                }
                let first = if calls == Calls::Layered { function } else { rng.usize(..FUNCTIONS) };
                let [f, g] = [first, rng.usize(..FUNCTIONS)].map(|it| format!("m{next}f{it}"));
                let argument = match rng.choice(&defined).filter(|_| rng.u8(..8) == 0) {
                    Some(own) => format!("m{module}f{own} x"),
                    None => format!("x + {version}"),
                };
                let body = match next < modules {
                    true => format!("if x > 0 then {f} ({argument}) else {g} x"),
                    false => format!("({argument}) / 2"),
                };
                writeln!(text, "m{module}f{function} x = {body}").unwrap();
                defined.push(function);
            }
        }
    }
    text
}
