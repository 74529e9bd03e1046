//! The algorithm against the declarative rules (section 4).

use kit::Diagnostic;
use properties::{Calculus, Claim, Input, Property, Stop, Trial, Verdict, ensure, given};
use set_types::{Type, View};

use super::{LEMMA_NODES, at_each_step, decided, of_steps};
use crate::derivation::Proof;
use crate::syntax::{Head, Kind, Substs, Term};
use crate::typing::Context;
use crate::{Program, SetTheoretic};

/// The most types that are tried as the conclusion of one rule.
const CANDIDATES: usize = 24;

pub(super) fn all() -> Vec<Property<SetTheoretic>> {
    vec![
        Property::of_programs(
            Claim::new(
                "algorithm-sound",
                "Theorems 4.1 and C.22, Lemma B.1",
                "each step of the algorithm is one of the declarative rules",
            ),
            |rules, program, _, _| at_each_step(*rules, program, |node| is_allowed(*rules, node)),
        ),
        Property::of_unchecked_programs(
            Claim::new(
                "algorithm-complete",
                "Theorems 4.2 and C.23",
                "the algorithm finds a subtype of whatever the declarative rules derive",
            ),
            is_complete,
        ),
        of_steps(
            Claim::new("minimum-typing", "Corollaries 4.3 and C.24", "no rule could conclude less"),
            is_least,
        ),
    ]
}

fn is_allowed(rules: SetTheoretic, node: &Proof) -> Verdict {
    let failure = |kind, message| Stop::violated(kind, message).with("at", &node.conclusion);
    let cx = &node.conclusion.context;
    let is_fixed = |binding: &crate::typing::Binding| {
        binding.ty.vars().iter().all(|var| cx.delta.has(var) || binding.generalised().contains(var))
    };
    ensure(cx.gamma.iter().all(is_fixed), || failure("Δ".to_owned(), "var(Γ) is not within Δ"))?;
    ensure(rules.concludes(node, &node.conclusion.ty)?, || {
        failure(node.rule.to_string(), "no declarative rule allows this step")
    })
}

/// Tries the parts of the premises' types as conclusions, and the type found less each clause.
fn is_least(rules: SetTheoretic, node: &Proof) -> Result<bool, Stop> {
    if !matches!(node.conclusion.term.kind(), Kind::App(..) | Kind::Proj(..) | Kind::Case(..)) {
        return Ok(false);
    }
    let found = &node.conclusion.ty;
    let clauses = decided(found.clauses())?;
    let smaller = clauses.iter().take(CANDIDATES).map(|clause| found.minus(&clause.to_type()));
    let parts = node.premises().iter().flat_map(|premise| parts(&premise.conclusion.ty));
    for other in smaller.chain(parts) {
        if !decided(found.is_subtype(&other))? && rules.concludes(node, &other)? {
            return Err(
                Stop::violated(node.rule, "the type is not the least").with("also has", other)
            );
        }
    }
    Ok(true)
}

fn is_complete(rules: &SetTheoretic, program: &Program, _: &mut Trial) -> Verdict {
    given(program.size() <= LEMMA_NODES, "too large")?;
    let (term, error) = program.resolve(rules.faultless());
    given(error.is_none(), "ill formed")?;
    let mut search = Search { rules: rules.faultless(), budget: 10 * LEMMA_NODES };
    let ty = search.derive(&Context::assuming(&program.assumptions), &term)?;
    rules.check_against(program, &ty).map(drop).map_err(|error| {
        Stop::rejected("incomplete", "the algorithm misses a type", &error).with("derived", ty)
    })
}

/// A type, and its first few parts.
fn parts(ty: &Type) -> Vec<Type> {
    let (mut all, mut visited) = (vec![ty.clone()], 0);
    while let Some(next) = all.get(visited).filter(|_| all.len() < CANDIDATES).cloned() {
        match next.view() {
            View::Pair(a, b) | View::Arrow(a, b) => all.extend([a.clone(), b.clone()]),
            View::And(members) | View::Or(members) => all.extend_from_slice(members),
            View::Not(inner) => all.push(inner.clone()),
            View::Recursive(unfolded) if !all.contains(&unfolded) => all.push(unfolded),
            _ => {}
        }
        visited += 1;
    }
    all
}

