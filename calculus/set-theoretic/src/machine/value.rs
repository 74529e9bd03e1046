//! Values and environments at run time.

use std::cell::OnceCell;
use std::rc::Rc;

use kit::{Diagnostic, limits};
use smallvec::SmallVec;

use super::code::{Lambda, Sigma};
use crate::membership::{Inhabitant, Memo, Shape};
use crate::syntax::{Constant, Slot, Substs};

/// The longest chain of values that hold one another. It bounds the memory of a loop that builds
/// ever deeper closures.
const DEPTH_LIMIT: u32 = 4_000_000;

#[derive(Clone)]
pub(super) enum Value<'c> {
    Const(Constant),
    Pair(Rc<Pair<'c>>),
    Closure(Rc<Closure<'c>>),
}

pub(super) struct Pair<'c> {
    pub(super) sides: [Value<'c>; 2],
    size: u32,
    depth: u32,
    has_functions: bool,
    memo: Memo,
}

pub(super) struct Closure<'c> {
    pub(super) lambda: &'c Lambda,
    pub(super) env: Env<'c>,
    /// `⟨E, Σ⟩`, if a use of a `let`-bound variable made this closure, and the one it was made of.
    pub(super) instance: Option<(Env<'c>, &'c Sigma, Rc<Closure<'c>>)>,
    /// The whole decoration, once it is known.
    pub(super) substs: OnceCell<Substs>,
    depth: u32,
}

#[derive(Clone, Default)]
pub(super) struct Env<'c>(Option<Rc<Frame<'c>>>);

pub(super) struct Frame<'c> {
    pub(super) value: Value<'c>,
    /// The closure that was called with `value`: both the `f` of `fun rec f` and `self`.
    pub(super) callee: Option<Rc<Closure<'c>>>,
    pub(super) outer: Env<'c>,
    /// The frames outside this one.
    pub(super) level: u32,
    depth: u32,
}

impl<'c> Value<'c> {
    #[inline]
    pub(super) fn pair(left: Value<'c>, right: Value<'c>) -> Result<Value<'c>, Diagnostic> {
        let size = 1 + left.size() + right.size();
        limits::nodes(size as usize)?;
        let depth = 1 + left.depth().max(right.depth());
        let has_functions = left.has_functions() || right.has_functions();
        let (sides, memo) = ([left, right], Memo::default());
        Ok(Value::Pair(Rc::new(Pair { sides, size, depth, has_functions, memo })))
    }

    fn size(&self) -> u32 {
        if let Value::Pair(pair) = self { pair.size } else { 1 }
    }

    fn depth(&self) -> u32 {
        match self {
            Value::Const(_) => 0,
            Value::Pair(pair) => pair.depth,
            Value::Closure(closure) => closure.depth,
        }
    }
}

impl Inhabitant for Value<'_> {
    #[inline]
    fn shape(&self) -> Shape<'_, Self> {
        match self {
            Value::Const(constant) => Shape::Const(*constant),
            Value::Pair(pair) => Shape::Pair(&pair.sides[0], &pair.sides[1], &pair.memo),
            Value::Closure(_) => Shape::Function,
        }
    }

    fn has_functions(&self) -> bool {
        match self {
            Value::Const(_) => false,
            Value::Pair(pair) => pair.has_functions,
            Value::Closure(_) => true,
        }
    }
}

impl<'c> Closure<'c> {
    #[inline]
    pub(super) fn new(lambda: &'c Lambda, env: &Env<'c>, substs: OnceCell<Substs>) -> Closure<'c> {
        Closure { lambda, env: env.clone(), instance: None, substs, depth: env.depth() + 1 }
    }

    /// The closure with `comp(⟨E, Σ⟩, Σ′)` for its `Σ′`.
    #[inline]
    pub(super) fn composed(self: &Rc<Self>, env: &Env<'c>, sigma: &'c Sigma) -> Closure<'c> {
        Closure {
            lambda: self.lambda,
            env: self.env.clone(),
            instance: Some((env.clone(), sigma, self.clone())),
            substs: OnceCell::new(),
            depth: self.depth.max(env.depth()) + 1,
        }
    }
}

