//! The rules of figure 4.1, each read as a step of inference.
//!
//! No context is passed up. A linear variable counts its uses, which settles `Γ₁ + Γ₂` for it. A
//! versioned one leaves a constraint at each use, which stands for (DER), (WEAK) and (SUB).

use kit::{Name, Span};
use semiring::Label;

use super::error::{Cause, Equation, TypeError};
use super::grades::GradeId;
use super::solve::{Constraints, Factor, Place};
use super::unify::{Shape, TypeId, Types};
use super::{Inferred, Solution, Work};
use crate::context::Assumption;
use crate::syntax::{Binder, Fields, Form, Program, Term, Type};
use crate::{Fault, LambdaVl, Rule};

type Checked<T = TypeId> = Result<T, TypeError>;

struct Variable {
    x: Binder,
    type_: TypeId,
    bound_in: Place,
    mode: Mode,
}

#[derive(Clone, Copy)]
enum Mode {
    Unused,
    UsedAt(Span),
    Versioned(GradeId),
}

struct Inference {
    calculus: LambdaVl,
    scope: Vec<Variable>,
    types: Types,
    constraints: Constraints,
    subterms: Vec<Inferred>,
    work: Work,
}

/// Finds the least grades and the most general types for which `Γ ⊢ t : expected`.
pub(super) fn solve(
    calculus: LambdaVl,
    program: &Program,
    expected: Option<&Type>,
) -> Checked<Solution> {
    let mut inference = Inference::new(calculus, program.term.size());
    for (x, assumption) in program.assumptions.iter() {
        inference.assume(*x, assumption);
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

impl Inference {
    fn infer(&mut self, term: &Term) -> Checked {
        let span = term.span();
        let type_ = match term.form() {
            Form::Int(_) => Types::INT,
            Form::Var(x) => return self.var(*x, span),
            Form::Abs(x, a, t) => self.abs(*x, a.as_deref(), t)?,
            Form::App(t1, t2) => self.app(t1, t2)?,
            Form::Add(t1, t2) => self.add(t1, t2)?,
            Form::Let(x, t1, t2) => self.let_(*x, t1, t2)?,
            Form::Promote(t) => self.pr(t, span)?,
            Form::Extract(t, l) => self.extr(t, *l, span)?,
            Form::Record(fields) => self.ver(fields)?,
            Form::Computation(fields) => self.veri(fields)?,
            Form::Ascribe(t, a) => self.ann(t, a)?,
        };
        self.subterms.push(Inferred { type_, versioned_variable: false });
        Ok(type_)
    }

    /// ```text
    ///                         Γ, x : A ⊢ t : B
    /// ───────────── (VAR)    ─────────────────── (DER)
    /// x : A ⊢ x : A          Γ, x : [A]₁ ⊢ t : B
    /// ```
    fn var(&mut self, name: Name, span: Span) -> Checked {
        let index = self.lookup(name, span)?;
        let Variable { x, type_, bound_in, mode } = self.scope[index];
        let enclosure = self.constraints.entered_since(bound_in);
        match (mode, enclosure) {
            (Mode::Versioned(_), None) if self.planted(Fault::DerAtZero) => {}
            (Mode::Versioned(r), _) => self.constraints.use_here(x, r, bound_in, span),
            (_, Some((rule, enclosure))) if !self.planted(Fault::LinearBoxed) => {
                return Err(Cause::Boxed { x, rule, enclosure }.at(span));
            }
            (Mode::UsedAt(first), _) if !self.planted(Fault::LinearCopied) => {
                return Err(Cause::Copied { x, first }.at(span));
            }
            _ => self.scope[index].mode = Mode::UsedAt(span),
        }
        let versioned_variable = matches!(mode, Mode::Versioned(_));
        self.subterms.push(Inferred { type_, versioned_variable });
        Ok(type_)
    }

    /// ```text
    ///  Γ, x : A ⊢ t : B
    /// ────────────────── (ABS)
    /// Γ ⊢ λx.t : A → B
    /// ```
    fn abs(&mut self, x: Binder, annotation: Option<&Type>, t: &Term) -> Checked {
        let a = match annotation {
            Some(a) => self.types.known(a),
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
    fn app(&mut self, t1: &Term, t2: &Term) -> Checked {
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
    fn add(&mut self, t1: &Term, t2: &Term) -> Checked {
        self.check(t1, Types::INT, Equation::Operand)?;
        if self.planted(Fault::AddAnyOperand) {
            return self.infer(t2).and(Ok(Types::INT));
        }
        self.check(t2, Types::INT, Equation::Operand)
    }

    /// ```text
    /// Γ₁ ⊢ t₁ : □ᵣ A    Γ₂, x : [A]ᵣ ⊢ t₂ : B
    /// ─────────────────────────────────────── (LET)
    ///    Γ₁ + Γ₂ ⊢ let [x] = t₁ in t₂ : B
    /// ```
    fn let_(&mut self, x: Binder, t1: &Term, t2: &Term) -> Checked {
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
    fn pr(&mut self, t: &Term, span: Span) -> Checked {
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
    fn extr(&mut self, t: &Term, l: Label, span: Span) -> Checked {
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
    fn ver(&mut self, fields: &Fields<Term>) -> Checked {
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
    fn veri(&mut self, fields: &Fields<Term>) -> Checked {
        let factor = if self.calculus.0.repaired() { Factor::Sealed } else { Factor::Label };
        self.infer_fields(Rule::Veri, fields, factor, Fault::VeriMixedFields)
    }

    /// ```text
    ///    Γ ⊢ t : A
    /// ─────────────── (ANN)
    /// Γ ⊢ (t : A) : A
    /// ```
    fn ann(&mut self, t: &Term, a: &Type) -> Checked {
        let a = self.types.known(a);
        self.check(t, a, Equation::Annotation)
    }
}

/// What the rules have in common.
impl Inference {
    fn new(calculus: LambdaVl, size: usize) -> Inference {
        let size = size.min(1 << 12);
        let (mut types, mut constraints) = (Types::new(size), Constraints::new(size));
        types.compares_grades = !calculus.planted(Fault::BoxAnyGrade);
        constraints.iterates = !calculus.planted(Fault::GradesOnePass);
        let (scope, subterms) = (Vec::with_capacity(16), Vec::with_capacity(size));
        Inference { calculus, scope, types, constraints, subterms, work: Work::default() }
    }

    fn planted(&self, fault: Fault) -> bool {
        self.calculus.planted(fault)
    }

    fn assume(&mut self, x: Binder, assumption: &Assumption<Type, semiring::Version>) {
        let a = self.types.known(assumption.type_());
        let grade = assumption.grade().map(|r| self.types.grades.known(r.clone()));
        self.bind(x, a, grade.map_or(Mode::Unused, Mode::Versioned));
    }

    fn bind(&mut self, x: Binder, type_: TypeId, mode: Mode) {
        self.scope.push(Variable { x, type_, bound_in: self.constraints.here(), mode });
    }

    /// Ends the scope of the innermost variable, which if it is linear must have been used.
    fn discharge(&mut self, rule: Rule) -> Checked<()> {
        match self.scope.pop() {
            Some(Variable { x, mode: Mode::Unused, .. }) => {
                Err(Cause::Unused(rule, x.name).at(x.span))
            }
            _ => Ok(()),
        }
    }

    fn lookup(&mut self, name: Name, span: Span) -> Checked<usize> {
        let index = self.scope.iter().rposition(|variable| variable.x.name == name);
        let index = index.ok_or_else(|| Cause::Unbound(name).at(span))?;
        self.work.spend((self.scope.len() - index) / 4)?;
        Ok(index)
    }

    fn check(&mut self, t: &Term, expected: TypeId, equation: Equation) -> Checked {
        let found = self.infer(t)?;
        self.equate(t, expected, found, equation)?;
        Ok(expected)
    }

    fn equate(
        &mut self,
        t: &Term,
        expected: TypeId,
        found: TypeId,
        equation: Equation,
    ) -> Checked<()> {
        let Err(clash) = self.types.unify(found, expected, &mut self.work) else {
            return self.work.spend(1);
        };
        let types = std::mem::replace(&mut self.types, Types::new(0));
        Err(Cause::Mismatch { equation, expected, found, clash, types }.at(t.span()))
    }

    fn infer_arrow(&mut self, t: &Term) -> Checked<(TypeId, TypeId)> {
        let found = self.infer(t)?;
        if let Shape::Arrow(a, b) = self.types.shape(found) {
            return Ok((a, b));
        }
        let (a, b) = (self.types.add(Shape::Unknown), self.types.add(Shape::Unknown));
        let expected = self.types.add(Shape::Arrow(a, b));
        self.equate(t, expected, found, Equation::Function)?;
        Ok((a, b))
    }

    fn infer_box(&mut self, t: &Term, equation: Equation) -> Checked<(GradeId, TypeId)> {
        let found = self.infer(t)?;
        if let Shape::Box(r, a) = self.types.shape(found) {
            return Ok((r, a));
        }
        let (r, a) = (self.types.grades.unknown(), self.types.add(Shape::Unknown));
        let expected = self.types.add(Shape::Box(r, a));
        self.equate(t, expected, found, equation)?;
        Ok((r, a))
    }

    /// The premise `[Γ] ⊢ t : A` of a rule that concludes with `factor · [Γ]`.
    fn infer_inside(&mut self, rule: Rule, factor: Factor, span: Span, t: &Term) -> Checked {
        self.constraints.enter(rule, factor, span);
        let a = self.infer(t)?;
        self.constraints.leave();
        Ok(a)
    }

    /// The premises `[Γᵢ] ⊢ tᵢ : A`. Under the fault `lax`, only the default must have type `A`.
    fn infer_fields(
        &mut self,
        rule: Rule,
        fields: &Fields<Term>,
        factor: fn(Label) -> Factor,
        lax: Fault,
    ) -> Checked {
        let mut a = None;
        for (l, t) in fields.entries() {
            let found = self.infer_inside(rule, factor(*l), t.span(), t)?;
            if self.planted(lax) && *l != fields.default().0 {
                continue;
            }
            self.equate(t, *a.get_or_insert(found), found, Equation::Field(rule))?;
        }
        Ok(a.expect("the default is a field"))
    }
}
