//! What the generators reach.

use std::collections::BTreeSet;

use properties::{Calculus, Choices, Context, Input};
use vl::{Project, Vl};

/// The texts of the universe's grammar with this many nodes, well scoped or not.
fn raw(nodes: usize) -> Vec<String> {
    if nodes == 1 {
        return ["f", "g", "h", "x", "0", "True", "[]"].map(String::from).into();
    }
    let mut all = Vec::new();
    for prefix in ["\\x ->", "version {B = 1.0.0} of", "unversion"] {
        all.extend(raw(nodes - 1).iter().map(|e| format!("{prefix} ({e})")));
    }
    for left in 1..nodes - 1 {
        for (a, b) in itertools::iproduct!(raw(left), raw(nodes - 1 - left)) {
            all.extend([" ", "+", ":", ","].map(|between| format!("(({a}){between}({b}))")));
            all.push(format!("let x = {a} in {b}"));
        }
    }
    all
}

#[test]
fn enumeration_gives_each_closed_program_once() {
    let module = "-- file: B/1.0.0/B.hs\nf = 1\ng = 1\n-- file: B/2.0.0/B.hs\nf = 2\nh = 2";
    let is_closed = |project: &Project| {
        let error = Vl::default().check(project).err().map(kit::Diagnostic::from);
        error.is_none_or(|error| !error.message().contains("is not defined"))
    };
    for nodes in 1..=4 {
        let projects =
            raw(nodes).into_iter().map(|main| format!("import B\nmain = {main}\n{module}"));
        let projects = projects.map(|text| text.parse().unwrap()).filter(is_closed);
        let expected = BTreeSet::from_iter(projects.map(|project| project.print()));
        let found = Vec::from_iter(Choices::exhaust(|choices| Vl::enumerate(choices, nodes + 4)));
        assert!(found.iter().all(|project| project.size() == nodes + 4));
        assert_eq!(found.len(), expected.len());
        assert_eq!(BTreeSet::from_iter(found.iter().map(Input::print)), expected);
    }
}

#[test]
fn generated_projects_mix_versions_and_need_the_repair() {
    let projects =
        (0..1_000).filter_map(|seed| Vl::generate(&mut Choices::random(seed, 60), Context::Closed));
    let (mut mixed, mut polymorphic, mut conflicts, mut ill_typed) = (0, 0, 0, 0);
    for project in projects {
        match Vl::default().check(&project) {
            Ok(typing) => {
                mixed += usize::from(typing.versions().values().any(|all| all.len() > 1));
                polymorphic += usize::from(typing.is_polymorphic());
            }
            Err(error) if error.is_version_conflict() => conflicts += 1,
            Err(_) => ill_typed += 1,
        }
    }
    let counts = [mixed, polymorphic, conflicts, ill_typed];
    assert!(mixed >= 20 && polymorphic >= 10 && conflicts >= 20 && ill_typed < 100, "{counts:?}");
}
