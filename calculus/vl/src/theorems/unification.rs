//! Unification gives most general unifiers.

use kit::{Diagnostic, Name};
use properties::{Choices, Claim, Input, Stop, Trial, Verdict, ensure, given};
use rustc_hash::FxHashMap;

use super::discarded;
use crate::Vl;
use crate::types::Type;
use crate::typing::{Failure, Unifier};

const VARIABLES: [Name; 3] = [Name::short("a"), Name::short("b"), Name::short("c")];

pub(super) const UNIFICATION: Claim = Claim::new(
    "unification",
    "Section 5.5.1",
    "θ makes A and B equal, boxes and all, and any σ = (a, b, c) that does so is an instance of θ",
);

/// `A`, `B`, and the tuple of what a substitution σ gives for `a`, `b` and `c`.
type Problem = (Type, Type, Type);

pub(super) fn unification(vl: &Vl, (a, b, sigma): &Problem, trial: &mut Trial) -> Verdict {
    given(a.size() + b.size() <= 60, "too large")?;
    let image =
        |name| VARIABLES.iter().zip(sigma.parts()).find(|it| *it.0 == name).map(|it| it.1.clone());
    let sigma = |type_: &Type| type_.substituted(&|name| image(name).unwrap_or(Type::Var(name)));
    let (mut unifier, mut variables) = (Unifier::new(vl.rules), FxHashMap::default());
    let left = unifier.translate(a, &mut variables).map_err(discarded)?;
    let right = unifier.translate(b, &mut variables).map_err(discarded)?;
    let infinite = || Stop::violated("infinite", "θ makes a type contain itself");
    match unifier.unify(left, right) {
        Ok(()) => unifier.coverage.report(trial),
        Err(Failure::Limit(_)) => return Err(infinite()),
        Err(_) => {
            return ensure(sigma(a) != sigma(b), || {
                Stop::violated("refused", "σ unifies them, and θ is not found")
            });
        }
    }
    let [left, right] = [left, right].map(|it| unifier.resolve(it).map_err(|_| infinite()));
    let (left, right) = (left?, right?);
    ensure(left == right, || {
        Stop::violated("unequal", "θ does not unify them").with("θA", &left).with("θB", &right)
    })?;
    let unified = left.erased();
    ensure(unified.is_instance_of(a) && unified.is_instance_of(b), || {
        Stop::violated("no instance", "θA is not an instance of both").with("θA", &unified)
    })?;
    ensure(sigma(a) != sigma(b) || sigma(a).is_instance_of(&unified), || {
        Stop::violated("too special", "σA is not an instance of θA")
            .with("θA", &unified)
            .with("σA", sigma(a))
    })
}

/// Two types that σ makes equal, but for slips.
pub(super) fn generate(choices: &mut Choices) -> Option<Problem> {
    let sigma = VARIABLES.map(|_| type_(choices, 1, &[Type::Int, Type::Bool]));
    let common = type_(choices, 3, &sigma);
    let [a, b] = [(); 2].map(|()| choices.part(|choices| generalised(choices, &common, &sigma)));
    Some((a, b, Type::Tuple(sigma.into())))
}

fn type_(choices: &mut Choices, depth: usize, leaves: &[Type]) -> Type {
    let form = if depth == 0 { 0 } else { choices.below(5) };
    let mut part = || type_(choices, depth.saturating_sub(1), leaves);
    match form {
        1 => Type::list(part()),
        2 => Type::arrow(part(), part()),
        3 => Type::Tuple([part(), part()].into()),
        4 => Type::Tuple([part(), part(), part()].into()),
        _ => leaves[choices.below(leaves.len())].clone(),
    }
}

/// A type that σ turns into `instance`.
fn generalised(choices: &mut Choices, instance: &Type, sigma: &[Type]) -> Type {
    if choices.slip() {
        return match instance {
            Type::Tuple(parts) if parts.len() > 2 => Type::Tuple(parts[..2].into()),
            _ => type_(choices, 1, &VARIABLES.map(Type::Var)),
        };
    }
    let variable = choices.pick_from(VARIABLES.iter().zip(sigma).filter(|it| it.1 == instance));
    match variable.filter(|_| !choices.chance(1, 3)) {
        Some((&name, _)) => Type::Var(name),
        None => instance.with_parts(|part| generalised(choices, part, sigma)),
    }
}

impl Input for Type {
    fn parse(text: &str) -> Result<Type, Diagnostic> {
        text.parse()
    }

    fn print(&self) -> String {
        self.to_string()
    }

    fn size(&self) -> usize {
        1 + self.parts().iter().map(Input::size).sum::<usize>()
    }

    fn shrinks(&self) -> Vec<Type> {
        let mut all = [&[Type::Int], self.parts()].concat();
        for (index, part) in self.parts().iter().enumerate() {
            all.extend(part.shrinks().into_iter().map(|smaller| {
                let mut places = 0..;
                self.with_parts(|it| {
                    if places.next() == Some(index) { &smaller } else { it }.clone()
                })
            }));
        }
        all
    }
}
