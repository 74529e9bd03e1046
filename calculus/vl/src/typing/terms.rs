//! Type synthesis (figures 5.5 to 5.8): `Σ; Γ ⊢ t ⇒ A; Σ′; θ; C`.

use std::mem::replace;

use kit::Span;

use super::context::{Assumption, Depth};
use super::{Inference, Inferred, TypeId, Unifier};
use crate::constraints::{Occurrence, Region};
use crate::derivation::Subject;
use crate::error::{Misuse, Problem};
use crate::faults::Fault;
use crate::mini::{Clause, Former, Global, Kind, Local, Pattern, Pin, Resource, Target, Term};
use crate::rule::Rule;
use crate::syntax::Operator;

/// The rule for a variable, its type and its resource.
type Variable = (Rule, TypeId, Option<Resource>);

impl Inference<'_> {
    pub(super) fn term(&mut self, t: &Term) -> Inferred<TypeId> {
        let start = self.steps_so_far();
        let (rule, a, r) = match &*t.kind {
            Kind::Var(x) => self.variable(*x, t.span)?,
            Kind::Global(f) => self.global(*f, t.span)?,
            Kind::Int(_) => (Rule::Int, Unifier::INT, None),
            Kind::Bool(_) => (Rule::Bool, Unifier::BOOL, None),
            Kind::Operator(operator) => (Rule::Operator, self.operator(*operator), None),
            Kind::Lambda(p, t) => (Rule::Abs, self.abs(p, t)?, None),
            Kind::Apply(t1, t2) => (Rule::App, self.app(t1, t2)?, None),
            Kind::Promote(t) => (Rule::Pr, self.pr(t)?, None),
            Kind::Tuple(items) => (Rule::Tuple, self.tuple(items)?, None),
            Kind::List(items) => (Rule::List, self.list(items)?, None),
            Kind::Case(t, arms) => (Rule::Case, self.case(t, arms)?, None),
            Kind::Let(group, t) => (Rule::Let, self.let_(group, t)?, None),
            Kind::Version(pins, t) => (Rule::Version, self.version(pins, t)?, None),
            Kind::Unversion(t) => (Rule::Unversion, self.unversion(t)?, None),
        };
        self.conclude(start, rule, || Subject::Term(t.clone()), (a, r));
        Ok(a)
    }

    /// ```text
    /// (x : A) ∈ Γ              (x : [A]r) ∈ Γ
    /// ─────────── (⇒LIN)       ────────────── (⇒GR)
    /// Γ ⊢ x ⇒ A                  Γ ⊢ x ⇒ A
    /// ```
    fn variable(&mut self, x: Local, span: Span) -> Inferred<Variable> {
        let Assumption { type_, resource, depth } = self.context.lookup(x);
        let Some(r) = resource else {
            if self.rules.repaired() {
                self.consume(x, depth, span)?;
            }
            return Ok((Rule::Lin, type_, None));
        };
        let pins = self.constraints.pins.len();
        self.mention(r, depth)?;
        if self.rules.planted(Fault::VersionSkipsLocals) {
            self.constraints.pins.truncate(pins);
        }
        Ok((Rule::Gr, type_, resource))
    }

    /// A name of the group is a versioned variable. Any other is duplicated (section 6.1.3):
    ///
    /// ```text
    ///     A is the bundled type of f, with fresh variables    s fresh
    /// ───────────────────────────────────────────────────────────────── (T-BUNDLE)
    /// Γ ⊢ f ⇒ A; ⋁V (s ⪯ ⟨M ↦ V⟩ ∧ s ⪯ sV ∧ r ⪯ rV for each □r of A)
    /// ```
    fn global(&mut self, f: Global, span: Span) -> Inferred<Variable> {
        if let Target::Own(definition) = f.target
            && let Some(&(a, r)) = self.members.get(&definition)
        {
            self.mention(r, Depth::default())?;
            return Ok((Rule::Gr, a, Some(r)));
        }
        let s = self.unifier.resource();
        let a = self.unifier.instance(&self.bundles.of(f.target).type_)?;
        let resources = (s.0..self.unifier.resources() as u32).map(Resource).collect();
        let first_pin = self.constraints.pins.len();
        self.mention(s, Depth::default())?;
        let (region, pins) = (self.region, first_pin..self.constraints.pins.len());
        self.constraints.occurrences.push(Occurrence { global: f, span, resources, region, pins });
        Ok((Rule::Bundle, a, Some(s)))
    }

    /// `□r A → □s B → C`
    fn operator(&mut self, operator: Operator) -> TypeId {
        let [a, b, c] = match operator {
            Operator::Times | Operator::Divide | Operator::Plus | Operator::Minus => {
                [Unifier::INT; 3]
            }
            Operator::And | Operator::Or => [Unifier::BOOL; 3],
            Operator::Cons => {
                let element = self.unifier.variable();
                let list = self.unifier.form(Former::List, &[element]);
                [element, list, list]
            }
            _ => [Unifier::INT, Unifier::INT, Unifier::BOOL],
        };
        let partial = self.unifier.function(b, c);
        self.unifier.function(a, partial)
    }

    /// ```text
    /// − ⊢ p : α ▷ Γ′    Γ, Γ′ ⊢ t ⇒ B; C
    /// ────────────────────────────────── (⇒ABS)
    ///       Γ ⊢ λp.t ⇒ α → B; C
    /// ```
    fn abs(&mut self, p: &Pattern, t: &Term) -> Inferred<TypeId> {
        let (alpha, outer) = (self.unifier.variable(), self.context.linear.len());
        self.pattern(None, p, alpha)?;
        let b = self.term(t)?;
        let lenient = self.rules.planted(Fault::LinearMayBeDropped);
        self.discharge(outer, self.rules.repaired() && !lenient)?;
        Ok(self.unifier.form(Former::Arrow, &[alpha, b]))
    }

    /// ```text
    /// Γ ⊢ t₁ ⇒ A; C₁    Γ ⊢ t₂ ⇒ A′; C₂    A ∼ A′ → β
    /// ──────────────────────────────────────────────── (⇒APP)
    ///            Γ ⊢ t₁ t₂ ⇒ β; C₁ ∧ C₂
    /// ```
    fn app(&mut self, t1: &Term, t2: &Term) -> Inferred<TypeId> {
        const ASKS: &str = "A ∼ A′ → β";
        let (a, argument) = (self.term(t1)?, self.term(t2)?);
        // Taking a known arrow apart is the same premise, and lets the error point at the argument.
        if let Some((parameter, beta)) = self.unifier.as_arrow(a) {
            if !self.rules.planted(Fault::AppAnyArgument) {
                self.expect(Rule::App, ASKS, t2.span, argument, parameter)?;
            }
            return Ok(beta);
        }
        let beta = self.unifier.variable();
        let arrow = self.unifier.form(Former::Arrow, &[argument, beta]);
        self.expect(Rule::App, ASKS, t1.span, a, arrow)?;
        Ok(beta)
    }

    /// ```text
    /// [Γ ∩ FV(t)] ▷ Γ′    Γ′ ⊢ t ⇒ A; C₁    α ⊑c Γ′ ▷ C₂
    /// ────────────────────────────────────────────────── (⇒PR)
    ///             Γ ⊢ [t] ⇒ □α A; C₁ ∧ C₂
    /// ```
    fn pr(&mut self, t: &Term) -> Inferred<TypeId> {
        let start = self.context.free.len();
        self.context.promotions += 1;
        let a = self.term(t)?;
        self.context.promotions -= 1;
        self.restrict(start)?;
        let alpha = self.unifier.resource();
        let forgotten = usize::from(self.rules.planted(Fault::PrForgetsVariable));
        let free = self.context.free[start..].iter().skip(forgotten);
        self.constraints.flows.extend(free.map(|&(_, r)| (alpha, r)));
        Ok(self.unifier.form(Former::Box(alpha), &[a]))
    }

    fn tuple(&mut self, items: &[Term]) -> Inferred<TypeId> {
        let parts = items.iter().map(|t| self.term(t)).collect::<Inferred<Vec<_>>>()?;
        Ok(self.unifier.form(Former::Tuple, &parts))
    }

    fn list(&mut self, items: &[Term]) -> Inferred<TypeId> {
        let mut first = None;
        for t in items {
            let a = self.term(t)?;
            let first = *first.get_or_insert(a);
            if !self.rules.planted(Fault::ListTakesFirstElement) {
                self.expect(Rule::List, "one type A for all elements", t.span, a, first)?;
            }
        }
        let element = first.unwrap_or_else(|| self.unifier.variable());
        Ok(self.unifier.form(Former::List, &[element]))
    }

    /// ```text
    /// Γ ⊢ t ⇒ A; C₀    − ⊢ pᵢ : A ▷ Δᵢ    Γ, Δᵢ ⊢ tᵢ ⇒ B; Cᵢ
    /// ─────────────────────────────────────────────────────── (⇒CASE)
    ///          Γ ⊢ case t of pᵢ ↦ tᵢ ⇒ B; ⋀ Cᵢ
    /// ```
    fn case(&mut self, t: &Term, arms: &[Clause]) -> Inferred<TypeId> {
        let a = self.term(t)?;
        let (before, mut first) = (self.context.linear.clone(), None);
        for (p, t) in arms {
            self.context.linear.clone_from(&before);
            self.pattern(None, p, a)?;
            let b = self.term(t)?;
            self.discharge(before.len(), self.rules.repaired())?;
            let (first, after) = first.get_or_insert_with(|| (b, self.context.linear.clone()));
            if !self.rules.planted(Fault::CaseTakesFirstBranch) {
                self.expect(Rule::Case, "one type B for all branches", t.span, b, *first)?;
            }
            let uneven = after.iter().zip(&self.context.linear).find(|(x, y)| x.used != y.used);
            if let Some((x, _)) = uneven.filter(|_| !self.rules.planted(Fault::BranchesMayDiffer)) {
                return Err(
                    Problem::Linear { name: x.local.name, misuse: Misuse::Uneven }.at(t.span)
                );
            }
        }
        Ok(first.expect("a case has an alternative").0)
    }

    /// ```text
    /// − ⊢ pᵢ : αᵢ ▷ Δᵢ    Γ, Δ̄ ⊢ tᵢ ⇒ Aᵢ; Cᵢ    Aᵢ ∼ αᵢ    Γ, Δ̄ ⊢ t ⇒ B; C
    /// ───────────────────────────────────────────────────────────────────── (T-LET)
    ///                Γ ⊢ let p̄ = t̄ in t ⇒ B; C ∧ ⋀ Cᵢ
    /// ```
    fn let_(&mut self, group: &[Clause], t: &Term) -> Inferred<TypeId> {
        self.constraints.has_let = true;
        let alphas = Vec::from_iter(group.iter().map(|_| self.unifier.variable()));
        group.iter().zip(&alphas).try_for_each(|((p, _), &alpha)| self.pattern(None, p, alpha))?;
        for ((_, t), &alpha) in group.iter().zip(&alphas) {
            let a = self.term(t)?;
            self.expect(Rule::Let, "A ∼ α", t.span, a, alpha)?;
        }
        self.term(t)
    }

    /// ```text
    ///                 Γ ⊢ t ⇒ A; C
    /// ───────────────────────────────────────────────── (T-VERSION)
    /// Γ ⊢ version L of t ⇒ A; C ∧ ⋀ r ⪯ L, r in FV(t)
    /// ```
    fn version(&mut self, pins: &[Pin], t: &Term) -> Inferred<TypeId> {
        let outer = self.context.pins.len();
        self.context.pins.extend(pins);
        let a = self.term(t)?;
        self.context.pins.truncate(outer);
        Ok(a)
    }

    /// ```text
    ///     Γ ⊢ t ⇒ □α A; C
    /// ──────────────────────── (T-UNVERSION)     FV(unversion t) = ∅
    /// Γ ⊢ unversion t ⇒ A; C
    /// ```
    fn unversion(&mut self, t: &Term) -> Inferred<TypeId> {
        let free = self.context.free.len();
        let hidden_pins = replace(&mut self.context.hidden_pins, self.context.pins.len());
        let region = replace(&mut self.region, Region(self.regions));
        self.regions += 1;
        let found = self.term(t)?;
        (self.context.hidden_pins, self.region) = (hidden_pins, region);
        self.context.free.truncate(free);

        let (alpha, a) = (self.unifier.resource(), self.unifier.variable());
        let boxed = self.unifier.form(Former::Box(alpha), &[a]);
        self.expect(Rule::Unversion, "t ⇒ □α A", t.span, found, boxed)?;
        Ok(a)
    }
}
