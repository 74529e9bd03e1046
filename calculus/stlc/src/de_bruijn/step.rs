//! Shifting, substitution and parallel reduction.
//!
//! The reduct is built in one array, in which each node knows how many λs are above it. So shifting
//! and substitution are loops over a slice, and what the usual definitions add up on the way down
//! to a node, they read off here as `lambdas`.

use kit::print::brief;
use kit::{Diagnostic, Fuel, limits};
use properties::{SmallStep, Step, Stepped, Trial};

use super::syntax::{Node, Term, extent};
use super::{DeBruijn, Fault, Rule};

/// One step may move this many times [`limits::NODES`] nodes.
const WORK: usize = 64;

/// The index `n` after `↑ᵈ`, when it is under `lambdas` λs of the term that is shifted.
#[inline]
fn shift(fault: Option<Fault>, d: i64, lambdas: i64, n: i64) -> i64 {
    let cutoff = if fault == Some(Fault::ShiftAbsNoIncr) { 0 } else { lambdas };
    let moves = match fault {
        Some(Fault::ShiftVarNone) => false,
        Some(Fault::ShiftVarAll) => true,
        Some(Fault::ShiftVarLeq) => n > cutoff,
        _ => n >= cutoff,
    };
    if moves { n.saturating_add(d) } else { n }
}

/// Whether `[0 ↦ s] t` replaces the index `n`, when it is under `lambdas` λs of `t`.
#[inline]
fn replaces(fault: Option<Fault>, lambdas: i64, n: i64) -> bool {
    match fault {
        Some(Fault::SubstVarAll) => true,
        Some(Fault::SubstVarNone) => false,
        Some(Fault::SubstAbsNoIncr) => n == 0,
        _ => n == lambdas,
    }
}

struct Reducer<'a> {
    fault: Option<Fault>,
    trial: &'a Trial,
    /// What is still to be read of the term.
    rest: &'a [Node],
    /// The reduct so far. With each node is its depth: the number of λs above it.
    out: Vec<(Node, i64)>,
    /// The nodes that substitution has read and written.
    work: usize,
}

impl Reducer<'_> {
    /// `t ⇒ t′`: reads the next subterm and writes its reduct, or itself if it has none. This is
    /// inlined so that only an application costs a call.
    #[inline(always)]
    fn step(&mut self, mut depth: i64) -> Result<(), Diagnostic> {
        loop {
            match *self.rest.split_off_first().expect("a term is complete") {
                Node::App => return self.app(depth),
                node @ Node::Abs(_) => self.out.push((node, depth)),
                leaf => break self.out.push((leaf, depth)),
            }
            depth += 1;
        }
        Ok(())
    }

    fn app(&mut self, depth: i64) -> Result<(), Diagnostic> {
        if let [Node::Abs(_), rest @ ..] = self.rest {
            self.rest = rest;
            return self.beta(depth);
        }
        self.out.push((Node::App, depth));
        self.step(depth)?;
        self.step(depth)
    }

    /// `(λA. t) s ⇒ ↑⁻¹ ([0 ↦ ↑¹ s′] t′)`, where `t ⇒ t′` and `s ⇒ s′`.
    #[inline(always)]
    fn beta(&mut self, depth: i64) -> Result<(), Diagnostic> {
        let (fault, t) = (self.fault, self.out.len());
        let (up, down) = match fault {
            Some(Fault::SubstTopNoShift) => (0, 0),
            Some(Fault::SubstTopNoShiftBack) => (1, 0),
            _ => (1, -1),
        };
        self.step(depth)?;
        let s = self.out.len();
        self.work += s - t;
        limits::nodes(self.work / WORK)?;
        // Shifts a node of `t′` down and says so, unless it is to be replaced.
        let stays = |(node, here): &mut (Node, i64)| {
            let Node::Var(n) = node else { return true };
            let stays = !replaces(fault, *here - depth, *n);
            *n = shift(fault, down, *here - depth, *n);
            stays
        };
        let Some(first) = self.out[t..].iter_mut().position(|node| !stays(node)) else {
            // Nothing is replaced, so `s′` is not needed.
            self.rest = &self.rest[extent(self.rest)..];
            return Ok(());
        };
        self.step(depth)?;
        let (first, end) = (t + first, self.out.len());
        for at in first..s {
            let mut node = self.out[at];
            if at > first && stays(&mut node) {
                self.out.push(node);
                continue;
            }
            let (lambdas, copy) = (node.1 - depth, self.out.len());
            let up = if fault == Some(Fault::SubstAbsNoShift) { up } else { up + lambdas };
            // Only what ends up in the reduct is ever built, so the reduct has this many nodes or more.
            self.trial.bound(first + (copy - s))?;
            self.out.extend_from_within(s..end);
            for (node, there) in &mut self.out[copy..] {
                if let Node::Var(n) = node {
                    let inner = *there - depth;
                    *n = shift(fault, down, lambdas + inner, shift(fault, up, inner, *n));
                }
                *there += lambdas;
            }
        }
        self.work += self.out.len() - end;
        self.out.copy_within(end.., first);
        self.out.truncate(self.out.len() - (end - first));
        Ok(())
    }
}

