//! The rules that section 4.3 adds to λVL's, each read as a step of inference.

use kit::{Name, Span};
use lambda_vl::Binder;
use lambda_vl::shared::typing::{
    Checked, Extension, GradeId, GradeStore, Inference, Reader, Shape, TypeId, Types,
};
use rustc_hash::FxHashMap;
use semiring::{Expr, Grade, Semiring};

use super::grades::{Grades, Operation};
use super::{Scene, Solved, Spent, TypeError, bounds, error};
use crate::kinding::Sigma;
use crate::syntax::{
    Definition, Image, Kind, Normal, Pattern, Poly, Substitution, Term, Type, written,
};
use crate::{Fault, LambdaVlPoly};

/// The work of copying one node of a scheme, in the units of [`Grades::spend`].
const COPY: usize = 50;

/// `D; Σ`, and the instances taken so far.
pub(super) struct Environment<'a> {
    pub(super) calculus: LambdaVlPoly,
    scene: Scene<'a>,
    pub(super) instances: Vec<Instance>,
}

impl<'a> Environment<'a> {
    pub(super) fn new(calculus: LambdaVlPoly, scene: Scene<'a>) -> Self {
        Environment { calculus, scene, instances: Vec::new() }
    }
}

type Walk<'a> = Inference<Environment<'a>>;

fn planted(walk: &Walk, fault: Fault) -> bool {
    walk.extension.calculus.planted(fault)
}

impl LambdaVlPoly {
    /// ```text
    /// D; α:κ; − ⊢ pᵢ : Bᵢ ▷ Δᵢ    D; α:κ; Δ₁, …, Δₙ ⊢ t : A
    /// ───────────────────────────────────────────────────── (EQN)
    ///    D ⊢ x p₁ … pₙ = t : ∀{α:κ}. B₁ → … → Bₙ → A
    /// ```
    ///
    /// These are the premises of (ABS), `n` times over, but that no `Δᵢ` may shadow another.
    pub(super) fn eqn(
        self,
        scene: Scene,
        definition: &Definition,
        spent: &mut Spent,
    ) -> Result<Solved, TypeError> {
        let Definition { scheme, .. } = definition;
        if let Some((x, first, second)) = definition.repeated_variable() {
            return Err(error::repeated(x, first, second).into());
        }
        let mut walk = self.inference(scene, definition.term(), *spent);
        let mut expected = rigid(&mut walk, &scheme.body, scheme.span)?;
        for (fault, kind) in
            [(Fault::FlexibleTypes, Kind::Type), (Fault::FlexibleVersions, Kind::Version)]
        {
            if self.planted(fault) {
                let loose = Vec::from_iter(scene.sigma.iter().copied().filter(|it| it.1 == kind));
                expected = Instance::fresh(&mut walk, &loose, scheme.span)
                    .apply(&mut walk, &scheme.body)?;
            }
        }
        let found = walk.infer(definition.term())?;
        walk.require(error::signature(), definition.term().span(), expected, found)?;
        bounds::solve(walk, found, spent)
    }
}

impl Extension for Environment<'_> {
    type Dialect = Poly;
    type Grades = Grades;

    fn written(walk: &mut Inference<Self>, a: &Type, span: Span) -> Checked {
        rigid(walk, a, span)
    }

    /// ```text
    /// − ⊢ p : A ▷ Δ    Γ, Δ ⊢ t : B                                   r ⊢ p : A ▷ Δ
    /// ───────────────────────────── (ABS)    ───────────────── (PVAR)    ──────────────────── (P□)
    ///       Γ ⊢ λp.t : A → B                 − ⊢ x : A ▷ x : A           − ⊢ [p] : □ᵣ A ▷ Δ
    ///
    ///                                     0 ⊑ r
    /// ──────────────────── ([PVAR])    ───────────── (P_)
    /// r ⊢ x : A ▷ x : [A]ᵣ             r ⊢ _ : A ▷ ∅
    /// ```
    fn abs(
        walk: &mut Inference<Self>,
        p: &Pattern,
        annotation: Option<&Type>,
        t: &Term,
    ) -> Checked {
        let x = p.variable.map(|name| Binder { name, span: p.span });
        match x {
            _ if p.unboxes => {}
            Some(x) => return walk.abs(x, annotation, t),
            None if planted(walk, Fault::BareWildcard) => {}
            None => return Err(error::bare_wildcard(p.span)),
        }
        let (mut r, a) = (walk.types.grades.unknown(), walk.types.add(Shape::Unknown));
        let domain = if p.unboxes { walk.types.add(Shape::Box(r, a)) } else { a };
        if let Some(annotation) = annotation {
            let written = rigid(walk, annotation, p.span)?;
            walk.require(error::box_pattern(), p.span, domain, written)?;
        }
        if planted(walk, Fault::PatternAnyGrade) {
            r = walk.types.grades.unknown();
        }
        x.inspect(|&x| walk.assume(x, a, Some(r)));
        let b = walk.infer(t)?;
        x.map_or(Ok(()), |_| walk.discharge(lambda_vl::Rule::Abs))?;
        Ok(walk.types.add(Shape::Arrow(domain, b)))
    }

    /// ```text
    /// (x : ∀{α:κ}. A) ∈ D    θ = inst(α:κ)
    /// ──────────────────────────────────── (C)
    ///           D; Σ; ∅ ⊢ x : θA
    /// ```
    fn name(walk: &mut Inference<Self>, x: Name, span: Span) -> Checked {
        let mut scene = walk.extension.scene;
        if planted(walk, Fault::Recursion) {
            scene.visible = usize::MAX;
        }
        let scheme = scene.scheme(x).ok_or_else(|| error::unbound(scene.program, x, span))?;
        walk.types.grades.spend(COPY * scheme.variables.len()).map_err(error::limit)?;
        let instance = Instance::fresh(walk, &scheme.variables, span);
        let a = instance.apply(walk, &scheme.body)?;
        walk.extension.instances.push(instance);
        Ok(a)
    }
}

