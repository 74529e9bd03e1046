//! Girard's translation from VL to VLMini (definitions 5.3.1 and 5.6.2), which also resolves local
//! names. Every argument is promoted, and every binder is a promoted pattern.

use kit::{Name, Span};
use rustc_hash::FxHashMap;

use crate::error::{Problem, TypeError};
use crate::faults::{Fault, Rules};
use crate::mini::{self, Clause, Global, Kind, Local, Pin, Target, Term};
use crate::syntax::{self, Equation, Expr, Form, Operator, Pattern, Shape, Version};

type Translated<T> = Result<T, TypeError>;

/// What a translation asks about the names that no local binder holds.
pub(crate) trait Globals {
    fn lookup(&mut self, name: Name, span: Span) -> Translated<Target>;

    fn pin(&self, module: Name, version: Version, span: Span) -> Translated<Pin>;
}

/// The translation of one file.
pub(crate) struct Translation<'a, G> {
    rules: Rules,
    globals: &'a mut G,
    /// The variables in scope, innermost last, and where in that stack each name is.
    stack: Vec<Bound>,
    visible: FxHashMap<Name, usize>,
    /// The `let`s and `where`s that are open.
    blocks: Vec<Block>,
    locals: usize,
    positions: u32,
}

struct Bound {
    local: Local,
    span: Span,
    /// The entry of the stack that this one hides.
    hides: Option<usize>,
    /// Its block and its binding there, unless a parameter or a `case` binds it.
    binding: Option<(usize, usize)>,
}

#[derive(Default)]
struct Block {
    /// The binding that is being translated.
    user: Option<usize>,
    uses: Vec<(usize, usize)>,
}

impl<'a, G: Globals> Translation<'a, G> {
    pub(crate) fn new(rules: Rules, globals: &'a mut G) -> Self {
        let (stack, visible, blocks) = Default::default();
        Translation { rules, globals, stack, visible, blocks, locals: 0, positions: 0 }
    }

    pub(crate) fn globals(&mut self) -> &mut G {
        self.globals
    }

    /// `⟦f = t⟧ = f = [⟦t⟧]`. Several equations become a `case` on the tuple of the parameters.
    pub(crate) fn binding(&mut self, equations: &[Equation]) -> Translated<Term> {
        let first = &equations[0];
        let span = first.head.span.to(equations[equations.len() - 1].body.span);
        if let [only] = equations {
            let (parameters, body) = self.scoped(&only.parameters, |it| it.right_side(only))?;
            return Ok(lambdas(parameters, body, span).promoted());
        }
        let arity = first.parameters.len();
        let arms = equations.iter().map(|equation| {
            if equation.parameters.len() != arity {
                return Err(Problem::Arity { first: first.head.span }.at(equation.head.span));
            }
            let (parts, body) = self.scoped(&equation.parameters, |it| it.right_side(equation))?;
            let span = parts[0].span.to(parts[arity - 1].span);
            Ok((
                tupled(parts, |parts| Pattern { shape: Shape::Tuple(parts), span }).promoted(),
                body,
            ))
        });
        let mut arms = arms.collect::<Translated<Vec<_>>>()?;
        if self.rules.planted(Fault::LastEquationFirst) {
            arms.reverse();
        }
        let names = Vec::from_iter((1..=arity).map(|n| self.local(Name::numbered("arg", n))));
        let arguments = names.iter().map(|&name| Term::new(Kind::Var(name), span)).collect();
        let subject = tupled(arguments, |parts| Term::new(Kind::Tuple(parts), span));
        let body = Term::new(Kind::Case(subject.promoted(), arms), span);
        let parameters = names.into_iter().map(|name| Shape::Var(name).into()).collect();
        Ok(lambdas(parameters, body, span).promoted())
    }

    fn right_side(&mut self, equation: &Equation) -> Translated<Term> {
        if equation.wheres.is_empty() {
            return self.term(&equation.body);
        }
        let (outer, heads) = self.open(&equation.wheres)?;
        let body = self.term(&equation.body)?;
        let groups = self.groups(&equation.wheres, heads)?;
        self.close(outer);
        Ok(body.under(groups, equation.body.span))
    }

    fn term(&mut self, expr: &Expr) -> Translated<Term> {
        let span = expr.span;
        let at = |kind| Term::new(kind, span);
        let binary = |operator, t: Term, s: Term| {
            Kind::Apply(at(Kind::Apply(at(Kind::Operator(operator)), t.promoted())), s.promoted())
        };
        Ok(at(match &*expr.form {
            Form::Int(n) => Kind::Int(*n),
            Form::Bool(value) => Kind::Bool(*value),
            Form::Var(name) => self.variable(*name, span)?,
            Form::Operator(operator) => Kind::Operator(*operator),
            Form::Tuple(items) => Kind::Tuple(self.terms(items)?),
            Form::List(items) => Kind::List(self.terms(items)?),
            // ⟦t s⟧ = ⟦t⟧ [⟦s⟧]
            Form::Apply(t, s) => Kind::Apply(self.term(t)?, self.promoted(s)?),
            Form::Binary(operator, t, s) => binary(*operator, self.term(t)?, self.term(s)?),
            Form::Negate(t) => binary(Operator::Minus, at(Kind::Int(0)), self.term(t)?),
            // ⟦\p -> t⟧ = λ[p]. ⟦t⟧
            Form::Lambda(parameters, t) => {
                let (parameters, body) = self.scoped(parameters, |it| it.term(t))?;
                return Ok(lambdas(parameters, body, span));
            }
            // ⟦case t of p -> s⟧ = case [⟦t⟧] of [p] ↦ ⟦s⟧
            Form::Case(t, arms) => {
                let subject = self.promoted(t)?;
                let arms = arms.iter().map(|(p, s)| self.arm(p, s));
                Kind::Case(subject, arms.collect::<Translated<_>>()?)
            }
            Form::If(t, yes, no) => {
                let when = |value| Pattern { shape: Shape::Bool(value), span: t.span };
                let subject = self.promoted(t)?;
                Kind::Case(subject, vec![self.arm(&when(true), yes)?, self.arm(&when(false), no)?])
            }
            // ⟦let p = t in s⟧ = let [p] = [⟦t⟧] in ⟦s⟧
            Form::Let(block, s) => {
                let (outer, heads) = self.open(block)?;
                let (groups, body) = (self.groups(block, heads)?, self.term(s)?);
                self.close(outer);
                return Ok(body.under(groups, span));
            }
            Form::Version(pins, t) => {
                let pins = pins.iter().map(|&(m, v, span)| self.globals.pin(m, v, span));
                Kind::Version(pins.collect::<Translated<_>>()?, self.term(t)?)
            }
            // ⟦unversion t⟧ = unversion [⟦t⟧]
            Form::Unversion(t) => Kind::Unversion(self.promoted(t)?),
        }))
    }

