//! Claims about terms of VLMini that no translation gives, since those bind only under `[p]`.
//!
//! Such a term is written in VL's syntax, with `[t]` for a promotion and `[p]` for a promoted
//! pattern. It may use integers, variables, `\`, application, tuples, `case` and `version`.

use kit::{Diagnostic, Name, Scope, Span};
use properties::{Choices, Claim, Input, Stop, Tree, Trial, Verdict};

use super::{discarded, is_valid};
use crate::check::Typing;
use crate::mini::{self, Definition, Kind, Local, Module, Need, Pin, Program, Term};
use crate::syntax::{Expr, Form, MAIN, Pattern, Shape, Version};
use crate::{Vl, generate, parse};

/// The module that `version` can name, and its one version.
const M: Name = Name::short("M");
const VERSION: Version = Version([1, 0, 0]);

#[derive(Clone)]
pub(super) struct MiniTerm(Expr);

pub(super) const SOUNDNESS: Claim = Claim::new(
    "vlmini-soundness",
    "Section 5.5",
    "inference on any term of VLMini gives a derivation by the declarative rules, linearity aside",
);

pub(super) fn soundness(vl: &Vl, term: &MiniTerm, trial: &mut Trial) -> Verdict {
    is_valid(&accepted(vl, term, trial)?)
}

pub(super) const LINEARITY: Claim = Claim::new(
    "linearity",
    "Section 5.5.3",
    "a linear variable is used once on each path, and never under a promotion",
);

pub(super) fn linearity(vl: &Vl, term: &MiniTerm, trial: &mut Trial) -> Verdict {
    accepted(vl, term, trial)?;
    let clauses = term.0.subterms().into_iter().flat_map(|e| match &*e.form {
        Form::Lambda(parameters, body) => vec![(&parameters[0], body)],
        Form::Case(_, arms) => arms.iter().map(|(p, body)| (p, body)).collect(),
        _ => Vec::new(),
    });
    for (p, body) in clauses {
        if let Some(x) = linear_in(p).into_iter().find(|&x| uses(x, body) != Some(1)) {
            let message = format!("the linear variable `{x}` is not used just once on each path");
            return Err(Stop::violated("misused", message).with("in", body));
        }
    }
    Ok(())
}

fn linear_in(p: &Pattern) -> Vec<Name> {
    match &p.shape {
        Shape::Var(x) => vec![*x],
        Shape::Tuple(parts) => parts.iter().flat_map(linear_in).collect(),
        _ => Vec::new(),
    }
}

/// The uses of `x` on each path, if they are alike and none is under a promotion.
fn uses(x: Name, e: &Expr) -> Option<usize> {
    let under =
        |p: &Pattern, body| if p.variables().any(|it| it.0 == x) { Some(0) } else { uses(x, body) };
    match &*e.form {
        Form::Var(y) => Some(usize::from(x == *y)),
        Form::List(promoted) => uses(x, &promoted[0]).filter(|&count| count == 0),
        Form::Lambda(parameters, body) => under(&parameters[0], body),
        Form::Case(subject, arms) => {
            let each = itertools::Itertools::all_equal_value(
                &mut arms.iter().map(|(p, body)| under(p, body)),
            );
            Some(uses(x, subject)? + each.ok()??)
        }
        _ => e.children().into_iter().map(|part| uses(x, part)).sum(),
    }
}

fn accepted(vl: &Vl, term: &MiniTerm, trial: &mut Trial) -> Result<Typing, Stop> {
    let body = read(&term.0, &Scope::EMPTY).ok_or(Stop::Discard("not a closed term of VLMini"))?;
    let (span, body) = (body.span, body.promoted());
    let program = Program {
        modules: vec![Module { name: M, versions: vec![VERSION], groups: 0..0, exports: 0..0 }],
        definitions: vec![Definition {
            name: MAIN,
            span,
            release: None,
            group: 0,
            signature: None,
            body,
        }],
        groups: vec![vec![0]],
        ..Program::default()
    };
    let typing = Typing::of(vl.rules, program).map_err(discarded)?;
    typing.analysis.coverage.report(trial);
    Ok(typing)
}

fn read(e: &Expr, scope: &Scope<Local>) -> Option<Term> {
    let clause = |p: &Pattern, body: &Expr| {
        let mut scope = scope.clone();
        itertools::Itertools::all_unique(&mut p.variables().map(|it| it.0)).then_some(())?;
        Some((read_pattern(p, &mut scope)?, read(body, &scope)?))
    };
    let kind = match &*e.form {
        Form::Int(n) => Kind::Int(*n),
        Form::Var(x) => Kind::Var(*scope.iter().find(|local| local.name == *x)?),
        Form::Apply(t1, t2) => Kind::Apply(read(t1, scope)?, read(t2, scope)?),
        Form::Tuple(items) => {
            Kind::Tuple(items.iter().map(|it| read(it, scope)).collect::<Option<_>>()?)
        }
        Form::List(items) if items.len() == 1 => Kind::Promote(read(&items[0], scope)?),
        Form::Lambda(ps, body) if ps.len() == 1 => {
            clause(&ps[0], body).map(|(p, t)| Kind::Lambda(p, t))?
        }
        Form::Case(t, arms) => Kind::Case(
            read(t, scope)?,
            arms.iter().map(|(p, t)| clause(p, t)).collect::<Option<_>>()?,
        ),
        Form::Version(pins, t) if pins[..] == [(M, VERSION, Span::NONE)] => {
            let need = Need { module: 0, version: 0 };
            Kind::Version(
                vec![Pin { module: M, version: VERSION, need, span: e.span }],
                read(t, scope)?,
            )
        }
        _ => return None,
    };
    Some(Term::new(kind, e.span))
}

