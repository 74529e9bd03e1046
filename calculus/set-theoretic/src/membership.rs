//! `v ∈ t`, for the values of the calculus and of its machines alike.
//!
//! As published, a value is in a type if its least type is a subtype. Then a function can be in
//! neither `t` nor `~t`. The repaired relation follows the connectives instead.

use std::cell::{OnceCell, RefCell};
use std::fmt::{self, Display, Formatter};

use kit::{Diagnostic, limits};
use set_types::{Basic, Type, View, WORK_LIMIT};
use smallvec::SmallVec;

use crate::SetTheoretic;
use crate::syntax::{Constant, Head, Kind, Substs, Term};

/// The most verdicts that one pair keeps.
const REMEMBERED: usize = 64;

/// How far a test recurses before it puts off the rest of a value.
const DEPTH: usize = 500;

/// The largest type that is searched for negated variables.
const SMALL: usize = 200;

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
    verdicts: RefCell<SmallVec<[(Type, bool); 2]>>,
}

impl Memo {
    fn findings(&self) -> &Findings {
        self.0.get_or_init(Box::default)
    }

    fn verdict(&self, ty: &Type) -> Option<bool> {
        let verdicts = self.0.get()?.verdicts.borrow();
        verdicts.iter().find(|(tested, _)| tested == ty).map(|&(_, verdict)| verdict)
    }

    fn record(&self, ty: &Type, verdict: bool) -> bool {
        let mut verdicts = self.findings().verdicts.borrow_mut();
        if verdicts.len() == REMEMBERED {
            verdicts.remove(0);
        }
        verdicts.push((ty.clone(), verdict));
        verdict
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
            return self.decide(ty, v);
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

    /// Boolean membership, in bounded stack: a part that lies too deep is decided first, and its
    /// verdict is there when the test comes to it again.
    fn decide<V: Inhabitant>(&mut self, ty: &Type, value: &V) -> Result<bool, Diagnostic>
    where
        F: FnMut(&V) -> Result<Type, Diagnostic>,
    {
        let (mut goal, mut waiting) = ((ty.clone(), value), Vec::new());
        loop {
            match self.follow(&goal.0, goal.1, 0) {
                Err(Halt::Limit(limit)) => return Err(limit),
                Err(Halt::Deep(ty, part)) => waiting.push(std::mem::replace(&mut goal, (ty, part))),
                Ok(verdict) => match waiting.pop() {
                    Some(outer) => goal = outer,
                    None => return Ok(verdict),
                },
            }
        }
    }

    fn follow<'v, V: Inhabitant>(
        &mut self,
        ty: &Type,
        value: &'v V,
        depth: usize,
    ) -> Followed<'v, V>
    where
        F: FnMut(&V) -> Result<Type, Diagnostic>,
    {
        self.steps += 1;
        if self.steps > WORK_LIMIT {
            return Err(Diagnostic::limit(format!("a type test took {WORK_LIMIT} steps")).into());
        }
        let mut follow = |ty: &Type, value| self.follow(ty, value, depth + 1);
        Ok(match (ty.view(), value.shape()) {
            (_, Shape::Known(value, _)) => follow(ty, value)?,
            (View::Basic(basic), _) => basic_contains(basic, value),
            (View::Not(inner), _) => !follow(inner, value)?,
            (View::And(all), _) => all
                .iter()
                .try_fold(true, |so_far, ty| Ok::<_, Halt<V>>(so_far && follow(ty, value)?))?,
            (View::Or(all), _) => all
                .iter()
                .try_fold(false, |so_far, ty| Ok::<_, Halt<V>>(so_far || follow(ty, value)?))?,
            (View::Pair(a, b), Shape::Pair(l, r, _)) => follow(a, l)? && follow(b, r)?,
            (View::Arrow(..), Shape::Function) => {
                (self.interface)(value)?.is_subtype(ty).map_err(Diagnostic::from)?
            }
            (View::Recursive(unfolded), Shape::Pair(.., memo)) => match memo.verdict(ty) {
                Some(verdict) => verdict,
                None if depth > DEPTH => return Err(Halt::Deep(ty.clone(), value)),
                None => memo.record(ty, follow(&unfolded, value)?),
            },
            (View::Recursive(unfolded), _) => follow(&unfolded, value)?,
            (View::Var(_) | View::Pair(..) | View::Arrow(..), _) => false,
        })
    }
}

type Followed<'v, V> = Result<bool, Halt<'v, V>>;

enum Halt<'v, V> {
    Limit(Diagnostic),
    Deep(Type, &'v V),
}

impl<V> From<Diagnostic> for Halt<'_, V> {
    fn from(limit: Diagnostic) -> Self {
        Halt::Limit(limit)
    }
}

/// Whether the two relations are sure to agree: the value's type is a singleton, and no instance
/// of `ty` holds less than the one with its variables empty.
pub(crate) fn is_plain(value: &impl Inhabitant, ty: &Type) -> bool {
    let is_monotone = || ty.size() <= SMALL && negates_no_variable(ty, &mut Vec::new());
    !value.has_functions() && (ty.is_ground() || is_monotone())
}

fn negates_no_variable(ty: &Type, unfolding: &mut Vec<Type>) -> bool {
    match ty.view() {
        _ if ty.is_ground() || unfolding.contains(ty) => true,
        View::Basic(_) | View::Var(_) | View::Arrow(..) => true,
        View::Not(_) => false,
        View::Pair(a, b) => [a, b].iter().all(|side| negates_no_variable(side, unfolding)),
        View::And(all) | View::Or(all) => all.iter().all(|ty| negates_no_variable(ty, unfolding)),
        View::Recursive(unfolded) => {
            unfolding.push(ty.clone());
            negates_no_variable(&unfolded, unfolding)
        }
    }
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
