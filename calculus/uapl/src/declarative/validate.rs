//! The second checker: it holds each node of a derivation to its rule.

use super::{Gamma, aspect, conclusion, raised};
use crate::code::{Code, Expr, ExprId, Function, Use, Var};
use crate::derivation::{Claim, Derivation};
use crate::rule::Rule;
use crate::syntax::Callee;
use crate::types::Product::{Cartesian, Tensor};
use crate::types::Type;

/// Accepts the derivation of a whole program, or gives a node that its rule does not allow.
pub(crate) fn validate(root: &Derivation) -> Result<(), &Derivation> {
    let numbers = root.conclusion.signatures().iter();
    let signatures = numbers.map(|aspects| aspects.iter().map(|i| i.number()).collect()).collect();
    let validator = Validator { code: root.conclusion.code(), signatures };
    root.nodes().find(|node| validator.allows(node) != Some(true)).map_or(Ok(()), Err)
}

struct Validator<'a> {
    code: &'a Code,
    signatures: Vec<Vec<u8>>,
}

fn gamma(claim: &Claim) -> Gamma {
    claim.context.entries().iter().map(|z| (z.var, z.aspect.number())).collect()
}

impl Validator<'_> {
    fn allows(&self, node: &Derivation) -> Option<bool> {
        let premises = node.premises().iter().map(|premise| premise.conclusion.claim.as_ref());
        let premises: Vec<&Claim> = premises.collect::<Option<_>>()?;
        let Some(claim) = &node.conclusion.claim else {
            return Some(node.rule == Rule::Program && self.program(&premises));
        };
        let function = &self.code.functions[claim.function];
        let (expr, ty) = (&function[claim.expr].expr, &self.code[function[claim.expr].ty]);
        let about = |parts: &[ExprId]| {
            let subjects = premises.iter().map(|premise| (premise.function, premise.expr));
            subjects.eq(parts.iter().map(|&part| (claim.function, part)))
        };
        let (below, above) = (gamma(claim), Vec::from_iter(premises.iter().copied().map(gamma)));
        Some(match (node.rule, &above[..]) {
            (Rule::Drop, [above]) => about(&[claim.expr]) && drops(above, &below),
            (Rule::Raise, [above]) => about(&[claim.expr]) && raised(above, ty)? == below,
            (Rule::Weak, [above]) => about(&[claim.expr]) && weakens(above, &below),
            (rule, _) => {
                about(&Vec::from_iter(expr.parts().iter().map(|part| part.0)))
                    && self.plain(rule, function, expr, ty)?
                    && conclusion(expr, &Vec::from_iter(&above), &self.signatures)? == below
            }
        })
    }

    /// Whether the premises give each body its function's signature.
    fn program(&self, premises: &[&Claim]) -> bool {
        let functions = self.code.functions.iter().zip(&self.signatures).enumerate();
        let wanted = functions.map(|(place, (function, aspects))| {
            (place, function.body(), function.parameters().zip(aspects.iter().copied()).collect())
        });
        premises.iter().map(|claim| (claim.function, claim.expr, gamma(claim))).eq(wanted)
    }

    /// Whether `rule` is the one for `expr`, and its plain types are as the rule shows them.
    fn plain(&self, rule: Rule, function: &Function, expr: &Expr, ty: &Type) -> Option<bool> {
        let code = self.code;
        let var = |x: &Var| &code[function[*x].ty];
        let of = |x: &Use| var(&x.var);
        let term = |e: &ExprId| &code[function[*e].ty];
        Some(match (rule, expr) {
            (Rule::TVar, Expr::Var(x)) => of(x) == ty,
            (Rule::Let, Expr::Let(x, e1, e2)) => var(x) == term(e1) && term(e2) == ty,
            (Rule::If, Expr::If(x, e1, e2)) => [of(x), term(e1), term(e2)] == [&Type::Bool, ty, ty],
            (Rule::PairIntro, Expr::Pair(e1, e2)) => {
                ty.parts(Cartesian)?.each_ref() == [term(e1), term(e2)]
            }
            (Rule::TensorElim, Expr::Split(x, xs, e)) => {
                of(x).parts(Tensor)?.each_ref() == xs.each_ref().map(var) && term(e) == ty
            }
            (Rule::ListElim, Expr::Match(x, e1, xs, e2)) => {
                xs.each_ref().map(var) == [of(x).element()?, of(x), &Type::Diamond]
                    && [term(e1), term(e2)] == [ty, ty]
            }
            (_, Expr::Call(callee, xs)) => {
                self.call(rule, *callee, &Vec::from_iter(xs.iter().map(of)), ty)?
            }
            _ => false,
        })
    }

    fn call(&self, rule: Rule, callee: Callee<usize>, given: &[&Type], ty: &Type) -> Option<bool> {
        Some(match (rule, callee, given) {
            (Rule::TBool, Callee::True | Callee::False, []) => *ty == Type::Bool,
            (Rule::TNil, Callee::Nil, []) => ty.element().is_some(),
            (Rule::TFst, Callee::Fst, [pair]) => pair.parts(Cartesian)?[0] == *ty,
            (Rule::TSnd, Callee::Snd, [pair]) => pair.parts(Cartesian)?[1] == *ty,
            (Rule::TTensor, Callee::Tensor, _) => given == ty.parts(Tensor)?.each_ref(),
            (Rule::TCons, Callee::Cons, _) => given == [ty.element()?, ty, &Type::Diamond],
            (Rule::TCall, Callee::Defined(f), _) => {
                let callee = &self.code.functions[f];
                let wanted = callee.parameters().map(|x| &self.code[callee[x].ty]);
                wanted.eq(given.iter().copied()) && self.code.result(callee) == ty
            }
            _ => false,
        })
    }
}

fn drops(above: &Gamma, below: &Gamma) -> bool {
    above.len() == below.len() && above.iter().zip(below).all(|(a, b)| a.0 == b.0 && a.1 >= b.1)
}

fn weakens(above: &Gamma, below: &Gamma) -> bool {
    below.len() == above.len() + 1
        && below.iter().all(|&(z, i)| aspect(above, z).unwrap_or(3) == i)
        && above.iter().all(|&(z, _)| aspect(below, z).is_some())
}
