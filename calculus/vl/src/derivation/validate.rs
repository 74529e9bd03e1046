//! Checking derivations and labels against the declarative rules.
//!
//! Nothing here unifies, collects constraints or propagates. Types must be equal where a rule
//! repeats a metavariable, and the label of a whole must contain those of its free variables.

use std::collections::{BTreeMap, BTreeSet};

use kit::Premise;

use super::{Derivation, Subject};
use crate::check::Typing;
use crate::mini::{Former, Global, Graded, Kind, Need, Pattern, Resource, Target, Term};
use crate::rule::Rule;
use crate::solve::Site;
use crate::syntax::{Operator, Shape};
use crate::types::Type;

/// The premise that fails, and the judgment that it was to support.
pub(crate) type Invalid = (Premise, String);

/// Checks each instance that counts, given the derivation of each group.
pub(crate) fn validate(typing: &Typing, groups: &[Derivation]) -> Result<(), Invalid> {
    let system = typing.system();
    for instance in (0..system.size().0).filter(|&it| typing.solution.counts(it)) {
        let mut validator = Validator { typing, groups, instance, context: BTreeMap::new() };
        validator.group(&groups[system.group(instance)])?;
    }
    Ok(())
}

/// The resources of the free variables, each with its number if it is local.
type Free = BTreeSet<(Option<usize>, Resource)>;

struct Validator<'a> {
    typing: &'a Typing,
    groups: &'a [Derivation],
    instance: usize,
    context: BTreeMap<usize, (&'a Graded, Option<Resource>)>,
}

fn require(holds: bool, d: &Derivation, asks: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err((Premise::of(d.rule, asks), kit::print::brief(&d.conclusion))) }
}

fn type_of(d: &Derivation) -> &Graded {
    &d.conclusion.type_
}

fn is<'a>(a: &Graded, former: Former, parts: impl IntoIterator<Item = &'a Graded>) -> bool {
    matches!(a, Graded::Formed(k, own) if *k == former && own.iter().eq(parts))
}

impl<'a> Validator<'a> {
    fn label(&self, instance: usize, r: Resource) -> Vec<Need> {
        self.typing.solution.label(self.typing.system(), instance, r)
    }

    /// `r ⪯ needs`
    fn includes(&self, r: Resource, needs: impl IntoIterator<Item = Need>) -> bool {
        let label = self.label(self.instance, r);
        label.is_sorted_by(|a, b| a.module < b.module)
            && needs.into_iter().all(|it| label.contains(&it))
    }

    /// `r ⪯ s`
    fn covers(&self, r: Resource, s: Resource) -> bool {
        self.includes(r, self.label(self.instance, s))
    }

    /// The `□s A` that a definition's derivation gives it.
    fn defined(&self, definition: usize) -> Option<(Resource, &'a Graded)> {
        let program = &self.typing.analysis.program;
        let group = program.definitions[definition].group;
        let member = program.groups[group].binary_search(&definition).ok()?;
        type_of(self.groups[group].premises().get(member)?).as_box()
    }

    fn group(&mut self, d: &'a Derivation) -> Result<(), Invalid> {
        let program = &self.typing.analysis.program;
        let members = &program.groups[self.typing.system().group(self.instance)];
        require(
            is(type_of(d), Former::Tuple, d.premises().iter().map(type_of)),
            d,
            "the types assumed",
        )?;
        require(members.len() == d.premises().len(), d, "a premise for each definition")?;
        members.iter().zip(d.premises()).try_for_each(|(&member, premise)| {
            let definition = &program.definitions[member];
            self.term(premise, &definition.body)?;
            let (stated, a) = (definition.signature.as_ref(), type_of(premise).erased());
            require(
                stated.is_none_or(|it| it.type_.is_instance_of(&a)),
                d,
                "a signature that is an instance",
            )
        })
    }

