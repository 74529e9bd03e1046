//! Every instance of a well-typed definition is well typed. The thesis relies on this without
//! stating it: it is what lets (C) give a name any instance of its scheme.

use std::fmt::{self, Display};

use kit::{Diagnostic, Name, Tokens};
use lambda_vl::Context;
use lambda_vl::shared::generate::simpler_types;
use lambda_vl::shared::type_;
use properties::{Calculus, Choices, Claim, Input, Property, Stop, Verdict, given};
use semiring::Expr;

use crate::LambdaVlPoly;
use crate::generate::{self, Words, sigma, simpler_grades};
use crate::parse::{LEXICON, variables};
use crate::print::quantifier;
use crate::syntax::{Form, Image, Kind, Normal, Poly, Program, Substitution, normalized};
use crate::typing::Scene;

pub(super) fn property() -> Property<LambdaVlPoly> {
    let statement = "each instance of a definition is well typed, and (C) finds it";
    let generate = |choices: &mut Choices| {
        let (program, sigma) =
            (generate::program(choices, properties::Context::Open)?, sigma(choices));
        let theta = Words::over(&sigma).instance(choices, Words::ALL, &Normal::Int);
        Some((program, Instance { sigma, theta }))
    };
    Property::of_inputs(
        Claim::new("instantiation", "Section 4.3.4", statement),
        generate,
        |c, (program, instance), _| instantiation(*c, program, instance),
    )
}

fn instantiation(calculus: LambdaVlPoly, program: &Program, instance: &Instance) -> Verdict {
    let Instance { sigma, theta } = instance;
    given(calculus.check(program).is_ok(), "ill typed")?;
    let fits = |variables: &[_]| !variables.is_empty() && theta.is_kinded(variables, sigma);
    let mut definitions = program.definitions().filter(|it| fits(&it.scheme.variables)).peekable();
    given(definitions.peek().is_some(), "no scheme has such an instance")?;
    definitions.try_for_each(|definition| {
        let (special, scene) = (definition.instance(sigma, theta), Scene::of(program, definition));
        let refuted = |kind, message, error| {
            Stop::rejected(kind, message, &error)
                .with("definition", definition)
                .with("instance", &special)
        };
        let checked = calculus.check_definition(Scene { sigma, ..scene }, &special);
        checked.map_err(|error| refuted("EQN", "the instance is ill typed", error))?;
        let (name, a) = (Form::Var(definition.name).into(), normalized(&special.scheme.body)?);
        let after = Scene { sigma, visible: scene.visible + 1, ..scene };
        let used = calculus.derivable(after, &Context::EMPTY, &name, &a);
        used.map_err(|error| refuted("C", "the name does not get the instance's type", error))
    })
}

/// A `θ` and the `Σ` of its images, written `forall {b : Type}. a : Type = b; r : Version = 1;`.
#[derive(Clone)]
struct Instance {
    sigma: Vec<(Name, Kind)>,
    theta: Substitution,
}

impl Input for Instance {
    fn parse(text: &str) -> Result<Instance, Diagnostic> {
        Tokens::parse(text, &LEXICON, |tokens| {
            let (sigma, mut images) = (variables(tokens, "forall")?, Vec::new());
            while !tokens.at_end() {
                let (name, kind) = crate::parse::kinded(tokens)?;
                tokens.expect("=")?;
                images.push(match kind {
                    Kind::Type => (name, Image::Type(type_::<Poly>(tokens)?)),
                    Kind::Version => (name, Image::Version(Expr::parse_operand(tokens)?)),
                });
                tokens.expect(";")?;
            }
            Ok(Instance { sigma, theta: Substitution(images) })
        })
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        self.theta.0.len()
    }

    fn shrinks(&self) -> Vec<Instance> {
        let mut simpler = vec![Instance { sigma: Vec::new(), ..self.clone() }];
        for (index, (name, image)) in self.theta.0.iter().enumerate() {
            let images: Vec<_> = match image {
                Image::Type(a) => {
                    simpler_types(a, &simpler_grades).into_iter().map(Image::Type).collect()
                }
                Image::Version(r) => simpler_grades(r).into_iter().map(Image::Version).collect(),
            };
            for entry in
                [None].into_iter().chain(images.into_iter().map(|image| Some((*name, image))))
            {
                let mut changed = self.clone();
                changed.theta.0.splice(index..=index, entry);
                simpler.push(changed);
            }
        }
        simpler
    }
}

impl Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", quantifier("forall", &self.sigma))?;
        self.theta.0.iter().try_for_each(|(name, image)| match image {
            Image::Type(a) => write!(f, "{name} : Type = {a}; "),
            Image::Version(r) => write!(f, "{name} : Version = {r}; "),
        })
    }
}
