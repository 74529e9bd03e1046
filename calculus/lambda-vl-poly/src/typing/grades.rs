//! Grades with unknowns, the bounds `r ⊑ s` between them, and their solution.
//!
//! An unknown stands for a grade over the rigid variables. Starting from `⊥`, each unknown that is
//! alone on a right side is raised as far as its left sides force it. That decides everything in
//! λVL. But an instance of `Box (r + s) a` puts a compound on the right, and then there may be no
//! least solution. The first guess is to raise every unknown in it; failing that, [`super::search`]
//! settles the matter.

use std::cell::Cell;
use std::collections::{BTreeSet, VecDeque};
use std::fmt::{self, Display};

use kit::print::with;
use kit::{Diagnostic, Span, limits};
use lambda_vl::shared::typing::{GradeId, GradeStore};
use semiring::{Grade, Semiring, Version};

/// The work that the grades of one file may take, in units of about ten nanoseconds.
const WORK: usize = 300_000_000;

/// The grade `1`.
pub(super) const ONE: GradeId = GradeId(0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operation {
    Known,
    Unknown,
    Plus(GradeId, GradeId),
    Times(GradeId, GradeId),
}

#[derive(Debug)]
struct Node {
    operation: Operation,
    value: Grade,
    /// The node itself or, if it is an unknown, a known or unknown grade that it was unified with.
    link: Cell<GradeId>,
    /// The first of the [`Grades::watches`] on this node.
    watch: Option<u32>,
    /// For a compound, the name whose scheme has it.
    origin: Span,
}

/// `left ⊑ right`, for all values of the rigid variables at which `guard` is not `⊥`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub(super) guard: GradeId,
    pub(super) left: GradeId,
    pub(super) right: GradeId,
}

/// What must be looked at again when a node grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Task {
    Node(GradeId),
    Bound(usize),
}

#[derive(Debug, Default)]
pub(super) struct Grades {
    nodes: Vec<Node>,
    /// The equations that unification put off, each with a compound on its left.
    pub(super) equations: Vec<(GradeId, GradeId)>,
    bounds: Vec<Bound>,
    /// Linked lists of tasks, one for each node.
    watches: Vec<(Task, Option<u32>)>,
    agenda: VecDeque<Task>,
    pub(super) work: usize,
}

impl GradeStore for Grades {
    type Value = Grade;

    fn new(size: usize) -> Grades {
        let mut grades = Grades { nodes: Vec::with_capacity(size + 8), ..Grades::default() };
        grades.exactly(Grade::one());
        grades
    }

    fn known(&mut self, r: Version) -> GradeId {
        self.exactly(r.into())
    }

    fn unknown(&mut self) -> GradeId {
        self.push(Operation::Unknown, Grade::zero(), Span::NONE)
    }

    fn unify(&mut self, r: GradeId, s: GradeId) -> bool {
        let (r, s) = (self.root(r), self.root(s));
        match (self.operation(r), self.operation(s)) {
            _ if r == s => {}
            (Operation::Known, Operation::Known) => return self.value(r) == self.value(s),
            (Operation::Plus(..) | Operation::Times(..), _) => self.equations.push((r, s)),
            (_, Operation::Plus(..) | Operation::Times(..)) => self.equations.push((s, r)),
            (Operation::Unknown, _) => self.node(r).link.set(s),
            (_, Operation::Unknown) => self.node(s).link.set(r),
        }
        true
    }

    fn value(&self, r: GradeId) -> &Grade {
        &self.node(r).value
    }

    fn size(&self, r: GradeId) -> usize {
        let value = self.value(r);
        value.as_constant().map_or(4 * value.width(), |version| version.labels().len())
    }

    fn show(&self, r: GradeId) -> impl Display {
        with(move |f| self.write(r, f))
    }
}

/// Making grades.
impl Grades {
    pub(super) fn exactly(&mut self, grade: Grade) -> GradeId {
        self.push(Operation::Known, grade, Span::NONE)
    }

