//! What the generators make.

use std::collections::BTreeSet;

use lambda_vl_poly::{Judgment, LambdaVlPoly, Program};
use properties::{Calculus, Choices, Context};

/// The text of every term of `nodes` nodes in the universe, from the grammar.
fn terms(nodes: usize, scope: &[String]) -> Vec<String> {
    if nodes == 1 {
        return [scope, &["1".to_owned()]].concat();
    }
    let x = format!("x{}", scope.len());
    let mut all = Vec::new();
    for t in terms(nodes - 1, &[scope, std::slice::from_ref(&x)].concat()) {
        all.extend([format!(r"\{x}. {t}"), format!(r"\[{x}]. {t}")]);
    }
    for t in terms(nodes - 1, scope) {
        let forms =
            [r"\[_]. #", "[#]", "(#).l1", "(#).l2", "{l1 = #}", "{l2 = #}", "<l1 = #>", "<l2 = #>"];
        all.extend(forms.map(|form| form.replace('#', &t)));
    }
    for left in 1..nodes - 1 {
        for (t, u) in terms(left, scope)
            .iter()
            .flat_map(|t| terms(nodes - 1 - left, scope).into_iter().map(move |u| (t, u)))
        {
            all.extend([format!("({t}) ({u})"), format!("({t}) + ({u})")]);
            for fields in ["l1", "l2"].map(|default| format!("l1 = {t}, l2 = {u} | {default}")) {
                all.extend([format!("{{{fields}}}"), format!("<{fields}>")]);
            }
        }
    }
    all
}

#[test]
fn enumeration_gives_each_term_of_the_grammar_once_for_each_signature() {
    for nodes in 1..=4 {
        let main = |program: Program| program.main().term().to_string();
        let parsed = |t: String| main(format!("main : Int; main = {t};").parse().unwrap());
        let expected: BTreeSet<_> =
            terms(nodes, &["f".to_owned()]).into_iter().map(parsed).collect();
        let programs: Vec<_> = Choices::exhaust(|it| LambdaVlPoly::enumerate(it, nodes)).collect();
        let distinct: BTreeSet<_> = programs.iter().map(Program::to_string).collect();
        assert_eq!([programs.len(), distinct.len()], [4 * expected.len(); 2]);
        assert_eq!(BTreeSet::from_iter(programs.into_iter().map(main)), expected);
    }
}

/// With no slip asked for, a refusal would show that the checker is not complete.
#[test]
fn generated_programs_are_accepted_and_use_their_polymorphism() {
    let (mut at_two_types, mut compound) = (0, 0);
    for seed in 0..1000 {
        let context = if seed % 2 == 0 { Context::Closed } else { Context::Open };
        let Some(program) = LambdaVlPoly::generate(&mut Choices::random(seed, 40), context) else {
            continue;
        };
        let derivation = LambdaVlPoly::REPAIRED
            .derivation(&program)
            .unwrap_or_else(|error| panic!("{error}\n{program}"));
        let uses = derivation.nodes().filter_map(|node| match &node.conclusion {
            Judgment::Instance(it, _) => Some((it.term.to_string(), it.type_.to_string())),
            _ => None,
        });
        let uses = Vec::from_iter(BTreeSet::from_iter(uses));
        let is_compound = |name: &str| {
            program.find(name.into()).unwrap().1.scheme.to_string().contains(['+', '*'])
        };
        at_two_types += usize::from(uses.windows(2).any(|pair| pair[0].0 == pair[1].0));
        compound += usize::from(uses.iter().any(|(name, _)| is_compound(name)));
    }
    assert!(at_two_types > 100 && compound > 100, "{at_two_types}, {compound}");
}
