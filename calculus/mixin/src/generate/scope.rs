//! The variables and names that a generator may use. Both pools are small, so that they clash.

use kit::Name;
use properties::Choices;

use crate::{Form, Term, Type, Variable};

const STEMS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

pub(super) const NAMES: [Name; 5] =
    [Name::short("A"), Name::short("B"), Name::short("C"), Name::short("D"), Name::short("E")];

/// One of the first few variables that are not `taken`.
pub(super) fn variable(c: &mut Choices, taken: impl Fn(Variable) -> bool) -> Variable {
    // Some are numbered, as those are that reduction makes.
    let all = (0..).map(|n| Variable::numbered(STEMS[n % STEMS.len()], (n / STEMS.len()) as u32));
    all.filter(|&x| !taken(x)).nth(c.below(7)).expect("the variables do not end")
}

/// One of the first few names that are not `taken`.
pub(super) fn name(c: &mut Choices, taken: impl Fn(Name) -> bool) -> Name {
    let all = NAMES.into_iter().chain((1..).map(|n| Name::numbered("N", n)));
    all.filter(|&x| !taken(x)).nth(c.below(3)).expect("the names do not end")
}

/// A premise to break. A term holds many, and two slips hide each other, so one is chosen at first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slip {
    Argument,
    Branch,
    Field,
    /// Write a binding in any order.
    Order,
    /// Refer to any variable of the group.
    Reference,
    /// Use an earlier definition that refers to a later one.
    Path,
    /// Refer forward to a definition of any shape.
    Shape,
    Imports,
    Partner,
    Stranger,
    Operator,
}

impl Slip {
    /// The premise that this term breaks, if it is to be a near miss.
    pub(super) fn choose(c: &mut Choices) -> Option<Slip> {
        use Slip::*;
        let all = [
            (1, Argument),
            (1, Branch),
            (1, Field),
            (2, Order),
            (2, Reference),
            (2, Path),
            (2, Shape),
            (1, Imports),
            (3, Partner),
            (2, Stranger),
            (4, Operator),
        ];
        is_near_miss(c).then(|| c.weighted(&all))?
    }
}

/// Asks for a slip as often as a whole term would.
pub(super) fn is_near_miss(c: &mut Choices) -> bool {
    (0..c.size() + 6).any(|_| c.slip())
}

/// The odds against using the value of a recursive variable, and against passing it on.
pub(super) const USING: u32 = 64;
pub(super) const PASSING: u32 = 8;

/// What the definition being built may do with a variable.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Free,
    /// It may depend on this definition in turn, so using its value may loop.
    Recursive,
    /// It may not occur at all.
    Barred,
}

pub(super) struct Known {
    pub(super) variable: Variable,
    /// Unknown until the variable's definition is built, unless it was planned.
    pub(super) type_: Option<Type>,
    pub(super) access: Access,
    pub(super) used: bool,
    shadowed: bool,
    shadows: Option<usize>,
}

pub(super) struct Generator {
    pub(super) scope: Vec<Known>,
    /// The slip that is yet to be made.
    pub(super) slip: Option<Slip>,
}

impl Default for Generator {
    fn default() -> Generator {
        Generator { scope: Vec::with_capacity(16), slip: None }
    }
}

impl Generator {
    /// Whether to make this slip here.
    pub(super) fn slips(&mut self, c: &mut Choices, slip: Slip) -> bool {
        self.slip.take_if(|chosen| *chosen == slip && c.chance(3, 4)).is_some()
    }

    pub(super) fn bind(&mut self, variable: Variable, type_: Option<Type>) {
        let shadows = self.scope.iter().rposition(|known| known.variable == variable);
        if let Some(index) = shadows {
            self.scope[index].shadowed = true;
        }
        let (access, used, shadowed) = (Access::Free, false, false);
        self.scope.push(Known { variable, type_, access, used, shadowed, shadows });
    }

    /// Forgets what `build` binds.
    pub(super) fn scoped<T>(&mut self, build: impl FnOnce(&mut Generator) -> T) -> T {
        let outer = self.scope.len();
        let built = build(self);
        while self.scope.len() > outer {
            if let Some(index) = self.scope.pop().and_then(|known| known.shadows) {
                self.scope[index].shadowed = false;
            }
        }
        built
    }

    /// An occurrence of a variable that `suits`, more often an inner one, and its type.
    pub(super) fn pick(
        &mut self,
        c: &mut Choices,
        suits: impl Fn(&Type, Access) -> bool,
    ) -> Option<(Term, Type)> {
        let usable = |known: &Known| {
            let visible = !known.shadowed && known.access != Access::Barred;
            visible && known.type_.as_ref().is_some_and(|type_| suits(type_, known.access))
        };
        let count = self.scope.iter().filter(|known| usable(known)).count();
        let rank = c.below(count).min(c.below(count));
        let known = self.scope.iter_mut().rev().filter(|known| usable(known)).nth(rank)?;
        known.used = true;
        Some((Form::Variable(known.variable).into(), known.type_.clone()?))
    }

    /// As [`Generator::pick`], but only once in `odds` is it code that may call this very code.
    /// A program that loops is no case of any theorem.
    pub(super) fn pick_warily(
        &mut self,
        c: &mut Choices,
        odds: u32,
        suits: impl Fn(&Type) -> bool,
    ) -> Option<(Term, Type)> {
        let daring = c.chance(1, odds);
        self.pick(c, |type_, access| {
            (daring || access == Access::Free || !holds_code(type_)) && suits(type_)
        })
    }
}

fn holds_code(type_: &Type) -> bool {
    match type_ {
        Type::Int => false,
        Type::Record(fields) => fields.as_slice().iter().any(|(_, type_)| holds_code(type_)),
        Type::Arrow(_) | Type::Mixin(_) => true,
    }
}
