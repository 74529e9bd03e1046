//! Projections, domain and application (Definitions C.2, C.9 and C.10, Lemma C.13).
//!
//! Each ignores empty clauses, and the variables at the top of the others.

use std::ops::ControlFlow::Continue;

use crate::basic::Kinds;
use crate::carve::Harvest;
use crate::connective::Connective;
use crate::emptiness::Search;
use crate::node::Shape;
use crate::tableau::Branch;
use crate::{Answer, Type};

impl Search {
    pub(crate) fn rectangles(&mut self, ty: &Type) -> Answer<Vec<(Type, Type)>> {
        let mut harvest = Harvest::All(Vec::new());
        self.for_clauses(Kinds::PAIRS, ty, |search, clause| {
            search.carve_pairs(clause, &mut harvest)
        })?;
        Ok(harvest.into_rectangles().map(Into::into).collect())
    }

    pub(crate) fn project(&mut self, ty: &Type, side: usize) -> Answer<Option<Type>> {
        if !self.is_subtype(ty, &Type::any_pair())? {
            return Ok(None);
        }
        let mut harvest = Harvest::Covering(side, Vec::new());
        self.for_clauses(Kinds::PAIRS, ty, |search, clause| {
            search.carve_pairs(clause, &mut harvest)
        })?;
        self.union_of_sides(harvest, side).map(Some)
    }

    pub(crate) fn domain(&mut self, ty: &Type) -> Answer<Option<Type>> {
        if !self.is_subtype(ty, &Type::any_function())? {
            return Ok(None);
        }
        let (ty, mut domains) = (self.without_unions(ty)?, Vec::new());
        self.for_clauses(Kinds::FUNCTIONS, &ty, |search, clause| {
            search.domain_of(clause).map(|domain| domains.push(domain))
        })?;
        self.join(Connective::And, domains).map(Some)
    }

    pub(crate) fn apply(&mut self, function: &Type, argument: &Type) -> Answer<Option<Type>> {
        match self.domain(function)? {
            Some(domain) if self.is_subtype(argument, &domain)? => {}
            _ => return Ok(None),
        }
        let function = self.without_unions(function)?;
        let mut harvest = Harvest::Covering(1, Vec::new());
        self.for_clauses(Kinds::FUNCTIONS, &function, |search, clause| {
            let promises = search.promises(clause)?;
            search.carve([argument.clone(), Type::any()], &promises, &mut harvest)
        })?;
        self.union_of_sides(harvest, 1).map(Some)
    }

    /// An intersection of unions of arrows has exponentially many clauses. None of them is empty, so
    /// the one clause of what each union has in common has the same domain and results.
    fn without_unions(&mut self, function: &Type) -> Answer<Type> {
        let (Shape::Join(Connective::And, unions), true) = (function.shape(), self.is_hard())
        else {
            return Ok(function.clone());
        };
        let arrows = unions.iter().map(|union| self.common_arrow(union));
        match arrows.collect::<Answer<Option<Vec<_>>>>()? {
            Some(arrows) => self.join(Connective::And, arrows),
            None => Ok(function.clone()),
        }
    }

    fn union_of_sides(&mut self, harvest: Harvest, side: usize) -> Answer<Type> {
        self.join(Connective::Or, harvest.into_rectangles().map(|sides| sides[side].clone()))
    }

    fn for_clauses(
        &mut self,
        kind: Kinds,
        ty: &Type,
        mut visit: impl FnMut(&mut Search, &Branch) -> Answer<()>,
    ) -> Answer<()> {
        self.each_clause_of(kind, ty, &mut |search, clause, _| visit(search, clause).map(Continue))
            .map(drop)
    }
}
