//! The inequalities between grades, and their least solution.
//!
//! In a derivation, the demand on a variable is a sum over its uses, and each use demands the
//! product of the grades of the boxes between it and its binder. As `⊕` is the least upper bound,
//! the sum is below the variable's grade just when each product is. Products are monotone, so
//! raising unknowns from `⊥` until nothing changes gives the least solution, if there is any.

use std::ops::Range;

use kit::Span;
use semiring::{Label, Semiring, Version};

use super::Work;
use super::error::{Cause, Reason, TypeError};
use super::grades::{Bound, GradeId, GradeStore, Grades};
use crate::syntax::Binder;
use crate::{Demand, Rule};

/// What a box multiplies the context of its content by.
#[derive(Clone, Copy, Debug)]
pub enum Factor {
    /// The grade of a promotion.
    Grade(GradeId),
    /// The label of a field.
    Label(Label),
    /// The label of a computation's field, under the repaired rules.
    Sealed(Label),
    /// Nothing: a planted fault forgot to.
    One,
}

/// A promotion, or one field of a record or computation.
#[derive(Debug)]
struct Enclosure {
    rule: Rule,
    factor: Factor,
    span: Span,
    outer: Place,
    /// Its uses are next to each other, because they are listed as the term is walked.
    uses: Range<usize>,
}

/// A position in a term, named by the innermost enclosure around it. An enclosure comes after those
/// around it, so of two nested places the inner one is the greater.
pub(super) type Place = Option<u32>;

/// One occurrence of a versioned variable.
#[derive(Debug)]
pub struct Use {
    /// The variable.
    pub x: Binder,
    /// The grade that it was bound at.
    pub grade: GradeId,
    /// Where it is used.
    pub span: Span,
    bound_in: Place,
    used_in: Place,
}

/// The premise `l ∈ r` of one extraction.
#[derive(Debug)]
pub struct Extraction {
    /// `l`
    pub label: Label,
    /// `r`
    pub grade: GradeId,
    /// Where it stands.
    pub span: Span,
}

/// The inequalities of one term, gathered as it is walked.
#[derive(Debug)]
pub struct Constraints {
    enclosures: Vec<Enclosure>,
    uses: Vec<Use>,
    extractions: Vec<Extraction>,
    here: Place,
    /// Whether a use is looked at again when a grade around it grows, as it is unless a fault is
    /// planted.
    pub(super) iterates: bool,
}

impl Constraints {
    /// Room for the constraints of a term of `size` nodes.
    pub(super) fn new(size: usize) -> Constraints {
        Constraints {
            enclosures: Vec::with_capacity(size / 2),
            uses: Vec::with_capacity(size / 4),
            extractions: Vec::with_capacity(size / 4),
            here: None,
            iterates: true,
        }
    }

    /// Where the walk is.
    pub(super) fn here(&self) -> Place {
        self.here
    }

    /// The rule and the text of the innermost enclosure, if the walk entered it since `place`.
    pub(super) fn entered_since(&self, place: Place) -> Option<(Rule, Span)> {
        self.between(self.here, place).next().map(|inner| (inner.rule, inner.span))
    }

    pub(super) fn enter(&mut self, rule: Rule, factor: Factor, span: Span) {
        let outer = self.here.replace(self.enclosures.len() as u32);
        let uses = self.uses.len()..self.uses.len();
        self.enclosures.push(Enclosure { rule, factor, span, outer, uses });
    }

    pub(super) fn leave(&mut self) {
        let enclosure = &mut self.enclosures[self.here.expect("the walk entered a box") as usize];
        enclosure.uses.end = self.uses.len();
        self.here = enclosure.outer;
    }

    /// Asks that `grade`, at which `x` was bound, meet the demand of a use here.
    pub(super) fn use_here(&mut self, x: Binder, grade: GradeId, bound_in: Place, span: Span) {
        self.uses.push(Use { x, grade, bound_in, used_in: self.here, span });
    }

    /// Asks for `label ∈ grade`.
    pub(super) fn extract(&mut self, label: Label, grade: GradeId, span: Span) {
        self.extractions.push(Extraction { label, grade, span });
    }

    /// The extractions, left to right.
    pub fn extractions(&self) -> &[Extraction] {
        &self.extractions
    }

    /// The uses of versioned variables, left to right.
    pub fn uses(&self) -> &[Use] {
        &self.uses
    }

    /// The rule, factor and text of each box between a use and its binder, innermost first.
    pub fn around(&self, occurrence: &Use) -> impl Iterator<Item = (Rule, Factor, Span)> {
        self.between(occurrence.used_in, occurrence.bound_in)
            .map(|it| (it.rule, it.factor, it.span))
    }

    /// Raises the unknown grades to the least solution.
    pub(super) fn solve(&self, grades: &mut Grades, work: &mut Work) -> Result<(), TypeError> {
        for &Extraction { label, grade, span } in &self.extractions {
            match grades.raise(grade, &Version::single(label)) {
                Bound::Met => {}
                Bound::Raised => work.spend(grades.size(grade))?,
                Bound::Unmet => {
                    let available = grades.value(grade).clone();
                    return Err(Cause::NoSuchVersion { label, available }.at(span));
                }
            }
        }
        let mut agenda = Agenda::new(self, grades);
        // Demand mostly flows from the body of a `let` to its bound term: from right to left.
        for occurrence in self.uses.iter().rev() {
            self.meet(occurrence, grades, &mut agenda, work)?;
        }
        while let Some(index) = agenda.next().filter(|_| self.iterates) {
            let uses = &self.uses[self.enclosures[index as usize].uses.clone()];
            work.spend(uses.len())?;
            for occurrence in uses.iter().filter(|occurrence| occurrence.bound_in < Some(index)) {
                self.meet(occurrence, grades, &mut agenda, work)?;
            }
        }
        Ok(())
    }

