//! Builds the derivation that a solution stands for.
//!
//! Each subterm gets the least context that types it: (DER) stands at the variable, and (WEAK) and
//! (SUB) wait until the binder.

use kit::{Diagnostic, Name, Named, limits};
use semiring::{Label, Semiring, Version};

use super::unify::Reader;
use super::{Inferred, Solution};
use crate::context::{Assumption, Context};
use crate::derivation::{Derivation, Judgment};
use crate::syntax::{Fields, Form, Program, Term, Type};
use crate::{Demand, LambdaVl, Rule};

type Derived<T = Derivation> = Result<T, Diagnostic>;

struct Elaboration<'a> {
    calculus: LambdaVl,
    reader: Reader<'a>,
    subterms: std::slice::Iter<'a, Inferred>,
    /// Every judgment has a context of its own, so a derivation can be far larger than its term.
    size: usize,
}

pub(super) fn elaborate(calculus: LambdaVl, program: &Program, solution: &Solution) -> Derived {
    let (reader, subterms) = (solution.types.reader(), solution.subterms.iter());
    let mut elaboration = Elaboration { calculus, reader, subterms, size: 0 };
    let mut derivation = elaboration.derive(&program.term)?;
    for (x, assumption) in program.assumptions.iter() {
        if let Assumption::Versioned(a, r) = assumption {
            derivation = elaboration.widen(derivation, x.name, a, r)?;
        }
    }
    Ok(derivation)
}

