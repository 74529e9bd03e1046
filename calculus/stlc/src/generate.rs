//! Terms built from the type that they should have, for both languages.

use properties::Choices;

use crate::{Atom, Term, Type};

/// How deeply the arrows of a chosen type nest.
const ARROWS: usize = 2;

/// So few names that binders often shadow one another.
const NAMES: usize = 4;

#[derive(Clone, Copy)]
enum Form {
    Abstraction,
    /// A variable or a constant, with the arguments that take it to the goal.
    Call,
    Redex,
    Application,
}

struct Generator<'a, A: Atom> {
    constants: &'a [(A, Type)],
    /// Outermost first.
    context: Vec<(A::Binder, Type)>,
}

/// A closed term of about [`Choices::size`] nodes. Each base type must have one of the constants.
pub(crate) fn program<A: Atom>(choices: &mut Choices, constants: &[(A, Type)]) -> Option<Term<A>> {
    let (goal, size) = (Type::generate(choices, A::BASES, ARROWS), choices.size());
    Generator { constants, context: Vec::with_capacity(16) }.term(choices, &goal, size)
}

impl<A: Atom> Generator<'_, A> {
    fn term(&mut self, choices: &mut Choices, goal: &Type, size: usize) -> Option<Term<A>> {
        choices.part(|choices| {
            // A slip aims at some other type, which only a checker with a fault lets pass.
            let astray = choices.slip().then(|| Type::generate(choices, A::BASES, ARROWS));
            let goal = astray.as_ref().unwrap_or(goal);
            if size < 3 {
                let atom = self.head(choices, |ty| ty == goal).map(|(atom, _)| atom.into());
                return atom.or_else(|| self.abs(choices, goal.arrow()?, size));
            }
            let abstraction = (3 * u32::from(goal.arrow().is_some()), Form::Abstraction);
            let forms = [abstraction, (4, Form::Call), (3, Form::Redex), (1, Form::Application)];
            match choices.weighted(&forms)? {
                Form::Abstraction => self.abs(choices, goal.arrow()?, size),
                Form::Call => self.call(choices, goal, size),
                form => self.app(choices, form, goal, size),
            }
        })
    }

    fn abs(
        &mut self,
        choices: &mut Choices,
        (a, b): (&Type, &Type),
        size: usize,
    ) -> Option<Term<A>> {
        let binder = A::binder(choices.below(NAMES));
        self.context.push((binder, a.clone()));
        let body = self.term(choices, b, size.saturating_sub(1));
        self.context.pop();
        Some(Term::abs(binder, a.clone(), body?))
    }

    fn app(&mut self, choices: &mut Choices, form: Form, b: &Type, size: usize) -> Option<Term<A>> {
        let (a, (left, right)) =
            (Type::generate(choices, A::BASES, ARROWS), choices.split(size - 1));
        let function = match form {
            Form::Application => self.term(choices, &a.clone().to(b.clone()), left)?,
            _ => self.abs(choices, (&a, b), left)?,
        };
        Some(function.app(self.term(choices, &a, right)?))
    }

    fn call(&mut self, choices: &mut Choices, goal: &Type, size: usize) -> Option<Term<A>> {
        let Some((head, ty)) = self.head(choices, |ty| ty.arguments_to(goal) > Some(0)) else {
            return self.app(choices, Form::Redex, goal, size);
        };
        let arguments = ty.arguments_to(goal)?;
        let (mut call, mut ty, mut left) =
            (Term::from(head), &ty, size.saturating_sub(1 + arguments));
        for later in (0..arguments).rev() {
            let ((a, b), (size, rest)) =
                (ty.arrow()?, if later == 0 { (left, 0) } else { choices.split(left) });
            (call, ty, left) = (call.app(self.term(choices, a, size)?), b, rest);
        }
        Some(call)
    }

    /// A variable or a constant whose type `fits`, more often a variable.
    fn head(&self, choices: &mut Choices, fits: impl Fn(&Type) -> bool) -> Option<(A, Type)> {
        let bound = self.context.iter().rev().enumerate();
        let variables = bound.map(|(index, (binder, ty))| (A::variable(*binder, index), ty));
        let variable = choices.pick_from(variables.clone().filter(|(_, ty)| fits(ty)));
        // An inner binder of the same name hides this one.
        let variable = variable.and_then(|(x, _)| variables.clone().find(|(y, _)| x == *y));
        let variable = variable.filter(|(_, ty)| fits(ty));
        let constants =
            self.constants.iter().map(|(atom, ty)| (*atom, ty)).filter(|(_, ty)| fits(ty));
        let (atom, ty) = match variable {
            Some(variable) if choices.chance(3, 4) => variable,
            _ => choices.pick_from(constants).or(variable)?,
        };
        Some((atom, ty.clone()))
    }
}
