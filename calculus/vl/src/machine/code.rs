//! The code of the machine: variables are offsets, and patterns are chains of simple tests.

use kit::{Diagnostic, Span, limits};
use rustc_hash::FxHashMap;

use crate::faults::{Fault, Rules};
use crate::mini::{Clause, Kind, Local, Pattern, Term};
use crate::specialise::Specialised;
use crate::syntax::{Operator, Shape};

/// A place in [`Code::instructions`].
pub(super) type Label = u32;

#[derive(Debug)]
pub(super) enum Instruction {
    Int(i64),
    Bool(bool),
    Nil,
    /// The variable that so many others have been bound after.
    Local(u32),
    Global(u32),
    Lambda(Label),
    Apply(Label, Label),
    Binary(Operator, Label, Label),
    Tuple(Box<[Label]>),
    /// Binds one variable, whose code does not see it.
    Bind(Label, Label),
    /// Binds variables whose code sees them all.
    Let(Box<[Label]>, Label),
    /// Evaluates a variable. If it has this form, binds its fields and goes on to `then`. If not,
    /// drops the `bound` fields of the tests before, and goes on to `otherwise`.
    Test {
        subject: u32,
        form: Head,
        then: Label,
        otherwise: Label,
        bound: u32,
    },
    Fail,
}

/// The outermost part of a pattern.
#[derive(Clone, Copy, Debug)]
pub(super) enum Head {
    Int(i64),
    Bool(bool),
    Nil,
    Cons,
    Tuple(u32),
}

pub(super) struct Code {
    pub(super) instructions: Vec<Instruction>,
    /// The term that each instruction comes from.
    pub(super) terms: Vec<Term>,
    /// The code of each definition, with `main` first.
    pub(super) globals: Vec<Label>,
}

impl Code {
    pub(super) fn new(rules: Rules, output: &Specialised) -> Result<Code, Diagnostic> {
        let code = Code { instructions: Vec::new(), terms: Vec::new(), globals: Vec::new() };
        let levels = FxHashMap::default();
        let mut compiler = Compiler { rules, output, user: 0, code, levels, depth: 0 };
        for user in 0..output.len() {
            compiler.user = user;
            let label = compiler.term(&output.definition(user).body)?;
            compiler.code.globals.push(label);
        }
        Ok(compiler.code)
    }

    pub(super) fn span(&self, label: Label) -> Span {
        self.terms[label as usize].span
    }
}

type Compiled = Result<Label, Diagnostic>;

struct Compiler<'a> {
    rules: Rules,
    output: &'a Specialised<'a>,
    /// The definition that is being compiled.
    user: usize,
    code: Code,
    /// How many variables are bound before each.
    levels: FxHashMap<usize, u32>,
    depth: u32,
}

/// A test to make: the level of its subject, the form, and the depth at which it is made.
type Test = (u32, Head, u32);