impl<'c> Env<'c> {
    #[inline]
    pub(super) fn with(
        self,
        value: Value<'c>,
        callee: Option<Rc<Closure<'c>>>,
    ) -> Result<Env<'c>, Diagnostic> {
        let inner = callee.as_ref().map_or(self.depth(), |closure| closure.depth);
        let depth = inner.max(value.depth()) + 1;
        if depth > DEPTH_LIMIT {
            return Err(Diagnostic::limit(format!("a value is more than {DEPTH_LIMIT} deep")));
        }
        let level = self.0.as_ref().map_or(0, |frame| frame.level + 1);
        Ok(Env(Some(Rc::new(Frame { value, callee, outer: self, level, depth }))))
    }

    /// The frames, innermost first.
    #[inline]
    pub(super) fn frames(&self) -> impl Iterator<Item = &Frame<'c>> {
        std::iter::successors(self.0.as_deref(), |frame| frame.outer.0.as_deref())
    }

    /// `E(x)`
    #[inline]
    pub(super) fn get(&self, slot: Slot) -> Value<'c> {
        let frame = self.frames().nth(slot.index as usize).expect("compiled code is well scoped");
        match &frame.callee {
            Some(closure) if slot.recursive => Value::Closure(closure.clone()),
            _ => frame.value.clone(),
        }
    }

    fn depth(&self) -> u32 {
        self.0.as_ref().map_or(0, |frame| frame.depth)
    }
}

/// The depth from which dropping goes through [`Garbage`] and not through recursion.
const SHALLOW: u32 = 64;

/// What is left to drop.
#[derive(Default)]
struct Garbage<'c>(SmallVec<[Piece<'c>; 4]>);

enum Piece<'c> {
    Value(Value<'c>),
    Env(Env<'c>),
}

/// Something that can give up the values that it holds.
trait Holder<'c> {
    fn shed(&mut self, garbage: &mut Garbage<'c>);

    fn dismantle(&mut self) {
        let mut garbage = Garbage::default();
        self.shed(&mut garbage);
        while let Some(piece) = garbage.0.pop() {
            match piece {
                Piece::Value(Value::Pair(pair)) => garbage.open(pair),
                Piece::Value(Value::Closure(closure)) => garbage.open(closure),
                Piece::Env(Env(Some(frame))) => garbage.open(frame),
                Piece::Value(Value::Const(_)) | Piece::Env(Env(None)) => {}
            }
        }
    }
}

impl<'c> Garbage<'c> {
    fn open(&mut self, mut holder: Rc<impl Holder<'c>>) {
        if let Some(last) = Rc::get_mut(&mut holder) {
            last.shed(self);
        }
    }

    fn value(&mut self, value: &mut Value<'c>) {
        self.0.push(Piece::Value(std::mem::replace(value, Value::Const(Constant::Nil))));
    }
}

impl<'c> Holder<'c> for Pair<'c> {
    fn shed(&mut self, garbage: &mut Garbage<'c>) {
        self.depth = 0;
        self.sides.iter_mut().rev().for_each(|side| garbage.value(side));
    }
}

impl<'c> Holder<'c> for Closure<'c> {
    fn shed(&mut self, garbage: &mut Garbage<'c>) {
        self.depth = 0;
        garbage.0.push(Piece::Env(std::mem::take(&mut self.env)));
        if let Some((env, _, original)) = self.instance.take() {
            garbage.0.extend([Piece::Env(env), Piece::Value(Value::Closure(original))]);
        }
    }
}

impl<'c> Holder<'c> for Frame<'c> {
    fn shed(&mut self, garbage: &mut Garbage<'c>) {
        self.depth = 0;
        garbage.0.push(Piece::Env(std::mem::take(&mut self.outer)));
        garbage.0.extend(self.callee.take().map(|closure| Piece::Value(Value::Closure(closure))));
        garbage.value(&mut self.value);
    }
}

macro_rules! drop_without_recursion {
    ($($holder:ident),+) => {$(
        impl Drop for $holder<'_> {
            #[inline]
            fn drop(&mut self) {
                if self.depth >= SHALLOW {
                    self.dismantle();
                }
            }
        }
    )+};
}

drop_without_recursion!(Pair, Closure, Frame);
