//! Builds the derivation that a solution stands for.
//!
//! Each subterm gets the least context that types it: (DER) stands at the variable, and (WEAK) and
//! (SUB) wait until the binder.

use std::marker::PhantomData;

use kit::{Diagnostic, Name, Named, limits};
use semiring::{Label, Semiring, Version};

use super::grades::GradeStore;
use super::unify::Reader;
use super::{Inferred, Solution, Sort};
use crate::context::{Assumption, Context};
use crate::derivation::{Derivation, Gamma, Judgment};
use crate::syntax::{Binder, Dialect, Fields, Form, Pattern, Term, Type};
use crate::{LambdaVl, Rule};

type Derived<D> = Result<Derivation<D>, Diagnostic>;

type Assumed<R> = (Binder, Assumption<Type<R>, R>);

struct Elaboration<'a, D, G: GradeStore> {
    calculus: LambdaVl,
    reader: Reader<'a, G>,
    subterms: std::slice::Iter<'a, Inferred>,
    /// Every judgment has a context of its own, so a derivation can be far larger than its term.
    size: usize,
    dialect: PhantomData<D>,
}

/// The derivation of `assumptions ⊢ term : A`, given the solution for that term.
///
/// A name that an extension typed becomes (VAR) with an empty context, for the extension to restate.
pub fn elaborate<D: Dialect, G: GradeStore<Value = D::Value>>(
    calculus: LambdaVl,
    assumptions: &[Assumed<D::Value>],
    term: &Term<D>,
    solution: &Solution<G>,
) -> Derived<D> {
    let (reader, subterms) = (solution.types.reader(), solution.subterms.iter());
    let mut elaboration = Elaboration { calculus, reader, subterms, size: 0, dialect: PhantomData };
    let mut derivation = elaboration.derive(term)?;
    for (x, assumption) in assumptions {
        if let Assumption::Versioned(a, r) = assumption {
            derivation = elaboration.widen(derivation, x.name, a, r)?;
        }
    }
    Ok(derivation)
}

