//! Proofs by expansion, for every true law.
//!
//! Each side is multiplied out to a sum of products, and then gains the products that only the
//! other has. If the law is true, each of those lies below a product of summands that are already
//! there (see [`Grade`](crate::Grade)), so the two sides reach the same sum.

use std::collections::BTreeSet;

use kit::Diagnostic;

use super::proof::{reversed, shortened};
use super::{Axiom, Step};
use crate::grade::Product;
use crate::{Expr, Semiring, Version};

/// The most symbols that the proof may write for each side.
const SYMBOLS: usize = 400_000;

/// The most steps that the proof may take for each side.
const STEPS: usize = 2_000;

type Sum = BTreeSet<Product>;

/// Puts the rest of the expression back around the part being rewritten.
type Around<'a> = &'a dyn Fn(Expr) -> Expr;

pub(super) fn prove(start: &Expr, goal: &Expr) -> Result<Vec<Step>, Diagnostic> {
    let [mut forth, mut back] = [start, goal].map(Chain::new);
    let (left, right) = (forth.expand(start, &|all| all)?, back.expand(goal, &|all| all)?);
    forth.gain(&left, &right)?;
    back.gain(&right, &left)?;
    forth.steps.extend(reversed(goal, &back.steps));
    Ok(shortened(start, forth.steps))
}

struct Chain {
    last: Expr,
    steps: Vec<Step>,
    symbols: usize,
}

impl Chain {
    fn new(start: &Expr) -> Chain {
        Chain { last: start.clone(), steps: Vec::new(), symbols: 0 }
    }

    /// Takes a step, unless it changes nothing.
    fn step(&mut self, axiom: Axiom, result: Expr) -> Result<(), Diagnostic> {
        if result == self.last {
            return Ok(());
        }
        self.spend(result.nodes().count())?;
        self.last = result.clone();
        self.steps.push(Step::new(axiom, result));
        Ok(())
    }

    fn spend(&mut self, symbols: usize) -> Result<(), Diagnostic> {
        self.symbols += symbols;
        match self.symbols <= SYMBOLS && self.steps.len() < STEPS {
            true => Ok(()),
            false => Err(Diagnostic::limit("the proof is too long to write out")),
        }
    }

    /// Rewrites `expr` to a sorted sum of distinct products.
    fn expand(&mut self, expr: &Expr, around: Around) -> Result<Sum, Diagnostic> {
        match expr {
            Expr::Constant(version) => Ok(Product::constant(version).into_iter().collect()),
            Expr::Var(name, _) => Ok(Sum::from([Product::var(*name)])),
            Expr::Plus(..) => {
                let sums = self.expand_operands(expr, Expr::sum, around)?;
                let products: Vec<_> = sums.iter().flatten().cloned().collect();
                if sums.iter().any(Sum::is_empty) {
                    self.step(Axiom::PlusIdentity, around(written(&products)))?;
                }
                self.sort(products, around)
            }
            Expr::Times(..) => {
                let sums = self.expand_operands(expr, Expr::product, around)?;
                if sums.iter().any(Sum::is_empty) {
                    self.step(Axiom::ZeroAbsorbs, around(Version::BOTTOM.into()))?;
                    return Ok(Sum::new());
                }
                self.multiply_out(&sums, around)
            }
        }
    }

    /// Expands each operand of a chain of one operator, which `join` puts together again.
    fn expand_operands(
        &mut self,
        chain: &Expr,
        join: fn(Vec<Expr>) -> Expr,
        around: Around,
    ) -> Result<Vec<Sum>, Diagnostic> {
        let mut operands = operands(chain);
        self.spend(operands.len())?;
        self.step(Axiom::Rearrange, around(join(operands.clone())))?;
        let mut sums = Vec::new();
        for index in 0..operands.len() {
            let plug =
                |part| around(join([&operands[..index], &[part], &operands[index + 1..]].concat()));
            sums.push(self.expand(&operands[index], &plug)?);
            operands[index] = written(&sums[index]);
        }
        Ok(sums)
    }

    /// Multiplies from the left, as far at a time as only one factor is a proper sum.
    fn multiply_out(&mut self, factors: &[Sum], around: Around) -> Result<Sum, Diagnostic> {
        let (mut done, mut rest) = (factors[0].clone(), &factors[1..]);
        while !rest.is_empty() {
            let now;
            (now, rest) =
                rest.split_at(1 + rest[1..].iter().take_while(|sum| sum.len() == 1).count());
            let plug =
                |part| around(Expr::product([part].into_iter().chain(rest.iter().map(written))));
            self.spend(done.len() * now[0].len() * now.len())?;
            let pairs = done.iter().flat_map(|a| now[0].iter().map(move |b| [a, b]));
            let terms =
                pairs.map(|pair| pair.into_iter().chain(now[1..].iter().flatten()).collect());
            let terms: Vec<Vec<&Product>> = terms.collect();
            if terms.len() > 1 {
                let spread = terms.iter().map(|term| Expr::product(factors_of(term)));
                self.step(Axiom::Distributive, plug(Expr::sum(spread)))?;
            }
            for (axiom, stage) in tidying(&terms) {
                self.step(axiom, plug(stage))?;
            }
            done = self.sort(terms.iter().map(|term| multiplied(term)).collect(), &plug)?;
        }
        Ok(done)
    }

    fn sort(&mut self, mut products: Vec<Product>, around: Around) -> Result<Sum, Diagnostic> {
        products.sort();
        self.step(Axiom::Rearrange, around(written(&products)))?;
        let sum = Sum::from_iter(products);
        self.step(Axiom::PlusIdempotent, around(written(&sum)))?;
        Ok(sum)
    }

