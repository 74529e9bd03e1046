//! The bindings of `let rec`.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use kit::Span;
use smallvec::SmallVec;

use super::{Summary, Term, Type, Variable};

/// `x : T`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binder {
    /// `x`
    pub variable: Variable,
    /// `T`
    pub type_: Type,
    /// Where it was written.
    pub span: Span,
}

impl Binder {
    /// A binder that nobody wrote.
    pub fn new(variable: Variable, type_: Type) -> Binder {
        Binder { variable, type_, span: Span::NONE }
    }

    pub(crate) fn renamed(&self, variable: Variable) -> Binder {
        Binder { variable, ..self.clone() }
    }
}

/// `x : T = e`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// `x : T`
    pub binder: Binder,
    /// `e`
    pub body: Term,
}

impl Equation {
    /// `binder = body`
    pub fn new(binder: Binder, body: Term) -> Equation {
        Equation { binder, body }
    }

    pub(crate) fn variable(&self) -> Variable {
        self.binder.variable
    }

    pub(crate) fn with_body(&self, body: Term) -> Equation {
        Equation { binder: self.binder.clone(), body }
    }

    pub(super) fn summary(&self) -> Summary {
        self.body.summary().and(Summary::of(self.variable()))
    }
}

/// `b`: equations, in the order of their evaluation.
///
/// The outermost binding gains an equation at every call and never loses one. It is cut into runs,
/// so that a step copies one run and shares the others.
#[derive(Clone, Default)]
pub struct Binding(SmallVec<[Run; 1]>);

#[derive(Clone)]
struct Run {
    equations: Rc<[Equation]>,
    summary: Summary,
    /// How many of the first equations have a value for a body.
    evaluated: usize,
}

impl Run {
    const LONGEST: usize = 64;

    fn new(equations: Rc<[Equation]>) -> Run {
        let summary =
            equations.iter().map(Equation::summary).fold(Summary::default(), Summary::and);
        let evaluated = equations.iter().take_while(|equation| equation.body.is_value()).count();
        Run { equations, summary, evaluated }
    }
}

impl Binding {
    /// The equations, left to right.
    pub fn iter(&self) -> impl Iterator<Item = &Equation> + Clone {
        self.0.iter().flat_map(|run| &*run.equations)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|run| run.equations.len()).sum()
    }

    /// Each run, with the indices of its equations.
    fn runs(&self) -> impl Iterator<Item = (Range<usize>, &Run)> {
        self.0.iter().scan(0, |end, run| {
            let start = std::mem::replace(end, *end + run.equations.len());
            Some((start..*end, run))
        })
    }

    /// The length of the longest prefix `b_v`.
    pub(crate) fn evaluated(&self) -> usize {
        let unfinished = self.runs().find(|(indices, run)| run.evaluated < indices.len());
        unfinished.map_or_else(|| self.len(), |(indices, run)| indices.start + run.evaluated)
    }

    pub(crate) fn get(&self, index: usize) -> Option<&Equation> {
        let (indices, run) = self.runs().find(|(indices, _)| index < indices.end)?;
        run.equations.get(index - indices.start)
    }

    /// The equation of `x`, and its index.
    pub(crate) fn find(&self, x: Variable) -> Option<(usize, &Equation)> {
        self.runs().filter(|(_, run)| run.summary.may_mention(x)).find_map(|(indices, run)| {
            indices.zip(&*run.equations).find(|(_, equation)| equation.variable() == x)
        })
    }

    /// `x ∈ dom(b)`
    pub(crate) fn binds(&self, x: Variable) -> bool {
        self.find(x).is_some()
    }

    /// `x ∈ FV(b)`, in which the binding's own variables count.
    pub(crate) fn uses(&self, x: Variable) -> bool {
        let runs = self.0.iter().filter(|run| run.summary.may_mention(x));
        runs.flat_map(|run| &*run.equations).any(|equation| equation.body.has_free(x))
    }

    pub(super) fn summary(&self) -> Summary {
        self.0.iter().map(|run| run.summary).fold(Summary::default(), Summary::and)
    }

    /// This binding with `new` in place of the equation at `index`, or at its end if it has none.
    pub(crate) fn spliced(&self, index: usize, new: impl IntoIterator<Item = Equation>) -> Binding {
        let found = self.runs().enumerate().find(|(_, (indices, _))| index < indices.end);
        let Some((position, (indices, run))) = found.or_else(|| self.runs().enumerate().last())
        else {
            return new.into_iter().collect();
        };
        let (before, rest) = run.equations.split_at(index - indices.start);
        let after = rest.get(1..).unwrap_or_default();
        let middle = before.iter().cloned().chain(new).chain(after.iter().cloned()).collect();
        if self.0.len() == 1 {
            return middle;
        }
        let (before, after) = (&self.0[..position], &self.0[position + 1..]);
        Binding(before.iter().cloned().chain(middle.0).chain(after.iter().cloned()).collect())
    }
}

impl FromIterator<Equation> for Binding {
    fn from_iter<I: IntoIterator<Item = Equation>>(equations: I) -> Binding {
        let equations: Rc<[Equation]> = equations.into_iter().collect();
        match equations.len() {
            0 => Binding::default(),
            1..=Run::LONGEST => Binding([Run::new(equations)].into()),
            _ => {
                let halves = equations.chunks(Run::LONGEST / 2 + 1);
                Binding(halves.map(|run| Run::new(run.into())).collect())
            }
        }
    }
}

impl PartialEq for Binding {
    fn eq(&self, other: &Binding) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Binding {}

impl fmt::Debug for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
