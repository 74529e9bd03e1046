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
use super::error::{Cause, TypeError};
use super::grades::{Bound, GradeId, Grades};
use crate::syntax::Binder;
use crate::{Demand, Rule};

/// What a box multiplies the context of its content by.
#[derive(Clone, Copy, Debug)]
pub(super) enum Factor {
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
struct Use {
    x: Binder,
    grade: GradeId,
    bound_in: Place,
    used_in: Place,
    span: Span,
}

/// The premise `l ∈ r` of one extraction.
#[derive(Debug)]
struct Extraction {
    label: Label,
    grade: GradeId,
    span: Span,
}

/// The inequalities of one term, gathered as it is walked.
#[derive(Debug)]
pub(super) struct Constraints {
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

    /// Raises the unknown grades to the least solution.
    pub(super) fn solve(&self, grades: &mut Grades, work: &mut Work) -> Result<(), TypeError> {
        for &Extraction { label, grade, span } in &self.extractions {
            let bound = grades.raise(grade, &Version::single(label));
            if bound == Bound::Unmet {
                let available = grades.value(grade).clone();
                return Err(Cause::NoSuchVersion { label, available }.at(span));
            }
            work.spend(grades.value(grade).labels().len())?;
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

    /// Finds a version that a variable lacks, the box that asks for it, and the extraction that
    /// made the box ask.
    #[cold]
    fn blame(&self, occurrence: &Use, demand: &Version, grades: &Grades) -> TypeError {
        let available = grades.value(occurrence.grade).clone();
        let culprit = demand.missing_from(&available).next().and_then(|label| {
            let mut around = self.between(occurrence.used_in, occurrence.bound_in);
            Some((label, around.find(|it| it.factor.value(grades).versions().contains(label))?))
        });
        let Some((label, &Enclosure { rule, factor, span, .. })) = culprit else {
            return Cause::AtBottom { x: occurrence.x }.at(occurrence.span);
        };
        let asked = self.extractions.iter().find(|it| {
            matches!(factor, Factor::Grade(r) if grades.class(r) == grades.class(it.grade))
                && it.label == label
        });
        let extraction = asked.map_or(Span::NONE, |it| it.span);
        Cause::Unavailable { x: occurrence.x, label, available, rule, enclosure: span, extraction }
            .at(occurrence.span)
    }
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
