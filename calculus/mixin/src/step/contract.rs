//! The contraction rules of figure 5, LIFT aside, and those of the core language.

use std::collections::BTreeSet;

use kit::{Diagnostic, Name};
use properties::Step;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alpha, Reduced, Reducer, stuck};
use crate::syntax::Resolver;
use crate::{
    Arithmetic, Binder, Definition, Degree, Equation, Fault, Form, Import, Names, Operator,
    Renaming, Rule, Structure, Term, Variable,
};

/// A contractum, or the side condition that fails.
type Contracted<T = Structure> = Result<T, String>;

impl Reducer {
    /// Contracts a term whose operands are all values.
    pub(super) fn contract(&mut self, term: &Term) -> Reduced {
        let (rule, next) = self.contractum(term)?;
        Ok(Step { rule, redex: term.span(), next })
    }

    fn contractum(&mut self, term: &Term) -> Result<(Rule, Term), Diagnostic> {
        let (at, stuck) = (term.span(), |why: &str| stuck(term, why));
        match term.form() {
            // {… Xᵢ = vᵢ …}.Xᵢ ⇝ vᵢ
            Form::Operator(Operator::Select(x), record) => match record.form() {
                Form::Record(fields) => match fields.iter().find(|field| field.0 == *x) {
                    Some((_, value)) => Ok((Rule::Select, value.clone())),
                    None => Err(stuck("the record lacks the field")),
                },
                _ => Err(stuck("the operand is not a record")),
            },
            Form::Operator(operator, operand) => {
                let s =
                    operand.as_structure().ok_or_else(|| stuck("the operand is not a mixin"))?;
                let (rule, form) = self.operate(operator, s).map_err(|why| stuck(&why))?;
                Ok((rule, form.at(at)))
            }
            Form::Sum(left, right) => {
                let sum = self.sum(left, right).map_err(|why| stuck(&why))?;
                Ok((Rule::Sum, Form::Structure(sum).at(at)))
            }
            Form::Apply(function, v) => match function.form() {
                Form::Function(binder, e) => Ok((Rule::Beta, self.beta(binder, e, v).at(at))),
                _ => Err(stuck("what is applied is not a function")),
            },
            Form::Arithmetic(f, m, n) => {
                let (&Form::Integer(m), &Form::Integer(n)) = (m.form(), n.form()) else {
                    return Err(stuck("an operand is not an integer"));
                };
                let rule = match f {
                    Arithmetic::Add => Rule::Add,
                    Arithmetic::Sub => Rule::Sub,
                    Arithmetic::Mul => Rule::Mul,
                };
                Ok((rule, Form::Integer(f.apply(m, n).map_err(|limit| limit.at(at))?).at(at)))
            }
            Form::IfZero(test, zero, other) => match test.form() {
                Form::Integer(n) => Ok((Rule::Ifz, if *n == 0 { zero } else { other }.clone())),
                _ => Err(stuck("what is tested is not an integer")),
            },
            _ => Err(Diagnostic::stuck("this is not a redex")),
        }
    }

    /// `(fun (x : T) => e) v ⇝ let rec x : T = v in e`, where `x ∉ FV(v)`
    fn beta(&mut self, binder: &Binder, e: &Term, v: &Term) -> Form {
        let (mut binder, mut e) = (binder.clone(), e.clone());
        if v.has_free(binder.variable) && !self.rules.planted(Fault::BetaCaptures) {
            let fresh = self.fresh.like(binder.variable);
            e = Alpha::new(self.rules, [(binder.variable, fresh)]).term(&e);
            binder.variable = fresh;
        }
        Form::LetRec([Equation::new(binder, v.clone())].into_iter().collect(), e)
    }

    fn operate(&mut self, operator: &Operator, s: &Structure) -> Contracted<(Rule, Form)> {
        let (rule, structure) = match operator {
            Operator::Select(_) | Operator::Close => return Ok((Rule::Close, self.close(s)?)),
            Operator::Delete(names) => (Rule::Delete, delete(s, |x| names.contains(x))),
            Operator::Project(names) => {
                let mut projected = delete(s, |x| !names.contains(x));
                if self.rules.planted(Fault::ProjectDropsLocals) {
                    projected.definitions.retain(|definition| definition.label.is_some());
                }
                (Rule::Project, projected)
            }
            Operator::Show(names) => (Rule::Show, show(s, |x| names.contains(x))),
            Operator::Hide(names) => (Rule::Hide, show(s, |x| !names.contains(x))),
            Operator::Freeze(x) => (Rule::Freeze, self.freeze(s, *x)?),
            Operator::Rename(r) => (Rule::Rename, rename(s, r)?),
            Operator::Split(x, y) => (Rule::Split, self.split(s, *x, *y)?),
        };
        Ok((rule, Form::Structure(structure)))
    }

