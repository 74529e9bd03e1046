//! Linking a mixin: no code is copied or renamed.
//!
//! Each structure gets a frame. An import's cell is made a link to the cell of the export that
//! fills it, and the operators only edit the table of names.

use kit::{Diagnostic, Name, limits};
use rustc_hash::FxHashMap;

use super::code::{Code, Kind};
use super::heap::{Cell, Mixin, Value};
use super::{Machine, Task};
use crate::step::stuck;
use crate::{Degree, Edge, Fault, Form, Graph, Operator};

/// What a name stands for: the cell that its users read and, for an export, the definition.
#[derive(Clone, Copy)]
pub(super) struct Port {
    cell: Cell,
    pub(super) definition: Option<u32>,
}

type Ports = FxHashMap<Name, Port>;

struct Definition<'c> {
    /// Absent once it has been deleted.
    body: Option<Body<'c>>,
    /// Where its value goes.
    cell: Cell,
}

#[derive(Clone, Copy)]
enum Body<'c> {
    Code(&'c Code<'c>, Cell),
    /// The definition that freezing adds.
    Copy(Cell),
}

/// A mixin being linked.
#[derive(Default)]
pub(super) struct Linked<'c> {
    pub(super) ports: Ports,
    definitions: Vec<Definition<'c>>,
    /// From a cell to the index of a definition that reads it.
    edges: Vec<Edge<u32>>,
}

