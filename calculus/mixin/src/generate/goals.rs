//! Terms of a given type. Not every mixin type has one, so these generators may give up.

use kit::Name;
use properties::Choices;
use smallvec::SmallVec;

use super::Typed;
use super::mixins::Interface;
use super::scope::{self, Access, Generator, NAMES, PASSING, Slip, USING};
use super::terms::{arithmetic, integer};
use crate::{
    Arithmetic, Binder, Definition, Degree, Equation, Form, Import, MixinType, Node, Operator,
    Structure, Term, Type, Variable,
};

/// Variables that a value must yet refer to, so that it gets its weak edges.
type Owed = SmallVec<[Binder; 2]>;

#[derive(Clone, Copy)]
enum Plan {
    Introduce,
    Eliminate,
    Select,
    IfZero,
    LetRec,
    Redex,
    Close,
}

impl Generator {
    /// A term of this type, of about `size` nodes.
    pub(super) fn of(&mut self, c: &mut Choices, goal: &Type, size: usize) -> Option<Term> {
        c.part(|c| {
            if size <= 2
                && c.chance(3, 4)
                && let Some((variable, _)) = self.pick_warily(c, PASSING, |type_| type_ == goal)
            {
                return Some(variable);
            }
            self.compound_of(c, goal, size).or_else(|| Some(self.pick(c, |t, _| t == goal)?.0))
        })
    }

    fn compound_of(&mut self, c: &mut Choices, goal: &Type, size: usize) -> Option<Term> {
        let (rest, large) = (size.saturating_sub(1), u32::from(size >= 4));
        let plan = c.weighted(&[
            (4, Plan::Introduce),
            (if size < 10 { 5 * u32::from(size >= 2) } else { 1 }, Plan::Eliminate),
            (large, Plan::Select),
            (large, Plan::IfZero),
            (2 * large, Plan::LetRec),
            (large, Plan::Redex),
            (2 * large, Plan::Close),
        ])?;
        let body = |g: &mut Generator, c: &mut Choices, size| {
            Some(Typed::new(g.of(c, goal, size)?, goal.clone()))
        };
        match plan {
            Plan::Introduce => self.introduce(c, goal, size),
            Plan::Eliminate => match self.pick_warily(c, USING, |t| t != goal && leads_to(t, goal))
            {
                Some((term, type_)) => self.eliminate(c, Typed { term, type_ }, goal, rest),
                None => self.introduce(c, goal, size),
            },
            Plan::Select => {
                let (wanted, other) = c.split(rest - 1);
                let mut fields = [self.of(c, goal, wanted)?, self.any(c, other).term];
                let index = c.below(2);
                fields.swap(0, index);
                let record = Term::from(Form::Record(NAMES.into_iter().zip(fields).collect()));
                Some(record.under(Operator::Select(NAMES[index])))
            }
            Plan::IfZero => {
                let (test, zero) = (self.of(c, &Type::Int, rest / 3)?, self.of(c, goal, rest / 3)?);
                let other = if self.slips(c, Slip::Branch) {
                    self.any(c, rest / 3).term
                } else {
                    self.of(c, goal, rest / 3)?
                };
                Some(Form::IfZero(test, zero, other).into())
            }
            Plan::LetRec => self.let_rec(c, rest, body).map(|typed| typed.term),
            Plan::Redex => self.redex(c, rest, body).map(|typed| typed.term),
            Plan::Close => {
                let name = scope::name(c, |_| false);
                let exports = [(name, goal.clone())].into_iter().collect();
                let mixin =
                    self.structure(c, Interface { exports, ..Interface::default() }, rest - 1)?;
                Some(mixin.term.under(Operator::Close).under(Operator::Select(name)))
            }
        }
    }

