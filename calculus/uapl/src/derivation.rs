//! The derivation behind a typing.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use kit::Diagnostic;
use kit::print::{joined, with};

use crate::code::{Code, ExprId, Function, Var};
use crate::rule::Rule;
use crate::syntax::Term;
use crate::typing::{Aspect, Context, Typing};

/// The context entries that a derivation may hold.
const ENTRIES: usize = 20_000_000;

/// A derivation by the rules of figures 2 and 3.
pub type Derivation = kit::Derivation<Rule, Judgment>;

/// `x₁ :ⁱ A₁, … ⊢ e : A`, or the annotated signatures of a whole program.
#[derive(Clone, Debug)]
pub struct Judgment {
    subject: Rc<Subject>,
    /// The context and the expression, unless this is about the whole program.
    pub(crate) claim: Option<Claim>,
}

#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub function: usize,
    pub context: Context,
    pub expr: ExprId,
}

/// What all the judgments of a derivation are about.
#[derive(Debug)]
struct Subject {
    code: Rc<Code>,
    signatures: Vec<Vec<Aspect>>,
    terms: Vec<Vec<Term>>,
}

impl Judgment {
    pub(crate) fn code(&self) -> &Code {
        &self.subject.code
    }

    pub(crate) fn signatures(&self) -> &[Vec<Aspect>] {
        &self.subject.signatures
    }
}

impl Typing {
    /// The derivation, with one premise for each definition. Terms are shown in the paper's
    /// grammar, where the variables of implicit `let`s are `%1`, `%2`, ….
    pub fn derivation(&self) -> Result<Derivation, Diagnostic> {
        let terms = self.code.functions.iter().map(|function| self.code.terms(function)).collect();
        let (code, signatures) = (self.code.clone(), self.signatures.clone());
        let subject = Rc::new(Subject { code, signatures, terms });
        let (mut done, mut entries) = (Vec::new(), 0);
        self.visit(|instance| {
            entries += instance.conclusion.entries().len();
            if entries <= ENTRIES {
                let (function, context) = (instance.function, instance.conclusion.clone());
                let claim = Some(Claim { function, context, expr: instance.expr });
                let premises = done.split_off(done.len() - instance.premises.len());
                let judgment = Judgment { subject: subject.clone(), claim };
                done.push(Derivation::by(instance.rule, judgment, premises));
            }
        })?;
        if entries > ENTRIES {
            return Err(Diagnostic::limit(format!(
                "the derivation has over {ENTRIES} assumptions"
            )));
        }
        Ok(Derivation::by(Rule::Program, Judgment { subject, claim: None }, done))
    }
}

impl Display for Judgment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Subject { code, signatures, terms } = &*self.subject;
        let Some(Claim { function, context, expr }) = &self.claim else {
            let functions = code.functions.iter().zip(signatures);
            let each = functions.map(|(function, aspects)| signature(code, function, aspects));
            return write!(f, "⊢ {}", joined(each, "; "));
        };
        let term = &terms[*function][expr.index()];
        judgment(code, (&code.functions[*function], *expr), context, term).fmt(f)
    }
}

/// `Γ ⊢ e : A`
pub(crate) fn judgment(
    code: &Code,
    (function, expr): (&Function, ExprId),
    context: &Context,
    term: &Term,
) -> impl Display {
    with(move |f| {
        let gamma = context.entries().iter().map(|z| assumption(code, function, z.var, z.aspect));
        let gap = if context.entries().is_empty() { "" } else { " " };
        write!(f, "{}{gap}⊢ {term} : {}", joined(gamma, ", "), code[function[expr].ty])
    })
}

/// `f(x :1 A, y :2 B) : C`
pub(crate) fn signature(code: &Code, function: &Function, aspects: &[Aspect]) -> impl Display {
    with(move |f| {
        let parameters = function.parameters().zip(aspects);
        let parameters = parameters.map(|(x, &aspect)| assumption(code, function, x, aspect));
        write!(f, "{}({}) : {}", function.name, joined(parameters, ", "), code.result(function))
    })
}

fn assumption(code: &Code, function: &Function, x: Var, aspect: Aspect) -> impl Display {
    with(move |f| write!(f, "{} :{aspect} {}", function[x].name, code[function[x].ty]))
}
