//! Sets of type substitutions, and their composition (Definition 3.1).

use std::hash::Hash;
use std::ops::Deref;
use std::rc::Rc;

use itertools::Itertools;
use kit::{Diagnostic, limits};
use set_types::{Subst, Type, Var};

use super::Vars;

/// The most substitutions that composition may put in one set.
const SET_LIMIT: usize = 10_000;

/// `[σⱼ]`: one substitution or more, all different and all with one domain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Substs(Rc<[Subst]>);

impl Substs {
    /// `ι`, the set of the empty substitution.
    pub(crate) fn identity() -> Substs {
        Substs::single(Subst::identity())
    }

    pub(crate) fn single(subst: Subst) -> Substs {
        Substs(Rc::new([subst]))
    }

    /// Completes each substitution with `'a := 'a`. No substitution at all gives `ι`, since
    /// relabeling by either changes nothing.
    pub(crate) fn new(mut substs: Vec<Subst>) -> Substs {
        let domain: Vars = substs.iter().flat_map(Subst::domain).copied().collect();
        for subst in substs.iter_mut().filter(|subst| subst.len() < domain.len()) {
            *subst = domain.iter().map(|var| (*var, image(subst, var))).collect();
        }
        if substs.is_empty() { Substs::identity() } else { Substs(distinct(substs)) }
    }

    pub(crate) fn is_identity(&self) -> bool {
        self[0].is_empty()
    }

    pub(crate) fn domain(&self) -> impl Iterator<Item = &Var> + Clone {
        self[0].domain()
    }

    /// Whether one of `vars` is in the domain.
    pub(crate) fn touches(&self, vars: &Vars) -> bool {
        self.domain().any(|var| vars.has(var))
    }

    /// `t σs`, the intersection of the instances.
    pub(crate) fn apply(&self, ty: &Type) -> Type {
        match &self[..] {
            [subst] => ty.substitute(subst),
            substs => Type::intersection(substs.iter().map(|subst| ty.substitute(subst))),
        }
    }

    /// `Δ[σⱼ]`, the variables of the images of `vars`.
    pub(crate) fn image_vars(&self, vars: &Vars) -> Vars {
        if !self.touches(vars) {
            return vars.clone();
        }
        let images = self.iter().cartesian_product(vars.iter());
        let vars = images.flat_map(|(s, v)| s.get(v).map_or(std::slice::from_ref(v), Type::vars));
        vars.copied().collect()
    }

    /// `self ∘ inner`, with entries for `useful` variables only (Lemmas B.9 and B.10).
    pub(crate) fn compose(&self, inner: &Substs, useful: &[Var]) -> Result<Substs, Diagnostic> {
        within_limit(self.len() * inner.len())?;
        let compose = |(outer, inner): (&Subst, &Subst)| {
            let entries = useful.iter().filter_map(|var| match inner.get(var) {
                Some(image) => Some((*var, image.substitute(outer))),
                None => Some((*var, outer.get(var)?.clone())),
            });
            let composed: Subst = entries.collect();
            composed.iter().try_for_each(|(_, image)| limits::nodes(image.size()))?;
            Ok::<_, Diagnostic>(composed)
        };
        let composed = self.iter().cartesian_product(inner.iter()).map(compose).try_collect()?;
        Ok(Substs(distinct(composed)))
    }

    /// The same set with `names` for its domain, and `renaming` applied to its ranges.
    pub(crate) fn renamed(&self, names: &[Var], renaming: &Subst) -> Substs {
        let rename = |subst: &Subst| {
            let images = subst.iter().map(|(_, image)| image.substitute(renaming));
            names.iter().copied().zip(images).collect()
        };
        Substs(distinct(self.iter().map(rename).collect()))
    }
}

impl Deref for Substs {
    type Target = [Subst];

    fn deref(&self) -> &[Subst] {
        &self.0
    }
}

/// The set that a use of a `let`-bound variable carries. Each row has a type for each generalised
/// variable, by position, so that the `let` can rename them without visiting its uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Instances(Rc<[Vec<Type>]>);

impl Instances {
    pub(crate) fn new(rows: Vec<Vec<Type>>) -> Instances {
        Instances(distinct(rows))
    }

    /// The one instance that leaves `generalised` as they are.
    pub(crate) fn plain(generalised: &[Var]) -> Instances {
        Instances(Rc::new([generalised.iter().map(Type::var).collect()]))
    }

    pub(crate) fn rows(&self) -> &[Vec<Type>] {
        &self.0
    }

    /// `outer ∘ self`
    pub(crate) fn under(&self, outer: &[Subst]) -> Instances {
        let rows = outer.iter().cartesian_product(self.rows());
        let rows = rows.map(|(subst, row)| row.iter().map(|ty| ty.substitute(subst)).collect());
        Instances::new(rows.collect())
    }

    /// [`Instances::under`], unless the set or its types would outgrow the limits.
    pub(crate) fn relabeled(&self, outer: &Substs) -> Result<Instances, Diagnostic> {
        within_limit(outer.len() * self.rows().len())?;
        let composed = self.under(outer);
        composed.rows().iter().flatten().try_for_each(|ty| limits::nodes(ty.size()))?;
        Ok(composed)
    }

    /// The substitutions for the `generalised` variables.
    pub(crate) fn of(&self, generalised: &[Var]) -> Substs {
        let subst = |row: &Vec<Type>| generalised.iter().copied().zip(row.clone()).collect();
        Substs(self.rows().iter().map(subst).collect())
    }
}

/// `σ(α)`
pub(crate) fn image(subst: &Subst, var: &Var) -> Type {
    subst.get(var).cloned().unwrap_or_else(|| Type::var(var))
}

fn within_limit(substs: usize) -> Result<(), Diagnostic> {
    if substs <= SET_LIMIT {
        return Ok(());
    }
    Err(Diagnostic::limit(format!("a set grew past {SET_LIMIT} substitutions")))
}

/// The first of each run of equal items, in their order.
fn distinct<T: Clone + Eq + Hash>(mut items: Vec<T>) -> Rc<[T]> {
    if items.len() > 16 {
        return items.into_iter().unique().collect();
    }
    for index in (1..items.len()).rev() {
        if items[..index].contains(&items[index]) {
            items.remove(index);
        }
    }
    items.into()
}
