//! α-conversion of type variables.

use std::rc::Rc;

use set_types::{Subst, Type, Var};

use crate::syntax::{Kind, Term, Variable, Vars};

impl Term {
    /// The same term, whose outermost form binds no type variable in `taken`.
    pub(crate) fn avoiding(&self, taken: &[Var]) -> Term {
        let clashes = |var: &Var| taken.contains(var);
        let in_the_way = match self.kind() {
            Kind::Fun(head, _) => head.decoration.domain().any(clashes),
            Kind::Inst(_, substs, _) => substs.domain().any(clashes),
            Kind::Let(_, Some(generalised), ..) => generalised.iter().any(clashes),
            _ => false,
        };
        if in_the_way { self.rebuilt(&Subst::identity(), taken) } else { self.clone() }
    }

    /// The term with other variables for some of its free ones. Unlike relabeling, this leaves
    /// every form where it is.
    pub(crate) fn renamed(&self, renaming: &Subst) -> Term {
        let touched = renaming.domain().any(|var| self.type_vars().has(var));
        if touched { self.rebuilt(renaming, &[]) } else { self.clone() }
    }

    fn rebuilt(&self, renaming: &Subst, taken: &[Var]) -> Term {
        let kind = match self.kind() {
            Kind::Var(variable) => {
                let renaming = std::slice::from_ref(renaming);
                let instances = variable.instances.as_ref().map(|set| set.under(renaming));
                Kind::Var(Variable { instances, ..*variable })
            }
            Kind::Fun(head, body) => {
                let domain = head.decoration.domain();
                let (names, inner) = rebind(domain, &head.scope(body), renaming, taken);
                let renamed = head.with_interface(head.arrows(&inner).collect::<Rc<_>>());
                let renamed = renamed.decorated(head.decoration.renamed(&names, renaming));
                Kind::Fun(Rc::new(renamed), body.renamed(&inner))
            }
            Kind::Inst(e, substs, clash) => {
                let (names, inner) = rebind(substs.domain(), e.type_vars(), renaming, taken);
                Kind::Inst(e.renamed(&inner), substs.renamed(&names, renaming), *clash)
            }
            Kind::Let(x, Some(generalised), bound, body) => {
                let (names, inner) = rebind(generalised.iter(), bound.type_vars(), renaming, taken);
                Kind::Let(*x, Some(names.into()), bound.renamed(&inner), body.renamed(renaming))
            }
            Kind::Known(value, ty) => Kind::Known(value.renamed(renaming), ty.substitute(renaming)),
            _ => return self.map(|part, _| part.renamed(renaming)),
        };
        kind.at(self.span())
    }
}

/// Names for the `bound` variables that are neither `taken` nor brought in by `renaming`, and the
/// renaming for their `scope`.
fn rebind<'v>(
    bound: impl Iterator<Item = &'v Var>,
    scope: &Vars,
    renaming: &Subst,
    taken: &[Var],
) -> (Vec<Var>, Subst) {
    let mut names: Vec<Var> = bound.copied().collect();
    let mut inner = renaming.clone();
    inner.retain(|var, _| scope.has(var) && !names.contains(var));
    let incoming = Vars::of_types(inner.iter().map(|(_, image)| image));
    let clashes = |var: &Var| incoming.has(var) || taken.contains(var);
    for index in 0..names.len() {
        let old = names[index];
        if clashes(&old) {
            names[index] = old.fresh(|var| clashes(var) || scope.has(var) || names.contains(var));
            inner.insert(old, Type::var(&names[index]));
        }
    }
    (names, inner)
}
