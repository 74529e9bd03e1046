//! `v ∈ t`, for the values of the calculus and of its machines alike.
//!
//! As published, a value is in a type if its least type is a subtype. Then a function can be in
//! neither `t` nor `~t`. The repaired relation follows the connectives instead.

use std::cell::{OnceCell, RefCell};
use std::fmt::{self, Display, Formatter};

use kit::{Diagnostic, limits};
use set_types::{Basic, Type, View, WORK_LIMIT};

use crate::SetTheoretic;
use crate::syntax::{Constant, Head, Kind, Substs, Term};

/// The most verdicts that one pair keeps.
const REMEMBERED: usize = 64;

pub(crate) enum Shape<'v, V> {
    Const(Constant),
    Pair(&'v V, &'v V, &'v Memo),
    Function,
    Known(&'v V, &'v Type),
}

pub(crate) trait Inhabitant: Sized {
    fn shape(&self) -> Shape<'_, Self>;

    fn has_functions(&self) -> bool;
}

/// What has been found out about a pair. Without it, walking down a list and testing each tail
/// would take quadratic time.
#[derive(Default)]
pub(crate) struct Memo(OnceCell<Box<Findings>>);

#[derive(Default)]
struct Findings {
    least: OnceCell<Type>,
    verdicts: RefCell<Vec<(Type, bool)>>,
}

impl Memo {
    fn findings(&self) -> &Findings {
        self.0.get_or_init(Box::default)
    }
}

/// A test in progress. `interface` gives a function's decorated interface, and is asked only when
/// the answer depends on it.
pub(crate) struct Test<F> {
    rules: SetTheoretic,
    interface: F,
    steps: u64,
}

impl<F> Test<F> {
    pub(crate) fn new(rules: SetTheoretic, interface: F) -> Test<F> {
        Test { rules, interface, steps: 0 }
    }

    /// `v ∈ t`
    #[inline]
    pub(crate) fn contains<V: Inhabitant>(&mut self, ty: &Type, v: &V) -> Result<bool, Diagnostic>
    where
        F: FnMut(&V) -> Result<Type, Diagnostic>,
    {
        if let View::Basic(basic) = ty.view() {
            return Ok(basic_contains(basic, v));
        }
        if self.rules.repaired() || is_plain(v, ty) {
            return self.follow(ty, v);
        }
        Ok(self.least(v)?.is_subtype(ty)?)
    }

    /// The least type of a value, read off its constants and decorated interfaces.
    pub(crate) fn least<V: Inhabitant>(&mut self, value: &V) -> Result<Type, Diagnostic>
    where
        F: FnMut(&V) -> Result<Type, Diagnostic>,
    {
        match value.shape() {
            Shape::Const(constant) => Ok(constant.ty()),
            Shape::Function => (self.interface)(value),
            Shape::Known(value, ty) => Ok(self.least(value)?.and(ty)),
            Shape::Pair(left, right, memo) => {
                if let Some(known) = memo.findings().least.get() {
                    return Ok(known.clone());
                }
                let ty = Type::pair(&self.least(left)?, &self.least(right)?);
                Ok(memo.findings().least.get_or_init(|| ty).clone())
            }
        }
    }

    /// `P`, the substitutions that put `argument` in a domain of `head`, and the intersection of
    /// the domains that it is in.
    pub(crate) fn select<V: Inhabitant>(
        &mut self,
        head: &Head,
        substs: &Substs,
        argument: &V,
    ) -> Result<(Substs, Type), Diagnostic>
    where
        F: FnMut(&V) -> Result<Type, Diagnostic>,
    {
        let (mut selected, mut domains) = (Vec::new(), Vec::new());
        limits::nodes(substs.len() * head.interface.len())?;
        for subst in substs.iter() {
            let before = domains.len();
            for domain in head.interface.iter().map(|(domain, _)| domain.substitute(subst)) {
                if self.contains(&domain, argument)? {
                    domains.push(domain);
                }
            }
            if domains.len() > before {
                selected.push(subst.clone());
            }
        }
        let all = selected.len() == substs.len();
        Ok((if all { substs.clone() } else { Substs::new(selected) }, Type::intersection(domains)))
    }