fn read_pattern(p: &Pattern, scope: &mut Scope<Local>) -> Option<mini::Pattern> {
    let shape = match &p.shape {
        Shape::Wildcard => Shape::Wildcard,
        Shape::Int(n) => Shape::Int(*n),
        Shape::Var(name) => {
            let local =
                Local { name: *name, number: scope.split().map_or(0, |it| it.0.number + 1) };
            *scope = scope.with(local);
            Shape::Var(local)
        }
        Shape::Tuple(parts) => {
            Shape::Tuple(parts.iter().map(|it| read_pattern(it, scope)).collect::<Option<_>>()?)
        }
        Shape::List(parts) if parts.len() == 1 => {
            return Some(read_pattern(&parts[0], scope)?.promoted());
        }
        _ => return None,
    };
    Some(mini::Pattern { shape, span: p.span })
}

/// A term that is linear but for slips. Types are left to chance.
pub(super) fn generate(choices: &mut Choices) -> Option<MiniTerm> {
    let size = choices.size() / 2;
    Some(MiniTerm(term(choices, size, Vec::new(), &Scope::EMPTY)))
}

/// A term that uses each variable that is `owed`. The scope tells which variables are versioned.
fn term(
    choices: &mut Choices,
    size: usize,
    mut owed: Vec<Name>,
    scope: &Scope<(Name, bool)>,
) -> Expr {
    if choices.slip() {
        match choices.pick_from(scope.iter()).filter(|_| choices.flip()) {
            Some(&(extra, _)) => owed.push(extra),
            None => owed.clear(),
        }
    }
    let half = |choices: &mut Choices, owed: &mut Vec<Name>| {
        owed.split_off(choices.between(0..=owed.len()))
    };
    let part = |choices: &mut Choices, size, owed| choices.part(|it| term(it, size, owed, scope));
    let form = match (if size < 2 { 0 } else { 1 + choices.below(7) }, &owed[..]) {
        (0, []) => {
            let versioned = choices.pick_from(scope.iter().filter(|it| it.1));
            versioned.map_or(Form::Int(0), |it| Form::Var(it.0))
        }
        (0, [x]) => Form::Var(*x),
        (0, _) => Form::Tuple(owed.iter().map(|&x| Form::Var(x).into()).collect()),
        (1, []) => Form::List(vec![part(choices, size - 1, owed)]),
        (1, _) if choices.slip() => Form::List(vec![part(choices, size - 1, owed)]),
        (1 | 2, _) => {
            let right = half(choices, &mut owed);
            Form::Tuple(vec![part(choices, size / 2, owed), part(choices, size / 2, right)])
        }
        (3, [head, rest @ ..]) => {
            Form::Apply(Form::Var(*head).into(), part(choices, size - 2, rest.to_vec()))
        }
        (4, _) => Form::Version(vec![(M, VERSION, Span::NONE)], part(choices, size - 1, owed)),
        (5, _) => {
            let first = part(choices, size / 3, owed);
            let second = if choices.slip() { part(choices, 1, Vec::new()) } else { first.clone() };
            let arms = vec![(Shape::Int(0).into(), first), (Shape::Wildcard.into(), second)];
            Form::Case(Form::Int(1).into(), arms)
        }
        (form, _) => {
            let (mut inner, for_argument) =
                (scope.clone(), (form == 6).then(|| half(choices, &mut owed)));
            let p = pattern(choices, 2, false, &mut inner);
            owed.extend(linear_in(&p));
            let body = choices.part(|it| term(it, size * 2 / 3, owed, &inner));
            let (is_box, function) =
                (matches!(p.shape, Shape::List(_)), Form::Lambda(vec![p], body));
            match for_argument {
                Some(owed) if is_box && owed.is_empty() => Form::Apply(
                    function.into(),
                    Form::List(vec![part(choices, size / 3, owed)]).into(),
                ),
                Some(owed) => Form::Apply(function.into(), part(choices, size / 3, owed)),
                None => function,
            }
        }
    };
    form.into()
}

fn pattern(
    choices: &mut Choices,
    depth: usize,
    boxed: bool,
    scope: &mut Scope<(Name, bool)>,
) -> Pattern {
    let compound = u32::from(depth > 0);
    let shape =
        match choices.weighted(&[(8, 'x'), (1, 'n'), (6 * compound, 'b'), (2 * compound, 't')]) {
            Some('n') => Shape::Int(0),
            Some('b') => Shape::List(vec![pattern(choices, depth - 1, true, scope)]),
            Some('t') => {
                Shape::Tuple((0..2).map(|_| pattern(choices, depth - 1, boxed, scope)).collect())
            }
            _ => {
                let name = Name::short("x").fresh(|name| scope.get(&name).is_some());
                *scope = scope.with((name, boxed));
                Shape::Var(name)
            }
        };
    shape.into()
}

impl Input for MiniTerm {
    fn parse(text: &str) -> Result<MiniTerm, Diagnostic> {
        parse::expression(text).map(MiniTerm)
    }

    fn print(&self) -> String {
        self.0.to_string()
    }

    fn size(&self) -> usize {
        self.0.subterms().len()
    }

    fn shrinks(&self) -> Vec<MiniTerm> {
        self.0.simplifications(&generate::simpler).into_iter().map(MiniTerm).collect()
    }

    fn perturb(&self, choices: &mut Choices) -> Option<MiniTerm> {
        let edit = |e: &Expr, choices: &mut Choices| {
            Some(if choices.flip() { Form::List(vec![e.clone()]) } else { Form::Int(0) }.into())
        };
        self.0.perturbation(choices, edit).map(MiniTerm)
    }
}
