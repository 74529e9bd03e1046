//! What the generator reaches, and that enumeration misses nothing.

use std::collections::BTreeSet;

use mixin::{Degree, Form, Mm, Node, Operator, Program, Rule, Structure, Term};
use properties::{Calculus, Choices, Context, Input, Tree};

fn structure(term: &Term) -> Option<&Structure> {
    if let Form::Structure(structure) = term.form() { Some(structure) } else { None }
}

fn is_operator(term: &Term) -> bool {
    matches!(term.form(), Form::Operator(op, _) if !matches!(op, Operator::Select(_) | Operator::Close))
}

/// The hard things that a well-typed program holds.
fn features(program: &Program) -> BTreeSet<&'static str> {
    let Ok(derivation) = Mm::REPAIRED.derivation(program) else { return BTreeSet::new() };
    let mut found = BTreeSet::new();
    for node in derivation.nodes() {
        let (term, mixin) = (&node.conclusion.term, node.conclusion.type_.as_mixin());
        let edges = mixin.map_or(&[][..], |mixin| mixin.graph().edges());
        let side = |n: usize| node.premises()[n].conclusion.type_.as_mixin().unwrap();
        let fills = |a, b| {
            side(a).imports().as_slice().iter().any(|(x, _)| side(b).exports().get(*x).is_some())
        };
        let mutual = edges.iter().any(|a| {
            a.source != a.target
                && edges.iter().any(|b| (b.source, b.target) == (a.target, a.source))
        });
        let definitions = structure(term).map_or(&[][..], |s| &s.definitions);
        let dangling = |mixin: &mixin::MixinType, x| {
            mixin.imports().get(x).or(mixin.exports().get(x)).is_none()
        };
        let tests = [
            ("links both ways", node.rule == Rule::TSum && fills(0, 1) && fills(1, 0)),
            (
                "weak cycle across a sum",
                node.rule == Rule::TSum && mutual && fills(0, 1) && fills(1, 0),
            ),
            ("weak edge", edges.iter().any(|edge| edge.degree == Degree::Weak)),
            ("local", !edges.is_empty() && definitions.iter().any(|d| d.label.is_none())),
            ("fake dependency", definitions.iter().any(|d| !d.after.is_empty())),
            ("nested mixin", definitions.iter().any(|d| structure(&d.equation.body).is_some())),
            ("chain", is_operator(term) && is_operator(term.children()[0])),
            (
                "edge from no name",
                edges
                    .iter()
                    .any(|e| matches!(e.source, Node::Name(x) if dangling(mixin.unwrap(), x))),
            ),
        ];
        found.extend(tests.into_iter().filter(|test| test.1).map(|test| test.0));
        if let Form::LetRec(binding, _) = term.form() {
            let equations = Vec::from_iter(binding.iter().cloned());
            for (index, equation) in equations.iter().enumerate() {
                let x = Term::from(Form::Variable(equation.binder.variable));
                let uses = |e: &Term| e.subterms().into_iter().filter(|e| **e == x).count();
                found.extend(
                    equations[..index]
                        .iter()
                        .any(|e| uses(&e.body) > 0)
                        .then_some("forward reference"),
                );
                let closes = |e: &&Term| matches!(e.form(), Form::Operator(Operator::Close, m) if uses(m) > 0);
                let twice = equation.binder.type_.as_mixin().is_some()
                    && term.subterms().into_iter().filter(closes).count() > 1;
                found.extend(twice.then_some("closed twice"));
            }
        }
    }
    found
}

#[test]
fn the_generator_builds_what_makes_the_calculus_hard() {
    let context = |seed| if seed % 2 == 0 { Context::Closed } else { Context::Open };
    let programs =
        (0..1_000).filter_map(|seed| Mm::generate(&mut Choices::random(seed, 40), context(seed)));
    let found = Vec::from_iter(programs.flat_map(|program| features(&program)));
    let count = |feature| found.iter().filter(|found| *found == feature).count();
    let counts = Vec::from_iter(BTreeSet::from_iter(&found).into_iter().map(|f| (f, count(f))));
    assert!(counts.len() == 10 && counts.iter().all(|(_, count)| *count >= 5), "{counts:?}");
}

const TYPES: [&str; 2] = ["Int", "{A : Int}"];

/// Every way to pick one text from each list, joined by `separator`.
fn product(lists: &[Vec<String>], separator: &str) -> Vec<String> {
    let Some((first, rest)) = lists.split_first() else { return vec![String::new()] };
    let glue = if rest.is_empty() { "" } else { separator };
    let tails = product(rest, separator);
    first.iter().flat_map(|a| tails.iter().map(move |b| format!("{a}{glue}{b}"))).collect()
}

/// Every list of positive numbers that add up to `total`.
fn partitions(total: usize) -> Vec<Vec<usize>> {
    let with_first =
        |n| partitions(total - n).into_iter().map(move |rest| [vec![n], rest].concat());
    if total == 0 { vec![vec![]] } else { (1..=total).flat_map(with_first).collect() }
}

