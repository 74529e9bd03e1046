//! Every annotation of a small program, by brute force.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::{Gamma, conclusion, dropped, meet, raised};
use crate::code::{Code, ExprId, Function, Var};

/// The rule applications that one search may try.
const ATTEMPTS: usize = 30_000;

/// Tries every signature, and under each every derivation, with DROP and RAISE anywhere.
///
/// WEAK is used only for a variable that a rule asks for. Anywhere else it could only make a
/// variable common to two premises, which no side condition welcomes.
pub(crate) struct Search<'a> {
    code: &'a Code,
    signatures: Vec<Vec<u8>>,
    budget: usize,
}

impl<'a> Search<'a> {
    /// All the annotations under which each body has its own signature, unless that is too much
    /// work to find out.
    pub(crate) fn annotations(code: &'a Code) -> Option<Vec<Vec<Vec<u8>>>> {
        let parameters: usize = code.functions.iter().map(|function| function.arity).sum();
        let candidates = 3_usize.checked_pow(parameters.try_into().ok()?)?;
        let mut search = Search { code, signatures: Vec::new(), budget: ATTEMPTS };
        search.spend(candidates.checked_mul(code.functions.len())?)?;
        let mut valid = Vec::new();
        for mut digits in 0..candidates {
            let mut aspect = |_| (1 + (digits % 3) as u8, digits /= 3).0;
            let signature = |function: &Function| (0..function.arity).map(&mut aspect).collect();
            search.signatures = code.functions.iter().map(signature).collect();
            if search.is_annotation()? {
                valid.push(search.signatures.clone());
            }
        }
        Some(valid)
    }

    fn is_annotation(&mut self) -> Option<bool> {
        for (place, function) in self.code.functions.iter().enumerate() {
            let wanted = function.parameters().zip(self.signatures[place].clone()).collect();
            let parameters = Vec::from_iter(function.parameters());
            if !self.contexts(function, function.body(), &parameters)?.contains(&wanted) {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Every context that types `expr`, over its free variables and those that are `bound` in it.
    fn contexts(&mut self, function: &Function, expr: ExprId, bound: &[Var]) -> Option<Vec<Gamma>> {
        let (node, mut parts) = (&function[expr], Vec::new());
        for (part, bound) in node.expr.parts() {
            parts.push(self.contexts(function, part, bound)?);
        }
        self.spend(parts.iter().map(Vec::len).product())?;
        let unused = bound.iter().map(|&x| (x, 3)).collect();
        let mut pending: Vec<Gamma> = (parts.iter().multi_cartesian_product())
            .filter_map(|premises| conclusion(&node.expr, &premises, &self.signatures))
            .map(|gamma| meet(&gamma, &unused))
            .collect();
        let mut found = BTreeSet::new();
        while let Some(gamma) = pending.pop() {
            if !found.contains(&gamma) {
                self.spend(1 + gamma.len())?;
                pending.extend(dropped(&gamma).chain(raised(&gamma, &self.code[node.ty])));
                found.insert(gamma);
            }
        }
        Some(Vec::from_iter(found))
    }

    fn spend(&mut self, attempts: usize) -> Option<()> {
        self.budget.checked_sub(attempts).map(|left| self.budget = left)
    }
}