    /// A term that starts with the goal's own constructor, or with arithmetic.
    pub(super) fn introduce(&mut self, c: &mut Choices, goal: &Type, size: usize) -> Option<Term> {
        let rest = size.saturating_sub(1);
        match goal {
            Type::Int if size >= 3 => {
                let (left, right) = c.split(rest);
                let (left, right) = (self.of(c, goal, left)?, self.of(c, goal, right)?);
                Some(Form::Arithmetic(arithmetic(c), left, right).into())
            }
            Type::Record(fields) => {
                let share = rest / fields.as_slice().len().max(1);
                let field = |(name, type_): &(Name, Type)| Some((*name, self.of(c, type_, share)?));
                let mut fields: Vec<_> =
                    fields.as_slice().iter().map(field).collect::<Option<_>>()?;
                c.shuffle(&mut fields);
                Some(Form::Record(fields).into())
            }
            _ => self.value(c, goal, size, &mut Owed::new()),
        }
    }

    /// Selects, applies and closes until `from` has the type `goal`, to which it leads.
    fn eliminate(
        &mut self,
        c: &mut Choices,
        from: Typed,
        goal: &Type,
        size: usize,
    ) -> Option<Term> {
        let next = match &from.type_ {
            type_ if type_ == goal => return Some(from.term),
            Type::Int => return None,
            Type::Record(fields) => {
                let (name, type_) = c.pick_from(fields.iter().filter(|f| leads_to(&f.1, goal)))?;
                Typed::new(from.term.under(Operator::Select(name)), type_)
            }
            Type::Arrow(arrow) => {
                let argument = self.of(c, &arrow.0, size.min(4))?;
                Typed::new(Form::Apply(from.term, argument), arrow.1.clone())
            }
            Type::Mixin(_) => {
                Some(self.closed(c, from, size)).filter(|m| m.type_.as_mixin().is_none())?
            }
        };
        self.eliminate(c, next, goal, size / 2)
    }

    /// A value that is no variable. It takes from `owed` the variables that it can refer to.
    pub(super) fn value(
        &mut self,
        c: &mut Choices,
        goal: &Type,
        size: usize,
        owed: &mut Owed,
    ) -> Option<Term> {
        let rest = size.saturating_sub(1);
        match goal {
            Type::Int => Some(integer(c)),
            Type::Record(fields) => {
                let share = rest / fields.as_slice().len().max(1);
                let field = |(name, type_): &(Name, Type)| {
                    let variable = match owed.iter().position(|binder| binder.type_ == *type_) {
                        Some(index) => Some(Form::Variable(owed.remove(index).variable).into()),
                        None if owed.is_empty() => self.pick(c, |t, _| t == type_).map(|x| x.0),
                        None => None,
                    };
                    Some((*name, variable.or_else(|| self.value(c, type_, share, owed))?))
                };
                Some(
                    Form::Record(fields.as_slice().iter().map(field).collect::<Option<_>>()?)
                        .into(),
                )
            }
            Type::Arrow(arrow) => {
                let x = scope::variable(c, |x| owed.iter().any(|binder| binder.variable == x));
                let mut body = self.scoped(|g| {
                    g.bind(x, Some(arrow.0.clone()));
                    let recursive = arrow.0 == Type::Int && c.chance(2, 3);
                    let countdown = recursive.then(|| g.countdown(c, x, goal, &arrow.1, rest));
                    countdown.flatten().or_else(|| g.of(c, &arrow.1, rest))
                })?;
                if !owed.is_empty() {
                    let fields = vec![(NAMES[0], body), (NAMES[1], mention(owed).term)];
                    body = Term::from(Form::Record(fields)).under(Operator::Select(NAMES[0]));
                }
                Some(Form::Function(Binder::new(x, arrow.0.clone()), body).into())
            }
            Type::Mixin(mixin) => self.scoped(|g| g.realise(c, mixin, rest, owed)),
        }
    }

    /// `ifz n then e else f (sub(n, 1))`, where `f` may be the function that this is the body of.
    fn countdown(
        &mut self,
        c: &mut Choices,
        n: Variable,
        function: &Type,
        goal: &Type,
        size: usize,
    ) -> Option<Term> {
        let (f, _) =
            self.pick(c, |type_, access| type_ == function && access == Access::Recursive)?;
        let (n, one) = (Term::from(Form::Variable(n)), Form::Integer(1).into());
        let call = Form::Apply(f, Form::Arithmetic(Arithmetic::Sub, n.clone(), one).into());
        Some(Form::IfZero(n, self.of(c, goal, size.saturating_sub(7))?, call.into()).into())
    }

