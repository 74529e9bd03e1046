//! The clauses of a disjunctive normal form, found one at a time and never stored.
//!
//! For each kind of value, a tableau takes the connectives apart. It puts off every real choice
//! until nothing else is forced, and abandons a branch that is empty before its choices are made.
//! It makes first the choices that have closed most branches, so that those which have no bearing
//! on the answer are not tried in every combination.

use std::ops::ControlFlow::{self, Break, Continue};

use itertools::Itertools;
use smallvec::SmallVec;

use crate::basic::Kinds;
use crate::carve::Rectangle;
use crate::connective::Connective;
use crate::emptiness::Search;
use crate::literal::Literal;
use crate::node::Shape;
use crate::{Answer, Basic, Type, Var};

/// Is given a non-empty clause and, for a clause of pairs, the sides of some of its values.
pub(crate) type Visit<'a> =
    dyn FnMut(&mut Search, &Branch, Option<Rectangle>) -> Answer<ControlFlow<()>> + 'a;

/// A conjunction about values of one kind. With no choice left, it is a clause.
#[derive(Clone)]
pub(crate) struct Branch {
    pub(crate) kind: Kinds,
    /// The intersection of the basic types assumed, if any was.
    basic: Option<Type>,
    /// Every other type assumed or denied, in increasing order.
    assumed: SmallVec<[(Type, bool); 8]>,
    /// Those of `assumed` that are disjunctions and are not yet satisfied.
    choices: SmallVec<[(Type, bool); 2]>,
}

impl Branch {
    /// The integers or atoms of the clause, among values of other kinds that are to be ignored.
    pub(crate) fn constants(&self) -> Basic {
        let assumed = self.basic.as_ref().and_then(Type::as_basic);
        assumed.cloned().unwrap_or_else(|| Basic::whole(self.kind))
    }

    /// The variables with this sign.
    pub(crate) fn vars(&self, positive: bool) -> Vec<Var> {
        let vars = self.signed(positive).filter_map(|shape| match shape {
            Shape::Var(var) => Some(*var),
            _ => None,
        });
        itertools::sorted(vars).collect()
    }

    /// The two sides of each pair or arrow with this sign.
    pub(crate) fn sides(&self, positive: bool) -> impl Iterator<Item = (&Type, &Type)> {
        self.signed(positive).filter_map(|shape| match shape {
            Shape::Pair(left, right) | Shape::Arrow(left, right) => Some((left, right)),
            _ => None,
        })
    }

    fn signed(&self, positive: bool) -> impl Iterator<Item = &Shape> {
        self.assumed.iter().filter(move |(_, sign)| *sign == positive).map(|(ty, _)| ty.shape())
    }

    fn place(&self, ty: &Type) -> Result<usize, usize> {
        self.assumed.binary_search_by(|(other, _)| other.cmp(ty))
    }

    /// Whether the literal holds on this branch, if that is plain.
    fn truth(&self, literal: Literal) -> Option<bool> {
        if !literal.may().includes(self.kind) {
            Some(false)
        } else if literal.must().includes(self.kind) {
            Some(true)
        } else {
            self.place(literal.ty).ok().map(|place| self.assumed[place].1 == literal.positive)
        }
    }
}

