//! Figures 12 to 15, as relations between sets.

use std::collections::{BTreeMap, BTreeSet};

use kit::{Name, Scope};
use properties::RuleSet;

use super::graphs::{Edges, edges_into, is_correct, paths, precedence};
use crate::{
    Binder, Binding, Degree, Edge, Fields, Form, Node, Operator, Rule, Structure, Term, Type,
    Variable,
};

type Map = BTreeMap<Name, Type>;

/// `⟨I; O; D⟩`
struct Signature {
    i: Map,
    o: Map,
    d: Edges<Node>,
}

impl Signature {
    fn of(type_: &Type) -> Option<Signature> {
        let mixin = type_.as_mixin()?;
        let d = mixin.graph().edges().iter().copied().collect();
        Some(Signature {
            i: mixin.imports().iter().collect(),
            o: mixin.exports().iter().collect(),
            d,
        })
    }

    fn into_type(self) -> Type {
        let Signature { i, o, d } = self;
        Type::mixin(i.into_iter().collect(), o.into_iter().collect(), d.into_iter().collect())
    }
}

fn require(premise: bool) -> Option<()> {
    premise.then_some(())
}

fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = BTreeSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

/// `⊢ T` (figure 15)
pub(crate) fn is_well_formed(type_: &Type) -> bool {
    let all = |fields: &Fields| fields.iter().all(|(_, type_)| is_well_formed(&type_));
    match type_ {
        Type::Int => true,
        Type::Arrow(arrow) => is_well_formed(&arrow.0) && is_well_formed(&arrow.1),
        Type::Record(o) => all(o) && distinct(o.names()),
        Type::Mixin(mixin) => {
            let (i, o, d) = (mixin.imports(), mixin.exports(), mixin.graph().edges());
            (all(i) && all(o) && distinct(i.names().chain(o.names())))
                && d.iter().all(|edge| o.names().any(|x| edge.target == Node::Name(x)))
                && is_correct(d.iter().copied())
        }
    }
}

/// What section 3.1 asks of a term's outermost construct, forward references aside.
pub(crate) fn is_syntactically_correct(term: &Term) -> bool {
    let mut variables = Vec::new();
    term.form().each_binder(|binder| variables.push(binder.variable));
    distinct(&variables)
        && match term.form() {
            Form::Record(fields) => distinct(fields.iter().map(|field| field.0)),
            Form::Structure(s) => {
                let mut fake = s.definitions.iter().flat_map(|definition| &definition.after);
                distinct(s.domain().filter_map(|(label, _)| label))
                    && fake.all(|z| variables.contains(z))
            }
            Form::Operator(Operator::Rename(r), _) => {
                distinct(r.pairs().iter().map(|p| p.0)) && distinct(r.pairs().iter().map(|p| p.1))
            }
            _ => true,
        }
}

/// The rule and type that follow for `term` in `Γ`, if its immediate subterms have these types.
pub(super) fn conclude(
    set: RuleSet,
    gamma: &Scope<Binder>,
    term: &Term,
    premises: &[Type],
) -> Option<(Rule, Type)> {
    let mut annotations = Vec::new();
    term.form().each_binder(|binder| annotations.push(binder.type_.clone()));
    require(is_syntactically_correct(term) && annotations.iter().all(is_well_formed))?;
    Some(match (term.form(), premises) {
        (Form::Variable(x), []) => {
            (Rule::TVariable, gamma.iter().find(|binder| binder.variable == *x)?.type_.clone())
        }
        (Form::Record(fields), types) => {
            let fields = fields.iter().map(|field| field.0).zip(types.iter().cloned());
            (Rule::TRecord, Type::Record(fields.collect()))
        }
        (Form::LetRec(b, _), [bodies @ .., t]) => {
            require(bodies == annotations && is_ordered(b))?;
            (Rule::TLetrec, t.clone())
        }
        (Form::Structure(s), bodies) => {
            require(bodies == &annotations[..s.definitions.len()])?;
            (Rule::TStruct, t_struct(s)?.into_type())
        }
        (Form::Sum(..), [t1, t2]) => {
            (Rule::TSum, t_sum(Signature::of(t1)?, Signature::of(t2)?)?.into_type())
        }
        (Form::Operator(Operator::Select(x), _), [Type::Record(o)]) => {
            (Rule::TRselect, o.get(*x)?.clone())
        }
        (Form::Operator(Operator::Close, _), [Type::Mixin(mixin)]) => {
            require(mixin.imports().is_empty())?;
            (Rule::TClose, Type::Record(mixin.exports().clone()))
        }
        (Form::Operator(operator, _), [t]) => {
            let (rule, signature) = t_operator(set, operator, Signature::of(t)?)?;
            (rule, signature.into_type())
        }
        (Form::Integer(_), []) => (Rule::TInt, Type::Int),
        (Form::Function(x, _), [t]) => (Rule::TFun, Type::arrow(x.type_.clone(), t.clone())),
        (Form::Apply(..), [Type::Arrow(arrow), s]) if arrow.0 == *s => {
            (Rule::TApp, arrow.1.clone())
        }
        (Form::Arithmetic(..), [Type::Int, Type::Int]) => (Rule::TArith, Type::Int),
        (Form::IfZero(..), [Type::Int, t1, t2]) if t1 == t2 => (Rule::TIfz, t1.clone()),
        _ => return None,
    })
}

/// `⊢ b`
fn is_ordered(b: &Binding) -> bool {
    let equations = Vec::from_iter(b.iter());
    let position = |x| equations.iter().position(|equation| equation.variable() == x);
    let precedence = precedence(&equations, b.iter().flat_map(edges_into).collect());
    precedence.into_iter().all(|(x, y)| position(x) < position(y))
}