impl<'c> Machine<'c, '_> {
    /// Schedules the definitions of a mixin, and gives the record that they will fill in.
    pub(super) fn close(&mut self, close: &Code, mixin: u32) -> Result<Value<'c>, Diagnostic> {
        let first = self.heap.next_cell();
        let Linked { ports, definitions, edges } = self.link(mixin)?;
        let imports = ports.iter().filter(|(_, port)| port.definition.is_none());
        if let Some(name) = imports.map(|(name, _)| name).min() {
            return Err(stuck(close.term, format!("the mixin still imports `{name}`")));
        }
        let mut definer = vec![None; (self.heap.next_cell() - first) as usize];
        for (index, definition) in (0..).zip(&definitions).filter(|(_, d)| d.body.is_some()) {
            definer[(definition.cell - first) as usize] = Some(index);
        }
        let edges = edges.into_iter().filter_map(|edge| {
            definitions[edge.target as usize].body?;
            let source = definer[(self.heap.last_link(edge.source) - first) as usize]?;
            Some(Edge { source, ..edge }).filter(|_| !self.rules.planted(Fault::MachineKeepsOrder))
        });
        let graph: Graph<u32> = edges.collect();
        let order = graph.sorted(definitions.len() as u32, |index| {
            let body = definitions[index as usize].body;
            matches!(body, Some(Body::Code(code, _)) if self.rules.is_predictable(code.term))
        });
        let order =
            order.ok_or_else(|| stuck(close.term, "its definitions cannot be put in order"))?;
        for &Definition { body, cell } in order.iter().rev().map(|&i| &definitions[i as usize]) {
            match body {
                Some(Body::Code(code, frame)) => {
                    self.tasks.extend([Task::Define(cell), Task::Evaluate(code, frame)]);
                }
                Some(Body::Copy(original)) => self.heap.set(cell, Value::Link(original)),
                None => {}
            }
        }
        self.heap.record(ports.iter().map(|(name, port)| (*name, Value::Link(port.cell))))
    }

    /// Replays the operations that made a mixin. Their tree can be as deep as the run was long.
    pub(super) fn link(&mut self, mixin: u32) -> Result<Linked<'c>, Diagnostic> {
        let (mut linked, mut operands) = (Linked::default(), Vec::<Ports>::new());
        let mut pending = vec![(mixin, false)];
        while let Some((index, operands_linked)) = pending.pop() {
            let mut operand = || operands.pop().expect("an operand is linked before its operation");
            let ports = match (self.heap.mixins[index as usize], operands_linked) {
                (Mixin::Sum(_, left, right), false) => {
                    pending.extend([(index, true), (right, false), (left, false)]);
                    continue;
                }
                (Mixin::Operator(_, inner), false) => {
                    pending.extend([(index, true), (inner, false)]);
                    continue;
                }
                (Mixin::Structure(code, outer), _) => self.instantiate(code, outer, &mut linked)?,
                (Mixin::Sum(code, ..), true) => {
                    self.sum([operand(), operand()]).map_err(|why| stuck(code.term, why))?
                }
                (Mixin::Operator(code, _), true) => {
                    let mut ports = operand();
                    if let Form::Operator(operator, _) = code.term.form() {
                        let operated = self.operate(operator, &mut ports, &mut linked);
                        operated.map_err(|why| stuck(code.term, why))?;
                    }
                    ports
                }
            };
            operands.push(ports);
            self.fuel.tick()?;
            limits::nodes(linked.definitions.len().max(linked.edges.len() / 2))?;
        }
        Ok(Linked { ports: operands.pop().unwrap_or_default(), ..linked })
    }

    fn instantiate(
        &mut self,
        code: &'c Code<'c>,
        outer: Cell,
        linked: &mut Linked<'c>,
    ) -> Result<Ports, Diagnostic> {
        let Kind::Structure(template) = &code.kind else { unreachable!("this is a structure") };
        let (frame, first) =
            (self.heap.frame(template.cells, outer)?, linked.definitions.len() as u32);
        let cell = |slot: u32| frame + 1 + slot;
        linked.definitions.extend((0..).zip(&code.parts).map(|(slot, body)| Definition {
            body: Some(Body::Code(body, frame)),
            cell: cell(slot),
        }));
        linked.edges.extend(template.edges.iter().map(|&Edge { source, target, degree }| Edge {
            source: cell(source),
            target: first + target,
            degree,
        }));
        let mut ports = Ports::default();
        ports.reserve(code.parts.len() + template.structure.imports.len());
        ports.extend((0..).zip(template.structure.domain()).filter_map(|(slot, (label, _))| {
            let definition = ((slot as usize) < code.parts.len()).then_some(first + slot);
            Some((label?, Port { cell: cell(slot), definition }))
        }));
        Ok(ports)
    }

    /// Moves the smaller table into the larger, so that a name moves only so many times.
    fn sum(&mut self, mut sides: [Ports; 2]) -> Result<Ports, String> {
        sides.sort_by_key(Ports::len);
        let [smaller, mut ports] = sides;
        for (name, port) in smaller {
            let kept = ports.entry(name).or_insert(port);
            match (kept.definition, port.definition) {
                _ if kept.cell == port.cell => {}
                (Some(_), Some(_)) => return Err(format!("both sides export `{name}`")),
                (_, None) => self.heap.set(port.cell, Value::Link(kept.cell)),
                (None, Some(_)) => {
                    self.heap.set(std::mem::replace(kept, port).cell, Value::Link(port.cell));
                }
            }
        }
        Ok(ports)
    }

    fn operate(
        &mut self,
        operator: &Operator,
        ports: &mut Ports,
        linked: &mut Linked<'c>,
    ) -> Result<(), String> {
        let export = |ports: &Ports, name: &Name| {
            let found = ports.get(name).and_then(|port| Some((port.cell, port.definition?)));
            found.ok_or_else(|| format!("the mixin does not export `{name}`"))
        };
        match operator {
            Operator::Select(_) | Operator::Close => {}
            Operator::Delete(names) => {
                names
                    .iter()
                    .for_each(|x| _ = ports.get_mut(&x).map(|port| self.delete(port, linked)));
            }
            Operator::Project(names) => {
                let others = ports.iter_mut().filter(|(x, _)| !names.contains(**x));
                others.for_each(|(_, port)| self.delete(port, linked));
            }
            Operator::Hide(names) => {
                for x in names.iter() {
                    ports.get(&x).and_then(|port| port.definition).map(|_| ports.remove(&x));
                }
            }
            Operator::Show(names) => {
                ports.retain(|x, p| p.definition.is_none() || names.contains(*x))
            }
            Operator::Freeze(_) if self.rules.planted(Fault::MachineFreezesNothing) => {}
            Operator::Freeze(x) => {
                let (original, _) = export(ports, x)?;
                let (cell, index) = (self.heap.cell(), linked.definitions.len() as u32);
                linked.definitions.push(Definition { body: Some(Body::Copy(original)), cell });
                linked.edges.push(Edge { source: original, target: index, degree: Degree::Strict });
                ports.insert(*x, Port { cell, definition: Some(index) });
            }
            Operator::Split(x, y) => {
                let ((old, index), cell) = (export(ports, x)?, self.heap.cell());
                let (imported, cell) = match self.rules.planted(Fault::MachineSplitsEarly) {
                    true => (cell, old),
                    false => (old, cell),
                };
                linked.definitions[index as usize].cell = cell;
                ports.insert(*x, Port { cell: imported, definition: None });
                insert(ports, *y, Port { cell, definition: Some(index) })?;
            }
            Operator::Rename(r) => {
                let at_once =
                    if self.rules.planted(Fault::MachineRenamesInTurn) { 1 } else { usize::MAX };
                for pairs in r.pairs().chunks(at_once) {
                    let moved = pairs.iter().filter_map(|(x, y)| Some((*y, ports.remove(x)?)));
                    Vec::from_iter(moved)
                        .into_iter()
                        .try_for_each(|(y, port)| insert(ports, y, port))?;
                }
            }
        }
        Ok(())
    }

    /// Turns an export into an import. Its users keep their cell, which a later sum will fill.
    fn delete(&mut self, port: &mut Port, linked: &mut Linked<'c>) {
        match port.definition.take() {
            Some(_) if self.rules.planted(Fault::MachineDeletesEarly) => {
                port.cell = self.heap.cell()
            }
            Some(index) => linked.definitions[index as usize].body = None,
            None => {}
        }
    }
}

fn insert(ports: &mut Ports, name: Name, port: Port) -> Result<(), String> {
    let used = ports.insert(name, port);
    used.map_or(Ok(()), |_| Err(format!("the mixin already has the name `{name}`")))
}