impl Compiler<'_> {
    fn emit(&mut self, instruction: Instruction, t: &Term) -> Compiled {
        limits::nodes(self.code.instructions.len())?;
        self.code.instructions.push(instruction);
        self.code.terms.push(t.clone());
        Ok(self.code.instructions.len() as Label - 1)
    }

    fn term(&mut self, t: &Term) -> Compiled {
        if let Some((operator, left, right)) = t.as_binary() {
            let instruction = Instruction::Binary(operator, self.term(left)?, self.term(right)?);
            return self.emit(instruction, t);
        }
        let outer = self.depth;
        let instruction = match &*t.kind {
            Kind::Promote(t) | Kind::Version(_, t) | Kind::Unversion(t) => return self.term(t),
            Kind::Int(n) => Instruction::Int(*n),
            Kind::Bool(value) => Instruction::Bool(*value),
            Kind::Var(x) => self.local(*x),
            Kind::Global(f) => Instruction::Global(self.output.resolve(self.user, *f) as u32),
            Kind::Apply(t1, t2) => Instruction::Apply(self.term(t1)?, self.term(t2)?),
            Kind::Tuple(items) => Instruction::Tuple(self.terms(items)?.into()),
            Kind::List(items) => {
                let (items, nil) = (self.terms(items)?, self.emit(Instruction::Nil, t)?);
                let cons =
                    |tail, head| self.emit(Instruction::Binary(Operator::Cons, head, tail), t);
                return items.into_iter().rev().try_fold(nil, cons);
            }
            Kind::Operator(operator) => {
                let left = self.emit(Instruction::Local(1), t)?;
                let right = self.emit(Instruction::Local(0), t)?;
                let body = self.emit(Instruction::Binary(*operator, left, right), t)?;
                Instruction::Lambda(self.emit(Instruction::Lambda(body), t)?)
            }
            Kind::Lambda(p, body) => {
                self.depth += 1;
                Instruction::Lambda(self.arms(outer, &[(p.clone(), body.clone())], t)?)
            }
            Kind::Case(subject, arms) => {
                let subject = self.term(subject)?;
                self.depth += 1;
                Instruction::Bind(subject, self.arms(outer, arms, t)?)
            }
            Kind::Let(group, body) => Instruction::Let(self.group(group)?.into(), self.term(body)?),
        };
        self.depth = outer;
        self.emit(instruction, t)
    }

    fn terms(&mut self, items: &[Term]) -> Result<Vec<Label>, Diagnostic> {
        items.iter().map(|t| self.term(t)).collect()
    }

    fn local(&self, x: Local) -> Instruction {
        Instruction::Local(self.depth - 1 - self.levels[&x.number])
    }

    /// Tries each arm on the variable at level `subject`.
    fn arms(&mut self, subject: u32, arms: &[Clause], whole: &Term) -> Compiled {
        let fail = self.emit(Instruction::Fail, whole)?;
        arms.iter().rev().try_fold(fail, |otherwise, (p, body)| {
            self.matching(subject, p, otherwise, whole, |it| it.term(body))
        })
    }

    fn matching(
        &mut self,
        subject: u32,
        p: &Pattern,
        otherwise: Label,
        whole: &Term,
        body: impl FnOnce(&mut Self) -> Compiled,
    ) -> Compiled {
        let (outer, mut tests) = (self.depth, Vec::new());
        self.plan(subject, p, &mut tests);
        let body = body(self)?;
        self.depth = outer;
        tests.into_iter().rev().try_fold(body, |then, (level, form, depth)| {
            let forgetful = self.rules.planted(Fault::FailedMatchKeepsFields);
            let (subject, bound) = (depth - 1 - level, if forgetful { 0 } else { depth - outer });
            self.emit(Instruction::Test { subject, form, then, otherwise, bound }, whole)
        })
    }

    /// Collects the tests of a pattern, left to right, and gives its variables their levels.
    fn plan(&mut self, mut subject: u32, p: &Pattern, tests: &mut Vec<Test>) {
        let mut test = |this: &mut Self, subject, form, fields: &[Pattern], more: u32| {
            let first = this.depth;
            tests.push((subject, form, first));
            this.depth += fields.len() as u32 + more;
            fields.iter().zip(first..).for_each(|(p, level)| this.plan(level, p, tests));
            first
        };
        let form = match &p.shape {
            Shape::Wildcard => return,
            Shape::Var(x) => return self.levels.extend([(x.number, subject)]),
            Shape::Promoted(inner) => return self.plan(subject, inner, tests),
            Shape::List(items) => {
                for item in items.chunks(1) {
                    subject = test(self, subject, Head::Cons, item, 1) + 1;
                }
                test(self, subject, Head::Nil, &[], 0);
                return;
            }
            Shape::Int(n) => Head::Int(*n),
            Shape::Bool(value) => Head::Bool(*value),
            Shape::Cons(_) => Head::Cons,
            Shape::Tuple(parts) => Head::Tuple(parts.len() as u32),
        };
        test(self, subject, form, p.parts(), 0);
    }

    /// Binds a variable for each term of a recursive group. Each variable of a pattern gets one
    /// more, whose code matches that term, so nothing is matched until it is needed.
    fn group(&mut self, group: &[Clause]) -> Result<Vec<Label>, Diagnostic> {
        let first = self.depth;
        self.depth += group.len() as u32;
        let mut parts = Vec::new();
        for ((p, t), subject) in group.iter().zip(first..) {
            if let Shape::Var(x) = p.unpromoted().shape {
                self.levels.insert(x.number, subject);
            } else {
                parts.extend(p.variables().map(|(x, _)| (x, subject, p, t)));
            }
        }
        let levels = Vec::from_iter(parts.iter().map(|part| part.0.number).zip(self.depth..));
        self.depth += parts.len() as u32;
        let selectors = parts.into_iter().map(|(x, subject, p, t)| {
            let fail = self.emit(Instruction::Fail, t)?;
            self.matching(subject, p, fail, t, |it| it.emit(it.local(x), t))
        });
        let selectors = selectors.collect::<Result<Vec<_>, _>>()?;
        self.levels.extend(levels);
        let terms = group.iter().map(|(_, t)| self.term(t)).collect::<Result<Vec<_>, _>>()?;
        Ok([terms, selectors].concat())
    }
}
