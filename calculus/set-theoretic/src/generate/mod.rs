//! Programs that are meant to be well typed.
//!
//! The generator reads the declarative rules backwards from a goal, which is `any` if any type
//! will do, and keeps the least type of what it builds. So interfaces can be as tight as their
//! bodies allow, and a step that loses a little of a type is noticed.

mod edit;
mod eliminations;
mod enumerate;
mod functions;
pub(crate) mod types;

use kit::Name;
use properties::{Choices, Context, Tree};
use set_types::{Kind as Clause, Type, Var};

pub(crate) use self::edit::{edit, simpler, simpler_types};
pub(crate) use self::enumerate::{UNIVERSE, enumerate};
use self::types::{any_type, variables};
use crate::Program;
use crate::syntax::{Constant, Kind, Operator, Term};

/// The attempts allowed for each node. A goal may have no term, and backtracking is exponential.
const EFFORT: usize = 5;

/// A term and its type.
type Built = Option<(Term, Type)>;

pub(crate) fn program(choices: &mut Choices, context: Context) -> Option<Program> {
    let (size, mut generator) = (choices.size(), Generator::new(choices));
    let assumptions = if context == Context::Open { generator.assume() } else { Vec::new() };
    let (term, _) = generator.computation(&Type::any(), size)?;
    // A search that runs out of effort falls back on a leaf, which is no answer to a large request.
    (term.size() >= size / 100).then(|| Program::written(assumptions, term))
}

/// A closed value, and its type.
pub(crate) fn value(choices: &mut Choices) -> Option<(Program, Type)> {
    let size = choices.size();
    Generator::new(choices).value(size).map(|(term, ty)| (Program::closed(term), ty))
}

#[derive(Default)]
struct Env {
    /// The variables in scope, none of them hidden.
    entries: Vec<(Name, Type)>,
    /// `Δ`, and the variables that enclosing decorations replace.
    fixed: Vec<Var>,
    /// Variables that an enclosing decoration is known to replace by these types.
    aliases: Vec<(Var, Type)>,
    /// The variables instantiated so far, in any scope. No interface around the place may have them.
    instantiated: Vec<Var>,
    /// Whether the program is meant for the published `let`, which generalises any term.
    generalises_all: bool,
}

struct Generator<'c> {
    choices: &'c mut Choices,
    env: Env,
    /// The attempts at subterms that are left.
    effort: usize,
}

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Introduction,
    Call,
    Use,
    Let,
    Case,
    Projection,
    Instance,
    Arithmetic,
}

