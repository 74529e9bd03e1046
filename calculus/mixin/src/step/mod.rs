//! The reduction relation (figures 6 to 8), one step at a time.

mod alpha;
mod contract;

use kit::Diagnostic;
use kit::print::brief;
use properties::{Step, Stepped, Tree};

pub(crate) use self::alpha::Alpha;
use crate::syntax::Fresh;
use crate::{Binding, Equation, Fault, Form, Mm, Rule, Term, Variable};

/// Past this length it is quicker to rename all the variables of a binding than to test each.
const LONG_BINDING: usize = 256;

type Reduced = Result<Step<Rule, Term>, Diagnostic>;

impl Mm {
    /// `e ⟶ e′`, or `None` from an answer.
    pub(crate) fn reduce_once(self, term: &Term) -> Stepped<Rule, Term> {
        let mut reducer = Reducer::new(self, term)?;
        let Some((b, e)) = term.as_let_rec() else {
            return (!term.is_value()).then(|| reducer.in_context(term, &|_| None)).transpose();
        };
        // (EA) and (IA): the hole sees the values to its left.
        let index = b.evaluated();
        let access = |x| b.find(x).filter(|found| found.0 < index).map(|found| &found.1.body);
        let whole = |b, e| Form::LetRec(b, e).at(term.span());
        let step = match b.get(index) {
            // let rec b_v, x = 𝔽, b in e
            Some(x) if x.body.as_let_rec().is_none() => reducer
                .in_context(&x.body, &access)?
                .within(|body| whole(b.spliced(index, [x.with_body(body)]), e.clone())),
            Some(x) => {
                let next = whole(reducer.im(b, index, x, e), e.clone());
                Step { rule: Rule::Im, redex: x.body.span(), next }
            }
            None if e.is_value() => return Ok(None),
            // let rec b_v in 𝔽
            None if e.as_let_rec().is_none() => {
                reducer.in_context(e, &access)?.within(|e| whole(b.clone(), e))
            }
            None => {
                let (b, e) = reducer.em(b, e);
                Step { rule: Rule::Em, redex: term.span(), next: whole(b, e) }
            }
        };
        Ok(Some(step))
    }

    /// `e ⇝c e′`, if `term` is a redex whose side conditions hold.
    pub(crate) fn contract(self, term: &Term) -> Option<Step<Rule, Term>> {
        let mut reducer = Reducer::new(self, term).ok()?;
        match operands(term).enumerate().find(|(_, operand)| !operand.is_value()) {
            Some((index, operand)) => {
                operand.as_let_rec().map(|_| reducer.lift(term, index, operand))
            }
            None => reducer.contract(term).ok(),
        }
    }
}

/// The subterms that may stand in the hole of a lift context, once those before them are values.
///
/// ```text
/// 𝕃 ::= {s_v, X = □, s} | op[□] | □ + e | v + □
///     | □ e | v □ | f(□, e) | f(v, □) | ifz □ then e else e
/// ```
#[inline]
fn operands(term: &Term) -> impl Iterator<Item = &Term> {
    let (fields, pair) = match term.form() {
        Form::Record(fields) => (fields.as_slice(), [None, None]),
        Form::Operator(_, e) | Form::IfZero(e, ..) => (&[][..], [Some(e), None]),
        Form::Sum(a, b) | Form::Apply(a, b) | Form::Arithmetic(_, a, b) => {
            (&[][..], [Some(a), Some(b)])
        }
        _ => (&[][..], [None, None]),
    };
    fields.iter().map(|field| &field.1).chain(pair.into_iter().flatten())
}

/// The rules, and the fresh variables of one step.
struct Reducer {
    rules: Mm,
    fresh: Fresh,
}

impl Reducer {
    fn new(rules: Mm, term: &Term) -> Result<Reducer, Diagnostic> {
        Ok(Reducer { rules, fresh: Fresh::avoiding(term.summary())? })
    }

