//! Appendices A.1 and A.2 as properties: the laws of the semiring, and of contexts over it.

use kit::print::{joined, with};
use kit::{Diagnostic, Name, Tokens};
use properties::{Choices, Claim, Input, Property, Stop, Verdict};
use semiring::laws::{self, Law, Outcome};
use semiring::{Label, Semiring, Version};

use super::lemmas;
use crate::generate::types;
use crate::parse::{self, LEXICON};
use crate::{Assumption, Context, LambdaVl, Type};

type Gamma = Context<Type, Version>;

pub(super) fn properties() -> Vec<Property<LambdaVl>> {
    let mut properties = vec![
        Property::law(
            Claim::new("context-collapse", "Lemma A.2.2", "Γ₁|Γ₂ + Γ₁|¬Γ₂ = Γ₁"),
            |choices| Some(Contexts(contexts(choices, 2))),
            |input| lemmas::collapse(exactly(&input.0)?),
        ),
        Property::law(
            Claim::new("context-shuffle", "Lemma A.2.3", "+ can be moved inside a comma"),
            |choices| {
                let mut contexts = disjoint_pairs(choices, 2);
                let a = Assumption::Linear(types::type_(choices, 1));
                contexts.push(Context::single(Name::short("x"), a));
                Some(Contexts(contexts))
            },
            |input| lemmas::shuffle(exactly(&input.0)?),
        ),
        Property::law(
            Claim::new(
                "context-composition",
                "Lemma A.2.4",
                "⋃ (Γᵢ, Γ'ᵢ) splits as ⋃ (Γᵢ + Γ'ᵢ) does",
            ),
            |choices| {
                let count = choices.between(1..=4);
                Some(Contexts(disjoint_pairs(choices, count)))
            },
            |input| lemmas::composition(input.0.as_chunks().0),
        ),
        Property::law(
            Claim::new("context-distribution", "Lemma A.2.5", "⋃ (rᵢ · Γ) = (Σ rᵢ) · Γ"),
            |choices| {
                let grades = (0..choices.between(1..=4)).map(|_| grade(choices)).collect();
                let versioned = contexts(choices, 1).pop()?;
                let versioned = versioned.entries().iter().filter(|(_, a)| a.grade().is_some());
                Some((Contexts(vec![versioned.cloned().collect()]), Grades(grades)))
            },
            |(contexts, grades)| lemmas::distribution(&exactly::<_, 1>(&contexts.0)?[0], &grades.0),
        ),
        Property::law(
            Claim::new("context-disjoint-collapse", "Lemma A.2.6", "Γ₁ + Δ + Γ₂ splits in three"),
            |choices| {
                let [g1, d, g2] = contexts(choices, 3).try_into().ok()?;
                let g2 = g2.outside(&g1);
                Some(Contexts(vec![g1, d, g2]))
            },
            |input| lemmas::disjoint_collapse(exactly(&input.0)?),
        ),
    ];
    properties.extend(laws::all().into_iter().map(semiring_law));
    properties
}

fn semiring_law(law: Law<Version>) -> Property<LambdaVl> {
    let generate = |choices: &mut Choices| {
        let [p, mut q, mut r] = [(); 3].map(|()| grade(choices));
        // Some laws ask that the grades be in order, which random ones seldom are.
        if choices.flip() {
            q = q.plus(&p);
            r = r.plus(&q);
        }
        Some(Grades(vec![p, q, r]))
    };
    Property::law(Claim::new(law.name, "Lemma A.1.1", law.statement), generate, move |grades| {
        let [p, q, r] = exactly(&grades.0)?;
        check(&law, p, q, r)
    })
}

fn check(law: &Law<Version>, p: &Version, q: &Version, r: &Version) -> Verdict {
    match law.check(p, q, r) {
        Outcome::Holds => Ok(()),
        Outcome::Vacuous => Err(Stop::Discard("the grades are not in order")),
        Outcome::Fails => {
            Err(Stop::violated("law", law.statement).with("p", p).with("q", q).with("r", r))
        }
    }
}

fn exactly<T, const N: usize>(items: &[T]) -> Result<&[T; N], Stop> {
    items.try_into().map_err(|_| Stop::Discard("too many parts, or too few"))
}

/// A grade over more labels than a [`Version`] stores in place.
fn grade(choices: &mut Choices) -> Version {
    if choices.chance(1, 6) {
        return Version::BOTTOM;
    }
    (0..choices.below(7)).map(|_| Label::numbered("l", choices.between(1..=8))).collect()
}

/// Contexts that mostly agree on the type of each variable and share only versioned ones, so that
/// their sums are mostly defined.
fn contexts(choices: &mut Choices, count: usize) -> Vec<Gamma> {
    let mut contexts = vec![Vec::new(); count];
    for number in 1..=choices.between(1..=8) {
        let (x, a) = (Name::numbered("x", number), types::type_(choices, 1));
        let linear_in = choices.chance(1, 3).then(|| choices.below(count));
        for (index, context) in contexts.iter_mut().enumerate() {
            if linear_in == Some(index) || choices.chance(1, 100) {
                context.push((x, Assumption::Linear(a.clone())));
            } else if linear_in.is_none() && choices.flip() {
                context.push((x, Assumption::Versioned(a.clone(), grade(choices))));
            }
        }
    }
    contexts.into_iter().map(Context::from_iter).collect()
}

/// Twice `count` contexts, each second one disjoint from the one before it.
fn disjoint_pairs(choices: &mut Choices, count: usize) -> Vec<Gamma> {
    let contexts = contexts(choices, 2 * count);
    contexts.chunks(2).flat_map(|pair| [pair[0].clone(), pair[1].outside(&pair[0])]).collect()
}

/// Written `(assume x : Int; …) (…)`.
#[derive(Clone)]
struct Contexts(Vec<Gamma>);

impl Input for Contexts {
    fn parse(text: &str) -> Result<Contexts, Diagnostic> {
        Tokens::parse(text, &LEXICON, |tokens| {
            let mut contexts = Vec::new();
            while tokens.eat("(") {
                let assumptions = parse::assumptions(tokens)?.into_iter();
                contexts.push(assumptions.map(|(x, a)| (x.name, a)).collect());
                tokens.expect(")")?;
            }
            Ok(Contexts(contexts))
        })
    }

    fn print(&self) -> String {
        let written = self.0.iter().map(|context| {
            let entries = context.entries().iter();
            format!(
                "({})",
                joined(entries.map(|(x, a)| with(move |f| write!(f, "assume {x} : {a};"))), " ")
            )
        });
        joined(written, "\n").to_string()
    }

    fn size(&self) -> usize {
        self.0.iter().map(|context| context.entries().len()).sum()
    }
}

/// Written `{l1}, bot, …`.
#[derive(Clone)]
struct Grades(Vec<Version>);

impl Input for Grades {
    fn parse(text: &str) -> Result<Grades, Diagnostic> {
        Tokens::parse(text, &LEXICON, |tokens| {
            let mut grades = vec![parse::version(tokens)?];
            while tokens.eat(",") {
                grades.push(parse::version(tokens)?);
            }
            Ok(Grades(grades))
        })
    }

    fn print(&self) -> String {
        joined(&self.0, ", ").to_string()
    }

    fn size(&self) -> usize {
        self.0.iter().map(|r| 1 + r.labels().len()).sum()
    }
}
