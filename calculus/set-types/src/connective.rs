//! Union and intersection, with the laws that are cheap enough to apply to every type built.
//!
//! Members are flattened, sorted and deduplicated, and basic ones are merged. So finitely many
//! types have finitely many intersections, which is what ends the search for a value.

use itertools::Itertools;

use crate::basic::Kinds;
use crate::node::{Members, Shape};
use crate::store::{intern, whole};
use crate::{Basic, Type};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Connective {
    And,
    Or,
}

/// How many more members may be copied. Flattening a union copies those of the unions inside it,
/// so the work to build a type can be the square of the length of its text.
pub(crate) struct Room(usize);

impl Room {
    pub(crate) fn of(members: usize) -> Room {
        Room(members)
    }

    pub(crate) fn unbounded() -> Room {
        Room(usize::MAX)
    }

    /// Counts the members of an operand, and hands it back.
    pub(crate) fn take(&mut self, operand: Type) -> Type {
        self.0 = self.0.saturating_sub(operand.width());
        operand
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

/// The code is written for intersection. [`Connective::dual`] turns it into the code for union.
impl Connective {
    fn dual(self, kinds: Kinds) -> Kinds {
        if self == Connective::And { kinds } else { !kinds }
    }

    /// The kinds that a member may let through, and those that it lets through whole.
    fn passes(self, member: &Type) -> (Kinds, Kinds) {
        let (may, must) = (member.summary().may, member.summary().must);
        if self == Connective::And { (may, must) } else { (!must, !may) }
    }

    fn all_pass(self, members: &[Type]) -> (Kinds, Kinds) {
        let passes = members.iter().map(|member| self.passes(member));
        passes.fold((Kinds::ALL, Kinds::ALL), |all, one| (all.0 & one.0, all.1 & one.1))
    }

    /// The `may` and `must` of the joined members.
    pub(crate) fn kinds(self, members: &[Type]) -> (Kinds, Kinds) {
        let (some, every) = self.all_pass(members);
        if self == Connective::And { (some, every) } else { (!every, !some) }
    }

    pub(crate) fn join_two(self, left: &Type, right: &Type) -> Type {
        let ((some_left, every_left), (some_right, every_right)) =
            (self.passes(left), self.passes(right));
        if left == right || every_right.includes(some_left) {
            left.clone()
        } else if every_left.includes(some_right) {
            right.clone()
        } else {
            self.join([left.clone(), right.clone()])
        }
    }

    pub(crate) fn join(self, operands: impl IntoIterator<Item = Type>) -> Type {
        let (mut basics, mut members) = (Members::new(), Members::new());
        let mut add = |member: Type| match member.shape() {
            Shape::Basic(_) => basics.push(member),
            _ => members.push(member),
        };
        for operand in operands {
            match operand.shape() {
                Shape::Join(inner, nested) if *inner == self => {
                    nested.iter().cloned().for_each(&mut add);
                }
                _ => add(operand),
            }
        }
        let mut basic = self.merge(&basics);
        if members.is_empty() {
            return basic;
        }
        members.sort();
        members.dedup();
        if members.windows(2).any(|two| matches!(two[1].shape(), Shape::Not(t) if *t == two[0])) {
            return whole(self.dual(Kinds::NONE));
        }

        // Only the `live` kinds are left, so a member that lets them through whole says no more
        // than that. The basic member says it instead, unless the others still do.
        let (basic_some, basic_every) = self.passes(&basic);
        let live = basic_some & self.all_pass(&members).0;
        members.retain(|member| !self.passes(member).1.includes(live));
        let others_some = self.all_pass(&members).0;
        if basic_some & others_some != live {
            basic = self.merge(&[basic, whole(self.dual(live))]);
        }
        if members.is_empty() || others_some != live || !basic_every.includes(live) {
            members.insert(0, basic);
        }
        if members.len() == 1 { members.remove(0) } else { intern(Shape::Join(self, members)) }
    }

    fn merge(self, basics: &[Type]) -> Type {
        let keep =
            |left, right| if self == Connective::And { left && right } else { left || right };
        let mut sets = basics.iter().filter_map(Type::as_basic);
        let merged = match basics {
            [] => return whole(self.dual(Kinds::ALL)),
            [only] => return only.clone(),
            [_, _] => sets.next_tuple().map(|(left, right)| left.combine(right, keep)),
            _ => sets.cloned().tree_reduce(|left: Basic, right| left.combine(&right, keep)),
        };
        Type::basic(merged.expect("there are two basic types or more"))
    }
}
