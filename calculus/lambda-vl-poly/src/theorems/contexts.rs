//! The lemmas of appendix A.2, on contexts whose types and grades have variables. All but one are
//! λVL's lemmas under other numbers.

use kit::print::joined;
use kit::{Diagnostic, Name, Tokens};
use lambda_vl::shared::generate::Vocabulary;
use lambda_vl::shared::{lemmas, type_};
use lambda_vl::{Assumption, Context};
use properties::{Choices, Claim, Input, Property, Stop, Verdict, ensure};
use semiring::{Expr, Grade, Semiring};

use crate::LambdaVlPoly;
use crate::generate::Words;
use crate::parse::LEXICON;
use crate::syntax::{Normal, Poly, normalized};

type Gamma = Context<Normal, Grade>;

pub(super) fn properties() -> Vec<Property<LambdaVlPoly>> {
    vec![
        Property::law(
            Claim::new("context-collapse", "Lemma A.2.4", "Γ₁|Γ₂ + Γ₁|¬Γ₂ = Γ₁"),
            |choices| Some(Contexts(overlapping::<2>(choices))),
            |Contexts(contexts)| lemmas::collapse(contexts),
        ),
        Property::law(
            Claim::new("context-shuffle", "Lemma A.2.5", "+ can be moved inside a comma"),
            |choices| {
                let [g1, g2, g3, g4] = overlapping(choices);
                let x =
                    Context::single(Name::short("x"), Assumption::Linear(WORDS.type_(choices, 1)));
                Some(Contexts([g1.outside(&g2), g2, g3.outside(&g4), g4, x]))
            },
            |Contexts(contexts)| lemmas::shuffle(contexts),
        ),
        Property::of_inputs(
            Claim::new(
                "context-distribution",
                "Lemma A.2.6",
                "(r₁·Γ) + (r₂·Γ) = (r₁ ⊕ r₂)·Γ, published with ⊗",
            ),
            |choices| {
                let [gamma] = overlapping(choices);
                let versioned = gamma.entries().iter().filter(|(_, it)| it.grade().is_some());
                let [r1, r2] = [(); 2].map(|()| Written(WORDS.expr(choices, 2)));
                Some((Contexts([versioned.cloned().collect()]), r1, r2))
            },
            |calculus, (Contexts([gamma]), Written(r1), Written(r2)), _| {
                distribution(*calculus, gamma, [r1.normalize()?, r2.normalize()?])
            },
        ),
        Property::law(
            Claim::new("context-disjoint-collapse", "Lemma A.2.7", "Γ₁ + Δ + Γ₂ splits in three"),
            |choices| {
                let [g1, d, g2] = overlapping(choices);
                Some(Contexts([g1.outside(&g2), d, g2]))
            },
            |Contexts(contexts)| lemmas::disjoint_collapse(contexts),
        ),
    ]
}

fn distribution(calculus: LambdaVlPoly, gamma: &Gamma, [r1, r2]: [Grade; 2]) -> Verdict {
    if calculus.rules.repaired() {
        return lemmas::distribution(gamma, &[r1, r2]);
    }
    let sides =
        || Some((gamma.scaled(&r1)?.plus(&gamma.scaled(&r2)?)?, gamma.scaled(&r1.times(&r2))?));
    let (left, right) = sides().ok_or(Stop::Discard("the context has a linear variable"))?;
    ensure(left == right, || {
        Stop::violated("distribution", "the two sides differ")
            .with("(r₁·Γ) + (r₂·Γ)", &left)
            .with("(r₁ ⊗ r₂)·Γ", &right)
    })
}

const WORDS: Words = Words::over(Words::ALL);

/// Contexts that can be added: they agree on types, and no two share a linear variable.
fn overlapping<const N: usize>(choices: &mut Choices) -> [Gamma; N] {
    let mut contexts = [Context::EMPTY; N];
    for x in (1..=choices.between(1..=8)).map(|number| Name::numbered("x", number)) {
        let a = WORDS.type_(choices, 1);
        if choices.chance(1, 3) {
            let owner = &mut contexts[choices.below(N)];
            *owner = owner.with(x, Assumption::Linear(a));
            continue;
        }
        for context in &mut contexts {
            if choices.flip() {
                *context = context.with(x, Assumption::Versioned(a.clone(), WORDS.grade(choices)));
            }
        }
    }
    contexts
}

/// Written `x : Int, y : [a] r; ∅;`.
#[derive(Clone)]
struct Contexts<const N: usize>([Gamma; N]);

impl<const N: usize> Input for Contexts<N> {
    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Tokens::parse(text, &LEXICON, |tokens| {
            let mut contexts = [Context::EMPTY; N];
            for context in &mut contexts {
                tokens.eat("∅");
                *context = tokens.list(",", ";", entry)?.into_iter().collect();
            }
            Ok(Contexts(contexts))
        })
    }

    fn print(&self) -> String {
        format!("{};", joined(&self.0, ";\n"))
    }

    fn size(&self) -> usize {
        self.0.iter().map(|context| context.entries().len()).sum()
    }

    fn shrinks(&self) -> Vec<Self> {
        let names = self.0.iter().flat_map(Gamma::entries).map(|(x, _)| *x);
        let plain = |(x, it): &(Name, Assumption<_, _>)| match it {
            Assumption::Linear(_) => (*x, Assumption::Linear(Normal::Int)),
            Assumption::Versioned(..) => (*x, Assumption::Versioned(Normal::Int, Grade::one())),
        };
        let mut simpler =
            vec![Contexts(self.0.each_ref().map(|it| it.entries().iter().map(plain).collect()))];
        simpler.extend(names.map(|x| Contexts(self.0.each_ref().map(|it| it.without(x)))));
        simpler
    }
}

/// `x : A` or `x : [A] r`
fn entry(tokens: &mut Tokens) -> Result<(Name, Assumption<Normal, Grade>), Diagnostic> {
    let x = tokens.name("a variable")?;
    tokens.expect(":")?;
    if !tokens.eat("[") {
        return Ok((x, Assumption::Linear(normalized(&type_::<Poly>(tokens)?)?)));
    }
    let (a, _) = (normalized(&type_::<Poly>(tokens)?)?, tokens.expect("]")?);
    Ok((x, Assumption::Versioned(a, Expr::parse_operand(tokens)?.normalize()?)))
}

/// A grade on its own.
#[derive(Clone)]
struct Written(Expr);

impl Input for Written {
    fn parse(text: &str) -> Result<Written, Diagnostic> {
        text.parse().map(Written)
    }

    fn print(&self) -> String {
        self.0.to_string()
    }

    fn size(&self) -> usize {
        self.0.nodes().count()
    }

    fn shrinks(&self) -> Vec<Written> {
        crate::generate::simpler_grades(&self.0).into_iter().map(Written).collect()
    }
}
