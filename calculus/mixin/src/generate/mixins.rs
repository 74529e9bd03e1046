//! Structures, chains of operators, and sums that link in both directions.

use kit::{Name, Span};
use properties::Choices;
use smallvec::SmallVec;

use super::groups::{Plan, Shape, Slots, slot};
use super::scope::{self, Generator, Slip};
use super::types::{self, Annotation};
use super::{RULES, Typed};
use crate::{
    Binder, Definition, Degree, Form, Import, MixinType, Names, Node, Operator, Structure, Term,
    Type,
};

type Named = SmallVec<[(Name, Type); 4]>;

/// What a structure must import and export. It may export more.
#[derive(Default)]
pub(super) struct Interface<'t> {
    pub(super) imports: Named,
    pub(super) exports: Named,
    /// The mixin that it will be added to.
    pub(super) other: Option<&'t MixinType>,
}

#[derive(Clone, Copy)]
enum Link {
    Freeze,
    Delete,
    Project,
    Hide,
    Show,
    Rename,
    Split,
    Partner,
    Stranger,
}

impl Generator {
    /// A term of some mixin type.
    pub(super) fn mixin(&mut self, c: &mut Choices, size: usize) -> Option<Typed> {
        c.part(|c| {
            if size >= 8 && c.chance(1, 8) {
                return self.let_rec(c, size - 1, Generator::mixin);
            }
            let known = c.flip().then(|| self.pick(c, |type_, _| type_.as_mixin().is_some()));
            let first = match known.flatten() {
                Some((term, type_)) => Typed { term, type_ },
                None => {
                    let size = c.between(size / 3..=size);
                    self.any_structure(c, size)?
                }
            };
            let rest = size.saturating_sub(first.term.size());
            Some(self.chain(c, first, rest))
        })
    }

    pub(super) fn any_structure(&mut self, c: &mut Choices, size: usize) -> Option<Typed> {
        let mut imports = Named::new();
        for _ in 0..c.below(3) {
            let name = scope::name(c, |x| imports.iter().any(|import| import.0 == x));
            let lazy = c.flip();
            imports.push((
                name,
                if lazy { types::lazy(c) } else { types::any(c, Annotation::Inhabited) },
            ));
        }
        self.structure(c, Interface { imports, ..Interface::default() }, size)
    }

    pub(super) fn structure(
        &mut self,
        c: &mut Choices,
        interface: Interface,
        size: usize,
    ) -> Option<Typed> {
        let Interface { imports, exports, other } = interface;
        let size = size.saturating_sub(1);
        let extra =
            c.between(usize::from(exports.is_empty() && size > 0)..=(size.div_ceil(2)).min(4));
        let mut planned: SmallVec<[(Option<Name>, Plan); 4]> = SmallVec::new();
        planned.extend(exports.into_iter().map(|(name, type_)| (Some(name), Plan::of(type_, c))));
        for _ in 0..extra {
            let taken = |x| {
                let own =
                    planned.iter().any(|p| p.0 == Some(x)) || imports.iter().any(|i| i.0 == x);
                own || other.is_some_and(|other| other.has(x))
            };
            planned.push((c.chance(3, 4).then(|| scope::name(c, taken)), Plan::any(c)));
        }
        c.shuffle(&mut planned);
        let count = planned.len();
        for (label, plan) in &mut planned {
            for (index, (import, type_)) in imports.iter().enumerate() {
                // A function that nothing supplies yet may be linked to one that calls back.
                let open = other.is_none() && matches!(type_, Type::Arrow(_));
                let ends = other.zip(*label);
                let path = ends.and_then(|(m, x)| m.graph.path(Node::Name(x), Node::Name(*import)));
                match path.map(|path| path.iter().all(|edge| edge.degree == Degree::Weak)) {
                    Some(true) if plan.shape == Shape::Weak => {
                        plan.recursive |= slot(count + index)
                    }
                    Some(_) => plan.barred |= slot(count + index),
                    None if open && plan.shape == Shape::Weak => {
                        plan.recursive |= slot(count + index)
                    }
                    None => {}
                }
            }
        }
        let (labels, plans): (SmallVec<[_; 4]>, SmallVec<[_; 4]>) = planned.into_iter().unzip();
        let structure = self.scoped(|g| {
            let imported = imports.iter().map(|import| Some(import.1.clone()));
            let start =
                g.bind_group(c, plans.iter().map(|p: &Plan| p.type_.clone()).chain(imported));
            let built = g.group(c, start, &plans, false, size)?;
            let group = &g.scope[start..];
            let definitions = labels.into_iter().zip(built).map(|(label, (equation, before))| {
                let earlier = (0..group.len()).filter(|&index| before & slot(index) != 0);
                let after = (before == Slots::MAX || c.chance(1, 6))
                    .then(|| c.pick_from(earlier))
                    .flatten();
                Definition::new(label, after.map(|index| group[index].variable), equation)
            });
            let mut definitions = Vec::from_iter(definitions);
            c.shuffle(&mut definitions);
            let imports = imports.iter().zip(&group[count..]).map(|((name, type_), known)| {
                Import::new(*name, Binder::new(known.variable, type_.clone()))
            });
            Some(Structure::new(imports.collect(), definitions))
        })?;
        let type_ = match RULES.t_struct(&structure, RULES.structure_graph(&structure)) {
            Ok(type_) => type_,
            // A slip. The type that it would have had lets the rest of the term be built.
            Err(_) => RULES.t_struct(&structure, Default::default()).ok()?,
        };
        Some(Typed::new(Form::Structure(structure), type_))
    }

