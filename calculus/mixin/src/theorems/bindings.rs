//! Lemma 2, section 4.2.3 and lemma 12: reduction keeps bindings in order.

use properties::{Claim, Property, Stop, Verdict, ensure, given};

use super::{Instance, holds, of_subterms, within_reach};
use crate::derivation::graphs::{
    Edges, edges_into, is_correct, last, paths, precedence, strict_paths,
};
use crate::derivation::is_syntactically_correct;
use crate::generate::untyped;
use crate::{Binding, Degree, Edge, Equation, Form, Graph, Mm, Rule, Structure, Term, Variable};

pub(super) fn properties() -> Vec<Property<Mm>> {
    let claim = Claim::new;
    vec![
        of_subterms(
            claim(
                "close-can-reorder",
                "Lemma 2",
                "an output with a correct graph has its stable order",
            ),
            close_can_reorder,
        ),
        of_subterms(
            claim("close-orders-binding", "Lemma 4", "in that order it is a correct binding"),
            close_orders_binding,
        ),
        Property::of_inputs(
            claim(
                "comparison-transitive",
                "Definition 5",
                "being a more restrictive graph is transitive",
            ),
            |c| {
                let first = untyped::graph(c, "x");
                let second = untyped::graph_near(c, &first);
                Some((first, second.clone(), untyped::graph_near(c, &second)))
            },
            |rules: &Mm, input, _| comparison_transitive(*rules, input),
        ),
        Property::of_inputs(
            claim("relax", "Lemma 3", "a binding is correct if a more restrictive one is"),
            |c| Some(untyped::bindings(c)),
            |rules: &Mm, input, _| relax(*rules, input),
        ),
        of_subterms(
            claim(
                "merged-paths",
                "Proposition 6",
                "merging a nested binding makes no path that the outer one lacks",
            ),
            |rules, term| each_merge(rules, term, merged_paths),
        ),
        of_subterms(
            claim(
                "internal-merge",
                "Corollary 4",
                "a correct binding merged into a correct one is correct",
            ),
            |rules, term| each_merge(rules, term, internal_merge),
        ),
        of_subterms(
            claim(
                "external-merge",
                "Lemma 5",
                "a correct binding put after a correct one is correct",
            ),
            external_merge,
        ),
        of_subterms(
            claim(
                "internal-substitution",
                "Lemma 12",
                "SUBST inside a correct binding leaves it correct",
            ),
            internal_substitution,
        ),
    ]
}

/// `⊢ b`
fn is_ordered(rules: Mm, b: &Binding) -> bool {
    let predictable =
        |index: u32| b.get(index as usize).is_some_and(|e| rules.is_predictable(&e.body));
    rules.binding_graph(b).is_ordered(predictable)
}

fn stays_ordered(rules: Mm, b: &Binding) -> Instance {
    holds(is_ordered(rules, b), || {
        Stop::violated("misordered", "the binding that results is not correct")
            .with("binding", kit::print::joined(b.iter(), " and "))
    })
}

/// The edges of a structure, from whatever variable.
fn output_edges(s: &Structure) -> Edges<Variable> {
    let edges = s.definitions.iter().flat_map(|definition| {
        let (target, degree) = (definition.equation.variable(), Degree::Strict);
        let fake = definition.after.iter().map(move |&source| Edge { source, target, degree });
        fake.chain(edges_into(&definition.equation))
    });
    edges.collect()
}

/// Also holds the linear-time sort to its definition.
fn close_can_reorder(rules: Mm, term: &Term) -> Instance {
    let Some(s) = term.as_structure() else { return Ok(false) };
    let (edges, equations) =
        (output_edges(s), Vec::from_iter(s.definitions.iter().map(|d| &d.equation)));
    let correct = is_correct(edges.iter().copied());
    let precedence = precedence(&equations, edges);
    let (mut remaining, mut stable) = (Vec::from_iter(0..equations.len() as u32), Vec::new());
    let variable = |index: &u32| equations[*index as usize].variable();
    let ready = |remaining: &[u32]| {
        remaining.iter().position(|y| {
            remaining.iter().all(|x| !precedence.contains(&(variable(x), variable(y))))
        })
    };
    while let Some(position) = ready(&remaining) {
        stable.push(remaining.remove(position));
    }
    ensure(remaining.is_empty() || !correct, || {
        Stop::violated("no order", "the graph is correct, and yet no definition can come next")
    })?;
    let (expected, found) = (remaining.is_empty().then_some(stable), rules.reorder(s));
    ensure(found == expected, || {
        Stop::violated("another order", "CLOSE does not put the definitions in their stable order")
            .with("stable", format!("{expected:?}"))
            .with("found", format!("{found:?}"))
    })?;
    Ok(correct)
}

fn close_orders_binding(rules: Mm, term: &Term) -> Instance {
    let correct = term.as_structure().filter(|s| rules.slot_graph(s).is_correct());
    let Some((s, order)) = correct.and_then(|s| Some((s, rules.reorder(s)?))) else {
        return Ok(false);
    };
    stays_ordered(
        rules,
        &order.iter().map(|&n| s.definitions[n as usize].equation.clone()).collect(),
    )
}

/// `→₁ < →₂` (definition 5)
fn restricts<N: Copy + Ord>(rules: Mm, first: &Graph<N>, second: &Graph<N>) -> bool {
    let strict = strict_paths(first.edges().iter().copied());
    second.edges().iter().all(|&Edge { source, target, degree }| match degree {
        Degree::Strict => strict.contains(&(source, target)),
        Degree::Weak if rules.repaired() && strict.contains(&(source, target)) => true,
        Degree::Weak => first.leaving(source).any(|(_, edge)| edge.target == target),
    })
}

