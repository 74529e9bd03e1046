//! What the generator and the enumerator reach.

use std::collections::BTreeSet;

use kit::Fuel;
use properties::{Calculus, Choices, Context, Evaluation, Input, Model, RuleSet};
use uapl::{Program, Uapl};

#[test]
fn generated_programs_meet_the_condition_and_mostly_end() {
    let model = Model::of::<Uapl>();
    let subject = model.under(RuleSet::Repaired);
    let (mut ended, mut shared) = (0, 0);
    for (program, _) in subject.programs(1, None, Context::Closed).take(200) {
        let text = program.print();
        assert!(subject.replay(&text, Some(0)).unwrap().refusal.is_none(), "{text}");
        ended += usize::from(program.run(None, &mut Evaluation::new(Fuel::steps(1_000))).is_ok());
        shared += usize::from(text.contains("where"));
    }
    assert!(ended >= 190 && shared >= 20, "{ended} end, and {shared} have sharing");
}

/// Every term of exactly `nodes` nodes over `variables` variables, as text.
fn terms(nodes: usize, variables: usize, arity: usize) -> Vec<String> {
    let name = |n: usize| if n < arity { ["x", "y"][n].to_owned() } else { format!("v{n}") };
    if nodes == 1 {
        return ["tt", "ff", "nil"]
            .map(String::from)
            .into_iter()
            .chain((0..variables).map(name))
            .collect();
    }
    let [u, v, w] = [0, 1, 2].map(|n| name(variables + n));
    let forms = [
        ("fst($)".to_owned(), 0),
        ("snd($)".to_owned(), 0),
        (format!("f({})", ["$", "$, $"][arity - 1]), 0),
        ("$ @ $".to_owned(), 0),
        ("($, $)".to_owned(), 0),
        ("cons($, $, $)".to_owned(), 0),
        ("if $ then $ else $".to_owned(), 0),
        (format!("let {u} = $ in $"), 1),
        (format!("match $ with {u} @ {v} => $"), 2),
        (format!("match $ with nil => $ | cons({u}, {v}, {w}) => $"), 3),
    ];
    forms.iter().flat_map(|(form, binds)| fill(form, nodes - 1, variables, *binds, arity)).collect()
}

/// Every way to fill the holes of `form` with `nodes` nodes. The last hole has `binds` variables more.
fn fill(form: &str, nodes: usize, variables: usize, binds: usize, arity: usize) -> Vec<String> {
    let holes = form.matches('$').count();
    if holes == 0 {
        return Vec::from_iter((nodes == 0).then(|| form.to_owned()));
    }
    let mut filled = Vec::new();
    for size in 1..=nodes {
        for term in terms(size, variables + if holes == 1 { binds } else { 0 }, arity) {
            let form = form.replacen('$', &format!("({term})"), 1);
            filled.extend(fill(&form, nodes - size, variables, binds, arity));
        }
    }
    filled
}

const ARGUMENTS: [(&str, &[&str]); 6] = [
    ("Bool", &["tt", "ff"]),
    ("Diamond", &["<>", "#a"]),
    ("List Bool", &["[]", "[tt]"]),
    ("List Diamond", &["[]", "[<>]", "#a"]),
    ("Diamond * Diamond", &["(<>, <>)", "(<>, #a)", "(#a, <>)", "(#a, #a)"]),
    ("Diamond @ Diamond", &["<> @ <>", "<> @ #a", "#a @ <>", "#a @ #a"]),
];

fn brute_force(nodes: usize) -> BTreeSet<String> {
    let one =
        Vec::from_iter(ARGUMENTS.iter().flat_map(|(ty, all)| all.iter().map(move |v| (ty, v))));
    let unary = one.iter().map(|(a, v)| (format!("x : {a}"), v.to_string(), 1));
    let pairs = one.iter().flat_map(|x| one.iter().map(move |y| (x, y)));
    let binary =
        pairs.map(|((a, v), (b, w))| (format!("x : {a}, y : {b}"), format!("{v}, {w}"), 2));
    let mut programs = BTreeSet::new();
    for (parameters, arguments, arity) in unary.chain(binary) {
        let heap = if arguments.contains('#') { "where #a = {hd = #a, tl = []}" } else { "" };
        let program = |result: &str, body: &str| {
            Program::parse(&format!(
                "def f({parameters}) : {result} = {body} run f({arguments}) {heap}"
            ))
        };
        let left = (nodes + 1).saturating_sub(program("Bool", "tt").unwrap().size());
        for body in if left == 0 { Vec::new() } else { terms(left, arity, arity) } {
            programs.extend(ARGUMENTS.map(|(result, _)| program(result, &body).unwrap().print()));
        }
    }
    programs
}

#[test]
fn enumeration_gives_each_small_program_once() {
    for nodes in 1..=5 {
        let programs = Choices::exhaust(|choices| Uapl::enumerate(choices, nodes));
        let mut texts = Vec::from_iter(programs.map(|program| program.print()));
        texts.sort();
        assert!(texts.iter().eq(&brute_force(nodes)), "{nodes} nodes");
        assert_eq!(texts.is_empty(), nodes == 1);
    }
}
