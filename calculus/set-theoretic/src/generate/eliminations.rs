//! The forms that take a step: calls, projections, type-cases, instances and definitions.

use kit::Name;
use set_types::{Subst, Type, Var};

use super::types::{any_type, disguised, test_of};
use super::{Built, Generator, is_any, paired, within};
use crate::syntax::{Kind, Side, Substs, Term};

impl Generator<'_> {
    /// A function that is applied where it is made.
    pub(super) fn call(&mut self, goal: &Type, size: usize) -> Built {
        let (for_function, for_argument) = self.choices.split(size - 1);
        let (for_function, for_argument) =
            (for_function.max(for_argument), for_function.min(for_argument));
        let function = if self.choices.chance(1, 3) {
            let argument = self.subject(for_argument)?;
            let function = self.function_for(&argument.1, goal, for_function)?;
            return applied(function, argument).filter(|(_, ty)| within(ty, goal));
        } else {
            let function = self.function(goal, for_function)?;
            self.instantiate(function)
        };
        self.apply(function.clone(), for_argument)
            .or(Some(function))
            .filter(|(_, ty)| within(ty, goal))
    }

    /// A term to be passed or tested. Tests are delicate on functions, above all on those whose
    /// type an enclosing decoration or instance has yet to settle.
    fn subject(&mut self, size: usize) -> Built {
        match (self.choices.below(4), self.env.aliases.last()) {
            (1 | 2, Some((_, replaced))) => self.plain(replaced.clone(), &Type::any(), size.min(3)),
            (3, _) => self.holding_a_polymorphic_function(size.max(4)),
            _ => self.term(&Type::any(), size),
        }
    }

    fn apply(&mut self, function: (Term, Type), size: usize) -> Built {
        let domain = function.1.domain().ok()??;
        let argument = self.term(&domain, size)?;
        applied(function, argument)
    }

    /// Takes a variable apart.
    pub(super) fn use_variable(&mut self, goal: &Type, size: usize) -> Built {
        let slipped = self.choices.slip();
        let subject = self.variable(|ty| slipped || is_compound(ty))?;
        self.make_use_of(subject, goal, size, slipped)
    }

    /// Instantiates or eliminates a variable, and keeps the result in use: as the whole term, in a
    /// pair, or under another name. A wrong value that is thrown away would show nothing.
    fn make_use_of(&mut self, x: (Term, Type), goal: &Type, size: usize, slipped: bool) -> Built {
        let (mut used, share) = (self.instantiate(x), self.choices.between(2..=size));
        if slipped || is_compound(&used.1) && self.choices.chance(4, 5) {
            used = self.eliminate(used.clone(), share, slipped).unwrap_or(used);
        }
        let rest = size.saturating_sub(used.0.size());
        if within(&used.1, goal) && rest < 4 {
            Some(used)
        } else if is_any(goal) && self.choices.chance(1, 3) {
            Some(paired(used, self.term(goal, rest - 1)?))
        } else if used.0.size() > 1 {
            self.let_in(used, goal, rest)
        } else {
            None
        }
    }

    /// Applies or projects `subject`, perhaps several times.
    fn eliminate(&mut self, subject: (Term, Type), size: usize, slipped: bool) -> Built {
        let result = if within(&subject.1, &Type::any_function()) {
            self.apply(subject, size.saturating_sub(2))?
        } else {
            let side = *self.choices.pick(&Side::BOTH)?;
            let pairs = if slipped { subject.1.and(&Type::any_pair()) } else { subject.1 };
            (Kind::Proj(side, subject.0).into(), side.project(&pairs).ok()??)
        };
        if result.1 == Type::empty() || !self.choices.flip() {
            return Some(result);
        }
        let instance = self.instantiate(result.clone());
        self.eliminate(instance, size / 2, false).or(Some(result))
    }

    pub(super) fn projection(&mut self, goal: &Type, size: usize) -> Built {
        let side = *self.choices.pick(&Side::BOTH)?;
        let (pair, ty) = self.term(&side.pairs_with(goal), size - 1)?;
        Some((Kind::Proj(side, pair).into(), side.project(&ty).ok()??))
    }

    pub(super) fn definition(&mut self, goal: &Type, size: usize) -> Built {
        let size_of_bound = self.choices.between(2..=size * 2 / 3);
        let bound = match self.choices.below(8) {
            0..3 => self.polymorphic_function(&Type::any(), size_of_bound),
            3 | 4 => self.holding_a_polymorphic_function(size_of_bound),
            _ => self.term(&Type::any(), size_of_bound),
        }?;
        let rest = size.saturating_sub(1 + bound.0.size());
        self.let_in(bound, goal, rest)
    }

    /// A pair with such a function in it, or the closure that a call on one returns.
    fn holding_a_polymorphic_function(&mut self, size: usize) -> Built {
        let (for_held, rest) = self.choices.split(size - 1);
        let held = self.polymorphic_function(&Type::any(), for_held.min(rest))?;
        if self.choices.flip() {
            let function = self.function_for(&held.1, &Type::any_function(), for_held.max(rest))?;
            return applied(function, held);
        }
        let other = self.term(&Type::any(), rest)?;
        Some(if self.choices.flip() { paired(other, held) } else { paired(held, other) })
    }

    pub(super) fn let_in(&mut self, (bound, ty): (Term, Type), goal: &Type, size: usize) -> Built {
        let name = self.fresh(if within(&ty, &Type::any_function()) { "g" } else { "y" });
        let generalises = bound.is_non_expansive() || self.env.generalises_all;
        let (body, ty) = self.scoped(|g| {
            if !generalises {
                g.fix(&bound);
            }
            g.bind_polymorphic(name, ty.clone());
            g.term_using(name, &ty, goal, size)
        })?;
        Some((Kind::Let(name, None, bound, body).into(), ty))
    }

    /// A term that often starts from `x : ty`, which has just been bound.
    pub(super) fn term_using(&mut self, x: Name, ty: &Type, goal: &Type, size: usize) -> Built {
        let starts = is_compound(ty) && self.choices.chance(1, 2);
        let used = starts.then(|| self.make_use_of((Term::name(x), ty.clone()), goal, size, false));
        used.flatten().or_else(|| self.term(goal, size))
    }

    pub(super) fn type_case(&mut self, goal: &Type, size: usize) -> Built {
        let (for_tested, rest) = self.choices.split(size - 1);
        let variable = self.choices.chance(2, 3).then(|| self.variable(|_| true)).flatten();
        let (tested, s) = match variable {
            Some(variable) if self.choices.chance(3, 4) => variable,
            Some(variable) => self.instantiate(variable),
            None => self.subject(for_tested.min(rest))?,
        };
        let name = match (tested.kind(), self.choices.below(4)) {
            (_, 0) => None,
            (Kind::Var(variable), _) => Some(variable.name),
            (_, odds) => (odds == 1).then(|| self.fresh("z")),
        };
        let (test, rest) = (test_of(self.choices, &s), size.saturating_sub(1 + tested.size()));
        let outcomes = [s.and(&test), s.minus(&test)];
        let live = outcomes.each_ref().map(|ty| ty.is_empty() != Ok(true));
        let sizes = if live == [true; 2] { self.choices.split(rest) } else { (rest, rest) };
        let mut branch = |index: usize, size| match live[index] {
            false => Some((self.unchecked()?, Type::empty())),
            true => self.scoped(|g| {
                let Some(x) = name else { return g.term(goal, size) };
                g.fix(&tested);
                g.bind(x, outcomes[index].clone());
                g.term_using(x, &outcomes[index], goal, size)
            }),
        };
        let ((yes, t1), (no, t2)) = (branch(0, sizes.0)?, branch(1, sizes.1)?);
        Some((Kind::Case(name, tested, test, [yes, no]).into(), t1 | t2))
    }

    /// A branch that no rule checks. Most often it would be stuck if it were taken.
    pub(super) fn unchecked(&mut self) -> Option<Term> {
        let (term, _) = self.leaf(&Type::any())?;
        Some(if self.choices.chance(2, 3) { Kind::Proj(Side::Fst, term).into() } else { term })
    }

    pub(super) fn instance(&mut self, goal: &Type, size: usize) -> Built {
        let (term, ty) = self.term(goal, size - 1)?;
        let mut vars = self.instantiable(&ty);
        vars.extend(self.polymorphic().filter(|var| !vars.contains(var)));
        let substs = self.substs(&vars);
        let instance = substs.apply(&ty);
        Some(if within(&instance, goal) { (term.inst(substs), instance) } else { (term, ty) })
    }

    /// The term, most often at instances of its polymorphic variables if it has any.
    pub(super) fn instantiate(&mut self, (term, ty): (Term, Type)) -> (Term, Type) {
        let vars = self.instantiable(&ty);
        if vars.is_empty() || !self.choices.chance(7, 8) {
            return (term, ty);
        }
        let substs = self.substs(&vars);
        let ty = substs.apply(&ty);
        (term.inst(substs), ty)
    }

    fn instantiable(&mut self, ty: &Type) -> Vec<Var> {
        let slipped = !ty.is_ground() && self.choices.slip();
        ty.vars().iter().filter(|var| slipped || !self.env.fixed.contains(var)).copied().collect()
    }

    /// One to three substitutions for `vars`. Some sets split `any` between their members, and
    /// some pass on the variables of the functions around them.
    pub(super) fn substs(&mut self, vars: &[Var]) -> Substs {
        self.env.instantiated.extend(vars.iter().filter(|var| !self.env.fixed.contains(var)));
        let count = self.choices.weighted(&[(5, 1), (4, 2), (1, 3)]).unwrap_or(1);
        let mut substs = vec![Subst::identity(); count];
        for var in vars {
            let images = self.domains(count);
            for (subst, image) in substs.iter_mut().zip(images) {
                let image = match self.choices.below(8) {
                    5 => self.open_type(),
                    6 | 7 => self.choices.pick(&self.env.fixed).map_or(image, Type::var),
                    _ => image,
                };
                subst.insert(*var, image);
            }
        }
        Substs::new(substs)
    }

    /// A type with variables, monomorphic or not.
    pub(super) fn open_type(&mut self) -> Type {
        let vars = super::variables().map(|var| Type::var(&var));
        let var = vars[self.choices.below(vars.len())].clone();
        match self.choices.below(4) {
            0 => any_type(self.choices, 2, &vars),
            1 => Type::arrow(&var, &var),
            _ => var,
        }
    }

    /// A type as it is written here.
    pub(super) fn written(&mut self, ty: &Type) -> Type {
        let hides = !self.env.aliases.is_empty() && self.choices.chance(3, 4);
        if hides { disguised(ty, &self.env.aliases) } else { ty.clone() }
    }
}

fn applied((function, t): (Term, Type), (argument, s): (Term, Type)) -> Built {
    Some((Term::app(function, argument), t.apply(&s).ok()??))
}

/// Whether a term of this type can be applied or projected.
fn is_compound(ty: &Type) -> bool {
    within(ty, &Type::any_function()) || within(ty, &Type::any_pair())
}
