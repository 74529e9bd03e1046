//! `let`, and the forms whose subject stands for one.

use kit::Name;
use properties::Choices;

use super::{Builder, Built, Descent, Goal, Local, Shape, is_diamond, is_list, is_tensor};
use crate::generate::usage::Usage;
use crate::syntax::{Form, Term};
use crate::types::{Product, Type};
use crate::typing::Aspect::{self, Destroyed, Read, Shared};

/// A term whose value is about to be bound, whole or in parts.
struct Bound {
    term: Term,
    uses: Usage,
    /// The least aspect for the new variables.
    least: Aspect,
    /// The rights over the old ones in their scope.
    rights: Usage,
}

impl Bound {
    /// Chooses one of the alternatives of LET's side condition.
    fn new(c: &mut Choices, (term, uses): Built, rights: Usage) -> Bound {
        let least = rights.over_result(uses);
        let shares = Usage::default().over_result(uses) == Read;
        let (least, left) = match shares && (least == Read || c.chance(1, 6)) {
            true => (Read, rights.beside(uses)),
            false if shares && c.slip() => (Read, rights),
            false => (least, rights.after(uses)),
        };
        Bound { term, uses, least, rights: left }
    }
}

impl<'a> Builder<'a> {
    pub(super) fn let_(&mut self, c: &mut Choices, goal: Goal) -> Option<Built> {
        let Goal { ty, rights, size } = goal;
        let sizes = c.split(size);
        let (of, built) = self.named(c, rights, sizes.0)?;
        let bound = Bound::new(c, built, rights);
        let locals = [(stem(&of), of, Descent::Unrelated)];
        let ([x], body, uses) = self.under(c, &bound, locals, ty, sizes.1)?;
        Some((Form::Let(x, bound.term, body).into(), uses))
    }

    /// A term that is worth a name, and its type: mostly one that spends a diamond or calls.
    fn named(&mut self, c: &mut Choices, rights: Usage, size: usize) -> Option<(Type, Built)> {
        let rights = rights.for_result(c.weighted(&[(4, Destroyed), (3, Shared), (1, Read)])?);
        let errand = c.chance(3, 4).then(|| c.pick_from(self.errands(rights))).flatten();
        let Some((ty, shape)) = errand else {
            let ty = self.some_type(c, rights)?;
            return self.term(c, &ty, rights, size).map(|built| (ty, built));
        };
        self.shaped(c, ty, rights, size, Some(shape)).map(|built| (ty.clone(), built))
    }

    /// The forms that can do something to the heap here, each with the type that it gives.
    pub(super) fn errands(&self, rights: Usage) -> impl Iterator<Item = (&'a Type, Shape)> + Clone {
        let spare = self.usable(rights, Destroyed, is_diamond).next().is_some();
        let lists = self.theme.types.iter().filter(move |ty| spare && is_list(ty));
        let results = self.plans.iter().map(|plan| &plan.result);
        let calls = results.filter(move |ty| self.callees(ty, rights).next().is_some());
        lists.map(|ty| (ty, Shape::Construct)).chain(calls.map(|ty| (ty, Shape::Call)))
    }

    pub(super) fn if_(&mut self, c: &mut Choices, goal: Goal) -> Option<Built> {
        let Goal { ty, rights, size } = goal;
        let test_size = c.between(1..=size / 3);
        let built = self.term(c, &Type::Bool, rights, test_size)?;
        let (test, sizes) = (Bound::new(c, built, rights), c.split(size - test_size));
        let ([], yes, first) = self.under(c, &test, [], ty, sizes.0)?;
        let ([], no, second) = self.under(c, &test, [], ty, sizes.1)?;
        Some((Form::If(test.term, yes, no).into(), first | second))
    }