    /// Boolean membership.
    fn follow<V: Inhabitant>(&mut self, ty: &Type, value: &V) -> Result<bool, Diagnostic>
    where
        F: FnMut(&V) -> Result<Type, Diagnostic>,
    {
        self.steps += 1;
        if self.steps > WORK_LIMIT {
            return Err(Diagnostic::limit(format!("a type test took {WORK_LIMIT} steps")));
        }
        Ok(match (ty.view(), value.shape()) {
            (_, Shape::Known(value, _)) => self.follow(ty, value)?,
            (View::Basic(basic), _) => basic_contains(basic, value),
            (View::Not(inner), _) => !self.follow(inner, value)?,
            (View::And(members), _) => !self.some_gives(false, members, value)?,
            (View::Or(members), _) => self.some_gives(true, members, value)?,
            (View::Pair(a, b), Shape::Pair(l, r, _)) => self.follow(a, l)? && self.follow(b, r)?,
            (View::Arrow(..), Shape::Function) => (self.interface)(value)?.is_subtype(ty)?,
            (View::Recursive(unfolded), Shape::Pair(.., memo)) => {
                let verdicts = &memo.findings().verdicts;
                if let Some(&(_, verdict)) = verdicts.borrow().iter().find(|(t, _)| t == ty) {
                    return Ok(verdict);
                }
                let verdict = self.follow(&unfolded, value)?;
                let mut verdicts = verdicts.borrow_mut();
                verdicts.truncate(REMEMBERED - 1);
                verdicts.push((ty.clone(), verdict));
                verdict
            }
            (View::Recursive(unfolded), _) => self.follow(&unfolded, value)?,
            (View::Var(_) | View::Pair(..) | View::Arrow(..), _) => false,
        })
    }

    fn some_gives<V: Inhabitant>(
        &mut self,
        verdict: bool,
        types: &[Type],
        value: &V,
    ) -> Result<bool, Diagnostic>
    where
        F: FnMut(&V) -> Result<Type, Diagnostic>,
    {
        for ty in types {
            if self.follow(ty, value)? == verdict {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether the two relations are sure to agree: the value's type is a singleton, and `ty` is a set.
pub(crate) fn is_plain(value: &impl Inhabitant, ty: &Type) -> bool {
    !value.has_functions() && ty.is_ground()
}

#[inline]
fn basic_contains(basic: &Basic, value: &impl Inhabitant) -> bool {
    match value.shape() {
        Shape::Const(Constant::Int(n)) => basic.ints().contains(n.into()),
        Shape::Const(Constant::Bool(b)) => basic.atoms().contains(if b { "true" } else { "false" }),
        Shape::Const(Constant::Nil) => basic.atoms().contains("nil"),
        Shape::Pair(..) => basic.has_pairs(),
        Shape::Function => basic.has_functions(),
        Shape::Known(value, _) => basic_contains(basic, value),
    }
}

/// Displays a value as `run` does, with `<fun>` for a function.
pub(crate) struct Shown<'v, V>(pub(crate) &'v V);

impl<V: Inhabitant> Display for Shown<'_, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Lists nest to the right, and may be longer than any stack is deep.
        let (mut value, mut open) = (self.0, 0);
        loop {
            match value.shape() {
                Shape::Const(constant) => break constant.fmt(f)?,
                Shape::Function => break f.write_str("<fun>")?,
                Shape::Known(inner, _) => value = inner,
                Shape::Pair(left, right, _) => {
                    write!(f, "({}, ", Shown(left))?;
                    (value, open) = (right, open + 1);
                }
            }
        }
        (0..open).try_for_each(|_| f.write_str(")"))
    }
}

/// For terms that are values.
impl Inhabitant for Term {
    fn shape(&self) -> Shape<'_, Term> {
        match self.kind() {
            Kind::Const(constant) => Shape::Const(*constant),
            Kind::Pair(left, right) => Shape::Pair(left, right, self.memo()),
            Kind::Known(value, ty) => Shape::Known(value, ty),
            _ => Shape::Function,
        }
    }

    fn has_functions(&self) -> bool {
        Term::has_functions(self)
    }
}

impl SetTheoretic {
    /// A test of terms that are values.
    pub(crate) fn test(self) -> Test<impl FnMut(&Term) -> Result<Type, Diagnostic>> {
        Test::new(self, |value: &Term| match value.kind() {
            Kind::Fun(head, _) => Ok(head.ty().clone()),
            _ => Err(Diagnostic::stuck("only a value can be tested").at(value.span())),
        })
    }
}
