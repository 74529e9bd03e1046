//! Soundness of unification: that of figure 4.2, and the checker's.

use std::collections::BTreeSet;

use kit::{Diagnostic, Name, Tokens};
use lambda_vl::shared::generate::{Vocabulary, simpler_types};
use lambda_vl::shared::type_;
use properties::{Choices, Claim, Input, Property, Stop, Trial, Verdict, ensure, given};
use semiring::Expr;

use crate::generate::{Words, sigma, simpler_grades};
use crate::kinding::is_type;
use crate::parse::{LEXICON, variables};
use crate::print::quantifier;
use crate::syntax::{Kind, Poly, Type, normalized, written};
use crate::unification::{Failure, Unification, Unifier, nodes};
use crate::{LambdaVlPoly, Rule};

const FLEXIBLE: [(Name, Kind); 4] = [
    (Name::short("c"), Kind::Type),
    (Name::short("d"), Kind::Type),
    (Name::short("p"), Kind::Version),
    (Name::short("q"), Kind::Version),
];

pub(super) fn properties() -> Vec<Property<LambdaVlPoly>> {
    vec![
        Property::of_inputs(
            Claim::new("unification", "Figure 4.2", "Σ ⊢ A ∼ B ▷ θ implies θA = θB"),
            problem,
            unification,
        ),
        Property::of_inputs(
            Claim::new(
                "checker-unification",
                "Figure 4.2",
                "the checker's unifier is sound, and finds all that the figure does",
            ),
            problem,
            checker_unification,
        ),
    ]
}

fn unification(calculus: &LambdaVlPoly, problem: &Problem, trial: &mut Trial) -> Verdict {
    given(problem.is_kinded(), "ill kinded")?;
    let (theta, rules) = problem.by_the_figure(*calculus)?;
    rules.into_iter().for_each(|rule| trial.fired(rule));
    problem.is_solved_by(&theta)
}

fn checker_unification(calculus: &LambdaVlPoly, problem: &Problem, _: &mut Trial) -> Verdict {
    given(problem.is_kinded(), "ill kinded")?;
    match calculus.unifier(&problem.flexible, problem.sides.each_ref()) {
        Ok(theta) => problem.is_solved_by(&Unifier(vec![theta])),
        Err(error) => {
            problem.by_the_figure(LambdaVlPoly::REPAIRED)?;
            Err(Stop::rejected("missed", "the figure has a unifier, and the checker none", &error))
        }
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        match failure {
            Failure::Clash => Stop::Discard("no rule unifies them"),
            Failure::Limit(limit) => Stop::Limit(limit),
        }
    }
}

/// `Σ ⊢ A ∼ B`, written `forall {a : Type}. exists {c : Type}. A = B`.
#[derive(Clone)]
struct Problem {
    rigid: Vec<(Name, Kind)>,
    flexible: Vec<(Name, Kind)>,
    sides: [Type; 2],
}

impl Problem {
    fn is_kinded(&self) -> bool {
        let sigma = [&self.rigid[..], &self.flexible].concat();
        sigma.iter().map(|(name, _)| name).collect::<BTreeSet<_>>().len() == sigma.len()
            && self.sides.iter().all(|a| is_type(&sigma, a))
    }

    fn by_the_figure(&self, calculus: LambdaVlPoly) -> Result<(Unifier, Vec<Rule>), Failure> {
        let flexible: Vec<_> = self.flexible.iter().map(|(name, _)| *name).collect();
        let mut unification = Unification { calculus, flexible: &flexible, rules: Vec::new() };
        Ok((unification.types(&self.sides[0], &self.sides[1])?, unification.rules))
    }

    fn is_solved_by(&self, theta: &Unifier) -> Verdict {
        let (left, right) = (theta.on_type(&self.sides[0])?, theta.on_type(&self.sides[1])?);
        ensure(normalized(&left)? == normalized(&right)?, || {
            Stop::violated("unsound", "the unifier does not make the two types equal")
                .with("θ", kit::print::joined(&theta.0, " then "))
                .with("θA", left)
                .with("θB", right)
        })
    }
}

/// Two blurred copies of one type, so that they often unify.
fn problem(choices: &mut Choices) -> Option<Problem> {
    let (rigid, flexible) = (sigma(choices), FLEXIBLE.to_vec());
    let sigma = [&rigid[..], &flexible].concat();
    let words = Words::over(&sigma);
    let common = Type::arrow(written(&words.type_(choices, 2)), written(&words.type_(choices, 3)));
    Some(Problem { sides: [(); 2].map(|()| blurred(choices, &common)), rigid, flexible })
}

/// The type with some of its parts replaced by unification variables.
fn blurred(choices: &mut Choices, a: &Type) -> Type {
    let words = Words::over(&FLEXIBLE);
    match a {
        _ if choices.chance(1, 7) => {
            words.variable(choices, Kind::Type).map_or(Type::Int, Type::Var)
        }
        Type::Arrow(a, b) => Type::arrow(blurred(choices, a), blurred(choices, b)),
        Type::Box(r, a) => {
            let r = if choices.chance(1, 4) { words.expr(choices, 1) } else { Expr::clone(r) };
            Type::boxed(r, blurred(choices, a))
        }
        Type::Int | Type::Var(_) => a.clone(),
    }
}

impl Input for Problem {
    fn parse(text: &str) -> Result<Problem, Diagnostic> {
        Tokens::parse(text, &LEXICON, |tokens| {
            let (rigid, flexible) = (variables(tokens, "forall")?, variables(tokens, "exists")?);
            let left = type_::<Poly>(tokens)?;
            tokens.expect("=")?;
            Ok(Problem { rigid, flexible, sides: [left, type_::<Poly>(tokens)?] })
        })
    }

    fn print(&self) -> String {
        let (rigid, flexible) =
            (quantifier("forall", &self.rigid), quantifier("exists", &self.flexible));
        format!("{rigid}{flexible}{} = {}", self.sides[0], self.sides[1])
    }

    fn size(&self) -> usize {
        self.sides.iter().map(nodes).sum()
    }

    fn shrinks(&self) -> Vec<Problem> {
        let [left, right] = self.sides.each_ref().map(|a| {
            let mut simpler = simpler_types(a, &simpler_grades);
            simpler.push(a.clone());
            simpler
        });
        let pairs = left.iter().flat_map(|a| right.iter().map(|b| [a.clone(), b.clone()]));
        let mut simpler: Vec<_> = pairs.map(|sides| Problem { sides, ..self.clone() }).collect();
        for unused in self.rigid.iter().chain(&self.flexible) {
            let mut fewer = self.clone();
            fewer.rigid.retain(|it| it != unused);
            fewer.flexible.retain(|it| it != unused);
            simpler.push(fewer);
        }
        simpler
    }
}