/// A type that was written down in `Σ`, near `span`.
pub(super) fn rigid(walk: &mut Walk, a: &Type, span: Span) -> Checked {
    let Environment { calculus, scene, .. } = walk.extension;
    walk.types.grades.spend(scene.sigma.len()).map_err(error::limit)?;
    calculus.kind_type(scene.sigma, a, &mut |_| ()).map_err(|why| error::ill_kinded(why, span))?;
    Instance::fresh(walk, &[], span).apply(walk, a)
}

/// A type that is already in normal form.
pub(super) fn known(walk: &mut Walk, a: &Normal) -> TypeId {
    let shape = match a {
        Normal::Int => return TypeId::INT,
        Normal::Var(name) => Shape::Var(*name),
        Normal::Arrow(a, b) => Shape::Arrow(known(walk, a), known(walk, b)),
        Normal::Box(r, a) => Shape::Box(walk.types.grades.exactly((**r).clone()), known(walk, a)),
    };
    walk.types.add(shape)
}

#[derive(Clone, Copy)]
enum Unknown {
    Type(TypeId),
    Version(GradeId),
}

/// `inst(α:κ)` of definition 4.3.4: an unknown for each variable.
pub(super) struct Instance {
    unknowns: FxHashMap<Name, Unknown>,
    /// Where the name was used.
    span: Span,
}

impl Instance {
    pub(super) fn fresh(walk: &mut Walk, variables: &Sigma, span: Span) -> Instance {
        let unknown = |&(name, kind)| match kind {
            Kind::Type => (name, Unknown::Type(walk.types.add(Shape::Unknown))),
            Kind::Version => (name, Unknown::Version(walk.types.grades.unknown())),
        };
        Instance { unknowns: variables.iter().map(unknown).collect(), span }
    }

    /// `θA`. The variables that `θ` leaves alone are rigid.
    pub(super) fn apply(&self, walk: &mut Walk, a: &Type) -> Checked {
        walk.types.grades.spend(COPY).map_err(error::limit)?;
        let shape = match a {
            Type::Int => return Ok(TypeId::INT),
            Type::Var(name) => match self.unknowns.get(name) {
                Some(_) if planted(walk, Fault::InstanceUnlinked) => Shape::Unknown,
                Some(Unknown::Type(unknown)) => return Ok(*unknown),
                _ => Shape::Var(*name),
            },
            Type::Arrow(a, b) => Shape::Arrow(self.apply(walk, a)?, self.apply(walk, b)?),
            Type::Box(r, a) => Shape::Box(self.grade(walk, r)?, self.apply(walk, a)?),
        };
        Ok(walk.types.add(shape))
    }

    fn grade(&self, walk: &mut Walk, r: &Expr) -> Checked<GradeId> {
        let sums = planted(walk, Fault::InstanceSums) && !self.unknowns.is_empty();
        let operation = match r {
            Expr::Constant(version) => return Ok(walk.types.grades.known(version.clone())),
            Expr::Var(name, _) => {
                let rigid = || Grade::var(*name);
                return Ok(match self.unknowns.get(name) {
                    Some(Unknown::Version(unknown)) => *unknown,
                    _ if planted(walk, Fault::NeverBottom) => {
                        walk.types.grades.exactly(rigid().plus(&Grade::one()))
                    }
                    _ => walk.types.grades.exactly(rigid()),
                });
            }
            Expr::Times(r, s) if sums => {
                Operation::Plus(self.grade(walk, r)?, self.grade(walk, s)?)
            }
            Expr::Times(r, s) => Operation::Times(self.grade(walk, r)?, self.grade(walk, s)?),
            Expr::Plus(r, s) => Operation::Plus(self.grade(walk, r)?, self.grade(walk, s)?),
        };
        walk.types.grades.compound(operation, self.span).map_err(error::limit)
    }

    /// The `θ` that a solution makes of this.
    pub(super) fn read(
        &self,
        types: &Types<Grades>,
        reader: &mut Reader<Grades>,
    ) -> Result<Substitution, kit::Diagnostic> {
        let image = |(&name, &unknown)| match unknown {
            Unknown::Type(a) => Ok((name, Image::Type(written(&reader.read(a)?)))),
            Unknown::Version(r) => Ok((name, Image::Version(types.grades.value(r).to_expr()))),
        };
        let mut images: Vec<_> =
            self.unknowns.iter().map(image).collect::<Result<_, kit::Diagnostic>>()?;
        images.sort_by_key(|(name, _)| *name);
        Ok(Substitution(images))
    }
}