    fn promoted(&mut self, expr: &Expr) -> Translated<Term> {
        self.term(expr).map(Term::promoted)
    }

    fn terms(&mut self, items: &[Expr]) -> Translated<Vec<Term>> {
        items.iter().map(|item| self.term(item)).collect()
    }

    fn arm(&mut self, pattern: &Pattern, body: &Expr) -> Translated<Clause> {
        let (mut patterns, body) =
            self.scoped(std::slice::from_ref(pattern), |it| it.term(body))?;
        Ok((patterns.remove(0).promoted(), body))
    }

    fn variable(&mut self, name: Name, span: Span) -> Translated<Kind> {
        let Some(&place) = self.visible.get(&name) else {
            let target = self.globals.lookup(name, span)?;
            self.positions += 1;
            return Ok(Kind::Global(Global { name, target, position: self.positions }));
        };
        let mut bound = &self.stack[place];
        if self.rules.planted(Fault::OuterBinderWins) {
            bound = bound.hides.map_or(bound, |outer| &self.stack[outer]);
        }
        if let Some((block, used)) = bound.binding {
            let Block { user, uses } = &mut self.blocks[block];
            uses.extend(user.map(|user| (user, used)));
        }
        Ok(Kind::Var(bound.local))
    }

    /// Translates `body` in the scope of these patterns.
    fn scoped(
        &mut self,
        patterns: &[Pattern],
        body: impl FnOnce(&mut Self) -> Translated<Term>,
    ) -> Translated<(Vec<mini::Pattern>, Term)> {
        let outer = self.stack.len();
        let patterns = patterns.iter().map(|pattern| self.bind(pattern, outer, None));
        let scoped = (patterns.collect::<Translated<_>>()?, body(self)?);
        self.unbind(outer);
        Ok(scoped)
    }

    /// Brings the names of a block into scope, and gives the pattern of each binding.
    fn open(&mut self, block: &[Equation]) -> Translated<(usize, Vec<mini::Pattern>)> {
        let (outer, number) = (self.stack.len(), self.blocks.len());
        self.blocks.push(Block::default());
        let heads = syntax::bindings(block).enumerate();
        let heads = heads.map(|(index, it)| self.bind(&it[0].head, outer, Some((number, index))));
        Ok((outer, heads.collect::<Translated<_>>()?))
    }

    /// The bindings of the innermost block, as recursive groups.
    fn groups(
        &mut self,
        block: &[Equation],
        heads: Vec<mini::Pattern>,
    ) -> Translated<Vec<Vec<Clause>>> {
        let (number, mut clauses) = (self.blocks.len() - 1, Vec::new());
        for (equations, head) in syntax::bindings(block).zip(heads) {
            self.blocks[number].user = Some(clauses.len());
            clauses.push((head.promoted(), self.binding(equations)?));
        }
        Ok(kit::graph::groups(clauses, &std::mem::take(&mut self.blocks[number]).uses))
    }

    fn close(&mut self, outer: usize) {
        self.blocks.pop();
        self.unbind(outer);
    }

    /// Binds the variables of a pattern. None may be on the stack above `outer` already.
    fn bind(
        &mut self,
        pattern: &Pattern,
        outer: usize,
        binding: Option<(usize, usize)>,
    ) -> Translated<mini::Pattern> {
        let resolved = pattern.map(&mut |name| self.local(name));
        for (local, span) in resolved.variables() {
            let hides = self.visible.insert(local.name, self.stack.len());
            if let Some(twin) = hides.filter(|&place| place >= outer) {
                let first = self.stack[twin].span;
                return Err(Problem::BoundTwice { name: local.name, first }.at(span));
            }
            self.stack.push(Bound { local, span, hides, binding });
        }
        Ok(resolved)
    }

    fn unbind(&mut self, outer: usize) {
        for Bound { local, hides, .. } in self.stack.drain(outer..) {
            match hides {
                Some(place) => self.visible.insert(local.name, place),
                None => self.visible.remove(&local.name),
            };
        }
    }

    fn local(&mut self, name: Name) -> Local {
        self.locals += 1;
        Local { name, number: self.locals }
    }
}

fn lambdas(parameters: Vec<mini::Pattern>, body: Term, span: Span) -> Term {
    parameters.into_iter().rfold(body, |body, p| Term::new(Kind::Lambda(p.promoted(), body), span))
}

/// The only item, or the tuple of several.
fn tupled<T>(mut items: Vec<T>, tuple: impl FnOnce(Vec<T>) -> T) -> T {
    if items.len() == 1 { items.remove(0) } else { tuple(items) }
}