impl<D: Dialect, G: GradeStore<Value = D::Value>> Elaboration<'_, D, G> {
    fn derive(&mut self, term: &Term<D>) -> Derived<D> {
        let (rule, context, premises) = match term.form() {
            Form::Var(x) => return self.variable(*x, term),
            Form::Promote(t) => return self.promotion(t, term),
            Form::Int(_) => (Rule::Int, Some(Context::EMPTY), vec![]),
            Form::Abs(p, _, t) => return self.abstraction(p, t, term),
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

    fn variable(&mut self, x: Name, term: &Term<D>) -> Derived<D> {
        let (a, sort) = self.next_type()?;
        if sort == Sort::Name {
            return self.conclude(Rule::Var, Some(Context::EMPTY), term, a, vec![]);
        }
        let linear = Context::single(x, Assumption::Linear(a.clone()));
        let axiom = self.conclude(Rule::Var, Some(linear), term, a.clone(), vec![])?;
        if sort != Sort::Versioned {
            return Ok(axiom);
        }
        self.restate(Rule::Der, axiom, x, Assumption::Versioned(a, D::Demand::one()))
    }

    fn abstraction(&mut self, p: &D::Pattern, t: &Term<D>, term: &Term<D>) -> Derived<D> {
        let mut body = self.derive(t)?;
        let (type_, _) = self.next_type()?;
        if let (true, Some(x), Type::Arrow(domain, _)) = (p.unboxes(), p.variable(), &type_) {
            let (r, a) = boxed(Rule::Abs, domain)?;
            body = self.widen(body, x, a, r)?;
        }
        let inside = &body.conclusion.context;
        let context = p.variable().map_or_else(|| inside.clone(), |x| inside.without(x));
        self.conclude(Rule::Abs, Some(context), term, type_, vec![body])
    }

    fn promotion(&mut self, t: &Term<D>, term: &Term<D>) -> Derived<D> {
        let content = self.derive(t)?;
        let (type_, _) = self.next_type()?;
        let (r, _) = boxed(Rule::Pr, &type_)?;
        let context = content.conclusion.context.scaled(&r.clone().into());
        self.conclude(Rule::Pr, context, term, type_, vec![content])
    }

    fn side_by_side(&mut self, rule: Rule, terms: &[&Term<D>]) -> Result<Inference<D>, Diagnostic> {
        let premises = terms.iter().map(|t| self.derive(t)).collect::<Result<Vec<_>, _>>()?;
        Ok((rule, Context::sum(premises.iter().map(|it| &it.conclusion.context)), premises))
    }

    fn unboxing(
        &mut self,
        x: Name,
        t1: &Term<D>,
        t2: &Term<D>,
    ) -> Result<Inference<D>, Diagnostic> {
        let (bound, body) = (self.derive(t1)?, self.derive(t2)?);
        let (r, a) = boxed(Rule::Let, &bound.conclusion.type_)?;
        let body = self.widen(body, x, a, r)?;
        let context = bound.conclusion.context.plus(&body.conclusion.context.without(x));
        Ok((Rule::Let, context, vec![bound, body]))
    }

    fn fields(&mut self, rule: Rule, fields: &Fields<Term<D>>) -> Result<Inference<D>, Diagnostic> {
        let sealed = rule == Rule::Veri && self.calculus.0.repaired();
        let plain = |l| D::Value::from(Version::single(l)).into();
        let factor = |l: Label| if sealed { D::sealed(l) } else { plain(l) };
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
    fn widen(
        &mut self,
        mut derivation: Derivation<D>,
        x: Name,
        a: &Type<D::Value>,
        r: &D::Value,
    ) -> Derived<D> {
        if derivation.conclusion.context.get(x).is_none() {
            let unused = Assumption::Versioned(a.clone(), D::Demand::zero());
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
        premise: Derivation<D>,
        x: Name,
        assumption: Assumption<Type<D::Value>, D::Demand>,
    ) -> Derived<D> {
        let Judgment { context, term, type_ } = &premise.conclusion;
        let (context, term, type_) = (context.with(x, assumption), term.clone(), type_.clone());
        self.conclude(rule, Some(context), &term, type_, vec![premise])
    }

    fn conclude(
        &mut self,
        rule: Rule,
        context: Option<Gamma<D>>,
        term: &Term<D>,
        type_: Type<D::Value>,
        premises: Vec<Derivation<D>>,
    ) -> Derived<D> {
        self.count(context.as_ref())?;
        let context = context.ok_or_else(|| inapplicable(rule).at(term.span()))?;
        let conclusion = Judgment { context, term: term.clone(), type_ };
        Ok(match premises.is_empty() {
            true => kit::Derivation::axiom(rule, conclusion),
            false => kit::Derivation::by(rule, conclusion, premises),
        })
    }

    fn count(&mut self, context: Option<&Gamma<D>>) -> Result<(), Diagnostic> {
        self.size += 1 + context.map_or(0, |context| context.entries().len());
        limits::nodes(self.size)
            .map_err(|_| Diagnostic::limit("the derivation is too large to write out"))
    }

    /// The type of the next subterm in postorder, and its sort.
    fn next_type(&mut self) -> Result<(Type<D::Value>, Sort), Diagnostic> {
        let inferred = self.subterms.next().expect("inference walked the same term");
        Ok((self.reader.read(inferred.type_)?, inferred.sort))
    }
}

/// A rule, the context of its conclusion if that is defined, and its premises.
type Inference<D> = (Rule, Option<Gamma<D>>, Vec<Derivation<D>>);

fn boxed<R>(rule: Rule, type_: &Type<R>) -> Result<(&R, &Type<R>), Diagnostic> {
    if let Type::Box(r, a) = type_ { Ok((r, a)) } else { Err(inapplicable(rule)) }
}

/// Only a checker with a planted fault accepts a term for which this happens.
fn inapplicable(rule: Rule) -> Diagnostic {
    Diagnostic::ill_typed(format!("the checker accepts a term that ({}) cannot type", rule.name()))
}
