//! The grammar of contexts (figure 6), read as a relation: every way to find a hole in a term.
//!
//! The step function looks for one hole. This looks for all, so that it can tell whether the rules
//! are deterministic, and whether the step function follows them.

use properties::Tree;

use crate::{Binder, Form, Mm, Operator, Program, Rule, Term, Variable};

/// A term as `𝔼[e]`.
pub(crate) struct Hole<'t> {
    /// If `𝔼` starts with a `let rec`, the index of the subterm of that which holds the hole.
    pub(crate) under: Option<usize>,
    /// `𝔽[e]`, where `𝔽` is the rest of `𝔼`.
    pub(crate) framed: &'t Term,
    path: Vec<usize>,
    /// `e`
    pub(crate) filler: &'t Term,
}

impl Hole<'_> {
    /// `𝔽[e]`
    pub(crate) fn in_frame(&self, e: &Term) -> Term {
        fn plug(term: &Term, path: &[usize], e: &Term) -> Term {
            let Some((&index, rest)) = path.split_first() else { return e.clone() };
            term.with_child(index, plug(term.children()[index], rest, e))
        }
        plug(self.framed, &self.path, e)
    }

    /// `𝔼[e]`, where `whole` is the term that this is a hole of.
    pub(crate) fn plug(&self, whole: &Term, e: &Term) -> Term {
        let framed = self.in_frame(e);
        self.under.map_or_else(|| framed.clone(), |index| whole.with_child(index, framed.clone()))
    }

    /// The variables `x` for which the filler is `ℕ[x]`.
    pub(crate) fn needs(&self) -> Vec<Variable> {
        let holes = match self.filler.form() {
            Form::Operator(_, e) | Form::IfZero(e, ..) => vec![(e, true)],
            Form::Apply(f, v) => vec![(f, v.is_value())],
            Form::Sum(a, b) | Form::Arithmetic(_, a, b) => {
                vec![(a, b.is_value()), (b, a.is_value() && a.as_variable().is_none())]
            }
            _ => Vec::new(),
        };
        holes.into_iter().filter(|hole| hole.1).filter_map(|hole| hole.0.as_variable()).collect()
    }
}

/// The subterms `e` for which the term is `𝕃[e]`, with their indices.
fn lift_holes(term: &Term) -> Vec<(usize, &Term)> {
    let children = term.children();
    let operands = match term.form() {
        Form::Record(_) | Form::Operator(..) | Form::Sum(..) => children.len(),
        Form::Apply(..) | Form::Arithmetic(..) => 2,
        Form::IfZero(..) => 1,
        _ => 0,
    };
    after_values(&children[..operands])
}

/// The terms that have only values to their left.
fn after_values<'t>(terms: &[&'t Term]) -> Vec<(usize, &'t Term)> {
    let values = terms.iter().take_while(|term| term.is_value()).count();
    terms.iter().copied().enumerate().take(values + 1).collect()
}

/// Every `𝔼` and `e` for which the term is `𝔼[e]`.
///
/// ```text
/// 𝔼 ::= 𝔽 | let rec b_v in 𝔽 | let rec b_v, x = 𝔽, b in e        𝔽 ::= □ | 𝕃[𝔽]
/// ```
pub(crate) fn holes(term: &Term) -> Vec<Hole<'_>> {
    let outermost = |under, framed| Hole { under, framed, path: Vec::new(), filler: framed };
    let mut holes = vec![outermost(None, term)];
    if term.as_let_rec().is_some() {
        let inside = after_values(&term.children()).into_iter();
        holes.extend(inside.map(|(index, framed)| outermost(Some(index), framed)));
    }
    let mut visited = 0;
    while let Some(&Hole { under, framed, ref path, filler }) = holes.get(visited) {
        let inner = lift_holes(filler).into_iter().map(|(index, filler)| Hole {
            under,
            framed,
            path: [path.as_slice(), &[index]].concat(),
            filler,
        });
        holes.extend(Vec::from_iter(inner));
        visited += 1;
    }
    holes
}

/// The environment of a hole under the program's outermost `let rec`, or of any if it has none.
pub(crate) fn environment(program: &Program) -> impl Iterator<Item = &Binder> {
    let binding = program.term.as_let_rec().into_iter().flat_map(|(binding, _)| binding.iter());
    program.assumptions.iter().chain(binding.map(|equation| &equation.binder))
}

/// `v` or `let rec b_v in v`
pub(crate) fn is_answer(term: &Term) -> bool {
    term.is_value() || term.as_let_rec().is_some() && term.children().iter().all(|e| e.is_value())
}

/// Whether the term is `𝔼[ℕ[x]]` for an `x` that `𝔼` does not capture.
pub(crate) fn needs_free_variable(term: &Term) -> bool {
    holes(term).iter().flat_map(Hole::needs).any(|x| term.has_free(x))
}

/// The rule of each step that figure 8 allows.
pub(crate) fn steps(rules: Mm, term: &Term) -> Vec<Rule> {
    let (mut steps, binding) = (Vec::new(), term.as_let_rec().map(|(binding, _)| binding));
    for hole in holes(term) {
        let lifts = lift_holes(hole.filler).into_iter().filter(|(_, e)| e.as_let_rec().is_some());
        steps.extend(lifts.map(|_| Rule::Lift));
        steps
            .extend(rules.contract(hole.filler).map(|step| step.rule).filter(|&r| r != Rule::Lift));
        let Some((binding, index)) = binding.zip(hole.under) else { continue };
        let accessible = |x| binding.iter().take(index).any(|equation| equation.variable() == x);
        steps.extend(hole.needs().into_iter().filter(|&x| accessible(x)).map(|_| Rule::Subst));
        if hole.path.is_empty() && hole.filler.as_let_rec().is_some() {
            steps.push(if index < binding.len() { Rule::Im } else { Rule::Em });
        }
    }
    steps
}

/// The structures of a mixin redex (definition 3), and its operator unless it is a sum.
pub(crate) fn mixin_redex(term: &Term) -> Option<(Option<&Operator>, Vec<&crate::Structure>)> {
    match term.form() {
        Form::Sum(a, b) => Some((None, vec![a.as_structure()?, b.as_structure()?])),
        Form::Operator(Operator::Select(_) | Operator::Close, _) => None,
        Form::Operator(operator, e) => Some((Some(operator), vec![e.as_structure()?])),
        _ => None,
    }
}
