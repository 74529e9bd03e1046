//! Well-typed terms, built by reading figure 4.1 from the conclusion up.
//!
//! A [`Goal`] has a type and the linear variables that the term owes a use. Each rule shares those
//! out among its premises. Wherever a premise is obeyed, [`Choices::slip`] may say to ignore it.

use std::rc::Rc;

use kit::Name;
use properties::{Choices, Context};
use semiring::{Label, Semiring, Version};
use smallvec::SmallVec;

use super::types::{self, can_spend, ends_in_box, yields};
use crate::context::Assumption;
use crate::syntax::{Fields, Form, Program, Term, Type};

/// Few, so that binders often shadow each other and the assumptions.
const NAMES: [Name; 5] =
    [Name::short("x"), Name::short("y"), Name::short("z"), Name::short("f"), Name::short("g")];

/// Positions in the scope.
type Owed = SmallVec<[usize; 4]>;

struct Goal<'a> {
    type_: &'a Type,
    size: usize,
    owed: Owed,
}

struct Variable {
    name: Name,
    assumption: Assumption<Type, Version>,
    /// How many boxes are around its binder.
    depth: usize,
}

#[derive(Default)]
struct Generator {
    scope: Vec<Variable>,
    /// What each box around the term in hand multiplies its context by.
    boxes: Vec<Version>,
}

#[derive(Clone, Copy)]
enum Move {
    Introduce,
    Eliminate,
    Apply,
    Unbox,
    Extract,
    Compute,
    Ascribe,
}

/// A program of about [`Choices::size`] nodes, and the type that it is meant to have.
pub(crate) fn program(choices: &mut Choices, context: Context) -> Option<(Program, Type)> {
    let depth = if choices.chance(1, 2) { 2 } else { 0 };
    let type_ = types::type_(choices, depth);
    let (mut generator, mut owed) = (Generator::default(), Owed::new());
    let count = if context == Context::Open { choices.between(1..=3) } else { 0 };
    for (position, &name) in NAMES[..count].iter().enumerate() {
        let a = types::type_(choices, 2);
        if can_spend(&a, &type_) && choices.chance(1, 4) {
            owed.push(position);
            generator.bind(name, Assumption::Linear(a));
        } else {
            generator.bind(name, Assumption::Versioned(a, types::grade(choices)));
        }
    }
    let assumptions =
        generator.scope.iter().map(|x| (x.name.into(), x.assumption.clone())).collect();
    let mut term = generator.term(choices, Goal { type_: &type_, size: choices.size(), owed })?;
    // Inference gives the least grades, which ask the least of a reduct.
    if type_ != Type::Int && choices.flip() {
        term = Form::Ascribe(term, Rc::new(type_.clone())).into();
    }
    Some((Program { assumptions, term }, type_))
}

impl Generator {
    fn term(&mut self, choices: &mut Choices, goal: Goal) -> Option<Term> {
        choices.part(|choices| {
            if !choices.slip() {
                return self.obey(choices, goal);
            }
            let other = types::type_(choices, 1);
            let astray = match choices.flip() {
                true => Goal { owed: Owed::new(), ..goal },
                false => Goal { type_: &other, ..goal },
            };
            self.obey(choices, astray)
        })
    }

    fn obey(&mut self, choices: &mut Choices, goal: Goal) -> Option<Term> {
        if goal.size <= 1 {
            return self.finish(choices, goal);
        }
        let unburdened = goal.owed.is_empty();
        let can_box = goal.owed.iter().all(|&x| ends_in_box(self.type_of(x)));
        let can_introduce = unburdened || !matches!(goal.type_, Type::Box(..));
        let roomy = goal.size > 3;
        let options = [
            (
                u32::from(can_introduce) * if *goal.type_ == Type::Int { 6 } else { 14 },
                Move::Introduce,
            ),
            (u32::from(!self.scope.is_empty()) * 8, Move::Eliminate),
            (u32::from(roomy) * 4, Move::Apply),
            (u32::from(roomy) * if self.scope.len() < 2 { 16 } else { 6 }, Move::Unbox),
            (u32::from(can_box) * 5, Move::Extract),
            (u32::from(unburdened) * 2, Move::Compute),
            (u32::from(roomy), Move::Ascribe),
        ];
        let goal = Goal { size: goal.size - 1, ..goal };
        match choices.weighted(&options)? {
            Move::Introduce => self.introduce(choices, goal),
            Move::Eliminate => match self.head(choices, &goal) {
                Some(position) => self.spend(choices, position, goal),
                None => self.unbox(choices, goal),
            },
            Move::Apply => self.apply(choices, goal),
            Move::Unbox => self.unbox(choices, goal),
            Move::Extract => self.extract(choices, goal),
            Move::Compute => {
                let labels = grade_with_label(choices).0;
                Some(Form::Computation(self.fields(choices, &labels, goal)?).into())
            }
            Move::Ascribe => {
                let a = Rc::new(goal.type_.clone());
                Some(Form::Ascribe(self.term(choices, goal)?, a).into())
            }
        }
    }

