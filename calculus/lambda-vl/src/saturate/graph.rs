//! Terms in an e-graph, with substitution and overwriting done on their shared form.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use egg::{EGraph, ENodeOrVar, Id, Language, PatternAst, Subst, define_language};
use kit::print::brief;
use kit::{Diagnostic, Name, limits};
use rustc_hash::FxHashMap;

use crate::machine::code::Code;
use crate::step::needs;
use crate::syntax::{Fields, Form, Term};

/// An e-graph keeps several indices, so a node costs as much as this many nodes of a term.
const NODE_WEIGHT: usize = 4;

define_language! {
    pub(super) enum Node {
        // Terms. Each is alone in its class.
        "int" = Int(Id),
        "var" = Var(Id),
        "lam" = Abs([Id; 2]),
        "app" = App([Id; 2]),
        "+" = Add([Id; 2]),
        "box" = Promote(Id),
        "let" = Let([Id; 3]),
        "record" = Record([Id; 2]),
        "dot" = Extract([Id; 2]),
        "computation" = Computation([Id; 2]),
        // Labels and terms in turn.
        "fields" = Fields(Box<[Id]>),
        // Values to be found.
        "eval" = Eval(Id),
        "call" = Calling([Id; 2]),
        "add" = Adding([Id; 2]),
        "unbox" = Unboxing([Id; 3]),
        "extract" = Extracting([Id; 2]),
        // Functions on terms.
        "subst" = Subst([Id; 3]),
        "at" = At([Id; 2]),
        "field" = Field([Id; 2]),
        "sum" = Sum([Id; 2]),
        Number(i64),
        Word(Word),
    }
}

/// A variable or a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Word(Name);

impl FromStr for Word {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Word, Infallible> {
        Ok(Word(Name::new(text)))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) classes: EGraph<Node, ()>,
    /// The result of each `subst` and `at` so far.
    computed: FxHashMap<Node, Id>,
}

impl Graph {
    /// Adds `(eval code)`.
    pub(super) fn evaluation_of(&mut self, code: &Code) -> Id {
        let term = self.insert(code);
        let root = self.classes.add(Node::Eval(term));
        self.classes.rebuild();
        root
    }

    fn insert(&mut self, code: &Code) -> Id {
        let node = match code {
            Code::Int(n) => Node::Int(self.classes.add(Node::Number(*n))),
            Code::Bound(x, _) | Code::Free(x, _) => Node::Var(self.word(*x)),
            Code::Abs(x, t) => Node::Abs([self.word(*x), self.insert(t)]),
            Code::App(ts) => Node::App([self.insert(&ts[0]), self.insert(&ts[1])]),
            Code::Add(ts) => Node::Add([self.insert(&ts[0]), self.insert(&ts[1])]),
            Code::Promote(t) => Node::Promote(self.insert(t)),
            Code::Let(x, ts) => {
                Node::Let([self.word(*x), self.insert(&ts[0]), self.insert(&ts[1])])
            }
            Code::Record(fields) => Node::Record(self.insert_fields(fields)),
            Code::Extract(t, l) => Node::Extract([self.insert(t), self.word(*l)]),
            Code::Computation(fields) => Node::Computation(self.insert_fields(fields)),
        };
        self.classes.add(node)
    }

    fn insert_fields(&mut self, fields: &Fields<Code>) -> [Id; 2] {
        let entries = fields.entries().iter().flat_map(|(l, t)| [self.word(*l), self.insert(t)]);
        let entries = Node::Fields(entries.collect());
        [self.classes.add(entries), self.word(fields.default().0)]
    }

    fn word(&mut self, name: Name) -> Id {
        self.classes.add(Node::Word(Word(name)))
    }

    /// The one node in the class of a term.
    fn node(&self, term: Id) -> &Node {
        &self.classes[term].nodes[0]
    }

    /// Merges `class` with an instance of `right`, if that exists, and says whether this was news.
    pub(super) fn equate(
        &mut self,
        class: Id,
        right: &PatternAst<Node>,
        bindings: &Subst,
    ) -> Result<bool, Diagnostic> {
        let mut built: Vec<Id> = Vec::with_capacity(right.len());
        for part in right {
            built.push(match part {
                ENodeOrVar::Var(variable) => bindings[*variable],
                ENodeOrVar::ENode(node) => {
                    let node = node.clone().map_children(|child| built[usize::from(child)]);
                    let Some(id) = self.compute(node)? else { return Ok(false) };
                    id
                }
            });
        }
        Ok(built.last().is_some_and(|&instance| self.classes.union(class, instance)))
    }

    fn compute(&mut self, node: Node) -> Result<Option<Id>, Diagnostic> {
        limits::nodes(NODE_WEIGHT * (self.classes.total_size() + self.computed.len()))?;
        Ok(match node {
            Node::Subst([u, x, t]) => Some(self.substitute(u, x, t)),
            Node::At([t, l]) => Some(self.overwrite(t, l)),
            Node::Field([fields, l]) => self.field(fields, l),
            Node::Sum([m, n]) => {
                let sum =
                    self.number(m).checked_add(self.number(n)).ok_or_else(limits::overflow)?;
                Some(self.classes.add(Node::Number(sum)))
            }
            node => Some(self.classes.add(node)),
        })
    }

    /// `[u/x]t`, which by the way [`Code`] names its binders cannot capture.
    fn substitute(&mut self, u: Id, x: Id, t: Id) -> Id {
        self.remembering(Node::Subst([u, x, t]), |graph| match graph.node(t).clone() {
            Node::Var(y) if y == x => u,
            Node::Abs([y, _]) if y == x => t,
            Node::Let([y, t1, t2]) if y == x => {
                let t1 = graph.substitute(u, x, t1);
                graph.classes.add(Node::Let([y, t1, t2]))
            }
            node => {
                let node = node.map_children(|child| graph.substitute(u, x, child));
                graph.classes.add(node)
            }
        })
    }