    /// `⟨ι | o₁, X[y*] ▷ x = e, o₂⟩!X ⇝ ⟨ι | o₁, _[y*] ▷ x = e, o₂, X ▷ _ = x⟩`
    fn freeze(&mut self, s: &Structure, name: Name) -> Contracted {
        let (index, mut frozen) = (export(s, name)?, s.clone());
        let Equation { binder, body } = &s.definitions[index].equation;
        let mut x = Form::Variable(binder.variable).at(binder.span);
        if self.rules.planted(Fault::FreezeCopiesBody) {
            x = body.clone();
        }
        let equation = Equation::new(binder.renamed(self.fresh.like(binder.variable)), x);
        frozen.definitions[index].label = None;
        frozen.definitions.push(Definition::new(Some(name), [], equation));
        Ok(frozen)
    }

    /// `⟨ι | o₁, X[z*] ▷ x = e, o₂⟩ X▷Y ⇝ ⟨ι, X ▷ x | o₁, Y[z*] ▷ _ = e, o₂⟩`
    fn split(&mut self, s: &Structure, old: Name, new: Name) -> Contracted {
        let mut split = s.clone();
        let moved = &mut split.definitions[export(s, old)?];
        let mut import = Import::new(old, moved.equation.binder.clone());
        let fresh = self.fresh.like(import.binder.variable);
        moved.label = Some(new);
        match self.rules.planted(Fault::SplitKeepsVariable) {
            true => import.binder.variable = fresh,
            false => moved.equation.binder.variable = fresh,
        }
        split.imports.push(import);
        Ok(split)
    }

    /// ```text
    ///    ⟨ι₁ | o₁⟩ and ⟨ι₂ | o₂⟩ agree    Names(o₁) ⊥ Names(o₂)
    /// ────────────────────────────────────────────────────────────── (SUM)
    /// ⟨ι₁ | o₁⟩ + ⟨ι₂ | o₂⟩ ⇝ ⟨(ι₁ ∪ ι₂) \ Input(o₁, o₂) | o₁, o₂⟩
    /// ```
    fn sum(&mut self, left: &Term, right: &Term) -> Contracted {
        let (mut s1, mut s2) = self.agree(left, right).ok_or("an operand is not a mixin")?;
        let exports =
            |s: &Structure| Names::from_iter(s.definitions.iter().filter_map(|d| d.label));
        let (o1, o2) = (exports(&s1), exports(&s2));
        if let Some(x) = o2.iter().find(|&x| o1.contains(x)) {
            return Err(format!("both sides export `{x}`"));
        }
        let i1 = Names::from_iter(s1.imports.iter().map(|import| import.name));
        s2.imports.retain(|import| !o1.contains(import.name) && !i1.contains(import.name));
        if !self.rules.planted(Fault::SumKeepsImports) {
            s1.imports.retain(|import| !o2.contains(import.name));
        }
        s1.imports.append(&mut s2.imports);
        s1.definitions.append(&mut s2.definitions);
        Ok(s1)
    }

