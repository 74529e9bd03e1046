//! The order of evaluation: checking that of a binding, and finding one for an output.
//!
//! `x` *must precede* `y` if a path from `x` to `y` ends with a strict edge, or if `x` is not
//! predictable and has an edge to `y`. The relation can have the square of the graph's size, so
//! neither function here builds it. The nodes are the indices of the definitions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::{SmallVec, smallvec};

use super::{Degree, Edge, Graph};
use crate::{Fault, Mm, Structure};

impl Graph<u32> {
    /// An edge from a definition that is needed, or not predictable, to one that is no later.
    pub(crate) fn bad_reference(&self, predictable: impl Fn(u32) -> bool) -> Option<Edge<u32>> {
        self.forward().find(|edge| edge.degree == Degree::Strict || !predictable(edge.source))
    }

    /// A path that ends with a strict edge, at a definition no later than where it starts.
    pub(crate) fn backward_path(&self) -> Option<Vec<Edge<u32>>> {
        // From its latest node on, such a path is still one, and starts with a forward reference.
        // Later starts go first, so what they reached safely is safe from earlier ones.
        let mut seen: SmallVec<[bool; 32]> = smallvec![false; self.0.len()];
        let mut pending: SmallVec<[u32; 8]> = SmallVec::new();
        for start in self.forward().rev().map(|edge| edge.source) {
            pending.push(start);
            while let Some(node) = pending.pop() {
                for (index, edge) in self.leaving(node) {
                    if std::mem::replace(&mut seen[index], true) {
                        break;
                    }
                    if edge.degree == Degree::Strict && edge.target <= start {
                        return Some([self.path(start, node)?, vec![edge]].concat());
                    }
                    pending.push(edge.target);
                }
            }
        }
        None
    }

    /// `⊢ b`: whatever must precede a definition is written before it.
    pub(crate) fn is_ordered(&self, predictable: impl Fn(u32) -> bool) -> bool {
        self.bad_reference(predictable).is_none() && self.backward_path().is_none()
    }

    /// The edges of forward references.
    fn forward(&self) -> impl DoubleEndedIterator<Item = Edge<u32>> {
        self.0.iter().copied().filter(|edge| edge.source >= edge.target)
    }

    /// Repeatedly takes the first of `count` definitions that no remaining one must precede, and
    /// fails if there is none.
    pub(crate) fn sorted(&self, count: u32, predictable: impl Fn(u32) -> bool) -> Option<Vec<u32>> {
        if self.is_ordered(&predictable) {
            return Some((0..count).collect());
        }
        // There are two kinds of event. Event `x` is that `x` is taken. Event `settled(x)` is that
        // `x` and all that has a path to it are taken, which happens to a whole component at once.
        let ends = Vec::from_iter(self.0.iter().map(|e| (e.source as usize, e.target as usize)));
        let component = kit::graph::components(count as usize, &ends);
        let settled = |x: u32| count + component[x as usize] as u32;
        let mut waits = Vec::from_iter((0..count).map(|x| (x, settled(x))));
        for &Edge { source, target, degree } in &self.0 {
            if settled(source) != settled(target) {
                waits.push((settled(source), settled(target)));
            }
            match degree {
                Degree::Strict => waits.push((settled(source), target)),
                Degree::Weak if !predictable(source) => waits.push((source, target)),
                Degree::Weak => {}
            }
        }
        waits.sort_unstable();
        let mut awaited = vec![0_u32; 2 * count as usize];
        waits.iter().for_each(|&(_, later)| awaited[later as usize] += 1);

        // Settling takes no turn, so it goes before every definition that is ready.
        let priority = |event: u32| (event >= count, Reverse(event));
        let mut ready: BinaryHeap<_> =
            (0..count).filter(|&x| awaited[x as usize] == 0).map(priority).collect();
        let mut order = Vec::with_capacity(count as usize);
        while let Some((_, Reverse(event))) = ready.pop() {
            order.extend((event < count).then_some(event));
            let first = waits.partition_point(|wait| wait.0 < event);
            for &(_, later) in waits[first..].iter().take_while(|wait| wait.0 == event) {
                awaited[later as usize] -= 1;
                ready.extend((awaited[later as usize] == 0).then(|| priority(later)));
            }
        }
        (order.len() == count as usize).then_some(order)
    }
}

impl Mm {
    /// `ō`, as indices into the output of a structure, whose imports are left out of account.
    pub(crate) fn reorder(self, structure: &Structure) -> Option<Vec<u32>> {
        let (output, mut graph) = (&structure.definitions, self.slot_graph(structure));
        let count = output.len() as u32;
        graph.0.retain(|edge| edge.source < count && !self.planted(Fault::CloseKeepsOrder));
        graph.sorted(count, |x| {
            self.is_predictable(&output[x as usize].equation.body)
                || self.planted(Fault::CloseIgnoresShapes)
        })
    }
}
