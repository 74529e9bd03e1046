//! Inference of the strongest usage aspects, by the iteration of section 2.3.
//!
//! A body is typed bottom-up, with RAISE wherever it applies and WEAK only where a rule asks for a
//! variable that is not free. No derivation is built. Whatever needs more than the verdict types
//! the bodies once more with [`Typing::visit`], and is shown each [`Instance`] of a rule.

mod context;
mod rules;

use std::cell::OnceCell;
use std::rc::Rc;
use std::slice;

use kit::Span;
use smallvec::SmallVec;

pub use self::context::Aspect;
pub(crate) use self::context::{Context, Entry};
use self::rules::rule_for;
pub(crate) use self::rules::{Cause, Clash, Figures};
use crate::code::{Code, Expr, ExprId, Function, Use, Var};
use crate::error::{Problem, TypeError};
use crate::faults::{Fault, Rules};
use crate::heap::{Contract, Extent, Start};
use crate::rule::Rule;
use crate::syntax::{Callee, Program};
use crate::types::Type;

/// The context entries that typing one program may write, over all its rounds.
const ENTRIES: usize = 400_000_000;

/// What the checker knows about a program that it accepts.
#[derive(Debug)]
pub struct Typing {
    pub(crate) rules: Rules,
    pub(crate) code: Rc<Code>,
    pub(crate) signatures: Vec<Vec<Aspect>>,
    pub(crate) start: Option<Start>,
    /// Where the arguments of `start` lie. Only the properties ask, but each of them does.
    extents: OnceCell<Vec<Extent>>,
}

/// One use of a typing rule.
pub(crate) struct Instance<'a> {
    pub rule: Rule,
    pub function: usize,
    pub expr: ExprId,
    pub premises: &'a [Context],
    pub conclusion: &'a Context,
}

/// Checks the plain types, and lays out the heap of the `run` line.
pub(crate) fn prepare(rules: Rules, program: &Program) -> Result<(Code, Option<Start>), TypeError> {
    let code = crate::plain::expand(rules, &program.definitions)?;
    let start = program.run.as_ref().map(|run| Start::load(&program.definitions, run));
    Ok((code, start.transpose()?))
}

impl Typing {
    pub(crate) fn infer(rules: Rules, program: &Program) -> Result<Typing, TypeError> {
        let (code, start) = prepare(rules, program)?;
        let signatures = strongest(rules, &code)?;
        Ok(Typing { rules, code: Rc::new(code), signatures, start, extents: OnceCell::new() })
    }

    /// The result type of the `run` line's function, or else of the last definition.
    pub fn result(&self) -> &Type {
        self.code.result(&self.code.functions[self.main()])
    }

    /// The strongest aspects of the parameters of the function with this name.
    pub fn aspects(&self, function: &str) -> Option<&[Aspect]> {
        let place = self.code.functions.iter().position(|f| f.name == function)?;
        Some(&self.signatures[place])
    }

    pub(crate) fn main(&self) -> usize {
        self.start.as_ref().map_or(self.code.functions.len() - 1, |start| start.function)
    }

    /// The CG-pair of the `run` line's function, for the arguments of that line.
    pub(crate) fn contract(&self) -> Option<Contract<'_>> {
        let start = self.start.as_ref()?;
        let extents = self.extents.get_or_init(|| start.extents(&self.code, self.rules.set));
        Some(Contract { aspects: &self.signatures[start.function], extents })
    }

    pub(crate) fn figures(&self) -> Figures<'_> {
        Figures { rules: self.rules, signatures: &self.signatures }
    }

    /// Shows `visit` every rule in the derivation of each body, premises before conclusions.
    pub(crate) fn visit(&self, mut visit: impl FnMut(Instance)) -> Result<(), TypeError> {
        let (figures, code, mut budget) = (self.figures(), &*self.code, ENTRIES);
        for place in 0..code.functions.len() {
            Walk::new(figures, code, place, &mut budget, &mut visit).body()?;
        }
        Ok(())
    }
}

