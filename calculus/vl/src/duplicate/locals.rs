//! Copies of `let` and `where` bindings.
//!
//! A use of `x` outside its own group becomes `let <a copy of the group> in x`. The original goes,
//! unless it has no such use.
//!
//! A *context* is the body of a definition, a `version` or an `unversion`, without those inside it.
//! The uses in one context face the same pins, and their needs meet, so they can share a copy if
//! nothing else ties a copy to its use. The [`Survey`] says when that is so.
//!
//! A group that pins its own variable is never shared. That need comes from no free variable, so a
//! literal copy keeps it in, while a shared one would hand it to every promotion around a use.

use std::borrow::Cow;

use kit::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::Survey;
use super::{COPYING, Sharing};
use crate::analysis::Analysis;
use crate::error::{TypeError, Work};
use crate::faults::Fault;
use crate::mini::{Clause, Global, Kind, Local, Pattern, Program, Term};
use crate::typing::Inference;

type Copied<T> = Result<T, TypeError>;

pub(super) fn unshared(original: &Analysis, sharing: Sharing, work: &mut Work) -> Copied<Program> {
    let (rules, source) = (original.rules, &original.program);
    let mut inference = Inference::new(rules, source, Cow::Borrowed(&original.bundles));
    let (mut program, survey) = (source.clone(), Survey::of(original));
    for (group, template) in original.templates.iter().enumerate() {
        if !template.constraints.has_let
            || sharing == Sharing::Alike && survey.needs_no_copies(group)
        {
            continue;
        }
        let mut copier = Copier {
            arities: match sharing {
                Sharing::Alike => survey.arities(group, &inference.locals(group)?),
                Sharing::Never => FxHashMap::default(),
            },
            one_context: rules.planted(Fault::LocalsCrossUnversion),
            work,
            meanings: FxHashMap::default(),
            blocks: Vec::new(),
            contexts: Vec::new(),
            enclosed: FxHashSet::default(),
            count: 0,
        };
        for &member in &source.groups[group] {
            let body = &source.definitions[member].body;
            program.definitions[member].body = copier.inside_box(body)?;
        }
    }
    Ok(program)
}

#[derive(Clone, Copy)]
enum Meaning {
    Renamed(Local),
    /// A variable of one of the open blocks, outside its own group.
    ToCopy(usize),
}

/// A `let` whose body is being copied.
struct Block<'a> {
    group: &'a [Clause],
    /// How many contexts were open at the `let`.
    depth: usize,
    /// Whether all its variables have arities.
    shareable: bool,
    used: bool,
    /// The copy for the uses in its own context, which takes the original's place.
    own: Option<Vec<Clause>>,
    /// By the number of a context and that of an original variable, the variable of the copy.
    shared: FxHashMap<(usize, usize), Local>,
}

struct Context {
    number: usize,
    /// The copies, of blocks outside it, that go at its start. Each may use those before it.
    groups: Vec<Vec<Clause>>,
}

struct Copier<'a> {
    arities: FxHashMap<usize, usize>,
    one_context: bool,
    work: &'a mut Work,
    meanings: FxHashMap<usize, Meaning>,
    blocks: Vec<Block<'a>>,
    contexts: Vec<Context>,
    /// The new variables that are used in a context opened since their binder, and so may be pinned.
    enclosed: FxHashSet<usize>,
    /// The source of new numbers for variables, occurrences and contexts.
    count: usize,
}

