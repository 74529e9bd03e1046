//! A test of disjointness that compares syntax and never splits a case.
//!
//! Its "yes" is certain and its "no" says nothing. An easy search looks at a few nodes only. A
//! hard one follows the types to any depth and round their cycles, so that a recursive type is seen
//! to lie within one of the same build in polynomial time, where the search would need exponential.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::Type;
use crate::basic::Kinds;
use crate::connective::Connective;
use crate::literal::Literal;
use crate::node::Shape;
use crate::stack::with_room;
use crate::store::whole;

/// The steps of a brief glance.
const BRIEF_STEPS: usize = 24;

/// The steps charged for an entry in [`Findings`].
const ENTRY_STEPS: usize = 8;

/// How many twos among the members of an intersection are compared.
const CLASHES: usize = 32;

/// How deep a long glance may recurse.
const DEPTH_LIMIT: usize = 4 * kit::limits::NESTING;

/// Two types, each with its sign.
type Key = [(Type, bool); 2];

/// The glances of one search. They are long until an allowance is spent, and brief from then on.
#[derive(Default)]
pub(crate) struct Glances {
    allowance: usize,
    findings: Findings,
}

#[derive(Default)]
struct Findings {
    verdicts: FxHashMap<Key, Verdict>,
    /// The pairs that this round has found apart.
    recent: Vec<Key>,
    /// Whether this round has relied on an assumption that then failed.
    misled: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Open,
    /// Open, and meanwhile taken to be apart.
    Assumed,
    Apart,
    Unclear,
}

impl Findings {
    fn recall(&mut self, key: &Key) -> Option<bool> {
        let verdict = self.verdicts.get_mut(key)?;
        if *verdict == Verdict::Open {
            *verdict = Verdict::Assumed;
        }
        Some(*verdict != Verdict::Unclear)
    }

    fn record(&mut self, key: Key, apart: bool) {
        if apart {
            self.verdicts.insert(key.clone(), Verdict::Apart);
            self.recent.push(key);
        } else {
            self.misled |= self.verdicts.insert(key, Verdict::Unclear) == Some(Verdict::Assumed);
        }
    }

    /// Says whether the round's "apart"s can be trusted, and forgets them if not. Doing this once
    /// a round, and not at each failure, saves finding most of them again and again.
    fn end_round(&mut self) -> bool {
        let misled = std::mem::take(&mut self.misled);
        for doubtful in self.recent.drain(..).filter(|_| misled) {
            self.verdicts.remove(&doubtful);
        }
        !misled
    }
}

impl Glances {
    pub(crate) fn with_allowance(steps: u64) -> Glances {
        Glances { allowance: steps.try_into().unwrap_or(usize::MAX), ..Glances::default() }
    }

    /// Whether `s` plainly has no value in `t`, if `positive`, or else outside it; and the steps
    /// that it took to see.
    pub(crate) fn misses(&mut self, s: &Type, t: &Type, positive: bool) -> (bool, usize) {
        let findings = (self.allowance > BRIEF_STEPS).then_some(&mut self.findings);
        let allowed = self.allowance.max(BRIEF_STEPS);
        let mut glance = Glance { steps: 0, allowed, depth: 0, findings };
        let misses = loop {
            let misses = glance.apart(Literal::new(s, true), Literal::new(t, positive));
            if glance.findings.as_deref_mut().is_none_or(Findings::end_round) || !misses {
                break misses;
            }
        };
        let steps = glance.steps;
        self.allowance = self.allowance.saturating_sub(steps);
        (misses, steps)
    }
}

struct Glance<'a> {
    steps: usize,
    allowed: usize,
    depth: usize,
    findings: Option<&'a mut Findings>,
}