    /// A structure with exactly this type. Fake dependencies supply the strict edges that its
    /// bodies happen not to have.
    fn realise(
        &mut self,
        c: &mut Choices,
        goal: &MixinType,
        size: usize,
        owed: &mut Owed,
    ) -> Option<Term> {
        let start = self.scope.len();
        let mut domain: SmallVec<[(Name, Binder); 4]> = SmallVec::new();
        let unused = |c: &mut Choices, domain: &[(Name, Binder)]| {
            let taken = || domain.iter().map(|entry| &entry.1).chain(owed.iter());
            scope::variable(c, |x| taken().any(|binder| binder.variable == x))
        };
        for (name, type_) in goal.exports.iter().chain(goal.imports.iter()) {
            let variable = unused(c, &domain);
            self.bind(variable, Some(type_.clone()));
            domain.push((name, Binder::new(variable, type_)));
        }
        let spare = unused(c, &domain);
        self.bind(spare, None);
        let (exports, imports) = domain.split_at(goal.exports.as_slice().len());
        let mut definitions = Vec::with_capacity(exports.len());
        for (name, binder) in exports {
            let (mut weak, mut strict) = (Owed::new(), SmallVec::<[usize; 4]>::new());
            self.scope[start..]
                .iter_mut()
                .for_each(|x| (x.access, x.used) = (Access::Barred, false));
            for edge in goal.graph.edges().iter().filter(|edge| edge.target == Node::Name(*name)) {
                let slot = domain.iter().position(|entry| Node::Name(entry.0) == edge.source)?;
                match edge.degree {
                    Degree::Weak => weak.push(domain[slot].1.clone()),
                    Degree::Strict => strict.push(start + slot),
                }
            }
            strict.iter().for_each(|&index| self.scope[index].access = Access::Free);
            let body = match weak.is_empty() {
                true => self.of(c, &binder.type_, size / exports.len())?,
                false => self.value(c, &binder.type_, size / exports.len(), &mut weak)?,
            };
            if !weak.is_empty() {
                return None;
            }
            let really = |x| super::RULES.degree(&body) == Degree::Strict && body.has_free(x);
            let after =
                strict.iter().map(|&index| self.scope[index].variable).filter(|&x| !really(x));
            let equation = Equation::new(binder.clone(), body.clone());
            definitions.push(Definition::new(Some(*name), after, equation));
        }
        if !owed.is_empty() {
            let Typed { term, type_ } = mention(owed);
            definitions.push(Definition::new(
                None,
                [],
                Equation::new(Binder::new(spare, type_), term),
            ));
        }
        c.shuffle(&mut definitions);
        let imports = imports.iter().map(|(name, binder)| Import::new(*name, binder.clone()));
        Some(Form::Structure(Structure::new(imports.collect(), definitions)).into())
    }
}

/// A record of all the variables that are owed, which then are not.
fn mention(owed: &mut Owed) -> Typed {
    let named = || owed.iter().enumerate().map(|(n, binder)| (Name::numbered("V", n), binder));
    let term = Form::Record(named().map(|(x, b)| (x, Form::Variable(b.variable).into())).collect());
    let type_ = Type::Record(named().map(|(x, binder)| (x, binder.type_.clone())).collect());
    owed.clear();
    Typed::new(term, type_)
}

/// Whether selecting, applying and closing can turn a `from` into a `goal`.
fn leads_to(from: &Type, goal: &Type) -> bool {
    let any = |fields: &crate::Fields| fields.as_slice().iter().any(|f| leads_to(&f.1, goal));
    from == goal
        || match from {
            Type::Int => false,
            Type::Record(fields) => any(fields),
            Type::Arrow(arrow) => leads_to(&arrow.1, goal),
            Type::Mixin(mixin) => any(&mixin.exports),
        }
}
