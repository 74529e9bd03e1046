//! The state of one inference, and what the [rules](super::rules) have in common.

use kit::{Name, Premise, Span};
use semiring::Label;

use super::error::{Cause, Equation, Occurrence, TypeError};
use super::grades::{GradeId, GradeStore};
use super::solve::{Constraints, Factor, Place};
use super::unify::{Shape, TypeId, Types};
use super::{Inferred, Solution, Work};
use crate::syntax::{Binder, Dialect, Fields, Term};
use crate::{Fault, LambdaVl, Rule, Type};

/// A type, or why there is none.
pub type Checked<T = TypeId> = Result<T, TypeError>;

/// A type as a program of the extension `E` writes it.
pub(super) type Written<E> = Type<<<E as Extension>::Dialect as Dialect>::Grade>;

/// The three rules that each dialect has in a form of its own, and their state.
pub trait Extension: Sized {
    /// Its terms.
    type Dialect: Dialect;

    /// Its grades.
    type Grades: GradeStore<Value = <Self::Dialect as Dialect>::Value>;

    /// The annotation `a`, which stands near `span`.
    fn written(inference: &mut Inference<Self>, a: &Written<Self>, span: Span) -> Checked;

    /// The type of `\p : a. t`.
    fn abs(
        inference: &mut Inference<Self>,
        p: &<Self::Dialect as Dialect>::Pattern,
        a: Option<&Written<Self>>,
        t: &Term<Self::Dialect>,
    ) -> Checked;

    /// The type of a name that is not in the context.
    fn name(inference: &mut Inference<Self>, x: Name, span: Span) -> Checked;
}

pub(super) struct Variable {
    pub(super) x: Binder,
    pub(super) type_: TypeId,
    pub(super) bound_in: Place,
    pub(super) mode: Mode,
}

#[derive(Clone, Copy)]
pub(super) enum Mode {
    Unused,
    Used(Occurrence),
    Versioned(GradeId),
}

/// One walk over a term, which unifies its types and gathers the inequalities between its grades.
pub struct Inference<E: Extension> {
    /// The dialect's own state.
    pub extension: E,
    /// The types and grades made so far.
    pub types: Types<E::Grades>,
    /// The steps taken so far.
    pub work: Work,
    pub(super) calculus: LambdaVl,
    pub(super) scope: Vec<Variable>,
    pub(super) constraints: Constraints,
    pub(super) subterms: Vec<Inferred>,
}

impl<E: Extension> Inference<E> {
    /// Room for a term of `size` nodes, in the empty context.
    pub fn new(calculus: LambdaVl, extension: E, size: usize) -> Self {
        let size = size.min(1 << 12);
        let (mut types, mut constraints) = (Types::new(size), Constraints::new(size));
        types.compares_grades = !calculus.planted(Fault::BoxAnyGrade);
        constraints.iterates = !calculus.planted(Fault::GradesOnePass);
        let (scope, subterms) = (Vec::with_capacity(16), Vec::with_capacity(size));
        Inference {
            calculus,
            extension,
            scope,
            types,
            constraints,
            subterms,
            work: Work::default(),
        }
    }

    pub(super) fn planted(&self, fault: Fault) -> bool {
        self.calculus.planted(fault)
    }

    /// Ends the walk of a term of this type. Its grades are still to be solved.
    pub fn finish(self, type_: TypeId) -> (Solution<E::Grades>, Constraints, E) {
        let Inference { types, subterms, constraints, extension, .. } = self;
        (Solution { type_, types, subterms }, constraints, extension)
    }

    /// Adds `x : [A]ᵣ` to the context or, with no `r`, `x : A`.
    pub fn assume(&mut self, x: Binder, a: TypeId, r: Option<GradeId>) {
        self.bind(x, a, r.map_or(Mode::Unused, Mode::Versioned));
    }