fn each(before: &[impl AsRef<str>], after: &[String]) -> Vec<String> {
    product(&[before.iter().map(|text| text.as_ref().to_owned()).collect(), after.to_vec()], "")
}

/// The text of every term of the universe, from the grammar alone.
fn texts(bound: usize, nodes: usize) -> Vec<String> {
    let mut all = Vec::new();
    if nodes == 1 {
        all.extend((1..=bound).map(|n| format!("x{n}")).chain(["0".to_owned()]));
    }
    for sizes in partitions(nodes - 1) {
        let parts = |bound| Vec::from_iter(sizes.iter().map(|&size| texts(bound, size)));
        let mut wrap = |open: &str, lists: &[Vec<String>], separator, close: &str| {
            all.extend(
                product(lists, separator).iter().map(|text| format!("({open}{text}{close})")),
            );
        };
        for names in
            [["A = ", "B = "], ["B = ", "A = "]].iter().take([1, 2, 2, 0][sizes.len().min(3)])
        {
            let fields =
                Vec::from_iter(parts(bound).iter().zip(names).map(|(e, name)| each(&[name], e)));
            wrap("{", &fields, ", ", "}");
        }
        if let Some(count) = sizes.len().checked_sub(1) {
            let mut lists = parts(bound + count);
            let body = each(&[" in "], &lists.pop().unwrap());
            let equation = |(n, e): (usize, &Vec<String>)| {
                each(&TYPES.map(|t| format!("x{} : {t} = ", bound + n + 1)), e)
            };
            let binding = product(&Vec::from_iter(lists.iter().enumerate().map(equation)), " and ");
            wrap("let rec ", &[binding, body], "", "");
        }
        match sizes.len() {
            1 => {
                TYPES.iter().for_each(|t| {
                    wrap(&format!("fun (x{} : {t}) => ", bound + 1), &parts(bound + 1), "", "")
                });
                wrap("close ", &parts(bound), "", "");
                let sets = ["()", "(A)", "(B)", "(A, B)"].map(String::from);
                let pairs = ["(A -> B)", "(B -> A)"].map(String::from);
                let operators = [
                    each(&[".", " freeze "], &["A", "B"].map(String::from)),
                    each(&[" project ", " delete ", " show ", " hide "], &sets),
                    each(&[" rename ", " split "], &pairs),
                    each(
                        &[" split (A -> A)", " split (B -> B)", " rename (A -> B, B -> A)"],
                        &[String::new()],
                    ),
                ];
                operators
                    .concat()
                    .iter()
                    .for_each(|operator| wrap("", &parts(bound), "", operator));
            }
            2 => [("", " + ", ""), ("", " ", ""), ("add(", ", ", ")")]
                .iter()
                .for_each(|(a, b, c)| wrap(a, &parts(bound), b, c)),
            _ => {}
        }
        all.extend(structures(bound, &sizes));
    }
    all
}

/// The text of every structure whose bodies have these sizes.
fn structures(bound: usize, sizes: &[usize]) -> Vec<String> {
    let mut all = Vec::new();
    for imports in [&[][..], &["A"], &["B"], &["A", "B"]] {
        let own = bound + 1..=bound + imports.len() + sizes.len();
        let input =
            imports.iter().zip(own.clone()).map(|(x, n)| format!("import {x} as x{n} : Int; "));
        let input = String::from_iter(input);
        let after = own.clone().map(|n| format!(" after (x{n}) = ")).chain([" = ".to_owned()]);
        let after = Vec::from_iter(after);
        let unlabelled = sizes.iter().zip(own.clone().skip(imports.len())).map(|(&size, n)| {
            let binders = TYPES.map(|t| format!("x{n} : {t}")).to_vec();
            product(&[binders, after.clone(), texts(*own.end(), size), vec!["; ".to_owned()]], "")
        });
        let unlabelled = Vec::from_iter(unlabelled);
        let labels = ["local ", "export A as ", "export B as "].map(String::from).to_vec();
        for labels in product(&vec![labels; sizes.len()], "|") {
            if ["A as", "B as"]
                .iter()
                .all(|name| (input.clone() + &labels).matches(name).count() <= 1)
            {
                let definitions =
                    labels.split('|').zip(&unlabelled).map(|(label, rest)| each(&[label], rest));
                let outputs = product(&Vec::from_iter(definitions), "");
                all.extend(
                    outputs.into_iter().map(|output| format!("(mixin {{ {input}{output}}})")),
                );
            }
        }
    }
    all
}

#[test]
fn enumeration_gives_each_term_of_the_grammar_once() {
    let enumerated = |nodes| Choices::exhaust(move |c| Mm::enumerate(c, nodes));
    for nodes in 1..=2 {
        let expected =
            texts(0, nodes).into_iter().map(|text| text.parse::<Term>().unwrap().print());
        let (mut expected, mut found) =
            (Vec::from_iter(expected), Vec::from_iter(enumerated(nodes).map(|p| p.print())));
        expected.sort();
        found.sort();
        assert_eq!(found, expected);
    }
    assert_eq!(enumerated(3).count(), texts(0, 3).len());
}
