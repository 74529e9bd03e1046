//! Terms of a given type, built within the rights that the aspects leave.

use kit::Name;
use properties::Choices;
use smallvec::{SmallVec, smallvec};

use super::usage::{PLACES, Usage};
use super::{Plan, Theme, beside};
use crate::syntax::{Callee, Form, Term};
use crate::types::{Product, Type};
use crate::typing::Aspect::{self, Destroyed, Read, Shared};

/// A term, and how it uses the variables in scope.
type Built = (Term, Usage);

/// Builds the body of one function.
pub(super) struct Builder<'a> {
    theme: &'a Theme,
    plans: &'a [Plan],
    current: usize,
    scope: Vec<Local>,
}

struct Local {
    name: Name,
    ty: Type,
    /// Whether it is the first parameter, or a tail of that.
    descent: Descent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Descent {
    Unrelated,
    Whole,
    /// Recursion on it ends.
    Smaller,
}

#[derive(Clone, Copy)]
enum Shape {
    Leaf,
    Construct,
    Call,
    Project,
    Let,
    If,
    Split,
    Match,
}

/// A term whose value is about to be bound, whole or in parts.
struct Bound {
    term: Term,
    uses: Usage,
    /// The least aspect for the new variables.
    least: Aspect,
    /// The rights over the old ones in their scope.
    rights: Usage,
}

impl<'a> Builder<'a> {
    /// The body of `plans[current]`, and the aspects with which it uses its parameters.
    pub(super) fn body(
        choices: &mut Choices,
        theme: &'a Theme,
        plans: &'a [Plan],
        current: usize,
        size: usize,
    ) -> Option<(Term, Vec<Aspect>)> {
        let plan = &plans[current];
        let mut builder = Builder { theme, plans, current, scope: Vec::with_capacity(16) };
        let mut rights = Usage::default();
        for (place, (parameter, &aspect)) in plan.parameters.iter().zip(&plan.aspects).enumerate() {
            let descent = if place == 0 { Descent::Whole } else { Descent::Unrelated };
            builder.scope.push(Local { name: parameter.name, ty: parameter.ty.clone(), descent });
            rights = rights | Usage::of(place, aspect);
        }
        let (term, uses) = builder.term(choices, &plan.result, rights, size)?;
        Some((term, (0..plan.parameters.len()).map(|place| uses.aspect(place)).collect()))
    }

