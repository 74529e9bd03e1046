//! Shorter ways to write a type, found by asking for subtyping.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::connective::Connective;
use crate::emptiness::Search;
use crate::node::Shape;
use crate::stack::with_room;
use crate::{Answer, Clause, Kind, Signed, Type};

/// The steps that one simplification may take. It is only cosmetic, so it gives up early.
const STEPS: u64 = 2_000_000;

impl Type {
    /// An equivalent type that is no larger, for showing to people. This takes many queries; the
    /// parts that are left when a fixed amount of work is done stay as they are.
    ///
    /// ```
    /// use set_types::Type;
    ///
    /// let tail: Type = "[int] \\ nil | nil | (1, nil)".parse()?;
    /// assert_eq!(tail.simplified().to_string(), "[int]");
    /// # Ok::<(), set_types::Diagnostic>(())
    /// ```
    #[must_use]
    pub fn simplified(&self) -> Type {
        Simplifier { search: Search::new(STEPS), done: FxHashMap::default() }.simplify(self)
    }
}

struct Simplifier {
    search: Search,
    done: FxHashMap<Type, Type>,
}

impl Simplifier {
    fn simplify(&mut self, ty: &Type) -> Type {
        if ty.as_basic().is_some() || self.search.spend(1).is_err() {
            return ty.clone();
        }
        if let Some(known) = self.done.get(ty) {
            return known.clone();
        }
        let inside = ty.map_parts(|part| self.simplify(part));
        let shortest = with_room(|| self.shorten(&inside)).unwrap_or(inside);
        let shortest = if shortest.size() <= ty.size() { shortest } else { ty.clone() };
        self.done.insert(ty.clone(), shortest.clone());
        shortest
    }

    /// The shortest of a few equivalents of a type whose parts are simplified.
    fn shorten(&mut self, ty: &Type) -> Answer<Type> {
        if !self.search.inhabited(ty)? {
            return Ok(Type::empty());
        }
        if !self.search.inhabited(&ty.negate())? {
            return Ok(Type::any());
        }
        let pruned = self.prune(ty)?;
        if !matches!(pruned.shape(), Shape::Join(..) | Shape::Rec(..)) {
            return Ok(pruned);
        }
        let expanded = self.expand(&pruned).ok();
        let folded = self.fold(&pruned).ok().flatten();
        let candidates = [Some(pruned), expanded, folded].into_iter().flatten();
        Ok(candidates.min_by_key(Type::size).unwrap_or_else(|| ty.clone()))
    }

    /// Drops the members of a union or intersection that the others make redundant, largest first.
    fn prune(&mut self, ty: &Type) -> Answer<Type> {
        let Shape::Join(connective, members) = ty.shape() else { return Ok(ty.clone()) };
        let mut kept = members.clone();
        for place in (0..kept.len()).rev() {
            let member = kept.remove(place);
            let others = self.search.join(*connective, kept.iter().cloned())?;
            let redundant = match connective {
                Connective::And => self.search.is_subtype(&others, &member)?,
                Connective::Or => self.search.is_subtype(&member, &others)?,
            };
            if !redundant {
                kept.insert(place, member);
            }
        }
        Ok(connective.join(kept))
    }

    /// The union of the type's clauses, with its pairs as rectangles.
    fn expand(&mut self, ty: &Type) -> Answer<Type> {
        let mut members = Vec::new();
        let mut rectangles = Vec::new();
        for clause in self.search.clauses(ty)? {
            let Clause { vars: Signed { positive, negative }, kind } = &clause;
            if matches!(kind, Kind::Pairs(_)) && positive.is_empty() && negative.is_empty() {
                rectangles.extend(self.search.rectangles(&clause.to_type())?);
            } else {
                members.push(self.prune(&clause.to_type())?);
            }
        }
        // Only a smaller side is simplified in turn, or a recursive type would unfold for ever.
        let mut tidy =
            |side: Type| if side.size() < ty.size() { self.simplify(&side) } else { side };
        for _ in 0..2 {
            rectangles = merge_and_swap(rectangles, &mut tidy);
        }
        members.extend(rectangles.iter().map(|(left, right)| Type::pair(left, right)));
        self.prune(&Type::union(members))
    }

    /// A variable, list or recursive type near the top of this one that is equivalent to it.
    fn fold(&mut self, ty: &Type) -> Answer<Option<Type>> {
        for part in ty.shape().parts().flat_map(|member| member.shape().parts()) {
            if matches!(part.shape(), Shape::Var(_) | Shape::List(_) | Shape::Rec(..))
                && self.search.is_subtype(part, ty)?
                && self.search.is_subtype(ty, part)?
            {
                return Ok(Some(part.clone()));
            }
        }
        Ok(None)
    }
}

/// Unites the rectangles that have the same left side, and exchanges the sides of all.
fn merge_and_swap(
    rectangles: Vec<(Type, Type)>,
    tidy: &mut impl FnMut(Type) -> Type,
) -> Vec<(Type, Type)> {
    let sorted = rectangles.into_iter().map(|(left, right)| (tidy(left), right)).sorted();
    let groups = sorted.chunk_by(|(left, _)| left.clone());
    let merged = groups
        .into_iter()
        .map(|(left, group)| (tidy(Type::union(group.map(|(_, right)| right))), left));
    merged.collect()
}