    /// Checks that `d` derives a type for `t`.
    fn term(&mut self, d: &'a Derivation, t: &Term) -> Result<Free, Invalid> {
        let about_t = matches!(&d.conclusion.subject, Subject::Term(it) if std::rc::Rc::ptr_eq(&it.kind, &t.kind));
        require(about_t, d, "the term that the rule below needs")?;
        let (a, premises) = (type_of(d), d.premises());
        let mut free = Free::new();
        let (holds, asks) = match (d.rule, &*t.kind, premises) {
            (Rule::Int, Kind::Int(_), []) => (is(a, Former::Int, []), "A = Int"),
            (Rule::Bool, Kind::Bool(_), []) => (is(a, Former::Bool, []), "A = Bool"),
            (Rule::Operator, Kind::Operator(it), []) => (fits(*it, a), "the operator's type"),
            (Rule::Lin | Rule::Gr, Kind::Var(x), []) => {
                let r = d.conclusion.resource;
                free.extend(r.map(|r| (Some(x.number), r)));
                let assumed = self.context.get(&x.number) == Some(&(a, r));
                (assumed && r.is_some() == (d.rule == Rule::Gr), "the assumption in Γ")
            }
            (Rule::Gr | Rule::Bundle, Kind::Global(f), []) => {
                free.extend(d.conclusion.resource.map(|s| (None, s)));
                let holds = d.conclusion.resource.and_then(|s| self.global(*f, s, a));
                (holds == Some(true), "the type and the needs of the definition taken")
            }
            (Rule::Abs, Kind::Lambda(p, t), [pattern, body]) => {
                free = self.clause(pattern, p, body, t)?;
                (is(a, Former::Arrow, [type_of(pattern), type_of(body)]), "A = α → B")
            }
            (Rule::App, Kind::Apply(t1, t2), [d1, d2]) => {
                free = merged(self.term(d1, t1)?, self.term(d2, t2)?);
                (is(type_of(d1), Former::Arrow, [type_of(d2), a]), "t₁ : A′ → A")
            }
            (Rule::Pr, Kind::Promote(t), [inner]) => {
                free = self.term(inner, t)?;
                let boxed = a.as_box().filter(|(_, b)| *b == type_of(inner));
                let covers = |(alpha, _)| free.iter().all(|&(_, r)| self.covers(alpha, r));
                (boxed.is_some_and(covers), "A = □α B, with α ⪯ r for each free variable")
            }
            (Rule::Tuple, Kind::Tuple(items), _) if items.len() == premises.len() => {
                free = self.terms(premises, items)?;
                (is(a, Former::Tuple, premises.iter().map(type_of)), "the types of the parts")
            }
            (Rule::List, Kind::List(items), _) if items.len() == premises.len() => {
                free = self.terms(premises, items)?;
                let alike = premises.iter().all(|it| is(a, Former::List, [type_of(it)]));
                (alike && is(a, Former::List, a.parts()), "one type for all elements")
            }
            (Rule::Case, Kind::Case(t, arms), [subject, rest @ ..])
                if rest.len() == 2 * arms.len() =>
            {
                free = self.term(subject, t)?;
                for ((p, t), pair) in arms.iter().zip(rest.chunks(2)) {
                    free = merged(free, self.clause(&pair[0], p, &pair[1], t)?);
                }
                let mut types = rest.chunks(2).map(|pair| (type_of(&pair[0]), type_of(&pair[1])));
                (
                    types.all(|it| it == (type_of(subject), a)),
                    "one type for patterns, one for branches",
                )
            }
            (Rule::Let, Kind::Let(group, t), [rest @ .., body])
                if rest.len() == 2 * group.len() =>
            {
                let (patterns, terms) = rest.split_at(group.len());
                patterns.iter().zip(group).try_for_each(|(d, (p, _))| self.pattern(d, p, None))?;
                free =
                    merged(self.terms(terms, group.iter().map(|(_, t)| t))?, self.term(body, t)?);
                group.iter().for_each(|(p, _)| self.unbind(p, &mut free));
                let alike = patterns.iter().map(type_of).eq(terms.iter().map(type_of));
                (alike && a == type_of(body), "each term at the type of its pattern")
            }
            (Rule::Version, Kind::Version(pins, t), [inner]) => {
                free = self.term(inner, t)?;
                let pinned =
                    free.iter().all(|&(_, r)| self.includes(r, pins.iter().map(|it| it.need)));
                (pinned && a == type_of(inner), "r ⪯ L for each free variable")
            }
            (Rule::Unversion, Kind::Unversion(t), [inner]) => {
                self.term(inner, t)?;
                (type_of(inner).as_box().is_some_and(|(_, b)| b == a), "t : □α A")
            }
            _ => (false, "a term and premises of its form"),
        };
        require(holds, d, asks).map(|()| free)
    }

    fn terms<'t>(
        &mut self,
        ds: &'a [Derivation],
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> Result<Free, Invalid> {
        ds.iter()
            .zip(terms)
            .try_fold(Free::new(), |free, (d, t)| Ok(merged(free, self.term(d, t)?)))
    }