    /// About the smallest term for the goal.
    fn finish(&mut self, choices: &mut Choices, goal: Goal) -> Option<Term> {
        let goal = Goal { size: 0, ..goal };
        if let Some(position) = goal.owed.iter().copied().find(|&x| self.can_head(x, &goal)) {
            return self.spend(choices, position, goal);
        }
        if goal.owed.is_empty() {
            let lax = choices.slip();
            let fitting: Owed = (0..self.scope.len())
                .filter(|&x| self.type_of(x) == goal.type_ && (lax || self.is_usable(x)))
                .collect();
            if !fitting.is_empty() && choices.chance(5, 6) {
                return choices.pick(&fitting).map(|&x| Form::Var(self.scope[x].name).into());
            }
        }
        self.introduce(choices, goal)
    }

    /// (INT), (ADD), (ABS), (PR) or (VER).
    fn introduce(&mut self, choices: &mut Choices, goal: Goal) -> Option<Term> {
        let form = match goal.type_ {
            Type::Int if goal.size < 2 && goal.owed.is_empty() => Form::Int(integer(choices)),
            Type::Int => {
                let [left, right] = self.share(choices, goal, &Type::Int);
                Form::Add(self.term(choices, left)?, self.term(choices, right)?)
            }
            Type::Arrow(a, b) => {
                let (x, mut owed) = (self.name(choices, &goal.owed), goal.owed);
                owed.push(self.scope.len());
                self.bind(x, Assumption::Linear((**a).clone()));
                let body = self.term(choices, Goal { type_: b, size: goal.size, owed })?;
                self.scope.pop();
                Form::Abs(x.into(), choices.chance(1, 5).then(|| a.clone()), body)
            }
            Type::Box(r, a) if goal.owed.is_empty() => {
                let content = Goal { type_: a, ..goal };
                if !r.labels().is_empty() && choices.chance(3, 5) {
                    let labels = if choices.slip() { &grade_with_label(choices).0 } else { &**r };
                    Form::Record(self.fields(choices, labels, content)?)
                } else {
                    Form::Promote(self.inside(choices, (**r).clone(), content)?)
                }
            }
            Type::Box(..) | Type::Var(_) => return None,
        };
        Some(form.into())
    }

    /// (APP)
    fn apply(&mut self, choices: &mut Choices, goal: Goal) -> Option<Term> {
        let a = types::domain(choices, goal.type_, 2);
        let arrow = Type::arrow(a.clone(), goal.type_.clone());
        let [argument, rest] = self.share(choices, goal, &a);
        let function = self.term(choices, Goal { type_: &arrow, ..rest })?;
        Some(Form::App(function, self.term(choices, argument)?).into())
    }

    /// (LET)
    fn unbox(&mut self, choices: &mut Choices, goal: Goal) -> Option<Term> {
        let a = if choices.flip() { types::type_(choices, 2) } else { goal.type_.clone() };
        let r = types::grade(choices);
        let boxed = Type::boxed(r.clone(), a.clone());
        let [bound, body] = self.share(choices, goal, &boxed);
        let bound = self.term(choices, bound)?;
        self.body(choices, bound, a, r, body)
    }

    /// `let [x] = bound in …`, where `bound : Box r a`.
    fn body(
        &mut self,
        choices: &mut Choices,
        bound: Term,
        a: Type,
        r: Version,
        goal: Goal,
    ) -> Option<Term> {
        let x = self.name(choices, &goal.owed);
        self.bind(x, Assumption::Versioned(a, r));
        let body = self.term(choices, goal)?;
        self.scope.pop();
        Some(Form::Let(x.into(), bound, body).into())
    }

    /// (EXTR)
    fn extract(&mut self, choices: &mut Choices, goal: Goal) -> Option<Term> {
        let (r, l) = grade_with_label(choices);
        let l = if choices.slip() { types::label(choices) } else { l };
        let boxed = Type::boxed(r, goal.type_.clone());
        Some(Form::Extract(self.term(choices, Goal { type_: &boxed, ..goal })?, l).into())
    }

    /// The premises of (VER) and (VERI).
    fn fields(&mut self, choices: &mut Choices, r: &Version, goal: Goal) -> Option<Fields<Term>> {
        let mut labels: SmallVec<[Label; 4]> = r.labels().into();
        let (first, size) = (choices.below(labels.len()), goal.size / labels.len());
        labels.rotate_left(first);
        let mut entries = Vec::with_capacity(labels.len());
        for &l in &labels {
            let size = size + choices.below(2);
            let field = Goal { type_: goal.type_, size, owed: Owed::new() };
            entries.push((l, self.inside(choices, Version::single(l), field)?));
        }
        Fields::new(entries, *choices.pick(&labels)?)
    }