    /// Converts two structures so that they meet figure 4: they share a variable just where they
    /// share a name, and neither binds a free variable of the other.
    fn agree(&mut self, left: &Term, right: &Term) -> Option<(Structure, Structure)> {
        let (rules, s1, s2) = (self.rules, left.as_structure()?, right.as_structure()?);
        let mut pairs1 = FxHashMap::default();
        if !rules.planted(Fault::SumCaptures) {
            pairs1.extend(captured(s1, right).map(|x| (x, self.fresh.like(x))));
        }
        let named = s1.domain().filter_map(|(label, binder)| Some((label?, binder.variable)));
        let named = FxHashMap::from_iter(named);
        let mut taken = FxHashSet::from_iter(captured(s2, left));
        if !rules.planted(Fault::SumMergesVariables) {
            taken.extend(s1.domain().map(|(_, binder)| binder.variable));
        }
        let pairs2 = s2.domain().filter_map(|(label, &Binder { variable: y, .. })| {
            match label.and_then(|name| named.get(&name)) {
                Some(&x) if x == y => None,
                Some(&x) if !right.summary().may_mention(x) => Some((y, x)),
                // The right side may bind `x` somewhere inside, so both sides give way.
                Some(&x) => Some((y, *pairs1.entry(x).or_insert_with(|| self.fresh.like(x)))),
                None => taken.contains(&y).then(|| (y, self.fresh.like(y))),
            }
        });
        let s2 = Alpha::new(rules, pairs2).structure(s2);
        Some((Alpha::new(rules, pairs1).structure(s1), s2))
    }

    /// ```text
    ///             Bind(ō) is correct
    /// ────────────────────────────────────────── (CLOSE)
    /// ∇⟨∅ | o⟩ ⇝ let rec Bind(ō) in Record(ō)
    /// ```
    fn close(&self, s: &Structure) -> Contracted<Form> {
        if let Some(import) = s.imports.first() {
            return Err(format!("the mixin still imports `{}`", import.name));
        }
        let order = self.rules.reorder(s).ok_or("its definitions cannot be put in order")?;
        let sorted = || order.iter().map(|&index| &s.definitions[index as usize]);
        let field = |Definition { label, equation, .. }: &Definition| {
            Some(((*label)?, Form::Variable(equation.variable()).at(equation.binder.span)))
        };
        let record = Form::Record(sorted().filter_map(field).collect());
        Ok(Form::LetRec(sorted().map(|d| d.equation.clone()).collect(), record.into()))
    }
}

/// The variables of a structure that are free in a term.
fn captured<'s>(s: &'s Structure, term: &Term) -> impl Iterator<Item = Variable> + use<'s> {
    let mut resolver = Resolver::new();
    resolver.enter();
    s.domain().for_each(|(_, binder)| resolver.bind(binder.variable, ()));
    resolver.read(Some((0, Degree::Weak)));
    resolver.traverse(term);
    let slots = BTreeSet::from_iter(resolver.leave().into_iter().map(|edge| edge.source));
    slots.into_iter().map(|slot| s.slot(slot).1.variable)
}

fn export(s: &Structure, name: Name) -> Contracted<usize> {
    s.export(name).ok_or_else(|| format!("the mixin does not export `{name}`"))
}

/// `⟨ι | o⟩|-𝒩 ⇝ ⟨ι, Input(o)|𝒩 | o\𝒩⟩`
fn delete(s: &Structure, deleted: impl Fn(Name) -> bool) -> Structure {
    let is_deleted = |definition: &&Definition| definition.label.is_some_and(&deleted);
    let inputs = s.definitions.iter().filter(is_deleted).filter_map(Definition::as_import);
    let kept = s.definitions.iter().filter(|definition| !is_deleted(definition));
    Structure::new(s.imports.iter().cloned().chain(inputs).collect(), kept.cloned().collect())
}

/// `⟨ι | o⟩:𝒩 ⇝ ⟨ι | Show(o, 𝒩)⟩`
fn show(s: &Structure, shown: impl Fn(Name) -> bool) -> Structure {
    let definitions = s.definitions.iter().map(|d| d.labelled(d.label.filter(|&x| shown(x))));
    Structure::new(s.imports.clone(), definitions.collect())
}

/// ```text
/// Names(⟨ι | o⟩) ⊥ cod(r) \ dom(r)
/// ──────────────────────────────── (RENAME)
///   ⟨ι | o⟩[r] ⇝ ⟨ι{r} | o{r}⟩
/// ```
fn rename(s: &Structure, r: &Renaming) -> Contracted {
    if let Some(x) = r.introduced().find(|&x| s.binder_of(x).is_some()) {
        return Err(format!("the mixin already has the name `{x}`"));
    }
    let imports = s.imports.iter().map(|i| Import::new(r.apply(i.name), i.binder.clone()));
    let definitions = s.definitions.iter().map(|d| d.labelled(d.label.map(|x| r.apply(x))));
    Ok(Structure::new(imports.collect(), definitions.collect()))
}