/// `⌊→⌋`
fn lift(edges: Edges<Node>) -> Edges<Node> {
    let through_variables = paths(edges, |node| node.name().is_none(), Degree::min).into_iter();
    through_variables.filter(|path| path.source.name().and(path.target.name()).is_some()).collect()
}

fn t_struct(s: &Structure) -> Option<Signature> {
    let node = |x: Variable| {
        let (label, _) = s.domain().find(|(_, binder)| binder.variable == x)?;
        Some(label.map_or(Node::Variable(x), Node::Name))
    };
    let edges = s.definitions.iter().flat_map(|d| {
        let (target, degree) = (d.equation.variable(), Degree::Strict);
        edges_into(&d.equation).chain(d.after.iter().map(move |&source| Edge {
            source,
            target,
            degree,
        }))
    });
    let concrete: Edges<Node> = edges
        .filter_map(|e| {
            Some(Edge { source: node(e.source)?, target: node(e.target)?, degree: e.degree })
        })
        .collect();
    require(is_correct(concrete.iter().copied()))?;
    let i = s.imports.iter().map(|import| (import.name, import.binder.type_.clone()));
    let o = s.definitions.iter().filter_map(|d| Some((d.label?, d.equation.binder.type_.clone())));
    Some(Signature { i: i.collect(), o: o.collect(), d: lift(concrete) })
}

fn t_sum(a: Signature, b: Signature) -> Option<Signature> {
    let agrees = |(x, t): (&Name, &Type)| b.i.get(x).or(b.o.get(x)).is_none_or(|other| other == t);
    require(a.i.iter().chain(&a.o).all(agrees) && distinct(a.o.keys().chain(b.o.keys())))?;
    let (o, d): (Map, Edges<Node>) = (a.o.into_iter().chain(b.o).collect(), &a.d | &b.d);
    require(is_correct(d.iter().copied()))?;
    let i = a.i.into_iter().chain(b.i).filter(|(x, _)| !o.contains_key(x)).collect();
    Some(Signature { i, o, d })
}

fn t_operator(set: RuleSet, operator: &Operator, operand: Signature) -> Option<(Rule, Signature)> {
    let Signature { mut i, mut o, d } = operand;
    let map = |f: &dyn Fn(Node) -> Node| Edges::from_iter(d.iter().map(|edge| edge.map(f)));
    let local = |x| Node::Variable(Variable::standing_for(x));
    let hiding =
        |hidden: &dyn Fn(Name) -> bool| map(&|n| n.name().filter(|&x| hidden(x)).map_or(n, local));
    let targets = |kept: &dyn Fn(Name) -> bool| {
        Edges::from_iter(d.iter().copied().filter(|edge| edge.target.name().is_some_and(kept)))
    };
    let in_graph = |x| d.iter().any(|edge| [edge.source, edge.target].contains(&Node::Name(x)));
    let unused = |x| {
        let in_graph = set == RuleSet::Repaired && in_graph(x);
        !i.contains_key(&x) && !o.contains_key(&x) && !in_graph
    };
    let (rule, d) = match operator {
        Operator::Freeze(x) => {
            require(o.contains_key(x))?;
            let mut frozen = hiding(&|y| y == *x);
            frozen.insert(Edge {
                source: local(*x),
                target: Node::Name(*x),
                degree: Degree::Strict,
            });
            (Rule::TFreeze, lift(frozen))
        }
        Operator::Project(names) => {
            i.extend(o.clone().into_iter().filter(|(x, _)| !names.contains(*x)));
            o.retain(|x, _| names.contains(*x));
            (Rule::TProject, targets(&|x| names.contains(x)))
        }
        Operator::Delete(names) => {
            i.extend(names.iter().filter_map(|x| o.remove_entry(&x)));
            (Rule::TDelete, targets(&|x| !names.contains(x)))
        }
        Operator::Hide(names) => {
            require(names.iter().all(|x| o.remove(&x).is_some()))?;
            (Rule::THide, lift(hiding(&|x| names.contains(x))))
        }
        Operator::Show(names) => {
            require(names.iter().all(|x| o.contains_key(&x)))?;
            let hidable = |x| match set {
                RuleSet::Published => d.iter().any(|edge| edge.target == Node::Name(x)),
                RuleSet::Repaired => o.contains_key(&x),
            };
            let shown = lift(hiding(&|x| hidable(x) && !names.contains(x)));
            o.retain(|x, _| names.contains(*x));
            (Rule::TShow, shown)
        }
        Operator::Rename(r) => {
            let r = BTreeMap::from_iter(r.pairs().iter().copied());
            require(r.values().all(|y| r.contains_key(y) || unused(*y)))?;
            let new = |x| *r.get(&x).unwrap_or(&x);
            [i, o] = [i, o].map(|map| map.into_iter().map(|(x, t)| (new(x), t)).collect());
            (Rule::TRename, map(&|n| n.name().map_or(n, |x| Node::Name(new(x)))))
        }
        Operator::Split(x, y) => {
            require(unused(*y))?;
            let t = o.remove(x)?;
            i.insert(*x, t.clone());
            o.insert(*y, t);
            let moved =
                targets(&|z| z == *x).into_iter().map(|e| Edge { target: Node::Name(*y), ..e });
            (Rule::TSplit, moved.chain(targets(&|z| z != *x)).collect())
        }
        Operator::Select(_) | Operator::Close => return None,
    };
    Some((rule, Signature { i, o, d }))
}