impl<'a> Copier<'a> {
    /// Copies a term that is applied to so many `arguments`.
    fn term(&mut self, t: &'a Term, arguments: usize) -> Copied<Term> {
        self.work.spend(6 * Work::ALLOCATION, COPYING)?;
        let kind = match &*t.kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Operator(_) => return Ok(t.clone()),
            Kind::Var(x) => match self.meanings[&x.number] {
                Meaning::Renamed(y) => self.renamed(y),
                Meaning::ToCopy(block) => self.use_of(*x, block, arguments, t.span)?,
            },
            Kind::Global(f) => Kind::Global(Global { position: self.fresh() as u32, ..*f }),
            Kind::Lambda(p, t) => Kind::Lambda(self.bind(p), self.term(t, 0)?),
            Kind::Apply(t1, t2) => Kind::Apply(self.term(t1, arguments + 1)?, self.term(t2, 0)?),
            Kind::Promote(t) => Kind::Promote(self.term(t, 0)?),
            Kind::Tuple(items) => Kind::Tuple(self.terms(items)?),
            Kind::List(items) => Kind::List(self.terms(items)?),
            Kind::Case(t, arms) => {
                let subject = self.term(t, 0)?;
                let arms = arms.iter().map(|(p, t)| Ok((self.bind(p), self.term(t, 0)?)));
                Kind::Case(subject, arms.collect::<Copied<_>>()?)
            }
            Kind::Let(group, body) => return self.let_(group, body, t.span),
            Kind::Version(pins, t) => Kind::Version(pins.clone(), self.context(t)?),
            Kind::Unversion(t) => Kind::Unversion(self.inside_box(t)?),
        };
        Ok(Term::new(kind, t.span))
    }

    fn terms(&mut self, items: &'a [Term]) -> Copied<Vec<Term>> {
        items.iter().map(|t| self.term(t, 0)).collect()
    }

    /// Copies `[t]`, with `t` as a context.
    fn inside_box(&mut self, promotion: &'a Term) -> Copied<Term> {
        Ok(self.context(promotion.unpromoted())?.promoted())
    }

    fn context(&mut self, t: &'a Term) -> Copied<Term> {
        if self.one_context && !self.contexts.is_empty() {
            return self.term(t, 0);
        }
        let number = self.fresh();
        self.contexts.push(Context { number, groups: Vec::new() });
        let body = self.term(t, 0)?;
        Ok(body.under(self.contexts.pop().map_or(Vec::new(), |it| it.groups), t.span))
    }

    fn let_(&mut self, group: &'a [Clause], body: &'a Term, span: Span) -> Copied<Term> {
        let (index, depth) = (self.blocks.len(), self.contexts.len());
        let shareable = variables(group).all(|x| self.arities.contains_key(&x.number));
        let shared = FxHashMap::default();
        self.blocks.push(Block { group, depth, shareable, used: false, own: None, shared });
        self.meanings.extend(variables(group).map(|x| (x.number, Meaning::ToCopy(index))));
        let body = self.term(body, 0)?;
        let own = match self.blocks[index].used {
            true => self.blocks[index].own.take(),
            false => Some(self.group(index)?),
        };
        self.blocks.pop();
        Ok(body.under(Vec::from_iter(own), span))
    }

    fn renamed(&mut self, y: Local) -> Kind {
        if self.contexts.last().is_some_and(|context| context.number > y.number) {
            self.enclosed.insert(y.number);
        }
        Kind::Var(y)
    }

    fn use_of(&mut self, x: Local, index: usize, arguments: usize, span: Span) -> Copied<Kind> {
        let depth = self.contexts.len();
        let (context, block) = (self.contexts[depth - 1].number, &mut self.blocks[index]);
        block.used = true;
        let shares = block.shareable && self.arities[&x.number] <= arguments;
        if let Some(&y) = block.shared.get(&(context, x.number)).filter(|_| shares) {
            return Ok(Kind::Var(y));
        }
        let copy = self.group(index)?;
        let block = &mut self.blocks[index];
        let renaming = variables(block.group).zip(variables(&copy));
        let renaming =
            FxHashMap::from_iter(renaming.map(|(old, new)| ((context, old.number), new)));
        let y = renaming[&(context, x.number)];
        if !shares || variables(&copy).any(|y| self.enclosed.contains(&y.number)) {
            return Ok(Kind::Let(copy, Term::new(Kind::Var(y), span)));
        }
        block.shared.extend(renaming);
        match block.depth == depth {
            true => block.own = Some(copy),
            false => self.contexts[depth - 1].groups.push(copy),
        }
        Ok(Kind::Var(y))
    }

    /// A copy of a block's group, with new variables.
    fn group(&mut self, index: usize) -> Copied<Vec<Clause>> {
        let group = self.blocks[index].group;
        let patterns = Vec::from_iter(group.iter().map(|(p, _)| self.bind(p)));
        let copy = patterns.into_iter().zip(group).map(|(p, (_, t))| Ok((p, self.term(t, 0)?)));
        let copy = copy.collect();
        self.meanings.extend(variables(group).map(|x| (x.number, Meaning::ToCopy(index))));
        copy
    }

    fn bind(&mut self, p: &Pattern) -> Pattern {
        p.map(&mut |x| {
            let y = Local { number: self.fresh(), ..x };
            self.meanings.insert(x.number, Meaning::Renamed(y));
            y
        })
    }

    fn fresh(&mut self) -> usize {
        self.count += 1;
        self.count
    }
}

fn variables(group: &[Clause]) -> impl Iterator<Item = Local> {
    group.iter().flat_map(|(p, _)| p.variables()).map(|(x, _)| x)
}