impl Glance<'_> {
    fn apart(&mut self, s: Literal, t: Literal) -> bool {
        self.steps += 1;
        if !s.may().meets(t.may()) {
            return true;
        }
        if s.ty == t.ty {
            return s.positive != t.positive;
        }
        if let (Shape::Basic(left), Shape::Basic(right)) = (s.ty.shape(), t.ty.shape()) {
            self.steps += (left.len() + right.len()) / 4;
            return !left.exists(right, |in_s, in_t| in_s == s.positive && in_t == t.positive);
        }
        self.has_time() && (refutes(s, t) || refutes(t, s) || self.recall(s, t))
    }

    /// A pair met again is assumed apart. Types are contractive, so a value in both would have a
    /// smaller one in both as a part.
    fn recall(&mut self, s: Literal, t: Literal) -> bool {
        let Some(findings) = self.findings.as_deref_mut() else { return self.parts_apart(s, t) };
        let key = [s, t].map(|literal| (literal.ty.clone(), literal.positive));
        self.steps += 1;
        if let Some(known) = findings.recall(&key) {
            return known;
        }
        self.steps += ENTRY_STEPS;
        findings.verdicts.insert(key.clone(), Verdict::Open);
        let apart = self.deeper(|glance| {
            if s.ty == t.ty {
                return glance.has_void_part(s);
            }
            glance.bodies_apart(s, t) || glance.is_void(s) || glance.is_void(t)
        });
        if let Some(findings) = self.findings.as_deref_mut() {
            findings.record(key, apart);
        }
        apart
    }

    /// Whether the literal is apart from itself, and so from all others. Building `X \ X` gives
    /// `empty`, but building it with one `X` unfolded does not.
    fn is_void(&mut self, literal: Literal) -> bool {
        self.steps += 1;
        let inhabited = literal.positive && literal.ty.summary().inhabited;
        !inhabited && self.has_time() && self.recall(literal, literal)
    }

    fn has_void_part(&mut self, literal: Literal) -> bool {
        let Literal { ty, positive } = literal;
        let mut parts = ty.shape().parts().map(|part| literal.member(part));
        match ty.shape() {
            Shape::Join(..) if literal.members(Connective::Or).is_some() => {
                parts.all(|member| self.is_void(member))
            }
            Shape::Join(..) => {
                let members: Vec<_> = parts.collect();
                self.steps += members.len();
                let mut twos = members.iter().tuple_combinations().take(CLASHES);
                twos.any(|(s, t)| self.apart(*s, *t))
            }
            Shape::Pair(..) if positive => parts.any(|side| self.is_void(side)),
            Shape::Rec(..) => self.is_void(Literal::new(&ty.unfold(), positive)),
            _ => false,
        }
    }

    fn bodies_apart(&mut self, s: Literal, t: Literal) -> bool {
        match (s.ty.shape(), t.ty.shape()) {
            (Shape::List(_), Shape::List(_)) => self.parts_apart(s, t),
            (Shape::Basic(_), _) => self.avoids(s, t),
            (_, Shape::Basic(_)) => self.avoids(t, s),
            (Shape::List(_) | Shape::Rec(..), _) => {
                self.apart(Literal::new(&s.ty.unfold(), s.positive), t)
            }
            (_, Shape::List(_) | Shape::Rec(..)) => {
                self.apart(s, Literal::new(&t.ty.unfold(), t.positive))
            }
            _ => self.parts_apart(s, t),
        }
    }

    /// Members of `other` may share the constants out between them, so no one of them will do.
    fn avoids(&mut self, basic: Literal, other: Literal) -> bool {
        let (basic, other) = (self.hull(basic), self.hull(other));
        basic.and(&other).is_plainly_empty()
    }

    /// A basic type that contains the literal.
    fn hull(&mut self, literal: Literal) -> Type {
        let Literal { ty, positive } = literal;
        self.steps += ENTRY_STEPS + ty.width();
        match ty.shape() {
            Shape::Basic(_) if positive => ty.clone(),
            Shape::Basic(_) => ty.negate(),
            _ if !self.has_time() || !literal.may().meets(Kinds::INTS | Kinds::ATOMS) => {
                whole(literal.may())
            }
            Shape::Join(connective, members) => self.deeper(|glance| {
                let hulls = members.iter().map(|member| glance.hull(literal.member(member)));
                let is_union = (*connective == Connective::Or) == positive;
                if is_union { Type::union(hulls) } else { Type::intersection(hulls) }
            }),
            Shape::List(_) | Shape::Rec(..) => {
                self.deeper(|glance| glance.hull(Literal::new(&ty.unfold(), positive)))
            }
            _ => whole(literal.may()),
        }
    }

    fn parts_apart(&mut self, s: Literal, t: Literal) -> bool {
        for (join, other) in [(s, t), (t, s)] {
            if let Some(members) = join.members(Connective::Or) {
                return members
                    .iter()
                    .all(|m| self.has_time() && self.apart(join.member(m), other));
            }
        }
        for (join, other) in [(s, t), (t, s)] {
            for member in join.members(Connective::And).unwrap_or_default() {
                if !self.has_time() {
                    return false;
                }
                if self.apart(join.member(member), other) {
                    return true;
                }
            }
        }
        if s.positive {
            self.constructors_apart(s.ty, t)
        } else {
            t.positive && self.constructors_apart(t.ty, s)
        }
    }

    fn constructors_apart(&mut self, s: &Type, t: Literal) -> bool {
        let mut misses =
            |s, t, positive| self.apart(Literal::new(s, true), Literal::new(t, positive));
        match (s.shape(), t.ty.shape(), t.positive) {
            (Shape::Pair(a, b), Shape::Pair(c, d), true) => {
                misses(a, c, true) || misses(b, d, true)
            }
            (Shape::Pair(a, b), Shape::Pair(c, d), false) => {
                misses(a, c, false) && misses(b, d, false)
            }
            (Shape::Arrow(a, b), Shape::Arrow(c, d), false) => {
                misses(c, a, false) && misses(b, d, false)
            }
            (Shape::List(a), Shape::List(b), false) => misses(a, b, false),
            _ => false,
        }
    }

    fn deeper<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let seen = with_room(|| look(self));
        self.depth -= 1;
        seen
    }

    fn has_time(&self) -> bool {
        self.steps < self.allowed && self.depth < DEPTH_LIMIT
    }
}

/// Whether `join` is an intersection with the complement of `other` among its members.
fn refutes(join: Literal, other: Literal) -> bool {
    let members = join.members(Connective::And).unwrap_or_default();
    let place = members.binary_search_by_key(&other.ty.0.order, |member| member.0.order & !1);
    place.is_ok_and(|place| {
        let member = join.member(&members[place]);
        member.ty == other.ty && member.positive != other.positive
    })
}