    /// (CONTEXT) and (SUBST), for a term `𝔽[e]` that is neither a value nor a `let rec`.
    fn in_context<'t>(
        &mut self,
        term: &Term,
        access: &impl Fn(Variable) -> Option<&'t Term>,
    ) -> Reduced {
        if let Some((index, needed, x)) = self.need(term) {
            let Some(value) = access(x) else {
                let message = format!("the value of `{x}` is needed, and it has none here");
                return Err(Diagnostic::stuck(message).at(needed.span()));
            };
            let next = term.with_child(index, value.clone());
            return Ok(Step { rule: Rule::Subst, redex: needed.span(), next });
        }
        match operands(term).enumerate().find(|(_, operand)| !operand.is_value()) {
            Some((index, e)) if e.as_let_rec().is_some() => Ok(self.lift(term, index, e)),
            Some((index, e)) => {
                Ok(self.in_context(e, access)?.within(|e| term.with_child(index, e)))
            }
            None => self.contract(term),
        }
    }

    /// The variable and its position, if `term` is `ℕ[x]`.
    ///
    /// ```text
    /// ℕ ::= op[□] | □ + v | v + □ | □ v | f(□, v) | f(v, □) | ifz □ then e else e
    /// ```
    /// A `v` to the left of the hole is not a variable.
    fn need<'t>(&self, term: &'t Term) -> Option<(usize, &'t Term, Variable)> {
        let at = |index, e: &'t Term| e.as_variable().map(|x| (index, e, x));
        match term.form() {
            Form::Operator(_, e) | Form::IfZero(e, ..) => at(0, e),
            Form::Apply(f, v) if v.is_value() => at(0, f),
            Form::Sum(a, b) if self.rules.planted(Fault::NoRightNeed) => {
                at(0, a).filter(|_| b.is_value())
            }
            Form::Sum(a, b) if self.rules.planted(Fault::NeedsEarly) && !b.is_value() => at(0, a),
            Form::Sum(a, b) | Form::Arithmetic(_, a, b) if a.is_value() && b.is_value() => {
                at(0, a).or_else(|| at(1, b))
            }
            _ => None,
        }
    }

    /// The binding and body of `let rec b in e`, with a fresh variable for each one that `clashes`.
    fn apart(&mut self, let_rec: &Term, clashes: impl Fn(Variable) -> bool) -> (Binding, Term) {
        let (b, e) = let_rec.as_let_rec().expect("the caller has seen a `let rec`");
        let long = b.len() > LONG_BINDING;
        let clashing = b.iter().map(Equation::variable).filter(|&x| long || clashes(x));
        let alpha = Alpha::new(self.rules, clashing.map(|x| (x, self.fresh.like(x))));
        (alpha.binding(b), alpha.term(e))
    }

    /// ```text
    ///              dom(b) ⊥ FV(𝕃)
    /// ─────────────────────────────────────── (LIFT)
    /// 𝕃[let rec b in e] ⇝ let rec b in 𝕃[e]
    /// ```
    fn lift(&mut self, term: &Term, index: usize, let_rec: &Term) -> Step<Rule, Term> {
        let careless = self.rules.planted(Fault::LiftCaptures);
        let (b, e) = self.apart(let_rec, |x| {
            let mut indices = 0..;
            !careless && term.form().any_child(|e| indices.next() != Some(index) && e.has_free(x))
        });
        let next = Form::LetRec(b, term.with_child(index, e)).at(term.span());
        Step { rule: Rule::Lift, redex: term.span(), next }
    }

    /// ```text
    ///        dom(b₁) ⊥ {x} ∪ dom(b_v, b₂) ∪ FV(b_v, b₂) ∪ FV(f)
    /// ──────────────────────────────────────────────────────────────────────────────── (IM)
    /// let rec b_v, x = (let rec b₁ in e), b₂ in f ⟶ let rec b_v, b₁, x = e, b₂ in f
    /// ```
    fn im(&mut self, b: &Binding, index: usize, x: &Equation, f: &Term) -> Binding {
        let careless = self.rules.planted(Fault::ImCaptures);
        let (b1, e) =
            self.apart(&x.body, |y| b.binds(y) || b.uses(y) || !careless && f.has_free(y));
        if self.rules.planted(Fault::ImMergesAfter) {
            return b.spliced(index, [x.with_body(e)].into_iter().chain(b1.iter().cloned()));
        }
        b.spliced(index, b1.iter().cloned().chain([x.with_body(e)]))
    }

    /// ```text
    ///           dom(b) ⊥ dom(b_v) ∪ FV(b_v)
    /// ──────────────────────────────────────────────────── (EM)
    /// let rec b_v in let rec b in e ⟶ let rec b_v, b in e
    /// ```
    fn em(&mut self, b_v: &Binding, let_rec: &Term) -> (Binding, Term) {
        let careless = self.rules.planted(Fault::EmCaptures);
        let (b, e) = self.apart(let_rec, |x| b_v.binds(x) || !careless && b_v.uses(x));
        (b_v.spliced(b_v.len(), b.iter().cloned()), e)
    }
}

/// The error for a redex to which no rule applies.
#[cold]
pub(crate) fn stuck(term: &Term, why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::stuck(format!("no rule applies to `{}`: {why}", brief(term))).at(term.span())
}
