//! Expressions and equations, aimed at a type.

use kit::{Name, Span};
use properties::Choices;
use rustc_hash::FxHashMap;

use super::{Purity, Style, data, monotype};
use crate::syntax::{Equation, Expr, Form, Operator, Pattern, Shape, Version};
use crate::types::Type;

/// The tail in an equation that recurses over a list.
const TAIL: Name = Name::short("xs");

/// A name in scope.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) name: Name,
    pub(super) type_: Type,
    pub(super) usage: Usage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Monomorphic,
    Polymorphic,
    /// Only applied to [`TAIL`], so that the recursion ends. The type is that of the result.
    OnTail,
    /// It hides outer names, but is not used.
    Hidden,
}

impl Entry {
    pub(super) fn global(name: Name, type_: &Type) -> Entry {
        Entry { name, type_: type_.clone(), usage: Usage::Polymorphic }
    }
}

/// What is fixed for a file.
pub(super) struct Setting {
    pub(super) style: Style,
    /// What `version` can ask for.
    pub(super) pins: Vec<(Name, Version)>,
    /// How many names are imported. They come first in scope.
    pub(super) imported: usize,
    /// The imported names that the oldest versions lack.
    pub(super) added: Vec<Name>,
    /// Those that the newest versions lack.
    pub(super) dropped: Vec<Name>,
}

/// The versions of its imports that a part of a file is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Era {
    Oldest,
    Newest,
    Both,
    /// It takes no care.
    Neither,
}

impl Setting {
    fn offers(&self, era: Era, name: Name) -> bool {
        let (added, dropped) = (self.added.contains(&name), self.dropped.contains(&name));
        match era {
            Era::Oldest => !added,
            Era::Newest => !dropped,
            Era::Both => !added && !dropped,
            Era::Neither => true,
        }
    }
}

pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) setting: &'a Setting,
    pub(super) era: Era,
    /// The oldest and the newest era, with the one last written for first.
    pub(super) eras: &'a mut [Era; 2],
    pub(super) scope: Vec<Entry>,
}

#[derive(Clone, Copy)]
enum Way {
    Build,
    Use,
    Let,
    Redex,
    If,
    Case,
    Version,
    Unversion,
}