impl SmallStep for DeBruijn {
    fn step(&self, term: &Term) -> Stepped<Rule, Term> {
        self.step_in(term, &Trial::new(Fuel::steps(1)))
    }

    /// A closed normal form is a value: a λ or a Boolean.
    fn step_in(&self, term: &Term, trial: &Trial) -> Stepped<Rule, Term> {
        let is_redex = |nodes: &[Node]| matches!(nodes, [Node::App, Node::Abs(_), ..]);
        let rule = match (term.nodes[0], term.nodes.windows(2).position(is_redex)) {
            (Node::Abs(_) | Node::Bool(_), None) => return Ok(None),
            (_, None) => {
                let message = format!("`{}` is a normal form, and no value", brief(term));
                return Err(Diagnostic::stuck(message).at(term.span(0)));
            }
            (_, Some(0)) => Rule::Beta,
            (Node::App, _) => Rule::Parts,
            _ => Rule::Under,
        };
        let out = Vec::with_capacity(term.nodes.len().max(42));
        let mut reducer =
            Reducer { fault: self.rules.fault, trial, rest: &term.nodes, out, work: 0 };
        reducer.step(0)?;
        let nodes = reducer.out.iter().map(|&(node, _)| node).collect();
        Ok(Some(Step { rule, redex: term.span(0), next: Term { nodes, spans: None } }))
    }
}

#[cfg(test)]
mod tests {
    use properties::{Calculus, Choices, Rules};

    use super::super::generate;
    use super::*;

    /// `t` with `put(c, n)` for each index `n`, where `c` grows by one under each λ.
    fn map(t: &[Node], c: i64, put: &impl Fn(i64, i64) -> Vec<Node>) -> Vec<Node> {
        match t[0] {
            Node::Var(n) => put(c, n),
            Node::Bool(_) => t.to_vec(),
            Node::Abs(_) => [vec![t[0]], map(&t[1..], c + 1, put)].concat(),
            Node::App => {
                let (f, u) = t[1..].split_at(extent(&t[1..]));
                [vec![t[0]], map(f, c, put), map(u, c, put)].concat()
            }
        }
    }

    fn shifted(d: i64, t: &[Node]) -> Vec<Node> {
        map(t, 0, &|c, n| vec![Node::Var(if n >= c { n + d } else { n })])
    }

    fn reduct(t: &[Node]) -> Vec<Node> {
        match t {
            [Node::App, Node::Abs(_), rest @ ..] => {
                let (t, s) = rest.split_at(extent(rest));
                let s = shifted(1, &reduct(s));
                let put = |c, n| if n == c { shifted(c, &s) } else { vec![Node::Var(n)] };
                shifted(-1, &map(&reduct(t), 0, &put))
            }
            [Node::App, rest @ ..] => {
                let (f, u) = rest.split_at(extent(rest));
                [vec![Node::App], reduct(f), reduct(u)].concat()
            }
            [abs @ Node::Abs(_), body @ ..] => [vec![*abs], reduct(body)].concat(),
            atom => atom.to_vec(),
        }
    }

    #[test]
    fn a_step_is_that_of_the_recursive_definitions() {
        for seed in 0..2000 {
            let term = generate::program(&mut Choices::random(seed, 25));
            let step = DeBruijn::new(Rules::REPAIRED).step(&term).unwrap();
            let next = step.map_or_else(|| term.clone(), |step| step.next);
            assert_eq!(next, Term::new(reduct(&term.nodes)), "from {term}");
        }
    }
}
