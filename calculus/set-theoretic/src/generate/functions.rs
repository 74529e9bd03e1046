//! Functions: plain, overloaded, polymorphic, decorated and recursive.

use kit::Name;
use set_types::{Subst, Type, Var};

use super::types::{any_type, test_of, widened};
use super::{Built, Generator, is_any, within};
use crate::syntax::{Head, Kind, Operator, Side, Substs, Term, Vars};

type Arrows = Vec<(Type, Type)>;

#[derive(Clone, Copy)]
enum Style {
    Plain,
    Polymorphic,
    Overloaded,
    Uniform,
    Aliased,
    Recursive,
}

impl Generator<'_> {
    /// A function whose results are within `goal`.
    pub(super) fn function(&mut self, goal: &Type, size: usize) -> Built {
        use Style::*;
        let large = u32::from(size >= 5);
        let styles = [
            (4, Plain),
            (6, Polymorphic),
            (4 * large, Overloaded),
            (4, Uniform),
            (2, Aliased),
            (large, Recursive),
        ];
        match self.choices.weighted(&styles)? {
            Plain => {
                let domain = self.some_type(2);
                self.plain(domain, goal, size)
            }
            Polymorphic => self.polymorphic_function(goal, size),
            Overloaded => self.overloaded(&Type::any(), goal, size),
            Uniform => {
                let count = self.choices.between(1..=3);
                let domains = self.domains(count);
                self.uniform(domains, goal, size)
            }
            Aliased => {
                let domain = self.some_type(1);
                self.aliased(domain, goal, size)
            }
            Recursive => self.recursive(goal, size),
        }
    }

    /// A function that accepts an `argument`, with results within `goal`.
    pub(super) fn function_for(&mut self, argument: &Type, goal: &Type, size: usize) -> Built {
        let domain = widened(self.choices, argument);
        match self.choices.below(6) {
            0 | 1 => self.plain(domain, goal, size),
            2 => self.aliased(domain, goal, size),
            3 => self.overloaded(&domain, goal, size),
            _ => {
                let cut = if self.choices.chance(1, 6) {
                    self.open_type()
                } else {
                    test_of(self.choices, argument)
                };
                let whole = if self.choices.flip() { domain } else { Type::any() };
                self.uniform(vec![whole.and(&cut), whole.minus(&cut)], goal, size)
            }
        }
    }

    /// A function in each of the `arrows`.
    pub(super) fn function_within(&mut self, arrows: &[(Type, Type)], size: usize) -> Built {
        if arrows.is_empty() {
            return self.function(&Type::any(), size);
        }
        let wanted = Type::intersection(arrows.iter().map(|(a, b)| Type::arrow(a, b)));
        let domain = Type::union(arrows.iter().map(|(a, _)| a.clone()));
        let goal = Type::intersection(arrows.iter().map(|(_, b)| b.clone()));
        let built = match goal.is_empty() {
            Ok(false) => self.function_for(&domain, &goal, size),
            _ => None,
        };
        built.filter(|(_, ty)| within(ty, &wanted)).or_else(|| {
            // The identity, or else a function that never returns.
            let (f, x) = (Name::short("f"), Name::short("x"));
            let loops = !arrows.iter().all(|(a, b)| within(a, b));
            let body = if loops { Term::app(Term::name(f), Term::name(x)) } else { Term::name(x) };
            self.finish(loops.then_some(f), arrows.to_vec(), Substs::identity(), x, body)
        })
    }

    pub(super) fn plain(&mut self, domain: Type, goal: &Type, size: usize) -> Built {
        let x = self.fresh("x");
        let (body, codomain) = self.body(x, &domain, &[], goal, size.saturating_sub(1))?;
        self.finish(None, vec![(domain, codomain)], Substs::identity(), x, body)
    }

    /// A function whose domain has a variable that can be instantiated.
    pub(super) fn polymorphic_function(&mut self, goal: &Type, size: usize) -> Built {
        let (a, b) = (Type::var(&self.polymorphic()?), Type::var(&self.polymorphic()?));
        let domain = match self.choices.below(12) {
            0..6 => a,
            6 => Type::pair(&a, &b),
            7 | 8 => Type::arrow(&a, &b),
            9 => Type::list(&a),
            10 => a & any_type(self.choices, 1, &[]),
            _ => any_type(self.choices, 2, &[a, b]),
        };
        self.plain(domain, goal, size)
    }

    /// An arrow on each side of a type-case, whose other branch is then not checked.
    fn overloaded(&mut self, whole: &Type, goal: &Type, size: usize) -> Built {
        let (x, cut) = (self.fresh("x"), test_of(self.choices, whole));
        let mut domains = [whole.and(&cut), whole.minus(&cut)];
        if is_any(whole) && self.choices.flip() {
            let part = match self.choices.flip() {
                true => Type::var(&self.polymorphic()?),
                false => self.some_type(1),
            };
            domains[1] = domains[1].and(&part);
        }
        let (sizes, vars) = (self.choices.split(size.saturating_sub(3)), domains[1].vars());
        let mark = self.env.instantiated.len();
        let (yes, t1) = self.body(x, &domains[0], vars, goal, sizes.0)?;
        let (no, t2) =
            self.body(x, &domains[1], &Vars::of_types([&domains[0], &t1]), goal, sizes.1)?;
        let t2 = if self.clashes(&t2, mark) { goal.clone() } else { t2 };
        let narrows = self.choices.flip().then_some(x);
        let body = Kind::Case(narrows, Term::name(x), cut, [yes, no]).into();
        self.finish(None, domains.into_iter().zip([t1, t2]).collect(), Substs::identity(), x, body)
    }

    /// One body for several domains: it is built for a variable, which a decoration replaces, or
    /// which the interface is written out for.
    fn uniform(&mut self, domains: Vec<Type>, goal: &Type, size: usize) -> Built {
        let outer = Vars::of_types(&domains);
        let Some(var) = self.polymorphic().filter(|var| !goal.vars().contains(var)) else {
            return self.plain(Type::union(domains), goal, size);
        };
        let bound =
            if self.choices.chance(1, 3) { Type::union(domains.clone()) } else { Type::any() };
        let parameter = Type::var(&var).and(&if outer.has(&var) { Type::any() } else { bound });
        let x = self.fresh("x");
        let mark = self.env.instantiated.len();
        let (body, result) = self.body(x, &parameter, &outer, goal, size.saturating_sub(1))?;
        let images = domains.iter().map(|domain| Subst::from_iter([(var, domain.clone())]));
        let substs = Substs::new(images.collect());
        // A written use of a definition does not show its type variables, and they may include this.
        let may_hide = self.env.instantiated.len() > mark
            || self.env.entries.iter().any(|(_, ty)| ty.vars().contains(&var));
        if may_hide || body.type_vars().has(&var) || self.choices.flip() {
            return self.finish(None, vec![(parameter, result)], substs, x, body);
        }
        let arrows = substs.iter().map(|s| (parameter.substitute(s), result.substitute(s)));
        self.finish(None, arrows.collect(), Substs::identity(), x, body)
    }

    /// A function that is well typed under its decoration only: inside it, a variable is written
    /// for the type that will replace it.
    fn aliased(&mut self, domain: Type, goal: &Type, size: usize) -> Built {
        let var = self.polymorphic().filter(|var| !Vars::of_types([&domain, goal]).has(var))?;
        let hidden = if self.choices.flip() { domain.clone() } else { Type::int() };
        let decoration = Substs::single(Subst::from_iter([(var, hidden.clone())]));
        self.scoped(|g| {
            g.env.aliases.push((var, hidden));
            let x = g.fresh("x");
            let (body, codomain) = g.body(x, &domain, &[var], goal, size.saturating_sub(1))?;
            let (function, ty) =
                g.finish(None, vec![(domain, codomain)], Substs::identity(), x, body)?;
            let Kind::Fun(head, body) = function.kind() else { return None };
            // What an outer decoration relabels need not be typable as it stands.
            let is_outer =
                |(other, _): &(Var, Type)| *other != var && function.type_vars().has(other);
            let excused = g.env.aliases.iter().any(is_outer) && g.choices.flip();
            let function = match excused || g.choices.slip() {
                true => function.clone().inst(decoration.clone()),
                false => Term::fun(head.decorated(decoration.clone()), body.clone()),
            };
            Some((function, decoration.apply(&ty)))
        })
    }

    /// Recursion down a list or towards zero, so that it ends unless the body uses `f` again.
    fn recursive(&mut self, goal: &Type, size: usize) -> Built {
        let (f, x) = (self.fresh("f"), self.fresh("x"));
        let (domain, stop, smaller) = if self.choices.chance(1, 3) {
            let less = Kind::Arith(Operator::Sub, Term::name(x), Term::int(1));
            (Type::int(), !Type::interval(Some(1), Some(3)), less)
        } else {
            let element = match self.choices.flip() {
                true => Type::var(&self.polymorphic()?),
                false => self.some_type(1),
            };
            (Type::list(&element), Type::nil(), Kind::Proj(Side::Snd, Term::name(x)))
        };
        let sizes = self.choices.split(size.saturating_sub(6));
        let (base, least) = self.body(x, &domain.and(&stop), domain.vars(), goal, sizes.0 / 2)?;
        let result = match self.choices.below(3) {
            0 if is_any(goal) => least | domain.clone(),
            1 => goal.clone(),
            _ => least,
        };
        let call = (Term::app(Term::name(f), smaller.into()), result.clone());
        let (step, _) = self.scoped(|g| {
            g.env.entries.retain(|(name, _)| *name != f);
            g.env.fixed.extend(result.vars());
            if g.choices.chance(1, 3) {
                g.bind(f, Type::arrow(&domain, &result));
            }
            g.bind(x, domain.minus(&stop));
            g.let_in(call, &result, sizes.1)
        })?;
        let body = Kind::Case(Some(x), Term::name(x), stop, [base, step]).into();
        let hides = self.env.entries.iter().any(|(name, _)| *name == f);
        self.finish(Some(f), vec![(domain, result)], Substs::identity(), x, body).filter(|_| !hides)
    }

    /// A body under `x : domain`, and a codomain for it.
    fn body(&mut self, x: Name, domain: &Type, fixed: &[Var], goal: &Type, size: usize) -> Built {
        let mark = self.env.instantiated.len();
        let (body, least) = self.scoped(|g| {
            g.env.fixed.extend(fixed.iter().chain(goal.vars()));
            g.bind(x, domain.clone());
            g.term_using(x, domain, goal, size)
        })?;
        let codomain = match self.choices.below(4) {
            _ if least.size() > 30 || self.clashes(&least, mark) => goal.clone(),
            3 => Some(widened(self.choices, &least)).filter(|ty| within(ty, goal)).unwrap_or(least),
            _ => least,
        };
        Some((body, codomain))
    }

    fn finish(
        &mut self,
        f: Option<Name>,
        mut arrows: Arrows,
        mut set: Substs,
        x: Name,
        body: Term,
    ) -> Built {
        if self.choices.slip() {
            arrows.push((self.some_type(1), self.some_type(1)));
        }
        if !set.is_identity() && self.choices.slip() {
            let extra = set.domain().map(|var| (*var, any_type(self.choices, 1, &[]))).collect();
            set = Substs::new(set.iter().cloned().chain([extra]).collect());
        }
        let head = Head::new(f, arrows, set, x);
        let written = head.interface.iter().map(|(a, b)| (self.written(a), self.written(b)));
        let function = Term::fun(head.with_interface(written.collect::<Arrows>()), body);
        Some((function, head.ty().clone()))
    }

    /// `count` types, of which the second is often the complement of the first.
    pub(super) fn domains(&mut self, count: usize) -> Vec<Type> {
        let mut domains: Vec<Type> = (0..count).map(|_| self.some_type(1)).collect();
        if count > 1 && self.choices.chance(1, 3) {
            domains[1] = domains[0].negate();
        }
        domains
    }
}
