//! The equality of terms that the paper's theorems mean.
//!
//! It ignores the names of bound variables, useless and redundant substitutions (Lemmas B.9 and
//! B.10), how a type is written, and what values remember.

use properties::Stop;
use set_types::{Subst, Type, Var};

use crate::syntax::{Kind, Substs, Term, Variable};

/// Each pair of substitutions is compared, which takes exponential time in nested functions.
const BUDGET: usize = 500_000;

type Same = Result<bool, Stop>;

/// Whether the terms are equal. The case is discarded if they are too large to compare.
pub(crate) fn equivalent(left: &Term, right: &Term) -> Same {
    let free = Subst::identity();
    Comparison { budget: BUDGET, lets: 0 }.terms((left, &free), (right, &free))
}

/// Something, and the types that its bound type variables stand for.
type Under<'a, T> = (&'a T, &'a Subst);

struct Comparison {
    budget: usize,
    lets: usize,
}

impl Comparison {
    fn terms(&mut self, (left, l): Under<Term>, (right, r): Under<Term>) -> Same {
        self.budget = self.budget.checked_sub(1).ok_or(Stop::Discard("too large to compare"))?;
        let (left, right) = (left.bare(), right.bare());
        let same_form = match (left.kind(), right.kind()) {
            (Kind::Var(x), Kind::Var(y)) => return self.variables((x, l), (y, r)),
            (Kind::Fun(f, e1), Kind::Fun(g, e2)) => {
                let sides = |head: &'_ crate::syntax::Head| -> Vec<Type> {
                    head.interface.iter().flat_map(|(a, b)| [a.clone(), b.clone()]).collect()
                };
                let (s, t) = (sides(f), sides(g));
                return self.sets(&under(&f.decoration, l), &under(&g.decoration, r), |c, l, r| {
                    Ok(types((&s, l), (&t, r))? && c.terms((e1, l), (e2, r))?)
                });
            }
            (Kind::Inst(e1, s1, _), Kind::Inst(e2, s2, _)) => {
                return self
                    .sets(&under(s1, l), &under(s2, r), |c, l, r| c.terms((e1, l), (e2, r)));
            }
            (Kind::Let(_, Some(xs), e1, body1), Kind::Let(_, Some(ys), e2, body2)) => {
                self.lets += 1;
                let (inner_l, inner_r) = (self.generalise(xs, l), self.generalise(ys, r));
                let same = xs.len() == ys.len() && self.terms((e1, &inner_l), (e2, &inner_r))?;
                self.lets -= 1;
                return Ok(same && self.terms((body1, l), (body2, r))?);
            }
            (Kind::Const(c), Kind::Const(d)) => c == d,
            (Kind::Pair(..), Kind::Pair(..)) | (Kind::App(..), Kind::App(..)) => true,
            (Kind::Proj(i, _), Kind::Proj(j, _)) => i == j,
            (Kind::Arith(o, ..), Kind::Arith(p, ..)) => o == p,
            (Kind::Case(x, _, s, _), Kind::Case(y, _, t, _)) => {
                x.is_some() == y.is_some() && s == t
            }
            _ => false,
        };
        let (parts, others) = (left.kind().parts(), right.kind().parts());
        let mut pairs = parts.iter().zip(&others);
        pairs.try_fold(same_form, |same, (a, b)| Ok(same && self.terms((a.0, l), (b.0, r))?))
    }

    fn variables(&mut self, (x, l): Under<Variable>, (y, r): Under<Variable>) -> Same {
        let same = x.slot == y.slot && (x.slot.is_some() || x.name == y.name);
        match (&x.instances, &y.instances) {
            (Some(s), Some(t)) if same => {
                self.sets(s.rows(), t.rows(), |_, s, t| types((s, l), (t, r)))
            }
            (s, t) => Ok(same && s.is_none() && t.is_none()),
        }
    }

    /// Whether each member of either set is `alike` one of the other.
    fn sets<T>(
        &mut self,
        left: &[T],
        right: &[T],
        mut alike: impl FnMut(&mut Comparison, &T, &T) -> Same,
    ) -> Same {
        let mut matched = vec![false; right.len()];
        'left: for (start, member) in left.iter().enumerate() {
            // The match is most often in the same place.
            for index in (0..right.len()).map(|offset| (start + offset) % right.len()) {
                if alike(self, member, &right[index])? {
                    matched[index] = true;
                    continue 'left;
                }
            }
            return Ok(false);
        }
        let mut rest = right.iter().zip(matched).filter(|(_, matched)| !matched);
        rest.try_fold(true, |all, (other, _)| {
            let found = |any, member| Ok::<_, Stop>(any || alike(self, member, other)?);
            Ok(all && left.iter().try_fold(false, found)?)
        })
    }

    /// Gives generalised variables names that depend on their position alone.
    fn generalise(&self, vars: &[Var], outer: &Subst) -> Subst {
        let mut inner = outer.clone();
        for (position, var) in vars.iter().enumerate() {
            inner.insert(*var, Type::var(&Var::new(&format!("{}.{position}", self.lets))));
        }
        inner
    }
}

fn under(substs: &Substs, outer: &Subst) -> Vec<Subst> {
    substs.iter().map(|subst| outer.compose(subst)).collect()
}

fn types((left, l): Under<Vec<Type>>, (right, r): Under<Vec<Type>>) -> Same {
    left.iter().zip(right).try_fold(left.len() == right.len(), |same, (s, t)| {
        let equal = || s.substitute(l).is_equivalent(&t.substitute(r));
        Ok(same && equal().map_err(kit::Diagnostic::from)?)
    })
}
