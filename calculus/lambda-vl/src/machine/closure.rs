//! Closures: terms whose substitutions and overwritings have been put off.
//!
//! An `@l` reaches into whatever has been substituted so far, but leaves a variable alone, and so
//! misses what is substituted later. A pending overwriting therefore records how many variables
//! were bound when it was made. It also stops at a box, so entering one forgets all that is pending.

use std::cell::RefCell;
use std::rc::Rc;

use semiring::Label;
use smallvec::SmallVec;

use super::code::{Code, Level};
use crate::syntax::Fields;

/// An `@l` that has not been carried out.
#[derive(Clone, Copy)]
pub(super) struct Overwrite {
    pub(super) label: Label,
    /// It reaches the variables below this level.
    pub(super) reach: Level,
}

/// The pending overwritings, latest first. A later one reaches as far as an earlier one and wins
/// over it, so each label is listed once.
pub(super) type Overwrites = SmallVec<[Overwrite; 2]>;

/// What a closure has in place of code.
#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Code(&'a Code),
    /// The computation that (▷ver) makes of a record.
    Unboxed(&'a Fields<Code>),
}

#[derive(Clone)]
pub(super) struct Closure<'a> {
    pub(super) body: Body<'a>,
    pub(super) env: Env<'a>,
    pub(super) pending: Overwrites,
}

impl<'a> Closure<'a> {
    /// A closure with nothing pending: the program itself, or the content of a box.
    pub(super) fn fresh(body: Body<'a>, env: Env<'a>) -> Self {
        Closure { body, env, pending: Overwrites::new() }
    }

    /// A subterm that is not inside a box.
    pub(super) fn part(&self, code: &'a Code) -> Self {
        Closure { body: Body::Code(code), env: self.env.clone(), pending: self.pending.clone() }
    }

    /// `self@label`
    pub(super) fn overwrite(&mut self, label: Label) {
        self.pending.retain(|earlier| earlier.label != label);
        self.pending.insert(0, Overwrite { label, reach: self.env.len() });
    }

    /// The labels of the overwritings that reach the variable at `level`, earliest first.
    pub(super) fn reaching(&self, level: Level) -> impl Iterator<Item = Label> + Clone {
        self.pending.iter().rev().filter(move |it| level < it.reach).map(|it| it.label)
    }

    /// The field that a computation here has as its default, once it is overwritten.
    pub(super) fn chosen(&self, fields: &'a Fields<Code>) -> (Label, &'a Code) {
        let overwritten =
            self.pending.iter().find_map(|it| Some((it.label, fields.get(it.label)?)));
        overwritten.unwrap_or_else(|| (fields.default().0, &fields.default().1))
    }
}

/// A value: an integer, or a closure of a λ, a promotion or a record.
#[derive(Clone)]
pub(super) enum Value<'a> {
    Int(i64),
    Closure(Closure<'a>),
}

/// The labels that reached one use of a variable, earliest first.
pub(super) type Versions = SmallVec<[Label; 2]>;

/// What one variable stands for.
pub(super) struct Binding<'a> {
    pub(super) closure: Closure<'a>,
    /// The values that call by need has found for it.
    pub(super) values: RefCell<Vec<(Versions, Value<'a>)>>,
    level: Level,
    outer: Env<'a>,
    /// A binding further out, placed as in a skew binary list so that lookup is logarithmic.
    jump: Env<'a>,
    _counted: Census,
}

/// Each binding holds a clone, so the count of references is the count of live bindings.
pub(super) type Census = Rc<()>;

/// The bindings in scope.
#[derive(Clone, Default)]
pub(super) struct Env<'a>(Option<Rc<Binding<'a>>>);

impl<'a> Env<'a> {
    pub(super) fn len(&self) -> Level {
        self.0.as_ref().map_or(0, |binding| binding.level + 1)
    }

    pub(super) fn with(self, closure: Closure<'a>, census: &Census) -> Self {
        let far = self.0.as_ref().and_then(|top| {
            let next = top.jump.0.as_ref()?;
            (top.level - next.level == top.jump.len() - next.jump.len()).then_some(&next.jump)
        });
        let (level, jump) = (self.len(), far.unwrap_or(&self).clone());
        let (values, _counted) = (RefCell::default(), census.clone());
        Env(Some(Rc::new(Binding { closure, values, level, outer: self, jump, _counted })))
    }

    pub(super) fn get(&self, level: Level) -> &Rc<Binding<'a>> {
        let mut env = self;
        loop {
            let binding = env.0.as_ref().expect("a bound variable is in scope");
            if binding.level == level {
                return binding;
            }
            env = if binding.jump.len() > level { &binding.jump } else { &binding.outer };
        }
    }
}

/// A loop, since bindings can form chains of millions.
impl<'a> Drop for Binding<'a> {
    fn drop(&mut self) {
        let mut orphans = SmallVec::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            Rc::get_mut(&mut orphan).expect("an orphan has no other owner").release(&mut orphans);
        }
    }
}

impl<'a> Binding<'a> {
    /// Lets go of all other bindings, and hands over those that nothing else holds.
    fn release(&mut self, orphans: &mut SmallVec<[Rc<Binding<'a>>; 8]>) {
        let values = self.values.get_mut().iter_mut().filter_map(|(_, value)| match value {
            Value::Closure(closure) => Some(&mut closure.env),
            Value::Int(_) => None,
        });
        for env in
            [&mut self.jump, &mut self.outer, &mut self.closure.env].into_iter().chain(values)
        {
            if let Some(orphan) = env.0.take().filter(|binding| Rc::strong_count(binding) == 1) {
                orphans.push(orphan);
            }
        }
    }
}