impl Generator<'_> {
    fn new(choices: &mut Choices) -> Generator<'_> {
        let env = Env { generalises_all: choices.chance(1, 4), ..Env::default() };
        Generator { effort: EFFORT * (choices.size() + 8), choices, env }
    }

    fn assume(&mut self) -> Vec<(Name, Type)> {
        let vars = variables().map(|var| Type::var(&var));
        for _ in 0..self.choices.between(1..=3) {
            let (name, ty) = (self.fresh("x"), any_type(self.choices, 2, &vars[2..]));
            self.bind(name, ty);
        }
        self.env.entries.clone()
    }

    /// A term of about `size` nodes whose type is within `goal`.
    fn term(&mut self, goal: &Type, size: usize) -> Built {
        self.one_of(goal, size, 10)
    }

    /// The same, but not a value.
    fn computation(&mut self, goal: &Type, size: usize) -> Built {
        self.one_of(goal, size, 0)
    }

    fn one_of(&mut self, goal: &Type, size: usize, values: u32) -> Built {
        let (effort, env) = (self.effort.checked_sub(1)?, std::mem::take(&mut self.env));
        let built;
        (self.env, self.effort, built) = self.choices.part(|choices| {
            let slipped = choices.slip();
            let mut inner = Generator { choices, env, effort };
            let aim = if slipped { Type::any() } else { goal.clone() };
            let built = inner.search(&aim, size, values);
            let built = built.map(|(term, ty)| (term, if slipped { goal.clone() } else { ty }));
            (inner.env, inner.effort, built)
        });
        built
    }

    fn search(&mut self, goal: &Type, size: usize, values: u32) -> Built {
        use Form::*;
        let above = |least: usize, weight: u32| if size >= least { weight } else { 0 };
        let has_variables = u32::from(!self.env.entries.is_empty());
        let forms = [
            (if size <= 2 { 16 } else { 1 }, Leaf),
            (above(2, if size <= 8 { 2 * values } else { values }), Introduction),
            (above(4, 14), Call),
            (above(2, 14 * has_variables), Use),
            (above(5, 10), Let),
            (above(4, 9), Case),
            (above(4, 2), Projection),
            (above(3, 3), Instance),
            (above(3, 2), Arithmetic),
        ];
        for _ in 0..2 {
            let built = match self.choices.weighted(&forms)? {
                Leaf => break,
                Introduction => self.introduction(goal, size),
                Call => self.call(goal, size),
                Use => self.use_variable(goal, size),
                Let => self.definition(goal, size),
                Case => self.type_case(goal, size),
                Projection => self.projection(goal, size),
                Instance => self.instance(goal, size),
                Arithmetic => self.arithmetic(goal, size),
            };
            if built.is_some() {
                return built;
            }
        }
        self.leaf(goal)
    }

    fn leaf(&mut self, goal: &Type) -> Built {
        let variable = self.variable(|ty| within(ty, goal));
        if variable.is_some() && self.choices.chance(3, 4) {
            return if is_any(goal) { variable.map(|x| self.instantiate(x)) } else { variable };
        }
        self.introduction(goal, 1).or(variable)
    }

    /// A variable whose type `fits`, most often a recent one.
    fn variable(&mut self, fits: impl Fn(&Type) -> bool) -> Built {
        let fitting: Vec<_> = self.env.entries.iter().rev().filter(|(_, ty)| fits(ty)).collect();
        let index = self.choices.below(fitting.len()).min(self.choices.below(fitting.len()));
        fitting.get(index).map(|(name, ty)| (Term::name(*name), ty.clone()))
    }

    /// A constant, pair or function in one of the clauses of `goal`.
    fn introduction(&mut self, goal: &Type, size: usize) -> Built {
        let clauses = goal.clauses().ok()?;
        let (constants, pairs, functions) = if size <= 2 { (12, 1, 4) } else { (1, 12, 20) };
        let weigh = |clause: &set_types::Clause| match &clause.kind {
            _ if !clause.vars.positive.is_empty() || !clause.vars.negative.is_empty() => 0,
            Clause::Arrows(arrows) if !arrows.negative.is_empty() => 0,
            Clause::Ints(_) | Clause::Atoms(_) => constants,
            Clause::Pairs(_) => pairs,
            Clause::Arrows(_) => functions,
        };
        let options: Vec<_> = clauses.iter().map(|clause| (weigh(clause), clause)).collect();
        let clause = self.choices.weighted(&options)?;
        let constant = match &clause.kind {
            Clause::Ints(ints) => {
                let near = [0, 1, 2, -1, 7][self.choices.below(5)];
                let n = if ints.contains(near) { near } else { ints.sample()? };
                Constant::Int(n.try_into().ok()?)
            }
            Clause::Atoms(atoms) => {
                let all = [Constant::Nil, Constant::Bool(true), Constant::Bool(false)];
                let fits = ["nil", "true", "false"].map(|name| u32::from(atoms.contains(name)));
                all[self.choices.weighted(&[0, 1, 2].map(|index| (fits[index], index)))?]
            }
            Clause::Pairs(_) => return self.pair(&clause.to_type(), size),
            Clause::Arrows(arrows) => return self.function_within(&arrows.positive, size),
        };
        Some((Kind::Const(constant).into(), constant.ty()))
    }

    fn pair(&mut self, goal: &Type, size: usize) -> Built {
        let rectangles = goal.rectangles().ok()?;
        let (left, right) = self.choices.pick(&rectangles)?;
        let sizes = self.choices.split(size.saturating_sub(1));
        Some(paired(self.term(left, sizes.0)?, self.term(right, sizes.1)?))
    }

    fn value(&mut self, size: usize) -> Built {
        match self.choices.below(6) {
            0 => self.leaf(&Type::any()),
            1 if size >= 3 => {
                let (left, right) = self.choices.split(size - 1);
                Some(paired(self.value(left)?, self.value(right)?))
            }
            _ => self.function(&Type::any(), size),
        }
    }

    fn arithmetic(&mut self, goal: &Type, size: usize) -> Built {
        let fitting = Operator::ALL.into_iter().filter(|operator| within(&operator.result(), goal));
        let (operator, sizes) = (self.choices.pick_from(fitting)?, self.choices.split(size - 1));
        let (left, right) = (self.term(&Type::int(), sizes.0)?, self.term(&Type::int(), sizes.1)?);
        Some((Kind::Arith(operator, left.0, right.0).into(), operator.result()))
    }

    /// Runs `build` in an environment of its own.
    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let Env { entries, fixed, aliases, .. } = &self.env;
        let (entries, fixed, aliases) = (entries.clone(), fixed.len(), aliases.len());
        let built = build(self);
        self.env.entries = entries;
        self.env.fixed.truncate(fixed);
        self.env.aliases.truncate(aliases);
        built
    }

    /// A name for a binder, which now and then hides another.
    fn fresh(&mut self, stem: &str) -> Name {
        let (name, entries) = (Name::new(stem), &self.env.entries);
        if self.choices.chance(1, 8) {
            name
        } else {
            name.fresh(|x| entries.iter().any(|e| e.0 == x))
        }
    }

    fn bind(&mut self, name: Name, ty: Type) {
        self.env.fixed.extend(ty.vars());
        self.bind_polymorphic(name, ty);
    }

    fn bind_polymorphic(&mut self, name: Name, ty: Type) {
        self.env.entries.retain(|(other, _)| *other != name);
        self.env.entries.push((name, ty));
    }

    /// Makes monomorphic the variables of a term, and of the polymorphic definitions that it uses.
    fn fix(&mut self, term: &Term) {
        let Env { entries, fixed, .. } = &mut self.env;
        fixed.extend(term.type_vars().iter());
        for part in term.subterms() {
            if let Kind::Var(x) = part.kind() {
                let used = entries.iter().filter(|(name, _)| *name == x.name);
                fixed.extend(used.flat_map(|(_, ty)| ty.vars()));
            }
        }
    }

    /// Whether a variable of `ty` is among those instantiated since there were `mark` of them.
    fn clashes(&self, ty: &Type, mark: usize) -> bool {
        ty.vars().iter().any(|var| self.env.instantiated[mark..].contains(var))
    }

    /// A type variable that may be instantiated here.
    fn polymorphic(&mut self) -> Option<Var> {
        let slipped = self.choices.slip();
        let free = variables().into_iter().filter(|var| slipped || !self.env.fixed.contains(var));
        self.choices.pick_from(free.take(2))
    }

    /// A type that is likely to have values here.
    fn some_type(&mut self, depth: usize) -> Type {
        let known = self.env.entries.iter().rev().map(|(_, ty)| ty).filter(|ty| ty.size() < 12);
        let aliased = self.env.aliases.iter().map(|(_, ty)| ty);
        let extra: Vec<Type> = known.take(3).chain(aliased).cloned().collect();
        any_type(self.choices, depth, &extra)
    }
}

fn paired((e1, t1): (Term, Type), (e2, t2): (Term, Type)) -> (Term, Type) {
    (Term::pair(e1, e2), Type::pair(&t1, &t2))
}

fn within(ty: &Type, goal: &Type) -> bool {
    ty.is_subtype(goal) == Ok(true)
}

fn is_any(goal: &Type) -> bool {
    *goal == Type::any()
}