    /// Rewrites the sum `own` to the sum of `own` and `other`.
    fn gain(&mut self, own: &Sum, other: &Sum) -> Result<(), Diagnostic> {
        let wanted: Vec<_> = other.difference(own).cloned().collect();
        if wanted.is_empty() {
            return Ok(());
        }
        self.spend(wanted.len() * own.len() / 16)?;
        let covers: Option<Vec<_>> = wanted.iter().map(|product| cover(product, own)).collect();
        let covers = covers.ok_or_else(|| Diagnostic::usage("a false law has no proof"))?;
        let base = written(own);
        let introduction = |beside: &Expr| {
            let products = covers.iter().map(|cover| Expr::product(factors_of(cover)));
            let first = (Axiom::ProductBelowSum, Expr::sum(products));
            let stages = std::iter::once(first).chain(tidying(&covers));
            Vec::from_iter(stages.map(|(axiom, stage)| Step::new(axiom, beside.clone() + stage)))
        };
        self.follow(introduction(&base))?;
        let gained: Vec<_> = covers.iter().map(|cover| multiplied(cover)).collect();
        if gained != wanted {
            // Some have labels to spare: split the wanted products off, and undo the introduction.
            let all = base.clone() + written(&wanted);
            let pairs = gained.iter().zip(&wanted).map(|(more, less)| {
                let labels = Expr::from(more.labels.clone()) + less.labels.clone().into();
                variables_times(more, labels)
            });
            let with_ones = |products: &[Product]| {
                Expr::sum(products.iter().map(|p| variables_times(p, p.labels.clone().into())))
            };
            self.step(Axiom::TimesIdentity, base.clone() + with_ones(&gained))?;
            self.step(Axiom::Union, base.clone() + Expr::sum(pairs))?;
            self.step(Axiom::Distributive, base + with_ones(&wanted) + with_ones(&gained))?;
            self.step(Axiom::TimesIdentity, all.clone() + written(&gained))?;
            let mut undone = Chain::new(&all);
            undone.follow(introduction(&all))?;
            self.follow(reversed(&all, &undone.steps))?;
        }
        self.step(Axiom::Rearrange, written(own.union(other)))
    }

    fn follow(&mut self, steps: Vec<Step>) -> Result<(), Diagnostic> {
        steps.into_iter().try_for_each(|step| self.step(step.axiom, step.result))
    }
}

/// The operands of a chain of the operator at the root of `chain`, however it is grouped.
fn operands(chain: &Expr) -> Vec<Expr> {
    let (mut operands, mut pending) = (Vec::new(), vec![chain]);
    while let Some(expr) = pending.pop() {
        match (chain, expr) {
            (Expr::Plus(..), Expr::Plus(left, right))
            | (Expr::Times(..), Expr::Times(left, right)) => pending.extend([&**right, left]),
            _ => operands.push(expr.clone()),
        }
    }
    operands
}

/// Summands whose product has the variables of `wanted`, and at least its labels.
fn cover<'a>(wanted: &Product, sum: &'a Sum) -> Option<Vec<&'a Product>> {
    let mut chosen: Vec<&Product> = Vec::new();
    let brings =
        |product: &Product| (product.variables.clone(), product.labels.meet(&wanted.labels));
    for summand in sum.iter().filter(|summand| summand.variables.leq(&wanted.variables)) {
        let so_far = multiplied(&chosen);
        if chosen.is_empty() || brings(&so_far.times(summand)) != brings(&so_far) {
            chosen.push(summand);
        }
    }
    (!chosen.is_empty() && wanted.is_within(&multiplied(&chosen))).then_some(chosen)
}

/// The stages by which each of these products of products becomes one product.
fn tidying(terms: &[Vec<&Product>]) -> [(Axiom, Expr); 4] {
    let stage = |tidy: &dyn Fn(&[&Product]) -> Vec<Expr>| {
        Expr::sum(terms.iter().map(|term| Expr::product(tidy(term))))
    };
    let ordered = |term: &[&Product], ones: bool, repeats: bool| {
        let mut variables: Vec<_> =
            term.iter().flat_map(|p| p.variables.labels()).copied().collect();
        variables.sort();
        if !repeats {
            variables.dedup();
        }
        let written =
            |p: &&&Product| p.labels != Version::EMPTY || ones && p.variables == Version::EMPTY;
        let sets = term.iter().filter(written).map(|p| Expr::Constant(p.labels.clone()));
        Vec::from_iter(variables.into_iter().map(Expr::var).chain(sets))
    };
    [
        (Axiom::Rearrange, stage(&|term| ordered(term, true, true))),
        (Axiom::TimesIdentity, stage(&|term| ordered(term, false, true))),
        (Axiom::TimesIdempotent, stage(&|term| ordered(term, false, false))),
        (Axiom::Union, stage(&|term| multiplied(term).factors().collect())),
    ]
}

fn multiplied(term: &[&Product]) -> Product {
    let one = Product { variables: Version::EMPTY, labels: Version::EMPTY };
    term.iter().fold(one, |product, factor| product.times(factor))
}

fn factors_of(term: &[&Product]) -> Vec<Expr> {
    term.iter()
        .flat_map(|product| match product.to_expr() {
            chain @ Expr::Times(..) => operands(&chain),
            single => vec![single],
        })
        .collect()
}

fn variables_times(product: &Product, last: Expr) -> Expr {
    Expr::product(product.variables.labels().iter().copied().map(Expr::var).chain([last]))
}

fn written<'a>(products: impl IntoIterator<Item = &'a Product>) -> Expr {
    Expr::sum(products.into_iter().map(Product::to_expr))
}
