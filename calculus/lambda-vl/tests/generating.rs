//! What the generator and the enumerator reach.

use lambda_vl::{LambdaVl, Program};
use properties::{Calculus, Choices, Context, Model, Search};

use crate::programs;

/// Every term of the grammar with exactly `nodes` nodes over the `scope`, as text.
fn terms(nodes: usize, scope: &[String]) -> Vec<String> {
    if nodes == 1 {
        return [scope, &["1".to_owned()]].concat();
    }
    let x = format!("x{}", scope.len());
    let inner = [scope, std::slice::from_ref(&x)].concat();
    let mut all = Vec::from_iter(terms(nodes - 1, &inner).iter().map(|t| format!(r"\{x}. {t}")));
    for t in terms(nodes - 1, scope) {
        let forms = ["[$]", "($).l1", "($).l2", "{l1 = $}", "{l2 = $}", "<l1 = $>", "<l2 = $>"];
        all.extend(forms.map(|form| form.replace('$', &t)));
    }
    for left in 1..nodes - 1 {
        let (rights, bodies) = (terms(nodes - 1 - left, scope), terms(nodes - 1 - left, &inner));
        for t in terms(left, scope) {
            all.extend(bodies.iter().map(|u| format!("let [{x}] = {t} in {u}")));
            for u in &rights {
                all.extend([format!("({t}) ({u})"), format!("({t}) + ({u})")]);
                for fields in ["l1", "l2"].map(|default| format!("l1 = {t}, l2 = {u} | {default}"))
                {
                    all.extend([format!("{{{fields}}}"), format!("<{fields}>")]);
                }
            }
        }
    }
    all
}

#[test]
fn enumeration_gives_each_small_program_once() {
    let types = ["Int", "[Int] bot", "[Int] {}", "[Int] {l1}", "[Int] {l2}", "[Int] {l1, l2}"];
    for nodes in 1..=4 {
        let mut texts = terms(nodes, &[]);
        for t in terms(nodes, &["y".to_owned()]) {
            texts.extend(types.map(|a| format!("assume y : {a}; {t}")));
        }
        let printed = texts.iter().map(|text| text.parse::<Program>().unwrap().to_string());
        let mut expected = Vec::from_iter(printed);
        let mut enumerated = Vec::from_iter(programs(nodes).map(|program| program.to_string()));
        expected.sort();
        enumerated.sort();
        assert!(enumerated == expected, "{nodes} nodes");
    }
}

fn generated(size: usize, context: Context) -> impl Iterator<Item = Program> {
    (0..500).filter_map(move |seed| LambdaVl::generate(&mut Choices::random(seed, size), context))
}

#[test]
fn generated_programs_are_well_typed_and_of_the_size_asked() {
    for (size, context) in [(20, Context::Closed), (100, Context::Open)] {
        let programs = Vec::from_iter(generated(size, context));
        assert!(programs.len() >= 450, "{} programs", programs.len());
        for program in &programs {
            assert!(LambdaVl::PUBLISHED.infer(program).is_ok(), "{program}");
        }
        let mean = programs.iter().map(|it| it.term.size()).sum::<usize>() / programs.len();
        assert!(mean.abs_diff(size) <= size / 4, "asked for {size} nodes, and got {mean}");
    }
}

#[test]
fn most_generated_programs_take_several_steps() {
    let steps =
        |program: Program| crate::run(&program.to_string(), "small-step", 10_000).unwrap().1;
    let steps = Vec::from_iter(generated(LambdaVl::SIZE, Context::Closed).map(steps));
    let several = steps.iter().filter(|&&steps| steps >= 3).count();
    assert!(several * 4 >= steps.len() * 3, "{several} of {}", steps.len());
}

#[test]
fn the_erratum_shrinks_to_the_same_words_from_any_seed() {
    let model = Model::of::<LambdaVl>();
    let erratum = model.errata.iter().find(|it| it.property == "preservation").unwrap();
    for seed in 1..=2 {
        let found = Search::new(seed).refute(&model, erratum).unwrap().counterexample.unwrap();
        let start = "assume a : [Int] {l1}; let [b] = {l1 = a, l2 = 0 | l1} in ";
        let body = found.source.strip_prefix(start);
        assert!(matches!(body, Some("{l2 = b}" | "<l2 = b>" | "[b].l2")), "{}", found.source);
    }
}