    fn meet(
        &self,
        occurrence: &Use,
        grades: &mut Grades,
        agenda: &mut Agenda,
        work: &mut Work,
    ) -> Result<(), TypeError> {
        let mut demand = Demand::one();
        for enclosure in self.between(occurrence.used_in, occurrence.bound_in) {
            demand = enclosure.factor.value(grades).times(&demand);
            work.spend(8 + demand.versions().labels().len())?;
        }
        match grades.raise(occurrence.grade, demand.versions()) {
            Bound::Met => Ok(()),
            Bound::Raised => {
                let woken = agenda.wake(grades.class(occurrence.grade));
                work.spend(woken + grades.value(occurrence.grade).labels().len())
            }
            Bound::Unmet => Err(self.blame(occurrence, demand.versions(), grades)),
        }
    }

    /// The enclosures around `inner` but not around `outer`, innermost first.
    fn between(&self, inner: Place, outer: Place) -> impl Iterator<Item = &Enclosure> {
        let enclosure =
            move |place: Place| Some(&self.enclosures[place.filter(|_| place > outer)? as usize]);
        std::iter::successors(enclosure(inner), move |inner| enclosure(inner.outer))
    }

    /// Finds a version that a variable lacks, the box that asks for it, and why the box asks.
    #[cold]
    fn blame(&self, occurrence: &Use, demand: &Version, grades: &Grades) -> TypeError {
        let (x, available) = (occurrence.x, grades.value(occurrence.grade).clone());
        let missing = demand.missing_from(&available).next();
        let culprit = missing.and_then(|l| Some((l, self.asking_for(l, occurrence, grades)?)));
        let Some((label, &Enclosure { rule, factor, span: enclosure, .. })) = culprit else {
            return Cause::AtBottom { x }.at(occurrence.span);
        };
        let reasons = self.reasons(label, factor, grades);
        Cause::Unavailable { x, label, available, rule, enclosure, reasons }.at(occurrence.span)
    }

    /// The innermost box between a use and its binder whose factor has `label`.
    fn asking_for(&self, label: Label, occurrence: &Use, grades: &Grades) -> Option<&Enclosure> {
        let mut around = self.between(occurrence.used_in, occurrence.bound_in);
        around.find(|it| it.factor.value(grades).versions().contains(label))
    }

    /// Follows `label` back from a factor that has it, through the variables that passed it on.
    fn reasons(&self, label: Label, mut factor: Factor, grades: &Grades) -> Vec<Reason> {
        let (mut reasons, mut seen) = (Vec::new(), Vec::new());
        while let Factor::Grade(r) = factor
            && !seen.contains(&grades.class(r))
            && seen.len() < MOST_REASONS
        {
            seen.push(grades.class(r));
            let is_r = |s: GradeId| grades.class(s) == grades.class(r);
            if let Some(it) = self.extractions.iter().find(|it| it.label == label && is_r(it.grade))
            {
                reasons.push(Reason::Extracted(last_word(it.span, label)));
                break;
            }
            let mut uses = self.uses.iter().filter(|it| is_r(it.grade)).take(MOST_SUSPECTS);
            let asker = uses.find_map(|it| Some((it, self.asking_for(label, it, grades)?)));
            let Some((occurrence, enclosure)) = asker else { break };
            reasons.push(Reason::Needed(occurrence.x.name, occurrence.span));
            factor = enclosure.factor;
        }
        reasons
    }
}

/// A longer chain would bury the error that it explains.
const MOST_REASONS: usize = 5;

/// The search for reasons is not counted as work, so it looks at only this many uses of a grade.
const MOST_SUSPECTS: usize = 100;

/// The `l` at the end of `t.l`.
fn last_word(span: Span, label: Label) -> Span {
    span.range().map_or(span, |at| Span::new(at.end.saturating_sub(label.as_str().len())..at.end))
}

impl Factor {
    fn value(self, grades: &Grades) -> Demand {
        match self {
            Factor::Grade(r) => grades.value(r).clone().into(),
            Factor::Label(l) => Version::single(l).into(),
            Factor::Sealed(l) => Demand::sealed(l),
            Factor::One => Demand::one(),
        }
    }
}

/// The promotions whose grade has grown since their uses were looked at.
struct Agenda {
    /// For each class of grades, the first of its promotions.
    first: Vec<Place>,
    /// For each promotion, the next of its class, and whether it is pending.
    promotions: Vec<(Place, bool)>,
    pending: Vec<u32>,
}

impl Agenda {
    fn new(constraints: &Constraints, grades: &Grades) -> Agenda {
        let mut first = vec![None; grades.len()];
        let link = |(index, enclosure): (u32, &Enclosure)| match enclosure.factor {
            Factor::Grade(r) if !enclosure.uses.is_empty() => {
                (first[grades.class(r)].replace(index), false)
            }
            _ => (None, false),
        };
        let promotions = (0..).zip(&constraints.enclosures).map(link).collect();
        Agenda { first, promotions, pending: Vec::new() }
    }

    /// Puts the promotions of a class on the agenda, and counts them.
    fn wake(&mut self, class: usize) -> usize {
        let (mut place, mut count) = (self.first[class], 0);
        while let Some(index) = place {
            let (next, pending) = &mut self.promotions[index as usize];
            if !std::mem::replace(pending, true) {
                self.pending.push(index);
            }
            (place, count) = (*next, count + 1);
        }
        count
    }

    fn next(&mut self) -> Place {
        self.pending.pop().inspect(|&index| self.promotions[index as usize].1 = false)
    }
}