impl Search {
    /// Visits the non-empty clauses of the type until `visit` breaks. Clauses may overlap.
    pub(crate) fn each_clause(&mut self, ty: &Type, visit: &mut Visit) -> Answer<ControlFlow<()>> {
        for kind in ty.summary().may.each() {
            if self.each_clause_of(kind, ty, visit)?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }

    /// Does as [`Search::each_clause`], for one kind of value.
    pub(crate) fn each_clause_of(
        &mut self,
        kind: Kinds,
        ty: &Type,
        visit: &mut Visit,
    ) -> Answer<ControlFlow<()>> {
        let (assumed, choices) = Default::default();
        let branch = Branch { kind, basic: None, assumed, choices };
        Ok(self.explore(branch, Literal::new(ty, true), visit)?.unwrap_or(Continue(())))
    }

    /// Visits the clauses of the branch with the literal added. Gives `None` if that closes it.
    fn explore(
        &mut self,
        mut branch: Branch,
        literal: Literal,
        visit: &mut Visit,
    ) -> Answer<Option<ControlFlow<()>>> {
        if !self.assume(&mut branch, literal)? || !self.propagate(&mut branch)? {
            return Ok(None);
        }
        // With one choice left, probing here would cost about as much as it could save.
        if branch.choices.len() != 1 {
            let Break(sides) = self.probe(&branch)? else { return Ok(None) };
            if branch.choices.is_empty() {
                return visit(self, &branch, sides).map(Some);
            }
        }
        if self.is_hard() && self.is_empty_whatever_arrows(&branch)? {
            return Ok(None);
        }
        self.choose(branch, visit).map(Some)
    }

    /// Whether the branch is empty by what the arrows of each choice have in common. If so, none of
    /// those choices need be made.
    fn is_empty_whatever_arrows(&mut self, branch: &Branch) -> Answer<bool> {
        if branch.kind != Kinds::FUNCTIONS || branch.choices.len() < 2 {
            return Ok(false);
        }
        let mut weaker = branch.clone();
        for (choice, _) in branch.choices.iter().filter(|(_, positive)| *positive) {
            let Some(common) = self.common_arrow(choice)? else { continue };
            if !self.assume(&mut weaker, Literal::new(&common, true))? {
                return Ok(true);
            }
        }
        Ok(weaker.assumed.len() > branch.assumed.len() && self.probe(&weaker)?.is_continue())
    }

    /// An arrow that contains an arrow or a union of them: `(a -> b) | (c -> d) ≤ a & c -> b | d`.
    pub(crate) fn common_arrow(&mut self, ty: &Type) -> Answer<Option<Type>> {
        let members = match ty.shape() {
            Shape::Join(Connective::Or, members) => members,
            _ => std::slice::from_ref(ty),
        };
        let arrows = members.iter().map(|member| match member.shape() {
            Shape::Arrow(domain, codomain) => Some((domain.clone(), codomain.clone())),
            _ => None,
        });
        let Some((domains, codomains)) = arrows.collect::<Option<(Vec<_>, Vec<_>)>>() else {
            return Ok(None);
        };
        let domain = self.join(Connective::And, domains)?;
        Ok(Some(Type::arrow(&domain, &self.join(Connective::Or, codomains)?)))
    }

    /// Explores each member of the choice with the most conflicts for its width.
    fn choose(&mut self, mut branch: Branch, visit: &mut Visit) -> Answer<ControlFlow<()>> {
        let urgency = |(choice, _): &(Type, bool)| {
            (1 + self.conflicts.get(choice).unwrap_or(&0), choice.width())
        };
        let urgencies = branch.choices.iter().map(urgency);
        let most = urgencies.position_min_by(|s, t| (t.0 * s.1).cmp(&(s.0 * t.1)));
        let (choice, positive) = branch.choices.remove(most.unwrap_or_default());
        for member in choice.shape().parts().map(|member| Literal::new(member, positive)) {
            if branch.truth(member) == Some(false) {
                continue;
            }
            self.spend(8 + branch.assumed.len())?;
            match self.nested(|search| search.explore(branch.clone(), member, visit))? {
                Some(Break(())) => return Ok(Break(())),
                None if !branch.choices.is_empty() => self.blame(&choice),
                _ => {}
            }
        }
        Ok(Continue(()))
    }

    fn blame(&mut self, choice: &Type) {
        *self.conflicts.entry(choice.clone()).or_default() += 1;
    }

    /// Adds the literal and all that it forces. Gives `false` on a contradiction.
    fn assume(&mut self, branch: &mut Branch, literal: Literal) -> Answer<bool> {
        self.spend(3)?;
        if let Some(truth) = branch.truth(literal) {
            return Ok(truth);
        }
        let Literal { ty, positive } = literal;
        if ty.as_basic().is_some() {
            let before = branch.basic.take().unwrap_or_else(Type::any);
            let after = if positive { self.and(&before, ty)? } else { self.minus(&before, ty)? };
            return Ok(branch.basic.insert(after).summary().may.includes(branch.kind));
        }
        let (Ok(place) | Err(place)) = branch.place(ty);
        self.spend((branch.assumed.len() - place) / 32)?;
        branch.assumed.insert(place, (ty.clone(), positive));
        if let Some(members) = literal.members(Connective::And) {
            for member in members {
                if !self.nested(|search| search.assume(branch, literal.member(member)))? {
                    return Ok(false);
                }
            }
        } else if let Shape::Join(..) = ty.shape() {
            branch.choices.push((ty.clone(), positive));
        } else if let Shape::List(_) | Shape::Rec(..) = ty.shape() {
            let body = ty.unfold();
            return self.nested(|search| search.assume(branch, Literal::new(&body, positive)));
        }
        Ok(true)
    }

    /// Makes each choice that has one possible member or none. Gives `false` on a contradiction.
    fn propagate(&mut self, branch: &mut Branch) -> Answer<bool> {
        let mut place = 0;
        while let Some((choice, positive)) = branch.choices.get(place).cloned() {
            self.spend(2 * choice.width())?;
            let (mut satisfied, mut possible, mut last) = (false, 0, None);
            for member in choice.shape().parts().map(|member| Literal::new(member, positive)) {
                match branch.truth(member) {
                    Some(truth) => satisfied |= truth,
                    None => (possible, last) = (possible + 1, Some(member)),
                }
            }
            if !satisfied && possible > 1 {
                place += 1;
                continue;
            }
            branch.choices.swap_remove(place);
            if !satisfied {
                let Some(forced) = last else { return Ok(false) };
                if !self.assume(branch, forced)? {
                    return Ok(false);
                }
                place = 0;
            }
        }
        Ok(true)
    }
}