impl Elaboration<'_> {
    fn derive(&mut self, term: &Term) -> Derived {
        let (rule, context, premises) = match term.form() {
            Form::Var(x) => return self.variable(*x, term),
            Form::Promote(t) => return self.promotion(t, term),
            Form::Int(_) => (Rule::Int, Some(Context::EMPTY), vec![]),
            Form::Abs(x, _, t) => {
                let body = self.derive(t)?;
                (Rule::Abs, Some(body.conclusion.context.without(x.name)), vec![body])
            }
            Form::App(t1, t2) => self.side_by_side(Rule::App, &[t1, t2])?,
            Form::Add(t1, t2) => self.side_by_side(Rule::Add, &[t1, t2])?,
            Form::Extract(t, _) => self.side_by_side(Rule::Extr, &[t])?,
            Form::Ascribe(t, _) => self.side_by_side(Rule::Ann, &[t])?,
            Form::Let(x, t1, t2) => self.unboxing(x.name, t1, t2)?,
            Form::Record(fields) => self.fields(Rule::Ver, fields)?,
            Form::Computation(fields) => self.fields(Rule::Veri, fields)?,
        };
        let (type_, _) = self.next_type()?;
        self.conclude(rule, context, term, type_, premises)
    }

    fn variable(&mut self, x: Name, term: &Term) -> Derived {
        let (a, versioned) = self.next_type()?;
        let linear = Context::single(x, Assumption::Linear(a.clone()));
        let axiom = self.conclude(Rule::Var, Some(linear), term, a.clone(), vec![])?;
        if !versioned {
            return Ok(axiom);
        }
        self.restate(Rule::Der, axiom, x, Assumption::Versioned(a, Demand::one()))
    }

    fn promotion(&mut self, t: &Term, term: &Term) -> Derived {
        let content = self.derive(t)?;
        let (type_, _) = self.next_type()?;
        let (r, _) = boxed(Rule::Pr, &type_)?;
        let context = content.conclusion.context.scaled(&r.clone().into());
        self.conclude(Rule::Pr, context, term, type_, vec![content])
    }

    fn side_by_side(&mut self, rule: Rule, terms: &[&Term]) -> Derived<Inference> {
        let premises = terms.iter().map(|t| self.derive(t)).collect::<Derived<Vec<_>>>()?;
        Ok((rule, Context::sum(premises.iter().map(|it| &it.conclusion.context)), premises))
    }

    fn unboxing(&mut self, x: Name, t1: &Term, t2: &Term) -> Derived<Inference> {
        let (bound, body) = (self.derive(t1)?, self.derive(t2)?);
        let (r, a) = boxed(Rule::Let, &bound.conclusion.type_)?;
        let body = self.widen(body, x, a, r)?;
        let context = bound.conclusion.context.plus(&body.conclusion.context.without(x));
        Ok((Rule::Let, context, vec![bound, body]))
    }

    fn fields(&mut self, rule: Rule, fields: &Fields<Term>) -> Derived<Inference> {
        let sealed = rule == Rule::Veri && self.calculus.0.repaired();
        let factor = |l: Label| if sealed { Demand::sealed(l) } else { Version::single(l).into() };
        let (mut context, mut premises) = (Some(Context::EMPTY), Vec::new());
        for (l, t) in fields.entries() {
            let field = self.derive(t)?;
            context =
                context.and_then(|sum| sum.plus(&field.conclusion.context.scaled(&factor(*l))?));
            self.count(context.as_ref())?;
            premises.push(field);
        }
        Ok((rule, context, premises))
    }

    /// Brings the assumption about `x` to `x : [A]ᵣ`, by (WEAK) and (SUB) where they are needed.
    fn widen(&mut self, mut derivation: Derivation, x: Name, a: &Type, r: &Version) -> Derived {
        if derivation.conclusion.context.get(x).is_none() {
            let unused = Assumption::Versioned(a.clone(), Demand::zero());
            derivation = self.restate(Rule::Weak, derivation, x, unused)?;
        }
        let wanted = Assumption::Versioned(a.clone(), r.clone().into());
        if derivation.conclusion.context.get(x) == Some(&wanted) {
            return Ok(derivation);
        }
        self.restate(Rule::Sub, derivation, x, wanted)
    }

    /// Applies a rule that changes only what is assumed of `x`.
    fn restate(
        &mut self,
        rule: Rule,
        premise: Derivation,
        x: Name,
        assumption: Assumption<Type, Demand>,
    ) -> Derived {
        let Judgment { context, term, type_ } = &premise.conclusion;
        let (context, term, type_) = (context.with(x, assumption), term.clone(), type_.clone());
        self.conclude(rule, Some(context), &term, type_, vec![premise])
    }

    fn conclude(
        &mut self,
        rule: Rule,
        context: Option<Context<Type, Demand>>,
        term: &Term,
        type_: Type,
        premises: Vec<Derivation>,
    ) -> Derived {
        self.count(context.as_ref())?;
        let context = context.ok_or_else(|| inapplicable(rule).at(term.span()))?;
        let conclusion = Judgment { context, term: term.clone(), type_ };
        Ok(match premises.is_empty() {
            true => Derivation::axiom(rule, conclusion),
            false => Derivation::by(rule, conclusion, premises),
        })
    }

    fn count(&mut self, context: Option<&Context<Type, Demand>>) -> Derived<()> {
        self.size += 1 + context.map_or(0, |context| context.entries().len());
        limits::nodes(self.size)
            .map_err(|_| Diagnostic::limit("the derivation is too large to write out"))
    }

    /// The type of the next subterm in postorder, and whether that is a versioned variable.
    fn next_type(&mut self) -> Derived<(Type, bool)> {
        let inferred = self.subterms.next().expect("inference walked the same term");
        Ok((self.reader.read(inferred.type_)?, inferred.versioned_variable))
    }
}

/// A rule, the context of its conclusion if that is defined, and its premises.
type Inference = (Rule, Option<Context<Type, Demand>>, Vec<Derivation>);

fn boxed(rule: Rule, type_: &Type) -> Derived<(&Version, &Type)> {
    if let Type::Box(r, a) = type_ { Ok((r, a)) } else { Err(inapplicable(rule)) }
}

/// Only a checker with a planted fault accepts a term for which this happens.
fn inapplicable(rule: Rule) -> Diagnostic {
    Diagnostic::ill_typed(format!("the checker accepts a term that ({}) cannot type", rule.name()))
}
