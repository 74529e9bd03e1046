//! Inference against a search that guesses every type and grade, and so infers nothing.

use kit::Name;
use lambda_vl::{Assumption, Context, Form, LambdaVl, Program, Term, Type};
use semiring::{Label, Semiring, Version};

use crate::programs;

type Gamma = Context<Type, Version>;
type Scope = Vec<(Name, Assumption<Type, ()>)>;

/// What the search may guess: the grade of a promotion, and the domain of a λ.
struct Guesses {
    grades: Vec<Version>,
    domains: Vec<Type>,
}

impl Guesses {
    fn new() -> Guesses {
        let grades = Version::all_over(&["l1", "l2"].map(Label::new));
        let boxes = grades.iter().map(|r| Type::boxed(r.clone(), Type::Int));
        let domains = [Type::Int, Type::arrow(Type::Int, Type::Int)].into_iter().chain(boxes);
        Guesses { domains: domains.collect(), grades }
    }

    /// Each `A` with the least `Γ` for which the published figure 4.1 gives `Γ ⊢ term : A`.
    fn judgments(&self, term: &Term, scope: &Scope) -> Vec<(Gamma, Type)> {
        let under = |x: Name, assumption, t: &Term| {
            self.judgments(t, &[scope.as_slice(), &[(x, assumption)]].concat())
        };
        let mut all = Vec::new();
        let mut conclude = |gamma: Option<Gamma>, a: &Type| all.extend(gamma.zip(Some(a.clone())));
        match term.form() {
            Form::Int(_) => conclude(Some(Gamma::EMPTY), &Type::Int),
            Form::Var(x) => {
                let (_, assumption) = scope.iter().rfind(|(y, _)| y == x).expect("well scoped");
                let used = assumption.regraded(|()| Version::EMPTY);
                conclude(Some(Gamma::single(*x, used)), assumption.type_());
            }
            Form::Abs(x, _, t) => {
                for a in &self.domains {
                    for (gamma, b) in under(x.name, Assumption::Linear(a.clone()), t) {
                        let rest = gamma.get(x.name).map(|_| gamma.without(x.name));
                        conclude(rest, &Type::arrow(a.clone(), b));
                    }
                }
            }
            Form::App(t1, t2) | Form::Add(t1, t2) => {
                let (adds, rights) =
                    (matches!(term.form(), Form::Add(..)), self.judgments(t2, scope));
                for (g1, left) in self.judgments(t1, scope) {
                    for (g2, right) in &rights {
                        match &left {
                            Type::Int if adds && *right == left => conclude(g1.plus(g2), right),
                            Type::Arrow(a, b) if !adds && **a == *right => conclude(g1.plus(g2), b),
                            _ => {}
                        }
                    }
                }
            }
            Form::Let(x, t1, t2) => {
                for (g1, boxed) in self.judgments(t1, scope) {
                    let Type::Box(r, a) = boxed else { continue };
                    for (g2, b) in under(x.name, Assumption::Versioned((*a).clone(), ()), t2) {
                        conclude(discharged(&g2, x.name, &r).and_then(|g2| g1.plus(&g2)), &b);
                    }
                }
            }
            Form::Promote(t) => {
                for (gamma, a) in self.judgments(t, scope) {
                    for r in &self.grades {
                        conclude(gamma.scaled(r), &Type::boxed(r.clone(), a.clone()));
                    }
                }
            }
            Form::Extract(t, l) => {
                for (gamma, boxed) in self.judgments(t, scope) {
                    let Type::Box(r, a) = boxed else { continue };
                    conclude(r.contains(*l).then_some(gamma), &a);
                }
            }
            Form::Record(fields) | Form::Computation(fields) => {
                let scaled = fields.entries().iter().map(|(l, t)| {
                    let scale = |(g, a): (Gamma, _)| Some((g.scaled(&Version::single(*l))?, a));
                    Vec::from_iter(self.judgments(t, scope).into_iter().filter_map(scale))
                });
                for (gamma, a) in scaled.reduce(summed).expect("there is a field") {
                    let record = matches!(term.form(), Form::Record(_));
                    conclude(
                        Some(gamma),
                        &if record { Type::boxed(fields.labels(), a) } else { a },
                    );
                }
            }
            _ => unreachable!("the enumerator writes no annotation"),
        }
        all
    }