    pub(super) fn split(&mut self, c: &mut Choices, goal: Goal) -> Option<Built> {
        let Goal { ty, rights, size } = goal;
        let (pair, of, _) = self.subject(c, rights, size, is_tensor)?;
        let parts = of.parts(Product::Tensor)?.clone();
        let locals = parts.map(|part| (stem(&part), part, Descent::Unrelated));
        let size = size.saturating_sub(pair.term.size());
        let (names, body, uses) = self.under(c, &pair, locals, ty, size)?;
        Some((Form::Split(pair.term, names, body).into(), uses))
    }

    pub(super) fn match_(&mut self, c: &mut Choices, goal: Goal) -> Option<Built> {
        let Goal { ty, rights, size } = goal;
        let (list, of, descent) = self.subject(c, rights, size, is_list)?;
        let size = size.saturating_sub(list.term.size());
        let empty_size = c.between(1..=size / 4).min(size);
        let ([], empty, first) = self.under(c, &list, [], ty, empty_size)?;
        let descent = if descent == Descent::Unrelated { descent } else { Descent::Smaller };
        let locals = [
            ("h", of.element()?.clone(), Descent::Unrelated),
            ("t", of, descent),
            ("d", Type::Diamond, Descent::Unrelated),
        ];
        let (names, rest, second) = self.under(c, &list, locals, ty, size - empty_size)?;
        Some((Form::Match(list.term, empty, names, rest).into(), first | second))
    }

    /// Something of this `kind` to match on: mostly a variable.
    fn subject(
        &mut self,
        c: &mut Choices,
        rights: Usage,
        size: usize,
        kind: fn(&Type) -> bool,
    ) -> Option<(Bound, Type, Descent)> {
        let wanted = c.weighted(&[(3, Destroyed), (1, Read)])?;
        let variable = self.variable(c, rights, wanted, kind);
        let variable = variable.or_else(|| self.variable(c, rights, Read, kind));
        if let Some(place) = variable.filter(|_| !c.chance(1, 8)) {
            let Local { name, ty, descent } = &self.scope[place];
            let built = (Term::var(*name), Usage::of(place, Shared));
            return Some((Bound::new(c, built, rights), ty.clone(), *descent));
        }
        let ty = c.pick_from(self.theme.types.iter().filter(|ty| kind(ty)))?.clone();
        let i = *c.pick(&Aspect::ALL)?;
        let built = self.term(c, &ty, rights.for_result(i), size / 2)?;
        Some((Bound::new(c, built, rights), ty, Descent::Unrelated))
    }

    /// A term in the scope of `locals`, which are the parts of `bound`; and the uses of both.
    fn under<const N: usize>(
        &mut self,
        c: &mut Choices,
        bound: &Bound,
        locals: [(&str, Type, Descent); N],
        ty: &Type,
        size: usize,
    ) -> Option<([Name; N], Term, Usage)> {
        let (outer, mut rights) = (self.scope.len(), bound.rights);
        let names = locals.map(|(stem, ty, descent)| {
            let taken = |name| self.scope.iter().any(|local| local.name == name);
            let shadowed = c.chance(1, 10).then(|| c.pick(&self.scope[..outer])).flatten();
            let name = (shadowed.map(|local| local.name))
                .filter(|&name| self.scope[outer..].iter().all(|local| local.name != name))
                .unwrap_or_else(|| Name::new(stem).fresh(taken));
            if let Some(hidden) = self.scope.iter().rposition(|local| local.name == name) {
                rights = rights.without(hidden);
            }
            rights = rights | Usage::of(self.scope.len(), bound.least);
            self.scope.push(Local { name, ty, descent });
            name
        });
        let built = self.term(c, ty, rights, size);
        self.scope.truncate(outer);
        let (term, uses) = built?;
        let i = (outer..outer + N).map(|place| uses.aspect(place)).min().unwrap_or(Read);
        Some((names, term, bound.uses.scaled(i) | uses.outside(outer)))
    }
}

fn stem(ty: &Type) -> &'static str {
    match ty {
        Type::Diamond => "e",
        Type::Bool => "b",
        Type::List(_) => "l",
        Type::Pair(_) => "p",
    }
}