    /// Makes `found`, the type of what stands at `span`, equal `expected`, as `premise` asks.
    pub fn require(
        &mut self,
        premise: Premise,
        span: Span,
        expected: TypeId,
        found: TypeId,
    ) -> Checked<()> {
        self.equate(span, expected, found, Equation::Other(premise))
    }

    pub(super) fn bind(&mut self, x: Binder, type_: TypeId, mode: Mode) {
        self.scope.push(Variable { x, type_, bound_in: self.constraints.here(), mode });
    }

    /// Ends the scope of the innermost variable, which if it is linear must have been used.
    pub fn discharge(&mut self, rule: Rule) -> Checked<()> {
        match self.scope.pop() {
            Some(Variable { x, mode: Mode::Unused, .. }) => {
                Err(Cause::Unused(rule, x.name).at(x.span))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn lookup(&mut self, name: Name) -> Checked<Option<usize>> {
        let index = self.scope.iter().rposition(|variable| variable.x.name == name);
        self.work.spend((self.scope.len() - index.unwrap_or(0)) / 4)?;
        Ok(index)
    }

    pub(super) fn check(
        &mut self,
        t: &Term<E::Dialect>,
        expected: TypeId,
        equation: Equation,
    ) -> Checked {
        let found = self.infer(t)?;
        self.equate(t.span(), expected, found, equation)?;
        Ok(expected)
    }

    fn equate(
        &mut self,
        span: Span,
        expected: TypeId,
        found: TypeId,
        equation: Equation,
    ) -> Checked<()> {
        let Err(clash) = self.types.unify(found, expected, &mut self.work) else {
            return self.work.spend(1);
        };
        let types = Box::new(std::mem::replace(&mut self.types, Types::new(0)));
        Err(Cause::Mismatch { equation, expected, found, clash, types }.at(span))
    }

    pub(super) fn infer_arrow(&mut self, t: &Term<E::Dialect>) -> Checked<(TypeId, TypeId)> {
        let found = self.infer(t)?;
        if let Shape::Arrow(a, b) = self.types.shape(found) {
            return Ok((a, b));
        }
        let (a, b) = (self.types.add(Shape::Unknown), self.types.add(Shape::Unknown));
        let expected = self.types.add(Shape::Arrow(a, b));
        self.equate(t.span(), expected, found, Equation::Function)?;
        Ok((a, b))
    }

    pub(super) fn infer_box(
        &mut self,
        t: &Term<E::Dialect>,
        equation: Equation,
    ) -> Checked<(GradeId, TypeId)> {
        let found = self.infer(t)?;
        if let Shape::Box(r, a) = self.types.shape(found) {
            return Ok((r, a));
        }
        let (r, a) = (self.types.grades.unknown(), self.types.add(Shape::Unknown));
        let expected = self.types.add(Shape::Box(r, a));
        self.equate(t.span(), expected, found, equation)?;
        Ok((r, a))
    }

    /// The premise `[Γ] ⊢ t : A` of a rule that concludes with `factor · [Γ]`.
    pub(super) fn infer_inside(
        &mut self,
        rule: Rule,
        factor: Factor,
        span: Span,
        t: &Term<E::Dialect>,
    ) -> Checked {
        self.constraints.enter(rule, factor, span);
        let a = self.infer(t)?;
        self.constraints.leave();
        Ok(a)
    }

    /// The premises `[Γᵢ] ⊢ tᵢ : A`. Under the fault `lax`, only the default must have type `A`.
    pub(super) fn infer_fields(
        &mut self,
        rule: Rule,
        fields: &Fields<Term<E::Dialect>>,
        factor: fn(Label) -> Factor,
        lax: Fault,
    ) -> Checked {
        let mut a = None;
        for (l, t) in fields.entries() {
            let found = self.infer_inside(rule, factor(*l), t.span(), t)?;
            if self.planted(lax) && *l != fields.default().0 {
                continue;
            }
            self.equate(t.span(), *a.get_or_insert(found), found, Equation::Field(rule))?;
        }
        Ok(a.expect("the default is a field"))
    }
}