    /// A sum or a product, worked out at once if its operands are known.
    pub(super) fn compound(&mut self, it: Operation, origin: Span) -> Result<GradeId, Diagnostic> {
        limits::nodes(self.nodes.len())?;
        Ok(match it {
            Operation::Times(ONE, other) | Operation::Times(other, ONE) => other,
            Operation::Plus(a, b) | Operation::Times(a, b)
                if self.is_known(a) && self.is_known(b) =>
            {
                let value = self.combine(it, a, b)?;
                self.exactly(value)
            }
            _ => self.push(it, Grade::zero(), origin),
        })
    }

    fn push(&mut self, operation: Operation, value: Grade, origin: Span) -> GradeId {
        let id = GradeId(self.nodes.len() as u32);
        self.nodes.push(Node { operation, value, link: Cell::new(id), watch: None, origin });
        id
    }

    /// The node that stands for all the grades that were unified with `id`.
    pub(super) fn root(&self, mut id: GradeId) -> GradeId {
        loop {
            let link = &self.nodes[id.0 as usize].link;
            if link.get() == id {
                return id;
            }
            id = self.nodes[link.get().0 as usize].link.get();
            link.set(id);
        }
    }

    fn node(&self, id: GradeId) -> &Node {
        &self.nodes[self.root(id).0 as usize]
    }

    pub(super) fn operation(&self, id: GradeId) -> Operation {
        self.node(id).operation
    }

    pub(super) fn origin(&self, id: GradeId) -> Span {
        self.node(id).origin
    }

    fn is_known(&self, id: GradeId) -> bool {
        self.operation(id) == Operation::Known
    }

    fn write(&self, id: GradeId, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.operation(id) {
            Operation::Known => write!(f, "{}", self.value(id)),
            Operation::Unknown => f.write_str("_"),
            Operation::Plus(a, b) => write!(f, "({} + {})", self.show(a), self.show(b)),
            Operation::Times(a, b) => write!(f, "({} * {})", self.show(a), self.show(b)),
        }
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Diagnostic> {
        self.work = self.work.saturating_add(work);
        match self.work <= WORK {
            true => Ok(()),
            false => Err(Diagnostic::limit("the search for grades gave up without a verdict")),
        }
    }
}

/// Solving, once unification is over. Bounds are known by their positions.
impl Grades {
    /// Raises the unknowns as far as every solution of `bounds` must.
    pub(super) fn propagate(&mut self, bounds: Vec<Bound>) -> Result<(), Diagnostic> {
        for id in (0..self.nodes.len() as u32).map(GradeId) {
            if let Operation::Plus(a, b) | Operation::Times(a, b) =
                self.nodes[id.0 as usize].operation
            {
                [a, b].into_iter().for_each(|operand| self.watch(operand, Task::Node(id)));
                self.agenda.push_back(Task::Node(id));
            }
        }
        for (number, &Bound { guard, left, right }) in bounds.iter().enumerate() {
            [guard, left, right].into_iter().for_each(|id| self.watch(id, Task::Bound(number)));
            self.agenda.push_back(Task::Bound(number));
        }
        self.bounds = bounds;
        self.run(false)
    }

    /// Raises every unknown on the right of the `open` bounds, and so on. It may go too far.
    pub(super) fn guess(&mut self, open: &[usize]) -> Result<(), Diagnostic> {
        self.agenda.extend(open.iter().copied().map(Task::Bound));
        self.run(true)
    }

    pub(super) fn bound(&self, number: usize) -> Bound {
        self.bounds[number]
    }

    /// The bounds that do not plainly hold of the present values.
    pub(super) fn unmet(&self) -> impl Iterator<Item = usize> {
        (0..self.bounds.len()).filter(|&number| {
            let Bound { guard, left, right } = self.bound(number);
            self.value(guard).width() > 0 && !self.value(left).leq(self.value(right))
        })
    }

    /// Whether raising unknowns could not help this bound, were it unmet.
    pub(super) fn is_final(&self, number: usize) -> bool {
        self.is_known(self.bound(number).right) && self.is_active(self.bound(number))
    }

    /// Whether the guard is never `⊥`.
    fn is_active(&self, bound: Bound) -> bool {
        Grade::one().leq(self.value(bound.guard))
    }

    fn watch(&mut self, id: GradeId, task: Task) {
        let root = self.root(id);
        let node = &mut self.nodes[root.0 as usize];
        if node.operation != Operation::Known {
            self.watches.push((task, node.watch.replace(self.watches.len() as u32)));
        }
    }

