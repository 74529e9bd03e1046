//! Random grades, types and instances, over the variables and definitions in scope.

use kit::Name;
use lambda_vl::shared::generate::{self as shared, Vocabulary, can_spend};
use properties::Choices;
use semiring::{Expr, Grade, Version};

use crate::kinding::Sigma;
use crate::syntax::{
    Definition, Image, Kind, Normal, Poly, Program, Substitution, Type, normalized, written,
};

/// Every scheme takes its variables from these, so that instances often mention the same names.
const VARIABLES: [(Name, Kind); 4] = [
    (Name::short("a"), Kind::Type),
    (Name::short("b"), Kind::Type),
    (Name::short("r"), Kind::Version),
    (Name::short("s"), Kind::Version),
];

/// Up to two variables of each kind.
pub(crate) fn sigma(choices: &mut Choices) -> Vec<(Name, Kind)> {
    let types = choices.weighted(&[(3, 0), (4, 1), (1, 2)]).unwrap_or_default();
    let versions = choices.weighted(&[(1, 0), (3, 1), (3, 2)]).unwrap_or_default();
    [&VARIABLES[..types], &VARIABLES[2..2 + versions]].concat()
}

/// The `D` and `Σ` of the definition in hand.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    pub(crate) definitions: &'a [Definition],
    pub(crate) sigma: &'a Sigma,
    /// How many of every six base types are variables, if there are any.
    pub(crate) abstractness: u32,
}

impl<'a> Words<'a> {
    /// A `Σ` with no definitions.
    pub(crate) const fn over(sigma: &'a Sigma) -> Words<'a> {
        Words { definitions: &[], sigma, abstractness: 4 }
    }

    /// All the variables that a generated scheme may have.
    pub(crate) const ALL: &'static Sigma = &VARIABLES;

    pub(crate) fn variable(self, choices: &mut Choices, kind: Kind) -> Option<Name> {
        let kind = if choices.slip() { self.sigma.first()?.1 } else { kind };
        choices.pick_from(self.sigma.iter().filter(|it| it.1 == kind)).map(|(name, _)| *name)
    }

    /// A grade with operators nested `depth` deep at most.
    pub(crate) fn expr(self, choices: &mut Choices, depth: usize) -> Expr {
        let open = u32::from(self.sigma.iter().any(|(_, kind)| *kind == Kind::Version));
        let compound = open * u32::from(depth > 0) * 2;
        let operand = |choices: &mut Choices| self.expr(choices, depth - 1);
        match choices.weighted(&[(3, 0), (open * 5, 1), (compound, 2), (compound, 3)]) {
            Some(1) => {
                self.variable(choices, Kind::Version).map_or(Version::EMPTY.into(), Expr::var)
            }
            Some(2) => operand(choices) + operand(choices),
            Some(3) => operand(choices) * operand(choices),
            _ => shared::grade(choices).into(),
        }
    }

    /// A `θ` for `variables`, which often takes a type variable to `favourite`.
    pub(crate) fn instance(
        self,
        choices: &mut Choices,
        variables: &Sigma,
        favourite: &Normal,
    ) -> Substitution {
        let image = |&(name, kind)| match kind {
            Kind::Version => (name, Image::Version(self.expr(choices, 1))),
            Kind::Type if choices.flip() => (name, Image::Type(written(favourite))),
            Kind::Type => (name, Image::Type(written(&self.type_(choices, 1)))),
        };
        Substitution(variables.iter().map(image).collect())
    }
}

impl Vocabulary for Words<'_> {
    type Dialect = Poly;

    fn grade(&self, choices: &mut Choices) -> Grade {
        self.expr(choices, 2).normalize().expect("a grade of four leaves is small")
    }

    fn versions(r: &Grade) -> Version {
        r.given(&Version::EMPTY).map_or(Version::BOTTOM, |product| product.labels().clone())
    }

    fn written(a: &Normal) -> Type {
        written(a)
    }

    fn base(&self, choices: &mut Choices) -> Normal {
        let wanted = !self.sigma.is_empty() && choices.chance(self.abstractness, 6);
        wanted
            .then(|| self.variable(choices, Kind::Type))
            .flatten()
            .map_or(Normal::Int, Normal::Var)
    }

    fn has_names(&self) -> bool {
        !self.definitions.is_empty()
    }

    fn name(&self, choices: &mut Choices, goal: &Normal) -> Option<(Name, Normal)> {
        if choices.slip() {
            return Some((Program::MAIN, goal.clone()));
        }
        let Definition { name, scheme, .. } = choices.pick(self.definitions)?;
        let instance = |_| {
            let theta = self.instance(choices, &scheme.variables, goal);
            normalized(&theta.on_type(&scheme.body)).ok().filter(can_be_called)
        };
        Some((*name, (0..3).find_map(instance)?))
    }
}

/// Whether each function that this one takes as an argument can use up its own.
fn can_be_called(a: &Normal) -> bool {
    fn can_be_built(a: &Normal) -> bool {
        match a {
            Normal::Arrow(a, b) => can_spend(a, b) && can_be_built(b),
            Normal::Box(_, a) => can_be_built(a),
            Normal::Int | Normal::Var(_) => true,
        }
    }

    match a {
        Normal::Arrow(a, b) => can_be_built(a) && can_be_called(b),
        _ => true,
    }
}
