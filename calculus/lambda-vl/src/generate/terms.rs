//! Well-typed terms, built by reading figure 4.1 from the conclusion up.
//!
//! A [`Goal`] has a type and the linear variables that the term owes a use. Each rule shares those
//! out among its premises. Wherever a premise is obeyed, [`Choices::slip`] may say to ignore it.

use std::rc::Rc;

use kit::Name;
use properties::Choices;
use semiring::{Label, Version};
use smallvec::SmallVec;

use super::scope::{Generator, Goal, Owed};
use super::types::{self, Value, Vocabulary, can_spend, ends_in_box, leads_to};
use crate::context::Assumption;
use crate::syntax::{self, Dialect, Fields, Form, Pattern, Type};

pub(super) type Term<V> = syntax::Term<<V as Vocabulary>::Dialect>;

#[derive(Clone, Copy)]
enum Move {
    Introduce,
    Eliminate,
    Apply,
    Unbox,
    Extract,
    Select,
    Compute,
    Ascribe,
    Call,
}

impl<V: Vocabulary> Generator<'_, V> {
    pub(super) fn term(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        choices.part(|choices| {
            if !self.slips(choices) {
                return self.obey(choices, goal);
            }
            let other = self.vocabulary.type_(choices, 1);
            let astray = match choices.pick_from(self.linear_variables()) {
                Some(x) if choices.chance(2, 3) => goal.toggling(x),
                _ => Goal { type_: &other, ..goal },
            };
            self.obey(choices, astray)
        })
    }

    fn obey(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        if goal.size <= 1 {
            return self.finish(choices, goal);
        }
        let unburdened = goal.owed.is_empty();
        let can_box = goal.owed.iter().all(|&x| ends_in_box(self.type_of(x)));
        let can_introduce = unburdened || !matches!(goal.type_, Type::Box(..));
        let (roomy, bound) = (goal.size > 3, self.scope.len() - self.assumed);
        let when = |possible: bool, weight: u32| u32::from(possible) * weight;
        let options = [
            (when(can_introduce, if *goal.type_ == Type::Int { 6 } else { 14 }), Move::Introduce),
            // A free variable at the head ends the evaluation.
            (when(!self.scope.is_empty(), if bound == 0 { 3 } else { 8 }), Move::Eliminate),
            (when(roomy, if bound == 0 { 10 } else { 7 }), Move::Apply),
            (when(roomy, if bound < 2 { 18 } else { 6 }), Move::Unbox),
            (when(can_box, 4), Move::Extract),
            (when(unburdened && !self.scope.is_empty(), 7), Move::Select),
            (when(unburdened, 2), Move::Compute),
            (when(roomy, 1), Move::Ascribe),
            (when(self.vocabulary.has_names(), 12), Move::Call),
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
            Move::Select => self.select(choices, goal),
            Move::Compute => self.compute(choices, goal),
            Move::Ascribe => {
                let a = Rc::new(V::written(goal.type_));
                Some(Form::Ascribe(self.term(choices, goal)?, a).into())
            }
            Move::Call => self.call(choices, goal),
        }
    }

    /// About the smallest term for the goal.
    fn finish(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let goal = Goal { size: 0, ..goal };
        if let Some(position) = goal.owed.iter().copied().find(|&x| self.can_head(x, &goal)) {
            return self.spend(choices, position, goal);
        }
        if goal.owed.is_empty() {
            let fitting = self.allowed(choices, &goal, |x| self.type_of(x) == goal.type_);
            if !fitting.is_empty() && choices.chance(5, 6) {
                return choices.pick(&fitting).map(|&x| Form::Var(self.scope[x].name).into());
            }
            // The smallest term whose value depends on the version.
            if *goal.type_ == Type::Int && choices.chance(1, 10) {
                return self.compute(choices, goal);
            }
        }
        self.introduce(choices, goal)
    }

    /// (INT), (ADD), (ABS), (PR) or (VER).
    fn introduce(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let form = match goal.type_ {
            Type::Int if goal.size < 2 && goal.owed.is_empty() => Form::Int(integer(choices)),
            // Some variable is owed that no integer can use up.
            Type::Int if goal.size == 0 => return None,
            Type::Int => {
                let [left, right] = self.share(choices, goal, &Type::Int);
                Form::Add(self.term(choices, left)?, self.term(choices, right)?)
            }
            Type::Arrow(a, b) => {
                let (p, body) = self.parameter(choices, a, Goal { type_: b, ..goal })?;
                Form::Abs(p, choices.chance(1, 5).then(|| Rc::new(V::written(a))), body)
            }
            Type::Box(r, a) if goal.owed.is_empty() => {
                let (content, mut labels) = (Goal { type_: a, ..goal }, V::versions(r));
                let is_a_set = !labels.labels().is_empty() && **r == labels.clone().into();
                // Records within records, with no size left, would grow as a power of the type.
                let affordable = content.size > 0 || !ends_in_box(a);
                if is_a_set && affordable && choices.chance(2, 3) {
                    if self.slips(choices) {
                        labels = V::versions(&self.grade_with_label(choices).0);
                    }
                    Form::Record(self.fields(choices, &labels, content)?)
                } else {
                    Form::Promote(self.inside(choices, (**r).clone(), content)?)
                }
            }
            Type::Box(..) => return None,
            Type::Var(_) => {
                self.detours = self.detours.checked_sub(1)?;
                let position = self.head(choices, &goal)?;
                return self.spend(choices, position, goal);
            }
        };
        Some(form.into())
    }

    /// The pattern and the body of a λ whose argument has type `a`.
    fn parameter(
        &mut self,
        choices: &mut Choices,
        a: &Type<Value<V>>,
        mut goal: Goal<V>,
    ) -> Option<(<V::Dialect as Dialect>::Pattern, Term<V>)> {
        let x = self.name(choices, &goal.owed);
        if let (Type::Box(r, a), Some(_)) = (a, <V::Dialect as Dialect>::Pattern::boxed(None))
            && choices.flip()
        {
            let assumption = Assumption::Versioned((**a).clone(), (**r).clone());
            let body = self.under(choices, x, assumption, goal)?;
            return Some((box_pattern(choices, x, &body)?, body));
        }
        goal.owed.push(self.scope.len());
        Some((x.into(), self.under(choices, x, Assumption::Linear(a.clone()), goal)?))
    }

    /// A term that starts with a top-level name.
    fn call(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let serves = |(f, a): &(Name, _)| {
            leads_to(a, goal.type_, goal.owed.is_empty()) && self.scope.iter().all(|x| x.name != *f)
        };
        match self.vocabulary.name(choices, goal.type_).filter(serves) {
            Some((f, a)) => self.eliminate(choices, Form::Var(f).into(), &a, goal),
            None => self.unbox(choices, goal),
        }
    }

    /// (APP)
    fn apply(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let a = self.vocabulary.domain(choices, goal.type_, 2);
        let arrow = Type::arrow(a.clone(), goal.type_.clone());
        let [argument, rest] = self.share(choices, goal, &a);
        let function = self.term(choices, Goal { type_: &arrow, ..rest })?;
        Some(Form::App(function, self.term(choices, argument)?).into())
    }

    /// (LET)
    fn unbox(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let a = if choices.flip() { self.vocabulary.type_(choices, 2) } else { goal.type_.clone() };
        let r = self.vocabulary.grade(choices);
        let boxed = Type::boxed(r.clone(), a.clone());
        let [bound, body] = self.share(choices, goal, &boxed);
        let bound = self.term(choices, bound)?;
        self.body(choices, bound, a, r, body)
    }

    /// `let [x] = bound in …`, where `bound : Box r a`.
    fn body(
        &mut self,
        choices: &mut Choices,
        bound: Term<V>,
        a: Type<Value<V>>,
        r: Value<V>,
        goal: Goal<V>,
    ) -> Option<Term<V>> {
        let x = self.name(choices, &goal.owed);
        let body = self.under(choices, x, Assumption::Versioned(a, r), goal)?;
        Some(match box_pattern(choices, x, &body) {
            Some(p) => Form::App(Form::Abs(p, None, body).into(), bound).into(),
            None => Form::Let(x.into(), bound, body).into(),
        })
    }

    fn under(
        &mut self,
        choices: &mut Choices,
        x: Name,
        assumption: Assumption<Type<Value<V>>, Value<V>>,
        goal: Goal<V>,
    ) -> Option<Term<V>> {
        self.bind(x, assumption);
        let body = self.term(choices, goal);
        self.scope.pop();
        body
    }

    /// (EXTR)
    fn extract(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let (r, l) = self.grade_with_label(choices);
        let l = if self.slips(choices) { types::label(choices) } else { l };
        let boxed = Type::boxed(r, goal.type_.clone());
        Some(Form::Extract(self.term(choices, Goal { type_: &boxed, ..goal })?, l).into())
    }

    /// (EXTR) under (PR): `[t].l`, the idiom by which a program picks the versions of its variables.
    fn select(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let l = types::label(choices);
        let content = self.inside(choices, Version::single(l).into(), goal)?;
        Some(Form::Extract(Form::Promote(content).into(), l).into())
    }

    /// (VERI)
    fn compute(&mut self, choices: &mut Choices, goal: Goal<V>) -> Option<Term<V>> {
        let labels = V::versions(&self.grade_with_label(choices).0);
        Some(Form::Computation(self.fields(choices, &labels, goal)?).into())
    }

    /// The premises of (VER) and (VERI).
    fn fields(
        &mut self,
        choices: &mut Choices,
        r: &Version,
        goal: Goal<V>,
    ) -> Option<Fields<Term<V>>> {
        let mut labels: SmallVec<[Label; 4]> = r.labels().into();
        let (first, size) = (choices.below(labels.len()), goal.size / labels.len());
        labels.rotate_left(first);
        let mut entries = Vec::with_capacity(labels.len());
        for &l in &labels {
            let size = size + choices.below(2);
            let field = Goal { type_: goal.type_, size, owed: Owed::new() };
            entries.push((l, self.inside(choices, Version::single(l).into(), field)?));
        }
        Fields::new(entries, *choices.pick(&labels)?)
    }

    fn inside(
        &mut self,
        choices: &mut Choices,
        factor: Value<V>,
        goal: Goal<V>,
    ) -> Option<Term<V>> {
        self.boxes.push(factor);
        let content = self.term(choices, goal);
        self.boxes.pop();
        content
    }

    /// A variable from which [`Generator::spend`] can reach the goal.
    fn head(&self, choices: &mut Choices, goal: &Goal<V>) -> Option<usize> {
        let heads = self.allowed(choices, goal, |x| self.can_head(x, goal));
        choices.pick(&heads).copied()
    }

    fn can_head(&self, x: usize, goal: &Goal<V>) -> bool {
        leads_to(self.type_of(x), goal.type_, goal.owed.iter().all(|&owed| owed == x))
    }

    /// A term that starts with the variable `x`.
    fn spend(&mut self, choices: &mut Choices, x: usize, mut goal: Goal<V>) -> Option<Term<V>> {
        goal.owed.retain(|owed| *owed != x);
        let a = self.type_of(x).clone();
        self.eliminate(choices, Form::Var(self.scope[x].name).into(), &a, goal)
    }

    /// Takes `term`, of type `a`, apart until it serves the goal.
    fn eliminate(
        &mut self,
        choices: &mut Choices,
        term: Term<V>,
        a: &Type<Value<V>>,
        goal: Goal<V>,
    ) -> Option<Term<V>> {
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
            Type::Box(r, a) => match choices.pick(V::versions(r).labels()) {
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
    fn share<'a>(
        &self,
        choices: &mut Choices,
        goal: Goal<'a, V>,
        a: &'a Type<Value<V>>,
    ) -> [Goal<'a, V>; 2] {
        let (size, rest) = choices.split(goal.size);
        let mut part = Goal { type_: a, size, owed: Owed::new() };
        let mut rest = Goal { type_: goal.type_, size: rest, owed: Owed::new() };
        for x in goal.owed {
            let must = !can_spend(self.type_of(x), goal.type_);
            let gives = can_spend(self.type_of(x), a) && (must || choices.flip());
            let both = self.slips(choices);
            if gives || both {
                part.owed.push(x);
            }
            if !gives || both {
                rest.owed.push(x);
            }
        }
        [part, rest]
    }
}

/// `[x]`, or perhaps `[_]` if that will do for `body`, in a dialect that has those patterns.
fn box_pattern<D: Dialect>(
    choices: &mut Choices,
    x: Name,
    body: &syntax::Term<D>,
) -> Option<D::Pattern> {
    let named = D::Pattern::boxed(Some(x))?;
    if body.may_mention(x) || choices.flip() { Some(named) } else { D::Pattern::boxed(None) }
}

/// Varied enough that a wrong choice of version shows in the answer.
fn integer(choices: &mut Choices) -> i64 {
    match choices.below(12) as i64 {
        n @ ..10 => n,
        n => 9 - n,
    }
}
