//! The denotational semantics, in which there is no heap and diamonds carry nothing.
//!
//! It works on terms as they are written, by name. So it shares nothing with the machine, not even
//! the expansion into the paper's grammar, and a fault in either shows as a disagreement.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use kit::print::joined;
use kit::{Diagnostic, Fuel, Name, Scope, limits};
use rustc_hash::FxHashMap;

use crate::faults::{Fault, Rules};
use crate::print;
use crate::syntax::{Callee, Definition, Form, Term};
use crate::types::Product;

/// The most leaves in a value: enough for any that a file can spell out.
pub(crate) const LEAVES: usize = limits::TOKENS;

/// The most evaluations that may be waiting for the value of a subterm. Each is a native frame.
const DEPTH: usize = 1_200_000;

/// An element of `⟦A⟧`. Pairs and lists know their number of leaves, which sharing hides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Diamond,
    Bool(bool),
    Pair(Product, Rc<[Meaning; 2]>, u32),
    List(Scope<Meaning>, u32),
}

/// `η`
pub(crate) type Valuation = Scope<(Name, Meaning)>;

impl Meaning {
    pub(crate) const NIL: Meaning = Meaning::List(Scope::EMPTY, 0);

    pub(crate) fn pair(product: Product, left: Meaning, right: Meaning) -> Meaning {
        let leaves = left.leaves() + right.leaves();
        Meaning::Pair(product, Rc::new([left, right]), leaves)
    }

    /// `head :: self`. What is not a list counts as the empty one.
    pub(crate) fn prefixed(&self, head: Meaning) -> Meaning {
        let Meaning::List(tail, leaves) = self else { return Meaning::NIL.prefixed(head) };
        let leaves = leaves + head.leaves();
        Meaning::List(tail.with(head), leaves)
    }

    fn leaves(&self) -> u32 {
        match self {
            Meaning::Diamond | Meaning::Bool(_) => 1,
            Meaning::Pair(.., leaves) | Meaning::List(_, leaves) => (*leaves).max(1),
        }
    }

    fn bounded(self) -> Result<Meaning, Diagnostic> {
        if self.leaves() as usize <= LEAVES {
            return Ok(self);
        }
        Err(Diagnostic::limit(format!("a value grew past {LEAVES} parts")))
    }
}

impl Display for Meaning {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Meaning::Diamond => f.write_str("<>"),
            Meaning::Bool(truth) => f.write_str(print::boolean(*truth)),
            Meaning::Pair(product, parts, _) => print::pair(f, *product, parts, |left| {
                matches!(left, Meaning::Pair(Product::Tensor, ..))
            }),
            Meaning::List(elements, _) => write!(f, "[{}]", joined(elements.iter(), ", ")),
        }
    }
}

/// `⟦P⟧`, with the fuel that stands in for taking a least fixed point.
pub(crate) struct Denotation<'a> {
    rules: Rules,
    definitions: FxHashMap<Name, &'a Definition>,
    fuel: &'a mut Fuel,
    depth: usize,
}

type Denoted = Result<Meaning, Diagnostic>;

impl<'a> Denotation<'a> {
    pub(crate) fn new(rules: Rules, definitions: &'a [Definition], fuel: &'a mut Fuel) -> Self {
        let definitions = definitions.iter().map(|f| (f.name, f)).collect();
        Denotation { rules, definitions, fuel, depth: 0 }
    }

    /// `⟦f⟧(a₁, …, aₙ)`
    pub(crate) fn apply(&mut self, function: &'a Definition, arguments: &[Meaning]) -> Denoted {
        let names = function.parameters.iter().map(|parameter| parameter.name);
        self.term(&function.body, bind(Scope::EMPTY, names.zip(arguments.iter().cloned())))
    }

    /// `⟦e⟧η`. Where that is the denotation of one subterm, this loops rather than recurses.
    pub(crate) fn term(&mut self, mut term: &'a Term, mut eta: Valuation) -> Denoted {
        loop {
            self.fuel.tick()?;
            (term, eta) = match term.form() {
                Form::Var(x) => return eta.get(x).cloned().ok_or_else(|| undefined(term)),
                Form::Let(x, bound, body) => (body, self.let_(*x, bound, eta)?),
                Form::Call(Callee::Defined(f), arguments) => {
                    let function = *self.definitions.get(f).ok_or_else(|| undefined(term))?;
                    (&function.body, self.parameters(function, arguments, eta)?)
                }
                Form::Call(callee, arguments) => {
                    return self
                        .predefined(*callee, arguments, &eta)?
                        .ok_or_else(|| undefined(term));
                }
                Form::Pair(left, right) => return self.pair(Product::Cartesian, left, right, &eta),
                Form::If(subject, ..) | Form::Split(subject, ..) | Form::Match(subject, ..) => {
                    branch(term, &self.part(subject, &eta)?, eta).ok_or_else(|| undefined(term))?
                }
            };
        }
    }