    /// Puts operators and sums on a mixin, up to about `size` more nodes.
    pub(super) fn chain(&mut self, c: &mut Choices, mut mixin: Typed, size: usize) -> Typed {
        let end = mixin.term.size() + size;
        for _ in 0..size {
            let Some(room) = end.checked_sub(mixin.term.size() + 1) else { break };
            mixin = c.part(|c| self.link(c, mixin, room));
        }
        mixin
    }

    fn link(&mut self, c: &mut Choices, mixin: Typed, room: usize) -> Typed {
        let Some(type_) = mixin.type_.as_mixin() else { return mixin };
        let (exports, sums) = (u32::from(!type_.exports.is_empty()), room.min(6) as u32);
        let eager = |slip, weight| if self.slip == Some(slip) { weight } else { 0 };
        let link = c.weighted(&[
            (2 * exports, Link::Freeze),
            (2 * exports, Link::Delete),
            (exports, Link::Project),
            (2 * exports, Link::Hide),
            (2 * exports, Link::Show),
            (1 + eager(Slip::Operator, 3), Link::Rename),
            (2 * exports, Link::Split),
            (3 * sums / 2, Link::Partner),
            (sums / 2 + eager(Slip::Stranger, 20 * exports), Link::Stranger),
        ]);
        let size = c.between(2..=room.min(14));
        match link.unwrap_or(Link::Rename) {
            Link::Partner => self.with_partner(c, mixin, false, size),
            Link::Stranger => self.with_stranger(c, mixin, size),
            link => {
                let careless =
                    !matches!(link, Link::Delete | Link::Project) && self.slips(c, Slip::Operator);
                let operator = operator(c, link, type_, &mixin.term, careless);
                apply(mixin, operator)
            }
        }
    }

    /// Fills the imports of a mixin and closes it, if it can.
    pub(super) fn closed(&mut self, c: &mut Choices, mut mixin: Typed, size: usize) -> Typed {
        let complete = |mixin: &Typed| mixin.type_.as_mixin().is_some_and(|m| m.imports.is_empty());
        let careless = !complete(&mixin) && self.slips(c, Slip::Imports);
        if !complete(&mixin) && !careless {
            mixin = self.with_partner(c, mixin, true, size);
        }
        match mixin.type_.as_mixin().filter(|_| complete(&mixin) || careless) {
            Some(m) => {
                Typed::new(mixin.term.under(Operator::Close), Type::Record(m.exports.clone()))
            }
            None => mixin,
        }
    }

    /// Adds a structure that fills some imports, or `all`, and itself imports from the mixin.
    fn with_partner(&mut self, c: &mut Choices, mixin: Typed, all: bool, size: usize) -> Typed {
        let Some(other) = mixin.type_.as_mixin() else { return mixin };
        let mut exports: Named = other.imports.iter().filter(|_| all || c.chance(2, 3)).collect();
        let unfilled = other.imports.only(|x| exports.iter().all(|export| export.0 != x));
        let imports: Named =
            other.exports.iter().chain(unfilled).filter(|_| c.chance(2, 3)).collect();
        let careless = !exports.is_empty() && self.slips(c, Slip::Partner);
        if let Some(export) = exports.first_mut().filter(|_| careless && c.flip()) {
            export.1 = types::any(c, Annotation::Inhabited);
        }
        // A cycle through several definitions is seen only afterwards. Without imports there is none.
        let sum = [imports, Named::new()].into_iter().find_map(|imports| {
            let (exports, other) = (exports.clone(), Some(other).filter(|_| !careless));
            let partner = self.structure(c, Interface { imports, exports, other }, size)?;
            sum(c, &mixin, &partner, careless)
        });
        sum.unwrap_or(mixin)
    }