    /// The types that the search finds for a program.
    fn types(&self, program: &Program) -> Vec<Type> {
        let assumed = || program.assumptions.iter().map(|(x, assumption)| (x.name, assumption));
        let scope = assumed().map(|(x, assumption)| (x, assumption.regraded(|_| ()))).collect();
        let allowed = |gamma: &Gamma| {
            assumed().all(|(x, assumption)| match assumption.grade() {
                Some(r) => discharged(gamma, x, r).is_some(),
                None => gamma.get(x).is_some(),
            })
        };
        let judgments = self.judgments(&program.term, &scope).into_iter();
        judgments.filter(|(gamma, _)| allowed(gamma)).map(|(_, a)| a).collect()
    }
}

/// The context without `x`, if (WEAK) and (SUB) can bring `x` to the grade `r`.
fn discharged(gamma: &Gamma, x: Name, r: &Version) -> Option<Gamma> {
    let demand = gamma.get(x).and_then(Assumption::grade);
    demand.is_none_or(|demand| demand.leq(r)).then(|| gamma.without(x))
}

/// The sum of a context from each side, wherever the types agree.
fn summed(left: Vec<(Gamma, Type)>, right: Vec<(Gamma, Type)>) -> Vec<(Gamma, Type)> {
    let pairs = left.iter().flat_map(|l| right.iter().map(move |r| (l, r)));
    let agreeing = pairs.filter(|((_, a), (_, b))| a == b);
    agreeing.filter_map(|((g1, a), (g2, _))| Some((g1.plus(g2)?, a.clone()))).collect()
}

/// The other direction, that what inference accepts is derivable, is the property `derivation`.
/// It is tested here too wherever the guesses are sure to suffice, which is where there is no λ.
#[test]
fn inference_accepts_just_what_a_search_can_derive() {
    let (guesses, calculus) = (Guesses::new(), LambdaVl::PUBLISHED);
    let small = (1..=4).flat_map(programs);
    let larger = (0..12_000).filter_map(|seed| {
        let nodes = 5 + seed as usize % 4;
        <LambdaVl as properties::Calculus>::enumerate(
            &mut properties::Choices::random(seed, 1),
            nodes,
        )
    });
    let (mut accepted, mut refused) = (0, 0);
    for program in small.chain(larger) {
        let types = guesses.types(&program);
        for a in &types {
            assert!(calculus.has_type(&program, a).is_ok(), "{program} has type {a}");
            assert!(LambdaVl::REPAIRED.has_type(&program, a).is_ok(), "{program} keeps {a}");
        }
        accepted += types.len();
        if program.to_string().contains('\\') {
            continue;
        }
        assert_eq!(calculus.infer(&program).is_ok(), !types.is_empty(), "{program}");
        let Some(Type::Box(_, content)) = types.first() else { continue };
        for a in guesses.grades.iter().map(|r| Type::Box(r.clone().into(), content.clone())) {
            assert_eq!(
                calculus.has_type(&program, &a).is_ok(),
                types.contains(&a),
                "{program}: {a}"
            );
            refused += usize::from(!types.contains(&a));
        }
    }
    assert!(accepted > 10_000 && refused > 500, "{accepted} accepted, {refused} refused");
}

#[test]
fn a_term_can_have_many_types_and_no_best() {
    let program: Program = r"\b : Box {l1, l2} Int. let [x] = b in [[x]]".parse().unwrap();
    let has = |range: &str| {
        let type_ = format!("Box {{l1, l2}} Int -> {range}").parse().unwrap();
        LambdaVl::PUBLISHED.has_type(&program, &type_).is_ok()
    };
    assert!(has("Box {l2} (Box {l1} Int)") && has("Box bot (Box {l9} Int)"));
    assert!(has("Box {l9} (Box bot Int)") && !has("Box {l9} (Box {l9} Int)"));
}

#[test]
fn grades_that_depend_on_each_other_are_solved() {
    // `g` makes the two boxes one type, so the grade of `x` is a factor of its own demand.
    let text = r"let [g] = [\b. b] in \a. let [x] = g a in (g [{l2 = x}.l2]).l1";
    assert_eq!(crate::check(text).unwrap().to_string(), "Box {l1, l2} Int -> Int");
}
