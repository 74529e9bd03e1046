//! Unification (figures 5.3 and 5.8). The substitution θ is kept in place, as links between nodes.

use kit::Name;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::error::{TypeError, Work};
use crate::faults::{Fault, Rules};
use crate::mini::{Former, Graded, Resource};
use crate::rule::{Coverage, Rule};
use crate::types::Type;

pub(super) const INFERRING: &str = "inferring types";

/// A type under the present substitution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TypeId(u32);

#[derive(Clone, Copy)]
enum Node {
    Variable,
    Link(TypeId),
    /// A former, and the start and end of its parts.
    Formed(Former, u32, u32),
}

/// Why two types do not unify.
pub(crate) enum Failure {
    Mismatch,
    Infinite,
    Limit(TypeError),
}

/// The variables Σ and the substitution θ of one recursive group.
pub(crate) struct Unifier {
    rules: Rules,
    nodes: Vec<Node>,
    parts: Vec<TypeId>,
    /// The last occurs check that reached each node, so that a shared node is searched once.
    visited: Vec<u32>,
    checks: u32,
    /// For each resource, itself or one with which it is identified.
    resources: Vec<Resource>,
    pub(crate) work: Work,
    pub(crate) coverage: Coverage,
}

impl Unifier {
    pub(crate) const INT: TypeId = TypeId(0);
    pub(crate) const BOOL: TypeId = TypeId(1);

    pub(crate) fn new(rules: Rules) -> Unifier {
        let (nodes, parts, visited, resources) = Default::default();
        let (work, coverage) = (Work::new(), Coverage::NONE);
        let mut unifier =
            Unifier { rules, nodes, parts, visited, checks: 0, resources, work, coverage };
        unifier.clear();
        unifier
    }

