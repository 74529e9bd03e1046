//! What the generator and the enumerator reach.

use properties::{Calculus, Choices, Context, Input, Model, RuleSet, SmallStep};
use set_theoretic::{Program, SetTheoretic};

fn sample() -> Vec<String> {
    let model = Model::of::<SetTheoretic>();
    let programs = model.under(RuleSet::Repaired).programs(1, None, Context::Closed);
    programs.take(400).map(|(program, _)| program.print()).collect()
}

#[test]
fn generated_programs_use_the_whole_calculus() {
    let texts = sample();
    for (feature, mark) in [
        ("an overloaded interface", "; "),
        ("a set of several substitutions", "}, {"),
        ("a decoration", ") [{"),
        ("an instance", ")[{"),
        ("a negated arrow", "~("),
        ("a recursive type", "where"),
        ("a recursive function", "fun rec"),
        ("a function under a type-case", "if (fun"),
        ("a definition by an application", "= (fun"),
    ] {
        let count = texts.iter().filter(|text| text.contains(mark)).count();
        assert!(count >= 10, "only {count} of {} programs have {feature}", texts.len());
    }
}

#[test]
fn most_generated_programs_take_several_steps() {
    let step = |state: &Program| Some(SetTheoretic::REPAIRED.step(state).ok()??.next);
    let is_long = |text: &&String| std::iter::successors(text.parse().ok(), step).nth(3).is_some();
    let texts = sample();
    assert!(texts.iter().filter(is_long).count() > texts.len() * 2 / 3);
}

/// The text of every term of exactly `nodes` nodes over `scope` variables.
fn terms(nodes: usize, scope: usize) -> Vec<String> {
    if nodes == 1 {
        let variables = (0..scope).map(variable);
        return ["0", "nil"].map(String::from).into_iter().chain(variables).collect();
    }
    let (x, f) = (variable(scope), variable(scope + 1));
    // Each form, and how many variables each of its holes has besides those in scope.
    let mut forms: Vec<(String, &[usize])> = vec![
        ("fst $".into(), &[0]),
        ("snd $".into(), &[0]),
        ("($, $)".into(), &[0, 0]),
        ("$ $".into(), &[0, 0]),
        ("$ + $".into(), &[0, 0]),
        (format!("let {x} = $ in $"), &[0, 1]),
        (format!("fun rec {f} (any -> empty) {x} => $"), &[2]),
    ];
    for interface in ["int -> int", "any -> any", "'a -> 'a", "B -> B; ~B -> ~B"] {
        forms.push((format!("fun ({interface}) {x} => $"), &[1]));
    }
    for set in ["[{'a := int}]", "[{'a := B}, {'a := ~B}]"] {
        forms.push((format!("${set}"), &[0]));
        forms.push((format!("fun ('a -> 'a) {set} {x} => $"), &[1]));
    }
    for test in ["int", "B"] {
        forms.push((format!("if $ is {test} then $ else $"), &[0, 0, 0]));
        forms.push((format!("case {x} = $ is {test} then $ else $"), &[0, 1, 1]));
    }
    forms.iter().flat_map(|(form, holes)| filled(form, holes, nodes - 1, scope)).collect()
}

fn variable(level: usize) -> String {
    kit::Name::numbered("x", level).to_string()
}

fn filled(form: &str, holes: &[usize], nodes: usize, scope: usize) -> Vec<String> {
    let [binds, rest @ ..] = holes else {
        return Vec::from_iter((nodes == 0).then(|| form.replace('B', "(int -> int)")));
    };
    let firsts = (1..=nodes).flat_map(|n| terms(n, scope + binds).into_iter().map(move |e| (n, e)));
    let fill = |(n, e)| filled(&form.replacen('$', &format!("({e})"), 1), rest, nodes - n, scope);
    firsts.flat_map(fill).collect()
}

#[test]
fn enumeration_gives_each_small_program_once() {
    for nodes in 1..=4 {
        let programs = Choices::exhaust(|choices| SetTheoretic::enumerate(choices, nodes));
        let mut found = Vec::from_iter(programs.map(|program| program.print()));
        let reprint = |text: &String| Program::parse(text).unwrap().print();
        let mut wanted = Vec::from_iter(terms(nodes, 0).iter().map(reprint));
        found.sort();
        wanted.sort();
        wanted.dedup();
        assert!(found == wanted, "{} of {} with {nodes} nodes", found.len(), wanted.len());
    }
}