    fn part(&mut self, term: &'a Term, eta: &Valuation) -> Denoted {
        if self.depth == DEPTH {
            return Err(too_deep());
        }
        self.depth += 1;
        let meaning = self.term(term, eta.clone());
        self.depth -= 1;
        meaning
    }

    fn let_(&mut self, x: Name, bound: &'a Term, eta: Valuation) -> Result<Valuation, Diagnostic> {
        let meaning = self.part(bound, &eta)?;
        if self.rules.planted(Fault::DenotationKeepsOuter) && eta.get(&x).is_some() {
            return Ok(eta);
        }
        Ok(eta.with((x, meaning)))
    }

    fn parameters(
        &mut self,
        function: &Definition,
        arguments: &'a [Term],
        mut eta: Valuation,
    ) -> Result<Valuation, Diagnostic> {
        let mut inner = Scope::EMPTY;
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let meaning = self.part(argument, &eta)?;
            if self.rules.planted(Fault::DenotationBindsEarly) {
                eta = eta.with((parameter.name, meaning.clone()));
            }
            inner = inner.with((parameter.name, meaning));
        }
        Ok(inner)
    }

    fn pair(&mut self, product: Product, e1: &'a Term, e2: &'a Term, eta: &Valuation) -> Denoted {
        Meaning::pair(product, self.part(e1, eta)?, self.part(e2, eta)?).bounded()
    }

    fn predefined(
        &mut self,
        callee: Callee<Name>,
        arguments: &'a [Term],
        eta: &Valuation,
    ) -> Result<Option<Meaning>, Diagnostic> {
        Ok(Some(match (callee, arguments) {
            (Callee::True, []) => Meaning::Bool(true),
            (Callee::False, []) => Meaning::Bool(false),
            (Callee::Nil, []) => Meaning::NIL,
            (Callee::Fst | Callee::Snd, [pair]) => match self.part(pair, eta)? {
                Meaning::Pair(_, parts, _) => parts[usize::from(callee == Callee::Snd)].clone(),
                _ => return Ok(None),
            },
            (Callee::Tensor, [left, right]) => self.pair(Product::Tensor, left, right, eta)?,
            (Callee::Cons, [head, tail, diamond]) => {
                let (head, tail) = (self.part(head, eta)?, self.part(tail, eta)?);
                self.part(diamond, eta)?;
                tail.prefixed(head).bounded()?
            }
            _ => return Ok(None),
        }))
    }
}

/// The branch of an `if` or a `match` that the meaning of its subject selects.
fn branch<'a>(term: &'a Term, subject: &Meaning, eta: Valuation) -> Option<(&'a Term, Valuation)> {
    Some(match (term.form(), subject) {
        (Form::If(_, yes, no), Meaning::Bool(truth)) => (if *truth { yes } else { no }, eta),
        (Form::Split(_, names, body), Meaning::Pair(_, parts, _)) => {
            (body, bind(eta, names.iter().copied().zip(parts.iter().cloned())))
        }
        (Form::Match(_, empty, [h, t, d], rest), Meaning::List(list, leaves)) => {
            let Some((head, tail)) = list.split() else { return Some((empty, eta)) };
            let tail = Meaning::List(tail.clone(), leaves - head.leaves());
            (rest, bind(eta, [(*h, head.clone()), (*t, tail), (*d, Meaning::Diamond)]))
        }
        _ => return None,
    })
}

pub(crate) fn bind(eta: Valuation, more: impl IntoIterator<Item = (Name, Meaning)>) -> Valuation {
    more.into_iter().fold(eta, |eta, binding| eta.with(binding))
}

/// Plain typing rules this out, unless a fault is planted.
#[cold]
fn undefined(term: &Term) -> Diagnostic {
    Diagnostic::stuck(format!("`{}` has no denotation", kit::print::brief(term))).at(term.span())
}

#[cold]
fn too_deep() -> Diagnostic {
    Diagnostic::limit(format!("evaluation is more than {DEPTH} levels deep"))
}
