//! The rules of figure 4.1, each read as a step of inference.
//!
//! No context is passed up. A linear variable counts its uses, which settles `Γ₁ + Γ₂` for it. A
//! versioned one leaves a constraint at each use, which stands for (DER), (WEAK) and (SUB).

use kit::{Name, Span};
use semiring::Label;

use super::error::{Cause, Equation, Occurrence, TypeError};
use super::grades::{GradeStore, Grades};
use super::inference::{Checked, Extension, Inference, Mode, Variable, Written};
use super::solve::Factor;
use super::unify::{Shape, TypeId};
use super::{Inferred, Solution, Sort};
use crate::syntax::{Binder, Fields, Form, Plain, Program, Term, Type};
use crate::{Fault, LambdaVl, Rule};

/// Finds the least grades and the most general types for which `Γ ⊢ t : expected`.
pub(super) fn solve(
    calculus: LambdaVl,
    program: &Program,
    expected: Option<&Type>,
) -> Checked<Solution> {
    let mut inference = Inference::new(calculus, Plain, program.term.size());
    for (x, assumption) in program.assumptions.iter() {
        let a = inference.types.known(assumption.type_());
        let r = assumption.grade().map(|r| inference.types.grades.known(r.clone()));
        inference.assume(*x, a, r);
    }
    let type_ = match expected {
        Some(expected) => inference.ann(&program.term, expected)?,
        None => inference.infer(&program.term)?,
    };
    for _ in program.assumptions.iter() {
        inference.discharge(Rule::Weak)?;
    }
    let Inference { mut types, constraints, subterms, mut work, .. } = inference;
    constraints.solve(&mut types.grades, &mut work)?;
    Ok(Solution { type_, types, subterms })
}

impl Extension for Plain {
    type Dialect = Plain;
    type Grades = Grades;

    fn written(inference: &mut Inference<Plain>, a: &Type, _: Span) -> Checked {
        Ok(inference.types.known(a))
    }

    fn abs(inference: &mut Inference<Plain>, x: &Binder, a: Option<&Type>, t: &Term) -> Checked {
        inference.abs(*x, a, t)
    }

    fn name(_: &mut Inference<Plain>, x: Name, span: Span) -> Checked {
        Err(Cause::Unbound(x).at(span))
    }
}

impl<E: Extension> Inference<E> {
    /// The type of `term`, as far as unification decides it.
    pub fn infer(&mut self, term: &Term<E::Dialect>) -> Checked {
        let (span, start) = (term.span(), self.subterms.len());
        let leaving = |rule| move |error: TypeError| error.leaving(rule, start);
        let type_ = match term.form() {
            Form::Int(_) => TypeId::INT,
            Form::Var(x) => return self.var(*x, span),
            Form::Abs(p, a, t) => E::abs(self, p, a.as_deref(), t)?,
            Form::App(t1, t2) => self.app(t1, t2).map_err(leaving(Rule::App))?,
            Form::Add(t1, t2) => self.add(t1, t2).map_err(leaving(Rule::Add))?,
            Form::Let(x, t1, t2) => self.let_(*x, t1, t2).map_err(leaving(Rule::Let))?,
            Form::Promote(t) => self.pr(t, span)?,
            Form::Extract(t, l) => self.extr(t, *l, span)?,
            Form::Record(fields) => self.ver(fields)?,
            Form::Computation(fields) => self.veri(fields)?,
            Form::Ascribe(t, a) => self.ann(t, a)?,
        };
        self.subterms.push(Inferred { type_, sort: Sort::Other });
        Ok(type_)
    }

    /// ```text
    ///                         Γ, x : A ⊢ t : B
    /// ───────────── (VAR)    ─────────────────── (DER)
    /// x : A ⊢ x : A          Γ, x : [A]₁ ⊢ t : B
    /// ```
    fn var(&mut self, name: Name, span: Span) -> Checked {
        let Some(index) = self.lookup(name)? else {
            let type_ = E::name(self, name, span)?;
            self.subterms.push(Inferred { type_, sort: Sort::Name });
            return Ok(type_);
        };
        let Variable { x, type_, bound_in, mode } = self.scope[index];
        let (enclosure, position) = (self.constraints.entered_since(bound_in), self.subterms.len());
        match (mode, enclosure) {
            (Mode::Versioned(_), None) if self.planted(Fault::DerAtZero) => {}
            (Mode::Versioned(r), _) => self.constraints.use_here(x, r, bound_in, span),
            (_, Some((rule, enclosure))) if !self.planted(Fault::LinearBoxed) => {
                return Err(Cause::Boxed { x, rule, enclosure }.at(span));
            }
            (Mode::Used(first), _) if !self.planted(Fault::LinearCopied) => {
                return Err(Cause::Copied { x, first, split_by: None }.at(span));
            }
            _ => self.scope[index].mode = Mode::Used(Occurrence { span, position }),
        }
        let sort = if matches!(mode, Mode::Versioned(_)) { Sort::Versioned } else { Sort::Other };
        self.subterms.push(Inferred { type_, sort });
        Ok(type_)
    }

