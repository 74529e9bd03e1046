//! Terms of a given type, built within the rights that the aspects leave.

mod binders;
mod calls;

use kit::Name;
use properties::Choices;

use super::usage::{PLACES, Usage};
use super::{Plan, Theme, beside};
use crate::syntax::{Callee, Term};
use crate::types::{Product, Type};
use crate::typing::Aspect::{self, Destroyed, Read, Shared};

/// A term, and how it uses the variables in scope.
type Built = (Term, Usage);

/// What a form is asked for: its type, how it may use the variables, and the size of its parts.
#[derive(Clone, Copy)]
struct Goal<'t> {
    ty: &'t Type,
    rights: Usage,
    size: usize,
}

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
        let rights = rights.for_result(raise);
        let inner = Goal { ty, rights, size: size.saturating_sub(1) };
        let (term, uses) = c.part(|c| {
            let built = match shape.or_else(|| self.shape(c, ty, rights, size)) {
                None | Some(Shape::Leaf) => None,
                Some(Shape::Construct) => self.construct(c, inner),
                Some(Shape::Call) => self.call(c, inner),
                Some(Shape::Project) => self.project(c, inner),
                Some(Shape::Let) => self.let_(c, inner),
                Some(Shape::If) => self.if_(c, inner),
                Some(Shape::Split) => self.split(c, inner),
                Some(Shape::Match) => self.match_(c, inner),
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
            Type::Pair(_) => return self.construct(c, Goal { ty, rights, size: 0 }),
            Type::Diamond => return None,
        };
        Some((Term::call(constant, []), Usage::default()))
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