fn comparison_transitive(rules: Mm, (a, b, c): &(Graph, Graph, Graph)) -> Verdict {
    given(restricts(rules, a, b) && restricts(rules, b, c), "the graphs do not form a chain")?;
    ensure(restricts(rules, a, c), || {
        Stop::violated("not transitive", "the first graph is not more restrictive than the third")
    })
}

fn relax(rules: Mm, (restrictive, relaxed): &(Term, Term)) -> Verdict {
    let Some(((b1, _), (b2, _))) = restrictive.as_let_rec().zip(relaxed.as_let_rec()) else {
        return given(false, "not two bindings");
    };
    within_reach(restrictive)?;
    let same_domain = b1.iter().map(Equation::variable).eq(b2.iter().map(Equation::variable));
    given(same_domain && is_syntactically_correct(relaxed), "the domains differ")?;
    let mut bodies = b1.iter().zip(b2.iter()).map(|(x, y)| (&x.body, &y.body));
    let shapes = bodies.all(|(e1, e2)| rules.is_predictable(e2) || !rules.is_predictable(e1));
    let graphs = restricts(rules, &rules.binding_graph(b1), &rules.binding_graph(b2));
    given(shapes && graphs, "the first is not more restrictive")?;
    given(is_ordered(rules, b1), "the first is not correct")?;
    stays_ordered(rules, b2).map(drop)
}

/// `b = (b₁, x = let rec b₂ in e, b₃)` and `b′ = (b₁, b₂, x = e, b₃)`, where `x` has this index.
struct Merge<'t> {
    b: &'t Binding,
    index: usize,
    b2: &'t Binding,
    merged: Binding,
}

/// Tests each merge within a correct binding for which `dom(b₂) ⊥ dom(b) ∪ FV(b₁, b₃)`.
fn each_merge(rules: Mm, term: &Term, test: fn(Mm, &Merge) -> Instance) -> Instance {
    let Some((b, _)) = term.as_let_rec() else { return Ok(false) };
    let mut applied = false;
    for (index, x) in b.iter().enumerate() {
        let Some((b2, e)) = x.body.as_let_rec() else { continue };
        if b2.iter().all(|y| !b.binds(y.variable()) && !b.uses(y.variable()))
            && is_ordered(rules, b)
        {
            let merged = b.spliced(index, b2.iter().cloned().chain([x.with_body(e.clone())]));
            applied |= test(rules, &Merge { b, index, b2, merged })?;
        }
    }
    Ok(applied)
}

fn internal_merge(rules: Mm, merge: &Merge) -> Instance {
    if is_ordered(rules, merge.b2) { stays_ordered(rules, &merge.merged) } else { Ok(false) }
}

fn merged_paths(rules: Mm, &Merge { b, index, b2, ref merged }: &Merge) -> Instance {
    let all_paths = |b| paths(rules.binding_graph(b).edges().iter().copied(), |_| true, last);
    let (outer, inner, x, count) = (all_paths(b), all_paths(b2), index as u32, b2.len() as u32);
    let in_b2 = |n: u32| n.checked_sub(x).filter(|&n| n < count);
    let in_b = |n: u32| if n < x { n } else { n - count };
    let no_higher = |source, target, degree| {
        [Degree::Strict, degree]
            .iter()
            .any(|&degree| outer.contains(&Edge { source, target, degree }))
    };
    for Edge { source, target, degree } in all_paths(merged) {
        let (case, kept) = match (in_b2(source), in_b2(target)) {
            (None, None) => (1, no_higher(in_b(source), in_b(target), degree)),
            (None, Some(_)) => (2, no_higher(in_b(source), x, degree)),
            (Some(_), None) => (3, degree == Degree::Weak || in_b(target) >= x),
            (Some(source), Some(target)) => {
                (4, inner.contains(&Edge { source, target, degree }) || no_higher(x, x, degree))
            }
        };
        ensure(kept, || {
            let variable = |n: u32| {
                merged.get(n as usize).map(|e| e.variable().to_string()).unwrap_or_default()
            };
            Stop::violated(format!("case {case}"), "a path of the merged binding is new")
                .with("path", format!("{degree} {} -> {}", variable(source), variable(target)))
        })?;
    }
    Ok(true)
}

fn external_merge(rules: Mm, term: &Term) -> Instance {
    let Form::LetRec(b1, body) = term.form() else { return Ok(false) };
    let Form::LetRec(b2, _) = body.form() else { return Ok(false) };
    let apart = b2.iter().all(|y| !b1.binds(y.variable()) && !b1.uses(y.variable()));
    if !(apart && is_ordered(rules, b1) && is_ordered(rules, b2)) {
        return Ok(false);
    }
    stays_ordered(rules, &b1.iter().chain(b2.iter()).cloned().collect())
}

fn internal_substitution(rules: Mm, term: &Term) -> Instance {
    let unfinished = term.as_let_rec().filter(|(b, _)| b.evaluated() < b.len());
    let step = unfinished
        .filter(|(b, _)| is_ordered(rules, b))
        .and_then(|_| rules.reduce_once(term).ok()?);
    let next = step.filter(|step| step.rule == Rule::Subst).map(|step| step.next);
    next.as_ref().and_then(Term::as_let_rec).map_or(Ok(false), |(b, _)| stays_ordered(rules, b))
}