    /// Adds a mixin that was built without regard to this one, overriding what both export.
    fn with_stranger(&mut self, c: &mut Choices, mut mixin: Typed, size: usize) -> Typed {
        let Some(stranger) = self.mixin(c, size) else { return mixin };
        let Some((own, other)) = mixin.type_.as_mixin().zip(stranger.type_.as_mixin()) else {
            return mixin;
        };
        let theirs = |x| other.exports.get(x).or(other.imports.get(x));
        let differs = |x| theirs(x).is_some_and(|type_| Some(type_) != own.exports.get(x));
        let hidden: Names = own.exports.names().filter(|&x| differs(x)).collect();
        let deleted: Names =
            own.exports.names().filter(|&x| other.exports.has(x) && !differs(x)).collect();
        let careless = self.slips(c, Slip::Stranger);
        if hidden.iter().next().is_some() && !careless {
            mixin = apply(mixin, Operator::Hide(hidden));
        }
        if deleted.iter().next().is_some() && !careless {
            mixin = apply(mixin, Operator::Delete(deleted));
        }
        sum(c, &mixin, &stranger, careless).unwrap_or(mixin)
    }
}

/// The sum in either order, if it is well typed or the generator is `careless`.
fn sum(c: &mut Choices, a: &Typed, b: &Typed, careless: bool) -> Option<Typed> {
    let operands = [(a.type_.as_mixin()?, Span::NONE), (b.type_.as_mixin()?, Span::NONE)];
    let type_ = RULES.t_sum(&operands).ok().or_else(|| {
        let (a, b) = (operands[0].0, operands[1].0);
        let exports = a.exports.iter().chain(b.exports.only(|x| !a.exports.has(x)));
        let imports = a.imports.only(|x| !b.exports.has(x)).chain(b.imports.only(|x| !a.has(x)));
        careless.then(|| Type::mixin(imports.collect(), exports.collect(), a.graph.clone()))
    })?;
    let (left, right) = if c.chance(1, 3) { (b, a) } else { (a, b) };
    Some(Typed::new(Form::Sum(left.term.clone(), right.term.clone()), type_))
}

/// `op[e]`. If that is ill typed, it passes for a term of the old type.
fn apply(mixin: Typed, operator: Operator) -> Typed {
    let type_ = RULES.t_operator(&operator, &mixin.type_).unwrap_or(mixin.type_);
    Typed::new(mixin.term.under(operator), type_)
}

fn operator(
    c: &mut Choices,
    link: Link,
    mixin: &MixinType,
    operand: &Term,
    careless: bool,
) -> Operator {
    let all = || mixin.exports.names().chain(mixin.imports.names());
    let export = |c: &mut Choices| {
        // Operators interact through a name that they share, and show in what depends on it.
        let last = match operand.form() {
            Form::Operator(Operator::Freeze(x) | Operator::Split(_, x), _) => Some(*x),
            _ => None,
        };
        let allowed = || all().filter(|&x| careless || mixin.exports.has(x));
        let used = allowed().filter(|&x| mixin.graph.leaving(Node::Name(x)).next().is_some());
        let likely = c.chance(3, 4).then(|| last.or_else(|| c.pick_from(used))).flatten();
        likely.or_else(|| c.pick_from(allowed())).unwrap_or(scope::NAMES[0])
    };
    let exports = |c: &mut Choices, strays: bool| {
        let stray = (careless || strays && c.chance(1, 5)).then(|| scope::name(c, |_| false));
        mixin.exports.names().filter(|_| c.flip()).chain(stray).collect()
    };
    let unused = |x| careless || !mixin.has(x);
    let used = c.pick_from(all().filter(|_| careless));
    match link {
        Link::Freeze => Operator::Freeze(export(c)),
        Link::Delete if c.flip() => Operator::Delete([export(c)].into_iter().collect()),
        Link::Delete => Operator::Delete(exports(c, true)),
        Link::Project => Operator::Project(exports(c, true)),
        Link::Hide => Operator::Hide(exports(c, false)),
        Link::Show => Operator::Show(exports(c, false)),
        Link::Split => {
            Operator::Split(export(c), used.unwrap_or_else(|| scope::name(c, |x| !unused(x))))
        }
        Link::Rename | Link::Partner | Link::Stranger => {
            let stray = c.chance(1, 5).then(|| scope::name(c, |x| mixin.has(x)));
            let old: SmallVec<[Name; 4]> =
                all().filter(|&x| Some(x) != used && c.chance(2, 3)).chain(stray).collect();
            let mut pairs: SmallVec<[(Name, Name); 4]> = SmallVec::new();
            for &x in &old {
                let taken =
                    |y| pairs.iter().any(|pair| pair.1 == y) || !unused(y) && !old.contains(&y);
                pairs.push((
                    x,
                    used.filter(|&y| !taken(y)).unwrap_or_else(|| scope::name(c, taken)),
                ));
            }
            Operator::Rename(pairs.into_iter().collect())
        }
    }
}