    fn inside(&mut self, choices: &mut Choices, factor: Version, goal: Goal) -> Option<Term> {
        self.boxes.push(factor);
        let content = self.term(choices, goal);
        self.boxes.pop();
        content
    }

    /// A variable from which [`Generator::spend`] can reach the goal.
    fn head(&self, choices: &mut Choices, goal: &Goal) -> Option<usize> {
        let lax = choices.slip();
        let allowed = |&x: &usize| lax || goal.owed.contains(&x) || self.is_usable(x);
        let heads: Owed =
            (0..self.scope.len()).filter(allowed).filter(|&x| self.can_head(x, goal)).collect();
        choices.pick(&heads).copied()
    }

    fn can_head(&self, x: usize, goal: &Goal) -> bool {
        leads_to(self.type_of(x), goal.type_, goal.owed.iter().all(|&owed| owed == x))
    }

    /// A term that starts with the variable `x`.
    fn spend(&mut self, choices: &mut Choices, x: usize, mut goal: Goal) -> Option<Term> {
        goal.owed.retain(|owed| *owed != x);
        let a = self.type_of(x).clone();
        self.eliminate(choices, Form::Var(self.scope[x].name).into(), &a, goal)
    }

    /// Takes `term`, of type `a`, apart until it serves the goal.
    fn eliminate(
        &mut self,
        choices: &mut Choices,
        term: Term,
        a: &Type,
        goal: Goal,
    ) -> Option<Term> {
        let unburdened = goal.owed.is_empty();
        let can_go_on = ends_in_box(a) || *goal.type_ == Type::Int;
        if a == goal.type_ && unburdened && (goal.size < 3 || !can_go_on) {
            return Some(term);
        }
        match a {
            Type::Arrow(a, b) => {
                let [argument, rest] = self.share(choices, goal, a);
                let call = Form::App(term, self.term(choices, argument)?).into();
                self.eliminate(choices, call, b, rest)
            }
            Type::Box(r, a) => match choices.pick(r.labels()) {
                Some(&l)
                    if goal.size > 0 && leads_to(a, goal.type_, unburdened) && choices.flip() =>
                {
                    self.eliminate(choices, Form::Extract(term, l).into(), a, goal)
                }
                _ => self.body(choices, term, (**a).clone(), (**r).clone(), goal),
            },
            Type::Int => Some(Form::Add(term, self.term(choices, goal)?).into()),
            Type::Var(_) => None,
        }
    }

    /// `Γ₁ + Γ₂`: splits a goal into one for a term of type `a`, and what is left of it.
    fn share<'a>(&self, choices: &mut Choices, goal: Goal<'a>, a: &'a Type) -> [Goal<'a>; 2] {
        let (size, rest) = choices.split(goal.size);
        let mut part = Goal { type_: a, size, owed: Owed::new() };
        let mut rest = Goal { type_: goal.type_, size: rest, owed: Owed::new() };
        for x in goal.owed {
            let gives = can_spend(self.type_of(x), a) && choices.flip();
            if gives {
                part.owed.push(x);
            }
            if !gives || choices.slip() {
                rest.owed.push(x);
            }
        }
        [part, rest]
    }

    /// Whether the variable is versioned, is not shadowed, and has the versions that it needs here.
    fn is_usable(&self, x: usize) -> bool {
        let Variable { name, assumption, depth } = &self.scope[x];
        let Some(r) = assumption.grade() else { return false };
        let around = &self.boxes[*depth..];
        let available = !r.is_bottom() && around.iter().all(|factor| factor.leq(r));
        (available || around.iter().any(Version::is_bottom))
            && self.scope[x + 1..].iter().all(|inner| inner.name != *name)
    }

    fn type_of(&self, x: usize) -> &Type {
        self.scope[x].assumption.type_()
    }

    fn bind(&mut self, name: Name, assumption: Assumption<Type, Version>) {
        self.scope.push(Variable { name, assumption, depth: self.boxes.len() });
    }

    /// A name for a binder, which may shadow any variable that is not owed.
    fn name(&self, choices: &mut Choices, owed: &Owed) -> Name {
        let name = NAMES[choices.below(NAMES.len())];
        name.fresh(|name| owed.iter().any(|&x| self.scope[x].name == name))
    }
}

/// Whether eliminating a term of type `a` can end in the `goal`. If other variables are still owed,
/// it must end in a place that can spend them.
fn leads_to(a: &Type, goal: &Type, unburdened: bool) -> bool {
    ends_in_box(a) || *goal == Type::Int || unburdened && yields(a, goal)
}

fn grade_with_label(choices: &mut Choices) -> (Version, Label) {
    let (l, mut r) = (types::label(choices), Version::EMPTY);
    if choices.chance(2, 3) {
        r = types::grade(choices);
    }
    r.insert(l);
    (r, l)
}

/// Varied enough that a wrong choice of version shows in the answer.
fn integer(choices: &mut Choices) -> i64 {
    match choices.below(12) as i64 {
        n @ ..10 => n,
        n => 9 - n,
    }
}