    fn watchers(&self, id: GradeId) -> impl Iterator<Item = Task> {
        let entry = |watch: Option<u32>| watch.map(|index| self.watches[index as usize]);
        let first = entry(self.node(id).watch);
        std::iter::successors(first, move |&(_, next)| entry(next)).map(|(task, _)| task)
    }

    /// Works off the agenda. Only a `bold` run raises what it is not forced to.
    fn run(&mut self, bold: bool) -> Result<(), Diagnostic> {
        while let Some(task) = self.agenda.pop_front() {
            match task {
                Task::Node(id) => self.recompute(id)?,
                Task::Bound(number) => {
                    let bound = self.bound(number);
                    let forced = self.operation(bound.right) == Operation::Unknown;
                    let guessed = bold && self.value(bound.guard).width() > 0;
                    if guessed || forced && self.is_active(bound) {
                        self.raise(bound.right, bound.left)?;
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn recompute(&mut self, id: GradeId) -> Result<(), Diagnostic> {
        let it @ (Operation::Plus(a, b) | Operation::Times(a, b)) = self.operation(id) else {
            return Ok(());
        };
        let value = self.combine(it, a, b)?;
        self.assign(id, value)
    }

    /// Raises the unknowns in `id` to the value of `floor`, unless `id` is already above it.
    fn raise(&mut self, id: GradeId, floor: GradeId) -> Result<(), Diagnostic> {
        self.spend(self.cost(id, floor))?;
        match self.operation(id) {
            _ if self.value(floor).leq(self.value(id)) => Ok(()),
            Operation::Known => Ok(()),
            Operation::Unknown => self.assign(id, self.value(id).checked_plus(self.value(floor))?),
            Operation::Plus(a, b) | Operation::Times(a, b) => {
                self.raise(a, floor)?;
                self.raise(b, floor)
            }
        }
    }

    pub(super) fn assign(&mut self, id: GradeId, value: Grade) -> Result<(), Diagnostic> {
        if *self.value(id) == value {
            return Ok(());
        }
        let root = self.root(id);
        self.nodes[root.0 as usize].value = value;
        let mut agenda = std::mem::take(&mut self.agenda);
        let waiting = agenda.len();
        agenda.extend(self.watchers(id));
        self.agenda = agenda;
        self.spend(16 * (self.agenda.len() - waiting))
    }

    fn combine(&mut self, it: Operation, a: GradeId, b: GradeId) -> Result<Grade, Diagnostic> {
        self.spend(self.cost(a, b))?;
        let operation =
            if let Operation::Plus(..) = it { Grade::checked_plus } else { Grade::checked_times };
        operation(self.value(a), self.value(b))
    }

    fn cost(&self, a: GradeId, b: GradeId) -> usize {
        let (a, b) = (self.value(a), self.value(b));
        match a.as_constant().zip(b.as_constant()) {
            Some((a, b)) => 4 + 4 * (a.labels().len() + b.labels().len()),
            None => 20 + 4 * (a.width() + b.width()).pow(2),
        }
    }

    /// The bounds and nodes that unknowns link to this bound, operands before their operations.
    pub(super) fn group(&self, number: usize) -> Vec<Task> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![Task::Bound(number)]);
        let node = |id| Task::Node(self.root(id));
        while let Some(task) = pending.pop() {
            match task {
                _ if !found.insert(task) => {}
                Task::Bound(number) => {
                    let Bound { guard, left, right } = self.bound(number);
                    pending.extend([guard, left, right].map(node));
                }
                Task::Node(id) => {
                    pending.extend(self.watchers(id));
                    if let Operation::Plus(a, b) | Operation::Times(a, b) = self.operation(id) {
                        pending.extend([a, b].map(node));
                    }
                }
            }
        }
        // Unification may have replaced an operand by a later grade, but never by a compound.
        let is_leaf = |task: &Task| match *task {
            Task::Node(id) => matches!(self.operation(id), Operation::Known | Operation::Unknown),
            Task::Bound(_) => false,
        };
        let (mut leaves, rest): (Vec<_>, Vec<_>) = found.into_iter().partition(is_leaf);
        leaves.extend(rest);
        leaves
    }
}