    /// Forgets every type and resource.
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.parts.clear();
        self.visited.clear();
        self.resources.clear();
        self.form(Former::Int, &[]);
        self.form(Former::Bool, &[]);
    }

    fn node(&mut self, node: Node) -> TypeId {
        self.nodes.push(node);
        self.visited.push(0);
        TypeId(self.nodes.len() as u32 - 1)
    }

    /// `α : ∃Type`
    pub(crate) fn variable(&mut self) -> TypeId {
        self.node(Node::Variable)
    }

    /// `α : ∃Labels`
    pub(crate) fn resource(&mut self) -> Resource {
        let resource = Resource(self.resources.len() as u32);
        self.resources.push(resource);
        resource
    }

    pub(crate) fn resources(&self) -> usize {
        self.resources.len()
    }

    pub(crate) fn form(&mut self, former: Former, parts: &[TypeId]) -> TypeId {
        let start = self.parts.len() as u32;
        self.parts.extend(parts);
        self.node(Node::Formed(former, start, self.parts.len() as u32))
    }

    /// `□r A → B`, for a fresh `r`.
    pub(crate) fn function(&mut self, from: TypeId, to: TypeId) -> TypeId {
        let r = self.resource();
        let from = self.form(Former::Box(r), &[from]);
        self.form(Former::Arrow, &[from, to])
    }

    /// `⟦A⟧`, with fresh variables. The resources are fresh too, and numbered left to right.
    pub(crate) fn instance(&mut self, type_: &Type) -> Result<TypeId, TypeError> {
        self.translate(type_, &mut FxHashMap::default())
    }

    /// Like [`Unifier::instance`], for types that share their `variables`.
    pub(crate) fn translate(
        &mut self,
        type_: &Type,
        variables: &mut FxHashMap<Name, TypeId>,
    ) -> Result<TypeId, TypeError> {
        self.work.spend(Work::ALLOCATION, INFERRING)?;
        let r = matches!(type_, Type::Arrow(_)).then(|| self.resource());
        let parts = type_.parts().iter().map(|part| self.translate(part, variables));
        let parts = parts.collect::<Result<SmallVec<[_; 4]>, _>>()?;
        Ok(match (type_, r) {
            (_, Some(r)) => {
                let from = self.form(Former::Box(r), &parts[..1]);
                self.form(Former::Arrow, &[from, parts[1]])
            }
            (Type::Int, _) => Unifier::INT,
            (Type::Bool, _) => Unifier::BOOL,
            (Type::Var(name), _) => *variables.entry(*name).or_insert_with(|| self.variable()),
            (Type::List(_), _) => self.form(Former::List, &parts),
            (_, None) => self.form(Former::Tuple, &parts),
        })
    }

    fn find(&mut self, mut id: TypeId) -> TypeId {
        while let Node::Link(next) = self.nodes[id.0 as usize] {
            if let skip @ Node::Link(_) = self.nodes[next.0 as usize] {
                self.nodes[id.0 as usize] = skip;
            }
            id = next;
        }
        id
    }

    /// `θr`
    pub(crate) fn representative(&mut self, mut r: Resource) -> Resource {
        while self.resources[r.index()] != r {
            let next = self.resources[r.index()];
            self.resources[r.index()] = self.resources[next.index()];
            r = next;
        }
        r
    }

    /// The parameter and result of a type that is known to be an arrow.
    pub(crate) fn as_arrow(&mut self, id: TypeId) -> Option<(TypeId, TypeId)> {
        let id = self.find(id);
        let Node::Formed(Former::Arrow, at, _) = self.nodes[id.0 as usize] else { return None };
        Some((self.parts[at as usize], self.parts[at as usize + 1]))
    }

    /// `Σ ⊢ A ∼ B ▷ θ`
    pub(crate) fn unify(&mut self, a: TypeId, b: TypeId) -> Result<(), Failure> {
        self.unify_at(0, a, b)
    }

    fn unify_at(&mut self, depth: usize, a: TypeId, b: TypeId) -> Result<(), Failure> {
        self.descend(depth, 1).map_err(Failure::Limit)?;
        let (a, b) = (self.find(a), self.find(b));
        let rule = match (self.nodes[a.0 as usize], self.nodes[b.0 as usize]) {
            (Node::Variable, _) if a == b => Rule::UVarSame,
            _ if a == b => Rule::USame,
            (Node::Variable, _) => self.assign(a, b)?,
            (_, Node::Variable) => self.assign(b, a)?,
            (Node::Formed(k, start, end), Node::Formed(l, other_start, other_end)) => {
                let rule = self.unify_formers(k, l)?;
                if end - start != other_end - other_start
                    && !self.rules.planted(Fault::TuplesOfAnyLength)
                {
                    return Err(Failure::Mismatch);
                }
                for (i, j) in (start..end).zip(other_start..other_end) {
                    self.unify_at(depth + 1, self.parts[i as usize], self.parts[j as usize])?;
                }
                // Remembering this keeps the unification of types with shared parts linear.
                let (a, b) = (self.find(a), self.find(b));
                if a != b && !self.rules.planted(Fault::TuplesOfAnyLength) {
                    self.nodes[a.0 as usize] = Node::Link(b);
                }
                rule
            }
            _ => unreachable!("links have been followed"),
        };
        self.coverage.count(rule);
        Ok(())
    }

    fn unify_formers(&mut self, k: Former, l: Former) -> Result<Rule, Failure> {
        match (k, l) {
            (Former::Box(r), Former::Box(s)) => {
                let (r, s) = (self.representative(r), self.representative(s));
                if !self.rules.planted(Fault::BoxKeepsResources) {
                    self.resources[r.min(s).index()] = r.max(s);
                }
                Ok(Rule::UBox)
            }
            (Former::Arrow, Former::Arrow) => Ok(Rule::UArrow),
            _ if k == l => Ok(Rule::UCon),
            _ => Err(Failure::Mismatch),
        }
    }

    /// ```text
    /// (α : κ) ∈ Σ    α ∉ FV(A)
    /// ──────────────────────── (UVAR∃)
    ///    Σ ⊢ α ∼ A ▷ α ↦ A
    /// ```
    fn assign(&mut self, alpha: TypeId, a: TypeId) -> Result<Rule, Failure> {
        self.checks += 1;
        let mut pending = SmallVec::<[TypeId; 16]>::from_slice(&[a]);
        while let Some(next) = pending.pop() {
            self.work.spend(2, INFERRING).map_err(Failure::Limit)?;
            let next = self.find(next);
            if next == alpha && !self.rules.planted(Fault::NoOccursCheck) {
                return Err(Failure::Infinite);
            }
            let last = std::mem::replace(&mut self.visited[next.0 as usize], self.checks);
            if let Node::Formed(_, start, end) = self.nodes[next.0 as usize]
                && last != self.checks
            {
                pending.extend_from_slice(&self.parts[start as usize..end as usize]);
            }
        }
        self.nodes[alpha.0 as usize] = Node::Link(a);
        Ok(Rule::UVar)
    }

    /// `θA`, as a tree.
    pub(crate) fn resolve(&mut self, id: TypeId) -> Result<Graded, TypeError> {
        self.resolve_at(0, id)
    }

    fn resolve_at(&mut self, depth: usize, id: TypeId) -> Result<Graded, TypeError> {
        self.descend(depth, 3 * Work::ALLOCATION)?;
        let id = self.find(id);
        let Node::Formed(mut former, start, end) = self.nodes[id.0 as usize] else {
            return Ok(Graded::Var(id.0));
        };
        if let Former::Box(r) = &mut former {
            *r = self.representative(*r);
        }
        let mut parts = Vec::with_capacity((end - start) as usize);
        for at in start..end {
            parts.push(self.resolve_at(depth + 1, self.parts[at as usize])?);
        }
        Ok(Graded::Formed(former, parts))
    }

    /// Bounds recursion. Only a cyclic type, which a planted fault allows, outdoes its node count.
    fn descend(&mut self, depth: usize, steps: usize) -> Result<(), TypeError> {
        if depth > self.nodes.len().min(4 * kit::limits::NESTING) {
            return Err(TypeError::limit(kit::Diagnostic::limit("a type nests too deeply")));
        }
        self.work.spend(steps, INFERRING)
    }
}