    fn term(&mut self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Built> {
        self.shaped(c, ty, rights, size, None)
    }

    /// A term of this `shape`, or of any. A shape fails if it runs out of diamonds, and then a leaf
    /// will do: trying again at full size would take exponential time.
    fn shaped(
        &mut self,
        c: &mut Choices,
        ty: &Type,
        rights: Usage,
        size: usize,
        shape: Option<Shape>,
    ) -> Option<Built> {
        let raise = if ty.is_heap_free() { Read } else { Shared };
        let (rights, inner) = (rights.for_result(raise), size.saturating_sub(1));
        let (term, uses) = c.part(|c| {
            let built = match shape.or_else(|| self.shape(c, ty, rights, size)) {
                None | Some(Shape::Leaf) => None,
                Some(Shape::Construct) => self.construct(c, ty, rights, inner),
                Some(Shape::Call) => self.call(c, ty, rights, inner),
                Some(Shape::Project) => self.project(c, ty, rights, inner),
                Some(Shape::Let) => self.let_(c, ty, rights, inner),
                Some(Shape::If) => self.if_(c, ty, rights, inner),
                Some(Shape::Split) => self.split(c, ty, rights, inner),
                Some(Shape::Match) => self.match_(c, ty, rights, inner),
            };
            built.or_else(|| self.leaf(c, ty, rights))
        })?;
        Some((self.overlapped(c, term, ty, uses), uses.scaled(raise)))
    }

    /// In a slip, puts beside a term some variable that it overwrites, against the side conditions
    /// of LET and ×-INTRO.
    fn overlapped(&self, c: &mut Choices, term: Term, ty: &Type, uses: Usage) -> Term {
        let spent = self.usable(uses, Destroyed, |_| true).map(|place| &self.scope[place]);
        if !spent.clone().any(|_| c.slip()) {
            return term;
        }
        match c.pick_from(spent) {
            Some(x) if x.ty == *ty => beside(Term::var(x.name), term, c),
            Some(x) => beside(term, Term::var(x.name), c),
            None => term,
        }
    }

    fn shape(&self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Shape> {
        let has = |kind: &dyn Fn(&Type) -> bool| self.usable(rights, Read, kind).next().is_some();
        let when = |possible: bool, weight: u32| if possible { weight } else { 0 };
        let binds = |least: usize| size >= least && self.scope.len() + 3 <= PLACES;
        let constructible = match ty {
            Type::List(_) => self.usable(rights, Destroyed, is_diamond).next().is_some(),
            _ => matches!(ty, Type::Pair(_)),
        };
        // With nothing on the heap to work on, a large term would only shuffle constants.
        let idle = !has(&|of| !of.is_heap_free());
        let spare = self.usable(rights, Destroyed, is_list).next().is_some();
        let callable = self.callees(ty, rights).next().is_some();
        c.weighted(&[
            (if idle { 120 } else { when(size <= 2, 24) + when(size <= 4, 2) }, Shape::Leaf),
            (when(size >= 1 && constructible, 40), Shape::Construct),
            (when(size >= 1 && callable, 40), Shape::Call),
            (
                when(size >= 2, 2 + when(has(&|of| projection(of, ty).is_some()), 10)),
                Shape::Project,
            ),
            (when(binds(3), 8 + when(self.errands(rights).next().is_some(), 16)), Shape::Let),
            (when(size >= 4, 4), Shape::If),
            (when(binds(4), 1 + when(has(&is_tensor), 24)), Shape::Split),
            (when(binds(5), when(has(&is_list), 12) + when(spare, 24)), Shape::Match),
        ])
    }

    fn leaf(&mut self, c: &mut Choices, ty: &Type, rights: Usage) -> Option<Built> {
        let variable = self.variable(c, rights, Shared, |of| of == ty);
        if let Some(place) = variable.filter(|_| *ty == Type::Diamond || !c.chance(1, 12)) {
            return Some((Term::var(self.scope[place].name), Usage::of(place, Shared)));
        }
        let constant = match ty {
            Type::Bool => *c.pick(&[Callee::True, Callee::False])?,
            Type::List(_) => Callee::Nil,
            Type::Pair(_) => return self.construct(c, ty, rights, 0),
            Type::Diamond => return None,
        };
        Some((Term::call(constant, []), Usage::default()))
    }

    fn construct(
        &mut self,
        c: &mut Choices,
        ty: &Type,
        rights: Usage,
        size: usize,
    ) -> Option<Built> {
        let pair = match ty {
            Type::Pair(pair) => pair,
            _ => {
                let wanted = [(ty.element()?, Shared), (ty, Shared), (&Type::Diamond, Destroyed)];
                return self.apply(c, Callee::Cons, &wanted, None, rights, size);
            }
        };
        let [a, b] = &pair.parts;
        if pair.product == Product::Tensor {
            return self.apply(c, Callee::Tensor, &[(a, Shared), (b, Shared)], None, rights, size);
        }
        let sizes = c.split(size);
        let (left, first) = self.term(c, a, rights, sizes.0)?;
        let (right, second) = self.term(c, b, rights.beside(first), sizes.1)?;
        Some((Form::Pair(left, right).into(), first | second))
    }

    /// The functions that give `ty`. A call that may be recursive comes with a smaller list.
    fn callees(
        &self,
        ty: &Type,
        rights: Usage,
    ) -> impl Iterator<Item = (&'a Plan, Option<usize>)> + Clone {
        let giving = self.plans.iter().enumerate().filter(move |(_, plan)| plan.result == *ty);
        giving.filter_map(move |(place, plan)| {
            if place < self.current {
                return Some((plan, None));
            }
            let first = &plan.parameters.first()?.ty;
            let mut lists =
                self.usable(rights.for_result(Shared), plan.aspects[0], |of| of == first);
            Some((plan, Some(lists.find(|&x| self.scope[x].descent == Descent::Smaller)?)))
        })
    }

    fn call(&mut self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Built> {
        let (plan, smaller) = c.pick_from(self.callees(ty, rights))?;
        let types = plan.parameters.iter().map(|parameter| &parameter.ty);
        let wanted: SmallVec<[_; 4]> = types.zip(plan.aspects.iter().copied()).collect();
        self.apply(c, Callee::Defined(plan.name), &wanted, smaller, rights, size)
    }

    fn project(&mut self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Built> {
        let pair = match self.variable(c, rights, Shared, |of| projection(of, ty).is_some()) {
            Some(place) => self.scope[place].ty.clone(),
            None => {
                let (ty, other) = (ty.clone(), self.some_type(c, rights)?);
                let (left, right) = if c.flip() { (other, ty) } else { (ty, other) };
                Type::pair(Product::Cartesian, left, right)
            }
        };
        let both = pair.parts(Product::Cartesian)?.iter().all(|part| part == ty);
        let callee = if both && c.flip() { Callee::Snd } else { projection(&pair, ty)? };
        self.apply(c, callee, &[(&pair, Shared)], None, rights, size)
    }

    /// A call. Variables are picked first, so that the other arguments leave them alone.
    fn apply(
        &mut self,
        c: &mut Choices,
        callee: Callee<Name>,
        wanted: &[(&Type, Aspect)],
        mut first: Option<usize>,
        mut rights: Usage,
        mut size: usize,
    ) -> Option<Built> {
        let mut arguments: SmallVec<[Option<Term>; 4]> = smallvec![None; wanted.len()];
        let mut uses = Usage::default();
        for (argument, &(ty, aspect)) in arguments.iter_mut().zip(wanted) {
            let bare = *ty == Type::Diamond || size <= wanted.len() || c.chance(1, 3);
            let picked = || bare.then(|| self.variable(c, rights, aspect, |of| of == ty))?;
            if let Some(place) = first.take().or_else(picked) {
                *argument = Some(Term::var(self.scope[place].name));
                (uses, rights) = (uses | Usage::of(place, aspect), rights.reserving(place));
                size = size.saturating_sub(1);
            }
        }
        let mut missing = arguments.iter().filter(|argument| argument.is_none()).count();
        for (argument, &(ty, aspect)) in arguments.iter_mut().zip(wanted).filter(|a| a.0.is_none())
        {
            missing -= 1;
            let share = if missing == 0 { size } else { c.split(size).0 };
            let (mut term, used) = self.term(c, ty, rights.for_result(aspect), share)?;
            if let Form::Var(x) = *term.form() {
                term = self.operand(c, x, ty, aspect, &mut uses, &mut rights);
            } else {
                rights = if aspect == Read { rights.beside(used) } else { rights.after(used) };
            }
            (*argument, uses, size) = (Some(term), uses | used.scaled(aspect), size - share);
        }
        Some((Term::call(callee, arguments.into_iter().flatten()), uses))
    }

    /// A variable as an argument. RAISE does not apply to a bare one, so it may need a copy.
    fn operand(
        &self,
        c: &mut Choices,
        x: Name,
        ty: &Type,
        aspect: Aspect,
        uses: &mut Usage,
        rights: &mut Usage,
    ) -> Term {
        let place = self.scope.iter().rposition(|local| local.name == x).unwrap_or_default();
        if ty.is_heap_free() && !rights.allows(place, aspect) && !c.slip() {
            return Form::Let(x, Term::var(x), Term::var(x)).into();
        }
        (*uses, *rights) = (*uses | Usage::of(place, aspect), rights.reserving(place));
        Term::var(x)
    }

    fn let_(&mut self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Built> {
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
    fn errands(&self, rights: Usage) -> impl Iterator<Item = (&'a Type, Shape)> + Clone {
        let spare = self.usable(rights, Destroyed, is_diamond).next().is_some();
        let lists = self.theme.types.iter().filter(move |ty| spare && is_list(ty));
        let results = self.plans.iter().map(|plan| &plan.result);
        let calls = results.filter(move |ty| self.callees(ty, rights).next().is_some());
        lists.map(|ty| (ty, Shape::Construct)).chain(calls.map(|ty| (ty, Shape::Call)))
    }

    fn if_(&mut self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Built> {
        let test_size = c.between(1..=size / 3);
        let built = self.term(c, &Type::Bool, rights, test_size)?;
        let (test, sizes) = (Bound::new(c, built, rights), c.split(size - test_size));
        let ([], yes, first) = self.under(c, &test, [], ty, sizes.0)?;
        let ([], no, second) = self.under(c, &test, [], ty, sizes.1)?;
        Some((Form::If(test.term, yes, no).into(), first | second))
    }

    fn split(&mut self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Built> {
        let (pair, of, _) = self.subject(c, rights, size, is_tensor)?;
        let parts = of.parts(Product::Tensor)?.clone();
        let locals = parts.map(|part| (stem(&part), part, Descent::Unrelated));
        let size = size.saturating_sub(pair.term.size());
        let (names, body, uses) = self.under(c, &pair, locals, ty, size)?;
        Some((Form::Split(pair.term, names, body).into(), uses))
    }

    fn match_(&mut self, c: &mut Choices, ty: &Type, rights: Usage, size: usize) -> Option<Built> {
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

    /// A variable of this `kind` that may be used with `aspect`, or in a slip one that may not.
    /// Inner ones are likelier.
    fn variable(
        &self,
        c: &mut Choices,
        rights: Usage,
        aspect: Aspect,
        kind: impl Fn(&Type) -> bool + Copy,
    ) -> Option<usize> {
        let places = 0..self.scope.len();
        let barred = places.filter(|&x| !rights.allows(x, aspect) && kind(&self.scope[x].ty));
        if barred.clone().any(|_| c.slip()) {
            return c.pick_from(barred);
        }
        let mut usable = self.usable(rights, aspect, kind);
        if c.flip() { usable.next() } else { c.pick_from(usable) }
    }

    /// Innermost first.
    fn usable(
        &self,
        rights: Usage,
        aspect: Aspect,
        kind: impl Fn(&Type) -> bool + Copy,
    ) -> impl Iterator<Item = usize> + Clone {
        let places = (0..self.scope.len()).rev();
        places.filter(move |&place| rights.allows(place, aspect) && kind(&self.scope[place].ty))
    }

    /// A type that there is probably a term of: one of the theme, of a variable or of a part.
    fn some_type(&self, c: &mut Choices, rights: Usage) -> Option<Type> {
        let held = self.usable(rights, Read, |_| true).map(|place| &self.scope[place].ty);
        let parts = held.clone().filter_map(|ty| ty.parts(Product::Cartesian)).flatten();
        let common = self.theme.types.iter().filter(|ty| !is_diamond(ty));
        c.pick_from(common.chain(parts).chain(held)).cloned()
    }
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

fn is_diamond(ty: &Type) -> bool {
    *ty == Type::Diamond
}

fn is_list(ty: &Type) -> bool {
    ty.element().is_some()
}

fn is_tensor(ty: &Type) -> bool {
    ty.parts(Product::Tensor).is_some()
}

/// The projection that takes a `part` out of a `pair`.
fn projection(pair: &Type, part: &Type) -> Option<Callee<Name>> {
    let side = pair.parts(Product::Cartesian)?.iter().position(|ty| ty == part)?;
    Some([Callee::Fst, Callee::Snd][side])
}

fn stem(ty: &Type) -> &'static str {
    match ty {
        Type::Diamond => "e",
        Type::Bool => "b",
        Type::List(_) => "l",
        Type::Pair(_) => "p",
    }
}