    /// ```text
    ///  Γ, x : A ⊢ t : B
    /// ────────────────── (ABS)
    /// Γ ⊢ λx.t : A → B
    /// ```
    pub fn abs(
        &mut self,
        x: Binder,
        annotation: Option<&Written<E>>,
        t: &Term<E::Dialect>,
    ) -> Checked {
        let a = match annotation {
            Some(a) => E::written(self, a, x.span)?,
            None => self.types.add(Shape::Unknown),
        };
        self.bind(x, a, Mode::Unused);
        let b = self.infer(t)?;
        let used = self.discharge(Rule::Abs);
        if !self.planted(Fault::AbsDrops) {
            used?;
        }
        Ok(self.types.add(Shape::Arrow(a, b)))
    }

    /// ```text
    /// Γ₁ ⊢ t₁ : A → B    Γ₂ ⊢ t₂ : A
    /// ────────────────────────────── (APP)
    ///      Γ₁ + Γ₂ ⊢ t₁ t₂ : B
    /// ```
    fn app(&mut self, t1: &Term<E::Dialect>, t2: &Term<E::Dialect>) -> Checked {
        let (a, b) = self.infer_arrow(t1)?;
        if self.planted(Fault::AppAnyArgument) {
            return self.infer(t2).and(Ok(b));
        }
        self.check(t2, a, Equation::Argument)?;
        Ok(b)
    }

    /// ```text
    /// Γ₁ ⊢ t₁ : Int    Γ₂ ⊢ t₂ : Int
    /// ────────────────────────────── (ADD)
    ///    Γ₁ + Γ₂ ⊢ t₁ + t₂ : Int
    /// ```
    fn add(&mut self, t1: &Term<E::Dialect>, t2: &Term<E::Dialect>) -> Checked {
        self.check(t1, TypeId::INT, Equation::Operand)?;
        if self.planted(Fault::AddAnyOperand) {
            return self.infer(t2).and(Ok(TypeId::INT));
        }
        self.check(t2, TypeId::INT, Equation::Operand)
    }

    /// ```text
    /// Γ₁ ⊢ t₁ : □ᵣ A    Γ₂, x : [A]ᵣ ⊢ t₂ : B
    /// ─────────────────────────────────────── (LET)
    ///    Γ₁ + Γ₂ ⊢ let [x] = t₁ in t₂ : B
    /// ```
    fn let_(&mut self, x: Binder, t1: &Term<E::Dialect>, t2: &Term<E::Dialect>) -> Checked {
        let (mut r, a) = self.infer_box(t1, Equation::Unboxed)?;
        if self.planted(Fault::LetAnyGrade) {
            r = self.types.grades.unknown();
        }
        self.bind(x, a, Mode::Versioned(r));
        let b = self.infer(t2)?;
        self.discharge(Rule::Let)?;
        Ok(b)
    }

    /// ```text
    ///     [Γ] ⊢ t : A
    /// ──────────────────── (PR)
    /// r · [Γ] ⊢ [t] : □ᵣ A
    /// ```
    fn pr(&mut self, t: &Term<E::Dialect>, span: Span) -> Checked {
        let r = self.types.grades.unknown();
        let factor = if self.planted(Fault::PrUnscaled) { Factor::One } else { Factor::Grade(r) };
        let a = self.infer_inside(Rule::Pr, factor, span, t)?;
        Ok(self.types.add(Shape::Box(r, a)))
    }

    /// ```text
    /// Γ ⊢ t : □ᵣ A    l ∈ r
    /// ───────────────────── (EXTR)
    ///      Γ ⊢ t.l : A
    /// ```
    fn extr(&mut self, t: &Term<E::Dialect>, l: Label, span: Span) -> Checked {
        let (r, a) = self.infer_box(t, Equation::Extracted)?;
        if !self.planted(Fault::ExtrAnyLabel) {
            self.constraints.extract(l, r, span);
        }
        Ok(a)
    }

    /// ```text
    ///                  [Γᵢ] ⊢ tᵢ : A
    /// ──────────────────────────────────────────────── (VER)
    /// ⋃ᵢ {lᵢ} · [Γᵢ] ⊢ {l = t, … | lₖ} : □_{l, …} A
    /// ```
    fn ver(&mut self, fields: &Fields<Term<E::Dialect>>) -> Checked {
        let factor = if self.planted(Fault::VerUnscaled) { |_| Factor::One } else { Factor::Label };
        let a = self.infer_fields(Rule::Ver, fields, factor, Fault::VerMixedFields)?;
        let r = self.types.grades.known(fields.labels());
        Ok(self.types.add(Shape::Box(r, a)))
    }

    /// ```text
    ///             [Γᵢ] ⊢ tᵢ : A
    /// ────────────────────────────────────── (VERI)
    /// ⋃ᵢ {lᵢ} · [Γᵢ] ⊢ <l = t, … | lₖ> : A
    /// ```
    ///
    /// The repaired rule has the sealed `<lᵢ>` for `{lᵢ}`: see [`Demand`](crate::Demand).
    fn veri(&mut self, fields: &Fields<Term<E::Dialect>>) -> Checked {
        let factor = if self.calculus.0.repaired() { Factor::Sealed } else { Factor::Label };
        self.infer_fields(Rule::Veri, fields, factor, Fault::VeriMixedFields)
    }

    /// ```text
    ///    Γ ⊢ t : A
    /// ─────────────── (ANN)
    /// Γ ⊢ (t : A) : A
    /// ```
    fn ann(&mut self, t: &Term<E::Dialect>, a: &Written<E>) -> Checked {
        let a = E::written(self, a, t.span())?;
        self.check(t, a, Equation::Annotation)
    }
}