/// A search for a declarative derivation. Where a rule needs a guess, it tries the parts of the
/// premise's type, and intersects those that work (Lemma B.2). It may fail on a typable term.
struct Search {
    rules: SetTheoretic,
    budget: usize,
}

const NOT_DERIVED: &str = "no derivation found";

impl Search {
    fn derive(&mut self, cx: &Context, term: &Term) -> Result<Type, Stop> {
        self.budget = self.budget.checked_sub(1).ok_or(Stop::Discard("too large"))?;
        let term = match term.kind() {
            Kind::Inst(..) | Kind::Let(..) => term.avoiding(&cx.delta),
            _ => term.clone(),
        };
        Ok(match term.kind() {
            Kind::Const(constant) => constant.ty(),
            Kind::Var(variable) => cx.lookup(variable).ok_or(Stop::Discard(NOT_DERIVED))?,
            Kind::Pair(l, r) => Type::pair(&self.derive(cx, l)?, &self.derive(cx, r)?),
            Kind::Proj(side, e) => guess(&self.derive(cx, e)?, |u| side.pairs_with(u))?,
            Kind::App(function, argument) => {
                let s = self.derive(cx, argument)?;
                guess(&self.derive(cx, function)?, |u| Type::arrow(&s, u))?
            }
            Kind::Arith(operator, l, r) => {
                self.check(cx, l, &Type::int()).and_then(|()| self.check(cx, r, &Type::int()))?;
                operator.result()
            }
            Kind::Fun(head, body) => self.function(cx, head, body)?,
            Kind::Case(name, tested, t, branches) => {
                let (s, mut union) = (self.derive(cx, tested)?, Type::empty());
                for (branch, narrowed) in branches.iter().zip([s.and(t), s.minus(t)]) {
                    if !decided(narrowed.is_empty())? {
                        let inner = name.map_or(cx.clone(), |x| cx.with(x, narrowed));
                        union = union | self.derive(&inner, branch)?;
                    }
                }
                union
            }
            Kind::Inst(e, substs, None) => substs.apply(&self.derive(cx, e)?),
            Kind::Let(x, vars, bound, body) => {
                let inner = cx.with_scheme(*x, vars.clone(), self.derive(cx, bound)?);
                self.derive(&inner, body)?
            }
            Kind::Inst(..) | Kind::Known(..) => return Err(Stop::Discard(NOT_DERIVED)),
        })
    }

    fn function(&mut self, cx: &Context, head: &Head, body: &Term) -> Result<Type, Stop> {
        for subst in head.decoration.iter().cloned() {
            let arrows: Vec<_> = head.arrows(&subst).collect();
            let relabeled: Result<_, Diagnostic> = self.rules.relabel(body, &Substs::single(subst));
            let body = relabeled?;
            arrows.into_iter().try_for_each(|(a, b)| self.check(&cx.inside(head, a), &body, &b))?;
        }
        Ok(head.ty().clone())
    }

    fn check(&mut self, cx: &Context, term: &Term, ty: &Type) -> Verdict {
        given(decided(self.derive(cx, term)?.is_subtype(ty))?, NOT_DERIVED)
    }
}

/// The intersection of the candidates `u` such that `ty ≤ premise(u)`.
fn guess(ty: &Type, premise: impl Fn(&Type) -> Type) -> Result<Type, Stop> {
    given(decided(ty.is_subtype(&premise(&Type::any())))?, NOT_DERIVED)?;
    let mut least = Type::any();
    for candidate in parts(ty) {
        if decided(ty.is_subtype(&premise(&candidate)))? {
            least = least & candidate;
        }
    }
    Ok(least)
}