/// The strongest fixpoint. A round skips the bodies whose callees did not change in the last one.
pub(crate) fn strongest(rules: Rules, code: &Code) -> Result<Vec<Vec<Aspect>>, TypeError> {
    let top = if rules.planted(Fault::InferenceStartsLow) { Aspect::Shared } else { Aspect::Read };
    let mut signatures: Vec<_> = code.functions.iter().map(|f| vec![top; f.arity]).collect();
    let callers = callers(code);
    let mut pending: Vec<usize> = (0..code.functions.len()).collect();
    let (mut lowered, mut budget) = (Vec::new(), ENTRIES);
    while !pending.is_empty() {
        let figures = Figures { rules, signatures: &signatures };
        for f in pending.drain(..) {
            let derived = Walk::new(figures, code, f, &mut budget, &mut |_| ()).body()?;
            let lower = |z: &&Entry| z.aspect < signatures[f][z.var.index()];
            let parameters = derived.entries().iter().take(code.functions[f].arity);
            lowered.extend(parameters.filter(lower).map(|&z| (f, z)));
        }
        let mut last = None;
        for (f, z) in lowered.drain(..) {
            signatures[f][z.var.index()] = z.aspect;
            if last.replace(f) != Some(f) && !rules.planted(Fault::InferenceStopsEarly) {
                pending.extend(&callers[f]);
            }
        }
        pending.sort_unstable();
        pending.dedup();
    }
    Ok(signatures)
}

/// For each function, those that call it.
fn callers(code: &Code) -> Vec<SmallVec<[usize; 4]>> {
    let mut callers = vec![SmallVec::new(); code.functions.len()];
    for (caller, function) in code.functions.iter().enumerate() {
        for node in &function.nodes {
            if let Expr::Call(Callee::Defined(callee), _) = node.expr {
                callers[callee].push(caller);
            }
        }
    }
    callers
}

/// One pass over the body of a function.
struct Walk<'a, V> {
    figures: Figures<'a>,
    code: &'a Code,
    place: usize,
    function: &'a Function,
    budget: &'a mut usize,
    visit: &'a mut V,
}

impl<'a, V: FnMut(Instance)> Walk<'a, V> {
    fn new(
        figures: Figures<'a>,
        code: &'a Code,
        place: usize,
        budget: &'a mut usize,
        visit: &'a mut V,
    ) -> Self {
        Walk { figures, code, place, function: &code.functions[place], budget, visit }
    }

    /// The context of the body, with every parameter in it.
    fn body(mut self) -> Result<Context, TypeError> {
        self.premise(self.function.body(), self.function.parameters())
    }

    /// The context of `expr`, weakened to hold the variables that a rule has `bound` in it.
    fn premise(
        &mut self,
        expr: ExprId,
        bound: impl Iterator<Item = Var>,
    ) -> Result<Context, TypeError> {
        let mut gamma = self.infer(expr)?;
        for var in bound {
            if gamma.get(var).is_none() {
                let weakened = gamma.clone().with(Use { var, span: Span::NONE }, Aspect::Read);
                gamma = self.by(Rule::Weak, expr, slice::from_ref(&gamma), weakened)?;
            }
        }
        Ok(gamma)
    }

    fn infer(&mut self, expr: ExprId) -> Result<Context, TypeError> {
        let node = &self.function[expr];
        let mut premises = SmallVec::<[Context; 2]>::new();
        for (part, bound) in node.expr.parts() {
            premises.push(self.premise(part, bound.iter().copied())?);
        }
        let gamma = self.figures.conclude(&node.expr, &premises).map_err(|c| self.explain(c))?;
        let gamma = self.by(rule_for(&node.expr), expr, &premises, gamma)?;
        match self.figures.raise(&gamma, &self.code[node.ty]).filter(|raised| *raised != gamma) {
            Some(raised) => self.by(Rule::Raise, expr, slice::from_ref(&gamma), raised),
            None => Ok(gamma),
        }
    }

    fn by(
        &mut self,
        rule: Rule,
        expr: ExprId,
        premises: &[Context],
        conclusion: Context,
    ) -> Result<Context, TypeError> {
        /// What a rule costs besides the entries that it writes.
        const OVERHEAD: usize = 16;
        let left = self.budget.checked_sub(OVERHEAD + conclusion.entries().len());
        *self.budget = left.ok_or_else(|| TypeError::too_much("inferring the usage aspects"))?;
        let function = self.place;
        (self.visit)(Instance { rule, function, expr, premises, conclusion: &conclusion });
        Ok(conclusion)
    }

    fn explain(&self, clash: Clash) -> TypeError {
        let name = |z: Entry| self.function[z.var].name;
        let other = match clash.cause {
            Cause::Aliased(other) | Cause::Mixed(other) => other,
            Cause::Pair | Cause::Overwritten => clash.first,
        };
        Problem::Clash { clash, name: name(clash.first), other: name(other) }.at(clash.second.span)
    }
}