impl Generator<'_> {
    /// Definitions of these names. Each may use those before it, and the last is the largest.
    pub(super) fn top_level(&mut self, own: &[(Name, Type)], size: usize) -> Option<Vec<Equation>> {
        let first = self.scope.len();
        let usage = self.while_defined();
        self.scope.extend(own.iter().map(|(name, it)| Entry { usage, ..Entry::global(*name, it) }));
        // It takes three nodes to combine two names.
        let (least, mut bindings) = (if self.setting.style.glue { 3 } else { 1 }, Vec::new());
        for (index, (name, type_)) in own.iter().enumerate() {
            let share = size / (own.len() + 1);
            let size = if index + 1 == own.len() {
                2 * share
            } else {
                self.choices.between(least..=share + share / 2)
            };
            // The first is likely to be a helper of the others.
            let helper = index == 0 && own.len() > 1 && self.choices.chance(3, 4);
            bindings.push(self.region(helper, |it| it.function(*name, type_, size))?);
            self.scope[first + index].usage = Usage::Polymorphic;
        }
        Some(self.in_any_order(bindings))
    }

    /// Now and then the names of a block may use one another freely, and so may diverge.
    fn while_defined(&mut self) -> Usage {
        if self.choices.chance(1, 20) { Usage::Monomorphic } else { Usage::Hidden }
    }

    fn in_any_order(&mut self, mut bindings: Vec<Vec<Equation>>) -> Vec<Equation> {
        let start = self.choices.below(bindings.len());
        bindings.rotate_left(start);
        bindings.concat()
    }

    /// The equations of one name.
    fn function(&mut self, name: Name, type_: &Type, size: usize) -> Option<Vec<Equation>> {
        let (mut parameters, mut result) = (Vec::new(), type_);
        while let Type::Arrow(sides) = result
            && !self.choices.chance(1, 6)
        {
            parameters.push(sides[0].clone());
            result = &sides[1];
        }
        let outer = self.scope.len();
        let equation = |it: &mut Self, first: Option<Pattern>, size| {
            let rest = &parameters[first.iter().len()..];
            let patterns =
                first.into_iter().chain(rest.iter().map(|type_| it.pattern(type_, outer, false)));
            let patterns = patterns.collect();
            it.right_side(Shape::Var(name).into(), patterns, result, size)
        };
        let (Type::Arrow(sides), Some(first)) =
            (type_, parameters.first().filter(|_| size > 1 && self.choices.flip()))
        else {
            return Some(vec![self.scoped(|it| equation(it, None, size))?]);
        };
        let special = self.scoped(|it| {
            let pattern = match first {
                Type::List(_) => Shape::List(vec![]).into(),
                _ => it.pattern(first, outer, true),
            };
            equation(it, Some(pattern), size / 2)
        })?;
        let general = self.scoped(|it| {
            let Type::List(element) = first else { return equation(it, None, size / 2) };
            let head = it.pattern(element, outer, false);
            it.scope.push(Entry { name: TAIL, type_: first.clone(), usage: Usage::Monomorphic });
            it.scope.push(Entry { name, type_: sides[1].clone(), usage: Usage::OnTail });
            equation(
                it,
                Some(Shape::Cons(Box::new([head, Shape::Var(TAIL).into()])).into()),
                size / 2,
            )
        })?;
        Some(vec![special, general])
    }

    fn right_side(
        &mut self,
        head: Pattern,
        parameters: Vec<Pattern>,
        type_: &Type,
        size: usize,
    ) -> Option<Equation> {
        let (wheres, body) = match size > 3 && self.choices.chance(1, 8) {
            true => self.block(type_, size)?,
            false => (Vec::new(), self.term(type_, size)?),
        };
        Some(Equation { head, parameters, body, wheres })
    }

    /// Some bindings, and a term in their scope.
    fn block(&mut self, goal: &Type, size: usize) -> Option<(Vec<Equation>, Expr)> {
        self.scoped(|it| {
            let (outer, count) = (it.scope.len(), 1 + usize::from(it.choices.chance(1, 4)));
            let heads = Vec::from_iter((0..count).map(|_| {
                let type_ = it.setting.style.local(it.choices);
                (it.pattern(&type_, outer, false), type_, it.scope.len())
            }));
            let usage = it.while_defined();
            it.scope[outer..].iter_mut().for_each(|entry| entry.usage = usage);
            let mut bindings = Vec::new();
            for (head, type_, end) in heads {
                let size = size / (3 * count);
                bindings.push(it.part(|it| match head.shape {
                    Shape::Var(name) => it.function(name, &type_, size),
                    _ => Some(vec![it.right_side(head, Vec::new(), &type_, size)?]),
                })?);
                it.scope[outer..end].iter_mut().for_each(|entry| entry.usage = Usage::Monomorphic);
            }
            Some((it.in_any_order(bindings), it.term(goal, size - size / 3)?))
        })
    }

    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let built = build(self);
        self.scope.truncate(outer);
        built
    }

    fn part<T>(&mut self, build: impl FnOnce(&mut Generator) -> T) -> T {
        let Generator { choices, setting, era, eras, scope } = self;
        choices.part(|choices| {
            let mut inner =
                Generator { choices, setting, era: *era, eras, scope: std::mem::take(scope) };
            let built = build(&mut inner);
            *scope = inner.scope;
            built
        })
    }

    /// A part whose versions need not agree with those around it. Unless it is to be `portable`,
    /// it is most often written for the other era than the last such part.
    fn region<T>(&mut self, portable: bool, build: impl FnOnce(&mut Generator) -> T) -> T {
        let [last, other] = *self.eras;
        let eras = [(6, other), (2, last), (1, Era::Neither)];
        let era = if portable { None } else { self.choices.weighted(&eras) }.unwrap_or(Era::Both);
        if era == other {
            self.eras.reverse();
        }
        self.part(|it| {
            it.era = era;
            build(it)
        })
    }

    fn term(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        self.part(|it| {
            let slipped = it.choices.slip().then(|| monotype(it.choices, 1));
            it.aimed(slipped.as_ref().unwrap_or(goal), size.saturating_sub(1))
        })
    }

    /// A term with about `size` nodes below its root.
    fn aimed(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        let Style { purity, glue } = self.setting.style;
        let uses = self.uses(goal, size);
        let (large, impure) = (u32::from(size > 2), u32::from(size > 0 && purity == Purity::Mixed));
        let (build, leaf) = if glue { (20, 200) } else { (6, 20) };
        let use_ = if size <= usize::from(glue) { leaf } else { 8 };
        let way = self.choices.weighted(&[
            (if let Type::Var(_) = goal { 0 } else { build }, Way::Build),
            (if uses.is_empty() { 0 } else { use_ }, Way::Use),
            (4 * large, Way::Let),
            (large, Way::Redex),
            (large, Way::If),
            (2 * large, Way::Case),
            (impure * u32::from(!self.setting.pins.is_empty()), Way::Version),
            (if glue { 8 * large * impure } else { 3 * impure }, Way::Unversion),
        ])?;
        let form = match way {
            Way::Build => self.build(goal, size)?,
            Way::Use => {
                let (entry, arguments) = self.one_of(&uses)?;
                return self.call(self.scope[entry].clone(), arguments, goal, size);
            }
            Way::Let => self.block(goal, size).map(|(block, body)| Form::Let(block, body))?,
            Way::Redex => {
                let argument = monotype(self.choices, 1);
                let function =
                    self.term(&Type::arrow(argument.clone(), goal.clone()), size - size / 3)?;
                Form::Apply(function, self.term(&argument, size / 3)?)
            }
            Way::If => Form::If(
                self.term(&Type::Bool, size / 3)?,
                self.term(goal, size / 3)?,
                self.term(goal, size / 3)?,
            ),
            Way::Case => self.case(goal, size)?,
            Way::Version => {
                let &(module, version) = self.choices.pick(&self.setting.pins)?;
                Form::Version(vec![(module, version, Span::NONE)], self.term(goal, size)?)
            }
            Way::Unversion => Form::Unversion(self.region(false, |it| it.term(goal, size))?),
        };
        Some(form.into())
    }

    /// Each entry that gives the goal, with the arguments that it takes to.
    fn uses(&self, goal: &Type, size: usize) -> Vec<(usize, usize)> {
        let mut uses = Vec::new();
        for (index, entry) in self.scope.iter().enumerate() {
            let hides = |later: &Entry| {
                later.name == entry.name || entry.usage == Usage::OnTail && later.name == TAIL
            };
            let missing =
                entry.usage == Usage::Polymorphic && !self.setting.offers(self.era, entry.name);
            if missing || entry.usage == Usage::Hidden || self.scope[index + 1..].iter().any(hides)
            {
                continue;
            }
            let results = std::iter::successors(Some(&entry.type_), |it| match it {
                Type::Arrow(sides) => Some(&sides[1]),
                _ => None,
            });
            for (arguments, result) in results.enumerate().take(size + 1) {
                let fits = result == goal
                    || entry.usage == Usage::Polymorphic && goal.is_instance_of(result);
                // A name alone would waste a large size.
                if fits && (arguments > 0 || size < 2 || matches!(goal, Type::Var(_))) {
                    uses.push((index, arguments));
                }
            }
        }
        uses
    }

    /// Favours the names that tie a term to its era, and those of this file and of the blocks
    /// around it, so that bindings are used more than once.
    fn one_of(&mut self, uses: &[(usize, usize)]) -> Option<(usize, usize)> {
        let weighted = uses.iter().map(|&(index, arguments)| {
            let is_favoured = index >= self.setting.imported
                || !self.setting.offers(Era::Both, self.scope[index].name);
            (if is_favoured { 4 } else { 1 }, (index, arguments))
        });
        self.choices.weighted(&Vec::from_iter(weighted))
    }

    fn call(&mut self, entry: Entry, arguments: usize, goal: &Type, size: usize) -> Option<Expr> {
        let (mut call, mut type_) = (Expr::from(Form::Var(entry.name)), entry.type_);
        if entry.usage == Usage::OnTail {
            call = Form::Apply(call, Form::Var(TAIL).into()).into();
        } else if entry.usage == Usage::Polymorphic && arguments > 0 {
            let mut substitution = FxHashMap::default();
            goal.matches((0..arguments).fold(&type_, |it, _| &it.parts()[1]), &mut substitution);
            let a = substitution.into_values().next().unwrap_or_else(|| data(self.choices, 1));
            type_ = type_.substituted(&|_| a.clone());
        }
        for _ in 0..arguments {
            call = Form::Apply(call, self.term(&type_.parts()[0], size / arguments - 1)?).into();
            type_ = type_.parts()[1].clone();
        }
        Some(call)
    }

    /// A term whose outermost form belongs to the goal's type.
    fn build(&mut self, goal: &Type, size: usize) -> Option<Form> {
        use Operator::*;
        Some(match goal {
            Type::Int if size == 0 => Form::Int([1, 2, 0, 3, 5, 7, -1, -4][self.choices.below(8)]),
            Type::Int if size == 1 => Form::Negate(self.term(goal, 1)?),
            Type::Int => {
                self.binary(&[Plus, Plus, Plus, Minus, Times, Divide], goal, goal, size)?
            }
            Type::Bool if size < 2 => Form::Bool(self.choices.flip()),
            Type::Bool if self.choices.flip() => self.binary(&[And, Or], goal, goal, size)?,
            Type::Bool => self.binary(
                &[Equal, Unequal, Less, AtMost, Greater, AtLeast],
                &Type::Int,
                &Type::Int,
                size,
            )?,
            Type::List(element) if size > 1 && self.choices.flip() => {
                self.binary(&[Cons], element, goal, size)?
            }
            Type::List(element) => {
                let length = self.choices.between(0..=(size + 1).min(3));
                Form::List(
                    (0..length)
                        .map(|_| self.term(element, size / length))
                        .collect::<Option<_>>()?,
                )
            }
            Type::Tuple(parts) => Form::Tuple(
                parts.iter().map(|it| self.term(it, size / parts.len())).collect::<Option<_>>()?,
            ),
            Type::Arrow(sides) => self.scoped(|it| {
                let parameter = it.pattern(&sides[0], it.scope.len(), false);
                Some(Form::Lambda(vec![parameter], it.term(&sides[1], size)?))
            })?,
            Type::Var(_) => return None,
        })
    }

    fn binary(
        &mut self,
        operators: &[Operator],
        left: &Type,
        right: &Type,
        size: usize,
    ) -> Option<Form> {
        let (operator, sizes) = (*self.choices.pick(operators)?, self.choices.split(size));
        let (left, right) = (self.term(left, sizes.0)?, self.term(right, sizes.1)?);
        Some(match self.choices.chance(1, 12) {
            true => Form::Apply(Form::Apply(Form::Operator(operator).into(), left).into(), right),
            false => Form::Binary(operator, left, right),
        })
    }

    /// The last arm seldom fails, so that most programs have a value.
    fn case(&mut self, goal: &Type, size: usize) -> Option<Form> {
        let (type_, count) = (data(self.choices, 2), self.choices.between(1..=3));
        let (size, mut arms) = (size / (count + 1), Vec::new());
        let subject = self.term(&type_, size)?;
        for number in 1..=count {
            arms.push(self.scoped(|it| {
                let refutable = number < count || it.choices.chance(1, 12);
                Some((it.pattern(&type_, it.scope.len(), refutable), it.term(goal, size)?))
            })?);
        }
        Some(Form::Case(subject, arms))
    }
}