    fn clause(
        &mut self,
        dp: &'a Derivation,
        p: &Pattern,
        dt: &'a Derivation,
        t: &Term,
    ) -> Result<Free, Invalid> {
        self.pattern(dp, p, None)?;
        let mut free = self.term(dt, t)?;
        self.unbind(p, &mut free);
        Ok(free)
    }

    fn unbind(&mut self, p: &Pattern, free: &mut Free) {
        for (x, _) in p.variables() {
            if let Some((_, Some(r))) = self.context.remove(&x.number) {
                free.remove(&(Some(x.number), r));
            }
        }
    }

    /// Whether `f : [A]s` is what its group assumes, or follows from the definition that it takes.
    fn global(&self, f: Global, s: Resource, a: &Graded) -> Option<bool> {
        let (system, instance) = (self.typing.system(), self.instance);
        let Some(occurrence) = system.template(instance).constraints.occurrence(f) else {
            let Target::Own(definition) = f.target else { return None };
            return Some(self.defined(definition)? == (s, a));
        };
        let (taken, copy) = self.typing.solution.target(system, Site { instance, occurrence });
        let definition = &system.analysis.program.definitions[taken.definition];
        let (own, b) = self.defined(taken.definition)?;
        let general =
            definition.signature.as_ref().map_or_else(|| b.erased(), |it| it.type_.clone());
        let release = definition.release.filter(|_| matches!(f.target, Target::Imported(_)));
        let needs = self.label(copy, own).into_iter().chain(release);
        let typed = definition.name == f.name && a.erased().is_instance_of(&general);
        Some(typed && self.includes(s, needs) && self.linked(a, b, copy))
    }

    /// `r ⪯ rV`, wherever both types have a box.
    fn linked(&self, a: &Graded, b: &Graded, copy: usize) -> bool {
        let boxes = a.as_box().zip(b.as_box());
        boxes.is_none_or(|((r, _), (own, _))| self.includes(r, self.label(copy, own)))
            && a.parts().iter().zip(b.parts()).all(|(a, b)| self.linked(a, b, copy))
    }

    /// Checks that `d` derives `R ⊢ p : A`, and adds what it binds to the context.
    fn pattern(
        &mut self,
        d: &'a Derivation,
        p: &Pattern,
        within: Option<Resource>,
    ) -> Result<(), Invalid> {
        let (a, premises) = (type_of(d), d.premises());
        require(
            d.conclusion.resource == within && premises.len() == p.parts().len(),
            d,
            "its R and its parts",
        )?;
        let (types, mut inner) = (Vec::from_iter(premises.iter().map(type_of)), within);
        let holds = match &p.shape {
            Shape::Wildcard => true,
            Shape::Var(x) => self.context.insert(x.number, (a, within)).is_none(),
            Shape::Int(_) => is(a, Former::Int, []),
            Shape::Bool(_) => is(a, Former::Bool, []),
            Shape::Tuple(_) => is(a, Former::Tuple, types),
            Shape::List(_) => {
                is(a, Former::List, a.parts()) && types.iter().all(|&b| is(a, Former::List, [b]))
            }
            Shape::Cons(_) => is(a, Former::List, [types[0]]) && a == types[1],
            Shape::Promoted(_) => {
                inner = premises[0].conclusion.resource;
                a.as_box().zip(inner).is_some_and(|((alpha, beta), product)| {
                    beta == types[0]
                        && match within {
                            None => product == alpha,
                            Some(r) => self.covers(product, r) && self.covers(product, alpha),
                        }
                })
            }
        };
        require(holds, d, "a type and resource of the pattern's form")?;
        premises.iter().zip(p.parts()).try_for_each(|(d, p)| self.pattern(d, p, inner))
    }
}

fn merged(a: Free, b: Free) -> Free {
    let (mut large, small) = if a.len() < b.len() { (b, a) } else { (a, b) };
    large.extend(small);
    large
}

fn fits(operator: Operator, a: &Graded) -> bool {
    let element = Type::Var("a".into());
    let [left, right, result] = match operator {
        Operator::Cons => [element.clone(), Type::list(element.clone()), Type::list(element)],
        Operator::And | Operator::Or => [Type::Bool, Type::Bool, Type::Bool],
        _ if operator.levels().0 == Operator::COMPARISON => [Type::Int, Type::Int, Type::Bool],
        _ => [Type::Int, Type::Int, Type::Int],
    };
    a.erased().is_instance_of(&Type::arrow(left, Type::arrow(right, result)))
}
