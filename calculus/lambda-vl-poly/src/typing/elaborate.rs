//! Builds the derivation of a file. λVL's elaboration finds the contexts; this adds the premises
//! about patterns, the instances of names, and the equations.

use kit::Diagnostic;
use lambda_vl::shared::typing::{Reader, Types, elaborate};
use lambda_vl::{Assumption, Context};
use semiring::Grade;

use super::grades::Grades;
use super::rules::Instance;
use super::{Scene, Solved, Spent};
use crate::derivation::{Derivation, Judgment};
use crate::syntax::{Definition, Form, Normal, Pattern, Poly, Program};
use crate::{LambdaVlPoly, Rule};

type Derived = Result<Derivation, Diagnostic>;

pub(super) fn file(calculus: LambdaVlPoly, program: &Program) -> Derived {
    let (mut spent, mut size, mut equations) = (Spent::default(), 0, Vec::new());
    for definition in program.definitions() {
        let solved = calculus.eqn(Scene::of(program, definition), definition, &mut spent)?;
        equations.push(equation(calculus, definition, &solved, &mut size)?);
    }
    Ok(Derivation::by(Rule::Defs, Judgment::File(program.clone()), equations))
}

pub(super) fn equation(
    calculus: LambdaVlPoly,
    it: &Definition,
    solved: &Solved,
    size: &mut usize,
) -> Derived {
    let shared = elaborate(calculus.shared, &[], it.term(), &solved.solution)?;
    let types = &solved.solution.types;
    let (reader, instances) = (types.reader(), solved.instances.iter());
    let body = Restatement { types, reader, instances, size }.restate(&shared)?;
    Ok(Derivation::by(Rule::Eqn, Judgment::Equation(it.clone()), [body]))
}

struct Restatement<'a> {
    types: &'a Types<Grades>,
    reader: Reader<'a, Grades>,
    instances: std::slice::Iter<'a, Instance>,
    /// The judgments and assumptions of the whole file so far.
    size: &'a mut usize,
}

impl Restatement<'_> {
    fn restate(&mut self, node: &lambda_vl::Derivation<Poly>) -> Derived {
        let conclusion = node.conclusion.clone();
        *self.size += 1 + conclusion.context.entries().len();
        kit::limits::nodes(*self.size)?;
        let mut premises = Vec::new();
        match (node.rule, conclusion.term.form(), &conclusion.type_) {
            (lambda_vl::Rule::Var, ..) if conclusion.context == Context::EMPTY => {
                let instance = self.instances.next().expect("each name was instantiated");
                let theta = instance.read(self.types, &mut self.reader)?;
                return Ok(Derivation::axiom(Rule::C, Judgment::Instance(conclusion, theta)));
            }
            (lambda_vl::Rule::Abs, Form::Abs(p, ..), Normal::Arrow(a, _)) => {
                premises.push(pattern(None, *p, a));
            }
            _ => {}
        }
        for premise in node.premises() {
            premises.push(self.restate(premise)?);
        }
        Ok(Derivation::by(Rule::of(node.rule), Judgment::Term(conclusion), premises))
    }
}

/// `grade ⊢ p : A ▷ Δ`
fn pattern(grade: Option<&Grade>, p: Pattern, a: &Normal) -> Derivation {
    let conclude =
        |binds| Judgment::Pattern { grade: grade.cloned(), pattern: p, type_: a.clone(), binds };
    let single = |x, assumption| conclude(Context::single(x, assumption));
    match (p.variable, grade, a) {
        (_, None, Normal::Box(r, content)) if p.unboxes => {
            let inner = pattern(Some(r), Pattern { unboxes: false, ..p }, content);
            let Judgment::Pattern { binds, .. } = &inner.conclusion else { unreachable!() };
            Derivation::by(Rule::PBox, conclude(binds.clone()), [inner])
        }
        (Some(x), None, _) => {
            Derivation::axiom(Rule::PVar, single(x, Assumption::Linear(a.clone())))
        }
        (Some(x), Some(r), _) => Derivation::axiom(
            Rule::BoxedPVar,
            single(x, Assumption::Versioned(a.clone(), r.clone().into())),
        ),
        (None, ..) => Derivation::axiom(Rule::PWild, conclude(Context::EMPTY)),
    }
}