    /// `t@l`
    fn overwrite(&mut self, t: Id, l: Id) -> Id {
        self.remembering(Node::At([t, l]), |graph| match graph.node(t).clone() {
            Node::Computation([fields, _]) if graph.field(fields, l).is_some() => {
                graph.classes.add(Node::Computation([fields, l]))
            }
            Node::Computation(_) | Node::Promote(_) | Node::Record(_) => t,
            node => {
                let node = node.map_children(|child| graph.overwrite(child, l));
                graph.classes.add(node)
            }
        })
    }

    fn remembering(&mut self, call: Node, compute: impl FnOnce(&mut Graph) -> Id) -> Id {
        if let Some(&result) = self.computed.get(&call) {
            return result;
        }
        let result = compute(self);
        self.computed.insert(call, result);
        result
    }

    fn field(&self, fields: Id, l: Id) -> Option<Id> {
        self.node(fields).children().chunks(2).find(|entry| entry[0] == l).map(|entry| entry[1])
    }

    fn number(&self, id: Id) -> i64 {
        let Node::Number(n) = self.node(id) else { unreachable!("`int` holds a number") };
        *n
    }

    fn name(&self, id: Id) -> Name {
        let Node::Word(Word(name)) = self.node(id) else { unreachable!("a name is a word") };
        *name
    }

    /// The term of the value that `class` has been found to have, if any.
    pub(super) fn value(&self, class: Id) -> Option<Id> {
        let is_value = |t| {
            matches!(self.node(t), Node::Int(_) | Node::Abs(_) | Node::Promote(_) | Node::Record(_))
        };
        self.classes[class].iter().find_map(|node| match *node {
            Node::Eval(t) if is_value(t) => Some(t),
            _ => None,
        })
    }

    /// Why a saturated e-graph has no value for its root: a node that no rewrite will ever match,
    /// or else a value that waits for itself.
    pub(super) fn failure(&self) -> Diagnostic {
        let mut nodes = self.classes.classes().flat_map(|class| class.iter());
        nodes.find_map(|node| self.obstacle(node)).unwrap_or_else(|| {
            Diagnostic::limit(
                "evaluation never ends: it comes back to a term that it is evaluating",
            )
        })
    }

    fn obstacle(&self, node: &Node) -> Option<Diagnostic> {
        let operands = match node {
            Node::Eval(t) => {
                let Node::Var(x) = self.node(*t) else { return None };
                return Some(needs(self.name(*x)));
            }
            Node::Calling([t, _]) | Node::Unboxing([_, t, _]) | Node::Extracting([t, _]) => {
                std::slice::from_ref(t)
            }
            Node::Adding(operands) => operands,
            _ => return None,
        };
        let fits = |&value: &Id| match (node, self.node(value)) {
            (Node::Extracting([_, l]), Node::Record([fields, _])) => {
                self.field(*fields, *l).is_some()
            }
            (Node::Extracting(_) | Node::Unboxing(_), Node::Promote(_) | Node::Record(_))
            | (Node::Calling(_), Node::Abs(_))
            | (Node::Adding(_), Node::Int(_)) => true,
            _ => false,
        };
        let misfit = operands.iter().filter_map(|&t| self.value(t)).find(|value| !fits(value))?;
        Some(self.read(misfit).map_or_else(
            |limit| limit,
            |value| Diagnostic::stuck(format!("no rule can use `{}` where it is", brief(value))),
        ))
    }

    /// The term that a class holds, unless it is too large as a tree.
    pub(super) fn read(&self, term: Id) -> Result<Term, Diagnostic> {
        let term = self.term(term, &mut FxHashMap::default());
        limits::nodes(term.size()).map(|()| term)
    }

    fn term(&self, id: Id, read: &mut FxHashMap<Id, Term>) -> Term {
        if let Some(term) = read.get(&id) {
            return term.clone();
        }
        let form = match *self.node(id) {
            Node::Int(n) => Form::Int(self.number(n)),
            Node::Var(x) => Form::Var(self.name(x)),
            Node::Abs([x, t]) => Form::Abs(self.name(x).into(), None, self.term(t, read)),
            Node::App([t1, t2]) => Form::App(self.term(t1, read), self.term(t2, read)),
            Node::Add([t1, t2]) => Form::Add(self.term(t1, read), self.term(t2, read)),
            Node::Promote(t) => Form::Promote(self.term(t, read)),
            Node::Let([x, t1, t2]) => {
                Form::Let(self.name(x).into(), self.term(t1, read), self.term(t2, read))
            }
            Node::Record(parts) => Form::Record(self.fields(parts, read)),
            Node::Extract([t, l]) => Form::Extract(self.term(t, read), self.name(l)),
            Node::Computation(parts) => Form::Computation(self.fields(parts, read)),
            _ => unreachable!("the parts of a term are terms"),
        };
        read.entry(id).or_insert(form.into()).clone()
    }

    fn fields(&self, [entries, default]: [Id; 2], read: &mut FxHashMap<Id, Term>) -> Fields<Term> {
        let entries = self.node(entries).children().chunks(2);
        let entries: Vec<_> =
            entries.map(|it| (self.name(it[0]), self.term(it[1], read))).collect();
        Fields::new(entries, self.name(default)).expect("the default is a field")
    }
}
